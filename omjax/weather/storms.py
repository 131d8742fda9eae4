"""The storms of a series: the spells in which the weather is beyond a limit."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from omjax.weather.runs import runs

# The shapes that a scenario can hold, and for each the mean and the mean square of a Weibull variable of scale 1.
_SHAPES = np.geomspace(10, 0.3, 2000)
_MEANS, _SQUARES = (np.array([math.gamma(1 + power / shape) for shape in _SHAPES]) for power in (1, 2))


class Weibull(NamedTuple):
    """A Weibull distribution, or an array of them."""

    scale: Any
    shape: Any


def storm_sums(stormy: NDArray[np.bool_]) -> tuple[int, int, int]:
    """The number of storms, the sum of their lengths, and the sum of the squares. A gap in the series ends one."""
    lengths = runs(stormy)[1]
    return len(lengths), int(lengths.sum()), int(lengths @ lengths)


def above(values: NDArray[np.float64], limit: float) -> NDArray[np.bool_]:
    """Where a value is known, and beyond a limit by more than its last digit."""
    return values > limit + 1e-9


def weibull_by_moments(mean: Any, mean_square: Any) -> Weibull:
    """The distribution with this mean and mean square.

    The downtime in a storm goes as the square of its length, so this fit keeps it, where one by likelihood would
    follow the many short storms.
    """
    spread, spreads = np.log(mean_square / mean**2), np.log(_SQUARES / _MEANS**2)
    return Weibull(mean / np.interp(spread, spreads, _MEANS), np.interp(spread, spreads, _SHAPES))
