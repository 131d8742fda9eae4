"""The stock of spare parts, and what it costs in money and in stopped turbines."""

from typing import NamedTuple

import jax
import jax.numpy as jnp

from omjax.scenario.schema import HOURS_PER_YEAR, Farm, Part, Stock
from omjax_kernels.logistics import stock as kernels
from omjax_kernels.maths.numerics import Real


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
        """Price, hazard, whether it is ordered, lead time, and for the normal rule its variation."""
        if stock.method == "normal":
            return part.price, part.hazard_per_h, 1.0, part.lead_time_h, part.variation
        if part.turnaround_h is not None:
            return part.price, part.hazard_per_h, 0.0, part.turnaround_h
        return part.price, part.hazard_per_h, 1.0, part.lead_time_h

    def hold(totals: tuple[Real, ...], part: list[jax.Array]) -> tuple[tuple[Real, ...], jax.Array]:
        price, hazard_per_h, is_ordered, lead_time_h, *variation = part
        rule = kernels.normal_rule if variation else kernels.periodic_review
        demand_per_h = hazard_per_h * farm.failure_factor * farm.turbines
        interval_h = is_ordered * stock.interval_h
        held = rule(demand_per_h, interval_h, lead_time_h, stock.availability, *variation, relaxed=relaxed)
        backorders, value, orders_per_h = totals
        return (
            backorders + held.backorders,
            value + price * held.on_hand,
            orders_per_h + held.orders_per_h,
        ), held.level

    # A loop compiles the kernels once, however many parts there are.
    columns = [jnp.stack(column, dtype=float) for column in zip(*map(inputs, stock.parts.values()), strict=True)]
    nothing: tuple[Real, ...] = (jnp.zeros(()),) * 3
    (backorders, value, orders_per_h), levels = jax.lax.scan(hold, nothing, columns)
    return Spares(
        levels={name: levels[i] for i, name in enumerate(stock.parts)},
        backorders=backorders,
        holding_cost=stock.holding_rate * value,
        order_cost=stock.order_cost * HOURS_PER_YEAR * orders_per_h,
    )
