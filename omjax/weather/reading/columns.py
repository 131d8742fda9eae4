"""Which column of a file holds which quantity."""

import numpy as np

from omjax.errors import InputError, notify, quoted
from omjax.weather import quantities as q
from omjax.weather.reading.cells import is_blank, numbers
from omjax.weather.reading.options import TIME, Options
from omjax.weather.reading.sheet import Sheet

_WINDS = (q.WIND_SPEED, q.WIND_EAST, q.WIND_NORTH, q.WIND_DIRECTION)


def choose_columns(sheet: Sheet, options: Options) -> dict[str, str]:
    """The column for each quantity that the file has. Where two could be it, the user must choose."""
    named = {key: [sheet.find(name) for name in names] for key, names in options.columns if key != TIME}
    taken = {column for columns in named.values() for column in columns}
    found = _candidates(sheet, [column for column in sheet.cells.columns if column not in taken])
    at_height = {key for key in _WINDS if options.wind_height_m in _heights(sheet, found.get(key, [])) - {None}}
    if q.WIND_EAST in named or q.WIND_NORTH in named or (q.WIND_EAST in at_height and q.WIND_SPEED not in at_height):
        found.pop(q.WIND_DIRECTION if q.WIND_EAST in at_height and q.WIND_DIRECTION not in at_height else "", None)
        found.pop(q.WIND_SPEED, None)
    found |= named
    has_speed = bool(found.get(q.WIND_SPEED)) or q.WIND_SPEED in named
    needs_components = not has_speed and bool(found.get(q.WIND_EAST) and found.get(q.WIND_NORTH))

    height_m = options.wind_height_m
    if needs_components and height_m is None:
        height_m = _standard_height(sheet, found[q.WIND_EAST], options)
    chosen, problems = {}, []
    for key in (q.WAVE_HEIGHT, q.PEAK_PERIOD, q.WAVE_DIRECTION, *_WINDS):
        columns = found.get(key, [])
        if key in _WINDS and height_m is not None:
            columns = [column for column in columns if sheet.meaning(column).height_m == height_m] or columns
        columns = _without_copies(sheet, columns)
        if (
            key in (q.WIND_EAST, q.WIND_NORTH)
            and not needs_components
            and (len(columns) > 1 or found.get(q.WIND_DIRECTION))
        ):
            continue
        if len(columns) > 1:
            problems.append(_rivals(sheet, key, columns, options))
        elif columns:
            chosen[key] = columns[0]
            height_m = height_m or (sheet.meaning(columns[0]).height_m if key in _WINDS else None)
    if problems:
        raise InputError(*problems)
    return chosen


def _heights(sheet: Sheet, columns: list[str]) -> set[float | None]:
    return {sheet.meaning(column).height_m for column in columns}


def _candidates(sheet: Sheet, columns: list[str]) -> dict[str, list[str]]:
    meanings = {column: sheet.meaning(column) for column in columns}
    north_heights = {meaning.height_m for meaning in meanings.values() if meaning.kind == q.WIND_NORTH}
    found: dict[str, list[str]] = {}
    for column, meaning in meanings.items():
        # ERA5's tp is its precipitation, in metres.
        is_rain = column == "tp" and not (numbers(sheet.cells[column]) > 0.5).any()
        if meaning.kind in q.QUANTITIES and not is_rain:
            is_east = meaning.may_be_east and meaning.height_m in north_heights
            found.setdefault(q.WIND_EAST if is_east else meaning.kind, []).append(column)
    ranks = {c: (is_blank(sheet.cells[c]).all(), meanings[c].rank) for rivals in found.values() for c in rivals}
    return {
        key: [c for c in rivals if ranks[c] == min(map(ranks.__getitem__, rivals))] for key, rivals in found.items()
    }


def _standard_height(sheet: Sheet, columns: list[str], options: Options) -> float | None:
    """ERA5 gives the wind at 10 m and at 100 m."""
    heights = {sheet.meaning(column).height_m or 0.0 for column in columns}
    if len(heights) == 1 or q.LIMIT_HEIGHT_M not in heights or 0.0 in heights:
        return None
    notify(
        f"{sheet.name}: it has the wind at {' and '.join(f'{height:g} m' for height in sorted(heights))}, and that at "
        f"10 m was read. For another, give {options.spelt('wind_height_m', f'{max(heights):g}')}."
    )
    return q.LIMIT_HEIGHT_M


def _without_copies(sheet: Sheet, columns: list[str]) -> list[str]:
    return columns[:1] + [
        column
        for column in columns[1:]
        if sheet.meaning(column) != sheet.meaning(columns[0]) or not sheet.cells[column].equals(sheet.cells[columns[0]])
    ]


def _rivals(sheet: Sheet, key: str, columns: list[str], options: Options) -> str:
    values = [numbers(sheet.cells[column]) for column in columns]
    row = int(np.argmax(np.ptp(values, axis=0) > 0))
    shown = " and ".join(f"{quoted(column)} ({sheet.cells[column].iloc[row]})" for column in columns)
    heights = [sheet.meaning(column).height_m for column in columns]
    by_height = key in _WINDS[:3] and all(heights) and len(set(heights)) == len(heights)
    other = f", or its height, as {options.spelt('wind_height_m', f'{heights[0]:g}')}" if by_height else ""
    return (
        f"{sheet.name} row {sheet.cells.index[row]}: {shown} could each be the {q.QUANTITIES[key].label}. "
        f"Name one, as {options.spelt('columns', columns[0], key)}{other}."
    )
