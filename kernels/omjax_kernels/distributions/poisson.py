"""The Poisson distribution's quantiles and tails, for any mean, accurate in single precision.

Tails are summed from the stock level upwards, where every term is positive. Taking them from one
less the rest would leave no digits at the service levels that people ask for.
"""

import math
from collections.abc import Callable
from typing import Any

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

Averaged = Callable[[Real, Real, Real], Array]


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
def smooth_quantile(mean: Real, confidence: Real) -> Array:
    """A curve through the steps of `quantile`: its Cornish-Fisher expansion."""
    z = ndtri(confidence)
    spread = jnp.sqrt(jnp.maximum(mean, _TINY_MEAN))
    # Below the turning point the parabola in z would rise again.
    z = jnp.maximum(z, -3 * spread)
    return jnp.where(mean > 0, jnp.maximum(mean + z * spread + (z**2 - 1) / 6, 0.0), 0.0)


@jax.jit
def quantile(mean: Real, confidence: Real) -> Array:
    """The least whole number that the count stays within, with the given confidence."""
    ceiling = jnp.ceil(lax.stop_gradient(smooth_quantile(mean, confidence)) + 1 / 6)
    mean, risk, ceiling = as_floats(lax.stop_gradient(mean), lax.stop_gradient(1 - confidence), ceiling)
    ceiling = jnp.where(mean <= risk, 0.0, ceiling)

    def advance(steps: list[Array], ratio: Array) -> Array:
        # Each step divides by its count. The divisors are gathered, scaled near 1, and applied once.
        unit, divisor = 1 / (ceiling + steps[0]), jnp.ones_like(mean)
        for j in steps:
            ratio, divisor = mean * unit * (divisor + ratio), divisor * ((ceiling + j) * unit)
        return ratio / divisor

    mass, inverse_mean = probability(ceiling, mean), 1 / jnp.maximum(mean, _TINY_MEAN)
    tail = mass * sum_inwards(advance, jnp.zeros_like(mean), _terms_above(ceiling, mean))
    level = ceiling
    for drop in range(_MOST_OVERSHOOT):
        tail, mass = tail + mass, mass * (ceiling - drop) * inverse_mean
        level -= (tail <= risk) & (ceiling > drop)
    return computed_once(level)


@jax.jit
def mean_excess(level: Real, first_mean: Real, growth: Real) -> Array:
    """``E[max(count - level, 0)]``, averaged as the mean grows evenly from ``first_mean`` by ``growth``.

    The level need not be whole.
    """
    level, first_mean, growth = as_floats(level, first_mean, growth)
    share, first, span = _within_reach(level, first_mean, growth)
    beyond = greater(first_mean, first + span) / 2 + (first_mean + growth) / 2 - level
    return share * _mean_excess(level, first, span) + (1 - share) * beyond


@jax.jit
def mean_reached(level: Real, first_mean: Real, growth: Real) -> Array:
    """The chance that the count reaches the level, averaged likewise. It is the slope of `mean_excess` in the mean."""
    level, first_mean, growth = as_floats(level, first_mean, growth)
    share, first, span = _within_reach(level, first_mean, growth)
    return share * _mean_reached(level, first, span) + (1 - share)


def _within_reach(level: Array, first_mean: Array, growth: Array) -> tuple[Array, Array, Array]:
    """The share of a range of means at which the count could stay below the level, and that part of the range.

    Beyond it the chance of the level itself, where the sums start, would underflow.
    """
    negligible = 36.0 if is_double(level) else 16.0
    most = lax.stop_gradient(level + negligible + jnp.sqrt(negligible * (negligible + 2 * level)))
    span = between(most - first_mean, 0.0, growth)
    is_whole = first_mean + growth <= most
    return jnp.where(is_whole, 1.0, span / greater(growth, 1e-9)), lesser(first_mean, most), span


@jax.custom_jvp
def _mean_excess(level: Array, first_mean: Array, growth: Array) -> Array:
    """The excess integrates to a weighted sum of the chances above the level, and this is its divided difference."""
    return _divided_difference(lambda j: (j - 1) * (j / 2 - (level - jnp.floor(level))), level, first_mean, growth)


