"""The bounds of the tuned inputs as a unit cube."""

from collections.abc import Mapping
from types import ModuleType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from omjax.scenario.section import Range

_DIGITS = 7


class Box:
    """Maps the unit cube to the inputs, evenly in the scale on which each one matters.

    A range of more than a decade is logarithmic, and a share that nears 1 is logarithmic in what it lacks.
    """

    def __init__(self, bounds: Mapping[str, tuple[float, float]], ranges: Mapping[str, Range]) -> None:
        self.paths = list(bounds)
        self._given = tuple((path, *ends, ranges[path].whole, ranges[path].share) for path, ends in bounds.items())
        self.low, self.high = np.array(list(bounds.values()), float).T
        self.whole = np.array([ranges[path].whole for path in self.paths])
        share = np.array([ranges[path].share for path in self.paths])
        near_one = share & (self.high < 1) & (1 - self.low > 10 * (1 - self.high))
        self._logarithmic = near_one | (self.low > 0) & (self.high > 10 * self.low)
        self._pole = np.where(near_one, 1.0, 0.0)
        logs = self._logarithmic
        self._growth = np.zeros(len(self.paths))
        self._growth[logs] = np.log((self.high - self._pole)[logs] / (self.low - self._pole)[logs])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Box) and self._given == other._given

    def __hash__(self) -> int:
        return hash(self._given)

    def relaxed(self, unit: Any, xp: ModuleType = np) -> Any:
        """The inputs at points of the cube, with whole numbers left fractional."""
        curved = self._pole + (self.low - self._pole) * xp.exp(unit * self._growth)
        return xp.where(self._logarithmic, curved, self.low + unit * (self.high - self.low))

    def stretch(self, unit: NDArray[np.float64]) -> NDArray[np.float64]:
        """The slope of each input along its edge of the cube."""
        return np.where(self._logarithmic, (self.relaxed(unit) - self._pole) * self._growth, self.high - self.low)

    def exact(self, unit: NDArray[np.float64]) -> NDArray[np.float64]:
        """Valid inputs at points of the cube, short enough to be typed again without crossing a step."""
        values = self.relaxed(unit)
        spans = np.where(self._logarithmic, np.abs(values - self._pole), self.high - self.low)
        scale = 10 ** (_DIGITS - 1 - np.floor(np.log10(np.maximum(spans, 1e-9))))
        scale = np.where(self.whole, 1.0, np.maximum(scale, 1.0))
        rounded = np.clip(np.round(values * scale) / scale, self.low, self.high)
        return np.where(unit <= 0, self.low, np.where(unit >= 1, self.high, rounded))

    def by_path(self, design: NDArray[np.float64]) -> dict[str, float]:
        """A design's values as a scenario file would give them."""
        return {
            path: int(v) if whole else float(v) for path, v, whole in zip(self.paths, design, self.whole, strict=True)
        }

    def unit(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        """The points of the cube for inputs within the bounds."""
        with np.errstate(divide="ignore", invalid="ignore"):
            curved = np.log((values - self._pole) / (self.low - self._pole)) / self._growth
            unit = np.where(self._logarithmic, curved, (values - self.low) / (self.high - self.low))
        return np.where(values >= self.high, 1.0, np.nan_to_num(unit))
