"""Discounting, and the levelised cost of energy."""

import jax
import jax.numpy as jnp
from jax import Array

from omjax_kernels.maths.numerics import Real, mean_survival


@jax.jit
def annuity_factor(rate: Real, years: Real) -> Array:
    """Present value of one unit at the end of each year, ``(1 - (1 + r)^-T) / r`` (Cao 2015, eq. 2-2)."""
    force = jnp.log1p(rate)
    return years * mean_survival(force * years)[0] / (mean_survival(force)[0] * (1 + rate))


@jax.jit
def levelised_cost(
    capex: Real, opex_per_year: Real, decommissioning: Real, energy_per_year: Real, rate: Real, years: Real
) -> Array:
    """The levelised production cost, per unit of energy (Cao 2015, eq. 2-1)."""
    capital = capex + decommissioning * jnp.exp(-years * jnp.log1p(rate))
    return (capital / annuity_factor(rate, years) + opex_per_year) / energy_per_year
