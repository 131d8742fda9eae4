"""From a scenario to the arrays that the daily rules run on."""

import functools
from collections.abc import Callable
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
from jax import Array

from omjax.models.daily.calendar import Routes
from omjax.models.daily.dates import has_years
from omjax.models.daily.layout import Row, calls_a_vessel, renews, requested, rows_of, with_a_queue
from omjax.models.daily.tables import Tables
from omjax.models.daily.teams import Teams
from omjax.models.economics import permanent_count
from omjax.models.fleet import BUSIEST, NO_LIMIT, backup_of, carrier_of
from omjax.models.rates import hazard_per_h
from omjax.scenario import Scenario
from omjax.scenario.schema import Failure, Service
from omjax_kernels.daily.farm import DAY_H, YEAR_DAYS, Charter, Farm, Queues, Wear
from omjax_kernels.daily.life import Calendar
from omjax_kernels.maths.lanes import column
from omjax_kernels.maths.numerics import greater, lesser

_BLUR_H, _RELAXED_BLUR_H = 0.25, 1.5


class Design(NamedTuple):
    """A scenario whose numbers are arrays along the lanes, with what is derived from it."""

    scenario: Scenario
    tables: Tables
    rows: list[Row]
    farm: Farm
    calendar: Calendar
    vessel_counts: dict[str, Array]
    relaxed: bool

    def by_row(self, value: Callable[[Row], Any]) -> Array:
        """A value for each queue."""
        return column([value(row) for row in self.rows], self.farm.turbines.dtype)


def design_of(scenario: Scenario, tables: Tables, dtype: Any, relaxed: bool) -> Design:
    """Lay out the queues, the vessels on request and the calendar."""
    scenario = jax.tree.map(lambda leaf: jnp.atleast_1d(leaf).astype(dtype), with_a_queue(scenario))
    tables = jax.tree.map(lambda leaf: leaf.astype(dtype) if leaf.dtype.kind == "f" else leaf, tables)
    assert scenario.farm and scenario.crew
    rows, sizes = rows_of(scenario), tables.sizes
    routes = Routes(scenario, tables, rows, relaxed)
    counts = {name: _vessel_count(scenario, routes, rows, name, relaxed).astype(dtype) for name in scenario.vessels}
    teams = Teams(scenario, rows, [row.job.vessel for row in rows], counts, relaxed)
    order, backups = teams.order(), [backup_of(scenario, row.job) for row in rows]
    fields = zip(*(_queue(scenario, row) for row in rows), strict=True)
    queues = Queues(teams.at_once, teams.least_h, *(column(values, dtype) for values in fields))
    farm = Farm(
        turbines=jnp.asarray(scenario.farm.turbines),
        life_days=jnp.asarray(scenario.farm.life_years * YEAR_DAYS),
        queues=queues._replace(
            stays_stopped=queues.stays_stopped > 0,
            is_service=queues.is_service > 0,
            is_grid=queues.is_grid > 0,
            delay_days=jnp.minimum(queues.delay_days, sizes.delay_days),
        ),
        charters=tuple(_charter(scenario, tables, name, mine) for name, mine in requested(scenario, rows).items()),
        wear=tuple(_wear(rows, name) for name, f in scenario.failures.items() if f.weibull_shape is not None),
        efficiency=jnp.asarray(scenario.crew.efficiency),
        holds=teams.holds(order.sources),
        order=order,
        has_lifts=any(row.needs_one_window for row in rows),
        has_backups=any(backups),
        most_delay_days=sizes.delay_days,
        blur_h=_RELAXED_BLUR_H if relaxed else _BLUR_H,
    )
    names = [backup or row.job.vessel for row, backup in zip(rows, backups, strict=True)]
    second = Teams(scenario, rows, names, counts, relaxed).crews() if any(backups) else None
    return Design(scenario, tables, rows, farm, routes.calendar(teams.crews(), second), counts, relaxed)


def outgrows(design: Design) -> Array:
    """Whether a design needs larger arrays than were made, as it can only where its range was not known."""
    scenario, sizes = design.scenario, design.tables.sizes
    assert scenario.farm and scenario.crew
    chartered = [vessel for vessel in scenario.vessels.values() if vessel.is_chartered]
    needs = [(scenario.farm.life_years, sizes.years), (scenario.crew.shifts_per_day, sizes.shifts)]
    needs += [(vessel.request_threshold, sizes.threshold) for vessel in chartered]
    spans: list[tuple[Any, int]] = [(v.collection_h + v.mobilisation_h, sizes.charter_days) for v in chartered]
    spans += [(v.charter_h, sizes.charter_days) for v in chartered if v.charter_h is not None]
    spans += [(jnp.maximum(f.preparation_h, f.lead_time_h), sizes.delay_days) for f in scenario.failures.values()]
    needs += [(hours / DAY_H, days) for hours, days in spans if days < sizes.years * YEAR_DAYS]
    return column([need > size + 1e-4 for need, size in needs], bool).any(axis=0)


