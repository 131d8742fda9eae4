"""The fleet of Rampion and of the reference farm, beside Li et al. (2016): python -m studies.rampion

X. Li, D. Ouelhadj et al., A Decision Support System for Strategic Maintenance Planning in Offshore Wind Farms.
Inputs are those of the `rampion` and `dinwoodie` examples. docs/validation.md explains the differences.
"""

import warnings

import pandas as pd

import omjax

RAMPION = omjax.load("rampion")
HIRED = [
    *(f"technicians.{name}" for name in ("turbine", "foundation", "electrical")),
    *(f"vessels.{name}" for name in ("transfer", "crane", "jack_up")),
]
COSTS = [f"cost.{name}" for name in ("personnel", "vessel_fixed", "vessel_variable", "downtime")]
TABLE_4 = {
    "deterministic": [7, 3, 3, 2, 1, 1, 0.615, 0.557, 1.122, 2.833],
    "mean-fleet": [8, 3, 3, 3, 1, 2, 0.663, 0.842, 1.330, 3.050],
}
TABLE_5 = {
    0.5: [6, 3, 3, 2, 1, 1],
    0.75: [7, 3, 3, 2, 1, 2],
    1.0: [8, 3, 3, 3, 1, 2],
    1.25: [10, 3, 3, 3, 1, 2],
    1.5: [11, 3, 3, 4, 2, 2],
}
TOTALS_BY_TURBINES = {100: 5.05, 300: 14.1}
TABLE_6 = {"lost production": 21.54, "vessels": 10.73, "parts": 4.50, "technicians": 1.60, "direct": 16.83}
FIGURE_11 = {
    "base": {},
    "5 boats": {"vessels.ctv.count": 5},
    "1 boat": {"vessels.ctv.count": 1},
    "30 technicians": {"crew.technicians": 30},
    "10 technicians": {"crew.technicians": 10},
    "half the failures": {"farm.failure_factor": 0.5},
    "twice the failures": {"farm.failure_factor": 2},
}
HOUR_RATES = {
    "the day rate over a shift": lambda name, vessel, shift_h: vessel.day_rate / shift_h,
    "the day rate over 24 h": lambda name, vessel, shift_h: vessel.day_rate / 24,
    "Rampion's": lambda name, vessel, shift_h: RAMPION.fleet.vessels[_LIKE[name]].hour_rate,
    "none": lambda name, vessel, shift_h: 0,
}
"""The paper pays for a vessel's hours on top of its lease, but gives no rates for this farm. The first is assumed."""
_LIKE = {"ctv": "transfer", "field_support": "crane", "heavy_lift": "jack_up"}
REFERENCE_OPTIMUM = {"technician": 11, "ctv": 5, "field_support": 1, "heavy_lift": 1}


def row_of(plan: omjax.FleetPlan) -> pd.Series:
    """Its counts, and its costs in millions."""
    own = plan.strategies.loc[plan.strategy]
    return pd.concat([own[HIRED], own[COSTS] / 1e6]).astype(float)


def at_mean_rates(scenario: omjax.Scenario) -> omjax.Scenario:
    """Each category with the mean of its rates as its own."""
    changes = {}
    for name, category in scenario.fleet.categories.items():
        shift = sum(o.probability * (o.rate_per_year - category.rate_per_year) for o in category.other_rates.values())
        changes[f"fleet.categories.{name}.rate_per_year"] = category.rate_per_year + shift
    return scenario.replace(changes)


def table_4() -> None:
    plans = {name: omjax.plan_fleet(RAMPION, program=name) for name in (*TABLE_4, "two-stage")}
    columns = {}
    for name, plan in plans.items():
        if name in TABLE_4:
            columns[name, "published"] = pd.Series(TABLE_4[name], [*HIRED, *COSTS])
        columns[name, "omjax"] = row_of(plan)
    columns["at the mean rates", "omjax"] = row_of(omjax.plan_fleet(at_mean_rates(RAMPION), program="deterministic"))
    print("Table 4, with costs in GBP m", pd.DataFrame(columns).round(3).to_string(), sep="\n")
    plan = plans["two-stage"]
    worth = plan.value_of_information
    print(f"Knowing the rates is worth {worth / 1e6:.3f}m: {worth / plan.total_cost:.1%} of the two-stage cost.")


def table_5() -> None:
    ours = omjax.plan_fleet(RAMPION, {"farm.failure_factor": list(TABLE_5)}, program="mean-fleet")
    sides = {"published": pd.DataFrame(TABLE_5, HIRED), "omjax": ours.set_index("farm.failure_factor")[HIRED].T}
    print("\nTable 5: by the factor on the failure rates", pd.concat(sides, axis=1).to_string(), sep="\n")


