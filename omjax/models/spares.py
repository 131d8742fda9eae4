"""The stock of spare parts, and what it costs in money and in stopped turbines."""

import collections
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
from jax import Array

from omjax.models.rates import hazard_per_h
from omjax.scenario import Scenario
from omjax.scenario.assets import failure_factor
from omjax.scenario.schema import HOURS_PER_YEAR, Farm
from omjax.scenario.stock import Part, Stock
from omjax_kernels.logistics.spares import Shelf, Use, outcome, roughly_waiting
from omjax_kernels.logistics.stock import (
    Confidence,
    Periodic,
    Policy,
    Published,
    Reordered,
    normal_level,
    poisson_level,
)
from omjax_kernels.maths.numerics import Real, between, computed_once, greater
from omjax_kernels.maths.rows import Rows

_NEWTON_STEPS = 2


class Spares(NamedTuple):
    """The outcome of a stock policy."""

    metrics: dict[str, Real]
    costs: dict[str, Real]
    """For a year."""
    stopped: Real = 0.0
    derated: Real = 0.0
    """The hours for which a turbine waits for parts, and the hours of output that it loses while it runs, for each
    hour of running."""


NO_SPARES = Spares({}, {"stock_holding": 0.0, "stock_orders": 0.0})


class _Row(NamedTuple):
    """A part's numbers. Those that its rule does not use are None."""

    price: Real
    interval_h: Real
    lead_time_h: Real
    covered_h: Real | None
    """The period whose demand the normal rule covers."""
    level: Real | None
    reorder_point: Real | None
    availability: Confidence | None
    variation: Real | None
    emergency_h: Real | None
    emergency_cost: Real
    uses: list[tuple[float, Use]]
    """Each with its share."""
    life_h: Real | None


def spares(scenario: Scenario, running: Callable[[], Real], relaxed: bool, steps: bool = False) -> Spares:
    """Every part's shelf. `running` gives the share of the turbines that would run if no part were ever short.

    Levels are set for a farm with all its turbines running. A model that `steps` through the weather has a real shelf
    under either method, knows early repairs and the grid, and thins the parts that have their own rates too.
    """
    farm, stock = scenario.farm, scenario.stock
    assert farm
    if stock is None or not stock.parts:
        return NO_SPARES
    groups = _groups(scenario, steps)
    levels = [rows.map(lambda row: _level(row, relaxed)) for rows in groups.values()]
    shelved = list(zip(groups.values(), levels, strict=True))
    is_thinned = steps or any(part.follows_failures for part in stock.parts.values())
    share = _running(shelved, running(), farm.turbines, steps) if is_thinned else 1.0

    def hold(totals: tuple[Array, ...], row: _Row, level: Array) -> tuple[tuple[Array, ...], tuple[Array, ...]]:
        found = outcome(_shelf(row, level, steps, relaxed), share)
        money = row.price * level, row.price * found.on_hand, row.emergency_cost * found.emergencies_per_h
        more = (*money, found.orders_per_h, found.stopped, found.derated)
        return tuple(map(jnp.add, totals, more)), (found.fill_rate, found.wait_h)

    totals: tuple[Array, ...] = (jnp.zeros(()),) * 6
    by_part: dict[str, tuple[Array, ...]] = {}
    for names, (rows, level) in zip(groups, shelved, strict=True):
        totals, each = rows.scan(hold, totals, level)
        by_part |= dict(zip(names, zip(*map(jnp.unstack, (level, *each)), strict=True), strict=True))
    value, held, emergency_per_h, orders_per_h, stopped, derated = totals
    # JAX would sort a plain dict.
    metrics: dict[str, Real] = collections.OrderedDict(
        (f"{group}.{name}", by_part[name][place])
        for place, group in enumerate(("stock", "fill_rate", "stock_wait_h"))
        for name in stock.parts
    )
    costs: dict[str, Real] = collections.OrderedDict(
        stock_holding=stock.holding_rate * held,
        stock_orders=stock.order_cost * HOURS_PER_YEAR * orders_per_h,
        **({"stock_emergency": HOURS_PER_YEAR * emergency_per_h} if stock.has_emergencies else {}),
    )
    return Spares(metrics | {"stock_value": value}, costs, stopped / farm.turbines, derated / farm.turbines)


def _groups(scenario: Scenario, steps: bool) -> dict[tuple[str, ...], Rows[_Row]]:
    """The parts that have the same keys, by their names."""
    farm, stock = scenario.farm, scenario.stock
    assert farm and stock
    wanted = {name for part in stock.parts.values() for name, _ in part.needed_by}
    classes = {name: _use_of(scenario, name, steps) for name in scenario.failures if name in wanted}
    usual = Confidence.of(stock.availability)
    alike: dict[Any, dict[str, _Row]] = collections.defaultdict(dict)
    for name, part in stock.parts.items():
        row = _row(farm, stock, part, classes, usual, steps)
        alike[jax.tree.structure(row)][name] = row
    return {tuple(rows): Rows(list(rows.values())) for rows in alike.values()}


