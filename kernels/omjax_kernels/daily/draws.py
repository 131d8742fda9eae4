"""Counts from uniform random numbers. A higher number never gives a lower count, so designs can share them."""

import jax.numpy as jnp
from jax import Array

from omjax_kernels.numerics import between, greater

_MOST_EXACT_MEAN = 4.0
_TERMS = 16


def binomial(trials: Array, chance: Array, uniform: Array, normal: Array, dither: Array) -> Array:
    """A binomial count. `normal` is the normal quantile of `uniform`, and `dither` is another uniform number.

    Up to a mean of 4 it is exact. Above, it has the exact mean and variance, and nearly the skew.
    """
    chance = between(chance, 0.0, 0.999)
    mean = trials * chance
    few = jnp.where(mean <= _MOST_EXACT_MEAN, chance, 0.0)
    term, odds = jnp.exp(trials * jnp.log1p(-few)), few / (1 - few)
    below, exact = term, jnp.zeros_like(term)
    for count in range(_TERMS):
        exact += uniform > below
        term *= odds * ((trials - count) * (1 / (count + 1)))
        below += term
    # Rounding at random adds a sixth to the variance.
    skew = (1 - 2 * chance) / 6
    spread = jnp.sqrt(greater(mean * (1 - chance) - 1 / 6 - 2 * skew**2, 0.0))
    many = jnp.floor(mean + spread * normal + skew * (normal**2 - 1) + dither)
    return between(jnp.where(mean <= _MOST_EXACT_MEAN, exact, many), 0.0, trials)
