"""Finding the best design: descend the relaxed model, then settle on the exact one."""

import dataclasses
import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.analysis.alternatives import COLUMN, each_alternative, naming, note_displaced, shared_metrics
from omjax.analysis.draws import USUAL_SAMPLES, Draws, sample_count, uncertain_inputs
from omjax.analysis.evaluate import first_row, metrics_of, warn_of_overload
from omjax.analysis.metric_kinds import OVER_DRAWS
from omjax.analysis.risk import with_statistics
from omjax.analysis.sweep import check_memory
from omjax.analysis.tuning.box import Box
from omjax.analysis.tuning.goal import Goal, parse_goal, required_metrics
from omjax.analysis.tuning.search import search
from omjax.analysis.tuning.verifying import Verification, Verifier
from omjax.engine import domain
from omjax.engine.designs import whole_option
from omjax.engine.runner import Runner
from omjax.engine.runners import metric_names, runner_for
from omjax.errors import InputError, collected_notices, notify
from omjax.files.numbers import format_number
from omjax.models import Case, Model, case_of, model_named, with_weather
from omjax.scenario import Scenario
from omjax.scenario.arguments import takes_a_scenario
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
    alternative: str | None = None
    """The best of the scenario's alternatives, if it lists any. All the above is of that one."""
    ranking: pd.DataFrame | None = None
    """Each alternative at its own best design, the best first, with its values, `feasible` and its metrics."""


@takes_a_scenario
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
    uncertain: Mapping[str, Any] | None = None,
    samples: int | None = None,
) -> Tuned:
    """Minimise or maximise a metric over inputs given as `{path: (low, high)}`, in double precision.

    `require` holds bounds on metrics, such as `"availability>=0.95"`. Descent takes `steps` steps from
    each of `starts` points, which `seed` fixes; each model has its own defaults. With `verify`, the simulation
    is run at the start and at the optimum. If the scenario lists alternatives, each is tuned and the best returned.

    `mean.METRIC` and `worst_tenth.METRIC` are metrics too. They are taken over the draws that `uncertainty` makes with
    the same `uncertain`, `samples` and `seed`.
    """
    if not bounds:
        raise InputError("there is nothing to tune. Give a path and its bounds.")
    given = {name: whole_option(name, n, 1) for name, n in (("starts", starts), ("steps", steps)) if n is not None}
    seed = whole_option("seed", seed, 0)
    if verify and ((chosen := model_named(model or scenario.model)).histories or not chosen.is_farm):
        raise InputError(
            f"verify: the simulation does not follow the rules of {model or scenario.model}. Leave it out."
        )
    note_displaced(scenario, bounds, weather is not None)
    problems = {}
    for name, each in each_alternative(scenario).items():
        with naming(name):
            problems[name] = _Problem(
                each, bounds, (minimize, maximize, require), model, weather, seed, uncertain, samples
            )

    def verifier(name: str | None) -> Verifier:
        return Verifier(problems[name].case.scenario, weather, problems[name].bounds, seed)

    # With no choice to make, the simulation can compile while the search runs.
    early = verifier(next(iter(problems))) if verify and len(problems) == 1 else None
    found = {}
    for name, problem in problems.items():
        with naming(name):
            found[name] = problem.solve(given, np.random.default_rng(seed))
    order = sorted(found, key=lambda name: problems[name].goal.rank(found[name].metrics))
    tuned, problem = found[order[0]], problems[order[0]]
    tuned = dataclasses.replace(
        tuned,
        scenario=tuned.scenario.replace({"model": model}) if model else tuned.scenario,
        verified=(early or verifier(order[0])).verify(tuned.values, problem.goal) if verify else None,
        alternative=order[0],
        ranking=None if order[0] is None else _ranking({str(name): found[name] for name in order}),
    )
    _report(tuned, problem.goal, problem.case.model)
    if isinstance(weather, pd.DataFrame):
        notify("A scenario cannot hold a DataFrame, so pass the same weather again whenever you run the tuned one.")
    return tuned


class _Problem:
    """The checked bounds and goal of one scenario."""

    def __init__(
        self,
        scenario: Scenario,
        bounds: Mapping[str, tuple[float, float]],
        aims: tuple[str | None, str | None, str | Sequence[str]],
        model: str | None,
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
        if self.case.model.gradient.is_noisy:
            raise InputError(
                "model: a simulation has no gradient to follow. Tune with --model backlog, and add --verify."
            )
        own = metric_names(self.case)
        over_draws = [f"{statistic}.{name}" for statistic in OVER_DRAWS for name in own] if draws else []
        self.goal = parse_goal(*aims, [*own, *over_draws])
        self.case = with_statistics(self.case, draws, statistics) if draws else self.case
        self._as_it_stands = functools.partial(_unvaried, scenario, model, weather, seed, draws, statistics)
        self.effort, self.names = self.case.model.effort, [*own, *statistics]

    def solve(self, given: Mapping[str, Any], random: np.random.Generator) -> Tuned:
        """Search, with some fields of the model's effort given."""
        case, box, goal, effort = self.case, self.box, self.goal, self.effort._replace(**given)
        known = parameters(case.scenario)
        start_values = {path: known[path].value for path in box.paths}
        start = np.array(list(start_values.values()), float)
        runner = runner_for(case, self.names, "double", effort.batch)
        best, history = search(runner, box, goal, start, effort, random)
        values = {p: int(v) if whole else float(v) for p, v, whole in zip(box.paths, best, box.whole, strict=True)}
        metrics = _metrics_at(runner, box, best)
        return Tuned(
            values=values,
            metrics=metrics,
            scenario=case.scenario.replace(values),
            history=history,
            start_values=start_values,
            start_metrics=metrics_of(self._as_it_stands()).reindex(metrics.index, fill_value=0.0)
            if np.isnan(start).any()
            else _metrics_at(runner, box, start),
            feasible=all(need.is_met(metrics) for need in goal.requirements),
            on_bounds={
                path: "lower" if values[path] == low else "upper"
                for path, (low, high) in self.bounds.items()
                if low < high and values[path] in (low, high)
            },
        )


def _unvaried(
    scenario: Scenario,
    model: str | None,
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
    model: str | None,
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


def _ranking(found: Mapping[str, Tuned]) -> pd.DataFrame:
    names = shared_metrics([list(tuned.metrics.index) for tuned in found.values()])
    return pd.DataFrame(
        {COLUMN: name, **tuned.values, "feasible": tuned.feasible, **{n: tuned.metrics.get(n, 0.0) for n in names}}
        for name, tuned in found.items()
    )


def _metrics_at(runner: Runner, box: Box, design: NDArray[np.float64]) -> "pd.Series[float]":
    return first_row(runner(dict(zip(box.paths, design[:, None], strict=True))), runner.case.scenario)


def _report(tuned: Tuned, goal: Goal, model: Model) -> None:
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
    warn_of_overload(tuned.metrics, model, tuned.scenario)
