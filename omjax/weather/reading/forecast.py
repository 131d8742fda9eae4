"""Reading a forecast of one member or many, by the day or by the hour."""

import dataclasses
import os
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from omjax.errors import InputError, notify, quoted
from omjax.files.tables import Table
from omjax.files.text import read_bytes
from omjax.weather.days import DailyWeather, Floats, by_day
from omjax.weather.quantities import DIRECTIONS, POWER, WAVE_HEIGHT
from omjax.weather.reading import WeatherSource
from omjax.weather.reading.cells import as_text, numbers
from omjax.weather.reading.codes import CODES, MISSING_WORDS
from omjax.weather.reading.columns import choose_columns
from omjax.weather.reading.hourly import LONGEST_FILLED_H
from omjax.weather.reading.options import Options
from omjax.weather.reading.samples import samples_of
from omjax.weather.reading.sheet import Sheet
from omjax.weather.reading.sources import sheet_of_file, sheet_of_frame
from omjax.weather.reading.times import time_columns, times_of

_LIMIT_MB = 100
_MOST_MEMBERS = 200
_MOST_DAYS = 1000
_MEMBER = r"(?:ensemble[ _]?member|member|ensemble|scenario|realis?z?ation|ens|mem)"
_MEMBER_COLUMN = re.compile(rf"(?i){_MEMBER}(?:[ _]?(?:no\.?|nr\.?|number|id|name|#))?|number")
_MEMBER_MARK = re.compile(rf"(?i)[ _,.-]*\(?(?<![a-z]){_MEMBER}[ _]?0*(\d+)\)?")
_DAY_COLUMN = re.compile(r"(?i)(?:(?:lead|forecast)[ _])?days?(?:[ _](?:ahead|no\.?|number))?")
_POWER_COLUMN = re.compile(r"(?i)(?<![a-z])(?:power|production|output)(?![a-z]|.*(?:coef|density|factor))")
_ISSUE_COLUMN = re.compile(r"(?i)(?:forecast[ _])?(?:issued?|init\w*|run|reference|base)[ _]?(?:time|date|at)\b.*")
_CHANCE_COLUMN = re.compile(r"(?i)(?:probability|prob|weight)\b.*")
_UNDATED = pd.Timestamp("2001-01-01")


def read_forecast(source: WeatherSource, options: Options, start_h: int, work_h: float, shear: float) -> DailyWeather:
    """Columns of members by days by hours. Members are told by a column `member`, or by names that end `member 3`."""
    sheet = _sheet(source, options)
    sheet, is_dated = _with_dates(sheet, options)
    members: list[tuple[str, pd.DataFrame]] = []
    for label, part in _split_by_name(sheet):
        rows, height_m = _rows(part, options)
        column = next((name for name in part.cells.columns if _MEMBER_COLUMN.fullmatch(name)), None)
        labels = _labels(part, column, rows) if column else [label] * len(rows)
        members += [(f"{name}", group) for name, group in rows.groupby(np.array(labels), sort=True)]
    if len(members) > _MOST_MEMBERS:
        raise InputError(f"{sheet.name}: its {len(members):,} members are past the limit of {_MOST_MEMBERS}.")
    days = [
        _days(f"{sheet.name}{f', member {name}' * (len(members) > 1)}", rows, start_h, work_h) for name, rows in members
    ]
    if len({tuple(columns) for columns in days}) > 1:
        raise InputError(f"{sheet.name}: its members do not all have the same quantities.")
    known = pd.DatetimeIndex(np.concatenate([frame.index for columns in days for frame in columns.values()]))
    if (known.max() - known.min()).days > _MOST_DAYS:
        raise InputError(
            f"{sheet.name}: it runs from {known.min():%Y-%m-%d} to {known.max():%Y-%m-%d}. Check its dates."
        )
    dates = pd.date_range(known.min(), known.max())
    columns = {key: np.array([member[key].reindex(dates).to_numpy() for member in days]) for key in days[0]}
    return DailyWeather(sheet.name, dates[0] if is_dated else None, columns, height_m, shear)


