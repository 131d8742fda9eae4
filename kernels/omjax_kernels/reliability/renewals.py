"""The expected numbers of failures and planned renewals of a part, which is as new after either.

A part that has not failed at the planned interval, less a tolerance, is renewed at that interval (Lopez-Mendia et al.
2017, Annex I). Times are (time, lane), and every other input is a number or has one value for each lane.
"""

import functools
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array, lax
from jax.scipy.special import ndtr

from omjax_kernels.maths.numerics import Real, between, computed_once, greater, lesser, mean_survival
from omjax_kernels.reliability.lives import Law, Normal, Weibull
from omjax_kernels.reliability.renewal_grid import STEPS, Grid, cells_of, solve, value_at

ON_TIME = 1 + 1e-6
"""Planned work that is due at the very end of a year is done in that year, however its date is rounded."""
MOST_PERIODS = 128
"""Beyond so many periods of the grid, the rates are taken as steady."""

_SHARED = 512
_NO_RATE = 1e-12


class Plan(NamedTuple):
    """The planned interval, and the share of a mean life by which a part may fall short of it and still be planned."""

    interval: Real
    tolerance: Real = 0.0


class Renewals(NamedTuple):
    """The expected numbers by each time."""

    failures: Array
    planned: Array


def rounds_due(intervals: Array, relaxed: bool) -> Array:
    """The whole intervals that have passed, or with `relaxed` a line through those steps."""
    return intervals if relaxed else jnp.floor(intervals * ON_TIME)


def certain_renewals(law: Normal, rate: Real, plan: Plan | None, times: Array, relaxed: bool) -> Renewals:
    """For lives so nearly certain that their spread only decides ties, with the interval or with a year's end."""
    rate = greater(rate, _NO_RATE)
    interval = 2 + 0 * rate if plan is None else plan.interval * rate
    margin = interval - 1 - (0.0 if plan is None else plan.tolerance)
    if relaxed:
        fails = ndtr(margin / 0.02)
        count = times * rate / (fails + (1 - fails) * interval)
    else:
        fails = lax.stop_gradient(ndtr(margin / law.deviation))
        cycle = fails + (1 - fails) * interval
        nearest = greater(jnp.round(times * rate / cycle), 1.0)
        spread = jnp.sqrt(nearest * fails * (law.deviation**2 + (1 - fails) * (interval - 1) ** 2) + 1e-36)
        in_time = jnp.where(fails > 0, ndtr((times * rate - nearest * cycle) / spread), 0.0)
        count = lax.stop_gradient(nearest - 1 + jnp.where(times * rate * ON_TIME >= nearest * interval, 1.0, in_time))
    return Renewals(fails * count, (1 - fails) * count)


def periods_in(law: Law, rate: Real, plan: Plan | None, span: Real) -> Array:
    """The periods of the grid in a span of time. One is the planned interval, or else the longest life."""
    periods = span * rate / (law.longest + (0.0 if plan is None else plan.tolerance))
    # A Weibull tail can be far longer than the span, which would then get few of the grid's steps.
    periods = greater(periods, 1.0) if isinstance(law, Weibull) else jnp.asarray(periods)
    return periods if plan is None else greater(periods, span / plan.interval)


def period_of(law: Law, rate: Real, plan: Plan | None, span: Real) -> Real:
    """The length of a period in mean lives. Without a plan, that of a normal law is the same at every rate."""
    return law.longest if plan is None and isinstance(law, Normal) else rate * span / periods_in(law, rate, plan, span)


class Shared(NamedTuple):
    """The grids of one law for a range of periods, which saves solving for each design. It allows no tolerance."""

    grid: Grid
    first: Real
    """The `place_of` its first lane."""
    parameter: Real
    """The law's deviation or shape."""


def place_of(law: Law, period: Real) -> Array:
    """The place of a period among all that can be shared. They are the same for every range, and closest near zero."""
    return _SHARED * jnp.sqrt(greater(period / law.longest, 1e-18))


@functools.partial(jax.jit, static_argnames=("lanes", "periods"))
def shared_grids(law: Law, first: Real, lanes: int, periods: int) -> Shared:
    """Solve for so many places, from the first."""
    period = law.longest * ((first + jnp.arange(lanes)) / _SHARED) ** 2
    return Shared(solve(cells_of(law, period, period), periods), first, law.parameter)


def expected_renewals(
    law: Law, rate: Real, plan: Plan | None, times: Array, grid: int | Shared, relaxed: bool = False
) -> Renewals:
    """The renewals up to the last of the times, from shared grids or else from one of so many periods.

    They need at least `periods_in` or `MOST_PERIODS`. Where they do not cover a design, the result is NaN. The start
    and each failure begin a run of planned renewals, whose k-th comes k intervals later if the part lasts k times.
    """
    span, tolerance = times[-1], 0.0 if plan is None else plan.tolerance
    needed, period = periods_in(law, rate, plan, span), period_of(law, rate, plan, span)
    cutoff = period if plan is None else between(plan.interval * rate - tolerance, 0.0, period)
    cells = cells_of(law, *(jnp.atleast_1d(jnp.asarray(value, times.dtype)) for value in (period, cutoff)))
    if isinstance(grid, Shared):
        solved, lane = grid.grid, computed_once(place_of(law, period) - grid.first)
        covered = (
            (lane >= 0) & (lane <= solved.failures.shape[1] - 1) & (tolerance == 0) & (law.parameter == grid.parameter)
        )
        fails = law.failed_by(jnp.asarray(cutoff))
    else:
        solved, lane, covered, fails = solve(cells, grid), None, jnp.asarray(True), cells.ends[-1]
    periods, place = len(solved.failures) // STEPS, times / span * needed
    within, is_endless = computed_once(lesser(place, periods)), periods == MOST_PERIODS
    cycles = greater(place - periods, 0.0) / (1 - cells.means.mean(axis=0)) if is_endless else 0.0
    cycles = jnp.where(covered & (is_endless | (needed <= periods * ON_TIME)), cycles, jnp.nan)
    failures = value_at(solved.failures, within, lane) + fails * cycles
    if plan is None:
        return Renewals(failures, jnp.zeros_like(failures))
    planned = computed_once(_first_run(fails, rounds_due(place, relaxed))) + value_at(solved.later_runs, within, lane)
    planned += (1 - fails) * cycles + (
        _steady_first_run(fails, within) - _steady_first_run(fails, place) if is_endless else 0.0
    )
    return Renewals(failures, jnp.where(span / plan.interval * ON_TIME >= needed, planned, 0.0))


def _steady_first_run(fails: Array, place: Array) -> Array:
    """What the steady rate counts of the first run: a line through the middle of its steps."""
    return _first_run(fails, place) - jnp.exp(place * jnp.log1p(-lesser(fails, 1 - 1e-6))) / 2


def _first_run(fails: Array, rounds: Array) -> Array:
    """``q + q² + … + q^rounds``, with q the chance that a part lasts."""
    force = computed_once(-jnp.log1p(-lesser(fails, 1 - 1e-6)))
    return rounds * mean_survival(force * rounds)[0] * ((1 - fails) / mean_survival(force)[0])
