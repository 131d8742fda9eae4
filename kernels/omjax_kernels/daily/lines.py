"""Each queue forms two lines: its jobs that are begun, and those that wait. Such arrays are (2, queue, lane)."""

import functools
import operator

import jax.numpy as jnp
import numpy as np
from jax import Array
from numpy.typing import NDArray

from omjax_kernels.daily.farm import Order
from omjax_kernels.maths.numerics import Real

WAITING = 1
"""The place of the jobs that wait, on the first axis."""
_MOST_UNROLLED = 16


def lines(begun: Real, waiting: Real) -> Array:
    """The two as one array. A choice fuses with its neighbours, which stacking does not."""
    return jnp.where(np.array([False, True])[:, None, None], waiting, begun)


def ahead(order: Order, values: Array) -> Array:
    """For each line, the sum over those of its vessel whose turn comes first. Values by queue are of waiting jobs."""
    fleets, places = np.tile(order.fleets, 2), np.array(order.places)
    counted = (fleets[:, None] == fleets) & (places < places[:, None])
    counted = counted if values.ndim == 3 else counted[:, len(order.fleets) :]
    return _summed(counted.reshape(2, len(order.fleets), -1), values)


def up_to(order: Order, values: Array) -> Array:
    """For each queue, the sum over its two lines and those of its vessel whose turn comes first."""
    fleets, places, queues = np.tile(order.fleets, 2), np.array(order.places), len(order.fleets)
    return _summed((fleets[queues:, None] == fleets) & (places <= places[queues:, None]), values)


def in_fleet(order: Order, values: Array) -> Array:
    """For each queue, the sum over all that have its vessel. Values are of lines, or of queues."""
    fleets = np.array(order.fleets)
    counted = np.tile(fleets[:, None] == fleets, values.ndim - 1)
    return _summed(counted[:1] if counted.all() else counted, values)


def _summed(counted: NDArray[np.bool_], values: Array) -> Array:
    """A product of matrices. Written out, a small one fuses with its neighbours."""
    rows, weights = values.reshape(-1, values.shape[-1]), counted.astype(values.dtype)
    if len(rows) > _MOST_UNROLLED:
        return jnp.matmul(weights, rows, precision="highest")
    terms = [weights[..., i, None] * rows[i] for i in range(len(rows)) if counted[..., i].any()]
    return functools.reduce(operator.add, terms) if terms else jnp.zeros((*counted.shape[:-1], 1), values.dtype)