def _sheet(source: WeatherSource, options: Options) -> Sheet:
    if isinstance(source, pd.DataFrame):
        sheet = sheet_of_frame(source, "the forecast", options)
    elif isinstance(source, str | os.PathLike):
        sheet = sheet_of_file(read_bytes(Path(source), _LIMIT_MB), os.fspath(source), options).whole()
    else:
        raise InputError(f"forecast: expected the path of a file or a DataFrame, but found {type(source).__name__}.")
    if sheet.cells.empty:
        raise InputError(f"{sheet.name}: there are no rows of weather in it.")
    for column in filter(_CHANCE_COLUMN.fullmatch, sheet.cells.columns):
        notify(f"{sheet.name}: {quoted(column)} is not used. The members are taken as equally likely.")
    cells = sheet.cells.drop(columns=[name for name in sheet.cells.columns if _ISSUE_COLUMN.fullmatch(name)])
    # Daily forecasts give the day's highest significant wave height, which is the one that a limit needs.
    if all(sheet.meaning(column).kind != WAVE_HEIGHT for column in cells.columns):
        cells = cells.rename(columns=lambda name: re.sub(r"(?i)(?<=wave[ _]height)[ _]max(?![a-z])", "", name))
    return dataclasses.replace(sheet, cells=cells)


def _with_dates(sheet: Sheet, options: Options) -> tuple[Sheet, bool]:
    """Days that are only numbered get dates that stand in."""
    column = next((name for name in sheet.cells.columns if _DAY_COLUMN.fullmatch(name)), None)
    roles = time_columns(sheet, options)
    if column is None or roles.keys() & {"date", "year"} or "time" in dict(options.columns):
        return sheet, True
    table = Table(sheet.name, sheet.cells)
    days = table.numbers(column)
    if len(wrong := np.flatnonzero((days % 1 != 0) | (days < 0) | (days > _MOST_DAYS))):
        raise InputError(f"{table.locate(wrong[0], column)}: expected the number of a day, counting today as 1.")
    if days.min() > 1:
        raise InputError(f"{sheet.name}: its first day is {days.min():g}. Start it with today, as day 1.")
    dates = _UNDATED + pd.to_timedelta(days - days.min(), "D")
    return dataclasses.replace(sheet, cells=sheet.cells.drop(columns=column).assign(date=dates), zone=None), False


def _split_by_name(sheet: Sheet) -> Iterator[tuple[str, Sheet]]:
    """A sheet for each member that columns are marked with. Unmarked columns serve all, or are a member themselves."""
    marked: dict[str, dict[str, str]] = {}
    for column in sheet.cells.columns:
        if mark := _MEMBER_MARK.search(column):
            marked.setdefault(mark[1], {})[column.replace(mark[0], "").strip(" _")] = column
    shared = {column: column for column in sheet.cells.columns if not _MEMBER_MARK.search(column)}
    if not marked or all(own.keys() <= shared.keys() for own in marked.values()):
        marked["control"] = {}
    for label, own in marked.items():
        columns = shared | own
        notes = {name: sheet.notes[column] for name, column in columns.items() if column in sheet.notes}
        cells = sheet.cells[list(columns.values())].set_axis(list(columns), axis=1)
        yield label, dataclasses.replace(sheet, cells=cells, notes=notes)


def _labels(sheet: Sheet, column: str, rows: pd.DataFrame) -> list[str]:
    """A name that is written once holds for the rows below it, as in a merged cell."""
    text = as_text(sheet.cells[column]).replace("", None).ffill().fillna("")
    return list(text.loc[rows.index])


def _rows(sheet: Sheet, options: Options) -> tuple[pd.DataFrame, float | None]:
    """The values of each row, its time in UTC and its date as written, and the height of the wind."""
    powers = [name for name in sheet.cells.columns if _POWER_COLUMN.search(name) and "/m" not in sheet.label(name)]
    if len(powers) > 1:
        raise InputError(
            f"{sheet.name}: {quoted(powers[0])} and {quoted(powers[1])} could each be the power. Keep one, or for "
            'members end their names with "member 1", "member 2" and so on.'
        )
    weather = dataclasses.replace(sheet, cells=sheet.cells.drop(columns=powers))
    roles = time_columns(weather, options)
    if powers and not choose_columns(weather, options):
        times, height_m, rows = times_of(weather, roles, options)[0], None, pd.DataFrame(index=sheet.cells.index)
    else:
        samples = samples_of(weather, options)
        values = {key: column for key, column in samples.values.items() if key not in DIRECTIONS}
        times, height_m, rows = samples.times, samples.wind_height_m, pd.DataFrame(values, samples.rows)
    sheet = dataclasses.replace(sheet, cells=sheet.cells.loc[rows.index])
    if powers:
        rows[POWER] = _power_kw(sheet, powers[0], options)
    rows = rows.dropna(axis=1, how="all")
    if rows.columns.empty:
        raise InputError(f"{sheet.name}: every value in it is missing.")
    dates = pd.to_datetime(times_of(sheet, roles, options, as_written=True)[0], unit="s").round("min").normalize()
    return rows.assign(date=dates, time=pd.to_datetime(times, unit="s").round("min")), height_m


