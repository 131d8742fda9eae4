"""The stock of spare parts in a history. Arrays are (part, lane)."""

from dataclasses import dataclass, field
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array

from omjax_kernels.daily.farm import STATIC
from omjax_kernels.daily.rings import recall, record, ring
from omjax_kernels.lanes import total
from omjax_kernels.numerics import between, greater


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class Policy:
    """At each review, what was taken since the last one is ordered. With an interval of zero, each part is at once."""

    hazard_per_h: Array
    level: Array
    interval_days: Array
    lead_days: Array
    most_days: int = field(metadata=STATIC)
    """No less than the interval and the lead time together."""


class Shelves(NamedTuple):
    """The parts taken since the start: by today, by each of the last days, and by the last review."""

    taken: Array
    recent: Array
    reviewed: Array


class Held(NamedTuple):
    """What a day adds to the costs of stock."""

    on_hand: Array
    orders: Array


def full(policy: Policy, lanes: int) -> Shelves:
    """The shelves of a new farm."""
    none = jnp.zeros((len(policy.level), lanes), policy.level.dtype)
    return Shelves(none, ring(policy.most_days, none), none)


def step(policy: Policy, shelves: Shelves, day: Array, taken: Array) -> tuple[Shelves, Array, Held]:
    """Take a day's parts. It gives the number that are wanted and not there, each of which stops a turbine."""
    taken = shelves.taken + taken
    recent, now = record(shelves.recent, day, taken), day.astype(taken.dtype) + 1
    periodic, interval_days = policy.interval_days > 0, greater(policy.interval_days, 1e-3)
    # The end of a day stands for the half day on either side of it.
    since_review = jnp.where(periodic, (now - policy.lead_days + 0.5) % interval_days - 0.5, 0.0)
    days_ago = between(policy.lead_days + since_review, 0.0, policy.most_days)
    whole = jnp.floor(days_ago)
    outstanding = [taken - recall(recent, day, days) for days in (whole, whole + 1)]

    def blend(nearer: Array, farther: Array) -> Array:
        return nearer + (days_ago - whole) * (farther - nearer)

    short = blend(*(greater(parts - policy.level, 0.0) for parts in outstanding))
    on_hand = blend(*(greater(policy.level - parts, 0.0) for parts in outstanding))
    reviews = periodic & (jnp.floor(now / interval_days) > jnp.floor((now - 1) / interval_days))
    orders = (reviews & (taken > shelves.reviewed)).astype(taken.dtype)
    return Shelves(taken, recent, jnp.where(reviews, taken, shelves.reviewed)), total(short), Held(on_hand, orders)
