"""How the rate of failures changes with age, where each failed part is replaced by a new one."""

import jax.numpy as jnp
from jax import Array, lax
from jax.scipy.special import gammaln

_STEPS = 128
_LIVES = 5.0


def renewal_function(shape: Array) -> Array:
    """The expected failures less the age, as (age, lane), for Weibull lives with a mean of 1.

    The ages are `_LIVES × (i / _STEPS)²`, closest where a shape below 1 has most of its failures. The renewal
    equation is solved as a Stieltjes sum, after Xie (1989).
    """
    ages = _LIVES * (jnp.arange(_STEPS + 1, dtype=shape.dtype)[:, None] / _STEPS) ** 2
    middles = (ages[1:] + ages[:-1]) / 2

    def failed_by(age: Array) -> Array:
        exponent = shape * (jnp.log(jnp.maximum(age, 1e-12)) + gammaln(1 + 1 / shape))
        return jnp.where(age > 0, -jnp.expm1(-jnp.exp(jnp.minimum(exponent, 10.0))), 0.0)

    def step(increments: Array, i: Array) -> tuple[Array, None]:
        again = failed_by(ages[i + 1] - middles)
        found = (failed_by(ages[i + 1]) - (increments * (1 - again)).sum(axis=0)) / (1 - again[i])
        return increments.at[i].set(found), None

    increments, _ = lax.scan(step, jnp.zeros((_STEPS, len(shape)), shape.dtype), jnp.arange(_STEPS))
    return jnp.concatenate([jnp.zeros_like(increments[:1]), jnp.cumsum(increments, axis=0)]) - ages


def failures_by(excess: Array, age: Array) -> Array:
    """The expected failures by an age in mean lives, from `renewal_function`. Beyond its end the rate is steady."""
    place = jnp.minimum(age / _LIVES, 1.0) * _STEPS**2
    below = jnp.minimum(jnp.floor(jnp.sqrt(lax.stop_gradient(place))), _STEPS - 1)
    excess = jnp.broadcast_to(excess, (len(excess), *age.shape))
    low, high = (jnp.take_along_axis(excess, below.astype(jnp.int32)[None] + i, axis=0)[0] for i in (0, 1))
    return age + low + (high - low) * (place - below**2) / (2 * below + 1)
