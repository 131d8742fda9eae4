"""The marks that the panels of a timeline share."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgb
from matplotlib.path import Path
from numpy.typing import NDArray

from omjax.weather.runs import runs

STORM = "#E8E8E8"
_RECTANGLE = np.array([Path.MOVETO, Path.LINETO, Path.LINETO, Path.LINETO, Path.CLOSEPOLY], Path.code_type)
_IN_A_PATH = 1000
_MOST_AS_VECTORS = 20_000


def pale(colour: str) -> tuple[float, float, float]:
    """The tint that stands for waiting."""
    red, green, blue = (0.55 + 0.45 * part for part in to_rgb(colour))
    return red, green, blue


def bars(axes: Axes, spans: pd.DataFrame, height: float, colour: Any, layer: float) -> None:
    """Draw each span on its row. One that is narrower than a pixel is fainter, and never wider than it was."""
    start, end, row = (spans[key].to_numpy(float) for key in ("start_h", "end_h", "row"))
    low, high = row - height / 2, row + height / 2
    corners = np.array([[start, end, end, start, start], [low, low, high, high, low]]).T
    # A path for each of a million bars would take gigabytes, and one for them all is more than can be filled.
    groups = (corners[first : first + _IN_A_PATH] for first in range(0, len(corners), _IN_A_PATH))
    paths = [Path(group.reshape(-1, 2), np.tile(_RECTANGLE, len(group))) for group in groups]
    drawn = PathCollection(paths, facecolors=[colour], linewidths=0, zorder=layer, snap=False)
    drawn.set_rasterized(len(corners) > _MOST_AS_VECTORS)
    axes.add_collection(drawn, autolim=False)


def storms(axes: Axes, calm: NDArray[np.bool_], low: float, high: float) -> None:
    """Shade the hours in view that are outside a vessel's limits, between two heights."""
    start_h, end_h = axes.get_xlim()
    starts, lengths = runs(~calm[int(start_h) : int(end_h) + 1])
    starts = starts + int(start_h)
    spans = pd.DataFrame({"start_h": starts, "end_h": starts + lengths, "row": (low + high) / 2})
    bars(axes, spans, high - low, STORM, 0)


def short(name: str) -> str:
    """A name that leaves room for the picture."""
    return name if len(name) <= 28 else f"{name[:13]}…{name[-14:]}"
