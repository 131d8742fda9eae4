"""Fitting a committee of networks to noisy means, by Adam on their posterior."""

import functools
import itertools
import math
import time
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
import optax
from jax import Array

from omjax.analysis.slopes import Floats
from omjax.engine.compiler import compiler_options
from omjax.models.emulator.form import KNOTS, Link
from omjax.models.emulator.model import linked
from omjax_kernels.maths.networks import Network, committee, each_member

_BATCH, _CHUNK = 128, 100
_RATE, _WARM_UP = 0.02, 0.02
_CURVE_UNIT = 0.25
_DECAY = 8.0
"""One over the prior variance of a weight."""
_ROUGHNESS, _SPARSITY = 12.0, 3.0
"""The prior on a curve is a random walk, and draws a curve that is of no use to nothing."""
_LOOKS = (0.1, 0.35)
"""How far along the noise and the luck are estimated anew."""
_ADAM = optax.chain(optax.clip_by_global_norm(100.0), optax.scale_by_adam(b2=0.99))


class Shape(NamedTuple):
    """Of a committee, and of its loss."""

    members: int
    hidden: tuple[int, ...]
    power: float
    """The noise of an output grows as this power of its value."""
    outlier: float
    """The residual, in standard deviations, past which its pull stops growing. It keeps a cliff from bending the rest,
    but would bias the mean of a metric that is mostly zero."""


class Examples(NamedTuple):
    """A row for each design."""

    inputs: Floats
    places: Floats
    targets: Floats
    weights: Floats
    """Of each target."""
    luck: Any


