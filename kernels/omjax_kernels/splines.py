"""Smooth functions from tables, so that a measured quantity has a gradient."""

import itertools

import jax
import jax.numpy as jnp
from jax import Array

from omjax_kernels.numerics import Real


@jax.jit
def spline(table: Array, *places: Real) -> Array:
    """The cubic B-spline of a table, at a fractional index along each axis. It is flat beyond the table's ends.

    It has two continuous derivatives, and keeps to the table's range and to its rises and falls. It does not pass
    through the entries: it smooths them over 0.58 of a step, as a standard deviation.
    """
    total: Real = 0.0
    for corner in itertools.product(*map(_neighbours, places, table.shape)):
        term = table[tuple(index for index, _ in corner)]
        for _, weight in corner:
            term = term * weight
        total = total + term
    return jnp.asarray(total)


def _neighbours(place: Real, size: int) -> list[tuple[Array, Array]]:
    """The four entries around a place, with their weights."""
    place = jnp.clip(place, -1.0, size)
    below = jnp.floor(place)
    past, short = place - below, below + 1 - place
    weights = short**3, 4 - 6 * past**2 + 3 * past**3, 4 - 6 * short**2 + 3 * short**3, past**3
    return [(jnp.clip(below.astype(jnp.int32) + i - 1, 0, size - 1), weight / 6) for i, weight in enumerate(weights)]
