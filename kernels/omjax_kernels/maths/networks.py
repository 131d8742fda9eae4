"""A committee of small networks, whose mean overfits less than any one of them."""

import functools
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array
from numpy.typing import NDArray

_SMOOTHED_OVER = 3.0
"""In knots."""


class Network(NamedTuple):
    """Each input also passes through a free curve of its own, which can follow steps that a small network cannot."""

    curves: Any
    """Their values at even knots, as (input, knot)."""
    weights: tuple[Any, ...]
    """For each layer, as (member, in, out). The first takes the inputs and then their curves."""
    biases: tuple[Any, ...]
    """As (member, out)."""
    trend: Any
    """The outputs are added to a plane. This has its slopes and then its level, as (input + 1, output)."""
    scale: Any
    """Of each output about that plane."""


def each_member(network: Network, inputs: Array, places: Array) -> Array:
    """The outputs as (member, output), for inputs from -1 to 1 and their places along the knots."""
    member = functools.partial(_member, _with_curves(network.curves, inputs, places))
    return _on_trend(network, inputs, jax.vmap(member)(network.weights, network.biases))


def committee(network: Network, inputs: Array, places: Array, smooth: bool = False) -> Array:
    """Their mean. With `smooth`, the curves keep their course and lose their steps."""
    curves = network.curves @ _smoother(network.curves.shape[1]) if smooth else network.curves
    features, count = _with_curves(curves, inputs, places), len(network.biases[0])
    layers = network.weights, network.biases
    members = (_member(features, *([layer[i] for layer in kind] for kind in layers)) for i in range(count))
    return _on_trend(network, inputs, functools.reduce(jnp.add, members) / count)


def _with_curves(curves: Any, inputs: Array, places: Array) -> Array:
    rows, knots = curves.shape
    below = jnp.clip(places.astype(jnp.int32), 0, knots - 2)
    low, high = (jnp.ravel(curves).at[below + step + knots * np.arange(rows, dtype=np.int32)] for step in (0, 1))
    start, end = (knot.get(mode="promise_in_bounds") for knot in (low, high))
    return jnp.concatenate([inputs, start + (end - start) * (places - below)])


def _member(values: Array, weights: Any, biases: Any) -> Array:
    for weight, bias in zip(weights[:-1], biases[:-1], strict=True):
        values = _product(values, weight) + bias
        values = values * jax.lax.rsqrt(1 + values * values)
    return _product(values, weights[-1]) + biases[-1]


def _on_trend(network: Network, inputs: Array, outputs: Array) -> Array:
    return _product(inputs, network.trend[:-1]) + network.trend[-1] + network.scale * outputs


def _product(values: Array, matrix: Any) -> Array:
    """A GPU would by default keep only three digits of each factor."""
    return jnp.matmul(values, matrix, precision="highest")


@functools.cache
def _smoother(knots: int) -> NDArray[np.float32]:
    """A straight line through the neighbours of each knot, so that the ends keep their slope."""
    offsets = np.arange(knots)[:, None] - np.arange(knots)
    near = np.exp(-0.5 * (offsets / _SMOOTHED_OVER) ** 2)
    weights = near * ((near * offsets**2).sum(axis=0) - offsets * (near * offsets).sum(axis=0))
    return np.asarray(weights / weights.sum(axis=0), np.float32)
