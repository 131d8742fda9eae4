"""The years of a life, for the models that count events in each."""

import math
from typing import NamedTuple, Self

import jax.numpy as jnp
from jax import Array

from omjax_kernels.maths.numerics import Real, greater, lesser


class Years(NamedTuple):
    """Of the designs of a run."""

    most: int
    whole: int
    """Those that every design lives through."""

    @classmethod
    def between(cls, shortest: float, longest: float) -> Self:
        """For lives within these."""
        return cls(math.ceil(longest - 1e-9), math.floor(shortest + 1e-9))


def year_ends(life_years: Real, years: int) -> Array:
    """The end of each year, as (year, lane), held to the life. A last one takes all that is left of that."""
    life = jnp.atleast_1d(life_years)
    # A whole life ends its own last year, which so carries the slope. The empty year after it has no rates.
    return jnp.concatenate([lesser(life, jnp.arange(1, years + 1, dtype=life.dtype)[:, None]), life[None]])


def by_year(totals: Array) -> Array:
    """From the totals at the ends of the years. Rounding could leave an empty year a little below zero."""
    return greater(jnp.diff(totals, axis=0, prepend=0.0), 0.0)
