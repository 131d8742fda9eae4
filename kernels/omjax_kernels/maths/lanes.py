"""Arrays whose last axis is lanes: designs or histories, side by side."""

import functools
import operator
from collections.abc import Sequence
from typing import Any, TypeVar, cast

import jax
import jax.numpy as jnp
from jax import Array

from omjax_kernels.maths.numerics import computed_once, greater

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
