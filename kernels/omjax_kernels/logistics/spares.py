"""The jobs that draw on a part's stock, and what they lose by waiting for it."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from omjax_kernels.logistics.stock import Policy
from omjax_kernels.maths.numerics import Real, computed_once, greater


class Use(NamedTuple):
    """The jobs of one kind that need a part."""

    per_h: Real
    """In the whole farm, with every turbine running."""
    thins: Real
    """1 if only running turbines have such jobs, and else 0."""
    ready_h: Real | None
    """The wait for the vessel and the preparation, which runs beside that for the part (Cao 2015, eq. 4-6)."""
    stops: Real
    derates: Real
    """The turbines that one stops while it waits, and the output that it takes from others, in turbines."""


class Shelf(NamedTuple):
    """A part's policy, and all that draws on it."""

    policy: Policy
    emergency_h: Real | None
    """A part that would come later than this, and hold up its job, is taken out of its order and comes then."""
    uses: list[Use]

    def demands(self, running: Real) -> list[Real]:
        """Those of each use in an hour, when a share of the turbines run."""
        return [use.per_h * (1 - use.thins + use.thins * running) for use in self.uses]


class Outcome(NamedTuple):
    """A shelf in its steady state."""

    fill_rate: Array
    wait_h: Array
    """Of the mean demand, until it has its part."""
    on_hand: Array
    orders_per_h: Array
    emergencies_per_h: Array
    stopped: Array
    derated: Array
    """The turbine-hours that the farm loses, for each hour in which all its turbines run."""


def outcome(shelf: Shelf, running: Real) -> Outcome:
    """When a share of the turbines run."""
    policy, demands = shelf.policy, shelf.demands(running)
    demand = computed_once(sum(demands))
    whole_h, nothing = policy.late_h(demand, 0.0), jnp.zeros_like(demand)
    stopped, derated, emergencies, saved_h = nothing, nothing, nothing, nothing
    for use, own in zip(shelf.uses, demands, strict=True):
        late_h = whole_h if use.ready_h is None else policy.late_h(demand, use.ready_h)
        if shelf.emergency_h is not None:
            rushed_h = shelf.emergency_h if use.ready_h is None else greater(shelf.emergency_h, use.ready_h)
            beyond_h, chance = policy.late_h(demand, rushed_h), policy.chance_late(demand, rushed_h)
            late_h, emergencies = greater(late_h - beyond_h, 0.0), emergencies + own * chance
            saved_h += own / greater(demand, 1e-15) * (beyond_h + (rushed_h - shelf.emergency_h) * chance)
        stopped, derated = stopped + use.per_h * use.stops * late_h, derated + use.per_h * use.derates * late_h
    return Outcome(
        fill_rate=jnp.where(demand > 0, greater(1 - policy.chance_late(demand, 0.0), 0.0), 1.0),
        wait_h=jnp.where(demand > 0, greater(whole_h - saved_h, 0.0), 0.0),
        on_hand=policy.on_hand(demand, demand * whole_h),
        orders_per_h=policy.orders_per_h(demand),
        emergencies_per_h=emergencies,
        stopped=stopped,
        derated=derated,
    )


def roughly_waiting(shelf: Shelf, running: Real) -> Array:
    """About how many turbines stand still for this part. They do not fail, which eases every shelf."""
    demands = shelf.demands(running)
    demand, waiting = sum(demands), jnp.zeros(())
    for use, own in zip(shelf.uses, demands, strict=True):
        ready_h = 0.0 if use.ready_h is None else use.ready_h
        backorders = shelf.policy.rough_backorders(demand, ready_h)
        if shelf.emergency_h is not None:
            backorders -= shelf.policy.rough_backorders(demand, greater(shelf.emergency_h, ready_h))
        waiting += own / greater(demand, 1e-15) * use.stops * backorders
    return waiting
