"""How the rate of failures changes with age, where each failed part is replaced by a new one."""

import jax.numpy as jnp
from jax import Array, lax

from omjax_kernels.reliability.weibull_renewals import weibull_renewals

_STEPS = 128
_LIVES = 5.0


def renewal_function(shape: Array) -> Array:
    """The expected failures less the age, as (age, lane), for Weibull lives with a mean of 1.

    The ages are `_LIVES × (i / _STEPS)²`, closest where a shape below 1 has most of its failures.
    """
    ages = _LIVES * (jnp.arange(_STEPS + 1, dtype=shape.dtype)[:, None] / _STEPS) ** 2
    return weibull_renewals(shape, ages) - ages


def failures_by(excess: Array, age: Array) -> Array:
    """The expected failures by an age in mean lives, from `renewal_function`. Beyond its end the rate is steady."""
    place = jnp.minimum(age / _LIVES, 1.0) * _STEPS**2
    below = jnp.minimum(jnp.floor(jnp.sqrt(lax.stop_gradient(place))), _STEPS - 1)
    excess = jnp.broadcast_to(excess, (len(excess), *age.shape))
    low, high = (jnp.take_along_axis(excess, below.astype(jnp.int32)[None] + i, axis=0)[0] for i in (0, 1))
    return age + low + (high - low) * (place - below**2) / (2 * below + 1)
