"""The picture of any result. Each kind imports only what draws it, so that drawing weather needs no JAX."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from omjax.errors import InputError
from omjax.report.targets import check_plot_target
from omjax.weather.summary import WeatherSummary

if TYPE_CHECKING:
    from omjax.analysis.best import BestDesigns
    from omjax.analysis.history import History
    from omjax.models.emulator import Emulator

_OF_WINDOWS = {"season", "window_h", "waiting_share"}


def plot(
    table: "pd.DataFrame | History | BestDesigns | Emulator | WeatherSummary",
    path: str | os.PathLike[str],
    *,
    start: int | str | None = None,
    days: float | str | None = None,
    turbines: tuple[int, int] | int | str | None = None,
) -> None:
    """Draw a table, a history, an emulator, `best_designs` or `describe_weather` to a PNG, SVG, PDF or JPEG file.

    A table is one that `sensitivity`, `pareto`, `uncertainty`, `calibrate`, `cashflow`, `turbine_map` or `plan_fleet`
    returned, a fleet plan's `strategies`, a schedule's `outlook`, a replay's `days`, a stock plan's `curve`, or
    `weather_windows` by month.

    A history's timeline begins at `start`, a year of the life or a date such as "3-06-15", and lasts `days`.
    `turbines` is the first and the last to show. Both of those can be "all".
    """
    check_plot_target(path := Path(path))
    if any(option is not None for option in (start, days, turbines)):
        from omjax.analysis.history import History

        if not isinstance(table, History):
            raise InputError("plot: start, days and turbines are for the timeline of a history.")
    if isinstance(table, WeatherSummary):
        from omjax.report.weather_plots import plot_weather

        plot_weather(table._record, table._facts, path)
    elif isinstance(table, pd.DataFrame) and _OF_WINDOWS.issubset(table.columns):
        from omjax.report.weather_plots import plot_windows

        plot_windows(table, path)
    else:
        _plot_of_a_model(table, path, start, days, turbines)


def _plot_of_a_model(result: object, path: Path, *view: object) -> None:
    from omjax.analysis.best import BestDesigns
    from omjax.analysis.history import History
    from omjax.models.emulator import Emulator
    from omjax.report.analysis_plots import is_drawn, plot_analysis
    from omjax.report.emulator_plot import plot_emulator
    from omjax.report.plots import plot_sweep
    from omjax.report.timeline import plot_timeline
    from omjax.report.timeline.view import chosen_view

    if isinstance(result, History):
        plot_timeline(result, path, chosen_view(result.scenario, *view))
    elif isinstance(result, Emulator):
        plot_emulator(result, path)
    elif isinstance(result, BestDesigns):
        if result._drawn is None:
            raise InputError("plot: these designs were ranked with plottable=False, which keeps nothing to draw.")
        remark = " (emulated)" * ("emulator" in result.table.attrs)
        plot_sweep(result._drawn, result._scenario.model_copy(update={"name": result._scenario.name + remark}), path)
    elif isinstance(result, pd.DataFrame) and is_drawn(result):
        plot_analysis(result, path)
    else:
        raise InputError(
            "plot: expected a table from sensitivity, pareto, uncertainty, calibrate, cashflow, turbine_map or "
            "weather_windows, or the strategies, outlook, days or curve of a plan, an emulator, or a whole history. "
            "For a sweep, give what best_designs returns, and for weather what describe_weather returns."
        )
