"""How long the storms of a series hold up a job, by season and against the limits of a vessel."""

import functools
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from omjax.weather.quantities import WAVE_HEIGHT, WIND_SPEED
from omjax.weather.record import Record
from omjax.weather.runs import runs
from omjax.weather.storm_tables import WAVES, WINDS, smoothed

SEASONS = ("dec_feb", "mar_may", "jun_aug", "sep_nov")
FIRST_LENGTH_H = 6.0
LENGTHS_H = FIRST_LENGTH_H * (2.0 ** np.arange(12) - 1)
"""The hours of calm that a job may need, from none to well over a year."""
LEAST_CALM = 1e-6
"""A farm that can never be reached still has a finite cost of energy."""

_LEAST_IN_SEASON_H = 240
_Floats = NDArray[np.float64]


class _Hours(NamedTuple):
    """The hours that are not missing, joined up."""

    known: NDArray[np.bool_]
    wave: NDArray[np.intp]
    wind: NDArray[np.intp]
    """The first of `WAVES` and of `WINDS` that each is within."""
    weights: _Floats
    """A row for each season, which adds up to 1. A season that the series lacks takes all its hours."""


def seasonal_means(record: Record, with_wind: bool, amount: _Floats | None = None) -> tuple[_Floats, _Floats]:
    """The parts of a season's mean amount that fall in storms and in calm. Without one, the shares of its time.

    Both run along `SEASONS`, `WAVES` and perhaps `WINDS`.
    """
    hours, shape = _hours(record, with_wind), (WAVES.size + 1, WINDS.size + 1)
    cells = np.ravel_multi_index((hours.wave, hours.wind), shape)
    weights = hours.weights if amount is None else hours.weights * amount[hours.known]
    within = np.array([np.bincount(cells, row, np.prod(shape)).reshape(shape) for row in weights]).cumsum(1).cumsum(2)
    total, within = within[:, -1:, -1:], within[:, :-1, :-1]
    return _finished(total - within, with_wind), _finished(within, with_wind)


@functools.lru_cache(maxsize=8)
def storm_hours(record: Record, with_wind: bool) -> _Floats:
    """The mean hours of storm that pass from a random time until each of `LENGTHS_H` of calm has passed.

    It runs along `SEASONS`, which is that of the start, `WAVES`, perhaps `WINDS`, and `LENGTHS_H`. The series starts
    again at its end.
    """
    hours = _hours(record, with_wind)
    before = np.vstack([np.zeros(len(SEASONS)), hours.weights.T.cumsum(axis=0)])
    timed = np.vstack([np.zeros(len(SEASONS)), (hours.weights * (np.arange(len(hours.wave)) + 0.5)).T.cumsum(axis=0)])

    @functools.cache
    def within(wave: int, wind: int) -> _Floats:
        return _held_up((hours.wave > wave) | (hours.wind > wind), before, timed)

    # Limits that let the same hours through are worked out once, at the highest waves and wind among those hours.
    seen = np.zeros((WAVES.size + 1, WINDS.size + 1), bool)
    seen[hours.wave, hours.wind] = True
    waves, winds = (
        np.maximum.accumulate(np.maximum.accumulate(np.where(seen, index, -1), 0), 1)[
            :-1, : WINDS.size * with_wind or 1
        ]
        for index in np.indices(seen.shape)
    )
    table = np.array([list(map(within, *row)) for row in zip(waves.tolist(), winds.tolist(), strict=True)])
    return np.moveaxis(table if with_wind else table[:, 0], -1, 0)


def _held_up(stormy: NDArray[np.bool_], before: _Floats, timed: _Floats) -> _Floats:
    """A storm holds up the jobs that start in it for its rest, and those that are not done before it for all of it.

    `before` and `timed` are the running sums of the weights, and of the weights times the time.
    """
    starts, lengths = runs(stormy)
    if (calm_h := len(stormy) - lengths.sum()) == 0:
        return np.outer((LENGTHS_H + 1) / LEAST_CALM, before[-1])
    ends, passed = starts + lengths, np.append(0, lengths.cumsum())
    rests = ends @ (before[ends] - before[starts]) - (timed[ends] - timed[starts]).sum(axis=0)
    calm_before = starts - passed[:-1]
    laps, first_calm = np.divmod(calm_before - LENGTHS_H[1:, None].astype(int), calm_h)
    first_start = first_calm + passed[np.searchsorted(calm_before, first_calm, "right")]
    earlier = lengths @ before[starts] - lengths @ before[first_start] - np.outer(laps @ lengths, before[-1])
    round_the_end = lengths[0] * (before[-1] - before[starts[-1]]) if stormy[0] and stormy[-1] else 0 * rests
    return np.maximum(rests + np.vstack([round_the_end, earlier]), 0.0)


@functools.lru_cache(maxsize=8)
def _hours(record: Record, with_wind: bool) -> _Hours:
    waves = record.values(WAVE_HEIGHT, "a vessel's access")
    wind = record.values(WIND_SPEED) if with_wind else np.zeros_like(waves)
    known = np.isfinite(waves + wind)
    in_season = (record.times.month.to_numpy() % 12 // 3 == np.arange(len(SEASONS))[:, None])[:, known]
    in_season |= in_season.sum(axis=1, keepdims=True) < _LEAST_IN_SEASON_H
    weights = in_season * record.season_weights(known)[known]
    wave, gust = (np.searchsorted(axis.limits + 1e-9, v[known]) for axis, v in ((WAVES, waves), (WINDS, wind)))
    return _Hours(known, wave, gust, weights / weights.sum(axis=1, keepdims=True))


def _finished(table: _Floats, with_wind: bool) -> _Floats:
    return smoothed(np.maximum(table if with_wind else table[:, :, 0], 0.0), axis=1)
