"""Storms, the periods in which a vessel cannot work, and the failures that pile up in them."""

from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array, lax

from omjax_kernels.numerics import Real, as_floats, mean_survival
from omjax_kernels.repairs import batch_rounds

_GRID = np.linspace(-3.3, 3.45, 16)


class StormAverages(NamedTuple):
    """What the failures of one storm come to, over all storm lengths."""

    running: Array
    """Share of storm time that a turbine, running at the start, keeps running (Cao 2015, eq. 3-27)."""
    down: Array
    """The rest, which it spends down (eq. 3-5)."""
    rounds: Array
    """Repair times that a failure stays down after the storm, its own included (eq. 3-11)."""


@jax.jit
def storm_fraction(
    wave_limit_m: Real, reference_m: Real, reference_fraction: Real, exponent: Real
) -> tuple[Array, Array]:
    """Shares of time above and below a wave limit (Cao 2015, eq. 4-8)."""
    calm = jnp.exp(exponent * jnp.log(wave_limit_m / reference_m)) * (1 - reference_fraction)
    return reference_fraction / (reference_fraction + calm), calm / (reference_fraction + calm)


@jax.jit
def storm_scale(wave_limit_m: Real, reference_m: Real, reference_scale_h: Real, exponent: Real) -> Array:
    """The Weibull scale of storm lengths in hours, as a power of the wave limit."""
    return reference_scale_h * jnp.exp(exponent * jnp.log(wave_limit_m / reference_m))


@jax.jit
def storm_downtime(storm_h: Real, hazard_per_h: Real) -> Array:
    """Hours that a turbine running at a storm's start spends down before its end.

    No repair is possible in the storm, so with hazard h and length T this is
    ``T - (1 - exp(-h T)) / h`` (Cao 2015, eq. 3-5).
    """
    return storm_h * mean_survival(hazard_per_h * storm_h)[1]


@jax.jit
def storm_averages(
    scale_h: Real, shape: Real, hazard_per_h: Real, turbines: Real, crews: Real
) -> StormAverages:
    """Average the storm's downtime, failures and catch-up over Weibull storm lengths."""
    exposure_per_scale, turbines_per_crew = as_floats(hazard_per_h * scale_h, turbines / crews)

    def add(sums: tuple[Array, ...], node: tuple[Array, Array]) -> tuple[tuple[Array, ...], None]:
        length, weight = node
        exposure = exposure_per_scale * length
        running, down = mean_survival(exposure)
        rounds = batch_rounds(turbines_per_crew * exposure * running)
        terms = running, down, running * rounds
        return tuple(total + weight * term for total, term in zip(sums, terms, strict=True)), None

    zero = jnp.zeros(jnp.broadcast_shapes(exposure_per_scale.shape, jnp.shape(shape)), turbines_per_crew.dtype)
    (running, down, rounds), _ = lax.scan(add, (zero,) * 3, _time_weighted_lengths(shape, zero))
    return StormAverages(running, down, rounds / running)


def _time_weighted_lengths(shape: Real, like: Array) -> tuple[Array, Array]:
    """Nodes, in units of the scale, and weights for the length of the storm that a stormy hour is in.

    For that storm ``(length / scale)^shape`` has a gamma distribution. This is the trapezoidal rule in
    its logarithm, stretched on the left so that both tails fall double-exponentially.
    """
    shape = jnp.asarray(shape, like.dtype)
    grid = jnp.asarray(_GRID, like.dtype).reshape(-1, *[1] * shape.ndim)
    order = 1 + 1 / shape
    offset = (grid - 0.25 * jnp.exp(-grid)) / jnp.sqrt(order)
    weights = (1 + 0.25 * jnp.exp(-grid)) * jnp.exp(order * (offset - jnp.expm1(offset)))
    return jnp.exp((jnp.log(order) + offset) / shape), weights / weights.sum(axis=0)
