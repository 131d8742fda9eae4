"""The wait for a weather window, tabulated against its length and the limits, for the operations model."""

import functools
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from omjax.weather.quantities import WAVE_HEIGHT, WIND_SPEED
from omjax.weather.record import Record
from omjax.weather.runs import runs

_Floats = NDArray[np.float64]
Months = tuple[int, int]
"""The first and the last month of a season, from 1."""

_LEAST_IN_SEASON_H = 240
_ENDLESS_H = 1e9


class Scale(NamedTuple):
    """Round values from zero, in stretches that are each given by their end and their step."""

    stretches: tuple[tuple[float, float], ...]

    @property
    def values(self) -> _Floats:
        """All of them, in order."""
        starts = [0.0, *(end for end, _ in self.stretches)]
        parts = (
            np.linspace(start, end, round((end - start) / step), endpoint=False)
            for start, (end, step) in zip(starts, self.stretches, strict=False)
        )
        return np.concatenate([*parts, starts[-1:]])


WAVE_LIMITS_M = Scale(((5, 0.05), (10, 0.5), (30, 5)))
WINDOWS_H = Scale(((48, 1), (168, 6), (720, 24), (8760, 804)))


class Waits(NamedTuple):
    """Both run along `WAVE_LIMITS_M`."""

    mean_h: _Floats
    """From a random hour of a season until a window opens, as (season, limit, `WINDOWS_H`)."""
    longest_h: _Floats
    """The longest window. For any longer, `mean_h` holds the wait for this one."""


@functools.lru_cache(maxsize=64)
def wait_table(record: Record, seasons: tuple[Months, ...], wind_limit: float) -> Waits:
    """A wait may run on past its season, and after the end of the series it goes on from the start.

    Missing hours break a calm and are then left out. A season that the series lacks takes all its hours.
    """
    waves = record.values(WAVE_HEIGHT, "the wait for a weather window")
    wind = record.values(WIND_SPEED) if np.isfinite(wind_limit) else np.zeros_like(waves)
    known = np.isfinite(waves + wind)
    level = np.where(known & (wind <= wind_limit + 1e-9), np.searchsorted(WAVE_LIMITS_M.values + 1e-9, waves), 1 << 20)
    weights, mix = _weights(record, known, seasons)
    sums = _Sums(weights)
    clock = np.append(0, known.cumsum())

    @functools.cache
    def within(limit: int) -> tuple[_Floats, float]:
        starts, lengths = runs(level <= limit)
        if lengths.sum() == len(level):
            return np.zeros((len(weights), len(WINDOWS_H.values))), _ENDLESS_H
        starts = clock[starts]
        if level[0] <= limit and level[-1] <= limit:
            starts, lengths = starts[1:], np.append(lengths[1:-1], lengths[-1] + lengths[0])
        return sums.waits(starts, lengths), float(lengths.max(initial=0))

    # Limits that let the same hours through are worked out once.
    seen = np.append(-1, np.unique(level))
    rows = [within(limit) for limit in seen[np.searchsorted(seen, np.arange(len(WAVE_LIMITS_M.values)), "right") - 1]]
    return Waits(np.einsum("sc,lcw->slw", mix, np.array([row[0] for row in rows])), np.array([row[1] for row in rows]))


def _weights(record: Record, known: NDArray[np.bool_], seasons: tuple[Months, ...]) -> tuple[_Floats, _Floats]:
    """The weights of the known hours in each class of months that no season divides, and each season's mix of those."""
    months = np.arange(1, 13)
    member = np.array([(months - first) % 12 <= (last - first) % 12 for first, last in seasons])
    of_hour = record.times.month.to_numpy()[known] - 1
    member |= member @ np.bincount(of_hour, minlength=12)[:, None] < _LEAST_IN_SEASON_H
    mix, classes = np.unique(member, axis=1, return_inverse=True)
    weights = (classes.ravel()[of_hour] == np.arange(mix.shape[1])[:, None]) * record.season_weights(known)[known]
    return weights, mix / (mix @ weights.sum(axis=1))[:, None]


class _Sums:
    """Running sums of the weights over two laps of the series, from which the wait in any stretch follows."""

    def __init__(self, weights: _Floats) -> None:
        self._hours, self._totals = weights.shape[1], weights.sum(axis=1)
        self._before = np.pad(np.tile(weights, 2).cumsum(axis=1), [(0, 0), (1, 0)])
        self._waited = self._before.cumsum(axis=1)

    def waits(self, starts: NDArray[np.intp], lengths: NDArray[np.intp]) -> _Floats:
        """The weighted sum of the waits for each of `WINDOWS_H`, given the calms. The first needs one calm hour."""
        if not len(starts):
            return np.outer(self._totals, np.full(len(WINDOWS_H.values), self._hours))
        needed, again = np.unique(np.clip(WINDOWS_H.values, 1, lengths.max()).astype(int), return_inverse=True)
        which, calm = np.nonzero(lengths >= needed[:, None])
        first = np.searchsorted(which, np.arange(len(needed)))
        last = np.append(first[1:], len(calm)) - 1
        shut, opens = starts[calm] + lengths[calm] - needed[which] + 1, np.roll(starts[calm], -1)
        opens[last] = starts[calm[first]] + self._hours
        waited = self._waited.take(opens, 1) - self._waited.take(shut, 1) - (opens - shut) * self._before.take(shut, 1)
        return np.maximum(np.add.reduceat(waited, first, axis=1), 0.0)[:, again]