def _excess_slopes(primals: tuple[Array, ...], tangents: tuple[Any, ...]) -> tuple[Array, Array]:
    """Each slope is a sum of the same kind, which costs far less than the derivative of the loop."""
    level, first_mean, growth = primals
    value, at_last = _mean_excess(*primals), _mean_excess(level, first_mean + growth, jnp.zeros_like(growth))
    by_mean = _mean_reached(*primals)
    by_growth = _by_growth(value, at_last, by_mean, growth)
    return value, change((-_divided_difference(lambda j: j - 1, *primals), by_mean, by_growth), tangents, value)


_mean_excess.defjvp(_excess_slopes, symbolic_zeros=True)


@jax.custom_jvp
def _mean_reached(level: Array, first_mean: Array, growth: Array) -> Array:
    return _divided_difference(lambda j: j - (level - jnp.floor(level)), level, first_mean, growth)


def _reached_slopes(primals: tuple[Array, ...], tangents: tuple[Any, ...]) -> tuple[Array, Array]:
    level, first_mean, growth = primals
    value, at_last = _mean_reached(*primals), _mean_reached(level, first_mean + growth, jnp.zeros_like(growth))
    by_level = -_divided_difference(jnp.ones_like, *primals)
    by_mean = _divided_difference(jnp.ones_like, level, first_mean, growth, 1 - (level - jnp.floor(level)))
    return value, change((by_level, by_mean, _by_growth(value, at_last, by_mean, growth)), tangents, value)


_mean_reached.defjvp(_reached_slopes, symbolic_zeros=True)


def _by_growth(mean: Array, at_last: Array, by_mean: Array, growth: Array) -> Array:
    """The slope of an average in its range. Where that is too short to leave digits, the function is straight."""
    has_digits = (at_last - mean > (1e-7 if is_double(mean) else 1e-3) * at_last) & (growth > _TINY_MEAN)
    return jnp.where(has_digits, (at_last - mean) / jnp.where(has_digits, growth, 1.0), by_mean / 2)


def _divided_difference(
    weight: Callable[[Array], Array], level: Array, first_mean: Array, growth: Array, at_level: Real = 0.0
) -> Array:
    """The change in a weighted sum of the chances of the level and 1, 2, ... above it, over the growth of the mean.

    It is the same sum over ``q_k``, the divided difference of the chance of ``k``. These obey
    ``q_(k+1) = (p_k + first_mean q_k) / (k + 1)``, with ``p`` the chances at the last mean, which
    subtracts nothing and holds at zero growth too.
    """
    whole = jnp.floor(level)
    last_mean = first_mean + growth
    # q at the level is p × (1 - exp(-growth × slope)) / growth, where slope is that of log p in the mean.
    safe_mean = greater(last_mean, _TINY_MEAN)
    share = between(growth / safe_mean, 1e-15, 1 - (1e-15 if is_double(level) else 1e-7))
    slope = computed_once(whole * (-jnp.log1p(-share) / share) / safe_mean - 1)
    q_per_p = slope * mean_survival(growth * slope)[0]

    # The sums over p and over q travel as one complex number, and their divisors are gathered as in `quantile`.
    def advance(steps: list[Array], rest: Array) -> Array:
        of_p, of_q, unit, divisor = rest.real, rest.imag, 1 / (whole + steps[0]), jnp.ones_like(whole)
        for j in steps:
            of_q += weight(j) * divisor
            of_p, of_q = (last_mean * of_p + of_q) * unit, first_mean * unit * of_q
            divisor *= (whole + j) * unit
        return lax.complex(of_p / divisor, of_q / divisor)

    zero = jnp.zeros_like(level)
    sums = sum_inwards(advance, lax.complex(zero, zero), _terms_above(whole, last_mean))
    return computed_once(probability(whole, last_mean) * (sums.real + q_per_p * (sums.imag + at_level)))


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
