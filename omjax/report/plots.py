"""Pictures of a sweep."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, ScalarFormatter
from numpy.typing import NDArray

from omjax.analysis.alternatives import COLUMN
from omjax.analysis.summary import Curves, Ranking, Surface
from omjax.report.labels import format_metric, input_unit, metric_unit, with_unit
from omjax.report.pictures import COLOURS, picture
from omjax.scenario import Scenario

_MOST_RANKED = 40
_STAR: dict[str, Any] = {
    "marker": "*",
    "markersize": 16,
    "color": "#D55E00",
    "mec": "white",
    "ls": "",
    "clip_on": False,
}


def plot_sweep(summary: Surface | Curves | Ranking, scenario: Scenario, path: Path) -> None:
    """Draw a line over one input, a heat map over two, a line for each alternative, or their ranking."""
    with picture(path, (9 if isinstance(summary, Curves) else 8, 5.5)) as figure:
        if isinstance(summary, Surface):
            _surface(figure, summary, scenario)
        elif isinstance(summary, Curves):
            _curves(figure, summary, scenario)
        else:
            _ranking(figure, summary, scenario)


def _surface(figure: Figure, surface: Surface, scenario: Scenario) -> None:
    axes = figure.subplots()
    if len(surface.paths) == 1:
        _line(axes, surface, color=COLOURS[0])
    else:
        _heat_map(figure, axes, surface, _label(surface.metric, scenario))
    _annotate(axes, surface, scenario)
    figure.legend(loc="outside lower right", frameon=False)


def _curves(figure: Figure, curves: Curves, scenario: Scenario) -> None:
    """The legend is in the order of each alternative's best."""
    axes, first = figure.subplots(), next(iter(curves.surfaces.values()))
    ranked = sorted(curves.surfaces.items(), key=lambda item: item[1].values[_best(item[1])], reverse=first.maximize)
    for rank, (name, surface) in enumerate(ranked):
        dashes, colour = divmod(rank, len(COLOURS))
        _line(axes, surface, color=COLOURS[colour], ls=("-", "--", ":")[dashes], label=name, markersize=3)
    scale = _scale(np.array([surface.values for _, surface in ranked]), first.maximize)
    if (span := scale[1] - scale[0]) > 0:
        axes.set_ylim(scale[0] - span / 20, scale[1] + span / 20)
    _annotate(axes, ranked[0][1], scenario)
    figure.legend(loc="outside right center", frameon=False)


def _ranking(figure: Figure, ranking: Ranking, scenario: Scenario) -> None:
    table = ranking.table().head(_MOST_RANKED)
    figure.set_figheight(max(3.0, 1.5 + 0.3 * len(table)))
    axes, values = figure.subplots(), table[ranking.metric].to_numpy()
    axes.plot(values, range(len(table)), "o", color=COLOURS[0])
    for row, value in enumerate(values):
        text = format_metric(ranking.metric, value)
        axes.annotate(text, (value, row), xytext=(7, 0), textcoords="offset points", va="center", fontsize="small")
    axes.set_yticks(range(len(table)), table[COLUMN])
    axes.set(xlabel=_label(ranking.metric, scenario), ylim=(len(table) - 0.5, -0.5), xmargin=0.2)
    axes.grid(axis="x", alpha=0.3)
    _title(axes, scenario, "each alternative at its best")


def _best(surface: Surface) -> tuple[Any, ...]:
    return np.unravel_index((np.nanargmax if surface.maximize else np.nanargmin)(surface.values), surface.values.shape)


def _annotate(axes: Axes, surface: Surface, scenario: Scenario) -> None:
    """Mark the best design, and name the axes."""
    best = _best(surface)
    marked = [centres[index] for centres, index in zip(surface.centres, best, strict=True)]
    if len(surface.paths) == 1:
        marked.append(surface.values[best])
        axes.set_ylabel(_label(surface.metric, scenario))
        axes.grid(alpha=0.3)
    axes.plot(*marked, label=f"best: {format_metric(surface.metric, surface.values[best])}", zorder=5, **_STAR)
    for axis, name, centres in zip((axes.xaxis, axes.yaxis), surface.paths, surface.centres, strict=False):
        axis.set_label_text(with_unit(name, input_unit(name, scenario.currency)))
        if centres.dtype.kind == "i":
            axis.set_major_locator(MaxNLocator(integer=True))
    _title(axes, scenario, f"{surface.metric}{', the best design at each point' if surface.is_envelope else ''}")


def _title(axes: Axes, scenario: Scenario, subject: str) -> None:
    axes.set_title(f"{scenario.name}{': ' if scenario.name else ''}{subject}", wrap=True)


def _label(metric: str, scenario: Scenario) -> str:
    return with_unit(metric, metric_unit(metric, scenario.currency))


def _line(axes: Axes, surface: Surface, **style: Any) -> None:
    known = ~np.isnan(surface.values)
    axes.plot(surface.centres[0][known], surface.values[known], marker="o" if known.sum() <= 50 else None, **style)


def _scale(values: NDArray[Any], maximize: bool) -> tuple[float, float]:
    """The range to show. A few very bad designs would flatten all the rest, so it stops short of them."""
    low, first, third, high = np.nanquantile(values, [0, 0.25, 0.75, 1])
    reach = 3 * (third - first) or np.inf
    return (max(low, first - reach), high) if maximize else (low, min(high, third + reach))


def _heat_map(figure: Figure, axes: Axes, surface: Surface, label: str) -> None:
    """Bright is good."""
    low, high = np.nanmin(surface.values), np.nanmax(surface.values)
    norm = Normalize(*_scale(surface.values, surface.maximize))
    colours = "viridis" if surface.maximize else "viridis_r"
    mesh = axes.pcolormesh(*map(_edges, surface.centres), surface.values.T, cmap=colours, norm=norm, rasterized=True)
    extend = "min" if norm.vmin != low else "max" if norm.vmax != high else "neither"
    figure.colorbar(mesh, label=label, extend=extend, format=ScalarFormatter(useOffset=False))


def _edges(centres: NDArray[Any]) -> NDArray[Any]:
    middles = (centres[1:] + centres[:-1]) / 2
    return np.concatenate([[2 * centres[0] - middles[0]], middles, [2 * centres[-1] - middles[-1]]])
