"""The values that one file holds, each with its time."""

import dataclasses
import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.errors import InputError, notify, quoted
from omjax.weather import quantities as q
from omjax.weather.reading.calendar import Seconds
from omjax.weather.reading.cells import as_text, is_blank
from omjax.weather.reading.columns import choose_columns
from omjax.weather.reading.options import TIME, Options
from omjax.weather.reading.sheet import Sheet
from omjax.weather.reading.times import time_columns, times_of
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


def samples_of(sheet: Sheet, options: Options) -> Samples:
    """Interpret a file's columns. All the problems with them come at once."""
    if sheet.cells.empty:
        raise InputError(f"{sheet.name}: there are no rows of weather in it.")
    chosen = choose_columns(sheet, options)
    if not chosen.keys() & {q.WAVE_HEIGHT, q.WIND_SPEED, q.WIND_EAST}:
        raise InputError(
            f"{sheet.name}: none of its columns has a wave height or a wind speed under a name that omjax knows: "
            f"{', '.join(sheet.cells.columns[:20])}. Name one, as {options.spelt('columns', 'NAME', q.WAVE_HEIGHT)}."
        )
    _check_one_place(sheet)
    roles = time_columns(sheet, options)
    sheet = _without_blank_rows(sheet, roles, list(chosen.values()))
    problems: list[str] = []
    found: dict[str, Values] = {}
    try:
        times, time_source = times_of(sheet, roles, options)
    except InputError as error:
        problems += error.problems
    for key, column in chosen.items():
        try:
            found[key] = values_of(sheet, column, key, options)
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    found = _from_components(found)
    return Samples(
        sheet.name,
        sheet.cells.index,
        times,
        {key: column.values for key, column in found.items()},
        _wind_height(sheet, chosen, options) if q.WIND_SPEED in found else None,
        {TIME: time_source} | {key: column.read_from for key, column in found.items()},
    )


def _check_one_place(sheet: Sheet) -> None:
    for column in sheet.cells.columns:
        if re.fullmatch(r"(?i)(station|stn|location|site|buoy|platform)([ _]?(id|name|code))?", column):
            places = [place for place in as_text(sheet.cells[column]).unique() if place]
            if len(places) > 1:
                raise InputError(
                    f"{sheet.name}: its column {quoted(column)} has {len(places):,} places, such as "
                    f"{quoted(places[0])} and {quoted(places[1])}. Keep the rows of one."
                )


def _without_blank_rows(sheet: Sheet, roles: dict[str, list[str]], columns: list[str]) -> Sheet:
    """Leave out rows that have no weather, and either no time or only a remark in its place."""
    blank = np.logical_and.reduce([is_blank(sheet.cells[column]) for column in columns])
    if blank.any() and roles:
        stamps = sheet.cells.loc[blank, next(iter(roles.values()))[0]].astype(str).fillna("")
        blank[blank] = ~stamps.str.match(r"\d|\w+,? \w* ?\d\d?\D").to_numpy(bool)
        return dataclasses.replace(sheet, cells=sheet.cells[~blank])
    return sheet


def _from_components(found: dict[str, Values]) -> dict[str, Values]:
    """The wind's speed, and the direction that it comes from, where the file has only its components."""
    east, north = found.pop(q.WIND_EAST, None), found.pop(q.WIND_NORTH, None)
    if east and north:
        source = f"{east.read_from}; {north.read_from}"
        found.setdefault(q.WIND_SPEED, Values(np.hypot(east.values, north.values), source))
        found.setdefault(q.WIND_DIRECTION, Values(np.degrees(np.arctan2(-east.values, -north.values)) % 360, source))
    return found


def _wind_height(sheet: Sheet, chosen: dict[str, str], options: Options) -> float | None:
    named_m = sheet.meaning(chosen.get(q.WIND_SPEED) or chosen[q.WIND_EAST]).height_m
    if options.wind_height_m and named_m and options.wind_height_m != named_m:
        notify(
            f"{sheet.name}: it has the wind at {named_m:g} m, but {options.wind_height_m:g} m was given, and is used."
        )
    return options.wind_height_m or named_m
