"""Gradient descent on the relaxed model, from many starts at once."""

from collections.abc import Callable, Mapping
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
import optax
from numpy.typing import NDArray

from omjax.analysis.tuning.box import Box
from omjax.analysis.tuning.goal import Goal
from omjax.engine.compiled import run_one
from omjax.engine.compiler import compiler_options
from omjax.models import Case

_FIRST_STEP = 0.06
_PENALTY = 20.0
# Forward mode compiles faster, and costs an evaluation for each input; reverse mode a fixed several.
_MOST_FORWARD_INPUTS = 16


def compile_descent(
    case: Case, box: Box, goal: Goal, starts: NDArray[np.float64], steps: int
) -> Callable[[Mapping[str, float]], NDArray[np.float64]]:
    """A function from each metric's typical size to the points visited, as (steps, starts, inputs).

    Adam takes the steps, and each is projected back into the cube. Requirements enter through an
    augmented Lagrangian, whose multipliers rise while one is broken.
    """
    optimiser = optax.adam(optax.cosine_decay_schedule(_FIRST_STEP, steps, alpha=0.002), b1=0.8, b2=0.95, eps=1e-14)
    differentiate = jax.jacfwd if len(box.paths) <= _MOST_FORWARD_INPUTS else jax.grad

    def lagrangian(
        unit: jax.Array, multipliers: jax.Array, numbers: Case, reference: Any
    ) -> tuple[jax.Array, jax.Array]:
        values = dict(zip(box.paths, box.relaxed(unit, jnp), strict=True))
        metrics = run_one(numbers, values, relaxed=True)
        excess = jnp.array([need.excess(metrics, reference) for need in goal.requirements])
        pressure = jnp.maximum(multipliers + _PENALTY * excess, 0.0)
        objective = goal.sign * metrics[goal.metric] / reference[goal.metric]
        return objective + jnp.sum(pressure**2) / (2 * _PENALTY), pressure

    def from_start(start: jax.Array, numbers: Case, reference: Any) -> jax.Array:
        def step(state: tuple[Any, ...], _: None) -> tuple[tuple[Any, ...], jax.Array]:
            unit, multipliers, moments = state
            gradient, pressure = differentiate(lagrangian, has_aux=True)(unit, multipliers, numbers, reference)
            update, moments = optimiser.update(jnp.nan_to_num(gradient), moments)
            unit = optax.projections.projection_box(optax.apply_updates(unit, update), 0.0, 1.0)
            return (unit, 0.8 * multipliers + 0.2 * pressure, moments), unit

        state = start, jnp.zeros(len(goal.requirements)), optimiser.init(start)
        return jax.lax.scan(step, state, length=steps)[1]

    numbers = case.in_type(np.float64)
    with jax.enable_x64(True):
        run = jax.jit(jax.vmap(from_start, in_axes=(0, None, None), out_axes=1))
        compiled = run.lower(starts, numbers, dict.fromkeys(goal.metrics, 1.0)).compile(compiler_options(True))

    def descend(reference: Mapping[str, float]) -> NDArray[np.float64]:
        with jax.enable_x64(True):
            return np.asarray(compiled(starts, numbers, reference))

    return descend
