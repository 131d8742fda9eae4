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
_IN_CACHE = 512
"""The designs whose layers fit in a processor's cache."""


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
    """The outputs as (member, output, design), for inputs from -1 to 1 and their places along the knots.

    Both of those are (input, design).
    """
    outputs = _layer(network.weights[-1], _hidden(network, inputs, places)) + network.biases[-1][..., None]
    return _plane(network.trend, inputs) + network.scale[:, None] * outputs


def committee(network: Network, inputs: Array, places: Array, chosen: Any = slice(None), smooth: bool = False) -> Array:
    """The members' mean of some outputs, as (output, design). With `smooth`, the curves lose their steps."""
    if smooth:
        network = network._replace(curves=network.curves @ _smoother(network.curves.shape[1]))
    last, scale, trend = network.weights[-1][..., chosen], network.scale[chosen], network.trend[:, chosen]
    weight = (last * scale / len(last)).reshape(-1, len(scale))
    level = (network.biases[-1].mean(axis=0)[chosen] * scale)[:, None]

    def at_once(inputs: Array, places: Array) -> Array:
        return _layer(weight, _hidden(network, inputs, places).reshape(len(weight), -1)) + level + _plane(trend, inputs)

    def in_turn(*columns: Array) -> Array:
        parts = [values.reshape(len(values), -1, _IN_CACHE).swapaxes(0, 1) for values in columns]
        return jax.lax.map(lambda part: at_once(*part), parts).swapaxes(0, 1).reshape(len(scale), -1)

    if inputs.shape[1] % _IN_CACHE or inputs.shape[1] <= 4 * _IN_CACHE:
        return at_once(inputs, places)
    return jax.lax.platform_dependent(inputs, places, cpu=in_turn, default=at_once)


def _hidden(network: Network, inputs: Array, places: Array) -> Array:
    """The last hidden layer, as (member, unit, design)."""
    rows, knots = network.curves.shape
    below = jnp.clip(places.astype(jnp.int32), 0, knots - 2)
    first = below + knots * np.arange(rows, dtype=np.int32)[:, None]
    start, end = (jnp.ravel(network.curves).at[first + step].get(mode="promise_in_bounds") for step in (0, 1))
    values = jnp.concatenate([inputs, start + (end - start) * (places - below)])
    for weight, bias in zip(network.weights[:-1], network.biases[:-1], strict=True):
        values = _layer(weight, values) + bias[..., None]
        values = values * jax.lax.rsqrt(1 + values * values)
    return values


def _plane(trend: Any, inputs: Array) -> Array:
    return _layer(trend[:-1], inputs) + trend[-1][:, None]


def _layer(weight: Any, values: Array) -> Array:
    """A GPU would by default keep only three digits of each factor."""
    return jnp.einsum("...io,...in->...on", weight, values, precision="highest")


@functools.cache
def _smoother(knots: int) -> NDArray[np.float32]:
    """A straight line through the neighbours of each knot, so that the ends keep their slope."""
    offsets = np.arange(knots)[:, None] - np.arange(knots)
    near = np.exp(-0.5 * (offsets / _SMOOTHED_OVER) ** 2)
    weights = near * ((near * offsets**2).sum(axis=0) - offsets * (near * offsets).sum(axis=0))
    return np.asarray(weights / weights.sum(axis=0), np.float32)
