"""How many operations of each row the farm has a year, in each year: expected, or in one random history."""

from collections.abc import Sequence
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array

from omjax.models.operations.layout import Row, units_of
from omjax.models.rates import hazard_per_h
from omjax.models.years import by_year
from omjax.scenario import Scenario
from omjax.scenario.schema import DEVIATIONS, HOURS_PER_YEAR, Failure, Service
from omjax_kernels.maths.numerics import Real, computed_once, divide
from omjax_kernels.reliability import renewals
from omjax_kernels.reliability.events import Events, draw_events, draw_poisson_events, poisson_width
from omjax_kernels.reliability.lives import Law, Normal, Weibull
from omjax_kernels.reliability.renewals import Plan, Renewals, Shared
from omjax_kernels.reliability.weibull_renewals import weibull_renewals

EVENT_KINDS = ("corrective", "early", "planned")
"""In the order of `Events`."""


class Part(NamedTuple):
    """A failure in the kernels' terms, with years as the unit of time."""

    law: Law
    rate: Real
    plan: Plan | None
    is_poisson: bool
    is_certain: bool


def part_of(scenario: Scenario, name: str) -> Part:
    """That of a failure."""
    failure = scenario.failures[name]
    level, shape = failure.uncertainty_level, failure.weibull_shape
    law = Normal(DEVIATIONS[level]) if level in DEVIATIONS else Weibull(1.0 if shape is None else shape)
    plan = None if failure.interval_h is None else Plan(failure.interval_h / HOURS_PER_YEAR, failure.tolerance)
    is_poisson = level not in DEVIATIONS and shape is None and plan is None
    return Part(law, hazard_per_h(scenario, name) * HOURS_PER_YEAR, plan, is_poisson, level == 1)


def _rates(totals: Array, ends: Array) -> Array:
    return computed_once(by_year(totals) * _per_year(ends))


def _per_year(ends: Array) -> Array:
    return divide(1.0, by_year(ends))


def expected_rates(
    scenario: Scenario, rows: Sequence[Row], ends: Array, grids: Sequence[int | Shared], relaxed: bool
) -> list[Array]:
    """For each row, as (year, lane), with one year for all where they are alike. `grids` has one for each failure."""
    found = {}
    for (name, failure), grid in zip(scenario.failures.items(), grids, strict=True):
        part = part_of(scenario, name)
        if part.is_poisson:
            failures = planned = jnp.atleast_2d(part.rate)
        else:
            failures, planned = (_rates(computed_once(n), ends) for n in _renewals(part, ends, grid, relaxed))
        caught = 0.0 if failure.detection is None else failure.detection
        found[name] = Events(failures * (1 - caught), failures * caught, planned)
    return [units_of(scenario, row.job) * _of_row(row, found, ends, relaxed) for row in rows]


def _renewals(part: Part, ends: Array, grid: int | Shared, relaxed: bool) -> Renewals:
    if part.is_certain:
        assert isinstance(part.law, Normal)
        return renewals.certain_renewals(part.law, part.rate, part.plan, ends, relaxed)
    if isinstance(part.law, Weibull) and part.plan is None:
        failures = weibull_renewals(part.law.shape, ends * part.rate)
        return Renewals(failures, jnp.zeros_like(failures))
    return renewals.expected_renewals(part.law, part.rate, part.plan, ends, grid, relaxed)


def _of_row(row: Row, events: dict[str, Events], ends: Array, relaxed: bool) -> Array:
    if isinstance(row.job, Service):
        return _rates(renewals.rounds_due(ends * (HOURS_PER_YEAR / row.job.interval_h), relaxed), ends)
    return events[row.keys[1]][EVENT_KINDS.index(row.kind)]


def draw_sizes(scenario: Scenario) -> tuple[int, ...]:
    """For each failure, the units to follow, or the values among which its Poisson counts are drawn."""
    parts = ((part_of(scenario, name), int(units_of(scenario, job))) for name, job in scenario.failures.items())
    return tuple(poisson_width(units * float(part.rate)) if part.is_poisson else units for part, units in parts)


def drawn_rates(scenario: Scenario, rows: Sequence[Row], ends: Array, sizes: Sequence[int], key: Array) -> list[Array]:
    """For each row, those of one history by year. `sizes` are the `draw_sizes`."""
    found = {}
    for i, ((name, failure), size) in enumerate(zip(scenario.failures.items(), sizes, strict=True)):
        part, own = part_of(scenario, name), jax.random.fold_in(key, i)
        if part.is_poisson:
            means = units_of(scenario, failure) * part.rate * by_year(ends)[:, 0]
            events = draw_poisson_events(own, means, failure.detection, size)
        else:
            events = draw_events(own, part.law, part.rate, part.plan, failure.detection, ends[-1, 0], size, len(ends))
        found[name] = Events(*(counts[:, None] * _per_year(ends) for counts in events))
    scale = (1.0 if isinstance(row.job, Failure) else units_of(scenario, row.job) for row in rows)
    return [(times * _of_row(row, found, ends, False))[:, 0] for row, times in zip(rows, scale, strict=True)]
