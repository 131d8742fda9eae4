"""The picture of one history: its whole life, and some weeks of it turbine by turbine and vessel by vessel."""

import math
from pathlib import Path

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from omjax.analysis.history import History
from omjax.report.pictures import COLOURS, picture
from omjax.report.timeline import lanes, spans
from omjax.report.timeline.marks import STORM, bars, pale, short, storms
from omjax.report.timeline.view import View, calendar_ticks, date_of

_COLOURS = (*COLOURS[:4], "#D55E00", "#6A3D9A", COLOURS[4], "#999933")
_OTHERS, _OTHERS_COLOUR = "other jobs", "#6B5B4B"
_STEPS = {1: "", 6: "6-hour", 24: "daily", 168: "weekly", 730: "monthly", 2190: "quarterly", 8760: "yearly"}
_WIDTH_IN = 14.0
_FEW_JOBS = 10
"""With fewer in two months, a year is shown."""

Colours = dict[str, list[str]]
"""The names of the jobs that each colour stands for."""


def plot_timeline(history: History, path: Path, view: View) -> None:
    """Draw the turbines down over the life, and below that the stops, the work and the vessels of a part of it."""
    stops, fleets = spans.stops(history), lanes.fleets_of(history)
    colours, (start_h, end_h) = _colours(history, stops), shown_hours(history, stops, view)
    is_whole = start_h == 0 and end_h == history._end_h
    heights: dict[str, float] = {} if is_whole else {"life": 1.1}
    heights |= {"down": 1.2, "turbines": min(0.3 + 0.16 * len(view.turbines), 6.0)}
    heights |= {"vessels": 0.1 + 0.2 * sum(fleet.lanes for fleet in fleets)}
    inches = (_WIDTH_IN, sum(heights.values()) + (1.8 if is_whole else 2.4))
    with picture(path, inches) as figure, mpl.rc_context({"font.size": 9, "axes.titlelocation": "left"}):
        panels = dict(zip(heights, figure.subplots(len(heights), height_ratios=list(heights.values())), strict=True))
        for name, axes in panels.items():
            limits = (0.0, history._end_h) if name == "life" else (start_h, end_h)
            ticks = calendar_ticks(*limits)
            axes.set_xticks(list(ticks), list(ticks.values()))
            axes.set(xlim=limits, axisbelow=True)
            axes.tick_params(labelbottom=name in ("life", "vessels"))
            axes.grid(axis="x", color="0.75", linewidth=0.4)
        if not is_whole:
            _count_down(panels["life"], stops, colours, 600)
            panels["life"].axvspan(start_h, end_h, fill=False, edgecolor="black", linewidth=1.4, zorder=5)
            panels["life"].set_title("The whole life, with a frame round the days below", fontsize=10)
        _count_down(panels["down"], stops, colours, 1500 if end_h - start_h < 20_000 else 600)
        panels["down"].set_title(_heading(history, stops, view, start_h, end_h), fontsize=10)
        _turbine_rows(panels["turbines"], history, stops, colours, view.turbines)
        lanes.draw_lanes(panels["vessels"], history, fleets)
        stormy = _main_vessel(history) if end_h - start_h <= 2 * 8760 else None
        if stormy:
            for axes in (panels["down"], panels["turbines"]):
                storms(axes, history._calm[stormy], *sorted(axes.get_ylim()))
        _legend(figure, history, colours, stormy)
        subject = f"history {history.number}, seed {history.seed}, availability {history.metrics['availability']:.1%}"
        figure.suptitle(": ".join(filter(None, [history.scenario.name, subject])), fontsize=13, wrap=True)


def shown_hours(history: History, stops: pd.DataFrame, view: View) -> tuple[float, float]:
    """Unless they are given, the two months from a midnight in which turbines were down the most."""
    life_h, length_h = history._end_h, view.length_h
    if length_h is None:
        in_view = len(history.jobs) * len(view.turbines) / len(history.turbines) * 24 * 60 / life_h
        length_h = 24.0 * (60 if in_view >= _FEW_JOBS else 365)
    if (start_h := view.start_h) is None:
        days, last = math.ceil(length_h / 24), math.ceil(life_h / 24)
        down = np.concatenate([[0.0], np.cumsum(spans.mean_count(stops, 24.0 * np.arange(last + 1)))])
        start_h = 24.0 * int(np.argmax((down[days:] - down[:-days]).round(6))) if days < last else 0.0
    return start_h, min(start_h + length_h, life_h)


def _heading(history: History, stops: pd.DataFrame, view: View, start_h: float, end_h: float) -> str:
    share = float(spans.mean_count(stops, np.array([start_h, end_h]))[0]) / len(history.turbines)
    is_worst = view.start_h is None and end_h - start_h < history._end_h and share > 0
    worst = f", the {round((end_h - start_h) / 24, 2):,g} days with the most downtime" * is_worst
    return f"{date_of(start_h)} to {date_of(math.ceil(end_h) - 1)}{worst}: availability {max(1 - share, 0):.1%}"


