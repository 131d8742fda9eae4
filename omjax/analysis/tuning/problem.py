"""The checked bounds and goal of one scenario, and the search that suits its model."""

import dataclasses
import functools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.analysis.box import Box
from omjax.analysis.draws import USUAL_SAMPLES, Draws, sample_count, uncertain_inputs
from omjax.analysis.emulating.budget import Budget, usual_histories
from omjax.analysis.emulating.simulator import Simulator, can_emulate
from omjax.analysis.evaluate import first_row, metrics_of
from omjax.analysis.metric_kinds import OVER_DRAWS, is_a_mean
from omjax.analysis.progress import Progress
from omjax.analysis.risk import with_statistics
from omjax.analysis.sweep import check_memory
from omjax.analysis.tuning import simulated
from omjax.analysis.tuning.goal import Goal, parse_goal, required_metrics
from omjax.analysis.tuning.samples import mean_behind
from omjax.analysis.tuning.search import search
from omjax.analysis.tuning.tuned import Tuned
from omjax.engine import domain
from omjax.engine.runner import Runner
from omjax.engine.runners import metric_names, runner_for
from omjax.errors import InputError, collected_notices, notify
from omjax.files.numbers import format_number
from omjax.models import Case, Model, case_of, model_named, with_weather
from omjax.models.emulator import Emulator, emulated
from omjax.models.model import Choice
from omjax.scenario import Scenario
from omjax.scenario.paths import parameters
from omjax.weather.reading import WeatherSource


class Problem:
    """The checked bounds and goal of one scenario."""

    def __init__(
        self,
        scenario: Scenario,
        bounds: Mapping[str, tuple[float, float]],
        aims: tuple[str | None, str | None, str | Sequence[str]],
        model: Choice | None,
        weather: WeatherSource | None,
        seed: int,
        uncertain: Mapping[str, Any] | None,
        samples: int | None,
    ) -> None:
        scenario = with_weather(scenario, weather)
        self.bounds = domain.checked_bounds(scenario, bounds)
        self.box = Box(self.bounds, domain.ranges_of(scenario, list(bounds)))
        named = [*filter(None, aims[:2]), *required_metrics(aims[2])]
        statistics = [name for name in dict.fromkeys(map(str, named)) if name.partition(".")[0] in OVER_DRAWS]
        draws = _draws(scenario, model, self.bounds, uncertain, samples, seed) if statistics else None
        if not draws and (uncertain or samples):
            raise InputError("uncertain inputs count only in a metric such as mean.lcoe or worst_tenth.lcoe. Name one.")
        self.case = case_of(scenario, model, weather, self.bounds | (draws.bounds if draws else {}), seed)
        own = metric_names(self.case)
        over_draws = [f"{statistic}.{name}" for statistic in OVER_DRAWS for name in own] if draws else []
        self.goal = parse_goal(*aims, [*own, *over_draws])
        self._choice = model
        if self.case.model.gradient.is_noisy:
            _check_simulated(self.case.model, self.goal)
        self.case = with_statistics(self.case, draws, statistics) if draws else self.case
        self._as_it_stands = functools.partial(_unvaried, scenario, model, weather, seed, draws, statistics)
        self.effort, self.names = self.case.model.effort, [*own, *statistics]

    def solve(self, given: Mapping[str, Any], histories: int | None, progress: Progress, seed: int) -> Tuned:
        """Search, with some fields of the model's effort given."""
        case, box, goal, random = self.case, self.box, self.goal, np.random.default_rng(seed)
        start_values = self._start_values()
        start = np.array(list(start_values.values()), float)
        if can_emulate(case.model):
            simulator = Simulator(case, self.bounds)
            budget = Budget(simulator, progress, histories or usual_histories(simulator))
            budget.afterwards, effort = 5 * simulator.final_histories, simulated.EFFORT._replace(**given)
            unvaried = self._as_it_stands() if np.isnan(start).any() else case
            found = simulated.search_simulation(simulator, budget, goal, start, unvaried, effort, random)
            budget.end()
            tuned = self._tuned(found.design, found.metrics, found.history, start_values, found.start_metrics)
            return dataclasses.replace(
                tuned, verified=found.verified, runners_up=found.runners_up, histories=simulator.histories
            )
        runner = runner_for(case, self.names, "double", self.effort.batch)
        best, history = search(runner, box, goal, start, self.effort._replace(**given), random)
        metrics = _metrics_at(runner, box, best)
        metrics.attrs.update(emulated(self._choice, metrics.index).items())
        if np.isnan(start).any():
            before = metrics_of(self._as_it_stands()).reindex(metrics.index, fill_value=0.0)
        else:
            before = _metrics_at(runner, box, start)
        return self._tuned(best, metrics, history, start_values, before)

    def _start_values(self) -> dict[str, float | None]:
        """The scenario's own, or for an emulator that does not cover one, the nearer bound."""
        known = parameters(self.case.scenario)
        values = {path: known[path].value for path in self.bounds}
        if not isinstance(self._choice, Emulator):
            return values
        for path, (low, high) in self.bounds.items():
            own, covered = values[path], self._choice.bounds.get(path, (low, high))
            if own is None or not covered[0] <= own <= covered[1]:
                values[path] = nearest = high if own is None or own > high else low
                notify(f"The emulator does not cover the scenario's {path}, so the start has {format_number(nearest)}.")
        return values

    def _tuned(
        self,
        best: NDArray[np.float64],
        metrics: "pd.Series[float]",
        history: pd.DataFrame,
        start_values: dict[str, float | None],
        start_metrics: "pd.Series[float]",
    ) -> Tuned:
        values = self.box.by_path(best)
        return Tuned(
            values=values,
            metrics=metrics,
            scenario=self.case.scenario.replace(values),
            history=history,
            start_values=start_values,
            start_metrics=start_metrics,
            feasible=all(need.is_met(metrics) for need in self.goal.requirements),
            on_bounds={
                path: "lower" if values[path] == low else "upper"
                for path, (low, high) in self.bounds.items()
                if low < high and values[path] in (low, high)
            },
        )


