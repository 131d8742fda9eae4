"""The stock of one spare part: its level, and how long a demand waits for it.

Demand is Poisson and is served in its order, so one waits longer than `t` just if the shelf would be short with a lead
time that is less by `t`. Every wait is therefore a mean of backorders over the rate of demand, by Little's law.
"""

import functools
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array
from jax.scipy.special import ndtri

from omjax_kernels.distributions import poisson
from omjax_kernels.maths.numerics import Real, between, computed_once, divide, greater, lesser, mean_survival

_LEAST_PER_H = 1e-12
"""The wait has a limit as demand becomes rare, and the gradient at a rate of zero needs it."""


class Late(NamedTuple):
    """How far the wait of a demand goes beyond some hours."""

    hours: Array
    """The mean over all demands."""
    chance: Array


class Rough(NamedTuple):
    """Backorders as those of a normal count, which takes no loop. Its mean is the demand of some hours."""

    share: Real
    hours: Real
    level: Real
    span_h: Real
    """Over which those hours are spread evenly."""
    width: Real
    """Likewise for the level."""

    def backorders(self, demand_per_h: Real) -> tuple[Array, Array]:
        """To about a tenth of a deviation, and exact for an empty shelf, with about their slope in the demand."""
        mean = demand_per_h * self.hours
        width = demand_per_h * self.span_h + lesser(self.width, 2 * mean)
        variance = (2 * mean + width**2 / 6) * self.level / (mean + self.level + 1e-9) + 1e-12
        per_deviation = jax.lax.rsqrt(variance)
        near = greater(1 - jnp.abs(mean - self.level) * per_deviation * (1 / 4.4), 0.0)
        excess = greater(mean - self.level, 0.0) + 0.399 * variance * per_deviation * near**6
        chance = jnp.where(mean > self.level, 1 - near**5 / 2, near**5 / 2)
        return self.share * excess, self.share * self.hours * chance


class Periodic(NamedTuple):
    """Every interval, what was used is ordered. With an interval of zero each part is repaired, and none is ordered."""

    level: Real
    interval_h: Real
    lead_time_h: Real
    is_whole: bool = False
    """The level is known to be, which saves work."""

    def late(self, demand_per_h: Real, after_h: Real) -> Late:
        """Beyond some hours."""
        per_h, (share, first_h, span_h) = greater(demand_per_h, _LEAST_PER_H), self._exposure(after_h)
        tail = poisson.mean_tail(self.level, per_h * first_h, per_h * span_h, self.is_whole)
        return Late(share * tail.excess / per_h, share * tail.reached)

    def rough(self, after_h: Real) -> Rough:
        """The backorders that are so late."""
        share, first_h, span_h = self._exposure(after_h)
        return Rough(share, first_h + span_h / 2, self.level, span_h, 0.0)

    def on_hand(self, demand_per_h: Real, backorders: Real) -> Array:
        """The mean number on the shelf."""
        net = self.level - demand_per_h * (self.lead_time_h + self.interval_h / 2)
        return jnp.where(self.level > 0, greater(net + backorders, 0.0), 0.0)

    def orders_per_h(self, demand_per_h: Real) -> Array:
        """A review leads to an order unless nothing was used."""
        return jnp.where(self.interval_h > 0, demand_per_h * mean_survival(demand_per_h * self.interval_h)[0], 0.0)

    def _exposure(self, after_h: Real) -> tuple[Array, Array, Array]:
        """The share of the demands that could be so late, and the range of the hours whose demand comes before them."""
        span_h = self.interval_h - between(after_h - self.lead_time_h, 0.0, self.interval_h)
        share = divide(span_h, self.interval_h, 1.0 * (self.lead_time_h > after_h))
        return share, greater(self.lead_time_h - after_h, 0.0), span_h


