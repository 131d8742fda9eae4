"""What is kept of a sweep that streams past: its best rows, and a surface to draw."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.analysis.alternatives import COLUMN
from omjax.engine.designs import Designs, Grid
from omjax.engine.runner import Columns

_MOST_CELLS = 400


class BestRows:
    """The rows with the lowest or highest value of a metric. Of equals, the earlier comes first."""

    def __init__(self, metric: str, maximize: bool, count: int) -> None:
        self.metric, self.sign, self.count = metric, -1 if maximize else 1, count
        self._rows: Columns = {}

    def add(self, block: Columns) -> None:
        """Take in a block of results."""
        scores = self.sign * block[self.metric]
        last = min(self.count, len(scores)) - 1
        chosen = np.flatnonzero(scores <= np.partition(scores, last)[last])
        rows = {name: np.concatenate([self._rows.get(name, c[:0]), c[chosen]]) for name, c in block.items()}
        order = np.argsort(self.sign * rows[self.metric], kind="stable")[: self.count]
        self._rows = {name: column[order] for name, column in rows.items()}

    def table(self) -> pd.DataFrame:
        """The rows, best first."""
        return pd.DataFrame(self._rows)


class Ranking:
    """The best row of each alternative."""

    def __init__(self, names: Sequence[str], metric: str, maximize: bool) -> None:
        self.metric, self.maximize = metric, maximize
        self._best = {name: BestRows(metric, maximize, 1) for name in names}

    def add(self, block: Columns) -> None:
        """Take in a block of results, which are all of one alternative."""
        self._best[block[COLUMN][0]].add(block)

    def table(self) -> pd.DataFrame:
        """The rows, best first."""
        rows = pd.concat([best.table() for best in self._best.values()])
        return rows.sort_values(self.metric, ascending=not self.maximize, kind="stable", ignore_index=True)


class Surface:
    """The best value of a metric in each cell along the first one or two inputs that vary."""

    def __init__(self, designs: Designs, metric: str, maximize: bool) -> None:
        self.metric, self.maximize = metric, maximize
        extents = {path: np.unique(designs.extent(path)) for path in designs.paths}
        varying = [path for path, values in extents.items() if len(values) > 1] or designs.paths[:1]
        self.paths = varying[:2]
        self.centres = [_centres(extents[path], designs, len(self.paths)) for path in self.paths]
        self.values = np.full([len(centres) for centres in self.centres], np.nan)
        self.is_envelope = designs.count > self.values.size
        """Whether designs share cells, so that each shows the best of several."""

    def add(self, block: Columns) -> None:
        """Take in a block of results."""
        cells = tuple(
            np.searchsorted((centres[1:] + centres[:-1]) / 2, block[path])
            for path, centres in zip(self.paths, self.centres, strict=True)
        )
        (np.fmax if self.maximize else np.fmin).at(self.values, cells, block[self.metric].astype(float))


class Curves:
    """A `Surface` over one input for each alternative."""

    def __init__(self, names: Sequence[str], designs: Designs, metric: str, maximize: bool) -> None:
        self.surfaces = {name: Surface(designs, metric, maximize) for name in names}

    def add(self, block: Columns) -> None:
        """Take in a block of results, which are all of one alternative."""
        self.surfaces[block[COLUMN][0]].add(block)

    def crossings(self) -> pd.DataFrame:
        """Where the best alternative gives way to another, by straight lines between the values that were tried."""
        names, first = list(self.surfaces), next(iter(self.surfaces.values()))
        scores = np.array([each.values for each in self.surfaces.values()]) * (-1 if first.maximize else 1)
        is_known = ~np.isnan(scores).any(axis=0)
        scores, places, rows = scores[:, is_known], first.centres[0][is_known], []
        best = scores.argmin(axis=0)
        for at in np.flatnonzero(np.diff(best)):
            before, after = scores[best[at + 1], at : at + 2] - scores[best[at], at : at + 2]
            value = places[at] + (places[at + 1] - places[at]) * before / (before - after)
            rows.append((float(value), names[best[at]], names[best[at + 1]]))
        return pd.DataFrame(rows, columns=[first.paths[0], "best_below", "best_above"])


def _centres(values: NDArray[Any], designs: Designs, axes: int) -> NDArray[Any]:
    """The values themselves where they are few, and else bins that each hold some designs."""
    is_span = not isinstance(designs, Grid) and len(values) == 2 and values.dtype.kind == "f"
    if len(values) <= _MOST_CELLS and not is_span:
        return values
    bins = int(np.clip((designs.count / 4) ** (1 / axes), 2, _MOST_CELLS / axes))
    edges = np.linspace(values[0], values[-1], bins + 1)
    return (edges[1:] + edges[:-1]) / 2
