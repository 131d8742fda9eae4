"""The usual picture of each analysis, from its table alone."""

import re
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, MaxNLocator, PercentFormatter

from omjax.analysis.alternatives import COLUMN
from omjax.analysis.metric_kinds import SHARES, group_of, more_is_better
from omjax.report import farm_plots, planning_plots
from omjax.report.labels import format_metric, metric_unit, with_unit
from omjax.report.pictures import COLOURS, picture
from omjax.report.stock_plot import stock_curve

_MOST_BARS = 20
_BLUE, _ORANGE = COLOURS[:2]


def is_drawn(table: pd.DataFrame) -> bool:
    """Whether it is the table of an analysis that has a picture."""
    return table.attrs.get("analysis") in _DRAWERS


def plot_analysis(table: pd.DataFrame, path: Path) -> None:
    """Draw such a table."""
    with picture(path, (9, 5.5)) as figure:
        subject = _DRAWERS[table.attrs["analysis"]](figure, table) + " (emulated)" * ("emulator" in table.attrs)
        figure.suptitle(": ".join(filter(None, [table.attrs["name"], subject])), wrap=True)


def named_rows(figure: Figure, names: "pd.Index[str]") -> Axes:
    """Axes with a row for each name, from the top."""
    figure.set_figheight(max(3.0, 1.8 + 0.3 * len(names)))
    axes = figure.subplots()
    axes.set_yticks(range(len(names)), [re.sub(r"(?<=\w{2})\+", "\n+ ", name) for name in names])
    axes.set(ylim=(max(len(names), 1) - 0.5, -0.5), axisbelow=True)
    axes.grid(axis="x", alpha=0.3)
    return axes


def _metric_axis(axes: Axes, side: str, metric: str, table: pd.DataFrame) -> None:
    axis = axes.xaxis if side == "x" else axes.yaxis
    axis.set_label_text(with_unit(metric, metric_unit(metric, table.attrs["currency"])))
    axis.set_major_locator(MaxNLocator(6))
    if group_of(metric) in SHARES:
        axis.set_major_formatter(PercentFormatter(1))
    elif max(axis.get_data_interval()) >= 1e5:
        axis.set_major_formatter(EngFormatter())


def tornado(figure: Figure, table: pd.DataFrame) -> str:
    """Draw the largest elasticities."""
    shown = table[table["elasticity"].fillna(0) != 0].head(_MOST_BARS)
    axes, metric = named_rows(figure, shown.index), table.attrs["metric"]
    for sign, colour, label in ((1, _BLUE, "input 1% higher"), (-1, _ORANGE, "input 1% lower")):
        axes.barh(range(len(shown)), sign * shown["elasticity"], color=colour, label=label)
    axes.axvline(0, color="black", linewidth=0.8)
    axes.set_xlabel(f"change in {metric} (% of {format_metric(metric, table.attrs['base'])})")
    figure.legend(loc="outside lower right", ncols=2, frameon=False)
    return f"what moves {metric}"


def _with_intervals(axes: Axes, shown: pd.DataFrame, column: str, offset: float, colour: str, label: str) -> None:
    reach = shown.get(f"{column}_high", shown[column]) - shown[column]
    axes.barh(np.arange(len(shown)) + offset, shown[column], 0.4, xerr=reach, color=colour, label=label)


def _sobol(figure: Figure, table: pd.DataFrame) -> str:
    axes = named_rows(figure, (shown := table.head(_MOST_BARS)).index)
    _with_intervals(axes, shown, "total", -0.2, _BLUE, "total")
    _with_intervals(axes, shown, "first_order", 0.2, _ORANGE, "first order")
    axes.set_xlabel("share of the variance, with its 95% confidence interval")
    figure.legend(loc="outside lower right", ncols=2, frameon=False)
    return f"Sobol indices of {table.attrs['metric']}"


