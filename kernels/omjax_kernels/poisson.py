"""The Poisson distribution's quantiles and tails, for any mean, accurate in single precision.

Tails are summed from the stock level upwards, where every term is positive. Taking them from one
less the rest would leave no digits at the service levels that people ask for.
"""

import math

import jax
import jax.numpy as jnp
from jax import Array, lax
from jax.scipy.special import ndtri

from omjax_kernels.numerics import Real, as_floats, computed_once, is_double, mean_survival
from omjax_kernels.series import forward_differentiated, reach, sum_inwards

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
        for j in steps:
            ratio = mean * (1 + ratio) / (ceiling + j)
        return ratio

    mass, inverse_mean = probability(ceiling, mean), 1 / jnp.maximum(mean, _TINY_MEAN)
    tail = mass * sum_inwards(advance, jnp.zeros_like(mean), _terms_above(ceiling, mean))
    level = ceiling
    for drop in range(_MOST_OVERSHOOT):
        tail, mass = tail + mass, mass * (ceiling - drop) * inverse_mean
        level -= (tail <= risk) & (ceiling > drop)
    return computed_once(level)


@jax.jit
@forward_differentiated
def mean_excess(level: Array, first_mean: Array, growth: Array, unroll: int) -> Array:
    """``E[max(count - level, 0)]``, averaged as the mean grows evenly from ``first_mean`` by ``growth``.

    The excess integrates to a weighted sum of the chances above the level, so the average is the same
    sum over ``q_k``, the divided difference of the chance of ``k`` between the two means. These obey
    ``q_(k+1) = (p_k + first_mean q_k) / (k + 1)``, with ``p`` the chances at the last mean, which
    subtracts nothing and holds at zero growth too. The level need not be whole, but must be one that
    the count at the last mean could fall below: its chance is where the sum starts.
    """
    whole = jnp.floor(level)
    last_mean = first_mean + growth
    # q at the level is p × (1 - exp(-growth × slope)) / growth, where slope is that of log p in the mean.
    safe_mean = jnp.maximum(last_mean, _TINY_MEAN)
    share = jnp.clip(growth / safe_mean, 1e-15, 1 - (1e-15 if is_double(level) else 1e-7))
    slope = computed_once(whole * (-jnp.log1p(-share) / share) / safe_mean - 1)
    q_per_p = slope * mean_survival(growth * slope)[0]

    def advance(steps: list[Array], rest: tuple[Array, Array]) -> tuple[Array, Array]:
        # Each step divides by its count. The divisors are gathered, scaled near 1, and applied once.
        (of_p, of_q), unit, divisor = rest, 1 / (whole + steps[0]), jnp.ones_like(whole)
        for j in steps:
            of_q += (j - 1) * (j / 2 - (level - whole)) * divisor
            of_p, of_q = (last_mean * of_p + of_q) * unit, first_mean * unit * of_q
            divisor *= (whole + j) * unit
        return of_p / divisor, of_q / divisor

    zero = jnp.zeros_like(level)
    of_p, of_q = sum_inwards(advance, (zero, zero), _terms_above(whole, last_mean), unroll)
    return computed_once(probability(whole, last_mean) * (of_p + q_per_p * of_q))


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
