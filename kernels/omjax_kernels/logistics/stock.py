"""Stock of one spare part: its level, and the holding, ordering and shortage that follow."""

import functools
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array
from jax.scipy.special import ndtri

from omjax_kernels.distributions import poisson
from omjax_kernels.maths.numerics import Real, mean_survival


class Stock(NamedTuple):
    """The state of one part's stock, averaged over time."""

    level: Array
    on_hand: Array
    backorders: Array
    orders_per_h: Array


@functools.partial(jax.jit, static_argnames="relaxed")
def periodic_review(
    demand_per_h: Real, interval_h: Real, lead_time_h: Real, availability: Real, relaxed: bool = False
) -> Stock:
    """Every interval, order up to the least level that covers Poisson demand until the next delivery.

    An interval of zero is a repairable part: each one that is taken comes back after the lead time,
    and nothing is ordered. With ``relaxed`` the level is a smooth curve through the whole ones.
    """
    in_lead_time, in_interval = demand_per_h * lead_time_h, demand_per_h * interval_h
    level = (poisson.smooth_quantile if relaxed else poisson.quantile)(in_lead_time + in_interval, availability)
    return held_at_level(level, demand_per_h, interval_h, lead_time_h)


def held_at_level(level: Array, demand_per_h: Real, interval_h: Real, lead_time_h: Real) -> Stock:
    """The steady state of periodic review up to any level."""
    in_lead_time, in_interval = demand_per_h * lead_time_h, demand_per_h * interval_h
    backorders = poisson.mean_excess(level, in_lead_time, in_interval)
    on_hand = jnp.where(level > 0, jnp.maximum(level - in_lead_time - in_interval / 2 + backorders, 0.0), 0.0)
    # A review leads to an order unless nothing was used: (1 - exp(-demand)) / interval.
    orders_per_h = jnp.where(interval_h > 0, demand_per_h * mean_survival(in_interval)[0], 0.0)
    return Stock(level, on_hand, backorders, orders_per_h)


@jax.jit
def renewal_demand(mean_demand: Real, variation: Real, z: Real) -> Array:
    """Parts needed in a period, ``z`` deviations above the mean of a renewal count (Cao 2015, eq. 6-1)."""
    spread = jnp.sqrt(jnp.maximum(mean_demand, 1e-18))
    return jnp.where(mean_demand > 0, mean_demand + (variation**2 - 1) / 2 + variation * spread * z, 0.0)


@functools.partial(jax.jit, static_argnames="relaxed")
def normal_rule(
    demand_per_h: Real, interval_h: Real, lead_time_h: Real, availability: Real, variation: Real, relaxed: bool = False
) -> Stock:
    """The stock of Cao (2015): the level of eq. 6-1 is always held, and orders are free.

    The share of failures that find no part waits for the whole lead time (eq. 6-7).
    """
    needed = renewal_demand(demand_per_h * interval_h, variation, ndtri(availability))
    level = jnp.maximum(needed + 0.5 * (demand_per_h > 0) if relaxed else jnp.ceil(needed), 0.0)
    backorders = jnp.asarray(demand_per_h * (1 - availability) * lead_time_h)
    return Stock(level, level, backorders, jnp.zeros_like(level))
