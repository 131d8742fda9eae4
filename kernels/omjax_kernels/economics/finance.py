"""Discounting, the levelised cost of energy, and the internal rate of return."""

import itertools
from collections.abc import Callable
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from omjax_kernels.maths.numerics import Real, mean_survival

FORCES = 0.05 * np.sinh(np.linspace(np.arcsinh(-3 / 0.05), np.arcsinh(10 / 0.05), 48))
"""The values of ``log(1 + rate)`` between which a rate of return is looked for, closest where it usually lies."""
_NEWTON_STEPS = {4: 2, 8: 4}
"""By the bytes of a number."""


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


def growing_annuity(force: Real, growth: Real, years: Real) -> Array:
    """Present value of one unit at the end of the first year and ``exp(growth)`` times as much after each.

    `force` is ``log(1 + rate)``, and may be below `growth` or below zero.
    """
    net = force - growth
    return years * mean_survival(net * years)[0] / mean_survival(net)[0] * jnp.exp(-force)


def rate_of_return(values: Any, value_and_slope: Callable[[Any], tuple[Any, Any]], xp: Any = jnp) -> Any:
    """The highest rate at which a present value falls through zero, or -1 if it is never above zero.

    `values` are those at `FORCES`, along the last axis. `xp` is NumPy or JAX's.
    """
    zero = xp.zeros_like(values[..., 0])
    low, high, above, below = zero, zero, zero + 1, zero
    for place, ends in enumerate(itertools.pairwise(FORCES.tolist())):
        pair = values[..., place], values[..., place + 1]
        falls = (pair[0] > 0) & (pair[1] <= 0)
        news, olds = (*ends, *pair), (low, high, above, below)
        low, high, above, below = (xp.where(falls, new, old) for new, old in zip(news, olds, strict=True))
    force = low + (high - low) * above / (above - below)
    for _ in range(_NEWTON_STEPS[values.dtype.itemsize]):
        value, slope = value_and_slope(force)
        force = xp.clip(force - value / xp.where(slope < 0, slope, -1.0), low, high)
    is_endless = values[..., -1] > 0
    return xp.where(is_endless | (low < high), xp.expm1(xp.where(is_endless, float(FORCES[-1]), force)), -1.0)
