"""The pictures of fleet plans and schedules, from their tables alone. Each returns its subject."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, MaxNLocator

from omjax.report.labels import with_unit
from omjax.report.pictures import COLOURS

_BLUE, _ORANGE = COLOURS[:2]
_MOST_LABELS = 12


def fleet_costs(figure: Figure, table: pd.DataFrame) -> str:
    """The five costs of each strategy, or of each plan of a range."""
    axes, varied = figure.subplots(), table.attrs.get("varied")
    costs = table.filter(regex=r"^cost\.").astype(float)
    labels = (
        [", ".join(f"{value:.6g}" for value in row) for row in table[varied].to_numpy()]
        if varied
        else list(table.index)
    )
    below = np.zeros(len(table))
    for (name, values), colour in zip(costs.fillna(0).items(), COLOURS, strict=False):
        axes.bar(range(len(table)), values, 0.7, below, color=colour, label=str(name)[5:].replace("_", " "))
        below += values.to_numpy()
    for place in np.flatnonzero(costs.isna().all(axis=1)).tolist():
        axes.text(place, 0, " no plan", ha="center", va="bottom", rotation=90)
    every = -(-len(table) // _MOST_LABELS)
    axes.set_xticks(range(0, len(table), every), labels[::every], rotation=30 * (len(varied or ()) > 1))
    axes.set(
        xlabel=", ".join(varied or ["strategy"]), ylabel=with_unit("cost", f"{table.attrs['currency']} a year".strip())
    )
    axes.yaxis.set_major_formatter(EngFormatter())
    axes.grid(axis="y", alpha=0.3)
    axes.set_axisbelow(True)
    figure.legend(loc="outside right center", frameon=False, reverse=True)
    return f"plans of the {table.attrs['program']} program"


def _work(axes: Axes, days: pd.DataFrame, label: str) -> None:
    axes.bar(days.index, days["repair_h"], 0.7, color=_ORANGE, label="repair")
    axes.bar(days.index, days["service_h"], 0.7, days["repair_h"], color=_BLUE, label="service")
    axes.set(ylabel=label, axisbelow=True)
    axes.set_ylim(0, 1.15 * max(1.0, (days["repair_h"] + days["service_h"]).max()))
    axes.xaxis.set_major_locator(MaxNLocator(14, integer=True))
    axes.grid(axis="y", alpha=0.3)


def _power(axes: Axes, days: pd.DataFrame, label: str) -> None:
    axes.plot(days.index, days["power_mw"], "o-", color="black", markersize=3, label=label)
    for count, day in enumerate(days.index[days["can_go"] == 0]):
        axes.axvspan(day - 0.5, day + 0.5, color="0.88", linewidth=0, label=None if count else "no access")
    axes.set(ylabel="power of a turbine\nin the shift (MW)", xlim=(0.4, len(days) + 0.6))
    axes.set_ylim(bottom=0)
    axes.grid(axis="y", alpha=0.3)


def _legend(figure: Figure) -> None:
    entries = {
        label: handle for axes in figure.axes for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    figure.legend(list(entries.values()), list(entries), loc="outside lower right", ncols=6, frameon=False)


def outlook(figure: Figure, table: pd.DataFrame) -> str:
    """The work of each day under the forecast power."""
    above, below = figure.subplots(2, sharex=True)
    above.plot(table.index, np.transpose(table.attrs["members_mw"]), color="0.7", linewidth=0.8, label="members")
    _power(above, table, "mean forecast")
    _work(below, table, "work (h), as the\nmean of the members")
    below.set_xlabel("day, from today")
    _legend(figure)
    return "the schedule and the forecast"


def replay(figure: Figure, table: pd.DataFrame) -> str:
    """The work of each policy under the power that came."""
    policies = {str(name): rows.set_index("day") for name, rows in table.groupby("policy", sort=False)}
    figure.set_figheight(6.5)
    above, *panels = figure.subplots(1 + len(policies), sharex=True)
    _power(above, next(iter(policies.values())), "power")
    for axes, (name, days) in zip(panels, policies.items(), strict=True):
        _work(axes, days, f"{name}: work (h)")
        counts = days["by"].value_counts()
        for by, marker in zip(counts.index[1:], "v^sD", strict=False):
            chosen = days[days["by"] == by]
            axes.plot(chosen.index, chosen["service_h"] + chosen["repair_h"], marker, color="black", label=f"by {by}")
    panels[-1].set_xlabel("day")
    _legend(figure)
    return "planned, and as early as possible"
