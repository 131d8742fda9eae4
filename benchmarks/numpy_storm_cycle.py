"""The storm-cycle model in blocked NumPy, as the baseline for speed and a second implementation.

It has the same formulae and gives the same metrics, for a farm built like Egmond aan Zee: a boat with a
helicopter as its backup, a jack-up on request, and Poisson stock whose parts each serve one class and take no
less time to come than its vessel. It is written for speed. What does not vary stays a scalar, blocks fit in the
cache, sums work in place and stop as soon as they have converged, and no special function is called where a
recurrence will do.
"""

import functools
import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from scipy import special

import omjax
from benchmarks.blocked import YEAR_H, Array, in_blocks, possible_energy

_LOG_FACTORIAL = special.gammaln(np.arange(1, 500))


class Part(NamedTuple):
    """A spare part, with its demand while every turbine runs and the hours for which its job waits anyway."""

    per_h: float
    lead_time_h: float
    ready_h: float
    price: float


def parts_of(s: Any) -> dict[str, Part]:
    """At a failure factor of 1."""
    parts = {}
    for name, part in s.stock.parts.items():
        ((used_by, share),) = part.used_by
        failure = s.failures[used_by]
        per_h, ready_h = share * failure.hazard_per_h * s.farm.turbines, s.vessels[failure.vessel].mobilisation_h
        parts[name] = Part(per_h, part.lead_time_h, ready_h, part.price)
    return parts


def sweep(farm: omjax.Scenario, designs: Mapping[str, Array], dtype: type, size: int = 16_384) -> dict[str, Array]:
    """Every metric of every design, in blocks of the given size."""
    return in_blocks(functools.partial(_block, farm, possible_energy(farm)), designs, dtype, size)


