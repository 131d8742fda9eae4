"""The picture of a stock plan's curve."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, PercentFormatter

from omjax.report.labels import metric_unit, with_unit
from omjax.report.pictures import COLOURS

_BLUE, _ORANGE, _GREEN = COLOURS[:3]
_MARKS = {"now": ("held now", "s", _ORANGE), "cheapest": ("cheapest", "D", "black"), "plan": ("plan", "o", _GREEN)}


def stock_curve(figure: Figure, table: pd.DataFrame) -> str:
    """Availability and total cost against the money in stock: the whole curve, and near the marked points."""
    marked = table.attrs["points"]
    points = pd.DataFrame(marked).T.drop(index=["cheapest"] * (marked["cheapest"] == marked["plan"]))
    figure.set_size_inches(10, 6.5)
    panels = figure.subplots(2, 2, sharex="col")
    low, high = points["stock_value"].min(), points["stock_value"].max()
    margin = max(0.3 * (high - low), 0.15 * high)
    first, last = table["stock_value"].searchsorted([low - margin, high + margin])
    near = table.iloc[max(first - 1, 0) : last + 1]
    for column, rows, title in zip(panels.T, (table, near), ("the whole curve", "near the plan"), strict=True):
        for axes, metric in zip(column, ("energy_availability", "total_cost"), strict=True):
            _panel(axes, rows, points, metric)
        column[0].set_title(title, fontsize="medium")
        column[0].yaxis.set_major_formatter(PercentFormatter(1))
        column[1].yaxis.set_major_formatter(EngFormatter())
        column[1].xaxis.set_major_formatter(EngFormatter())
        column[1].set_xlabel(with_unit("money in stock", table.attrs["currency"]))
    panels[0, 0].set_ylabel("energy availability")
    panels[1, 0].set_ylabel(with_unit("total cost", metric_unit("total_cost", table.attrs["currency"])))
    figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside lower right", ncols=5, frameon=False)
    return "what money in stock buys"


def _panel(axes: Axes, rows: pd.DataFrame, points: pd.DataFrame, metric: str) -> None:
    axes.plot(rows["stock_value"], rows[metric], ".-", color=_BLUE, markersize=4, label="best purchase first")
    for name, (label, marker, colour) in _MARKS.items():
        if name in points.index:
            point = points.loc[name]
            axes.plot(point["stock_value"], point[metric], marker, color=colour, markersize=8, label=label)
    if (budget := rows.attrs["budget"]) is not None and budget <= axes.get_xlim()[1]:
        axes.axvline(budget, color="0.4", linestyle="--", linewidth=1, label="budget")
    axes.grid(alpha=0.3)
