"""The best designs of a sweep, which may be too large to hold."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from omjax.analysis.alternatives import COLUMN
from omjax.analysis.evaluate import warn_of_overload
from omjax.analysis.metric_kinds import more_is_better
from omjax.analysis.progress import Progress, checked_progress
from omjax.analysis.summary import BestRows, Curves, Ranking, Surface
from omjax.analysis.sweep import DesignSource, Sweep
from omjax.engine.designs import whole_option
from omjax.engine.hardware import Hardware
from omjax.engine.metric_choice import one_metric
from omjax.engine.result_folder import ResultFolder
from omjax.engine.runner import Columns, Precision
from omjax.errors import InputError, in_a_command
from omjax.models.emulator import EmulatorSource, chosen_model
from omjax.scenario import Scenario
from omjax.scenario.arguments import takes_a_scenario
from omjax.weather.reading import WeatherSource

_MOST_CURVES = 16


@dataclass(frozen=True, eq=False)
class BestDesigns:
    """What is kept of a sweep."""

    table: pd.DataFrame
    """The best rows, the best first."""
    ranking: pd.DataFrame | None
    """The best row of each alternative, the best first, if the scenario lists any."""
    count: int
    """The number of designs that were ranked, those of every alternative."""
    ranked_by: str
    highest_first: bool
    metrics: list[str]
    """The columns that are metrics. The others are inputs and labels."""
    _scenario: Scenario = field(repr=False)
    _drawn: Surface | Curves | Ranking | None = field(repr=False)
    crossings: pd.DataFrame | None = None
    """If alternatives are swept over one input: its values at which another becomes the best."""


@takes_a_scenario
def best_designs(
    scenario: Scenario,
    designs: DesignSource | None = None,
    *,
    minimize: str | None = None,
    maximize: str | None = None,
    top: int = 10,
    plottable: bool = True,
    progress: Progress | None = None,
    samples: int | None = None,
    metrics: Sequence[str] | None = None,
    out: str | os.PathLike[str] | None = None,
    model: str | None = None,
    weather: WeatherSource | None = None,
    precision: Precision = "single",
    seed: int = 0,
    device: str | None = None,
    cluster: Any = None,
    emulator: EmulatorSource | None = None,
) -> BestDesigns:
    """Run a `sweep`, with the same arguments, and keep only its `top` rows by one metric: `lcoe`, unless it is named.

    `out` still gets all the rows. `plottable=False` saves the time of gathering what `plot` draws.

    `progress(done, total, message)` is called with none done once the inputs are checked, then after each block, and
    with all done once they are written. The message is empty, or at first says what a folder holds already.
    """
    if minimize and maximize:
        dashes = "--" * in_a_command.get()
        raise InputError(f"give {dashes}minimize or {dashes}maximize, not both.")
    top, named, tell = whole_option("top", top, 1), minimize or maximize or None, checked_progress(progress)
    if metrics is not None:
        metrics = [*([metrics] if isinstance(metrics, str) else metrics), *filter(None, [named])]
    choice = chosen_model(model, emulator)
    run = Sweep(
        scenario, designs, samples, metrics, choice, precision, seed, weather, Hardware(device, cluster), [named]
    )
    metric = one_metric(named, run.metrics)
    highest = bool(maximize) or (not minimize and more_is_better(metric))
    best, ranking = BestRows(metric, highest, top), Ranking(run.alternatives, metric, highest)
    is_by_one_input = run.alternatives and len(run.designs.paths) == 1 and run.designs.count > 1
    curves = Curves(run.alternatives, run.designs, metric, highest) if is_by_one_input else None
    drawn = _to_draw(run, ranking, curves) if plottable else None
    summaries: list[BestRows | Ranking | Surface | Curves] = [best, *[ranking] * bool(run.alternatives)]
    summaries += [each for each in dict.fromkeys([curves, drawn]) if each and each is not ranking]
    target, done = None if out is None else run.target(out), 0

    def watch(block: Columns) -> None:
        nonlocal done
        for summary in summaries:
            summary.add(block)
        if (done := done + len(block[metric])) < run.count:
            tell(done, run.count, "")

    tell(0, run.count, _already_held(target) if isinstance(target, ResultFolder) else "")
    run.stream(target, watch)
    tell(run.count, run.count, "")
    table, ranked = best.table(), ranking.table() if run.alternatives else None
    table.attrs.update(run.emulated.items())
    case = run.cases[table.iloc[0][COLUMN] if run.alternatives else None]
    warn_of_overload(table.iloc[0], case.model, case.scenario, "Best design: ")
    return BestDesigns(
        table, ranked, run.count, metric, highest, run.metrics, scenario, drawn, curves.crossings() if curves else None
    )


def _to_draw(run: Sweep, ranking: Ranking, curves: Curves | None) -> Surface | Curves | Ranking:
    if not run.alternatives:
        return Surface(run.designs, ranking.metric, ranking.maximize)
    return curves if curves and len(run.alternatives) <= _MOST_CURVES else ranking


def _already_held(folder: ResultFolder) -> str:
    held = folder.parts - len(folder.missing)
    return f"{folder.path} already holds {held:,} of {folder.parts:,} parts." if held else ""