def _block(s: Any, possible_mwh: float, varied: Mapping[str, Array]) -> dict[str, Any]:
    factor, people = varied["farm.failure_factor"], varied["crew.technicians"]
    distance_km, n, storms = varied["site.distance_km"], s.farm.turbines, s.site.storms
    boat, jack_up, helicopter = s.vessels.values()
    (service,) = s.service.values()

    def weather(limit_m: Any) -> tuple[Any, Any]:
        ratio = limit_m / storms.wave_height_m
        stormy = storms.fraction / (storms.fraction + ratio**storms.fraction_exponent * (1 - storms.fraction))
        return stormy, storms.weibull_scale_h * ratio**storms.length_exponent

    def productive_h(vessel: Any) -> Array:
        voyage_h = distance_km / vessel.speed_km_h + vessel.transfer_h
        return (s.crew.shift_h - 2 * voyage_h) * (s.crew.shifts_per_day * s.crew.efficiency)

    stormy_boat, scale_boat = weather(varied["vessels.boat.wave_limit_m"])
    stormy_jack_up, scale_jack_up = weather(jack_up.wave_limit_m)
    stormy = {
        "jack_up": np.maximum(stormy_boat, stormy_jack_up),
        "boat": np.minimum(stormy_boat, 1 - helicopter.accessibility),
    }
    scale_h = {"jack_up": np.maximum(scale_boat, scale_jack_up), "boat": np.minimum(scale_boat, storms.weibull_scale_h)}
    calm = {vessel: 1 - share for vessel, share in stormy.items()}
    flown = (stormy_boat - stormy["boat"]) / calm["boat"]
    by_boat_h, by_air_h = productive_h(boat), productive_h(helicopter)
    stretch = {"jack_up": 24 / by_boat_h, "boat": 24 / (by_boat_h + flown * (by_air_h - by_boat_h))}

    # Sums over the classes of one vessel are scalars times the failure factor.
    def total(vessel: str, amount: Any = lambda failure: 1.0) -> float:
        return sum(f.hazard_per_h * amount(f) for f in s.failures.values() if f.vessel == vessel)

    def work_h(failure: Any) -> float:
        return failure.diagnosis_h + failure.repair_h

    team = service.technicians
    crews = np.minimum(people, boat.count * boat.passengers) / team
    hazard = {vessel: total(vessel) * factor for vessel in stormy}
    load = {vessel: total(vessel, work_h) * factor * stretch[vessel] for vessel in stormy}
    repairing = load["boat"] + load["jack_up"]
    in_service = service.duration_h / service.interval_h
    servicing = in_service * stretch["jack_up"]
    crew_load = n * repairing / crews

    storm_h, rounds = {}, {}
    for vessel in stormy:
        running, down, batch = _storm(scale_h[vessel] * hazard[vessel], storms.weibull_shape, n / crews)
        storm_h[vessel] = stormy[vessel] * down / ((stormy[vessel] * running + calm[vessel]) * hazard[vessel])
        further = stormy[vessel] * crew_load / np.maximum(1 - crew_load, 1e-9)
        rounds[vessel] = stormy[vessel] * batch + np.minimum(further, calm[vessel])

    lift_h = load["jack_up"] / hazard["jack_up"]
    p_lift = -np.expm1(-hazard["jack_up"] * (jack_up.mobilisation_h + lift_h))
    others = (n - 1) * p_lift
    lifting_h = (jack_up.mobilisation_h * (1 + others / 2) + lift_h * others * (2 + others - p_lift) / 4) / (1 + others)

    busy = repairing + servicing
    cycle = 1 + busy + hazard["jack_up"] * lifting_h
    waiting = _binomial_mean(n, busy / cycle, lambda k: np.maximum(k - crews, 0), int(crews.min()) + 1)
    crew = waiting * cycle * repairing / (n * busy)

    causes = {
        "storm": sum(hazard[vessel] * storm_h[vessel] for vessel in stormy),
        "catch_up": sum(load[vessel] * rounds[vessel] for vessel in stormy),
        "repair": repairing,
        "crew": crew,
        "lifting": hazard["jack_up"] * lifting_h,
        "preparation": 0.0,
    }
    cycle_h = 1 + sum(causes.values())
    demand = (sum(load[vessel] / calm[vessel] for vessel in stormy) + servicing / (1 - stormy_boat)) * n / crews
    interrupted = sum(load[vessel] * stormy[vessel] / calm[vessel] for vessel in stormy)
    unhindered = np.minimum((1 - in_service) / (cycle_h + interrupted), 1 / demand)
    stock = _stock(s, factor, varied["stock.interval_h"], varied["stock.availability"], unhindered)
    causes["spares"] = stock.pop("stopped") / n
    running = (1 - in_service) / (cycle_h + causes["spares"])
    workload = demand * running
    kept = 1 / np.maximum(workload, 1)
    availability, running_h = running * kept, running * YEAR_H
    exposed_h = YEAR_H / (1 + causes["storm"] + repairing)

    hazard_flown = hazard["boat"] * 24 / s.crew.shifts_per_day
    aboard = helicopter.passengers // team
    per_failure = _binomial_mean(n - 1, -np.expm1(-hazard_flown), lambda k: 2 * math.ceil((k + 1) / aboard) / (k + 1))
    shifts = total("boat", lambda f: np.maximum(work_h(f) * s.crew.shifts_per_day / by_air_h, 1))
    farm_h = n * exposed_h
    flights = farm_h * factor * shifts * flown * per_failure
    hired_h = farm_h * load["jack_up"] / calm["jack_up"]
    flight_h = np.maximum(
        2 * (distance_km / helicopter.speed_km_h + helicopter.transfer_h), helicopter.minimum_flight_h
    )
    due = {
        "charter": hired_h * (calm["jack_up"] * jack_up.day_rate + stormy["jack_up"] * jack_up.waiting_day_rate) / 24,
        "mobilisation": farm_h * hazard["jack_up"] / (1 + others) * jack_up.mobilisation_cost,
        "flights": flights * flight_h * helicopter.hour_rate,
        "parts": farm_h * factor * sum(f.hazard_per_h * f.parts_cost for f in s.failures.values()),
        "service": n * YEAR_H / service.interval_h * service.parts_cost,
    }
    costs = {
        "technicians": people * (s.crew.shifts_per_day * s.crew.cost_per_year),
        "vessels": 365 * (boat.count * boat.day_rate + helicopter.count * helicopter.day_rate),
        **{line: cost * kept for line, cost in due.items()},
        "deferred": sum(due.values()) * (1 - kept),
        "stock_holding": stock.pop("holding"),
        "stock_orders": stock.pop("orders"),
        "fixed": s.finance.fixed_cost_per_year,
    }
    opex, energy_mwh = sum(costs.values()), possible_mwh * availability
    lost_revenue = (1 - availability) * (possible_mwh * s.finance.price_per_mwh)
    discount = (1 + s.finance.discount_rate) ** -s.farm.life_years
    capital = (s.finance.capex + s.finance.decommissioning * discount) * s.finance.discount_rate / (1 - discount)

    crew_h = crew / (hazard["boat"] + hazard["jack_up"])
    waits_h = {"boat": storm_h["boat"] + crew_h, "jack_up": storm_h["jack_up"] + crew_h + lifting_h}
    per_work_h = {vessel: stretch[vessel] * (1 + rounds[vessel]) for vessel in stormy}
    failing_h, factored_h = exposed_h * kept * factor, running_h * factor
    return {
        "availability": availability,
        "energy_availability": availability,
        "energy_mwh": energy_mwh,
        "opex": opex,
        "lost_revenue": lost_revenue,
        "total_cost": opex + lost_revenue,
        "lcoe": (capital + opex) / energy_mwh,
        **{f"downtime_h.{cause}": running_h * share for cause, share in causes.items()},
        "downtime_h.service": YEAR_H * in_service,
        "downtime_h.overload": running_h * (1 - kept),
        **{f"cost.{line}": cost for line, cost in costs.items()},
        **{f"failures_per_year.{name}": f.hazard_per_h * failing_h for name, f in s.failures.items()},
        **stock,
        **{
            f"failure_downtime_h.{name}": f.hazard_per_h
            * factored_h
            * (waits_h[f.vessel] + work_h(f) * per_work_h[f.vessel])
            for name, f in s.failures.items()
        },
        "flights_per_year.helicopter": flights * kept,
        "on_hire.jack_up": hired_h * kept / YEAR_H,
        "workload": workload,
    }


