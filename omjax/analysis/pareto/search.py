"""The designs that no other beats on two or three metrics."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

import numpy as np
import pandas as pd

from omjax.analysis.alternatives import COLUMN, naming
from omjax.analysis.box import Box
from omjax.analysis.described import described
from omjax.analysis.draws import sample_count
from omjax.analysis.emulating.simulator import can_emulate
from omjax.analysis.metric_kinds import is_a_mean
from omjax.analysis.pareto.front import Front
from omjax.analysis.pareto.refining import refined
from omjax.analysis.pareto.simulated import MOST_SIMULATED, simulated_front
from omjax.analysis.sweep import DesignSource, Sweep
from omjax.analysis.tuning.goal import parse_goal, required_metrics
from omjax.engine.designs import Grid, Sobol
from omjax.engine.hardware import Hardware
from omjax.engine.metric_choice import unknown_metric
from omjax.engine.runner import Columns
from omjax.engine.runners import metric_names, runner_for
from omjax.errors import InputError, notify
from omjax.models import model_named
from omjax.models.emulator import EmulatorSource, chosen_model
from omjax.scenario import Scenario
from omjax.scenario.arguments import takes_a_scenario
from omjax.weather.reading import WeatherSource

_MOST_SCREENED = 10**6


@takes_a_scenario
def pareto(
    scenario: Scenario,
    designs: DesignSource | None = None,
    *,
    minimize: str | Sequence[str] = (),
    maximize: str | Sequence[str] = (),
    require: str | Sequence[str] = (),
    samples: int | Literal["auto"] | None = None,
    metrics: Sequence[str] = (),
    refine: bool = True,
    model: str | None = None,
    weather: WeatherSource | None = None,
    seed: int = 0,
    device: str | None = None,
    cluster: Any = None,
    emulator: EmulatorSource | None = None,
) -> pd.DataFrame:
    """The unbeaten designs among those that meet `require`, from the best in the first metric.

    `designs` and `samples` are those of `sweep`, and alternatives compete too. Two or three metrics are named to
    minimise or maximise, or else it is `opex` against `availability`; `metrics` adds columns. Designs that were sampled
    between bounds are then refined by gradient, if the model has one. `samples="auto"` draws as many as
    suit the model.

    `simulation` is searched on an emulator that is trained on the way, and up to 20 designs along its front are then
    simulated in full. With `refine=False`, a cluster, a table of designs or a few of them, every design is simulated.
    """
    choice = chosen_model(model, emulator)
    chosen = model_named(choice or scenario.model)
    lower, higher, shown = (
        [names] if isinstance(names, str) else list(names) for names in (minimize, maximize, metrics)
    )
    if not lower and not higher and chosen.is_farm:
        lower, higher = ["opex"], ["availability"]
    signs = dict.fromkeys(lower, 1) | dict.fromkeys(higher, -1)
    if len(signs) not in (2, 3) or len(signs) != len(lower) + len(higher):
        raise InputError("name two or three different metrics to minimize or maximize. For one, use tune.")
    wanted = [*signs, *required_metrics(require), *shown]
    samples = sample_count(None, chosen, 8192) if samples == "auto" else samples
    run = Sweep(scenario, designs, samples, wanted, choice, "double", seed, weather, Hardware(device, cluster))
    if groups := [name for name in signs if name not in run.metrics]:
        raise InputError(*(unknown_metric(name, run.metrics) for name in groups))
    front = Front(signs, parse_goal(next(iter(signs)), None, require, run.metrics).requirements)
    aims, details = [*signs, *(need.metric for need in front.requirements)], dict[str, Any]()
    is_guided = refine and cluster is None and can_emulate(chosen) and _is_worth_emulating(run, aims)
    if is_guided:
        details = _add_simulated(run, front, seed)
    else:
        for block in run.blocks():
            front.add(block)
    first = next(iter(run.cases.values()))
    if not len(front.costs(front.rows)):
        notify("No design meets the requirements.")
    elif refine and not is_guided and isinstance(run.designs, Sobol):
        _refine(run, run.designs, front)
    table = pd.DataFrame(front.rows).iloc[np.lexsort(front.costs(front.rows).T[::-1])].reset_index(drop=True)
    details = {
        "minimize": lower,
        "maximize": higher,
        "designs": run.count,
        "metrics": run.metrics,
        "seed": seed,
    } | details
    return described(table, "pareto", first, choice, **details)


def _is_worth_emulating(run: Sweep, aims: Sequence[str]) -> bool:
    is_many = isinstance(run.designs, Sobol | Grid) and 2 * MOST_SIMULATED < run.designs.count <= _MOST_SCREENED
    return is_many and all(is_a_mean(aim) and aim in metric_names(case) for aim in aims for case in run.cases.values())


def _add_simulated(run: Sweep, front: Front, seed: int) -> dict[str, Any]:
    """Add each alternative's front, with the standard errors of its metrics, and say what that took."""
    found = {}
    for name, case in run.cases.items():
        with naming(name):
            found[name] = simulated_front(case, run.designs, front, seed)
    errors = [error for name in front.signs if (error := f"standard_error.{name}") in next(iter(found.values()))[0]]
    metrics = list(dict.fromkeys([*run.metrics, *errors]))
    for name, (rows, _) in found.items():
        count = len(rows[metrics[0]])
        label = {} if name is None else {COLUMN: np.full(count, name, object)}
        front.add(label | {key: rows.get(key, np.zeros(count)) for key in (*run.designs.paths, *metrics)})
    simulated = sum(len(rows[metrics[0]]) for rows, _ in found.values())
    return {"metrics": metrics, "designs": simulated, "histories": sum(histories for _, histories in found.values())}


def _refine(run: Sweep, sampled: Sobol, front: Front) -> None:
    box, found = Box(sampled.bounds, sampled.ranges), front.rows
    needed = {*front.signs, *(need.metric for need in front.requirements)}
    for name, case in run.cases.items():
        own = [metric for metric in run.metrics if metric in metric_names(case)]
        rows = found if name is None else {key: column[found[COLUMN] == name] for key, column in found.items()}
        if case.model.gradient.is_noisy:
            notify("Each of the sampled designs was simulated, and none is refined.")
        elif len(front.costs(rows)) and not box.whole.all() and needed <= set(own):
            with naming(name):
                reached = refined(case, box, front, rows)
                inputs = {
                    path: column.astype(rows[path].dtype) for path, column in zip(box.paths, reached.T, strict=True)
                }
                results = runner_for(case, own, "double", min(case.model.batching.block or 512, 512)).all(inputs)
            front.add(_like(rows, inputs | results | {COLUMN: np.full(len(reached), name, object)}))


def _like(rows: Columns, given: Mapping[str, Any]) -> Columns:
    """A line that an alternative lacks is zero."""
    return {name: given.get(name, np.zeros(len(given[COLUMN]))) for name in rows}
