"""From values at any times to one for each hour."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.errors import InputError, notify
from omjax.files.numbers import format_number
from omjax.weather.quantities import COLUMNS, DIRECTIONS, QUANTITIES, WAVE_HEIGHT, WIND_SPEED
from omjax.weather.reading.calendar import Seconds
from omjax.weather.reading.samples import Samples
from omjax.weather.record import Record
from omjax.weather.runs import runs

LONGEST_FILLED_H = 6
_MOST_YEARS = 200
_MOST_CLASHING = 0.1
# Times that a spreadsheet has added up drift to just short of the hour.
_DRIFT_S = 2
_SLICE_ROWS = 2**20


def hourly(name: str, files: Sequence[Samples]) -> Record:
    """Each hour has the mean of the values from its start up to the next hour. Short gaps are interpolated."""
    first, count = _span(name, files)
    columns, filled = {}, {}
    for key in COLUMNS:
        times, values = _merged([file for file in files if key in file.values], key)
        if np.isfinite(values).any():
            means = _means(times, values, first, count, key in DIRECTIONS)
            columns[key], filled[key] = _interpolated(means, key in DIRECTIONS)
    if not columns.keys() & {WAVE_HEIGHT, WIND_SPEED}:
        raise InputError(f"{name}: every wave height and wind speed in it is missing.")
    for key in (WAVE_HEIGHT, WIND_SPEED):
        if key not in columns and any(key in file.values for file in files):
            notify(f"{name}: every {QUANTITIES[key].label} in it is missing.")
    heights = {file.wind_height_m for file in files if WIND_SPEED in file.values}
    if len(heights) > 1:
        raise InputError(f"{name}: its files have the wind at different heights. Keep those of one.")
    index = pd.date_range(
        pd.Timestamp(3600 * first, unit="s", tz="UTC"), periods=count, freq="h", name="time", unit="us"
    )
    read_from = {key: text for file in files for key, text in file.read_from.items() if key in ("time", *columns)}
    record = Record(name, pd.DataFrame(columns, index), next(iter(heights), None), filled, read_from)
    _report_gaps(record)
    return record


def _span(name: str, files: Sequence[Samples]) -> tuple[int, int]:
    """The first hour since 1970, and the number of hours."""
    times = _joined([file.times for file in files])
    first, last = (int(time + _DRIFT_S) // 3600 for time in (times.min(), times.max()))
    if last - first > _MOST_YEARS * 8766 + 24:
        ends = [f"{_shown(times[at])} in {_row(files, at)}" for at in (times.argmin(), times.argmax())]
        raise InputError(
            f"{name}: it runs from {ends[0]} to {ends[1]}, which is past the limit of {_MOST_YEARS} years."
        )
    # The steps cannot mostly be long if there are more than twice as many as long ones that fit in the span.
    ordered = _in_order(times)
    is_dense = np.count_nonzero(ordered[1:] > ordered[:-1]) > 2 * (last - first + 1) / LONGEST_FILLED_H
    steps = np.diff(ordered[:0] if is_dense else ordered)
    if steps.any() and (step_h := np.median(steps[steps > 0]) / 3600) > LONGEST_FILLED_H + 0.25:
        raise InputError(
            f"{name}: its rows are {step_h:,.0f} h apart, and weather windows need a step of at most "
            f'{LONGEST_FILLED_H} h. Use hourly data. If the time of day is in a column of its own, head it "hour".'
        )
    return first, last - first + 1


def _joined(arrays: Sequence[NDArray[Any]]) -> NDArray[Any]:
    return arrays[0] if len(arrays) == 1 else np.concatenate(arrays)


def _in_order(times: Seconds) -> Seconds:
    for ordered in (times, times[::-1]):
        if (ordered[1:] >= ordered[:-1]).all():
            return ordered
    return np.sort(times)


def _shown(time: int) -> str:
    return f"{pd.Timestamp(time, unit='s'):%Y-%m-%d %H:%M}"


def _row(files: Sequence[Samples], position: int | np.integer) -> str:
    for file in files:
        if position < len(file.rows):
            break
        position -= len(file.rows)
    return f"{file.name} row {file.rows[int(position)]}"


def _merged(files: Sequence[Samples], key: str) -> tuple[Seconds, NDArray[np.float64]]:
    """The times and values of all the files, with NaN in each row that repeats another."""
    if not files:
        return np.empty(0, np.int64), np.empty(0)
    times, values = _joined([file.times for file in files]), _joined([file.values[key] for file in files])
    if len(files) > 1:
        hours = np.concatenate([np.unique(f.times[np.isfinite(f.values[key])] // 3600) for f in files])
        if (shared := len(hours) - len(np.unique(hours))) > max(24, _MOST_CLASHING * len(hours)):
            notify(f"{files[0].name} and the files with it have {shared:,} h of {key} in common, which are averaged.")
    if not len(kept := _at_shared_times(times, values)):
        return times, values
    kept = kept[np.lexsort((values[kept], times[kept]))]
    is_new = np.append(True, (np.diff(times[kept]) > 0) | (np.diff(values[kept]) != 0))
    values[kept[~is_new]], kept = np.nan, kept[is_new]
    if len(clashes := np.flatnonzero(np.diff(times[kept]) == 0)):
        one, other = sorted(kept[clashes[0] : clashes[0] + 2])
        clash = (
            f"{_row(files, one)} and {_row(files, other).removeprefix(f'{files[0].name} ')}: both are at "
            f"{_shown(times[one])} UTC, with a {QUANTITIES[key].label} of {format_number(values[one])} and "
            f"{format_number(values[other])}."
        )
        if len(clashes) > max(2, _MOST_CLASHING * np.isfinite(values).sum()):
            raise InputError(
                f"{clash} So are {len(clashes) - 1:,} more. The file may hold several places, or times that lack "
                "their hours or minutes. Keep one row for each time."
            )
        notify(f"{clash} The mean is used wherever rows disagree: {len(clashes):,} in all.")
    return times, values


def _at_shared_times(times: Seconds, values: NDArray[np.float64]) -> NDArray[np.intp]:
    """The rows with a value whose time is that of another row."""
    ordered = _in_order(times)
    if not len(shared := ordered[1:][ordered[1:] == ordered[:-1]]):
        return np.empty(0, np.intp)
    del ordered
    is_shared = np.isfinite(values)
    for rows in _slices(len(times)):
        is_shared[rows] &= shared.take(np.searchsorted(shared, times[rows]), mode="clip") == times[rows]
    return np.flatnonzero(is_shared)


def _slices(length: int) -> list[slice]:
    """A long series is worked on a slice at a time, so that no step copies all of it."""
    return [slice(start, start + _SLICE_ROWS) for start in range(0, length, _SLICE_ROWS)]


def _means(times: Seconds, values: NDArray[np.float64], first: int, count: int, circular: bool) -> NDArray[np.float64]:
    sums = np.zeros((4 if circular else 2, count))
    for rows in _slices(len(times)):
        known = np.isfinite(values[rows])
        hours, some = (times[rows][known] + _DRIFT_S) // 3600 - first, values[rows][known]
        angles = [part(np.radians(some)) for part in (np.sin, np.cos) if circular]
        for total, weights in zip(sums, [None, some, *angles], strict=True):
            total += np.bincount(hours, weights, count)
    means = np.divide(sums[1], sums[0], out=np.full(count, np.nan), where=sums[0] > 0)
    if circular and (several := sums[0] > 1).any():
        means[several] = np.degrees(np.arctan2(sums[2], sums[3]))[several].round(9) % 360
    return means


def _interpolated(means: NDArray[np.float64], circular: bool) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
    """The series with its short gaps filled, directions the short way round, and the hours that were filled."""
    missing = np.isnan(means)
    starts, lengths = runs(missing)
    filled = np.zeros(len(means), bool)
    filled[missing] = np.repeat((lengths <= LONGEST_FILLED_H) & (starts > 0) & (starts + lengths < len(means)), lengths)
    if filled.any():
        known = np.unwrap(means[~missing], period=360) if circular else means[~missing]
        between = np.interp(np.flatnonzero(filled), np.flatnonzero(~missing), known)
        means[filled] = between % 360 if circular else between
    return means, filled


def _report_gaps(record: Record) -> None:
    if counts := [f"{np.sum(hours):,} h of {key}" for key, hours in record.filled.items() if hours.any()]:
        notify(f"{record.name}: interpolated across gaps of up to {LONGEST_FILLED_H} h: {', '.join(counts)}.")
    gaps = []
    for key in record.hours.columns:
        starts, lengths = runs(np.isnan(record.values(key)))
        if len(starts):
            longest = f", the longest of {len(starts):,} gaps {lengths.max():,} h" if len(starts) > 1 else ""
            gaps.append(
                f"{lengths.sum():,} h of {key}{longest} from {record.times[starts[lengths.argmax()]]:%Y-%m-%d %H:%M}"
            )
    if gaps:
        notify(f"{record.name}: missing, and never counted as calm: {'; '.join(gaps)}.")