def _hazard_per_h(scenario: Scenario, row: Row) -> Any:
    if not isinstance(row.job, Failure):
        return 0.0
    caught = 0.0 if row.job.detection is None else row.job.detection
    return hazard_per_h(scenario, row.name) * (caught if row.is_early else 1 - caught)


def _units(scenario: Scenario, row: Row) -> Any:
    assert scenario.farm
    return scenario.farm.turbines if row.job.units is None else row.job.units


def _queue(scenario: Scenario, row: Row) -> tuple[Any, ...]:
    """One value for each field of `Queues`, but for the first two."""
    assert scenario.farm
    job, vessel, turbines = row.job, scenario.vessels[row.job.vessel], scenario.farm.turbines
    delay_h = jnp.maximum(job.preparation_h, job.lead_time_h) if isinstance(job, Failure) else 0.0
    if calls_a_vessel(scenario, row):
        delay_h = jnp.maximum(delay_h - vessel.mobilisation_h, 0.0)
    return (
        _hazard_per_h(scenario, row),
        _units(scenario, row),
        _turbines_affected(row, turbines),
        job.power_loss if isinstance(job, Failure) and not row.is_early else 0.0,
        row.work_h,
        job.technicians,
        delay_h / DAY_H,
        job.interval_h / DAY_H if isinstance(job, Service) else 1.0,
        job.first_due_h / DAY_H if isinstance(job, Service) else 0.0,
        job.stays_stopped,
        row.is_service,
        job.units is not None,
    )


def _turbines_affected(row: Row, turbines: Any) -> Any:
    if row.job.units is None:
        return 1.0
    stopped = row.job.turbines_stopped
    return turbines / jnp.maximum(row.job.units, 1) if stopped is None else jnp.minimum(stopped, turbines)


def _vessel_count(scenario: Scenario, routes: Routes, rows: list[Row], name: str, relaxed: bool) -> Array:
    """As given, or on request as many as keep each at most 80% busy in the weather of the first year."""
    vessel = scenario.vessels[name]
    if vessel.count is not None or not vessel.is_chartered or vessel.booked_dates:
        return jnp.atleast_1d(permanent_count(vessel))
    asked_h = sum(
        _units(scenario, row)
        * row.work_h
        * DAY_H
        * (1 / row.job.interval_h if isinstance(row.job, Service) else _hazard_per_h(scenario, row))
        for row in rows
        if row.job.vessel == name
    )
    needed = asked_h / (BUSIEST * jnp.maximum(routes.window(0, name).hours.sum(axis=1).mean(axis=0), 1.0))
    needed = needed if vessel.teams is None else needed / vessel.teams
    return jnp.maximum(needed + 0.5 * jnp.clip(4 * needed - 3, 0, 1) if relaxed else jnp.ceil(needed), 1.0)


def _charter(scenario: Scenario, tables: Tables, name: str, queues: tuple[int, ...]) -> Charter:
    vessel, most_days = scenario.vessels[name], tables.sizes.charter_days
    period_h = 0 * vessel.mobilisation_h if vessel.charter_h is None else vessel.charter_h
    return Charter(
        queues=queues,
        renews=renews(vessel),
        most_threshold=tables.sizes.threshold,
        most_days=most_days,
        threshold=jnp.asarray(vessel.request_threshold),
        # A failure comes half a day before the end of its day, on average.
        mobilisation_days=jnp.clip((vessel.collection_h + vessel.mobilisation_h) / DAY_H - 0.5, 0.0, most_days),
        period_days=jnp.clip(period_h / DAY_H, 1.0, most_days),
        finishes_job=vessel.finishes_job and not renews(vessel),
        ordered_between=_ordered_between(scenario, name),
    )


def _ordered_between(scenario: Scenario, name: str) -> tuple[Array, Array] | None:
    """A vessel is ordered so as to come within its years, and those of the boat that brings its crew."""
    vessel = scenario.vessels[name]
    both = [each for each in (vessel, scenario.vessels[carrier_of(scenario.vessels, name)]) if has_years(each)]
    if not both:
        return None
    firsts: list[Any] = [0.0, *(each.from_year - 1 for each in both if each.from_year is not None)]
    lasts: list[Any] = [NO_LIMIT, *(each.until_year for each in both if each.until_year is not None)]
    first, last = functools.reduce(greater, firsts), functools.reduce(lesser, lasts)
    lead_days = jnp.asarray(vessel.collection_h + vessel.mobilisation_h) / DAY_H
    return first * YEAR_DAYS - lead_days, last * YEAR_DAYS - lead_days


def _wear(rows: list[Row], name: str) -> Wear:
    mine = sorted((row.is_early, i) for i, row in enumerate(rows) if row.name == name and not row.is_service)
    failure: Any = rows[mine[0][1]].job
    caught = 0 * failure.weibull_shape if failure.detection is None else failure.detection
    return Wear(tuple(i for _, i in mine), failure.weibull_shape, caught)
