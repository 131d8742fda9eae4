"""The report of one design: a single HTML file that needs nothing else."""

import functools
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2
import pandas as pd

from omjax._version import __version__
from omjax.analysis.compare import compare
from omjax.analysis.evaluate import evaluate
from omjax.analysis.sensitivity import sensitivity
from omjax.errors import InputError, collected_notices, notify
from omjax.files.atomic import check_writable, replacing
from omjax.files.numbers import format_number
from omjax.models import model_named, with_weather
from omjax.report import figures, page_plots
from omjax.report.access import access_by_month
from omjax.report.analysis_plots import tornado
from omjax.report.labels import format_metric, input_unit, metric_unit, with_unit
from omjax.scenario import Scenario
from omjax.scenario.arguments import takes_a_scenario
from omjax.weather.reading import WeatherSource

_TEMPLATE = Path(__file__).with_name("page.html")


@takes_a_scenario
def write_report(
    scenario: Scenario,
    path: str | os.PathLike[str],
    *,
    beside: Sequence[str] | None = None,
    model: str | None = None,
    weather: WeatherSource | None = None,
    seed: int = 0,
) -> None:
    """Write one design's figures, breakdowns, access, tornado, inputs and notices to an HTML file.

    `beside` names the models that are set side by side with the simulation. Without it they are all the farm models,
    which can take two minutes to compile. An empty list, or `"none"`, leaves that table out.
    """
    target = Path(path)
    if target.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{target}: a report is an HTML file. End its name with .html.")
    check_writable(target)
    if beside is not None:
        beside = [name for name in ([beside] if isinstance(beside, str) else beside) if name != "none"]
    for name in [model or scenario.model, *(beside or ())]:
        model_named(name)
    scenario = with_weather(scenario.replace({"model": model}) if model else scenario, weather)
    frame = weather if isinstance(weather, pd.DataFrame) else None
    with collected_notices() as notices:
        content = _own_model(scenario, frame, seed)
        others: list[str] = []
        if model_named(scenario.model).is_farm:
            content["access"] = _access(scenario, frame)
            with collected_notices() as others:
                content["models"] = (
                    None if beside is not None and not beside else _models(scenario, beside, frame, seed)
                )
    own = list(dict.fromkeys(notices))
    for notice in own:
        notify(notice)
    template = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True).from_string(
        _TEMPLATE.read_text(encoding="utf-8")
    )
    text = template.render(
        content,
        title=scenario.name or "Maintenance scenario",
        model=scenario.model,
        seed=seed,
        version=__version__,
        inputs=_inputs(scenario),
        notices=[_without_folders(scenario, notice) for notice in own],
        other_notices=[_without_folders(scenario, notice) for notice in dict.fromkeys(others) if notice not in own],
    )
    with replacing(target) as partial:
        partial.write_text(text, encoding="utf-8")


def _without_folders(scenario: Scenario, text: str) -> str:
    """A report is passed on, and where its files lie is nothing to its readers."""
    for file in scenario._files:
        text = text.replace(file, Path(file).name)
    return text


def _own_model(scenario: Scenario, frame: pd.DataFrame | None, seed: int) -> dict[str, Any]:
    metrics, currency = evaluate(scenario, weather=frame, seed=seed), scenario.currency
    content: dict[str, Any] = {"weather": _without_folders(scenario, metrics.attrs["weather"]), "breakdowns": []}
    content["headlines"] = [
        (title, format_metric(name, metrics[name]), metric_unit(name, currency), _spread(metrics, name))
        for name, title in figures.headlines(metrics).items()
    ]
    for group, title, every in figures.breakdowns(metrics):
        lines, unit = every[every != 0].sort_values(ascending=False), metric_unit(group, currency)
        if len(lines):
            rows = [
                (name, format_metric(group, value), f"{value / lines.sum():.1%}")
                for name, value in [*lines.items(), ("total", lines.sum())]
            ]
            draw = functools.partial(page_plots.bars, lines=lines, label=with_unit(title.lower(), unit))
            content["breakdowns"].append((title, unit, rows, page_plots.embedded((5.2, 3), draw)))
    try:
        table = sensitivity(scenario, metric=figures.main_cost(metrics), weather=frame, seed=seed)
        content["tornado"] = page_plots.embedded((9, 5), functools.partial(tornado, table=table))
    except InputError as error:
        notify(f"There is no tornado. {error}")
    return content


def _spread(metrics: "pd.Series[float]", name: str) -> str:
    ends = [format_metric(name, metrics[key]) for end in ("p10", "p90") if (key := f"{end}.{name}") in metrics]
    return f"P10 to P90: {' to '.join(ends)}" if ends else ""


def _access(scenario: Scenario, frame: pd.DataFrame | None) -> dict[str, Any] | None:
    table = access_by_month(scenario, frame)
    if table.columns.empty:
        return None
    return {
        "weather": _without_folders(scenario, table.attrs["weather"]),
        "is_given": table.attrs["is_given"],
        "lacks": [key for key in ("wave_height_m", "wind_speed_m_s") if key in table.attrs["lacks"]],
        "picture": page_plots.embedded((9, 3.2), functools.partial(page_plots.access, table=table)),
        "months": list(table.index),
        "rows": [
            (name, *("-" if share != share else f"{share:.0%}" for share in shares)) for name, shares in table.items()
        ],
    }


def _models(scenario: Scenario, beside: Sequence[str] | None, frame: pd.DataFrame | None, seed: int) -> dict[str, Any]:
    table, shown = (
        compare(scenario, model=beside, weather=frame, seed=seed),
        ("availability", "opex", "total_cost", "lcoe"),
    )
    titles = figures.headlines(table.iloc[0])
    return {
        "header": [
            "Model",
            *(with_unit(titles[name], metric_unit(name, scenario.currency)) for name in shown),
            "Weather",
        ],
        "rows": [
            (name, *(format_metric(key, row[key]) for key in shown), _without_folders(scenario, row["weather"]))
            for name, row in table.iterrows()
        ],
    }


def _inputs(scenario: Scenario) -> dict[str, list[tuple[str, str, str, bool]]]:
    """By section: each path with its value, its unit, and whether it is set."""

    def shown(value: Any) -> str:
        if isinstance(value, dict):
            return ", ".join(f"{shown(key)}: {shown(item)}" for key, item in value.items())
        if isinstance(value, list):
            return ", ".join(map(shown, value))
        return (
            format_number(value)
            if isinstance(value, float)
            else str(value).lower()
            if isinstance(value, bool)
            else str(value)
        )

    sections: dict[str, list[tuple[str, str, str, bool]]] = {}
    for path, (value, is_set) in figures.inputs_by_path(scenario).items():
        section, _, key = path.rpartition(".")
        text = Path(value).name if key == "file" else shown(value)
        unit = (
            "m/s: kW" if key == "power_curve" else input_unit(path, scenario.currency) * (type(value) in (int, float))
        )
        sections.setdefault(section or "scenario", []).append((key, text, unit, is_set))
    return sections
