"""Values that come due after some days."""

from collections.abc import Sequence

import jax.numpy as jnp
import numpy as np
from jax import Array, lax

from omjax_kernels.maths.lanes import stored


def ring(days: int, like: Array) -> Array:
    """Room for such values on today and so many days before it. A power of two makes the wrapping cheap."""
    return jnp.zeros((1 << (days + 1).bit_length(), *like.shape), like.dtype)


def record(past: Array, day: Array, values: Array) -> Array:
    """Note a day's values in a ring of the last days, which is (day, row, lane)."""
    return lax.dynamic_update_index_in_dim(past, jnp.broadcast_to(values, past.shape[1:]), day & (len(past) - 1), 0)


def recall(past: Array, day: Array, days_ago: Array) -> Array:
    """The values of so many days ago. Between whole days it interpolates.

    The days are (lane), or (row, lane) for each row its own. With (age, 1, lane) it gives (age, row, lane).
    """
    whole = jnp.floor(days_ago)
    steps = np.arange(2, dtype=day.dtype).reshape(2, *[1] * whole.ndim)
    slots = (day - whole.astype(day.dtype) - steps) & (len(past) - 1)
    if days_ago.shape[-1] > 1:
        # A gather is not vectorised, so its places are worked out beforehand.
        slots = stored(slots.astype(past.dtype)).astype(jnp.uint32)
        within = jnp.arange(past[0].size, dtype=jnp.uint32).reshape(past.shape[1:])
        places = (slot * within.size + within for slot in slots)
        sooner, later = (past.reshape(-1).at[place].get(mode="promise_in_bounds") for place in places)
    elif days_ago.ndim == 3:
        sooner, later = (side_by_side([_on(past, one) for one in slot]) for slot in slots)
    elif days_ago.size > 1:
        sooner, later = (past.at[slot[:, 0], np.arange(len(slot))].get(mode="promise_in_bounds") for slot in slots)
    else:
        sooner, later = (_on(past, slot) for slot in slots)
    return stored(sooner + stored(days_ago - whole) * (later - sooner))


def _on(past: Array, slot: Array) -> Array:
    return lax.dynamic_index_in_dim(past, slot.reshape(()).astype(jnp.uint32), keepdims=False)


def side_by_side(parts: Sequence[Array]) -> Array:
    """A few arrays on a new first axis. Choosing among them is vectorised where stacking them is not."""
    places = np.arange(len(parts)).reshape(-1, *[1] * parts[0].ndim)
    found = parts[0][None]
    for place, part in enumerate(parts[1:], 1):
        found = jnp.where(places == place, part, found)
    return found