def _row(farm: Farm, stock: Stock, part: Part, classes: Mapping[str, Use], usual: Confidence, steps: bool) -> _Row:
    is_normal, is_fixed = stock.method == "normal", part.level is not None
    is_repaired = part.turnaround_h is not None and (is_fixed or steps or not is_normal)
    interval_h = 0.0 if is_repaired else stock.interval_of(part)
    lead_time_h = part.turnaround_h if is_repaired and part.turnaround_h is not None else part.lead_time_h
    return _Row(
        price=part.price,
        interval_h=interval_h,
        lead_time_h=lead_time_h,
        covered_h=stock.interval_of(part) if is_normal else None,
        level=part.level,
        reorder_point=None if is_repaired else part.reorder_point,
        availability=None if is_fixed else usual if part.availability is None else Confidence.of(part.availability),
        variation=part.variation if is_normal and not is_fixed else None,
        emergency_h=part.emergency_lead_time_h,
        emergency_cost=part.emergency_cost,
        uses=_uses(farm, part, classes, steps),
        life_h=farm.life_years * HOURS_PER_YEAR if steps or part.follows_failures else None,
    )


def _uses(farm: Farm, part: Part, classes: Mapping[str, Use], steps: bool) -> list[tuple[float, Use]]:
    if part.needed_by:
        return [(share, classes[name]) for name, share in part.needed_by]
    per_h = part.hazard_per_h * farm.failure_factor * farm.turbines * failure_factor(farm)
    return [(1.0, Use(per_h, 1.0 * steps, None, 1.0, 0.0))]


def _use_of(scenario: Scenario, name: str, steps: bool) -> Use:
    """All the failures of a class. The closed formulae take each to be a breakdown of one turbine."""
    farm, failure = scenario.farm, scenario.failures[name]
    assert farm
    vessel, units = scenario.vessels[failure.vessel], farm.turbines if failure.units is None else failure.units
    ready_h = greater(failure.preparation_h, failure.lead_time_h)
    if vessel.is_chartered:
        ready_h = greater(ready_h, vessel.collection_h + vessel.mobilisation_h)
    affected: Real = 1.0
    if steps and failure.units is not None:
        behind = farm.turbines / greater(units, 1.0)
        affected = behind if failure.turbines_stopped is None else between(failure.turbines_stopped, 0.0, farm.turbines)
    if steps and failure.detection is not None:
        affected *= 1 - failure.detection
    stops = failure.power_loss >= 1
    return Use(
        per_h=units * hazard_per_h(scenario, name),
        thins=0.0 if steps and failure.units is not None else 1.0,
        ready_h=ready_h,
        stops=jnp.where(stops, affected, 0.0),
        derates=jnp.where(stops, 0.0, affected * failure.power_loss),
    )


def _level(row: _Row, relaxed: bool) -> Real:
    if row.level is not None:
        return row.level
    demand_per_h = sum(share * use.per_h for share, use in row.uses)
    if row.covered_h is None:
        return poisson_level(demand_per_h * (row.lead_time_h + row.interval_h), row.availability, relaxed)
    return normal_level(demand_per_h * row.covered_h, row.availability, row.variation, relaxed)


def _shelf(row: _Row, level: Real, steps: bool, relaxed: bool = True) -> Shelf:
    policy = _policy(row, level, steps, relaxed)
    uses = [use._replace(per_h=share * use.per_h) for share, use in row.uses]
    return Shelf(policy, row.emergency_h, uses, None if isinstance(policy, Published) else row.life_h)


def _policy(row: _Row, level: Real, steps: bool, relaxed: bool) -> Policy:
    if row.reorder_point is not None:
        return Reordered(level, row.reorder_point, row.lead_time_h)
    if row.variation is not None and row.availability is not None and not steps:
        return Published(level, 1 - row.availability.chance, row.lead_time_h)
    return Periodic(level, row.interval_h, row.lead_time_h, is_whole=row.level is None and not relaxed)


def _running(shelved: list[tuple[Rows[_Row], Array]], unhindered: Real, turbines: Real, steps: bool) -> Array:
    """The share that runs when the turbines that wait for parts do not fail. Newton's method nears it from above."""

    def step(_: int, share: Array) -> Array:
        def add(so_far: Array, row: _Row, level: Array) -> tuple[Array, None]:
            return so_far + roughly_waiting(_shelf(row, level, steps), share), None

        waiting = jax.lax.complex(jnp.zeros_like(share), jnp.zeros_like(share))
        for rows, levels in shelved:
            waiting = rows.scan(add, waiting, levels)[0]
        shortfall, slope = share - unhindered * (1 - waiting.real / turbines), unhindered * waiting.imag / turbines
        return greater(share - shortfall / (1 + greater(slope, 0.0)), 0.0)

    unhindered = computed_once(jnp.asarray(unhindered, float))
    return jax.lax.fori_loop(0, _NEWTON_STEPS, step, unhindered)