def storm_nodes(shape: float) -> tuple[list[float], list[float]]:
    """The same 16 lengths of a storm, and their weights."""
    grid, order = np.linspace(-3.3, 3.45, 16), 1 + 1 / shape
    offset = (grid - 0.25 * np.exp(-grid)) / math.sqrt(order)
    weights = (1 + 0.25 * np.exp(-grid)) * np.exp(order * (offset - np.expm1(offset)))
    lengths = (order * np.exp(offset)) ** (1 / shape)
    return lengths.tolist(), (weights / weights.sum() / lengths).tolist()


def _storm(exposure_per_scale: Array, shape: float, turbines_per_crew: Array) -> tuple[Array, Array, Array]:
    """Shares of a storm spent running and down, and rounds of catch-up."""
    running, rounds = np.zeros_like(exposure_per_scale), np.zeros_like(exposure_per_scale)
    failed, full = np.empty_like(running), np.empty_like(running)
    for length, weight in zip(*storm_nodes(shape), strict=True):
        np.expm1(np.multiply(exposure_per_scale, -length, out=failed), out=failed)
        running -= weight * failed
        failed *= -turbines_per_crew
        np.floor(failed, out=full)
        failed -= 0.5 * full
        full += 1
        full *= weight
        failed *= full
        rounds += failed
    rounds /= running * turbines_per_crew
    running /= exposure_per_scale
    return running, 1 - running, rounds


def _binomial_mean(trials: int, p: Array, payoff: Any, first: int = 0) -> Array:
    """The sum up from a count of zero, which is the quickest way while `(1 - p)^n` does not underflow."""
    odds, weight, total = p / (1 - p), np.exp(trials * np.log1p(-p)), np.zeros_like(p)
    tolerance = np.finfo(p.dtype).eps
    for k in range(trials + 1):
        if k >= first:
            total += weight * payoff(k)
            if k % 4 == 0 and (weight <= tolerance * np.maximum(total, tolerance)).all():
                break
        weight *= odds
        weight *= (trials - k) / (k + 1)
    return total


def _stock(s: Any, factor: Array, interval_h: Array, availability: Array, unhindered: Array) -> dict[str, Any]:
    """Levels are set for a farm that always runs, and drawn on by the turbines that do."""
    parts, z, risk = parts_of(s), special.ndtri(availability), 1 - availability
    levels = {
        name: _level(factor * part.per_h * (part.lead_time_h + interval_h), z, risk) for name, part in parts.items()
    }
    running = unhindered
    for _ in range(2):
        waiting, slope = map(
            sum, zip(*(_roughly(parts[p], levels[p], factor, running, interval_h) for p in parts), strict=True)
        )
        shortfall = running - unhindered * (1 - waiting / s.farm.turbines)
        running = np.maximum(running - shortfall / (1 + unhindered * slope / s.farm.turbines), 0)

    fill_rates, waits_h, failing = {}, {}, factor * running
    stopped = held = orders = 0.0
    for name, part in parts.items():
        level, per_h, lead_h = levels[name], failing * part.per_h, part.lead_time_h
        first, growth = per_h * lead_h, per_h * interval_h
        backorders, short = _backorders(level, first, growth, with_chance=True)
        late = _backorders(level, per_h * (lead_h - part.ready_h), growth)[0] if part.ready_h else backorders
        # The shelf starts full, and takes a lead time to reach its steady state.
        wait_h, early = backorders / per_h, lead_h / (s.farm.life_years * YEAR_H)
        inverse = wait_h / np.maximum(np.maximum(lead_h * short, wait_h), 1e-15)
        fill_rates[f"fill_rate.{name}"] = np.maximum(1 - short / (1 + early * (1 - inverse)), 0)
        waits_h[f"stock_wait_h.{name}"] = wait_h / (1 + early * (1 - inverse) / (1 + inverse))
        stopped += late / (1 + early / (1 + inverse))
        held += (level - first - growth / 2 + backorders) * (level > 0) * part.price
        orders -= np.expm1(-growth)
    return {
        "stopped": stopped / running,
        "holding": held * s.stock.holding_rate,
        "orders": orders / interval_h * (s.stock.order_cost * YEAR_H),
        **{f"stock.{name}": level for name, level in levels.items()},
        **fill_rates,
        **waits_h,
        "stock_value": sum(levels[name] * part.price for name, part in parts.items()),
    }


