"""The storms of a series, tabulated against the limits of a vessel so that a model can interpolate between them."""

import functools
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from omjax.weather.quantities import WAVE_HEIGHT, WIND_SPEED
from omjax.weather.record import Record
from omjax.weather.runs import runs
from omjax.weather.storms import above, weibull_by_moments


class Axis(NamedTuple):
    """Limits in equal ratios, which reach past the highest value that a series can hold."""

    first: float
    log_step: float
    size: int

    @property
    def limits(self) -> NDArray[np.float64]:
        """The limits."""
        return self.first * np.exp(self.log_step * np.arange(self.size))


WAVES = Axis(0.05, 0.05, 133)
WINDS = Axis(0.5, 0.08, 70)
TINY = 1e-9
"""Added to the sums, it makes storms 1 h long at a limit that has none."""


class StormTable(NamedTuple):
    """Arrays along `WAVES` and perhaps `WINDS`. The sums are over the storms of one hour of the series."""

    count: Any
    stormy: Any
    """The sum of their lengths, which is the share of the time in them."""
    squares: Any
    calm: Any
    shape: Any
    scale_ratio: Any
    """The Weibull scale over `squares / stormy`, the mean length of the storm that a stormy hour is in."""


def smoothed(table: NDArray[np.float64], axis: int = 0) -> NDArray[np.float64]:
    """A table averaged a little along `WAVES`. Heights are often given to 0.1 m, which would show in a gradient."""
    places = np.arange(WAVES.size)
    lower, higher = (table.take(places + step, axis, mode="clip") for step in (-1, 1))
    return (lower + 2 * table + higher) / 4


@functools.lru_cache(maxsize=8)
def storm_table(record: Record, with_wind: bool) -> StormTable:
    """A storm is a spell beyond either limit. Missing hours end one, and count neither as stormy nor as calm."""
    waves = record.values(WAVE_HEIGHT)
    wind = record.values(WIND_SPEED) if with_wind else np.zeros_like(waves)
    known = np.isfinite(waves + wind)
    weights = record.season_weights(known)
    before = np.append(0.0, np.cumsum(weights / weights.sum()))

    def beyond(values: NDArray[np.float64], limits: NDArray[np.float64]) -> list[NDArray[np.bool_]]:
        """Up to the first limit that no hour is beyond."""
        return [known & above(values, limit) for limit in limits[: np.searchsorted(limits, values[known].max()) + 1]]

    def sums(stormy: NDArray[np.bool_]) -> tuple[float, float, float]:
        starts, lengths = runs(stormy)
        shares = before[starts + lengths] - before[starts]
        return (shares / lengths).sum(), shares.sum(), (shares * lengths).sum()

    windy = beyond(wind, WINDS.limits)
    table = np.array([[sums(rough | strong) for strong in windy] for rough in beyond(waves, WAVES.limits)])
    table = smoothed(np.pad(table, [(0, WAVES.size - len(table)), (0, WINDS.size - len(windy)), (0, 0)], mode="edge"))
    count, stormy, squares = np.moveaxis(table if with_wind else table[:, 0], -1, 0)
    scale_h, shape = weibull_by_moments((stormy + TINY) / (count + TINY), (squares + TINY) / (count + TINY))
    stormy = np.minimum(stormy, 1.0)
    return StormTable(count, stormy, squares, 1 - stormy, shape, scale_h * (stormy + TINY) / (squares + TINY))