def _power_kw(sheet: Sheet, column: str, options: Options) -> Floats:
    if not (unit := re.search(r"(?i)(?<![a-z])([km])w(?![a-z])", sheet.label(column))):
        raise InputError(
            f'{sheet.name}: {quoted(column)} names no unit. Head it "power_kw" or "power_mw", for one turbine.'
        )
    text = as_text(sheet.cells[column]).str.lower()
    is_missing = text.isin([*MISSING_WORDS, *options.missing]) | text.str.fullmatch(r"[-–—*/.]*")
    known = ~is_missing.to_numpy(bool) & ~np.isin(numbers(text), CODES[CODES < 0])
    # Unlike the weather, a power runs to thousands, so 1.500 is read by the marks of the other numbers.
    table = Table(sheet.name, sheet.cells[known], separator=";")
    values = np.full(len(known), np.nan)
    values[known] = written = table.numbers(column) * (1000.0 if unit[1] in "Mm" else 1.0)
    if len(negative := np.flatnonzero(written < 0)):
        raise InputError(f"{table.locate(negative[0], column)}: a power cannot be negative.")
    return values


def _days(name: str, rows: pd.DataFrame, start_h: int, work_h: float) -> dict[str, pd.DataFrame]:
    """For each quantity of one member, a row of 24 hours by date."""
    rows = rows.drop_duplicates().sort_values("time", kind="stable")
    if (again := rows["time"].duplicated()).any():
        first, second = rows.index[rows["time"] == rows["time"][again].iloc[0]][:2]
        raise InputError(
            f"{name}: rows {first} and {second} are for the same time, and differ. If they are members of an "
            'ensemble, tell them apart in a column "member".'
        )
    step_h = rows["time"].diff().min() / pd.Timedelta(hours=1)
    found = {}
    for key in rows.columns.drop(["date", "time"]):
        if not step_h < 23:
            found[key] = pd.DataFrame(np.repeat(rows[[key]].to_numpy(), 24, axis=1), rows["date"])
        else:
            hours = _hourly(name, rows.set_index("time")[key], max(step_h, LONGEST_FILLED_H))
            found[key] = _from_first_shift(hours, start_h, work_h)
    return found


def _from_first_shift(hours: "pd.Series[float]", start_h: int, work_h: float) -> pd.DataFrame:
    """A forecast that starts a little into a shift stands for its first hours too. After the shift, the day is past."""
    first, values = by_day(pd.DatetimeIndex(hours.index), np.asarray(hours, np.float64), start_h)
    late_h = (hours.index[0].hour - start_h) % 24
    if late_h <= LONGEST_FILLED_H:
        values[0, :late_h] = values[0, late_h]
    is_past = late_h >= work_h or (late_h > LONGEST_FILLED_H and first < hours.index[0].normalize())
    return pd.DataFrame(values, pd.date_range(first, periods=len(values))).iloc[int(is_past and len(values) > 1) :]


def _hourly(name: str, values: "pd.Series[float]", longest_h: float) -> "pd.Series[float]":
    """Straight lines between the rows, but not across a gap of more than so many hours."""
    if (values.index[-1] - values.index[0]).days > _MOST_DAYS:
        raise InputError(
            f"{name}: it runs from {values.index[0]:%Y-%m-%d} to {values.index[-1]:%Y-%m-%d}. Check its dates."
        )
    hours = values.resample("h").mean()
    gap_h = hours.isna().groupby(hours.notna().cumsum()).transform("sum")
    return hours.interpolate(limit_area="inside").mask(hours.isna() & (gap_h > longest_h))
