"""How much of a random demand for teams finds room."""

import math
from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from omjax_kernels.maths.lanes import stored
from omjax_kernels.maths.numerics import Real, between, greater

_SHAPE = 7
_MEAN = 2 / (_SHAPE + 2)
_DEVIATION = math.sqrt(2 * _SHAPE / (_SHAPE + 3)) / (_SHAPE + 2)


class Demand(NamedTuple):
    """A beta distribution with the shapes 2 and 7. It leans as a count of jobs does, and its tails are polynomials."""

    mean: Array
    width: Array

    @property
    def least(self) -> Array:
        """Its lower end."""
        return self.mean - _MEAN * self.width

    def of(self, line: int) -> "Demand":
        """One row of its first axis."""
        return Demand(self.mean[line], self.width[line])

    def excess(self, room: Array) -> Array:
        """``E[max(X - room, 0)]``."""
        place = self._place(room)
        return self.width * _mean_beyond(place) + greater(self.least - room, 0.0)

    def excess_variance(self, room: Array) -> Array:
        """The variance of ``max(X - room, 0)``."""
        place = self._place(room)
        square = (1 - place) ** (_SHAPE + 2) * (3 + _SHAPE * place) * (_MEAN / (_SHAPE + 3))
        return self.width**2 * (square - _mean_beyond(place) ** 2)

    def chance_above(self, room: Array) -> Array:
        """``P(X > room)``."""
        place = self._place(room)
        return (1 - place) ** _SHAPE * (1 + _SHAPE * place)

    def _place(self, room: Array) -> Array:
        return between((room - self.least) / self.width, 0.0, 1.0)


def _mean_beyond(place: Array) -> Array:
    return (1 - place) ** (_SHAPE + 1) * (_MEAN + (1 - _MEAN) * place)


def demand(mean: Array, variance: Array) -> Demand:
    """That with these moments. The variance is above zero."""
    return Demand(mean, stored(jnp.sqrt(variance) * (1 / _DEVIATION)))


def even_chance(mean: Array, half_width: Real) -> Array:
    """``P(X > 0)`` for an X that is spread evenly about its mean."""
    return between(0.5 + mean * (0.5 / half_width), 0.0, 1.0)


def even_excess(mean: Array, half_width: Real) -> Array:
    """``E[max(X, 0)]`` for the same."""
    return half_width * even_chance(mean, half_width) ** 2 + greater(mean - half_width, 0.0)
