"""A model as a function of the levels of its parts."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.analysis.evaluate import first_row
from omjax.engine.runner import Columns
from omjax.engine.runners import runner_for
from omjax.models import Case
from omjax.scenario import Scenario
from omjax.scenario.stock import Part

Levels: TypeAlias = NDArray[np.int64]
"""One for each part, or a row of them for each design."""
Floats: TypeAlias = NDArray[np.float64]

MOST_LEVEL = 100_000
_BLOCK = 256
_DISPLACED = ("availability", "variation", "reorder_point")
_NEVER_SHORT = 1 - 1e-7
_FAR = np.unique(np.geomspace(1, MOST_LEVEL, 40).round().astype(int))


class Ladders(NamedTuple):
    """The metrics of the designs that differ from a centre in one part."""

    centre: dict[str, float]
    rungs: list[Levels]
    """For each part its levels, rising. The centre's is among them."""
    metrics: Columns
    """Of the rungs of one part after another."""

    def by_part(self, values: Floats) -> list[Floats]:
        """A column, cut into that of each part."""
        return np.split(values, np.cumsum([len(rungs) for rungs in self.rungs])[:-1])


class Store:
    """Runs any levels by one compiled function. A part with a reorder point keeps the size of its batch."""

    def __init__(self, case: Case, metrics: Sequence[str]) -> None:
        assert case.scenario.stock
        self.case, parts = case, case.scenario.stock.parts
        self.names = list(parts)
        self.prices = np.array([part.price for part in parts.values()], float)
        self.floor = np.array([_batch(part) for part in parts.values()])
        """The least levels: none, or one batch."""
        self.now = self._levels_now()
        self._runner = runner_for(case, metrics, "double", _BLOCK)
        self.top = self._never_short()
        """The levels beyond which a part has nothing to gain."""

    def run(self, designs: Levels, metrics: Sequence[str]) -> Columns:
        """Some metrics of each row of levels."""
        blocks = []
        for start in range(0, len(designs), _BLOCK):
            found = self._runner(self._inputs(designs[start : start + _BLOCK].T))
            blocks.append([found[name] for name in metrics])
        return dict(zip(metrics, np.concatenate(blocks, axis=1), strict=True))

    def metrics_at(self, levels: Levels) -> "pd.Series[float]":
        """Every metric of one design."""
        return first_row(self._runner(self._inputs(levels[:, None])), self.case.scenario)

    def ladders(self, centre: Levels, lowest: Levels, reach: int, metrics: Sequence[str]) -> Ladders:
        """Each part from its lowest level to its top: every level within reach of the centre, and fewer beyond."""
        away = np.concatenate([np.arange(reach + 1), _FAR[1.5 * reach < _FAR]])
        rungs = [
            np.unique(np.clip(np.concatenate([level - away, level + away]), low, max(top, level)))
            for level, low, top in zip(centre, lowest, self.top, strict=True)
        ]
        parts, levels = np.repeat(np.arange(len(rungs)), [len(one) for one in rungs]), np.concatenate(rungs)
        is_moved = levels != centre[parts]
        found = self.run(np.vstack([centre, moved(centre, parts[is_moved], levels[is_moved])]), metrics)
        rows = np.cumsum(is_moved) * is_moved
        return Ladders({k: v[0] for k, v in found.items()}, rungs, {k: v[rows] for k, v in found.items()})

    def by_name(self, levels: Levels) -> dict[str, int]:
        """Levels as plain data."""
        return dict(zip(self.names, levels.tolist(), strict=True))

    def scenario_at(self, levels: Levels) -> Scenario:
        """The scenario with these levels, and without the keys of a part that they displace."""
        displaced = {f"stock.parts.{name}.{key}": None for name in self.names for key in _DISPLACED}
        return self.case.scenario.replace(displaced | {path: int(n) for path, n in self._inputs(levels).items()})

    def _inputs(self, levels: Levels) -> dict[str, Any]:
        inputs = {}
        for name, level, batch in zip(self.names, levels, self.floor, strict=True):
            inputs[f"stock.parts.{name}.level"] = level
            if batch:
                inputs[f"stock.parts.{name}.reorder_point"] = level - batch
        return inputs

    def _levels_now(self) -> Levels:
        found = runner_for(self.case, [f"stock.{name}" for name in self.names], "double", 1)({})
        return np.rint(np.concatenate(list(found.values()))).astype(int).clip(max=MOST_LEVEL)

    def _never_short(self) -> Levels:
        """All the parts rise together. More turbines then run and fail, so it is repeated until none moves."""
        more = np.concatenate([np.arange(64), np.geomspace(64, MOST_LEVEL, _BLOCK - 64).round().astype(int)])
        top, fill_rates = self.floor, [f"fill_rate.{name}" for name in self.names]
        while True:
            designs = np.minimum(top + more[:, None], MOST_LEVEL)
            is_enough = np.column_stack(list(self.run(designs, fill_rates).values())) >= _NEVER_SHORT
            first = (is_enough | (designs == MOST_LEVEL)).argmax(axis=0)
            if not first.any():
                return top
            top = designs[first, np.arange(len(top))]


def moved(centre: Levels, parts: Levels, levels: Levels) -> Levels:
    """Copies of a design, each with one part at another level."""
    designs = np.tile(centre, (len(parts), 1))
    designs[np.arange(len(parts)), parts] = levels
    return designs


def additive(metric: str, values: Any) -> Any:
    """A rising function of a metric, in which the effects of the parts most nearly add up.

    Hours stopped per running hour add up, and an availability is one over their sum plus one.
    """
    return -1 / np.maximum(values, 1e-9) if metric in ("availability", "energy_availability") else values


def _batch(part: Part) -> int:
    if part.level is None or part.reorder_point is None or part.turnaround_h is not None:
        return 0
    return part.level - part.reorder_point
