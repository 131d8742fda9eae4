"""Gradient descent on the relaxed model, from many starts at once."""

import functools
from collections.abc import Callable, Mapping
from types import ModuleType
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
import optax
from numpy.typing import NDArray

from omjax.analysis.tuning.box import Box
from omjax.analysis.tuning.goal import Goal
from omjax.engine.compiled import Signature, blank_case, run_one, signature
from omjax.engine.compiler import compiler_options
from omjax.engine.runner import Runner
from omjax.models import Case

_FIRST_STEP = 0.06
_USUAL_STEPS = 150
_PENALTY = 20.0
_NUDGE = 0.02
# Forward mode compiles faster, and costs an evaluation for each input; reverse mode a fixed several.
_MOST_FORWARD_INPUTS = 16

Descend = Callable[[Mapping[str, float]], NDArray[np.float64]]
"""From each metric's typical size to the points visited, as (steps, starts, inputs)."""


def compile_descent(case: Case, box: Box, goal: Goal, starts: NDArray[np.float64], steps: int) -> Descend:
    """Descend by automatic differentiation, in one compiled loop."""
    compiled, numbers = _compiled(signature(case), box, goal, len(starts), steps), case.in_type(np.float64)

    def descend(reference: Mapping[str, float]) -> NDArray[np.float64]:
        with jax.enable_x64(True):
            return np.asarray(compiled(starts, numbers, reference))

    return descend


@functools.lru_cache(maxsize=8)
def _compiled(form: Signature, box: Box, goal: Goal, count: int, steps: int) -> jax.stages.Compiled:
    """It is kept for the next alternative of the same structure."""

    def from_starts(starts: jax.Array, numbers: Case, reference: Any) -> jax.Array:
        def lagrangian(unit: jax.Array, multipliers: jax.Array) -> tuple[jax.Array, jax.Array]:
            values = dict(zip(box.paths, box.relaxed(unit, jnp), strict=True))
            return _lagrangian(goal, run_one(numbers, values, relaxed=True), multipliers, reference)

        differentiate = jax.jacfwd if len(box.paths) <= _MOST_FORWARD_INPUTS else jax.grad
        gradients = jax.vmap(differentiate(lagrangian, has_aux=True))
        state, move = _adam(goal, starts, steps)

        def step(state: tuple[Any, ...], _: None) -> tuple[tuple[Any, ...], jax.Array]:
            state = move(state, *gradients(*state[:2]))
            return state, state[0]

        return jax.lax.scan(step, state, length=steps)[1]

    with jax.enable_x64(True):
        blanks = np.zeros((count, len(box.paths))), blank_case(form), dict.fromkeys(goal.metrics, 1.0)
        return jax.jit(from_starts).lower(*blanks).compile(compiler_options("few"))


def descent_by_differences(runner: Runner, box: Box, goal: Goal, starts: NDArray[np.float64], steps: int) -> Descend:
    """Descend by central differences, for a model that loops through the days of a life.

    The derivative of such a loop takes longer to compile than the whole search takes to run, while further designs
    in a block are almost free. The differences are wide enough to step over whole numbers.
    """
    nudges = np.concatenate([np.eye(len(box.paths)), -np.eye(len(box.paths))])[:, None]
    whole_step = box.whole / np.maximum(box.high - box.low, 1)

    def descend(reference: Mapping[str, float]) -> NDArray[np.float64]:
        (state, move), visited = _adam(goal, jnp.asarray(starts, jnp.float32), steps), []
        move = jax.jit(move)
        for _ in range(steps):
            units = np.clip(np.asarray(state[0]) + nudges * np.maximum(_NUDGE, whole_step / 2), 0.0, 1.0)
            designs = box.relaxed(units).reshape(-1, len(box.paths))
            metrics = runner.all(dict(zip(box.paths, designs.T, strict=True)))
            around = {name: metrics[name].reshape(units.shape[:2]) for name in goal.metrics}
            values, pressure = _lagrangian(goal, around, np.asarray(state[1]), reference, np)
            (above, below), (high, low) = np.split(values, 2), np.split((units * np.abs(nudges)).sum(axis=2), 2)
            state = move(state, ((above - below) / (high - low)).T, pressure.mean(axis=0))
            visited.append(state[0])
        return np.asarray(visited, np.float64)

    return descend


def _lagrangian(goal: Goal, metrics: Any, multipliers: Any, reference: Any, xp: ModuleType = jnp) -> tuple[Any, Any]:
    """The augmented Lagrangian, and the next multipliers, which rise while a requirement is broken."""
    objective = goal.sign * metrics[goal.metric] / reference[goal.metric]
    excess = xp.stack([objective, *(need.excess(metrics, reference) for need in goal.requirements)], axis=-1)[..., 1:]
    pressure = xp.maximum(multipliers + _PENALTY * excess, 0.0)
    return objective + xp.sum(pressure**2, axis=-1) / (2 * _PENALTY), pressure


def _adam(goal: Goal, starts: jax.Array, steps: int) -> tuple[tuple[Any, ...], Callable[..., tuple[Any, ...]]]:
    """The points, multipliers and moments to start from, and a step, which is projected back into the cube."""
    first_step = _FIRST_STEP * max(1.0, (_USUAL_STEPS / steps) ** 0.5)
    optimiser = optax.adam(optax.cosine_decay_schedule(first_step, steps, alpha=0.002), b1=0.8, b2=0.95, eps=1e-14)

    def move(state: tuple[Any, ...], gradient: jax.Array, pressure: jax.Array) -> tuple[Any, ...]:
        units, multipliers, moments = state
        update, moments = optimiser.update(jnp.nan_to_num(gradient), moments)
        units = optax.projections.projection_box(optax.apply_updates(units, update), 0.0, 1.0)
        return units, 0.8 * multipliers + 0.2 * pressure, moments

    return (starts, jnp.zeros((len(starts), len(goal.requirements))), optimiser.init(starts)), move
