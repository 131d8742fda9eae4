"""The pictures of the report, each as an address that holds the whole image."""

import base64
import collections
import io
from collections.abc import Callable

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter, PercentFormatter

from omjax.report.analysis_plots import named_rows
from omjax.report.pictures import COLOURS, new_figure


def embedded(inches: tuple[float, float], draw: Callable[[Figure], object]) -> str:
    """Within an `img`, an SVG can run nothing."""
    with new_figure(inches) as figure:
        draw(figure)
        figure.savefig(image := io.BytesIO(), format="svg", metadata={"Date": None})
    return f"data:image/svg+xml;base64,{base64.b64encode(image.getvalue()).decode()}"


def bars(figure: Figure, lines: "pd.Series[float]", label: str) -> None:
    """The lines of a sum."""
    axes = named_rows(figure, lines.index)
    figure.set_figheight(0.9 + 0.3 * len(lines))
    axes.barh(range(len(lines)), lines, color=COLOURS[0])
    axes.set_xlabel(label)
    if lines.max() >= 1e5:
        axes.xaxis.set_major_formatter(EngFormatter())


def access(figure: Figure, table: pd.DataFrame) -> None:
    """A line for each set of limits, told apart by marker as well as colour."""
    axes, names = figure.subplots(), collections.defaultdict(list)
    for name, shares in table.items():
        names[shares.to_numpy().tobytes()].append(str(name))
    lines = [
        axes.plot(table.index, table[name], marker="os^Dv"[place % 5], color=COLOURS[place % len(COLOURS)])[0]
        for place, (name, *_) in enumerate(names.values())
    ]
    axes.set(ylabel="share of the hours within its limits", xlabel="month", ylim=(0, 1.03))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.grid(alpha=0.3)
    figure.legend(lines, [",\n".join(alike) for alike in names.values()], loc="outside right center", frameon=False)
