"""From a scenario to the arrays that the daily rules run on."""

from collections.abc import Callable
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
from jax import Array

from omjax.models.daily.calendar import Routes
from omjax.models.daily.layout import Row, requested, rows_of, with_a_queue
from omjax.models.daily.tables import Tables
from omjax.models.economics import permanent_count
from omjax.models.fleet import BUSIEST, backup_of, carrier_of, seats_limit_crews, whole_teams
from omjax.models.rates import hazard_per_h
from omjax.scenario import Scenario
from omjax.scenario.schema import Failure, Service
from omjax_kernels.daily.farm import DAY_H, YEAR_DAYS, Charter, Farm, Queues, Wear
from omjax_kernels.daily.life import Calendar
from omjax_kernels.maths.lanes import column

_SHORTEST_JOB_H = 0.01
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
    assert scenario.farm
    rows, sizes = rows_of(scenario), tables.sizes
    routes = Routes(scenario, tables, rows, relaxed)
    counts = {name: _vessel_count(scenario, routes, rows, name, relaxed).astype(dtype) for name in scenario.vessels}
    fields = zip(*(_queue(scenario, row, counts, relaxed) for row in rows), strict=True)
    queues = Queues(*(column(values, dtype) for values in fields))
    farm = Farm(
        turbines=jnp.asarray(scenario.farm.turbines),
        life_days=jnp.asarray(scenario.farm.life_years * YEAR_DAYS),
        queues=queues._replace(
            is_service=queues.is_service > 0,
            is_grid=queues.is_grid > 0,
            delay_days=jnp.minimum(queues.delay_days, sizes.delay_days),
        ),
        charters=tuple(
            _charter(scenario, tables, name, mine, counts) for name, mine in requested(scenario, rows).items()
        ),
        wear=tuple(_wear(rows, name) for name, f in scenario.failures.items() if f.weibull_shape is not None),
        most_delay_days=sizes.delay_days,
        blur_h=_RELAXED_BLUR_H if relaxed else _BLUR_H,
    )
    return Design(scenario, tables, rows, farm, routes.calendar(farm, counts), counts, relaxed)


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


def _work_h(row: Row) -> Array:
    job = row.job
    if isinstance(job, Service):
        return jnp.maximum(job.duration_h, _SHORTEST_JOB_H)
    repair_h = job.early_repair_h if row.is_early and job.early_repair_h is not None else job.repair_h
    return jnp.maximum(job.diagnosis_h + repair_h, _SHORTEST_JOB_H)


def _queue(scenario: Scenario, row: Row, counts: dict[str, Array], relaxed: bool) -> tuple[Any, ...]:
    """One value for each field of `Queues`."""
    assert scenario.farm and scenario.crew
    job, vessel, turbines = row.job, scenario.vessels[row.job.vessel], scenario.farm.turbines
    carrier = carrier_of(scenario.vessels, job.vessel)
    people = jnp.asarray(scenario.crew.technicians)
    seats: Any = scenario.vessels[carrier].passengers
    if seats_limit_crews(scenario.vessels[carrier]) and not backup_of(scenario, job):
        people = jnp.minimum(people, counts[carrier] * seats)
    crews = whole_teams(people, jnp.asarray(job.technicians), relaxed)
    delay_h = jnp.maximum(job.preparation_h, job.lead_time_h) if isinstance(job, Failure) else 0.0
    if vessel.is_chartered:
        crews = jnp.minimum(crews, counts[job.vessel])
        delay_h = jnp.maximum(delay_h - vessel.mobilisation_h, 0.0)
    return (
        _hazard_per_h(scenario, row),
        _units(scenario, row),
        _turbines_affected(row, turbines),
        job.power_loss if isinstance(job, Failure) and not row.is_early else 0.0,
        _work_h(row),
        job.technicians,
        crews,
        people,
        delay_h / DAY_H,
        job.interval_h / DAY_H if isinstance(job, Service) else 1.0,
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
    if vessel.count is not None or not vessel.is_chartered:
        return jnp.atleast_1d(permanent_count(vessel))
    asked_h = sum(
        _units(scenario, row)
        * _work_h(row)
        * DAY_H
        * (1 / row.job.interval_h if isinstance(row.job, Service) else _hazard_per_h(scenario, row))
        for row in rows
        if row.job.vessel == name
    )
    needed = asked_h / (BUSIEST * jnp.maximum(routes.window(0, name).hours.mean(axis=0), 1.0))
    return jnp.maximum(needed + 0.5 * jnp.clip(4 * needed - 3, 0, 1) if relaxed else jnp.ceil(needed), 1.0)


def _charter(
    scenario: Scenario, tables: Tables, name: str, queues: tuple[int, ...], counts: dict[str, Array]
) -> Charter:
    vessel, most_days = scenario.vessels[name], tables.sizes.charter_days
    period_h = 0 * vessel.mobilisation_h if vessel.charter_h is None else vessel.charter_h
    return Charter(
        queues=queues,
        renews=vessel.renews or vessel.charter_h is None,
        most_threshold=tables.sizes.threshold,
        most_days=most_days,
        threshold=jnp.asarray(vessel.request_threshold),
        # A failure comes half a day before the end of its day, on average.
        mobilisation_days=jnp.clip((vessel.collection_h + vessel.mobilisation_h) / DAY_H - 0.5, 0.0, most_days),
        period_days=jnp.clip(period_h / DAY_H, 1.0, most_days),
        count=counts[name],
    )


def _wear(rows: list[Row], name: str) -> Wear:
    mine = sorted((row.is_early, i) for i, row in enumerate(rows) if row.name == name and not row.is_service)
    failure: Any = rows[mine[0][1]].job
    caught = 0 * failure.weibull_shape if failure.detection is None else failure.detection
    return Wear(tuple(i for _, i in mine), failure.weibull_shape, caught)
