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
    return _weighted(table, list(map(_neighbours, places, table.shape)))


@jax.jit
def spline_and_line(table: Array, *places: Real) -> Array:
    """The same, but straight between the entries of the last axis and on past its end."""
    below = jnp.clip(jnp.floor(places[-1]), 0, table.shape[-1] - 2)
    index, past = below.astype(jnp.int32), places[-1] - below
    return _weighted(table, [*map(_neighbours, places[:-1], table.shape), [(index, 1 - past), (index + 1, past)]])


def _weighted(table: Array, neighbours: list[list[tuple[Array, Array]]]) -> Array:
    total: Real = 0.0
    for corner in itertools.product(*neighbours):
        cell = jnp.ravel_multi_index([index for index, _ in corner], table.shape, mode="ignore")
        term = table.ravel().at[cell].get(mode="promise_in_bounds", wrap_negative_indices=False)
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
