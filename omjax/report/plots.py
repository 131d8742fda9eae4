"""Pictures of a sweep."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, ScalarFormatter
from numpy.typing import NDArray

from omjax.analysis.summary import Surface
from omjax.report.labels import format_metric, metric_unit, path_unit, with_unit
from omjax.report.pictures import picture
from omjax.scenario import Scenario

_STAR: dict[str, Any] = {
    "marker": "*",
    "markersize": 16,
    "color": "#D55E00",
    "mec": "white",
    "ls": "",
    "clip_on": False,
}


def plot_surface(surface: Surface, scenario: Scenario, path: Path) -> None:
    """Draw a line over one input or a heat map over two, with the best design marked."""
    with picture(path, (8, 5.5)) as figure:
        axes = figure.subplots()
        label = with_unit(surface.metric, metric_unit(surface.metric, scenario.currency))
        best = np.unravel_index(
            (np.nanargmax if surface.maximize else np.nanargmin)(surface.values), surface.values.shape
        )
        marked = [centres[index] for centres, index in zip(surface.centres, best, strict=True)]
        if len(surface.paths) == 1:
            _line(axes, surface, label)
            marked.append(surface.values[best])
        else:
            _heat_map(figure, axes, surface, label)
        axes.plot(*marked, label=f"best: {format_metric(surface.metric, surface.values[best])}", zorder=5, **_STAR)
        for axis, name, centres in zip((axes.xaxis, axes.yaxis), surface.paths, surface.centres, strict=False):
            axis.set_label_text(with_unit(name, path_unit(name, scenario.currency)))
            if centres.dtype.kind == "i":
                axis.set_major_locator(MaxNLocator(integer=True))
        envelope = ", the best design at each point" if surface.is_envelope else ""
        axes.set_title(f"{scenario.name}{': ' if scenario.name else ''}{surface.metric}{envelope}", wrap=True)
        figure.legend(loc="outside lower right", frameon=False)


def _line(axes: Axes, surface: Surface, label: str) -> None:
    known = ~np.isnan(surface.values)
    marker = "o" if known.sum() <= 50 else None
    axes.plot(surface.centres[0][known], surface.values[known], marker=marker, color="#0072B2")
    axes.set_ylabel(label)
    axes.grid(alpha=0.3)


def _heat_map(figure: Figure, axes: Axes, surface: Surface, label: str) -> None:
    """Bright is good. A few very bad designs would flatten all the rest, so the scale stops short of them."""
    low, first, third, high = np.nanquantile(surface.values, [0, 0.25, 0.75, 1])
    reach = 3 * (third - first) or np.inf
    norm = Normalize(max(low, first - reach), high) if surface.maximize else Normalize(low, min(high, third + reach))
    colours = "viridis" if surface.maximize else "viridis_r"
    mesh = axes.pcolormesh(*map(_edges, surface.centres), surface.values.T, cmap=colours, norm=norm, rasterized=True)
    extend = "min" if norm.vmin != low else "max" if norm.vmax != high else "neither"
    figure.colorbar(mesh, label=label, extend=extend, format=ScalarFormatter(useOffset=False))


def _edges(centres: NDArray[Any]) -> NDArray[Any]:
    middles = (centres[1:] + centres[:-1]) / 2
    return np.concatenate([[2 * centres[0] - middles[0]], middles, [2 * centres[-1] - middles[-1]]])
