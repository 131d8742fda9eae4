"""Storms, the periods in which a vessel cannot work, and the failures that pile up in them."""

from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array, lax

from omjax_kernels.numerics import Real, as_floats, first_failure
from omjax_kernels.repairs import batch_downtime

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
def storm_averages(scale_h: Real, shape: Real, hazard_per_h: Real, turbines: Real, crews: Real) -> StormAverages:
    """Average a storm's failures, downtime and catch-up over Weibull storm lengths.

    No repair is possible in a storm. With hazard h and length T, a turbine that runs at its start fails
    with chance ``1 - exp(-h T)``, and is down for ``T - (1 - exp(-h T)) / h`` (Cao 2015, eqs. 3-27, 3-5).
    """
    exposure, turbines_per_crew, _ = as_floats(jnp.maximum(hazard_per_h * scale_h, 1e-14), turbines / crews, shape)

    def add(sums: tuple[Array, ...], node: tuple[Array, Array]) -> tuple[tuple[Array, ...], None]:
        length, weight = node
        failed, down = first_failure(exposure * length)
        terms = failed, down, batch_downtime(turbines_per_crew * failed)
        return tuple(total + weight * term for total, term in zip(sums, terms, strict=True)), None

    lengths, shares = _time_weighted_lengths(shape, exposure)
    zeros: tuple[Array, ...] = (jnp.zeros_like(exposure),) * 3
    (failed, down, batch), _ = lax.scan(add, zeros, (lengths, shares / lengths))
    return StormAverages(failed / exposure, down / exposure, batch / (turbines_per_crew * failed))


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
