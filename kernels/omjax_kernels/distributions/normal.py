"""The normal distribution, in few enough operations for the inside of a loop over days."""

import math

import jax.numpy as jnp
from jax import Array

from omjax_kernels.maths.numerics import greater, lesser

_TAIL = 0.319381530, -0.356563782, 1.781477937, -1.821255978, 1.330274429


def above(z: Array) -> tuple[Array, Array]:
    """The chance of exceeding `z`, to 1e-7 (Abramowitz and Stegun 1964, 26.2.17), and the density there."""
    density = jnp.exp(-0.5 * lesser(z * z, 100.0)) / math.sqrt(2 * math.pi)
    t, tail = 1 / (1 + 0.2316419 * jnp.where(z < 0, -z, z)), jnp.zeros_like(z)
    for coefficient in reversed(_TAIL):
        tail = t * (tail + coefficient)
    return jnp.where(z < 0, 1 - density * tail, density * tail), density


def mean_excess(mean: Array, variance: Array) -> Array:
    """``E[max(X, 0)]`` for a normal X."""
    deviation = jnp.sqrt(greater(variance, 1e-10))
    chance, density = above(-mean / deviation)
    return mean * chance + deviation * density
