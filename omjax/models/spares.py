"""The stock of spare parts, and what it costs in money and in stopped turbines."""

from typing import NamedTuple

import jax
import jax.numpy as jnp

from omjax.scenario.schema import HOURS_PER_YEAR, Farm, Part, Stock
from omjax_kernels import stock as kernels
from omjax_kernels.numerics import Real


class Spares(NamedTuple):
    """The outcome of a stock policy. Costs are for a year."""

    levels: dict[str, Real]
    backorders: Real
    holding_cost: Real
    order_cost: Real


def spares(farm: Farm, stock: Stock | None, relaxed: bool) -> Spares:
    """Stock every part for the demand of a farm with all its turbines running."""
    if stock is None or not stock.parts:
        return Spares({}, 0.0, 0.0, 0.0)

    def inputs(part: Part) -> tuple[Real, ...]:
        demand_per_h = part.hazard_per_h * farm.failure_factor * farm.turbines
        if stock.method == "normal":
            return demand_per_h, stock.interval_h, part.lead_time_h, part.variation
        if part.turnaround_h is not None:
            return demand_per_h, 0.0, part.turnaround_h
        return demand_per_h, stock.interval_h, part.lead_time_h

    def hold(part: list[jax.Array]) -> kernels.Stock:
        rule = kernels.normal_rule if stock.method == "normal" else kernels.periodic_review
        held: kernels.Stock = rule(*part[:3], stock.availability, *part[3:], relaxed=relaxed)
        return held

    # A loop compiles the kernels once, however many parts there are.
    columns = zip(*map(inputs, stock.parts.values()), strict=True)
    held = jax.lax.map(hold, [jnp.stack(column, dtype=float) for column in columns])
    parts = list(enumerate(stock.parts.values()))
    return Spares(
        levels={name: held.level[i] for i, name in enumerate(stock.parts)},
        backorders=sum(held.backorders[i] for i, _ in parts),
        holding_cost=stock.holding_rate * sum(part.price * held.on_hand[i] for i, part in parts),
        order_cost=stock.order_cost * HOURS_PER_YEAR * sum(held.orders_per_h[i] for i, _ in parts),
    )
