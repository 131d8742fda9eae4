"""A turbine's output in a wind climate."""

import functools

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array, lax

from omjax_kernels.maths.numerics import Real, as_floats

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)


@jax.jit
def wind_at_height(speed_m_s: Real, height_m: Real, to_height_m: Real, shear: Real) -> Array:
    """A wind speed carried to another height by the power law."""
    return speed_m_s * jnp.exp(shear * jnp.log(to_height_m / height_m))


@functools.partial(jax.jit, static_argnames="curve")
def mean_power(curve: tuple[tuple[float, float], ...], scale_m_s: Real, shape: Real) -> Array:
    """Mean power in Weibull wind, for a curve of rising (speed, power) points.

    The curve is straight between its points and zero outside them. Integrating by parts leaves the
    chance of exceeding each speed, weighted by the curve's slopes and by its steps at both ends.
    """
    scale_m_s, shape = as_floats(scale_m_s, shape)
    speeds, weights = _slope_quadrature(curve)
    log_scale = jnp.log(scale_m_s)

    def add(total: Array, node: Array) -> tuple[Array, None]:
        log_speed, weight = node
        return total + weight * jnp.exp(-jnp.exp(jnp.minimum(shape * (log_speed - log_scale), 20.0))), None

    nodes = np.column_stack([np.log(np.maximum(speeds, 1e-30)), weights])
    return jnp.maximum(lax.scan(add, jnp.zeros_like(shape), jnp.asarray(nodes, shape.dtype))[0], 0.0)


def _slope_quadrature(curve: tuple[tuple[float, float], ...]) -> tuple[np.ndarray, np.ndarray]:
    speeds, powers = np.array(curve, float).T
    edges = np.union1d(speeds, np.arange(np.ceil(speeds[0]), speeds[-1]))
    rises = np.diff(np.interp(edges, speeds, powers))
    sloped = rises != 0
    nodes = (edges[:-1, None] + np.diff(edges)[:, None] * (_NODES + 1) / 2)[sloped]
    weights = rises[sloped, None] * _WEIGHTS / 2
    return np.append(nodes, speeds[[0, -1]]), np.append(weights, [powers[0], -powers[-1]])