def _check_simulated(model: Model, goal: Goal) -> None:
    if not can_emulate(model):
        raise InputError("model: its results are random, with no gradient to follow.")
    for name in goal.metrics:
        if name.partition(".")[0] in OVER_DRAWS:
            raise InputError(
                f"{name}: the simulation is too slow to tune over uncertain inputs. Train an emulator over those and "
                "the tuned ones with `omjax emulate`, and tune with that."
            )
        if not is_a_mean(mean_behind(name)):
            raise InputError(f"{name}: the simulation is tuned on means and percentiles, such as p90.total_cost.")


def _unvaried(
    scenario: Scenario,
    model: Choice | None,
    weather: WeatherSource | None,
    seed: int,
    draws: Draws | None,
    statistics: Sequence[str],
) -> Case:
    """The start, where a tuned input has no value in it. It may lack lines of cost, and need other tables."""
    with collected_notices():
        case = case_of(scenario, model, weather, draws.bounds if draws else {}, seed)
    return with_statistics(case, draws, statistics) if draws else case


def _draws(
    scenario: Scenario,
    model: Choice | None,
    bounds: Mapping[str, tuple[float, float]],
    uncertain: Mapping[str, Any] | None,
    samples: int | None,
    seed: int,
) -> Draws:
    count = sample_count(samples, model_named(model or scenario.model), USUAL_SAMPLES)
    check_memory(64 * 1000 * count, "Tune over fewer samples.")
    draws = Draws(uncertain_inputs(scenario, uncertain), count, seed)
    if both := [path for path in bounds if path in draws.paths]:
        raise InputError(f"{both[0]}: it is uncertain, so it cannot be tuned too.")
    domain.checked_bounds(scenario, {**bounds, **draws.bounds})
    return draws


def _metrics_at(runner: Runner, box: Box, design: NDArray[np.float64]) -> "pd.Series[float]":
    return first_row(runner(dict(zip(box.paths, design[:, None], strict=True))), runner.case.scenario)
