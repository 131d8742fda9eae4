"""The Poisson distribution's quantiles and tails, for any mean, accurate in single precision.

Tails are summed from the stock level upwards, where every term is positive. Taking them from one
less the rest would leave no digits at the service levels that people ask for.
"""

import math
from collections.abc import Callable
from typing import TypeVar

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array, lax
from jax.scipy.special import ndtri

from omjax_kernels.numerics import Real, as_floats, forward_differentiated, is_double, mean_survival

_TERMS_PER_PASS = 8
_TINY_MEAN = 1e-18
# What Stirling's formula leaves out of log(k!), where its series has not yet converged.
_STIRLING_ERROR = np.array(
    [0.0] + [math.lgamma(k + 1) - k * math.log(k) + k - math.log(2 * math.pi * k) / 2 for k in range(1, 17)]
)

_Sum = TypeVar("_Sum")


@jax.jit
def probability(count: Real, mean: Real) -> Array:
    """The chance of exactly ``count``, in the saddle-point form of Loader (2000)."""
    count, mean = as_floats(count, mean)
    k, m = jnp.maximum(count, 1.0), jnp.maximum(mean, _TINY_MEAN)
    inverse = 1 / k
    series = inverse * (1 / 12 - inverse**2 * (1 / 360 - inverse**2 * (1 / 1260 - inverse**2 / 1680)))
    tabled = jnp.asarray(_STIRLING_ERROR, k.dtype)[jnp.minimum(k, 16).astype(jnp.int32)]
    # k log(k / m) + m - k cancels when k is near m; there it is a series in v.
    v = (k - m) / (k + m)
    odd_powers = jnp.zeros_like(v)
    for order in range(17 if is_double(k) else 7, 1, -2):
        odd_powers = v**2 * (1 / order + odd_powers)
    deviance = jnp.where(jnp.abs(v) < 0.1, v * (k - m + 2 * k * odd_powers), k * jnp.log(k / m) + m - k)
    exponent = jnp.where(count > 0, deviance + jnp.where(k > 16, series, tabled), mean)
    return jnp.exp(-exponent) * jnp.where(count > 0, jnp.sqrt(inverse / (2 * math.pi)), 1.0)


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
    level = jnp.where(mean <= risk, 0.0, ceiling)
    mass = probability(level, mean)
    ratio = _sum_inwards(lambda j, rest: mean / (level + j) * (1 + rest), jnp.zeros_like(mean), level, mean)

    def can_drop(state: tuple[Array, Array, Array]) -> Array:
        level, mass, tail = state
        return (level > 0) & (tail + mass <= risk)

    def drop(state: tuple[Array, Array, Array]) -> tuple[Array, Array, Array]:
        level, mass, tail = state
        lower = can_drop(state)
        return level - lower, jnp.where(lower, mass * level / mean, mass), jnp.where(lower, tail + mass, tail)

    return lax.while_loop(lambda state: jnp.any(can_drop(state)), drop, (level, mass, mass * ratio))[0]


@jax.jit
@forward_differentiated
def mean_excess(level: Array, first_mean: Array, growth: Array) -> Array:
    """``E[max(count - level, 0)]``, averaged as the mean grows evenly from ``first_mean`` by ``growth``.

    The excess integrates to a weighted sum of the chances above the level, so the average is the same
    sum over ``q_k``, the divided difference of the chance of ``k`` between the two means. These obey
    ``q_(k+1) = (p_k + first_mean q_k) / (k + 1)``, with ``p`` the chances at the last mean, which
    subtracts nothing and holds at zero growth too. The level need not be whole.
    """
    whole = jnp.floor(level)
    last_mean = first_mean + growth
    # q at the level is p × (1 - exp(-growth × slope)) / growth, where slope is that of log p in the mean.
    safe_mean = jnp.maximum(last_mean, _TINY_MEAN)
    share = jnp.clip(growth / safe_mean, 1e-15, 1 - jnp.finfo(level.dtype).eps)
    slope = whole * -jnp.log1p(-share) / (share * safe_mean) - 1
    exposure = growth * slope
    # p and q are carried relative to the larger of the two chances, so that neither overflows.
    larger = probability(whole, jnp.where(exposure >= 0, last_mean, first_mean))
    p = jnp.exp(jnp.where(exposure >= 0, 0.0, exposure))
    q = slope * mean_survival(jnp.where(exposure >= 0, exposure, -exposure))[0]

    def step(j: Array, rest: tuple[Array, Array]) -> tuple[Array, Array]:
        of_p, of_q = rest
        of_q = of_q + (j - 1) * (j / 2 - (level - whole))
        inverse = 1 / (whole + j)
        return (last_mean * of_p + of_q) * inverse, first_mean * of_q * inverse

    zero = jnp.zeros_like(level)
    of_p, of_q = _sum_inwards(step, (zero, zero), whole, last_mean)
    return larger * (p * of_p + q * of_q)


def _sum_inwards(step: Callable[[Array, _Sum], _Sum], empty: _Sum, level: Array, mean: Array) -> _Sum:
    """Horner's rule over the counts ``level + j``, from where the tail is negligible down to ``j = 1``."""
    # Bernstein's inequality gives the count at which the chances have fallen by exp(-decay).
    decay = 34.0 if is_double(mean) else 15.0
    above = jnp.maximum(level - mean, 0.0)
    decay += above**2 / (2 * (mean + above / 3) + _TINY_MEAN)
    terms = mean + decay / 3 + jnp.sqrt(decay * (2 * mean + decay / 9)) - level
    first = lax.stop_gradient(jnp.ceil(jnp.max(terms) / _TERMS_PER_PASS) * _TERMS_PER_PASS)

    def advance(state: tuple[Array, _Sum]) -> tuple[Array, _Sum]:
        j, total = state
        for offset in range(_TERMS_PER_PASS):
            total = step(j - offset, total)
        return j - _TERMS_PER_PASS, total

    return lax.while_loop(lambda state: state[0] > 0, advance, (first, empty))[1]