def by_turbines() -> None:
    ours = omjax.plan_fleet(RAMPION, {"farm.turbines": range(100, 301, 25)}, program="mean-fleet")
    ours = ours.set_index("farm.turbines")
    table = ours[HIRED].assign(total=ours["total_cost"] / 1e6, published=pd.Series(TOTALS_BY_TURBINES))
    print("\nBy turbines, with the total in GBP m", table.round(2).to_string(na_rep=""), sep="\n")


def reference_fleet(farm: omjax.Scenario, teams_per_boat: int, rates: str = next(iter(HOUR_RATES))) -> omjax.Scenario:
    """The reference farm as a fleet, valued at full power as in the paper.

    The days are assumed: those of Rampion's vessels and technicians.
    """
    vessels = {
        name: {
            "lease_days": (days := (vessel.charter_h or 8760) / 24),
            "lease_cost": vessel.day_rate * days + vessel.mobilisation_cost,
            "workable_days": days if vessel.charter_h else RAMPION.fleet.vessels["transfer"].workable_days,
            "shift_h": (shift_h := 24 if vessel.round_the_clock else farm.crew.shift_h),
            "hour_rate": HOUR_RATES[rates](name, vessel, shift_h),
            "speed_km_h": vessel.speed_km_h,
            "passengers": vessel.passengers,
            "preparation_h": vessel.mobilisation_h,
        }
        for name, vessel in farm.vessels.items()
    }
    work = {name: {"rate_per_year": job.rate_per_year, "work_h": job.repair_h} for name, job in farm.failures.items()}
    for name, job in farm.service.items():
        work[name] = {
            "kind": "preventive",
            "rate_per_year": 1,
            "work_h": job.duration_h,
            "teams_per_vessel": teams_per_boat,
        }
    categories = {
        name: work[name] | {"team": job.technicians, "technicians": ["technician"], "vessels": [job.vessel]}
        for name, job in (farm.failures | farm.service).items()
    }
    days = RAMPION.fleet.technicians["turbine"].days_per_year
    technician = {"cost_per_year": farm.crew.cost_per_year, "shift_h": farm.crew.shift_h, "days_per_year": days}
    fleet = {"technicians": {"technician": technician}, "vessels": vessels, "categories": categories}
    return farm.replace({"fleet": fleet, "farm.capacity_factor": 1})


def reference_costs(
    changes: dict[str, float], teams_per_boat: int = 4, rates: str = next(iter(HOUR_RATES))
) -> pd.Series:
    """In millions, with the boats and technicians of a variant, or with more where those cannot do the work."""
    farm = omjax.load("dinwoodie").replace(changes)
    least = {
        "fleet.technicians.technician.min_count": farm.crew.technicians,
        "fleet.vessels.ctv.min_count": farm.vessels["ctv"].count,
    }
    plan = omjax.plan_fleet(reference_fleet(farm, teams_per_boat, rates).replace(least), program="deterministic")
    jobs = farm.failures | farm.service
    costs = {
        "vessels": plan.cost["vessel_fixed"] + plan.cost["vessel_variable"],
        "parts": sum(row.jobs * jobs[row.category].parts_cost for row in plan.hours.itertuples()),
        "technicians": plan.cost["personnel"],
    }
    millions = pd.Series({"lost production": plan.cost["downtime"], **costs, "direct": sum(costs.values())}) / 1e6
    return pd.concat([millions, pd.Series(plan.technicians | plan.vessels)])


def figure_11() -> pd.DataFrame:
    """The reference farm and its six variants."""
    return pd.DataFrame({name: reference_costs(changes) for name, changes in FIGURE_11.items()}).T


def table_6() -> None:
    farm = omjax.load("dinwoodie")
    table = pd.DataFrame({"published": TABLE_6} | {rates: reference_costs({}, rates=rates) for rates in HOUR_RATES})
    table["the first, one service team a boat"] = reference_costs({}, 1)
    print(
        "\nTable 6: the reference farm in GBP m, by the vessels' hour rates",
        table.dropna().round(2).to_string(),
        sep="\n",
    )
    print("\nThe variants of Figure 11, with what is hired", figure_11().round(2).to_string(), sep="\n")
    cheapest = {"published": REFERENCE_OPTIMUM}
    for label, teams in (("one service team a boat", 1), ("four", 4)):
        best = omjax.plan_fleet(reference_fleet(farm, teams), program="deterministic")
        cheapest[label] = best.technicians | best.vessels
    print("\nIts cheapest fleet", pd.DataFrame(cheapest), sep="\n")


def main() -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    for study in (table_4, table_5, by_turbines, table_6):
        study()


if __name__ == "__main__":
    main()