def trained(shape: Shape, links: Sequence[Link], examples: Examples, steps: int, seed: int, until: float) -> Network:
    """Take so many steps, or fewer if they would go past `until` on the clock of `time.monotonic`."""
    random, kinds = np.random.default_rng(seed), np.array(links)
    network = _untrained(shape, kinds, examples, random)
    descend, predict = compiled(shape, tuple(links), examples.inputs.shape[1])
    targets, weights, count = examples.targets, examples.weights, len(examples.targets)
    typical = np.abs(targets).mean(axis=0) + 1e-30
    free = _flat(network)
    state = (free, (optax.EmptyState(), optax.ScaleByAdamState(np.zeros((), np.int32), 0 * free, 0 * free)))
    looks, done, taken, started = [0.0, *_LOOKS], 0.0, 0, time.monotonic()
    with jax.enable_x64(False):
        while done < 1:
            if looks and done >= looks[0]:
                looks.pop(0)
                means = _means(predict, state[0], network, examples)
                scales = _scales(shape, kinds, means, typical, np)
                targets = examples.targets - scales * _luck(examples, (examples.targets - means) / scales) * bool(done)
                noise = _noise(shape, (targets - means) / scales, weights) / (1 if done else 2)
            rows = np.concatenate([random.permutation(count) for _ in range(-(-_BATCH * _CHUNK // count))])
            rows = rows[: _BATCH * _CHUNK].reshape(_CHUNK, _BATCH)
            along = done + np.arange(1, _CHUNK + 1) / steps
            rates = _RATE * np.minimum(along / _WARM_UP, 0.505 + 0.495 * np.cos(np.pi * np.minimum(along, 1)))
            batches = (examples.inputs[rows], examples.places[rows], targets[rows], weights[rows], rates)
            fixed = (network.trend, network.scale, typical, noise, np.array(count))
            state = jax.block_until_ready(descend(state, *_single((batches, fixed))))
            taken += _CHUNK
            done = max(taken / steps, min((time.monotonic() - started) / max(until - started, 1e-9), taken / 1000))
        return jax.device_get(_unravelled(np.asarray(state[0]), network))


@functools.lru_cache(maxsize=8)
def compiled(shape: Shape, links: tuple[Link, ...], inputs: int) -> tuple[Callable[..., Any], Callable[..., Any]]:
    """Some steps, and the means at a block of designs. Neither depends on the number of examples."""
    kinds, blank = np.array(links), _blank(shape, inputs, len(links))

    def values(raw: Array) -> Array:
        return sum((jnp.where(kinds == link, linked(link, raw), 0.0) for link in set(links)), jnp.zeros(()))

    def loss(free: Array, batch: Any, fixed: Any) -> Array:
        (units, places, targets, weights), (trend, scale, typical, noise, count) = batch, fixed
        network = _unravelled(free, blank._replace(trend=trend, scale=scale))
        means = values(each_member(network, units.T, places.T).swapaxes(1, 2))
        residuals = (targets - means) / (_scales(shape, kinds, jax.lax.stop_gradient(means), typical, jnp) * noise)
        misfit = residuals**2 / (1 + jnp.sqrt(1 + (residuals / shape.outlier) ** 2))
        roughness = (jnp.diff(network.curves / _CURVE_UNIT) ** 2).sum(axis=1)
        prior: Any = _DECAY * sum((weight**2).sum() for weight in network.weights) / (2 * shape.members)
        prior += _ROUGHNESS * roughness.sum() / 2 + _SPARSITY * jnp.sqrt(roughness + 1e-4).sum()
        return (weights * misfit).sum(axis=-1).mean() + prior / count

    def descend(state: Any, batches: Any, fixed: Any) -> Any:
        def step(state: Any, batch: Any) -> tuple[Any, None]:
            direction, moments = _ADAM.update(jax.grad(loss)(state[0], batch[:-1], fixed), state[1])
            return (state[0] - batch[-1] * direction, moments), None

        return jax.lax.scan(step, state, batches)[0]

    def predict(network: Network, units: Array, places: Array) -> Array:
        return values(committee(network, units.T, places.T).T)

    return jax.jit(descend, compiler_options=compiler_options("long")), jax.jit(
        predict, compiler_options=compiler_options("few")
    )


def _single(tree: Any) -> Any:
    return jax.tree.map(lambda leaf: np.asarray(leaf, np.float32), tree)


def _flat(network: Network) -> Any:
    """What is trained, as one vector, on which Adam is a few operations."""
    leaves = (network.curves / _CURVE_UNIT, *network.weights, *network.biases)
    return np.concatenate([leaf.ravel() for leaf in leaves]).astype(np.float32)


def _unravelled(free: Any, like: Network) -> Network:
    shapes = [leaf.shape for leaf in (like.curves, *like.weights, *like.biases)]
    split: Any = np.split if isinstance(free, np.ndarray) else jnp.split
    parts = split(free, np.cumsum([math.prod(shape) for shape in shapes])[:-1])
    curves, *layers = (part.reshape(shape) for part, shape in zip(parts, shapes, strict=True))
    depth = len(like.weights)
    return like._replace(curves=curves * _CURVE_UNIT, weights=tuple(layers[:depth]), biases=tuple(layers[depth:]))


def _blank(shape: Shape, inputs: int, outputs: int) -> Network:
    sizes = [2 * inputs, *shape.hidden, outputs]
    weights = tuple(np.zeros((shape.members, *pair)) for pair in itertools.pairwise(sizes))
    biases = tuple(np.zeros((shape.members, size)) for size in sizes[1:])
    return Network(np.zeros((inputs, KNOTS)), weights, biases, np.zeros((inputs + 1, outputs)), np.ones(outputs))


def _untrained(shape: Shape, kinds: Any, examples: Examples, random: np.random.Generator) -> Network:
    """Random layers, about the plane that fits best."""
    targets, blank = examples.targets, _blank(shape, examples.inputs.shape[1], len(kinds))
    floor = 0.02 * np.abs(targets).mean(axis=0) + 1e-20
    ceiling = 0.02 * np.abs(1 - targets).mean(axis=0) + 1e-6
    raw = np.log(np.abs(targets) + floor) - np.where(kinds == "share", np.log(np.abs(1 - targets) + ceiling), 0)
    raw = np.where(kinds == "level", targets, raw)
    plane = np.column_stack([examples.inputs, np.ones(len(raw))])
    trend = np.linalg.lstsq(plane, raw, rcond=1e-6)[0]
    scale = np.maximum(2 * (raw - plane @ trend).std(axis=0), np.where(kinds == "level", 0.0, 0.05))
    weights = [random.normal(size=weight.shape) / math.sqrt(weight.shape[1]) for weight in blank.weights]
    network: Network = _single(blank._replace(weights=(*weights[:-1], 0.1 * weights[-1]), trend=trend, scale=scale))
    return network


def _means(predict: Callable[..., Any], free: Any, like: Network, examples: Examples) -> Floats:
    count, network = len(examples.inputs), _unravelled(np.asarray(free), like)
    blocks = np.resize(np.arange(count), (-(-count // 1024), 1024))
    found = [predict(network, *_single((examples.inputs[rows], examples.places[rows]))) for rows in blocks]
    return np.concatenate(found)[:count].astype(float)


def _scales(shape: Shape, kinds: Any, means: Any, typical: Any, xp: Any) -> Any:
    """What each residual is measured against."""
    growing = (xp.abs(means) / typical + 0.02) ** shape.power
    return typical * xp.where((kinds == "amount") | ((kinds == "share") & (shape.power == 1)), growing, 1.0)


def _noise(shape: Shape, residuals: Floats, weights: Floats) -> Floats:
    """The spread of each output's residuals. The floor keeps an output with no noise from taking all the attention."""
    sizes = np.abs(residuals)
    sizes = np.minimum(sizes, shape.outlier * np.median(sizes, axis=0) * 1.5) if shape.outlier < 10 else sizes
    return np.sqrt((weights * sizes**2).sum(axis=0) / (weights.sum(axis=0) + 1e-30) + 0.004**2)


def _luck(examples: Examples, residuals: Floats) -> Floats:
    """The part of each residual that its histories bring to any design: the best linear unbiased prediction."""
    groups = np.unique(examples.luck, return_inverse=True)[1]
    weights, reach = examples.weights, 4 * residuals.std(axis=0)
    residuals = np.clip(residuals, -reach, reach)
    totals, sums, squares, own = (np.zeros((groups.max() + 1, residuals.shape[1])) for _ in range(4))
    for table, values in ((totals, 1), (sums, residuals), (squares, weights * residuals**2), (own, weights)):
        np.add.at(table, groups, weights * values)
    variance = squares.sum(axis=0) / (own.sum(axis=0) + 1e-30)
    pairs = (totals**2 - own).sum(axis=0)
    shared = np.clip((sums**2 - squares).sum(axis=0) / np.where(pairs > 1, pairs, np.inf), 0, variance)
    effects = shared * sums / (shared * totals + (variance - shared) * own / (totals + 1e-30) + 1e-30)
    return np.asarray((effects - (effects * totals).sum(axis=0) / (totals.sum(axis=0) + 1e-30))[groups])
