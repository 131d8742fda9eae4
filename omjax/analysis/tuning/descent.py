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

from omjax.analysis.box import Box
from omjax.analysis.tuning.adam import Adam
from omjax.analysis.tuning.goal import Goal
from omjax.engine.compiled import Signature, blank_case, run_one, signature
from omjax.engine.compiler import compiler_options, goes_forward
from omjax.engine.differences import Differences
from omjax.engine.runner import Runner
from omjax.models import Case

_FIRST_STEP = 0.06
_USUAL_STEPS = 150
_PENALTY = 20.0
_NUDGE = 0.02
_ADAM = Adam(0.8, 0.95)

Descend = Callable[[Mapping[str, float]], NDArray[np.float64]]
"""From each metric's typical size to the points visited, as (steps, starts, inputs)."""
_Slopes = Callable[[Any, Any, Mapping[str, float]], tuple[Any, Any]]
"""From points, multipliers and those sizes to the Lagrangian's slopes and the next multipliers."""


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

        differentiate = jax.jacfwd if goes_forward(len(box.paths), 1) else jax.grad
        gradients = jax.vmap(differentiate(lagrangian, has_aux=True))
        state, move = _adam(goal, starts, steps)

        def step(state: tuple[Any, ...], _: None) -> tuple[tuple[Any, ...], jax.Array]:
            state = move(state, *gradients(*state[:2]))
            return state, state[0]

        return jax.lax.scan(step, state, length=steps)[1]

    with jax.enable_x64(True):
        blanks = np.zeros((count, len(box.paths))), blank_case(form), dict.fromkeys(goal.metrics, 1.0)
        return jax.jit(from_starts).lower(*blanks).compile(compiler_options("few"))


def descent_in_steps(runner: Runner, box: Box, goal: Goal, starts: NDArray[np.float64], steps: int) -> Descend:
    """Descend a step at a time, for a model that loops through the days of a life.

    The derivative of such a loop takes long to compile, while further designs in a block are almost free. So it is
    taken only in a search that is long and wide enough to repay that, and else central differences are.
    """
    pays = runner.case.model.gradient.pays(len(starts) * steps, len(box.paths))
    slopes = _by_derivatives(runner.case, box, goal) if pays else _by_differences(runner, box, goal)

    def descend(reference: Mapping[str, float]) -> NDArray[np.float64]:
        (state, move), visited = _adam(goal, jnp.asarray(starts, jnp.float32), steps), []
        move = jax.jit(move)
        for _ in range(steps):
            state = move(state, *slopes(np.asarray(state[0]), np.asarray(state[1]), reference))
            visited.append(state[0])
        return np.asarray(visited, np.float64)

    return descend


def _by_differences(runner: Runner, box: Box, goal: Goal) -> _Slopes:
    """They are wide enough to step over whole numbers."""
    nudge = np.maximum(_NUDGE, box.whole / np.maximum(box.high - box.low, 1) / 2)

    def slopes(units: Any, multipliers: Any, reference: Mapping[str, float]) -> tuple[Any, Any]:
        around = Differences(units, np.maximum(units - nudge, 0.0), np.minimum(units + nudge, 1.0))
        metrics = runner.all(dict(zip(box.paths, box.relaxed(around.rows).T, strict=True)))
        by_start = {name: metrics[name].reshape(-1, len(units)) for name in goal.metrics}
        values, pressure = _lagrangian(goal, by_start, multipliers, reference, np)
        return around.slopes(values)[:, 0], pressure.mean(axis=0)

    return slopes


def _by_derivatives(case: Case, box: Box, goal: Goal) -> _Slopes:
    """One reverse pass through the relaxed model serves all the starts, which it takes as a column."""

    def total(units: jax.Array, multipliers: Any, reference: Any, numbers: Case) -> tuple[jax.Array, jax.Array]:
        def run(values: dict[str, jax.Array]) -> dict[str, jax.Array]:
            return run_one(numbers, values, relaxed=True)

        columns = dict(zip(box.paths, box.relaxed(units, jnp).T, strict=True))
        metrics = run(columns) if case.model.batching.takes_columns else jax.vmap(run)(columns)
        values, pressure = _lagrangian(goal, metrics, multipliers, reference)
        return values.sum(), pressure

    gradient = jax.jit(jax.grad(total, has_aux=True), compiler_options=compiler_options("long"))
    numbers = case.in_type(jax.dtypes.canonicalize_dtype(float).type)
    return lambda *arguments: gradient(*arguments, numbers)


def _lagrangian(goal: Goal, metrics: Any, multipliers: Any, reference: Any, xp: ModuleType = jnp) -> tuple[Any, Any]:
    """The augmented Lagrangian, and the next multipliers, which rise while a requirement is broken."""
    objective = goal.sign * metrics[goal.metric] / reference[goal.metric]
    excess = xp.stack([objective, *(need.excess(metrics, reference) for need in goal.requirements)], axis=-1)[..., 1:]
    pressure = xp.maximum(multipliers + _PENALTY * excess, 0.0)
    return objective + xp.sum(pressure**2, axis=-1) / (2 * _PENALTY), pressure


def _adam(goal: Goal, starts: jax.Array, steps: int) -> tuple[tuple[Any, ...], Callable[..., tuple[Any, ...]]]:
    """The points, multipliers and moments to start from, and a step."""
    first_step = _FIRST_STEP * max(1.0, (_USUAL_STEPS / steps) ** 0.5)
    size = optax.cosine_decay_schedule(first_step, steps, alpha=0.002)

    def move(state: tuple[Any, ...], gradient: jax.Array, pressure: jax.Array) -> tuple[Any, ...]:
        units, multipliers, moments = state
        units, moments = _ADAM.step(units, moments, gradient, size(moments.count))
        return units, 0.8 * multipliers + 0.2 * pressure, moments

    return (starts, jnp.zeros((len(starts), len(goal.requirements))), _ADAM.start(starts)), move
