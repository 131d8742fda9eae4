"""The formulae of `numpy_storm_cycle` for Numba: a design at a time, on all cores, in double precision.

Fast arithmetic is on, nothing is allocated in the loop, and each sum stops as soon as its own design has converged.
"""

import math
from collections.abc import Mapping
from typing import Any

import numba
import numpy as np
from scipy import special

import omjax
from benchmarks.blocked import YEAR_H, Array, possible_energy
from benchmarks.numpy_storm_cycle import parts_of, storm_nodes

_compiled = numba.njit(fastmath=True, error_model="numpy", inline="always")
_BLOCK = 16_384
_LOG_FACTORIAL = special.gammaln(np.arange(1, 500))


def sweep(farm: omjax.Scenario, designs: Mapping[str, Array], names: list[str]) -> dict[str, Array]:
    """Every metric of every design. `names` are the metrics in the order of the NumPy version."""
    boat, jack_up, helicopter = farm.vessels.values()
    (service,) = farm.service.values()
    sections = farm.farm, farm.site.storms, farm.crew, boat, jack_up, helicopter, service, farm.stock, farm.finance
    failures = [
        (f.hazard_per_h, f.diagnosis_h + f.repair_h, f.parts_cost, f.vessel == "jack_up")
        for f in farm.failures.values()
    ]
    parts = list(parts_of(farm).values())
    columns = [*designs.values(), special.ndtri(designs["stock.availability"])]
    table = np.empty((len(names), len(columns[0])))
    arrays = np.array(failures), np.array(parts), np.array(storm_nodes(farm.site.storms.weibull_shape))
    _run(table, tuple(map(_numbers, sections)), arrays, possible_energy(farm), tuple(columns))
    return dict(zip(names, table, strict=True))


def _numbers(section: Any) -> Array:
    values = {key: float(value) for key, value in section if isinstance(value, int | float)}
    return np.array([tuple(values.values())], [(key, float) for key in values])


@_compiled
def _weather(storms: Any, limit_m: float) -> tuple[float, float]:
    log_ratio = math.log(limit_m / storms.wave_height_m)
    calm = math.exp(log_ratio * storms.fraction_exponent) * (1 - storms.fraction)
    return storms.fraction / (storms.fraction + calm), storms.weibull_scale_h * math.exp(
        log_ratio * storms.length_exponent
    )


@_compiled
def _storm(
    nodes: Array, stormy: float, scale_h: float, hazard: float, per_crew: float, crew_load: float
) -> tuple[float, float]:
    """A failure's hours in storms, and its rounds of catch-up."""
    running = rounds = 0.0
    for node in range(nodes.shape[1]):
        failed = -math.expm1(-scale_h * hazard * nodes[0, node])
        full = np.floor(failed * per_crew)
        running += nodes[1, node] * failed
        rounds += nodes[1, node] * (failed * per_crew - full / 2) * (full + 1)
    rounds /= running * per_crew
    running /= scale_h * hazard
    further = min(stormy * crew_load / max(1 - crew_load, 1e-9), 1 - stormy)
    return stormy * (1 - running) / ((stormy * running + 1 - stormy) * hazard), stormy * rounds + further


@_compiled
def _binomial_mean(trials: float, p: float, crews: float, aboard: float) -> float:
    """The turbines beyond the crews or, with crews `aboard`, the flights for each failure."""
    odds, weight, total = p / (1 - p), math.exp(trials * math.log1p(-p)), 0.0
    for k in range(int(trials) + 1):
        total += weight * (2 * np.ceil((k + 1) / aboard) / (k + 1) if aboard else max(k - crews, 0.0))
        if weight <= 2e-16 * max(total, 2e-16):
            break
        weight *= odds * (trials - k) / (k + 1)
    return total


@_compiled
def _mass(level: float, mean: float) -> float:
    return math.exp(level * math.log(mean) - mean - _LOG_FACTORIAL[int(level)])


