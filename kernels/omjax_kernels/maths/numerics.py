"""Arithmetic that stays accurate in single precision, and differentiable at zero."""

import math
from collections.abc import Sequence
from typing import Any, TypeAlias

import jax
import jax.numpy as jnp
from jax import Array
from jax.custom_derivatives import SymbolicZero

Real: TypeAlias = Array | float


def as_floats(*values: Real) -> list[Array]:
    """The values in one shape and one floating-point type, as the carry of a loop needs them."""
    dtype = jnp.result_type(*values, float)
    return jnp.broadcast_arrays(*(jnp.asarray(value, dtype) for value in values))


def is_double(value: Real) -> bool:
    """Whether sums over this value need the length that double precision calls for."""
    return jnp.result_type(value, float) == jnp.float64


def divide(top: Real, bottom: Real, otherwise: Real = 0.0) -> Array:
    """``top / bottom``, or ``otherwise`` where there is nothing to divide by."""
    # The derivative squares the divisor, so the square must not underflow in single precision.
    usable = bottom > 1e-18
    return jnp.where(usable, top / jnp.where(usable, bottom, 1.0), otherwise)


def computed_once(value: Real) -> Array:
    """The value itself, marked so that it is stored and not worked out again for each use.

    XLA copies a chain of cheap operations into everything that reads it, however long the chain, but
    never a division. So this divides by a one that XLA does not know to be one. LLVM does, and drops the division.
    """
    return value / _one(value)


def _one(like: Real) -> Array:
    return jnp.where(like < like, 2.0, 1.0)


@jax.custom_jvp
def slope_once(value: Real) -> Real:
    """The same for its slope alone. A reverse pass would else sum that anew for each input that leads to the value."""
    return value


@slope_once.defjvp
def _stored_slope(primals: tuple[Array], tangents: tuple[Array]) -> tuple[Array, Array]:
    return primals[0], tangents[0] / _one(primals[0])


def change(slopes: Sequence[Real], tangents: Sequence[Any], like: Array) -> Array:
    """The tangent of a result. The slope of an argument that stays still is dropped, and so never worked out."""
    moved = (slope * step for slope, step in zip(slopes, tangents, strict=True) if not isinstance(step, SymbolicZero))
    return sum(moved, jnp.zeros_like(like))


def mean_survival(exposure: Real) -> tuple[Array, Array]:
    """Shares of a period spent before and after a first failure, with ``exposure = hazard × period``.

    They are ``(1 - exp(-x)) / x`` and its complement. Both are returned, because either loses its
    digits when taken from the other.
    """
    small = jnp.abs(exposure) < 0.25
    near, far = jnp.where(small, exposure, 0.0), jnp.where(small, 1.0, exposure)
    series, direct = _share_after_failure(near), (1 - jnp.exp(-far)) / far
    return jnp.where(small, 1 - series, direct), jnp.where(small, series, 1 - direct)


def first_failure(exposure: Real) -> tuple[Array, Array]:
    """The two shares of `mean_survival` times the exposure.

    The first is the chance of a failure within the period, ``1 - exp(-x)``.
    """
    small = exposure < 0.25
    near = jnp.where(small, exposure, 0.0)
    series = near * _share_after_failure(near)
    failed = computed_once(jnp.where(small, near - series, 1 - jnp.exp(-exposure)))
    return failed, jnp.where(small, series, exposure - failed)


def _share_after_failure(exposure: Array) -> Array:
    series = jnp.zeros_like(exposure)
    for order in range(11 if is_double(exposure) else 6, 0, -1):
        series = exposure * (1 / math.factorial(order + 1) - series)
    return series


def greater(one: Real, other: Real) -> Array:
    """The larger value. It costs a fraction of `jnp.maximum`, most of all in a derivative, as it ignores ties."""
    return jnp.where(one < other, other, one)


def lesser(one: Real, other: Real) -> Array:
    """The smaller value, likewise."""
    return jnp.where(one > other, other, one)


def between(value: Real, low: Real, high: Real) -> Array:
    """The value, held within bounds, likewise."""
    return lesser(greater(value, low), high)
