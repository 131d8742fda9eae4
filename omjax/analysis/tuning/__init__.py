"""Finding the best design: descend the relaxed model, then settle on the exact one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.analysis.evaluate import first_row, metrics_of, warn_of_overload
from omjax.analysis.tuning.box import Box
from omjax.analysis.tuning.goal import Goal, parse_goal
from omjax.analysis.tuning.search import search
from omjax.analysis.tuning.verifying import Verification, Verifier
from omjax.engine import domain
from omjax.engine.compiled import BlockRunner, metric_names
from omjax.engine.designs import whole_option
from omjax.errors import InputError, notify
from omjax.files.numbers import format_number
from omjax.models import case_of, with_weather
from omjax.scenario import Scenario
from omjax.scenario.paths import parameters
from omjax.weather.reading import WeatherSource


@dataclass(frozen=True, eq=False)
class Tuned:
    """The best design found, beside the one that tuning started from. Metrics are of the exact model."""

    values: dict[str, float]
    metrics: "pd.Series[float]"
    scenario: Scenario
    history: pd.DataFrame
    """The best design so far after each step, with its objective and whether it is feasible."""
    start_values: dict[str, float | None]
    start_metrics: "pd.Series[float]"
    feasible: bool
    """Whether it meets the requirements. If not, it is the design that comes closest."""
    on_bounds: dict[str, str]
    """The paths that ended on their `lower` or `upper` bound."""
    verified: Verification | None = None
    """What the simulation says of the gain, if it was asked."""


def tune(
    scenario: Scenario,
    bounds: Mapping[str, tuple[float, float]],
    *,
    minimize: str | None = None,
    maximize: str | None = None,
    require: str | Sequence[str] = (),
    model: str | None = None,
    weather: WeatherSource | None = None,
    starts: int | None = None,
    steps: int | None = None,
    seed: int = 0,
    verify: bool = False,
) -> Tuned:
    """Minimise or maximise a metric over inputs given as `{path: (low, high)}`, in double precision.

    `require` holds bounds on metrics, such as `"availability>=0.95"`. Descent takes `steps` steps from
    each of `starts` points, which `seed` fixes; each model has its own defaults. With `verify`, the simulation
    is run at the start and at the optimum.
    """
    if not bounds:
        raise InputError("there is nothing to tune. Give a path and its bounds.")
    given = {name: whole_option(name, n, 1) for name, n in (("starts", starts), ("steps", steps)) if n is not None}
    random = np.random.default_rng(seed := whole_option("seed", seed, 0))
    scenario = with_weather(scenario, weather)
    bounds = domain.checked_bounds(scenario, bounds)
    box = Box(bounds, domain.ranges_of(scenario, list(bounds)))
    case = case_of(scenario, model, weather, bounds, seed)
    if case.model.effort is None:
        raise InputError("model: a simulation has no gradient to follow. Tune with --model backlog, and add --verify.")
    effort, names = case.model.effort._replace(**given), metric_names(case)
    goal = parse_goal(minimize, maximize, require, names)
    verifier = Verifier(scenario, weather, bounds, seed) if verify else None
    known = parameters(scenario)
    start_values = {path: known[path].value for path in box.paths}
    start = np.array(list(start_values.values()), float)

    runner = BlockRunner(case, tuple(names), "double", effort.batch)
    best, history = search(runner, box, goal, start, effort, random)
    values = {path: int(v) if whole else float(v) for path, v, whole in zip(box.paths, best, box.whole, strict=True)}
    metrics = _metrics_at(runner, box, best)
    tuned = Tuned(
        values=values,
        metrics=metrics,
        scenario=case.scenario.replace(values | ({"model": model} if model else {})),
        history=history,
        start_values=start_values,
        start_metrics=metrics_of(case) if np.isnan(start).any() else _metrics_at(runner, box, start),
        feasible=all(need.is_met(metrics) for need in goal.requirements),
        on_bounds={
            path: "lower" if values[path] == low else "upper"
            for path, (low, high) in bounds.items()
            if low < high and values[path] in (low, high)
        },
        verified=verifier.verify(values, goal) if verifier else None,
    )
    _report(tuned, goal)
    if isinstance(weather, pd.DataFrame):
        notify("A scenario cannot hold a DataFrame, so pass the same weather again whenever you run the tuned one.")
    return tuned


def _metrics_at(runner: BlockRunner, box: Box, design: NDArray[np.float64]) -> "pd.Series[float]":
    return first_row(runner(dict(zip(box.paths, design[:, None], strict=True))), runner.case.scenario)


def _report(tuned: Tuned, goal: Goal) -> None:
    if not tuned.feasible:
        missed = [
            f"{need.text} (it has {tuned.metrics[need.metric]:.6g})"
            for need in goal.requirements
            if not need.is_met(tuned.metrics)
        ]
        notify(f"No feasible design was found within the bounds. The closest misses {' and '.join(missed)}.")
    for path, side in tuned.on_bounds.items():
        notify(
            f"{path} ended on its {side} bound, {format_number(tuned.values[path])}. A better design may lie beyond."
        )
    warn_of_overload(tuned.metrics)
