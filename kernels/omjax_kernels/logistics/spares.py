"""The jobs that draw on a part's stock, and what they lose by waiting for it."""

import functools
from collections.abc import Callable
from typing import NamedTuple

import jax.numpy as jnp
from jax import Array, lax

from omjax_kernels.logistics.stock import Policy
from omjax_kernels.maths.numerics import Real, as_floats, computed_once, greater
from omjax_kernels.maths.rows import Rows

_MOST_UNROLLED = 2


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

    def demand(self, running: Real) -> Real:
        """In an hour, when a share of the turbines run."""
        return self.per_h * (1 - self.thins + self.thins * running)


class Shelf(NamedTuple):
    """A part's policy, and all that draws on it."""

    policy: Policy
    emergency_h: Real | None
    """A part that would come later than this, and hold up its job, is taken out of its order and comes then."""
    uses: list[Use]
    life_h: Real | None
    """The shelf is full when this begins. With None it is in its steady state throughout."""

    def demand(self, running: Real) -> Array:
        """In an hour, when a share of the turbines run."""
        return computed_once(sum(use.demand(running) for use in self.uses))

    def over_uses(self, terms: Callable[[Use], tuple[Real, ...]], count: int) -> tuple[Array, ...]:
        """Some sums. Beyond a few uses a loop spares the compiler."""

        def add(sums: tuple[Array, ...], use: Use) -> tuple[tuple[Array, ...], None]:
            return tuple(map(jnp.add, sums, terms(use))), None

        if len(self.uses) > _MOST_UNROLLED:
            return Rows(self.uses).scan(add, (jnp.zeros(()),) * count)[0]
        return tuple(functools.reduce(jnp.add, each) for each in zip(*map(terms, self.uses), strict=True))


class Outcome(NamedTuple):
    """The means of a shelf."""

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
    policy, demand = shelf.policy, shelf.demand(running)
    whole_h, short = policy.late(demand, 0.0)

    def of_use(use: Use) -> tuple[Real, ...]:
        late_h = whole_h if use.ready_h is None else _beyond(policy, demand, use.ready_h, whole_h)
        rushed: Real = jnp.zeros_like(demand)
        saved_h = rushed
        if shelf.emergency_h is not None:
            rushed_h = shelf.emergency_h if use.ready_h is None else greater(shelf.emergency_h, use.ready_h)
            beyond_h, chance = policy.late(demand, rushed_h)
            late_h, rushed = greater(late_h - beyond_h, 0.0), use.demand(running) * chance
            saved_h = (use.demand(running) * beyond_h + (rushed_h - shelf.emergency_h) * rushed) / greater(
                demand, 1e-15
            )
        return use.per_h * use.stops * late_h, use.per_h * use.derates * late_h, rushed, saved_h

    stopped, derated, emergencies, saved_h = shelf.over_uses(of_use, 4)
    of_chances, of_waits, of_hours = _from_full(shelf, short, whole_h)
    return Outcome(
        fill_rate=jnp.where(demand > 0, greater(1 - short * of_chances, 0.0), 1.0),
        wait_h=jnp.where(demand > 0, greater(whole_h - saved_h, 0.0) * of_waits, 0.0),
        on_hand=policy.on_hand(demand, demand * whole_h),
        orders_per_h=policy.orders_per_h(demand),
        emergencies_per_h=emergencies * of_chances,
        stopped=stopped * of_hours,
        derated=derated * of_hours,
    )


def _beyond(policy: Policy, demand_per_h: Array, ready_h: Real, whole_h: Array) -> Array:
    """Where a job is ready at once the whole wait counts, and if that holds in every design it needs no further sum."""
    is_needed = jnp.any(ready_h > 0)
    return lax.cond(is_needed, lambda: policy.late(demand_per_h, ready_h).hours, lambda: whole_h)


def _from_full(shelf: Shelf, short: Array, wait_h: Array) -> tuple[Real, Real, Real]:
    """The chance of a shortage, the wait and the hours lost in a whole life, each over that of the steady state.

    The steady state is reached after one lead time. Until then backorders grow as a power of the time, whose exponent
    is about the lead time over the mean wait of those who find the shelf empty.
    """
    if shelf.life_h is None:
        return 1.0, 1.0, 1.0
    lead_h = shelf.policy.lead_time_h
    early, inverse = lead_h / shelf.life_h, wait_h / greater(greater(lead_h * short, wait_h), 1e-15)
    return (
        1 / (1 + early * (1 - inverse)),
        1 / (1 + early * (1 - inverse) / (1 + inverse)),
        1 / (1 + early / (1 + inverse)),
    )


def roughly_waiting(shelf: Shelf, running: Real) -> Array:
    """About how many turbines stand still for this part, with the slope in `running` as the imaginary part.

    Those turbines do not fail, which eases every shelf.
    """
    demand, growth = sum(use.demand(running) for use in shelf.uses), sum(use.per_h * use.thins for use in shelf.uses)

    def of_use(use: Use) -> tuple[Real, ...]:
        ready_h = 0.0 if use.ready_h is None else use.ready_h
        stops = use.stops * (use.demand(running) / greater(demand, 1e-15) if shelf.uses[1:] else 1.0)
        backorders, by_demand = shelf.policy.rough(ready_h).backorders(demand)
        if shelf.emergency_h is not None:
            rushed, its_slope = shelf.policy.rough(greater(shelf.emergency_h, ready_h)).backorders(demand)
            backorders, by_demand = backorders - rushed, by_demand - its_slope
        return stops * backorders, stops * by_demand * growth

    return lax.complex(*as_floats(*shelf.over_uses(of_use, 2)))