def _colours(history: History, stops: pd.DataFrame) -> Colours:
    """In the order of the scenario, so that its histories match. Of too many, those with the most downtime get one."""
    scenario, met = history.scenario, set(history.jobs["name"].unique())
    names = list(dict.fromkeys([*scenario.failures, *scenario.service, *sorted(met)]))
    hours = (stops["end_h"] - stops["start_h"]).groupby(stops["name"], observed=True).sum()
    ranked = sorted(names, key=lambda name: (-hours.get(name, 0.0), name not in met))
    own, others = sorted(ranked[: len(_COLOURS)], key=names.index), [n for n in ranked[len(_COLOURS) :] if n in met]
    colours = {colour: [name] for colour, name in zip(_COLOURS, own, strict=False) if name in met}
    return colours | ({_OTHERS_COLOUR: others} if others else {})


def _main_vessel(history: History) -> str | None:
    """The one that brings the most teams. Its storms are drawn behind the turbines."""
    counts = history.visits["carrier"].value_counts()
    return str(counts.index[0]) if len(counts) else next(iter(history.scenario.vessels), None)


def _count_down(axes: Axes, stops: pd.DataFrame, colours: Colours, most_steps: int) -> None:
    """Stack the turbines that are down by job. Over a long time they are means."""
    start_h, end_h = axes.get_xlim()
    step_h = next((hours for hours in _STEPS if end_h - start_h <= hours * most_steps), max(_STEPS))
    edges = (
        np.linspace(start_h, end_h, most_steps + 1)
        if step_h == 1
        else np.append(np.arange(start_h, end_h, step_h), end_h)
    )
    below = np.zeros(len(edges))
    for colour, names in colours.items():
        above = below + np.append(spans.mean_count(stops[stops["name"].isin(names)], edges), 0.0)
        axes.fill_between(edges, below, above, step="post", color=colour, linewidth=0, zorder=2)
        below = above
    label = "turbines down" + f",\n{_STEPS[step_h]} mean" * (step_h > 1)
    axes.set(ylim=(0, 1.08 * (below.max() if below.max() > 1e-6 else 1.0)), ylabel=label)
    axes.yaxis.set_major_locator(MaxNLocator(4, integer=True))


def _turbine_rows(axes: Axes, history: History, stops: pd.DataFrame, colours: Colours, rows: range) -> None:
    def in_view(found: pd.DataFrame) -> pd.DataFrame:
        return spans.within(found[found["row"].between(rows[0], rows[-1])], *axes.get_xlim())

    stopped, worked, reduced = map(in_view, (stops, spans.work(history), spans.reduced(history)))
    height = 0.8 if len(rows) <= 150 else 1.0
    for colour, names in colours.items():
        bars(axes, reduced[reduced["name"].isin(names)], 0.16, colour, 1)
        bars(axes, stopped[stopped["name"].isin(names)], height, pale(colour), 2)
        bars(axes, worked[worked["name"].isin(names)], height, colour, 3)
    step = next(step for step in (1, 5, 10, 20, 50, 100, 200, 500) if len(rows) <= 30 * step)
    axes.set_yticks([row for row in rows if row % step == 0 or (row == rows[0] and -row % step > step / 2)])
    count = len(history.turbines)
    part = f"turbines {rows[0]:,} to {rows[-1]:,} of {count:,}" if 12 < len(rows) < count else "turbine"
    axes.set(ylim=(rows[-1] + 0.6, rows[0] - 0.6), ylabel=part)


def _legend(figure: Figure, history: History, colours: Colours, stormy: str | None) -> None:
    example = next(iter(colours), _COLOURS[0])
    jobs = [Patch(color=c, label=_OTHERS if c == _OTHERS_COLOUR else short(names[0])) for c, names in colours.items()]
    states: list[Patch | Line2D] = [
        Patch(color=example, label="team at work"),
        Patch(color=pale(example), label="stopped and waiting"),
    ]
    if history.jobs["power_loss"].between(0, 1, "neither").any():
        states.append(Line2D([], [], color=example, linewidth=1.2, label="reduced output"))
    states += [
        Patch(color=lanes.AT_SEA, label="vessel at sea or on hire"),
        Patch(color=lanes.AT_WORK, label="its teams at work"),
        Patch(color=STORM, label=f"too rough for the vessel{f' (above: {short(stormy)})' if stormy else ''}"),
    ]
    figure.legend(handles=states, loc="outside lower center", ncols=len(states), frameon=False)
    if jobs:
        figure.legend(handles=jobs, loc="outside right center", frameon=False, title="Job", alignment="left")
