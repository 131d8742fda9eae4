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
from omjax_kernels.maths.numerics import Real, between, divide, greater, mean_survival

_LEAST_PER_H = 1e-12
"""The wait has a limit as demand becomes rare, and the gradient at a rate of zero needs it."""


class Periodic(NamedTuple):
    """Every interval, what was used is ordered. With an interval of zero each part is repaired, and none is ordered."""

    level: Real
    interval_h: Real
    lead_time_h: Real

    def late_h(self, demand_per_h: Real, after_h: Real) -> Array:
        """The mean of the hours by which a demand waits beyond some."""
        per_h, (share, first_h, span_h) = greater(demand_per_h, _LEAST_PER_H), self._exposure(after_h)
        return share * poisson.mean_excess(self.level, per_h * first_h, per_h * span_h) / per_h

    def chance_late(self, demand_per_h: Real, after_h: Real) -> Array:
        """The chance that it does."""
        per_h, (share, first_h, span_h) = greater(demand_per_h, _LEAST_PER_H), self._exposure(after_h)
        return share * poisson.mean_reached(self.level, per_h * first_h, per_h * span_h)

    def on_hand(self, demand_per_h: Real, backorders: Real) -> Array:
        """The mean number on the shelf."""
        net = self.level - demand_per_h * (self.lead_time_h + self.interval_h / 2)
        return jnp.where(self.level > 0, greater(net + backorders, 0.0), 0.0)

    def orders_per_h(self, demand_per_h: Real) -> Array:
        """A review leads to an order unless nothing was used."""
        return jnp.where(self.interval_h > 0, demand_per_h * mean_survival(demand_per_h * self.interval_h)[0], 0.0)

    def rough_backorders(self, demand_per_h: Real, after_h: Real) -> Array:
        """The demand times `late_h`, to about a tenth of a deviation, with no loop."""
        share, first_h, span_h = self._exposure(after_h)
        return share * _rough_excess(demand_per_h * (first_h + span_h / 2), self.level, demand_per_h * span_h)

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

    def late_h(self, demand_per_h: Real, after_h: Real) -> Array:
        """The mean of the hours by which a demand waits beyond some."""
        hours = greater(self.lead_time_h - after_h, 0.0)
        return hours * self._over_positions(poisson.mean_excess, greater(demand_per_h, _LEAST_PER_H) * hours)

    def chance_late(self, demand_per_h: Real, after_h: Real) -> Array:
        """The chance that it does."""
        mean = demand_per_h * greater(self.lead_time_h - after_h, 0.0)
        return mean * self._over_positions(poisson.mean_reached, mean)

    def on_hand(self, demand_per_h: Real, backorders: Real) -> Array:
        """The mean number on the shelf. With no demand it stays full."""
        net = (self.level + self.reorder_point + 1) / 2 - demand_per_h * self.lead_time_h
        return jnp.where(demand_per_h > 0, greater(net + backorders, 0.0), self.level)

    def orders_per_h(self, demand_per_h: Real) -> Array:
        """Each is of one batch."""
        return demand_per_h / self._batch

    def rough_backorders(self, demand_per_h: Real, after_h: Real) -> Array:
        """The demand times `late_h`, to about a tenth of a deviation, with no loop."""
        mean, position = demand_per_h * greater(self.lead_time_h - after_h, 0.0), self.level - (self._batch - 1) / 2
        return _rough_excess(mean, position, jnp.minimum(self._batch - 1, 2 * mean))

    @property
    def _batch(self) -> Array:
        return greater(self.level - self.reorder_point, 1.0)

    def _over_positions(self, averaged: poisson.Averaged, mean: Real) -> Array:
        """A sum over all the positions above a level is the integral, from no demand up, of the term at that level."""
        return (averaged(self.level - self._batch, 0.0, mean) - averaged(self.level, 0.0, mean)) / self._batch


class Published(NamedTuple):
    """That of Cao (2015): the level is always held, orders are free, and a fixed share waits the whole lead time."""

    level: Real
    risk: Real
    lead_time_h: Real

    def late_h(self, demand_per_h: Real, after_h: Real) -> Array:
        """Eq. 6-7, and with `after_h` eq. 4-6."""
        return self.risk * greater(self.lead_time_h - after_h, 0.0)

    def chance_late(self, demand_per_h: Real, after_h: Real) -> Array:
        """The chance that a demand waits beyond some hours."""
        return jnp.where(self.lead_time_h > after_h, self.risk, 0.0)

    def on_hand(self, demand_per_h: Real, backorders: Real) -> Array:
        """Eq. 6-4."""
        return jnp.asarray(self.level)

    def orders_per_h(self, demand_per_h: Real) -> Array:
        """None is counted."""
        return jnp.zeros_like(demand_per_h)

    def rough_backorders(self, demand_per_h: Real, after_h: Real) -> Array:
        """Here it is exact."""
        return demand_per_h * self.late_h(demand_per_h, after_h)


Policy = Periodic | Reordered | Published


@functools.partial(jax.jit, static_argnames="relaxed")
def poisson_level(mean_demand: Real, availability: Real, relaxed: bool = False) -> Array:
    """The least level that covers a period's demand with some chance, or with `relaxed` a curve through those."""
    return (poisson.smooth_quantile if relaxed else poisson.quantile)(mean_demand, availability)


@functools.partial(jax.jit, static_argnames="relaxed")
def normal_level(mean_demand: Real, availability: Real, variation: Real, relaxed: bool = False) -> Array:
    """The same for a count of renewals (Cao 2015, eq. 6-1)."""
    spread = jnp.sqrt(jnp.maximum(mean_demand, 1e-18))
    needed = mean_demand + (variation**2 - 1) / 2 + variation * spread * ndtri(availability)
    return jnp.where(mean_demand > 0, jnp.maximum(needed + 0.5 if relaxed else jnp.ceil(needed), 0.0), 0.0)


def _rough_excess(mean: Real, level: Real, width: Real) -> Array:
    """That of a normal count, whose mean or level is spread evenly over a width. It is exact for an empty shelf."""
    variance = (2 * mean + width**2 / 6 / greater(mean, 1.0)) * level / (mean + level + 1e-9) + 1e-12
    per_deviation = jax.lax.rsqrt(variance)
    near = greater(1 - jnp.abs(mean - level) * per_deviation / 4.4, 0.0)
    return greater(mean - level, 0.0) + 0.399 * variance * per_deviation * near**6
