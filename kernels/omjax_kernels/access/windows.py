"""Weather windows: how often a spell of workable hours comes, and how long one waits for it.

The counts are those of Annex II of Lopez-Mendia et al. (2017), OPERA deliverable D6.2.
"""

from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array, lax
from jax.typing import ArrayLike

from omjax_kernels.maths.numerics import Real

# A value that equals its limit is within it, though a change of unit may have moved its last digit.
_TOLERANCE = 1e-9


class Windows(NamedTuple):
    """For each window length and period, as (lengths, periods)."""

    windows: Array
    """Whole windows: a calm of 19 h holds three of 6 h."""
    waiting_share: Array
    """Share of the period that is in none of them."""
    mean_wait_h: Array
    """Mean length of the stretches between them."""
    failure_wait_h: Array
    """Mean time from a random hour of the period until a window opens. It is infinite if none ever does."""


@jax.jit
def below(values: ArrayLike, limit: Real) -> Array:
    """Where a value is at most its limit. One that is missing is not."""
    return jnp.asarray(values) <= limit + _TOLERANCE


@jax.jit
def in_sector(direction_deg: ArrayLike, from_deg: Real, to_deg: Real) -> Array:
    """Where a direction is in the sector that runs clockwise, and perhaps through north, between two others."""
    width_deg = jnp.where(to_deg - from_deg == 360, 360, (to_deg - from_deg) % 360)
    return (jnp.asarray(direction_deg) - from_deg + _TOLERANCE) % 360 <= width_deg + 2 * _TOLERANCE


@jax.jit
def calm_ahead(workable: ArrayLike) -> Array:
    """For each hour, the number of workable hours in a row that start with it."""

    def step(ahead: Array, is_workable: Array) -> tuple[Array, Array]:
        return (jnp.where(is_workable, ahead + 1, 0),) * 2

    return lax.scan(step, jnp.int32(0), jnp.asarray(workable), reverse=True)[1]


@jax.jit
def count_windows(ahead_h: Array, period_h: Array, window_h: Array) -> Windows:
    """The windows in periods that follow one another, such as the months of a series.

    `ahead_h` is `calm_ahead` laid out as (hour of the period, period), with anything beyond a period's
    `period_h`. The windows that are counted lie within one period. A failure may wait into later periods, and
    after the last it waits on into the first.
    """
    window_h, period_h = window_h[:, None].astype(jnp.int32), period_h.astype(jnp.int32)

    def step(state: tuple[Array, ...], now: tuple[Array, Array]) -> tuple[tuple[Array, ...], None]:
        count, waits, free_from, first_open, waiting, waited_h = state
        hour, calm_h = now
        inside = hour < period_h
        opens = inside & (calm_h >= window_h)
        taken = opens & (hour >= free_from) & (hour + window_h <= period_h)
        # One failure in each hour: all those since the last opening wait through this hour too.
        waiting = jnp.where(opens, 0, waiting + inside)
        return (
            count + taken,
            waits + (taken & (hour > free_from)),
            jnp.where(taken, hour + window_h, free_from),
            jnp.where(opens, jnp.minimum(first_open, hour), first_open),
            waiting,
            waited_h + waiting * inside,
        ), None

    zeros = jnp.zeros((len(window_h), len(period_h)), jnp.int32)
    start: tuple[Array, ...] = zeros, zeros, zeros, zeros + period_h, zeros, zeros
    hours = jnp.arange(len(ahead_h), dtype=jnp.int32)
    (count, waits, free_from, first_open, waiting, waited_h), _ = lax.scan(step, start, (hours, ahead_h))

    length_h, waiting_h = period_h.astype(float), (period_h - count * window_h).astype(float)
    beyond_h = _wait_after(first_open.astype(float), length_h)
    return Windows(
        count,
        waiting_h / length_h,
        waiting_h / jnp.maximum(waits + (free_from < period_h), 1),
        (waited_h + jnp.where(waiting > 0, waiting * beyond_h, 0.0)) / length_h,
    )


def _wait_after(first_open_h: Array, period_h: Array) -> Array:
    """The hours from the end of each period until a window opens."""
    ends = jnp.cumsum(period_h)
    opening = jnp.where(first_open_h < period_h, ends - period_h + first_open_h, jnp.inf)
    again = opening.min(axis=1, keepdims=True) + ends[-1]
    return lax.cummin(jnp.concatenate([opening[:, 1:], again], axis=1), axis=1, reverse=True) - ends
