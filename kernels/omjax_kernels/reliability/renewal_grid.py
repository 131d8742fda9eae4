"""The renewal equation on a grid. Arrays end in the lanes.

With G the chance of a failure by an age, and q that of reaching the end of a period and being renewed there, the
expected failures M obey ``M(t) = G(t) + ∫ M(t - x) dG(x) + q M(t - 1)``, with t in periods. M is taken as straight
between the nodes, which leaves an error that goes as the square of the step. A second grid of half the steps takes
that error out.
"""

import functools
import operator
from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
from jax import Array, lax

from omjax_kernels.maths.numerics import between, computed_once, greater, lesser
from omjax_kernels.maths.splines import cubic, nearest_four
from omjax_kernels.reliability.lives import Law

STEPS = 48
"""In a period."""

_PAIR = (1 + np.polynomial.legendre.leggauss(2)[0]) / 2
_ROOTS, _WEIGHTS = np.polynomial.legendre.leggauss(8)
# The first cell is integrated over the root of the age, as a Weibull law may be steep at zero.
_FIRST, _FIRST_WEIGHTS = ((1 + _ROOTS) / 2) ** 2, _WEIGHTS * (1 + _ROOTS) / 2


class Cells(NamedTuple):
    """G in each cell of a period."""

    ends: Array
    means: Array


class Grid(NamedTuple):
    """Both are (node, lane)."""

    failures: Array
    later_runs: Array
    """``Σ q^k M(t - k)``: the planned renewals that follow a failure."""


def cells_of(law: Law, period: Array, cutoff: Array) -> Cells:
    """G is that of the law up to the cutoff, and level from there. Both are in mean lives."""
    edges = jnp.arange(STEPS + 1, dtype=period.dtype)[:, None]
    ends = lesser(edges / STEPS * period, cutoff)
    inner = [ends[:-1] + float(at) * (ends[1:] - ends[:-1]) for at in _PAIR]
    ages = jnp.concatenate([ends[1:], *inner, _FIRST.astype(period.dtype)[:, None] * ends[1]])
    last, early, late, first = jnp.split(computed_once(law.failed_by(ages)), [STEPS, 2 * STEPS, 3 * STEPS])
    at_first = functools.reduce(
        operator.add, (float(w) * value for w, value in zip(_FIRST_WEIGHTS, first, strict=True))
    )
    share = between(cutoff / greater(period, 1e-18) * STEPS - edges[:-1], 0.0, 1.0)
    return Cells(last, share * jnp.where(edges[:-1] == 0, at_first, (early + late) / 2) + (1 - share) * last)


def solve(cells: Cells, periods: int) -> Grid:
    """The grid of so many periods."""
    ends, means = cells
    fine, coarse = _march(ends, means, periods), _march(ends[1::2], (means[::2] + means[1::2]) / 2, periods)
    change = jnp.repeat(fine[::2] - coarse, 2, axis=0) / 6
    failures = computed_once(fine + change[:-1] + change[1:])

    def step(runs: Array, in_period: Array) -> tuple[Array, Array]:
        return (1 - ends[-1]) * (runs + in_period), runs

    runs = lax.scan(step, jnp.zeros_like(ends), failures[1:].reshape(periods, *ends.shape))[1]
    return Grid(failures, jnp.concatenate([failures[:1], runs.reshape(-1, runs.shape[-1])]))


def _march(ends: Array, means: Array, periods: int) -> Array:
    steps, scale = len(ends), 1 / (1 - means[0])
    weights = (jnp.diff(means, axis=0, append=1.0) * scale)[::-1]

    def step(known: Array, node: Array) -> tuple[Array, None]:
        earlier = lax.dynamic_slice_in_dim(known, node, steps)
        found = ends[jnp.minimum(node, steps - 1)] * scale + (weights * earlier).sum(axis=0)
        return lax.dynamic_update_index_in_dim(known, computed_once(found), node + steps, 0), None

    blank = jnp.zeros((steps * (periods + 1), ends.shape[-1]), ends.dtype)
    return lax.scan(step, blank, jnp.arange(steps * periods))[0][steps - 1 :]


def value_at(values: Array, place: Array, lane: Array | None = None) -> Array:
    """A cubic within the period that a place is in, as the slope may jump between periods.

    Each place is in its own lane, unless `lane` gives a fractional one.
    """
    start = STEPS * between(jnp.ceil(place) - 1, 0.0, len(values) // STEPS - 1)
    node, along = nearest_four(STEPS * place - start, STEPS + 1)
    lanes, flat = values.shape[1], values.ravel()
    first, across = (jnp.arange(lanes, dtype=jnp.int32), None) if lane is None else nearest_four(lane, lanes)
    index = (start.astype(jnp.int32) + node) * lanes + first

    def at(offset: int) -> Array:
        return flat.at[index + offset].get(mode="promise_in_bounds", wrap_negative_indices=False)

    rows = [
        at(i * lanes) if across is None else cubic(across, *(at(i * lanes + j) for j in range(4))) for i in range(4)
    ]
    return cubic(along, *rows)
