"""The files of an archive as one series. A file that is no archive is its only member."""

import dataclasses

import pandas as pd

from omjax.errors import InputError, collected_notices, notify
from omjax.files.text import Content
from omjax.weather.quantities import WAVE_HEIGHT
from omjax.weather.reading.options import TIME, Options
from omjax.weather.reading.samples import Samples, samples_of
from omjax.weather.reading.sheet import NoWeatherError, Sheet
from omjax.weather.reading.sources import NETCDF_MARKS, sheet_of_file


def samples_of_members(files: dict[str, Content], archive: str, options: Options) -> list[Samples]:
    """Those of each file that holds weather. `files` is emptied, so that each is freed once it has been read."""
    if len(files) == 1:
        (name,) = files
        return [samples_of(sheet_of_file(files.pop(name), name, options), options)]
    found: list[Samples] = []
    passed: list[str] = []
    unknown: dict[str, list[str]] = {}

    def read(sheet: Sheet) -> None:
        with collected_notices() as notices:
            found.append(samples_of(sheet, _for_member(sheet, options, unknown), is_whole=False))
        for notice in notices:
            notify(notice)

    grids = _netcdf_sheets({n: files.pop(n) for n in list(files) if files[n].startswith(NETCDF_MARKS)}, options, passed)
    members: list[Sheet | str] = [*grids, *files]
    for member in members:
        try:
            read(member if isinstance(member, Sheet) else sheet_of_file(files.pop(member), member, options))
        except NoWeatherError as error:
            passed.append(error.problems[0])
    wanted = {name for key, names in options.columns if key != TIME for name in names}
    if problems := [unknown[name][0] for name in wanted if unknown.get(name) and all(unknown[name])]:
        raise InputError(*problems)
    if not found:
        raise InputError(f"{archive}: none of its files holds weather.", *passed)
    for reason in passed:
        notify(f"Passed over, as it holds no weather: {reason.partition(' Name ')[0]}")
    return found


def _netcdf_sheets(files: dict[str, Content], options: Options, passed: list[str]) -> list[Sheet]:
    """ERA5 comes as a file for each kind of variable. The wind is taken where the waves are, as those are at sea."""
    sheets = {}
    for name, data in files.items():
        try:
            sheets[name] = sheet_of_file(data, name, options)
        except NoWeatherError as error:
            passed.append(error.problems[0])
    of_waves = [sheet for sheet in sheets.values() if any(m.kind == WAVE_HEIGHT for m in sheet.given.values())]
    if point := next((sheet.point for sheet in of_waves if sheet.point), None):
        at_sea = dataclasses.replace(options, latitude=point.latitude, longitude=point.longitude)
        for name, sheet in sheets.items():
            if sheet.point and sheet.point[:2] != point[:2] and all(sheet is not other for other in of_waves):
                moved = sheet_of_file(files[name], name, at_sea)
                sheets[name] = dataclasses.replace(moved, point=moved.point and moved.point._replace(distance_km=None))
    joined: list[Sheet] = []
    for sheet in sheets.values():
        at = next((at for at, other in enumerate(joined) if _belong_together(sheet, other)), None)
        if at is None:
            joined.append(sheet)
        else:
            cells = pd.concat([joined[at].cells, sheet.cells.drop(columns=TIME)], axis=1)
            name, given = f"{joined[at].name} with {sheet.name.rpartition('/')[2]}", joined[at].given | sheet.given
            points = [one.point for one in (joined[at], sheet) if one.point]
            point = max(points, key=lambda point: point.distance_km is not None, default=None)
            joined[at] = dataclasses.replace(sheet, name=name, cells=cells, given=given, point=point)
    return joined


def _belong_together(sheet: Sheet, other: Sheet) -> bool:
    """Whether they hold different variables of the wind, such as its two components, at the same times."""
    are_wind = all(any(str(m.kind).startswith("wind") for m in one.given.values()) for one in (sheet, other))
    differ = set(sheet.cells.columns) & set(other.cells.columns) == {TIME}
    return are_wind and differ and sheet.cells[TIME].equals(other.cells[TIME])


def _for_member(sheet: Sheet, options: Options, unknown: dict[str, list[str]]) -> Options:
    """A column that is named need not be in every file. `unknown` gains each file's error for it, or else ""."""
    columns = []
    for key, names in options.columns:
        try:
            for name in names if key != TIME else sheet.split_names(names):
                sheet.find(name)
            problem = ""
        except InputError as error:
            problem = str(error)
        for name in names:
            unknown.setdefault(name, []).append(problem)
        if not problem or key != TIME:
            columns.append((key, () if problem else names))
    return dataclasses.replace(options, columns=tuple(columns))
