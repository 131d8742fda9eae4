"""Values that come due after some days."""

import jax.numpy as jnp
from jax import Array, lax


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
