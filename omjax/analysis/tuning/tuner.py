"""Finding the best design: descend the relaxed model, then settle on the exact one."""

import dataclasses
import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any, ParamSpec

import pandas as pd

from omjax.analysis.alternatives import COLUMN, as_covered, each_alternative, naming, note_displaced, shared_metrics
from omjax.analysis.emulating.simulator import can_emulate
from omjax.analysis.evaluate import warn_of_overload
from omjax.analysis.progress import Progress, checked_progress
from omjax.analysis.tuning.goal import Goal
from omjax.analysis.tuning.problem import Problem
from omjax.analysis.tuning.tuned import Tuned
from omjax.analysis.tuning.verifying import Verifier
from omjax.engine.designs import whole_option
from omjax.errors import InputError, notify
from omjax.files.numbers import format_number
from omjax.models import Model, model_named
from omjax.models.catalogue import name_of
from omjax.models.emulator import EmulatorSource, chosen_model
from omjax.scenario import Scenario
from omjax.scenario.arguments import takes_a_scenario
from omjax.weather.reading import WeatherSource

_Arguments = ParamSpec("_Arguments")


def _verified_unless_told(function: Callable[_Arguments, Tuned]) -> Callable[_Arguments, Tuned]:
    """Leaving `verify` out leaves it to the model. Its released default stays in the signature, for all the others."""

    @functools.wraps(function)
    def run(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> Tuned:
        options.setdefault("verify", None)
        return function(*arguments, **options)

    return run


@takes_a_scenario
@_verified_unless_told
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
    verify: bool | None = False,
    uncertain: Mapping[str, Any] | None = None,
    samples: int | None = None,
    emulator: EmulatorSource | None = None,
    histories: int | None = None,
    progress: Progress | None = None,
) -> Tuned:
    """Minimise or maximise a metric over inputs given as `{path: (low, high)}`, in double precision.

    `require` holds bounds on metrics, such as `"availability>=0.95"`. Descent takes `steps` steps from
    each of `starts` points, which `seed` fixes; each model has its own defaults. With `verify`, the simulation
    is run at the start and at the optimum; for `backlog` it is, unless you pass `verify=False`. If the scenario lists
    alternatives, each is tuned and the best returned.

    `simulation` is searched on an emulator that is trained on the way, with about so many `histories`, and calls
    `progress(done, total, message)`. Its figures are those of `evaluate` with the same `seed`, whose histories the
    search has not seen.

    `mean.METRIC` and `worst_tenth.METRIC` are metrics too. They are taken over the draws that `uncertainty` makes with
    the same `uncertain`, `samples` and `seed`.
    """
    if not bounds:
        raise InputError("there is nothing to tune. Give a path and its bounds.")
    given = {name: whole_option(name, n, 1) for name, n in (("starts", starts), ("steps", steps)) if n is not None}
    seed, tell, choice = whole_option("seed", seed, 0), checked_progress(progress), chosen_model(model, emulator)
    scenario, chosen = as_covered(scenario, choice), model_named(choice or scenario.model)
    if histories is not None and not can_emulate(chosen):
        raise InputError(f"histories: these go with the model simulation, not {name_of(choice or scenario.model)}.")
    histories = None if histories is None else whole_option("histories", histories, 1)
    verify = (chosen.is_verified if verify is None else verify) and not can_emulate(chosen)
    if verify and (chosen.histories or not chosen.is_farm):
        raise InputError(
            f"verify: the simulation does not follow the rules of {model or scenario.model}. Leave it out."
        )
    note_displaced(scenario, bounds, weather is not None)
    problems = {}
    for name, each in each_alternative(scenario).items():
        with naming(name):
            problems[name] = Problem(
                each, bounds, (minimize, maximize, require), choice, weather, seed, uncertain, samples
            )

    def verifier(name: str | None) -> Verifier:
        return Verifier(problems[name].case.scenario, weather, problems[name].bounds, seed)

    # With no choice to make, the simulation can compile while the search runs.
    early = verifier(next(iter(problems))) if verify and len(problems) == 1 else None
    found = {}
    for name, problem in problems.items():
        with naming(name):
            found[name] = problem.solve(given, histories, tell, seed)
    order = sorted(found, key=lambda name: problems[name].goal.rank(found[name].metrics))
    tuned, problem = found[order[0]], problems[order[0]]
    tuned = dataclasses.replace(
        tuned,
        scenario=tuned.scenario.replace({"model": model}) if model else tuned.scenario,
        verified=(early or verifier(order[0])).verify(tuned.values, problem.goal) if verify else tuned.verified,
        alternative=order[0],
        ranking=None if order[0] is None else _ranking({str(name): found[name] for name in order}),
    )
    _report(tuned, problem.goal, problem.case.model)
    if isinstance(weather, pd.DataFrame):
        notify("A scenario cannot hold a DataFrame, so pass the same weather again whenever you run the tuned one.")
    return tuned


def _ranking(found: Mapping[str, Tuned]) -> pd.DataFrame:
    names = shared_metrics([list(tuned.metrics.index) for tuned in found.values()])
    return pd.DataFrame(
        {COLUMN: name, **tuned.values, "feasible": tuned.feasible, **{n: tuned.metrics.get(n, 0.0) for n in names}}
        for name, tuned in found.items()
    )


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
