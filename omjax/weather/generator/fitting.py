"""Fitting the generator to an hourly series."""

import calendar

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import optimize, special

from omjax.errors import InputError, notify
from omjax.weather.generator.climate import (
    LINK_PERIODS_H,
    MEMORY_H,
    SCORES,
    Climate,
    Clock,
    Floats,
    coherence,
    correlations,
    spectrum,
)
from omjax.weather.quantities import QUANTITIES, WAVE_HEIGHT, WIND_SPEED
from omjax.weather.record import Record

_LAGS_H = np.array([1, 2, 3, 4, 6, 9, 12, 18, 24, 36, 48, 72, 96, 144, 216, 336, 504, 720, 1440])
_LONGEST_DELAY_H = 12
_LEAST_HOURS = 168
_CROSSED_SCORES = np.linspace(-2, 2.25, 35)

Months = NDArray[np.intp]


def fit_climate(record: Record) -> Climate:
    """The climate of a series, which may have gaps, and may lack either wind or waves."""
    keys = [key for key in (WAVE_HEIGHT, WIND_SPEED) if key in record.hours]
    month = record.times.month.to_numpy() - 1
    stand_ins = _stand_ins(record, keys)
    values = {key: np.where(np.isin(month, stand_ins), record.values(key), np.nan) for key in keys}
    quantiles = {
        key: np.array([np.nanquantile(values[key][month == m], special.ndtr(SCORES)) for m in stand_ins])
        for key in keys
    }
    variances = {key: _variances(_scores(values[key], month)) for key in keys}
    clock = _clock(values[keys[0]], month, quantiles[keys[0]], variances[keys[0]])
    links, delay_h = np.zeros(len(LINK_PERIODS_H)), 0
    if len(keys) == 2:
        waves, wind = (_anomalies(values[key], month) for key in keys)
        links, delay_h = _links(waves, wind, variances, clock)
    return Climate(quantiles, variances, clock, links, delay_h, record.wind_height_m)


def _stand_ins(record: Record, keys: list[str]) -> Months:
    """For each month, the nearest one that has a week of every quantity."""
    known = record.hours[keys].notna().all(axis=1).to_numpy()
    full = np.flatnonzero(np.bincount(record.times.month[known] - 1, minlength=12) >= _LEAST_HOURS)
    if not len(full):
        raise InputError(
            f"{record.name}: a generator needs a month with at least {_LEAST_HOURS} h of "
            f"{' and '.join(QUANTITIES[key].label for key in keys)}, and it has none."
        )
    if len(full) < 12:
        lacking = ", ".join(calendar.month_abbr[month + 1] for month in range(12) if month not in full)
        notify(f"{record.name}: it has too little of {lacking}, so each of these takes the nearest month's weather.")
    return full[np.abs((np.arange(12)[:, None] - full + 6) % 12 - 6).argmin(axis=1)]


def _scores(values: Floats, month: Months) -> Floats:
    groups = pd.Series(values).groupby(month)
    return special.ndtri(((groups.rank() - 0.5) / groups.transform("count")).to_numpy())


def _anomalies(values: Floats, month: Months) -> Floats:
    groups = pd.Series(values).groupby(month)
    return ((values - groups.transform("mean")) / groups.transform("std").clip(lower=1e-9)).to_numpy()


def _mean(values: Floats) -> float:
    known = values[np.isfinite(values)]
    return float(known.mean()) if len(known) else 0.0


def _variances(scores: Floats) -> Floats:
    """The shares that match how far the scores move in each lag.

    A level is crossed in proportion to the mean distance moved, not to its mean square. Real weather moves in
    bursts, so a fit to the usual correlations would make too many storms, and too short.
    """
    lags = _LAGS_H[np.isfinite(scores).sum() // 4 >= _LAGS_H]
    moved = np.array([_mean(np.abs(scores[lag:] - scores[:-lag])) for lag in lags])
    variogram = np.clip(np.pi / 4 * moved**2, 1e-6, 1.0)
    weights = np.where(lags == 1, 3.0, 1.0)
    rows = (1 - correlations(lags)) * (weights / variogram)[:, None]
    shares = optimize.nnls(np.vstack([rows, np.full(rows.shape[1], 100.0)]), np.append(weights, 100.0), maxiter=999)[0]
    return shares / shares.sum()


def _clock(values: Floats, month: Months, quantiles: Floats, variances: Floats) -> Clock:
    """The clock on which each level is crossed as often as in the series."""
    levels = np.nanquantile(values, special.ndtr(_CROSSED_SCORES))
    paired = np.isfinite(values[1:] + values[:-1])
    before, after = values[:-1][paired], values[1:][paired]
    crossings = np.array([np.sum((before > level) != (after > level)) for level in levels])
    hours = np.bincount(month[1:][paired], minlength=12)
    scores = np.array([np.interp(levels, table, SCORES) for table in quantiles])

    def misfits(numbers: Floats) -> Floats:
        clock = Clock(*numbers)
        level = clock.mean + clock.deviation * scores
        lingering = clock.lingering(level)
        apart = 1 - correlations(clock.pace / lingering) @ variances
        # Two correlated normal values lie on either side of a level with four times Owen's T.
        expected = hours @ (4 * special.owens_t(level, np.sqrt(apart / (2 - apart))) * lingering)
        towards_steady = 0.3 * (numbers - Clock())
        return np.append(np.log((expected + 5) / (crossings + 5)), towards_steady)

    return Clock(
        *optimize.least_squares(misfits, Clock(), bounds=([0.5, -0.8, 0.6], [2, 0.8, 1.25])).x.round(6).tolist()
    )


def _links(waves: Floats, wind: Floats, variances: dict[str, Floats], clock: Clock) -> tuple[Floats, int]:
    """The coherence and the delay that match how the waves follow the wind."""

    def correlation(lag: int) -> float:
        return _mean(waves[max(lag, 0) : len(waves) + min(lag, 0)] * wind[max(-lag, 0) : len(wind) - max(lag, 0)])

    delay_h = max(range(_LONGEST_DELAY_H + 1), key=correlation)
    reach = _LAGS_H[len(waves) // 4 >= _LAGS_H]
    lags = np.concatenate([[0], reach, -reach])
    found = np.array([correlation(lag) for lag in lags])
    # A clock that narrows the waves' spread weakens their correlation with the wind.
    found = found / np.sqrt(clock.deviation**2 + found**2 * (1 - clock.deviation**2))
    size = 2 * MEMORY_H
    shared = np.sqrt(spectrum(variances[WAVE_HEIGHT], size, 1) * spectrum(variances[WIND_SPEED], size, 1))
    rows = np.array([np.fft.irfft(shared * coherence(link, size, 1)) for link in np.eye(len(LINK_PERIODS_H))]).T
    weights = np.where(lags == 0, 10.0, 1.0)
    rows = rows[np.abs(lags - delay_h)] * weights[:, None]
    # Periods with next to no power take the coherence of their neighbours.
    steady = 0.1 * np.diff(np.eye(len(LINK_PERIODS_H)), axis=0)
    targets = np.append(found * weights, np.zeros(len(steady)))
    return optimize.lsq_linear(np.vstack([rows, steady]), targets, bounds=(-1, 1)).x, delay_h
