"""Fuel from the hours at each engine load (Lopez-Mendia et al. 2017, section 3.3.3)."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from omjax_kernels.distributions.normal import mean_excess
from omjax_kernels.maths.numerics import Real, greater, lesser


class Loads(NamedTuple):
    """Something for each of the three loads of an engine."""

    sailing: Real
    towing: Real
    working: Real


def fuel_kg(power_kw: Real, kg_per_kwh: Real, loads: Loads, hours: Loads) -> Loads:
    """The fuel burnt at each load. The source calls the result litres."""
    return Loads(*(power_kw * kg_per_kwh * load * time_h for load, time_h in zip(loads, hours, strict=True)))


def boats_out(teams: Real, teams_per_boat: Real, boats: Real) -> Array:
    """The mean number of boats that sail in a shift, for a Poisson number of teams who fill one boat before the next.

    The first sails if there is any team. The rest are a line through their steps, over a normal number of teams.
    """
    further = mean_excess(jnp.asarray(teams - (teams_per_boat + 1) / 2), jnp.asarray(teams)) / teams_per_boat
    return lesser(-jnp.expm1(-teams) + greater(further, 0.0), boats)