@_compiled
def _level(mean: float, z: float, risk: float) -> float:
    """The Poisson quantile, found downwards from a bound."""
    level = np.ceil(mean + z * math.sqrt(mean) + z * z / 6)
    mass = _mass(level, mean)
    tail, term, k = 0.0, mass, level
    while term > 1e-14 * tail:
        k += 1
        term *= mean / k
        tail += term
    while tail + mass <= risk and level > 0:
        tail, mass, level = tail + mass, mass * level / mean, level - 1
    return level


@_compiled
def _running(parts: Array, levels: Array, factor: float, interval_h: float, unhindered: float, n: float) -> float:
    """The share that runs when those that wait for parts do not fail, by two of Newton's steps on normal demands."""
    running = unhindered
    for _ in range(2):
        waiting = slope = 0.0
        for part in range(len(parts)):
            per_h, level = factor * parts[part, 0], levels[part]
            most = per_h * (parts[part, 1] - parts[part, 2] + interval_h / 2)
            mean = most * running
            variance = (2 * mean + (per_h * running * interval_h) ** 2 / 6) * level / (mean + level + 1e-9) + 1e-12
            deviation = math.sqrt(variance)
            near = max(1 - abs(mean - level) / (4.4 * deviation), 0.0)
            waiting += max(mean - level, 0.0) + 0.399 * deviation * near**6
            slope += most * (1 - near**5 / 2 if mean > level else near**5 / 2)
        running = max(running - (running - unhindered * (1 - waiting / n)) / (1 + unhindered * slope / n), 0.0)
    return running


@_compiled
def _backorders(level: float, first: float, growth: float) -> tuple[float, float]:
    """Their mean, and the chance of an empty shelf. The sums go up from the level until their terms no longer count."""
    if level == 0:
        return first + growth / 2, 1.0
    last = first + growth
    mass, log_ratio = _mass(level, last), growth + level * math.log1p(-min(growth / last, 1 - 2e-16))
    p, q, backorders, short, j = mass, -mass * math.expm1(log_ratio) / growth, 0.0, 0.0, 0.0
    while j < 2 or level + j < last or j * j * q > 1e-14 * backorders:
        j += 1
        step = 1 / (level + j)
        p, q = p * last * step, (p + first * q) * step
        backorders += j * (j - 1) / 2 * q
        short += j * q
    return backorders, short


@_compiled
def _shelves(
    out: Array, parts: Array, levels: Array, failing: float, interval_h: float, life_h: float
) -> tuple[float, float, float]:
    """Write the metrics of the stock, and give the turbines that wait, the value on hand and the orders in a review."""
    count, waiting, held, orders, value = len(parts), 0.0, 0.0, 0.0, 0.0
    for part in range(count):
        level, per_h = levels[part], failing * parts[part, 0]
        lead_h, ready_h, price = parts[part, 1], parts[part, 2], parts[part, 3]
        first, growth = per_h * lead_h, per_h * interval_h
        backorders, short = _backorders(level, first, growth)
        late = _backorders(level, per_h * (lead_h - ready_h), growth)[0] if ready_h else backorders
        wait_h, early = backorders / per_h, lead_h / life_h
        inverse = wait_h / max(lead_h * short, wait_h, 1e-15)
        out[part], out[count + part] = level, max(1 - short / (1 + early * (1 - inverse)), 0.0)
        out[2 * count + part] = wait_h / (1 + early * (1 - inverse) / (1 + inverse))
        waiting += late / (1 + early / (1 + inverse))
        held += (level - first - growth / 2 + backorders) * (level > 0) * price
        orders -= math.expm1(-growth)
        value += level * price
    out[3 * count] = value
    return waiting, held, orders


