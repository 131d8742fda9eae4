"""Sums over queues, and values that come due after some days."""

import functools
import operator
from collections.abc import Sequence
from typing import Any, TypeVar, cast

import jax
import jax.numpy as jnp
from jax import Array, lax

from omjax_kernels.numerics import computed_once, greater

_MOST_UNROLLED = 24

_Tree = TypeVar("_Tree")


def column(values: Sequence[Any], dtype: Any) -> Array:
    """One row for each value, which is a number or has one for each lane."""
    return jnp.stack(jnp.broadcast_arrays(*(jnp.atleast_1d(jnp.asarray(value, dtype)) for value in values)))


def stored(values: _Tree) -> _Tree:
    """Arrays that are each worked out once. XLA would else repeat a whole day's sums in all that reads them."""
    if isinstance(values, dict):
        # JAX would sort its keys.
        return cast(_Tree, {key: stored(value) for key, value in values.items()})
    return jax.tree.map(computed_once, values)


def total(values: Any) -> Array:
    """The sum over the first axis. Written out, it fuses with its neighbours, which a reduction does not."""
    is_long = isinstance(values, Array) and len(values) > _MOST_UNROLLED
    return values.sum(axis=0) if is_long else functools.reduce(operator.add, values)


def running_total(values: Array) -> Array:
    """For each queue, the sum over it and those before it."""
    if len(values) > _MOST_UNROLLED // 2:
        return jnp.cumsum(values, axis=0)
    rows = jnp.arange(len(values))[:, None]
    return functools.reduce(operator.add, (jnp.where(rows >= i, row, 0) for i, row in enumerate(values)))


def ratio(top: Array, bottom: Array) -> Array:
    """A quotient that is zero, and has a gradient, where both are zero."""
    return top / greater(bottom, 1e-9)


def ring(days: int, like: Array) -> Array:
    """Room for such values on today and so many days before it. A power of two makes the wrapping cheap."""
    return jnp.zeros((1 << (days + 1).bit_length(), *like.shape), like.dtype)


def record(past: Array, day: Array, values: Array) -> Array:
    """Note a day's values in a ring of the last days, which is (day, ..., lane)."""
    return lax.dynamic_update_index_in_dim(past, jnp.broadcast_to(values, past.shape[1:]), day & (len(past) - 1), 0)


def recall(past: Array, day: Array, days_ago: Array) -> Array:
    """The values of a whole number of days ago, which is (..., lane) or can be broadcast to it."""
    index = ((day - days_ago.astype(day.dtype)) & (len(past) - 1)).astype(jnp.uint32)
    if index.size == 1:
        return lax.dynamic_index_in_dim(past, index.reshape(()), keepdims=False)
    index = index.reshape((1,) * (past.ndim - index.ndim) + index.shape)
    return jnp.take_along_axis(past, index, axis=0, mode="promise_in_bounds")[0]


def recall_between(past: Array, day: Array, days_ago: Array) -> Array:
    """The same, interpolated between whole days."""
    whole = jnp.floor(days_ago)
    return (whole + 1 - days_ago) * recall(past, day, whole) + (days_ago - whole) * recall(past, day, whole + 1)


def evenly_spread(day: Array, like: Array) -> Array:
    """A number from 0 to 1 for each day, such that any stretch of days covers that range evenly."""
    return ((day % 1597 * 987 % 1597).astype(like.dtype) + 0.5) / 1597