class Reordered(NamedTuple):
    """As soon as the parts on the shelf and on order fall to the reorder point, they are made up to the level.

    Their number is then as often at each value above that point as at any other (Hadley and Whitin 1963).
    """

    level: Real
    reorder_point: Real
    lead_time_h: Real

    def late(self, demand_per_h: Real, after_h: Real) -> Late:
        """A sum over all the positions above a level is the integral, from no demand up, of the term at that level."""
        hours = greater(self.lead_time_h - after_h, 0.0)
        mean = greater(demand_per_h, _LEAST_PER_H) * hours
        low, high = (poisson.mean_tail(level, 0.0, mean) for level in (self.level - self._batch, self.level))
        return Late(hours * (low.excess - high.excess) / self._batch, mean * (low.reached - high.reached) / self._batch)

    def rough(self, after_h: Real) -> Rough:
        """The backorders that are so late."""
        return Rough(1.0, greater(self.lead_time_h - after_h, 0.0), self._position, 0.0, self._batch - 1)

    def on_hand(self, demand_per_h: Real, backorders: Real) -> Array:
        """The mean number on the shelf. With no demand it stays full."""
        net = self._position - demand_per_h * self.lead_time_h
        return jnp.where(demand_per_h > 0, greater(net + backorders, 0.0), self.level)

    def orders_per_h(self, demand_per_h: Real) -> Array:
        """Each is of one batch."""
        return demand_per_h / self._batch

    @property
    def _batch(self) -> Array:
        return greater(self.level - self.reorder_point, 1.0)

    @property
    def _position(self) -> Array:
        return self.level - (self._batch - 1) / 2


class Published(NamedTuple):
    """That of Cao (2015): the level is always held, orders are free, and a fixed share waits the whole lead time."""

    level: Real
    risk: Real
    lead_time_h: Real

    def late(self, demand_per_h: Real, after_h: Real) -> Late:
        """Eq. 6-7, and with `after_h` eq. 4-6."""
        hours = greater(self.lead_time_h - after_h, 0.0)
        return Late(self.risk * hours, jnp.where(hours > 0, self.risk, 0.0))

    def rough(self, after_h: Real) -> Rough:
        """Here it is exact: that share meets an empty shelf."""
        return Rough(self.risk, greater(self.lead_time_h - after_h, 0.0), 0.0, 0.0, 0.0)

    def on_hand(self, demand_per_h: Real, backorders: Real) -> Array:
        """Eq. 6-4."""
        return jnp.asarray(self.level)

    def orders_per_h(self, demand_per_h: Real) -> Array:
        """None is counted."""
        return jnp.zeros_like(demand_per_h)


Policy = Periodic | Reordered | Published


class Confidence(NamedTuple):
    """The chance that a stock lasts, with its normal quantile, which many parts may share."""

    chance: Real
    z: Real

    @classmethod
    def of(cls, chance: Real) -> "Confidence":
        """From the chance."""
        return cls(chance, _normal_quantile(chance))


_normal_quantile = jax.jit(lambda chance: computed_once(ndtri(chance)))


@functools.partial(jax.jit, static_argnames="relaxed")
def poisson_level(mean_demand: Real, confidence: Confidence, relaxed: bool = False) -> Array:
    """The least level that covers a period's demand so surely, or with `relaxed` a curve through those."""
    return poisson.smooth_quantile(mean_demand, confidence.z) if relaxed else poisson.quantile(mean_demand, *confidence)


@functools.partial(jax.jit, static_argnames="relaxed")
def normal_level(mean_demand: Real, confidence: Confidence, variation: Real, relaxed: bool = False) -> Array:
    """The same for a count of renewals (Cao 2015, eq. 6-1)."""
    spread = jnp.sqrt(jnp.maximum(mean_demand, 1e-18))
    needed = mean_demand + (variation**2 - 1) / 2 + variation * spread * confidence.z
    return jnp.where(mean_demand > 0, jnp.maximum(needed + 0.5 if relaxed else jnp.ceil(needed), 0.0), 0.0)