def _morris(figure: Figure, table: pd.DataFrame) -> str:
    axes, metric = named_rows(figure, (shown := table.head(_MOST_BARS)).index), table.attrs["metric"]
    _with_intervals(axes, shown, "mu_star", -0.2, _BLUE, "μ*: mean size, with its 95% confidence interval")
    _with_intervals(axes, shown, "sigma", 0.2, _ORANGE, "spread: curvature and interactions")
    _metric_axis(axes, "x", metric, table)
    axes.set_xlabel(f"effect of the whole range on {axes.get_xlabel()}")
    figure.legend(loc="outside lower right", ncols=2, frameon=False)
    return f"Morris screening of {metric}"


def _front(figure: Figure, table: pd.DataFrame) -> str:
    axes = figure.subplots()
    across, up, *third = table.attrs["minimize"] + table.attrs["maximize"]
    if third:
        colours = "viridis" if third[0] in table.attrs["maximize"] else "viridis_r"
        points = axes.scatter(table[across], table[up], 22, table[third[0]], cmap=colours)
        _metric_axis(figure.colorbar(points).ax, "y", third[0], table)
    else:
        groups = table.groupby(COLUMN, sort=False) if COLUMN in table else [(None, table)]
        for index, (name, rows) in enumerate(groups):
            shape, colour = divmod(index, len(COLOURS))
            axes.scatter(rows[across], rows[up], 22, COLOURS[colour], marker="os^D"[shape % 4], label=name)
        if COLUMN in table and len(table):
            figure.legend(loc="outside right center", frameon=False)
    _metric_axis(axes, "x", across, table)
    _metric_axis(axes, "y", up, table)
    axes.grid(alpha=0.3)
    return f"the {len(table):,} unbeaten designs"


def _distributions(figure: Figure, table: pd.DataFrame) -> str:
    curves = {name: values for name, values in table.attrs["percentiles"].items() if name in table.index}
    columns = min(len(curves), 2)
    figure.set_figheight(1.3 + 2.7 * (rows := -(-len(curves) // columns)))
    panels = figure.subplots(rows, columns, squeeze=False).ravel()
    shares = np.linspace(0, 1, 101)
    for axes, (name, values) in zip(panels, curves.items(), strict=False):
        row, tail = table.loc[name], slice(None, 11) if more_is_better(name) else slice(90, None)
        axes.plot(values, shares, color=_BLUE)
        axes.plot(values[tail], shares[tail], color=_ORANGE, linewidth=3, label="worst tenth")
        axes.plot(row[["p10", "p50", "p90"]], [0.1, 0.5, 0.9], "o", color=_BLUE, label="P10, P50, P90")
        axes.axvline(row["mean"], color="black", linestyle="--", linewidth=1, label="mean")
        _metric_axis(axes, "x", name, table)
        axes.set(ylabel="share of outcomes below", ylim=(0, 1))
        axes.yaxis.set_major_formatter(PercentFormatter(1))
        axes.grid(alpha=0.3)
    for axes in panels[len(curves) :]:
        axes.set_visible(False)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower right", ncols=3, frameon=False)
    return f"{table.attrs['samples']:,} draws of the uncertain inputs"


def _residuals(figure: Figure, table: pd.DataFrame) -> str:
    axes = named_rows(figure, (seen := table[table["kind"] == "metric"]).index)
    axes.axvspan(-2, 2, color="0.9", label="within two errors")
    for column, colour, marker in (("start", _ORANGE, "s"), ("fitted", _BLUE, "o")):
        misses = (seen[column] - seen["observed"]) / seen["error"]
        axes.plot(misses, range(len(seen)), marker, color=colour, label=column)
    axes.set_xlabel("model less observed, in errors of the observation")
    figure.legend(loc="outside lower right", ncols=3, frameon=False)
    return "the model beside what was observed"


_DRAWERS: dict[str, Callable[[Figure, pd.DataFrame], str]] = {
    "cashflow": farm_plots.cashflow,
    "turbine_map": farm_plots.turbine_map,
    "elasticity": tornado,
    "sobol": _sobol,
    "morris": _morris,
    "pareto": _front,
    "uncertainty": _distributions,
    "calibration": _residuals,
    "stock": stock_curve,
    "fleet": planning_plots.fleet_costs,
    "schedule": planning_plots.outlook,
    "replay": planning_plots.replay,
}