def _mass(level: Array, mean: Array) -> Array:
    return np.exp(level * np.log(mean) - mean - _LOG_FACTORIAL.astype(mean.dtype)[level.astype(np.intp)])


def _level(mean: Array, z: Array, risk: Array) -> Array:
    """The Poisson quantile, found downwards from a bound."""
    level = np.ceil(mean + z * np.sqrt(mean) + z * z / 6)
    mass, tail, step = _mass(level, mean), np.zeros_like(mean), np.empty_like(mean)
    for j in range(_terms(level, mean), 0, -1):
        tail += 1
        tail *= np.divide(mean, np.add(level, j, out=step), out=step)
    tail *= mass
    while (lower := (tail + mass <= risk) & (level > 0)).any():
        tail += mass * lower
        mass *= 1 + (level / mean - 1) * lower
        level -= lower
    return level


def _roughly(part: Part, level: Array, factor: Array, running: Array, interval_h: Array) -> tuple[Array, Array]:
    """The turbines that wait for a part, as if its demand were normal, and the slope of that in the share running."""
    per_h = factor * part.per_h
    most = per_h * (part.lead_time_h - part.ready_h + interval_h / 2)
    mean = most * running
    variance = (2 * mean + (per_h * running * interval_h) ** 2 / 6) * level / (mean + level + 1e-9) + 1e-12
    deviation, over = np.sqrt(variance), mean - level
    near = np.maximum(1 - np.abs(over) / (4.4 * deviation), 0)
    fifth = np.square(np.square(near)) * near
    return np.maximum(over, 0) + 0.399 * deviation * fifth * near, most * np.abs((over > 0) - fifth / 2)


def _backorders(level: Array, first: Array, growth: Array, with_chance: bool = False) -> tuple[Array, Any]:
    """Their mean as the mean demand grows from the first, and the chance of an empty shelf from the same sum."""
    last = first + growth
    of_p, of_q, step = np.zeros_like(last), np.zeros_like(last), np.empty_like(last)
    for j in range(_terms(level, last), 0, -1):
        np.reciprocal(np.add(level, j, out=step), out=step)
        of_q += j * (j - 1) / 2
        of_p *= last
        of_p += of_q
        of_p *= step
        of_q *= first
        of_q *= step
    mass = _mass(level, last)
    change = np.expm1(growth + level * np.log1p(-np.minimum(growth / last, 1 - np.finfo(last.dtype).eps)))
    backorders = mass * (of_p - change / growth * of_q)
    if not with_chance:
        return backorders, None

    def excess(mean: Array, at_level: Array, pairs: Array) -> Array:
        return (2 * (mean - level) * pairs + level * mean * at_level) / np.maximum((mean - level) ** 2 + level, 1)

    at_first = mass * (1 + change)
    gained = excess(last, mass, at_first * of_q + growth * backorders) - excess(first, at_first, at_first * of_q)
    return backorders, np.where(level > 0, gained / growth, 1)


def _terms(level: Array, mean: Array) -> int:
    """Terms of a Poisson tail that matter at this precision, by Bernstein's inequality."""
    above = np.maximum(level - mean, 0)
    decay = (32.0 if mean.dtype == np.float64 else 13.0) + above**2 / (2 * (mean + above / 3))
    return math.ceil((mean + decay / 3 + np.sqrt(decay * (2 * mean + decay / 9)) - level).max())
