"""The equations of Li et al. (2016), as printed, and an exhaustive search over them. It shares no code with omjax."""

import itertools
import math

import omjax

EPS = 1e-7


def random_farm(random):
    def pick(*values):
        return values[random.integers(len(values))]

    def vessel(kind, lease_cost):
        return {
            "kind": kind,
            "lease_cost": round(random.uniform(0.2, 1) * lease_cost),
            "hour_rate": round(random.uniform(10, 90)),
            "speed_km_h": pick(20, 40, 200),
            "passengers": pick(2, 3, 12),
            "shift_h": pick(10, 12),
            "workable_days": pick(40, 90, 200),
            "preparation_h": pick(0, 5, 20),
            "max_count": pick(1, 3, 4, 4),
            "min_count": pick(0, 0, 0, 0, 1),
        }

    technicians = {
        name: {
            "cost_per_year": round(random.uniform(3e4, 6e4)),
            "shift_h": 10,
            "days_per_year": pick(90, 180),
            "offshore": name == "aboard",
            "max_count": pick(4, 9, 9),
        }
        for name in ("first", "second", "aboard")
    }
    vessels = {"boat": vessel("boat", 2e5), "air": vessel("helicopter", 3e5), "tender": vessel("daughter", 3e4)}
    categories = {
        f"work_{place}": {
            "kind": pick("preventive", "corrective", "corrective"),
            "asset": pick("turbine", "turbine", "foundation", "substation", "cable"),
            "rate_per_year": round(random.uniform(0.1, 2), 2),
            "other_rates": {"other": {"rate_per_year": pick(0, 0.3, 3), "probability": pick(0.1, 0.4)}}
            if place < 2
            else {},
            "work_h": pick(4, 8, 20),
            "team": pick(1, 2, 3),
            "teams_per_vessel": pick(1, 1, 3),
            "logistics_h": pick(0, 24),
            "technicians": pick(["first", "aboard"], ["first", "second"], ["second", "aboard"]),
            "vessels": pick(["boat", "tender"], ["boat", "air"], ["air", "tender"]),
        }
        for place in range(3)
    }
    fleet = {
        "turbines_per_substation": 10,
        "array_cable_km": 1.5,
        "technicians": technicians,
        "vessels": vessels,
        "mother_ship": {"cost_per_year": round(random.uniform(0, 2e5)), "daughters": pick(1, 3), "berths": pick(3, 9)},
        "categories": categories,
    }
    changes = {"farm.turbines": pick(10, 25, 40), "site.distance_km": pick(10, 50), "farm.failure_factor": pick(1, 1.5)}
    return omjax.load("rampion").replace({"fleet": fleet} | changes)


def units(farm, category):
    count, fleet = farm.farm.turbines, farm.fleet
    substations = count / fleet.turbines_per_substation
    export_km = fleet.export_cable_km or farm.site.distance_km
    cable = (count * fleet.array_cable_km + export_km * substations) / 100
    return {"turbine": count, "foundation": count, "substation": substations, "cable": cable}[category.asset]


def travel_h(farm, vessel):
    return (vessel.distance_km or (vessel.kind != "daughter") * farm.site.distance_km) / vessel.speed_km_h


def scenarios(farm, uncertain):
    """Each one's probability, and its jobs by category."""
    levels = []
    for category in farm.fleet.categories.values():
        others = [(o.probability, o.rate_per_year) for o in category.other_rates.values() if uncertain]
        scale = units(farm, category) * (farm.farm.failure_factor if category.kind == "corrective" else 1)
        levels.append(
            [(p, rate * scale) for p, rate in [(1 - sum(p for p, _ in others), category.rate_per_year), *others]]
        )
    return [
        (
            math.prod(p for p, _ in joint),
            {name: jobs for name, (_, jobs) in zip(farm.fleet.categories, joint, strict=True) if jobs},
        )
        for joint in itertools.product(*levels)
    ]


