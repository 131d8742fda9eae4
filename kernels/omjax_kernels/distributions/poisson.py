"""The Poisson distribution's quantiles and tails, for any mean, accurate in single precision.

Tails are summed from the stock level upwards, where every term is positive. Taking them from one
less the rest would leave no digits at the service levels that people ask for.
"""

import functools
import math
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
from jax import Array, lax
from jax.scipy.special import ndtri

from omjax_kernels.maths.numerics import (
    Real,
    as_floats,
    between,
    change,
    computed_once,
    greater,
    is_double,
    lesser,
    mean_survival,
)
from omjax_kernels.maths.series import reach, sum_inwards

# The ceiling is at most this far above the quantile, for any confidence up to 1 - 1e-7.
_MOST_OVERSHOOT = 6
_TINY_MEAN = 1e-15


@jax.jit
def probability(count: Real, mean: Real) -> Array:
    """The chance of exactly ``count``, in the saddle-point form of Loader (2000)."""
    count, mean = as_floats(count, mean)
    k, m = jnp.maximum(count, 1.0), jnp.maximum(mean, _TINY_MEAN)
    # k log(k / m) + m - k cancels when k is near m; there it is a series in v.
    v = (k - m) / (k + m)
    odd_powers = jnp.zeros_like(v)
    for order in range(17 if is_double(k) else 7, 1, -2):
        odd_powers = v**2 * (1 / order + odd_powers)
    deviance = jnp.where(jnp.abs(v) < 0.1, v * (k - m + 2 * k * odd_powers), k * jnp.log(k / m) + m - k)
    exponent = jnp.where(count > 0, deviance + _stirling_error(k), mean)
    return jnp.exp(-exponent) * jnp.where(count > 0, lax.rsqrt(2 * math.pi * k), 1.0)


@jax.jit
def smooth_quantile(mean: Real, z: Real) -> Array:
    """A curve through the steps of `quantile`: its Cornish-Fisher expansion. `z` is the normal quantile."""
    spread = jnp.sqrt(jnp.maximum(mean, _TINY_MEAN))
    # Below the turning point the parabola in z would rise again.
    z = jnp.maximum(z, -3 * spread)
    return jnp.where(mean > 0, jnp.maximum(mean + z * spread + (z**2 - 1) / 6, 0.0), 0.0)


@jax.jit
def quantile(mean: Real, confidence: Real, z: Real | None = None) -> Array:
    """The least whole number that the count stays within, with some confidence. `z` may give the normal quantile."""
    z = ndtri(confidence) if z is None else z
    ceiling = jnp.ceil(lax.stop_gradient(smooth_quantile(mean, z)) + 1 / 6)
    mean, risk, ceiling = as_floats(lax.stop_gradient(mean), lax.stop_gradient(1 - confidence), ceiling)
    ceiling = jnp.where(mean <= risk, 0.0, ceiling)

    def advance(steps: list[Array], ratio: Array) -> Array:
        # Each step divides by its count. The divisors are gathered, scaled near 1, and applied once.
        unit, divisor = 1 / (ceiling + steps[0]), jnp.ones_like(mean)
        for back in range(len(steps)):
            ratio, divisor = mean * unit * (divisor + ratio), divisor * (1 - back * unit)
        return ratio / divisor

    mass, inverse_mean = probability(ceiling, mean), 1 / jnp.maximum(mean, _TINY_MEAN)
    tail = mass * sum_inwards(advance, jnp.zeros_like(mean), _terms_above(ceiling, mean))
    level = ceiling
    for drop in range(_MOST_OVERSHOOT):
        tail, mass = tail + mass, mass * (ceiling - drop) * inverse_mean
        level -= (tail <= risk) & (ceiling > drop)
    return computed_once(level)


class Tail(NamedTuple):
    """What lies above a level, averaged as the mean grows evenly over a range."""

    excess: Array
    """``E[max(count - level, 0)]``."""
    reached: Array
    """The chance that the count reaches the level, which is the slope of the excess in the mean."""


@functools.partial(jax.jit, static_argnames="is_whole")
def mean_tail(level: Real, first_mean: Real, growth: Real, is_whole: bool = False) -> Tail:
    """For means from ``first_mean`` up by ``growth``. It is straight between whole levels, unless `is_whole`."""
    level, first_mean, growth = as_floats(level, first_mean, growth)
    # Beyond this mean the count never stays below the level, whose own chance, where the sums start, would underflow.
    negligible = 36.0 if is_double(level) else 16.0
    most = lax.stop_gradient(level + negligible + jnp.sqrt(negligible * (negligible + 2 * level)))
    first, span = lesser(first_mean, most), between(most - first_mean, 0.0, growth)
    share = computed_once(jnp.where(first_mean + growth <= most, 1.0, span / greater(growth, 1e-9)))
    near = _mean_tail(is_whole, level, computed_once(first), computed_once(span))
    beyond = first_mean + (span + growth) / 2 - level
    return Tail(share * near.excess + (1 - share) * beyond, share * near.reached + (1 - share))


class _Moments(NamedTuple):
    """Sums over the counts above a whole level, with j the count less the level."""

    pairs: Array
    """The mean of ``j (j - 1) / 2``. Its slope in the mean is the excess, and so on down."""
    excess: Array
    above: Array
    at: Array
    """The chances of a count above the level, and of one at it."""


@functools.partial(jax.custom_jvp, nondiff_argnums=(0,))
def _mean_tail(is_whole: bool, level: Array, first_mean: Array, growth: Array) -> Tail:
    if is_whole:
        changes = _moments(level, first_mean, growth)[0]
        return Tail(changes.pairs, computed_once(changes.excess))
    return _tail(level, _moments(jnp.floor(level), first_mean, growth)[0])


