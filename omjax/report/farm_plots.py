"""The map of a farm, and its cash flow."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from omjax.report.labels import with_unit
from omjax.report.pictures import COLOURS

_BLUE, _ORANGE, _GREEN = COLOURS[:3]
_MARKERS = "o^DvP<X>"
_MOST_NAMED = 100
_SCALES = {1e9: "billion", 1e6: "million", 1e3: "thousand", 1.0: ""}


def turbine_map(figure: Figure, table: pd.DataFrame) -> str:
    """Bright is good. The colours span at least eight standard errors, so that noise does not pass for a pattern."""
    figure.set_figheight(6.5)
    axes, shares = figure.subplots(), table["availability"]
    reach = max(np.ptp(shares) / 2, 4 * table["standard_error"].median(), 5e-4)
    high = min((shares.min() + shares.max()) / 2 + reach, 1.0)
    size = float(np.clip(12_000 / len(table), 6, 170))
    axes.add_collection(LineCollection(table.attrs["cables"], colors="0.6", linewidths=1, zorder=1))
    kinds = table.groupby(table["type"] if "type" in table else np.zeros(len(table)), sort=False)
    for place, (kind, rows) in enumerate(kinds):
        marker = _MARKERS[place % len(_MARKERS)]
        colours: dict[str, Any] = {"c": rows["availability"].to_numpy(), "vmin": high - 2 * reach, "vmax": high}
        dots = axes.scatter(
            rows["x_km"], rows["y_km"], size, marker=marker, edgecolors="0.3", linewidths=0.4, **colours
        )
        if len(kinds) > 1:
            axes.plot([], [], marker, color="0.5", label=f" {kind}")
    if substations := table.attrs["substations"]:
        axes.plot(*np.array(list(substations.values())).T, "s", color="black", markersize=9, label=" substation")
    if "name" in table and len(table) <= _MOST_NAMED:
        for name, point in [*zip(table["name"], table[["x_km", "y_km"]].to_numpy(), strict=True), *substations.items()]:
            axes.annotate(
                name, (point[0], point[1]), xytext=(0, 8), textcoords="offset points", ha="center", fontsize=7
            )
    axes.set(xlabel="East (km)", ylabel="North (km)", xmargin=0.08, ymargin=0.08)
    axes.set_aspect("equal", "datalim")
    figure.colorbar(dots, label="Availability", format=PercentFormatter(1))
    if substations or len(kinds) > 1:
        figure.legend(loc="outside lower center", ncols=6, frameon=False)
    return "availability by turbine"


def cashflow(figure: Figure, table: pd.DataFrame) -> str:
    """The years of operation, and under them the running total, which starts with the investment."""
    figure.set_figheight(7)
    yearly, running = figure.subplots(2, sharex=True, height_ratios=(3, 2))
    years = table.iloc[1:] / _scaled(yearly, table["revenue"], table.attrs["currency"], "In the year")
    yearly.bar(years.index, years["revenue"], color=_BLUE, alpha=0.45, label="revenue")
    yearly.bar(years.index, -years["opex"], color=_ORANGE, label="opex")
    if years["capital"].any():
        yearly.bar(years.index, -years["capital"], bottom=-years["opex"], color="0.6", label="decommissioning")
    yearly.vlines(years.index, years["p10.net"], years["p90.net"], color="black", label="P10 to P90")
    yearly.plot(years.index, years["net"], "o", color="black", markersize=3.5, label="net")
    yearly.legend(ncols=5, loc="lower center", bbox_to_anchor=(0.5, 1), frameon=False)
    scale = _scaled(running, table["cumulative"], table.attrs["currency"], "Running total")
    running.fill_between(
        table.index, table["p10.cumulative"] / scale, table["p90.cumulative"] / scale, color=_BLUE, alpha=0.25, lw=0
    )
    running.plot(table["cumulative"] / scale, color=_BLUE, label="net, with P10 to P90")
    running.plot(table["discounted"].cumsum() / scale, color=_GREEN, ls="--", label="discounted, which ends at the NPV")
    running.legend(frameon=False)
    running.set_xlabel("Year")
    running.xaxis.set_major_locator(MaxNLocator(integer=True))
    return "cash flow, in the money of each year"


def _scaled(axes: Axes, amounts: "pd.Series[float]", currency: str, label: str) -> float:
    """Name an axis of money, and give the amount that is 1 on it."""
    scale = next((scale for scale in _SCALES if amounts.abs().max() >= 2 * scale), 1.0)
    axes.set(ylabel=with_unit(label, f"{_SCALES[scale]} {currency}".strip()), axisbelow=True)
    axes.axhline(0, color="black", lw=0.8)
    axes.grid(alpha=0.3)
    return scale
