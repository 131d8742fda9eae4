"""Powers and exponentials of small matrices, as (row, column, lane).

A matrix is held less the identity, so that the small chances of a short time keep their digits in single precision.
"""

import functools
import operator
from collections.abc import Callable
from typing import TypeVar

import jax
import jax.numpy as jnp
from jax import Array, lax

from omjax_kernels.maths.numerics import computed_once, greater, is_double

_MOST_DOUBLINGS = 32

_State = TypeVar("_State")


def times(left: Array, matrix: Array) -> Array:
    """A row vector or a matrix, times a matrix. Written out, it is one loop along the lanes."""
    return functools.reduce(operator.add, (left[..., i, None, :] * row for i, row in enumerate(matrix)))


def _repeated(step: Callable[[_State, Array], _State], state: _State, count: Array) -> _State:
    """Take a step so many times. Unlike a `while_loop`, it has a gradient in both modes."""

    def guarded(state: _State, number: Array) -> tuple[_State, None]:
        return lax.cond(number < count, step, lambda state, _: state, state, number), None

    return lax.scan(guarded, state, jnp.arange(_MOST_DOUBLINGS, dtype=count.dtype))[0]


@jax.jit
def exponential(rates: Array, time: Array, vector: Array) -> tuple[Array, Array]:
    """``exp(rates × time)`` less the identity, and its integral over that time times a column vector.

    The rates are a generator, less any rate of discount on its diagonal. The time is halved until a short series is
    exact, and the result is then squared as often.
    """
    fastest = functools.reduce(greater, (-row[i] for i, row in enumerate(rates)))
    halvings = lax.stop_gradient(jnp.ceil(jnp.log2(greater(4 * fastest * time, 1.0))))
    short = time * jnp.exp2(-halvings)
    scaled = computed_once(rates * short)
    identity = jnp.eye(len(rates), dtype=scaled.dtype)[..., None]

    def term(series: Array, order: Array) -> tuple[Array, None]:
        return identity + times(scaled, series) / order, None

    orders = jnp.arange(14 if is_double(scaled) else 8, 1, -1, dtype=scaled.dtype)
    series = lax.scan(term, jnp.broadcast_to(identity, scaled.shape), orders)[0]

    def square(state: tuple[Array, Array], number: Array) -> tuple[Array, Array]:
        (change, integral), more = state, number < halvings
        return (
            change + more * (change + times(change, change)),
            integral + more * (integral + times(integral, change.swapaxes(0, 1))),
        )

    return _repeated(square, (times(scaled, series), short * times(vector, series.swapaxes(0, 1))), halvings.max())


@jax.jit
def powers(change: Array, count: Array) -> tuple[Array, Array]:
    """With M the identity plus `change`, the first rows of ``M^count`` and of the sum of all its lower powers."""
    count = lax.stop_gradient(count)
    shape = jnp.broadcast_shapes(change.shape, count.shape)
    first = jnp.zeros(shape[1:], change.dtype).at[0].set(1.0)

    def square(state: tuple[Array, ...], bit: Array) -> tuple[Array, ...]:
        change, so_far, power, lower = state
        is_set = count.astype(jnp.uint32) >> bit.astype(jnp.uint32) & 1 == 1
        return (
            2 * change + times(change, change),
            2 * so_far + times(so_far, change),
            jnp.where(is_set, power + times(power, change), power),
            jnp.where(is_set, so_far + lower + times(lower, change), lower),
        )

    start: tuple[Array, ...] = jnp.broadcast_to(change, shape), first, first, 0 * first
    _, _, power, lower = _repeated(square, start, jnp.ceil(jnp.log2(count.max() + 1.5)))
    return power, lower
