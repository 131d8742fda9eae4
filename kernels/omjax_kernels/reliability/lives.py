"""The laws of the time from one repair of a part to its next failure. Ages are in units of the nominal mean."""

import math
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import jax
import jax.numpy as jnp
from jax import Array
from jax.scipy.special import erfc, erfinv, gammaln

from omjax_kernels.maths.numerics import Real, greater, lesser

_TAIL = 16.0
"""A life beyond `longest` has a chance of about exp(-16)."""


@jax.tree_util.register_static
@dataclass(frozen=True)
class Normal:
    """Normal lives, drawn again if negative (Lopez-Mendia et al. 2017, Annex I). That lifts their mean a little."""

    deviation: float

    @property
    def parameter(self) -> float:
        """What tells it from other normal laws."""
        return self.deviation

    @property
    def longest(self) -> float:
        """An age that hardly any part reaches."""
        return 1 + 5.2 * self.deviation

    @property
    def _negative(self) -> float:
        return math.erfc(1 / self.deviation / math.sqrt(2)) / 2

    def failed_by(self, age: Array) -> Array:
        """The chance of a life below an age."""
        z, width = (age - 1) / self.deviation, age / self.deviation
        # Near zero the difference of two tails loses its digits, so the density is integrated about its midpoint.
        middle = z - width / 2
        near = width * jnp.exp(-(middle**2) / 2) / math.sqrt(2 * math.pi) * (1 + width**2 * (middle**2 - 1) / 24)
        return jnp.where(width < 0.05, near, erfc(-z / math.sqrt(2)) / 2 - self._negative) / (1 - self._negative)

    def drawn(self, uniform: Array) -> Array:
        """The life at a quantile, less 1, so that a narrow law keeps its digits."""
        return self.deviation * math.sqrt(2) * erfinv(1 - 2 * (1 - self._negative) * (1 - uniform))


class Weibull(NamedTuple):
    """Weibull lives with a mean of 1. Those of shape 1 are exponential."""

    shape: Real

    @property
    def parameter(self) -> Real:
        """What tells it from other Weibull laws."""
        return self.shape

    @property
    def longest(self) -> Array:
        """An age that hardly any part reaches."""
        return jnp.exp(math.log(_TAIL) / self.shape - self._log_mean)

    @property
    def _log_mean(self) -> Array:
        return gammaln(1 + 1 / jnp.asarray(self.shape))

    def failed_by(self, age: Array) -> Array:
        """The chance of a life below an age."""
        exponent = self.shape * (jnp.log(greater(age, 1e-18)) + self._log_mean)
        return jnp.where(age > 1e-18, -jnp.expm1(-jnp.exp(lesser(exponent, 4.0))), 0.0)

    def drawn(self, uniform: Array) -> Array:
        """The life at a quantile, less 1."""
        return jnp.exp(jnp.log(-jnp.log1p(-uniform)) / self.shape - self._log_mean) - 1


Law: TypeAlias = Normal | Weibull
