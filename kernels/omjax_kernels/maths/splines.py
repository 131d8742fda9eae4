"""Smooth functions from tables, so that a measured quantity has a gradient."""

import itertools

import jax
import jax.numpy as jnp
from jax import Array

from omjax_kernels.maths.numerics import Real, between, computed_once


@jax.jit
def spline(table: Array, *places: Real) -> Array:
    """The cubic B-spline of a table, at a fractional index along each axis. It is flat beyond the table's ends.

    It has two continuous derivatives, and keeps to the table's range and to its rises and falls. It does not pass
    through the entries: it smooths them over 0.58 of a step, as a standard deviation.
    """
    return weighted(table, list(map(curve_around, places, table.shape)))


@jax.jit
def spline_and_line(table: Array, *places: Real) -> Array:
    """The same, but straight between the entries of the last axis and on past its end."""
    return weighted(table, [*map(curve_around, places[:-1], table.shape), line_around(places[-1], table.shape[-1])])


def weighted(table: Array, neighbours: list[list[tuple[Array, Array]]]) -> Array:
    """The sum over some entries along each axis, which come with their weights."""
    total: Real = 0.0
    for corner in itertools.product(*neighbours):
        cell = jnp.ravel_multi_index([index for index, _ in corner], table.shape, mode="ignore")
        term = table.ravel().at[cell].get(mode="promise_in_bounds", wrap_negative_indices=False)
        for _, weight in corner:
            term = term * weight
        total = total + term
    return jnp.asarray(total)


def line_around(place: Real, size: int) -> list[tuple[Array, Array]]:
    """The two entries around a place, with the weights of a straight line."""
    below = jnp.clip(jnp.floor(place), 0, size - 2)
    index, past = below.astype(jnp.int32), place - below
    return [(index, 1 - past), (index + 1, past)]


def nearest_four(place: Array, size: int) -> tuple[Array, Array]:
    """The first of the four entries around a place, and the place as counted from it."""
    first = between(jnp.floor(place) - 1, 0.0, size - 4)
    return first.astype(jnp.int32), computed_once(place - first)


def cubic(x: Array, a: Array, b: Array, c: Array, d: Array) -> Array:
    """The cubic that passes through four values at 0, 1, 2 and 3."""
    return a + x * (b - a + (x - 1) * 0.5 * (c - 2 * b + a + (x - 2) * (1 / 3) * (d - a - 3 * (c - b))))


def curve_around(place: Real, size: int) -> list[tuple[Array, Array]]:
    """The four entries around a place, with the weights of the spline."""
    place = jnp.clip(place, -1.0, size)
    below = jnp.floor(place)
    past, short = place - below, below + 1 - place
    weights = short**3, 4 - 6 * past**2 + 3 * past**3, 4 - 6 * short**2 + 3 * short**3, past**3
    return [(jnp.clip(below.astype(jnp.int32) + i - 1, 0, size - 1), weight / 6) for i, weight in enumerate(weights)]
