"""The stages of tuning, in order."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.analysis.box import Box
from omjax.analysis.tuning.descent import compile_descent, descent_in_steps
from omjax.analysis.tuning.goal import Goal
from omjax.analysis.tuning.settling import Pool
from omjax.engine.runner import Runner
from omjax.models.model import Effort


def search(
    runner: Runner,
    box: Box,
    goal: Goal,
    start: NDArray[np.float64],
    effort: Effort,
    random: np.random.Generator,
) -> tuple[NDArray[np.float64], pd.DataFrame]:
    """The best design and the history of the search. `start` has NaN for an input with no value."""
    starts, steps = effort.starts, effort.steps
    inside = np.clip(np.where(np.isnan(start), box.high, start), box.low, box.high)
    points = np.vstack([box.unit(inside), _latin_hypercube(starts - 1, box, random)])
    survey = box.exact(_latin_hypercube(effort.surveyed, box, random))
    # Compiling takes most of the time, so the exact and the relaxed model are compiled side by side.
    with ThreadPoolExecutor(1) as thread:
        sampling = thread.submit(runner, dict(zip(box.paths, survey[: runner.size].T, strict=True)))
        if runner.case.model.gradient.by_differences:
            descend = descent_in_steps(runner, box, goal, points, steps)
        else:
            descend = compile_descent(runner.case, box, goal, points, steps)
    reference = {name: float(np.median(np.abs(sampling.result()[name]))) or 1.0 for name in goal.metrics}
    visited = box.exact(descend(reference))

    pool, rows = Pool(runner, box, goal, reference), []

    def offer(stage: str, designs: NDArray[np.float64], scores: NDArray[np.float64] | None = None) -> None:
        pool.offer(designs, scores)
        shortfall, objective = pool.scores[0]
        rows.append((stage, *pool.designs[0], goal.sign * objective, shortfall == 0))

    offer("start", inside[None])
    scores = pool.score(visited.reshape(steps * starts, -1)).reshape(steps, starts, -1)
    for step in range(steps):
        offer("descent", visited[step], scores[step])
    offer("settling", survey)
    rounds_without_gain = 0
    for _ in range(effort.rounds):
        before = pool.scores[0]
        offer("settling", pool.neighbours(random))
        rounds_without_gain = rounds_without_gain + 1 if np.allclose(before, pool.scores[0], 1e-9, 0) else 0
        if rounds_without_gain == effort.patience:
            break
    history = pd.DataFrame(rows, columns=["stage", *box.paths, goal.metric, "feasible"]).rename_axis("step")
    return pool.best_nearest(start), history


def _latin_hypercube(count: int, box: Box, random: np.random.Generator) -> NDArray[np.float64]:
    """Points of the unit cube, one in each slice of every input. SciPy's costs a second to import."""
    slices = random.permuted(np.tile(np.arange(count), (len(box.paths), 1)), axis=1).T
    return (slices + random.random(slices.shape)) / max(count, 1)
