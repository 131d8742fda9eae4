"""The deterioration of a blade, and what its upkeep comes to over a life (Besnard 2013, section 4.3).

A blade is sound, or has minor, advanced or major damage. From the last, or from any by lightning, it fails. A failure
or a repair makes it sound at once, so the fifth state takes no time and is a way back to the first. Rates are by
the year, and arrays end in the lanes. Each event counts at its present value.
"""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from omjax_kernels.maths.chains import exponential, powers, times
from omjax_kernels.maths.lanes import column, total
from omjax_kernels.maths.numerics import Real, computed_once, greater

STAGES = 3
_ON_TIME = 1 - 1e-6


class Blade(NamedTuple):
    """The rates of its chain, and the terms of its life."""

    cracks: Real
    worsening: Real
    """Of leaving each state of damage for the next."""
    lightning: Real
    discount: Real
    """The continuous rate."""
    life: Real


class Upkeep(NamedTuple):
    """The discounted numbers of events."""

    inspections: Array
    repairs: Array
    """By the state of damage."""
    failures: Array


def _rates(blade: Blade, caught: list[Real]) -> Array:
    """The generator less the discount. A damage that is caught as it comes about is repaired at once."""
    onward = [blade.cracks, *[blade.worsening] * STAGES]
    rows: list[list[Real]] = [[0.0] * (STAGES + 1) for _ in onward]
    for state, (rate, chance) in enumerate(zip(onward, [*caught, 1.0], strict=True)):
        back, on = blade.lightning + rate * chance if state else 0.0, rate * (1 - chance)
        rows[state][0] = back
        rows[state][state] = -back - on - blade.discount
        if state < STAGES:
            rows[state][state + 1] = on
    return column([rate for row in rows for rate in row], float).reshape(len(rows), len(rows), -1)


def _failing(blade: Blade) -> list[Real]:
    """The rate of failure in each state."""
    return [*[blade.lightning] * STAGES, blade.lightning + blade.worsening]


def monitored(blade: Blade, detection: list[Real]) -> Upkeep:
    """Under online monitoring, which has one chance at each step of the damage. Each alarm brings an inspection."""
    # Transposed, the chain gives the discounted years that a sound blade will spend in each state.
    sound = column([1.0, *[0.0] * STAGES], float)
    years = exponential(_rates(blade, detection).swapaxes(0, 1), jnp.atleast_1d(blade.life), sound)[1]
    steps = [blade.cracks, *[blade.worsening] * (STAGES - 1)]
    repairs = column([years[i] * rate * detection[i] for i, rate in enumerate(steps)], float)
    return Upkeep(total(repairs), repairs, total(years * column(_failing(blade), float)))


class Periods(NamedTuple):
    """A life as whole intervals that each end in an inspection, and a rest. It is the same for every method."""

    inspections: Array
    change: Array
    """The chances of the states at the end of an interval, less the identity."""
    failures: Array
    last_failures: Array
    """Within an interval and within the rest, by the state at its start."""
    last_inspection: Real
    """The share of one at the end of the rest."""


def inspections_in(intervals: Real) -> Array:
    """Those of a life of so many intervals."""
    return jnp.floor(intervals * _ON_TIME)


def periods_of(blade: Blade, interval: Real, relaxed: bool) -> Periods:
    """No inspection falls at the very end. With `relaxed`, the rest is a share of an interval and its inspection."""
    rates, interval = _rates(blade, [0.0] * STAGES), jnp.atleast_1d(interval)
    intervals = blade.life / interval
    count = jnp.floor(intervals) if relaxed else inspections_in(intervals)
    failing = column(_failing(blade), float)
    change, failures = exponential(rates, interval, failing)
    if relaxed:
        return Periods(count, change, failures, failures * (intervals - count), intervals - count)
    return Periods(
        count, change, failures, exponential(rates, greater(blade.life - count * interval, 0.0), failing)[1], 0.0
    )


def inspected(blade: Blade, periods: Periods, detection: list[Real]) -> Upkeep:
    """Under inspections that each find a damage by the chance for its state, and have it repaired."""
    change, found = periods.change, column([0.0, *detection], float)
    identity = jnp.eye(STAGES + 1, dtype=change.dtype)[..., None]
    repaired = (identity + change) * found
    cycle = change - repaired + identity[0] * total(repaired.swapaxes(0, 1))[:, None]
    last, earlier = powers(computed_once(cycle), periods.inspections)
    seen = earlier + periods.last_inspection * last
    seen += times(seen, change)
    return Upkeep(total(seen), (seen * found)[1:], total(earlier * periods.failures + last * periods.last_failures))