def is_allowed(farm, jobs, ways, technicians, vessels):
    """Eqs. 4 to 21, with x and y searched for."""
    fleet = farm.fleet
    person_h = {i: kind.shift_h * kind.days_per_year for i, kind in fleet.technicians.items()}
    vessel_h = {j: (kind.shift_h - 2 * travel_h(farm, kind)) * kind.workable_days for j, kind in fleet.vessels.items()}
    worked, stood_by = dict.fromkeys(technicians, 0), dict.fromkeys(vessels, 0)
    for name, count in jobs.items():
        category, (i, j) = fleet.categories[name], ways[name]
        labour_h, standby_h = (
            category.team * category.work_h * count,
            category.work_h * count / category.teams_per_vessel,
        )
        worked[i] += labour_h
        stood_by[j] += standby_h
        if i not in category.technicians or j not in category.vessels:
            return False
        if fleet.technicians[i].offshore != (fleet.vessels[j].kind == "daughter"):
            return False
        if not any(
            x * person_h[i] >= labour_h - EPS
            and y * vessel_h[j] >= standby_h - EPS
            and x <= y * fleet.vessels[j].passengers
            for x in range(category.team, technicians[i] + 1)
            for y in range(1, vessels[j] + 1)
        ):
            return False
    return all(worked[i] <= technicians[i] * person_h[i] + EPS for i in technicians) and all(
        stood_by[j] <= vessels[j] * vessel_h[j] + EPS for j in vessels
    )


def is_within_limits(farm, technicians, vessels):
    fleet, counts = farm.fleet, technicians | vessels
    kinds = fleet.technicians | fleet.vessels
    return (
        all(
            kind.min_count <= counts[name] <= (math.inf if kind.max_count is None else kind.max_count)
            for name, kind in kinds.items()
        )
        and sum(vessels[j] for j in vessels if kinds[j].kind == "daughter") <= fleet.mother_ship.daughters
        and sum(technicians[i] for i in technicians if kinds[i].offshore) <= fleet.mother_ship.berths
    )


def running_cost(farm, jobs, ways):
    """Eqs. 2c and 2e."""
    revenue_per_h = farm.farm.rated_power_kw / 1000 * farm.farm.capacity_factor * farm.finance.price_per_mwh
    cost = 0
    for name, count in jobs.items():
        category, vessel = farm.fleet.categories[name], farm.fleet.vessels[ways[name][1]]
        one_way_h = travel_h(farm, vessel)
        cost += count * vessel.hour_rate * (category.work_h / category.teams_per_vessel + 2 * one_way_h)
        cost += count * revenue_per_h * (one_way_h + vessel.preparation_h + category.work_h + category.logistics_h)
    return cost


def hiring_cost(farm, counts):
    prices = [kind.cost_per_year for kind in farm.fleet.technicians.values()]
    prices += [kind.lease_cost for kind in farm.fleet.vessels.values()]
    return sum(price * count for price, count in zip(prices, counts, strict=True))


def _plans_of(farm, jobs):
    """Every way of serving one scenario, each with the least fleet that allows it, its cost and its mother ship."""
    fleet, found = farm.fleet, []
    pairs = [itertools.product(fleet.categories[name].technicians, fleet.categories[name].vessels) for name in jobs]
    for chosen in itertools.product(*pairs):
        ways = dict(zip(jobs, chosen, strict=True))
        technicians, vessels = (
            {name: kind.max_count for name, kind in each.items()} for each in (fleet.technicians, fleet.vessels)
        )
        if not is_allowed(farm, jobs, ways, technicians, vessels):
            continue
        # More of a kind never breaks a rule, and no rule weighs one kind against another.
        for counts, kinds in ((technicians, fleet.technicians), (vessels, fleet.vessels)):
            for name in counts:
                while counts[name] >= kinds[name].min_count and is_allowed(farm, jobs, ways, technicians, vessels):
                    counts[name] -= 1
                counts[name] += 1
        if is_within_limits(farm, technicians, vessels):
            is_offshore = any(fleet.vessels[j].kind == "daughter" for _, j in chosen)
            found.append(((*technicians.values(), *vessels.values()), running_cost(farm, jobs, ways), is_offshore))
    return found


def cheapest(farm, joint, pays_for_mean=False, strategy=None):
    """The least cost over every combination of the scenarios' plans, or infinity."""
    chances, charter = [p for p, _ in joint], farm.fleet.mother_ship.cost_per_year

    def mean(values):
        return sum(p * value for p, value in zip(chances, values, strict=True))

    best = math.inf
    for plans in itertools.product(*(_plans_of(farm, jobs) for _, jobs in joint)):
        fleets, costs, offshore = zip(*plans, strict=True)
        counts = [math.ceil(mean(each) - EPS) if pays_for_mean else max(each) for each in zip(*fleets, strict=True)]
        has_helicopter = counts[4] > 0
        if (strategy == "port" and has_helicopter) or (strategy not in (None, "offshore base") and any(offshore)):
            continue
        counts[4] = max(counts[4], strategy == "port with helicopter")
        mother_ship = 1 if strategy == "offshore base" else mean(offshore) if pays_for_mean else any(offshore)
        best = min(best, hiring_cost(farm, counts) + mean(costs) + charter * mother_ship)
    return best
