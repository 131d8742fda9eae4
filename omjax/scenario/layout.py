"""Where a farm's turbines and substations stand, and the cables between them."""

import functools
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from omjax.scenario.positions import on_a_plane

SUBSTATION, TURBINE, SHORE = "substation", "turbine", -1


@dataclass(frozen=True)
class Layout:
    """The rows of a layout, once they are known to make a tree toward the shore."""

    names: tuple[str, ...]
    types: tuple[str, ...]
    """Empty for a turbine of no special type."""
    feeds: tuple[int, ...] | None
    """The row that each feeds, or SHORE. It is None if the cables are not known."""
    axes: tuple[str, str]
    """`x_m` and `y_m`, or `longitude` and `latitude`."""
    points: tuple[tuple[float, float], ...]
    source: str = field(default="", compare=False)
    """The file, if it came from one."""
    row_numbers: tuple[int, ...] = field(default=(), compare=False, repr=False)

    def __hash__(self) -> int:
        return hash(self.names)

    def place(self, row: int) -> str:
        """The start of a message about a row."""
        return f"{self.source} row {self.row_numbers[row]}" if self.source else self.names[row]

    def as_data(self) -> dict[str, dict[str, Any]]:
        """As a scenario file has it."""
        rows: list[dict[str, Any]] = [dict(zip(self.axes, point, strict=True)) for point in self.points]
        for row, kind in zip(rows, self.types, strict=True):
            row |= {"type": kind} if kind else {}
        for row, fed in zip(rows, self.feeds or (), strict=False):
            row["feeds"] = "" if fed == SHORE else self.names[fed]
        return dict(zip(self.names, rows, strict=True))

    @functools.cached_property
    def km(self) -> NDArray[np.float64]:
        """East and north of each row, as (row, 2)."""
        points = np.array(self.points, float)
        return points / 1000 if self.axes[0] == "x_m" else on_a_plane(points)

    @functools.cached_property
    def turbines(self) -> list[int]:
        """Their rows."""
        return [row for row, kind in enumerate(self.types) if kind != SUBSTATION]

    @functools.cached_property
    def substations(self) -> list[int]:
        """Likewise."""
        return [row for row, kind in enumerate(self.types) if kind == SUBSTATION]

    @functools.cached_property
    def outward(self) -> list[int]:
        """The rows from the shore outward, a string at a time, so that all that lies behind a row follows it."""
        return list(self._walk())

    @functools.cached_property
    def behind(self) -> list[int]:
        """The turbines whose power passes through each row, with the row itself."""
        counts = [int(kind != SUBSTATION) for kind in self.types]
        for row in reversed(self.outward):
            if self.feeds and self.feeds[row] != SHORE:
                counts[self.feeds[row]] += counts[row]
        return counts

    @functools.cached_property
    def mean_move_km(self) -> float:
        """Between two turbines that are picked at random."""
        return mean_distance(self.km[self.turbines])

    def _walk(self) -> Iterator[int]:
        fed_by: dict[int, list[int]] = {}
        for row, fed in enumerate(self.feeds or [SHORE] * len(self.names)):
            fed_by.setdefault(fed, []).append(row)
        ahead = fed_by.get(SHORE, [])[::-1]
        while ahead:
            yield (row := ahead.pop())
            ahead += fed_by.get(row, [])[::-1]


def square_grid(turbines: int) -> NDArray[np.float64]:
    """East and north of so many turbines, row by row, at a spacing of 1."""
    north, east = np.divmod(np.arange(turbines), int(np.ceil(np.sqrt(turbines))))
    return np.stack([east, north], axis=1).astype(float)


@functools.lru_cache(maxsize=64)
def grid_move(turbines: int) -> float:
    """The mean distance between two turbines of that grid."""
    return mean_distance(square_grid(turbines))


def mean_distance(points: NDArray[np.float64]) -> float:
    """Over all pairs of different points."""
    count = len(points)
    total = sum(np.hypot(*(points[:at] - points[at]).T).sum() for at in range(count))
    return float(2 * total / max(count * (count - 1), 1))
