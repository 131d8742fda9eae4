"""Storms, the periods in which a vessel cannot work, and the failures that pile up in them."""

import functools
from collections.abc import Callable
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array, lax

from omjax_kernels.logistics.repairs import batch_downtime
from omjax_kernels.maths.numerics import Real, as_floats, change, first_failure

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
    failed, down, batch = _storm_sums(exposure, turbines_per_crew, jnp.asarray(shape, exposure.dtype))
    return StormAverages(failed / exposure, down / exposure, batch / (turbines_per_crew * failed))


def _sums(exposure: Array, turbines_per_crew: Array, shape: Array) -> tuple[Array, ...]:
    """Per storm of the scale's length: the chance of a failure, the downtime times the hazard, and the catch-up."""

    def terms(length: Array) -> tuple[Array, ...]:
        failed, down = first_failure(exposure * length)
        return failed, down, batch_downtime(turbines_per_crew * failed)

    return _over_storms(terms, 3, shape, exposure)


def _sums_and_slopes(primals: tuple[Array, ...], tangents: tuple[Any, ...]) -> tuple[Any, Any]:
    """The slopes are sums too. A reverse pass through the loop would keep every node's values."""
    (exposure, turbines_per_crew, shape), sums = primals, _storm_sums(*primals)

    def terms(length: Array) -> tuple[Array, ...]:
        failed = first_failure(exposure * length)[0]
        rounds, failing = jnp.floor(turbines_per_crew * failed) + 1, length * (1 - failed)
        return failing, length * failed, rounds * turbines_per_crew * failing, rounds * failed

    *by_exposure, batch_by_crew = _over_storms(terms, 4, shape, exposure)
    by_shape = jax.jvp(functools.partial(_sums, exposure, turbines_per_crew), (shape,), (jnp.ones_like(shape),))[1]
    by_crew: tuple[Real, ...] = 0.0, 0.0, batch_by_crew
    slopes = zip(by_exposure, by_crew, by_shape, strict=True)
    return sums, tuple(change(own, tangents, exposure) for own in slopes)


_storm_sums = jax.custom_jvp(_sums)
_storm_sums.defjvp(_sums_and_slopes, symbolic_zeros=True)


def _over_storms(
    terms: Callable[[Array], tuple[Array, ...]], count: int, shape: Array, like: Array
) -> tuple[Array, ...]:
    def add(sums: tuple[Array, ...], node: tuple[Array, Array]) -> tuple[tuple[Array, ...], None]:
        length, weight = node
        return tuple(total + weight * term for total, term in zip(sums, terms(length), strict=True)), None

    lengths, shares = _time_weighted_lengths(shape, like)
    return lax.scan(add, (jnp.zeros_like(like),) * count, (lengths, shares / lengths))[0]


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
