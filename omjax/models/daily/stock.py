"""The stock policy, as `backlog` takes it."""

from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array

from omjax.models.daily.design import Design
from omjax.models.spares import spares
from omjax_kernels.daily.farm import DAY_H, Held, Shortage
from omjax_kernels.logistics.stock import held_at_level
from omjax_kernels.maths.lanes import column, total


class Policy(NamedTuple):
    """At each review, what was taken since the last one is ordered. With an interval of zero, each part is at once."""

    hazard_per_h: Array
    level: Array
    interval_days: Array
    lead_days: Array


def policy_of(design: Design) -> Policy | None:
    """The levels are set by `stock.method`, for a farm with every turbine running."""
    farm, stock = design.scenario.farm, design.scenario.stock
    if stock is None or not stock.parts:
        return None
    assert farm
    inputs = farm.model_copy(update={"power_curve": None}), stock
    lanes = max(len(leaf) for leaf in jax.tree.leaves(inputs))
    inputs = jax.tree.map(lambda leaf: jnp.broadcast_to(leaf, (lanes,)), inputs)
    levels = jax.vmap(lambda farm, stock: spares(farm, stock, design.relaxed).levels)(*inputs)
    parts, dtype = stock.parts.values(), design.farm.turbines.dtype
    return Policy(
        hazard_per_h=column([part.hazard_per_h * farm.failure_factor for part in parts], dtype),
        level=column([levels[name] for name in stock.parts], dtype),
        interval_days=column([stock.interval_h * (part.turnaround_h is None) / DAY_H for part in parts], dtype),
        lead_days=column([(p.lead_time_h if p.turnaround_h is None else p.turnaround_h) / DAY_H for p in parts], dtype),
    )


def steady_state(policy: Policy | None, turbines: Array, running: Array) -> Shortage:
    """The turbines that wait for parts, and the stock of a day, when such a share of the turbines run."""
    if policy is None:
        return Shortage(jnp.zeros_like(running), None)
    demand_per_h = policy.hazard_per_h * turbines * running
    arguments = jnp.broadcast_arrays(policy.level, demand_per_h, DAY_H * policy.interval_days, DAY_H * policy.lead_days)
    held = held_at_level(*arguments)
    return Shortage(total(held.backorders), Held(held.on_hand, DAY_H * held.orders_per_h))
