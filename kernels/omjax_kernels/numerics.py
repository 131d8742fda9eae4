"""Arithmetic that stays accurate in single precision, and differentiable at zero."""

import functools
import math
from collections.abc import Callable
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


def mean_survival(exposure: Real) -> tuple[Array, Array]:
    """Shares of a period spent before and after a first failure, with ``exposure = hazard × period``.

    They are ``(1 - exp(-x)) / x`` and its complement. Both are returned, because either loses its
    digits when taken from the other.
    """
    small = exposure < 0.25
    near, far = jnp.where(small, exposure, 0.0), jnp.where(small, 1.0, exposure)
    series: Real = 0.0
    for order in range(11 if is_double(exposure) else 6, 0, -1):
        series = near * (1 / math.factorial(order + 1) - series)
    direct = (1 - jnp.exp(-far)) / far
    return jnp.where(small, 1 - series, direct), jnp.where(small, series, 1 - direct)


def forward_differentiated(function: Callable[..., Array]) -> Callable[..., Array]:
    """Give reverse-mode derivatives to an elementwise function that holds a ``while_loop``.

    JAX can only differentiate such a loop forwards. Each partial derivative is taken that way, and
    the result is a plain weighted sum of tangents, which JAX can transpose.
    """
    wrapped = jax.custom_jvp(function)

    def rule(primals: tuple[Array, ...], tangents: tuple[Any, ...]) -> tuple[Array, Array]:
        moving = [i for i, tangent in enumerate(tangents) if not isinstance(tangent, SymbolicZero)]

        def partial(seed: Array) -> tuple[Array, Array]:
            direction = [seed[i] * jnp.ones_like(primal) for i, primal in enumerate(primals)]
            return jax.jvp(function, primals, tuple(direction))

        seeds = jnp.eye(len(primals), dtype=primals[0].dtype)[jnp.array(moving, int)]
        value, slopes = jax.vmap(partial, out_axes=(None, 0))(seeds)
        return value, sum((slopes[n] * tangents[i] for n, i in enumerate(moving)), jnp.zeros_like(value))

    wrapped.defjvp(rule, symbolic_zeros=True)

    @functools.wraps(function)
    def call(*arguments: Real) -> Array:
        return wrapped(*as_floats(*arguments))

    return call