def _tail(level: Array, changes: _Moments) -> Tail:
    part = level - jnp.floor(level)
    excess = changes.pairs - part * (changes.excess - changes.above)
    return Tail(computed_once(excess), computed_once(changes.excess - part * changes.above))


def _tail_slopes(is_whole: bool, primals: tuple[Array, ...], tangents: tuple[Any, ...]) -> tuple[Tail, Tail]:
    """They follow from the same sums, which costs far less than the derivative of the loop."""
    level, first_mean, growth = primals
    changes, last = _moments(jnp.floor(level), first_mean, growth)
    part, mean = level - jnp.floor(level), _tail(level, changes)
    by_level = changes.above - changes.excess, -changes.above
    by_mean = mean.reached, changes.above + (1 - part) * changes.at
    at_last = last.excess - part * last.above, last.above + (1 - part) * last.at
    slopes = zip(by_level, by_mean, map(_by_growth, mean, at_last, by_mean, (growth, growth)), strict=True)
    return mean, Tail(*(change(own, tangents, level) for own in slopes))


_mean_tail.defjvp(_tail_slopes, symbolic_zeros=True)


def _by_growth(mean: Array, at_last: Array, by_mean: Array, growth: Array) -> Array:
    """The slope of an average in its range. Where that is too short to leave digits, the function is straight."""
    has_digits = (at_last - mean > (1e-7 if is_double(mean) else 1e-3) * at_last) & (growth > _TINY_MEAN)
    return jnp.where(has_digits, (at_last - mean) / jnp.where(has_digits, growth, 1.0), by_mean / 2)


def _moments(level: Array, first: Array, growth: Array) -> tuple[_Moments, _Moments]:
    """The change in each over the growth of the mean, and its value at the last mean.

    With ``d = m - level`` and ``p`` the chance of the level, ``(d² + level) above = 2 pairs - d m p`` and
    ``(d² + level) excess = 2 d pairs + level m p``. The changes follow by the rules for products and quotients, which
    subtract no two values and so hold at zero growth too.
    """
    last = first + growth
    at, at_change, pairs_first, pairs_change = _pairs(level, first, growth)
    start, end = first - level, last - level
    weight_first, weight_change = first * (at - growth * at_change), at + first * at_change
    per_start, per_end = (1 / greater(d * d + level, 1e-18) for d in (start, end))
    excess = (2 * start * pairs_first + level * weight_first) * per_start
    excess_change = (2 * (pairs_change * end + pairs_first) + level * weight_change - excess * (start + end)) * per_end
    above = (2 * pairs_first - start * weight_first) * per_start
    above_change = (2 * pairs_change - end * weight_change - weight_first - above * (start + end)) * per_end
    is_zero = level == 0
    changes = _Moments(
        pairs_change, jnp.where(is_zero, 1.0, excess_change), jnp.where(is_zero, -at_change, above_change), at_change
    )
    return changes, _Moments(
        pairs_first + growth * pairs_change,
        jnp.where(is_zero, last, excess + growth * excess_change),
        jnp.where(is_zero, 1 - at, above + growth * above_change),
        at,
    )


def _pairs(level: Array, first: Array, growth: Array) -> tuple[Array, Array, Array, Array]:
    """The chance of the level at the last mean and its change over the growth; `pairs` at the first, and its change.

    That is the same sum over ``q_k``, the change in the chance of ``k``. These obey
    ``q_(k+1) = (p_k + first q_k) / (k + 1)``, with ``p`` the chances at the last mean.
    """
    last = first + growth
    # q at the level is p × (1 - exp(-growth × slope)) / growth, where slope is that of log p in the mean.
    safe_mean = greater(last, _TINY_MEAN)
    share = between(growth / safe_mean, 1e-15, 1 - (1e-15 if is_double(level) else 1e-7))
    slope = computed_once(level * (-jnp.log1p(-share) / share) / safe_mean - 1)
    at = computed_once(probability(level, last))
    at_change = computed_once(at * slope * mean_survival(growth * slope)[0])

    # The sums over p and over q travel as one complex number, and their divisors are gathered as in `quantile`.
    def advance(steps: list[Array], rest: Array) -> Array:
        unit, divisor = 1 / (level + steps[0]), jnp.ones_like(level)
        of_p, of_q, by_last, by_first = rest.real * (level + steps[0]), rest.imag, last * unit, first * unit
        for back, j in enumerate(steps):
            of_q += j * (j - 1) / 2 * divisor
            of_p, of_q = by_last * of_p + of_q, by_first * of_q
            divisor *= 1 - back * unit
        inverse = 1 / divisor
        return lax.complex(of_p * unit * inverse, of_q * inverse)

    zero = jnp.zeros_like(level)
    sums = sum_inwards(advance, lax.complex(zero, zero), _terms_above(level, last))
    return at, at_change, (at - growth * at_change) * sums.imag, computed_once(at * sums.real + at_change * sums.imag)


def _terms_above(level: Array, mean: Array) -> Array:
    return mean + reach(mean, level - mean) - level


def _stirling_error(count: Array) -> Array:
    """What Stirling's formula leaves out of ``log(count!)``."""
    x = 1 / count
    error = x * (1 / 12 - x**2 * (1 / 360 - x**2 * (1 / 1260 - x**2 / 1680)))
    # Small counts are chosen one by one, because a look-up in a table does not vectorise.
    for k in range(1, 17 if is_double(count) else 4):
        error = jnp.where(count == k, math.lgamma(k + 1) - k * math.log(k) + k - math.log(2 * math.pi * k) / 2, error)
    return error
