"""The values that one file holds, each with its time."""

import dataclasses
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.errors import InputError, notify
from omjax.weather import quantities as q
from omjax.weather.reading.calendar import Seconds
from omjax.weather.reading.columns import choose_columns
from omjax.weather.reading.options import TIME, Options
from omjax.weather.reading.parts import read_rows
from omjax.weather.reading.sheet import NoWeatherError, Sheet
from omjax.weather.reading.values import Values, values_of


class Samples(NamedTuple):
    """A file's rows in its own order."""

    name: str
    rows: "pd.Index[Any]"
    """The row numbers that the user sees."""
    times: Seconds
    values: dict[str, NDArray[np.float64]]
    wind_height_m: float | None
    read_from: dict[str, str]


def samples_of(sheet: Sheet, options: Options, is_whole: bool = True) -> Samples:
    """Interpret a file's columns. All the problems with them come at once. Part of a series may lack waves and wind."""
    if sheet.cells.empty:
        raise NoWeatherError(f"{sheet.name}: there are no rows of weather in it.")
    chosen = choose_columns(sheet, options)
    if not (chosen.keys() | options.zeros) & (
        {q.WAVE_HEIGHT, q.WIND_SPEED, q.WIND_EAST} if is_whole else chosen.keys()
    ):
        raise NoWeatherError(
            f"{sheet.name}: none of its columns has a wave height or a wind speed under a name that omjax knows: "
            f"{', '.join(sheet.cells.columns[:20])}. Name one, as {options.spelt('columns', 'NAME', q.WAVE_HEIGHT)}."
        )
    beside = [sheet.cells[name].iloc[0] for name in sheet.cells.columns if name.lower().startswith(("unit", "eenheid"))]
    rows, times, time_source, numbers, problems = read_rows(sheet, chosen, options)
    located = dataclasses.replace(sheet, cells=pd.DataFrame(index=rows), about=f"{sheet.about} {beside}", rest=())
    found: dict[str, Values] = {}
    for key, written in numbers.items():
        try:
            found[key] = values_of(located, chosen[key], key, written, options)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    left_out = {key for key, names in options.columns if not names}
    found = {key: column for key, column in _from_components(found, times).items() if key not in left_out}
    height_m = _wind_height(sheet, chosen, options) if q.WIND_SPEED in found else options.wind_height_m
    found |= {key: Values(np.zeros(len(times)), "no column, taken as 0") for key in options.zeros}
    _report_position(sheet, options)
    return Samples(
        sheet.name,
        rows,
        times,
        {key: column.values for key, column in found.items()},
        height_m if q.WIND_SPEED in found else None,
        {TIME: time_source}
        | {key: c.read_from + (f", at {sheet.point}" if sheet.point else "") for key, c in found.items()},
    )


def _report_position(sheet: Sheet, options: Options) -> None:
    if sheet.point:
        notify(f"{sheet.name}: the nearest point at sea was read, at {sheet.point}.")
    elif options.latitude is not None:
        notify(f"{sheet.name}: it is no NetCDF grid, so the latitude and longitude are not used.")


def _from_components(found: dict[str, Values], times: Seconds) -> dict[str, Values]:
    """The wind's speed, and the direction that it comes from, where the file has only its components."""
    east, north = found.pop(q.WIND_EAST, None), found.pop(q.WIND_NORTH, None)
    if east and north:
        source, u, v = f"{east.read_from}; {north.read_from}", east.values, north.values
        if not (np.isfinite(u) & np.isfinite(v)).any():
            # Each has rows of its own.
            v = pd.Series(v).groupby(times).transform("first").to_numpy()
        found.setdefault(q.WIND_SPEED, Values(np.hypot(u, v), source))
        degrees = np.degrees(np.arctan2(np.negative(u, out=u), -v, out=u), out=u)
        found.setdefault(q.WIND_DIRECTION, Values(np.remainder(degrees, 360, out=u), source))
    return found


def _wind_height(sheet: Sheet, chosen: dict[str, str], options: Options) -> float | None:
    named_m = sheet.meaning(chosen.get(q.WIND_SPEED) or chosen[q.WIND_EAST]).height_m
    if options.wind_height_m and named_m and abs(options.wind_height_m - named_m) > 0.05:
        notify(
            f"{sheet.name}: it has the wind at {named_m:g} m, but {options.wind_height_m:g} m was given, and is used."
        )
    return options.wind_height_m or named_m