@numba.njit(parallel=True)
def _run(table: Array, sections: Any, arrays: Any, possible_mwh: float, columns: Any) -> None:
    count = table.shape[1]
    for block in numba.prange(-(-count // _BLOCK)):
        _block(table, sections, arrays, possible_mwh, columns, block * _BLOCK, min(block * _BLOCK + _BLOCK, count))


@numba.njit(fastmath=True, error_model="numpy")
def _block(table: Array, s: Any, arrays: Any, possible_mwh: float, columns: Any, start: int, stop: int) -> None:
    farm, storms, crew, boat, jack_up = s[0][0], s[1][0], s[2][0], s[3][0], s[4][0]
    helicopter, service, stock, finance = s[5][0], s[6][0], s[7][0], s[8][0]
    (failures, parts, nodes), (factors, people, limits, distances, intervals, service_levels, zs) = arrays, columns
    n, classes, lifted = farm.turbines, len(failures), failures[:, 3]
    rates, work = failures[:, 0], failures[:, 0] * failures[:, 1]
    rate_boat, rate_lift = (rates * (1 - lifted)).sum(), (rates * lifted).sum()
    work_boat, work_lift, parts_rate = (
        (work * (1 - lifted)).sum(),
        (work * lifted).sum(),
        (rates * failures[:, 2]).sum(),
    )
    stormy_jack_up, scale_jack_up = _weather(storms, jack_up.wave_limit_m)
    in_service, productive = service.duration_h / service.interval_h, crew.shifts_per_day * crew.efficiency
    discount = (1 + finance.discount_rate) ** -farm.life_years
    capital = (finance.capex + finance.decommissioning * discount) * finance.discount_rate / (1 - discount)
    levels, life_h = np.empty(len(parts)), farm.life_years * YEAR_H
    for i in range(start, stop):
        factor, (stormy_alone, scale_alone) = factors[i], _weather(storms, limits[i])
        stormy_lift, stormy_boat = max(stormy_alone, stormy_jack_up), min(stormy_alone, 1 - helicopter.accessibility)
        flown, voyage_h = (stormy_alone - stormy_boat) / (1 - stormy_boat), distances[i] / helicopter.speed_km_h
        by_boat_h = (crew.shift_h - 2 * (distances[i] / boat.speed_km_h + boat.transfer_h)) * productive
        by_air_h = (crew.shift_h - 2 * (voyage_h + helicopter.transfer_h)) * productive
        stretch_lift, stretch_boat = 24 / by_boat_h, 24 / (by_boat_h + flown * (by_air_h - by_boat_h))
        crews = min(people[i], boat.count * boat.passengers) / service.technicians
        hazard_boat, hazard_lift = rate_boat * factor, rate_lift * factor
        load_boat, load_lift = work_boat * factor * stretch_boat, work_lift * factor * stretch_lift
        repairing, servicing = load_boat + load_lift, in_service * stretch_lift
        scale_boat, scale_lift = min(scale_alone, storms.weibull_scale_h), max(scale_alone, scale_jack_up)
        storm_boat, rounds_boat = _storm(nodes, stormy_boat, scale_boat, hazard_boat, n / crews, n * repairing / crews)
        storm_lift, rounds_lift = _storm(nodes, stormy_lift, scale_lift, hazard_lift, n / crews, n * repairing / crews)

        lift_h = load_lift / hazard_lift
        p_lift = -math.expm1(-hazard_lift * (jack_up.mobilisation_h + lift_h))
        others = (n - 1) * p_lift
        lifting_h = jack_up.mobilisation_h * (1 + others / 2) + lift_h * others * (2 + others - p_lift) / 4
        lifting_h /= 1 + others
        busy = repairing + servicing
        cycle = 1 + busy + hazard_lift * lifting_h
        for_crew = _binomial_mean(n, busy / cycle, crews, 0.0) * cycle * repairing / (n * busy)

        storm, catch_up = (
            hazard_boat * storm_boat + hazard_lift * storm_lift,
            load_boat * rounds_boat + load_lift * rounds_lift,
        )
        cycle_h = 1 + storm + catch_up + repairing + for_crew + hazard_lift * lifting_h
        demand = (load_boat / (1 - stormy_boat) + load_lift / (1 - stormy_lift) + servicing / (1 - stormy_alone)) * n
        demand, interval_h = demand / crews, intervals[i]
        for part in range(len(parts)):
            levels[part] = _level(factor * parts[part, 0] * (parts[part, 1] + interval_h), zs[i], 1 - service_levels[i])
        interrupted = load_boat * stormy_boat / (1 - stormy_boat) + load_lift * stormy_lift / (1 - stormy_lift)
        unhindered = min((1 - in_service) / (cycle_h + interrupted), 1 / demand)
        drawing = _running(parts, levels, factor, interval_h, unhindered, n)
        waiting, held, ordered = _shelves(table[27 + classes :, i], parts, levels, factor * drawing, interval_h, life_h)
        holding, orders = held * stock.holding_rate, ordered / interval_h * stock.order_cost * YEAR_H

        causes = storm, catch_up, repairing, for_crew, hazard_lift * lifting_h, 0.0, waiting / (drawing * n)
        running = (1 - in_service) / (cycle_h + causes[6])
        workload = demand * running
        kept, running_h, exposed_h = 1 / max(workload, 1.0), running * YEAR_H, YEAR_H / (1 + storm + repairing)

        p_flown, shifts = -math.expm1(-hazard_boat * 24 / crew.shifts_per_day), 0.0
        per_failure = _binomial_mean(n - 1, p_flown, 0.0, helicopter.passengers // service.technicians)
        crew_h = for_crew / (hazard_boat + hazard_lift)
        for c in range(classes):
            if lifted[c]:
                down_h = storm_lift + crew_h + lifting_h + failures[c, 1] * stretch_lift * (1 + rounds_lift)
            else:
                down_h = storm_boat + crew_h + failures[c, 1] * stretch_boat * (1 + rounds_boat)
                shifts += rates[c] * max(failures[c, 1] * crew.shifts_per_day / by_air_h, 1.0)
            table[27 + c, i] = rates[c] * exposed_h * kept * factor
            table[28 + classes + 3 * len(parts) + c, i] = rates[c] * running_h * factor * down_h
        farm_h = n * exposed_h
        flights, hired_h = farm_h * factor * shifts * flown * per_failure, farm_h * load_lift / (1 - stormy_lift)
        charter, mobilisation = (
            hired_h * ((1 - stormy_lift) * jack_up.day_rate + stormy_lift * jack_up.waiting_day_rate) / 24,
            farm_h * hazard_lift / (1 + others) * jack_up.mobilisation_cost,
        )
        flying = (
            flights * max(2 * (voyage_h + helicopter.transfer_h), helicopter.minimum_flight_h) * helicopter.hour_rate
        )
        used, serviced = farm_h * factor * parts_rate, n * YEAR_H / service.interval_h * service.parts_cost
        wages = people[i] * crew.shifts_per_day * crew.cost_per_year
        vessels = 365 * (boat.count * boat.day_rate + helicopter.count * helicopter.day_rate)
        due = charter + mobilisation + flying + used + serviced
        opex, availability = wages + vessels + due + holding + orders + finance.fixed_cost_per_year, running * kept
        lost, energy = (1 - availability) * possible_mwh * finance.price_per_mwh, possible_mwh * availability
        for row, value in enumerate(
            (availability, availability, energy, opex, lost, opex + lost, (capital + opex) / energy)
        ):
            table[row, i] = value
        for row in range(7):
            table[7 + row, i] = running_h * causes[row]
        for row, value in enumerate((YEAR_H * in_service, running_h * (1 - kept), wages, vessels)):
            table[14 + row, i] = value
        for row, value in enumerate((charter, mobilisation, flying, used, serviced)):
            table[18 + row, i] = value * kept
        for row, value in enumerate((due * (1 - kept), holding, orders, finance.fixed_cost_per_year)):
            table[23 + row, i] = value
        table[-3, i], table[-2, i], table[-1, i] = flights * kept, hired_h * kept / YEAR_H, workload
