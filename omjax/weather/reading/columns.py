"""Which column of a file holds which quantity."""

import numpy as np

from omjax.errors import InputError, notify, quoted
from omjax.weather import quantities as q
from omjax.weather.reading.cells import is_blank, numbers
from omjax.weather.reading.options import TIME, Options
from omjax.weather.reading.sheet import Sheet
from omjax.weather.reading.values import unit_problem

Candidates = dict[str, list[str]]

_WAVES = (q.WAVE_HEIGHT, q.PEAK_PERIOD, q.WAVE_DIRECTION)
_COMPONENTS = (q.WIND_EAST, q.WIND_NORTH)
_SAME_HEIGHT_M = 0.05
_HUB_M = 100


def choose_columns(sheet: Sheet, options: Options) -> dict[str, str]:
    """The column for each quantity that the file has. Where two could be it, the user must choose."""
    named = {key: [sheet.find(name) for name in names] for key, names in options.columns if key != TIME}
    taken = {column for columns in named.values() for column in columns}
    found = _candidates(sheet, [column for column in sheet.cells.columns if column not in taken]) | named
    found = {key: found.get(key, []) for key in _WAVES} | _wind(sheet, found, named, options)
    chosen, problems = {}, []
    for key, columns in found.items():
        if key in (q.PEAK_PERIOD, *q.DIRECTIONS) and key not in named:
            columns = _readable(sheet, key, columns, options)
        if len(columns := _without_copies(sheet, columns)) > 1:
            problems.append(_rivals(sheet, key, columns, options))
        elif columns:
            chosen[key] = columns[0]
    if problems:
        raise InputError(*problems)
    return chosen


def _candidates(sheet: Sheet, columns: list[str]) -> Candidates:
    meanings = {column: sheet.meaning(column) for column in columns}
    north_heights = {meaning.height_m for meaning in meanings.values() if meaning.kind == q.WIND_NORTH}
    found: Candidates = {}
    for column, meaning in meanings.items():
        if meaning.kind in q.QUANTITIES:
            is_east = meaning.may_be_east and meaning.height_m in north_heights
            found.setdefault(q.WIND_EAST if is_east else meaning.kind, []).append(column)
    for key, rivals in found.items():
        filled = [column for column in rivals if len(rivals) == 1 or not is_blank(sheet.cells[column]).all()] or rivals
        # The height of the wind has a rule of its own, so ranks count only at one height.
        peers = {c: filled if key in _WAVES else _at(sheet, filled, meanings[c].height_m) for c in filled}
        found[key] = [c for c in filled if meanings[c].rank == min(meanings[peer].rank for peer in peers[c])]
    return found


def _wind(sheet: Sheet, found: Candidates, named: Candidates, options: Options) -> Candidates:
    """The speed or else the components, at one height, and the direction that is nearest to that."""
    speeds, easts, norths, directions = (found.get(key, []) for key in (q.WIND_SPEED, *_COMPONENTS, q.WIND_DIRECTION))
    wanted_m = options.wind_height_m
    if q.WIND_SPEED in named or not (easts and norths):
        by_components = False
    else:
        only_they_fit = wanted_m and _at(sheet, easts, wanted_m) and not _at(sheet, speeds, wanted_m)
        by_components = bool(not speeds or named.keys() & _COMPONENTS or only_they_fit)
    leading = _at_one_height(sheet, easts if by_components else speeds, options)
    height_m = sheet.meaning(leading[0]).height_m if leading else None
    directions, easts, norths = (_nearest(sheet, some, height_m, wanted_m) for some in (directions, easts, norths))
    if not by_components:
        give_direction = leading and not directions and len(easts) == len(norths) == 1
        components = {q.WIND_EAST: easts, q.WIND_NORTH: norths} if give_direction else {}
        return {q.WIND_SPEED: leading, **components, q.WIND_DIRECTION: directions}
    if q.WIND_DIRECTION not in named:
        directions = [column for column in directions if sheet.meaning(column).height_m in (height_m, None)]
    return {q.WIND_EAST: leading, q.WIND_NORTH: norths, q.WIND_DIRECTION: directions}


def _at(sheet: Sheet, columns: list[str], height_m: float | None) -> list[str]:
    heights = {column: sheet.meaning(column).height_m for column in columns}
    return [column for column, own in heights.items() if abs((own or -1) - (height_m or -1)) < _SAME_HEIGHT_M]


def _nearest(sheet: Sheet, columns: list[str], height_m: float | None, wanted_m: float | None) -> list[str]:
    aim_m = height_m or wanted_m or q.LIMIT_HEIGHT_M
    heights = sorted(filter(None, (sheet.meaning(column).height_m for column in columns)))
    nearest_m = min(heights, key=lambda own: abs(own - aim_m), default=None)
    return _at(sheet, columns, height_m) or _at(sheet, columns, nearest_m)


def _at_one_height(sheet: Sheet, columns: list[str], options: Options) -> list[str]:
    """Those at the height that is asked for, or else at the stated height that is nearest to 10 m."""
    heights = sorted({sheet.meaning(column).height_m or 0.0 for column in columns})
    if len(heights) <= 1:
        return columns
    unstated = _at(sheet, columns, None)
    places = [f"at {height:g} m" for height in heights if height] + [f"in {quoted(name)}" for name in unstated]
    has = f"{sheet.name}: it has the wind {', '.join(places[:-1])} and {places[-1]}"
    if wanted_m := options.wind_height_m:
        if fitting := _at(sheet, columns, wanted_m) or unstated:
            return fitting
        raise InputError(
            f"{has}, but not at {wanted_m:g} m. Give one of those heights, as "
            f"{options.spelt('wind_height_m', f'{min(heights, key=lambda own: abs(own - wanted_m)):g}')}."
        )
    fitting = _nearest(sheet, columns, q.LIMIT_HEIGHT_M, None)
    height_m = sheet.meaning(fitting[0]).height_m
    others = [height for height in heights if height and height != height_m]
    other = options.spelt("wind_height_m", f"{min(others, key=lambda own: abs(own - _HUB_M)):g}" if others else "")
    notify(f"{has}, and that at {height_m:g} m was read. For another, give its height, as {other}.")
    return fitting


def _readable(sheet: Sheet, key: str, columns: list[str], options: Options) -> list[str]:
    """A period or a direction in an unknown unit is no reason to refuse the wind and the waves."""
    problems = {column: unit_problem(sheet, column, key, options) for column in columns}
    readable = [column for column, problem in problems.items() if not problem]
    if columns and not readable:
        notify(f"{problems[columns[0]]} Meanwhile it is left out.")
    return readable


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
    return (
        f"{sheet.name} row {sheet.cells.index[row]}: {shown} could each be the {q.QUANTITIES[key].label}. "
        f"Name one, as {options.spelt('columns', columns[0], key)}."
    )
