"""A series of prices by the hour, as whole years."""

import dataclasses
import re
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.errors import InputError, notify
from omjax.files.tables import Table
from omjax.files.text import read_bytes
from omjax.models.lived_weather import LivedWeather
from omjax.scenario import Scenario
from omjax.scenario.finance import LIMIT_MB, HourlyPrices, price_columns, to_per_mwh
from omjax.scenario.table_headers import MONEY
from omjax.weather.reading.cells import as_text, holds_numbers
from omjax.weather.reading.options import TIME, Options
from omjax.weather.reading.sheet import Sheet
from omjax.weather.reading.sources import sheet_of_file
from omjax.weather.reading.times import time_columns, times_of
from omjax.weather.runs import runs
from omjax.weather.years import YEAR_H

_LONGEST_GAP_H, _MOST_PADDED_H, _LEAP_DAY_H = 6, 24, 59 * 24
_BLANK = ("", "-", "--", "–", "n/a", "#n/a", "n/e", "na", "nan", "null")
_SPAN = re.compile(r"(?<=\d:\d\d) - \d.*")
"""The end of a period, as power exchanges write it after the start."""


class PriceYears(NamedTuple):
    """For a MWh."""

    prices: NDArray[np.float64]
    """As (year, hour)."""
    is_paired: bool
    """Its years are those of the weather series, so that each price meets the wind of its own hour."""


def hourly_prices(scenario: Scenario, weather: LivedWeather) -> PriceYears | None:
    """Those of the scenario, if it has any."""
    assert scenario.finance
    if (section := scenario.finance.price_by_hour) is None:
        return None
    try:
        prices, first_year = _read(section)
    except InputError as error:
        raise InputError(*(problem.replace("columns.time=", "time_column=") for problem in error.problems)) from None
    start = -1 if first_year is None or weather.first_year is None else weather.first_year - first_year
    if 0 <= start <= len(prices) - weather.years:
        return PriceYears(prices[start : start + weather.years], True)
    notify(
        f"{section.file} does not cover the years of the weather series, so its years are taken in order, and "
        "repeated if need be. Prices then do not fall with the wind, as they do in a market."
    )
    return PriceYears(prices, False)


def _read(section: HourlyPrices) -> tuple[NDArray[np.float64], int | None]:
    """With the calendar year of the first, if the file has dates."""
    columns = {TIME: section.time_column} if section.time_column else None
    options = Options.checked("prices", columns, day_order=section.day_order, time_zone=section.time_zone)
    sheet = _with_starts(sheet_of_file(read_bytes(Path(section.file), LIMIT_MB), section.file, options))
    roles = time_columns(sheet, options)
    column = _price_column(sheet, section, [name for names in roles.values() for name in names])
    sheet = _with_prices(sheet, column)
    if sheet.cells.empty:
        raise InputError(f"{sheet.name}: there are no prices in its column {column}.")
    values = Table(sheet.name, sheet.cells).numbers(column) * to_per_mwh(sheet.name, sheet.label(column))
    if not section.time_column and not roles.keys() & {"date", "year"} and _counts_hours(sheet, roles):
        values = np.delete(values, np.s_[_LEAP_DAY_H : _LEAP_DAY_H + 24]) if len(values) == YEAR_H + 24 else values
        return np.asarray(values, float).reshape(-1, YEAR_H), None
    seconds, _ = times_of(sheet, roles, options)
    return _whole_years(sheet.name, pd.Series(values, pd.to_datetime(seconds // 3600 * 3600, unit="s")))


def _with_prices(sheet: Sheet, column: str) -> Sheet:
    """The rows that have one, without the sign of its currency."""
    cells = sheet.cells[column]
    if not holds_numbers(cells):
        cells = as_text(cells).str.lower().str.replace(MONEY, "", regex=True).str.strip()
        cells = cells.mask(cells.isin(_BLANK))
    return dataclasses.replace(sheet, cells=sheet.cells.assign(**{column: cells})[cells.notna()])


def _with_starts(sheet: Sheet) -> Sheet:
    spans = [name for name, cells in sheet.cells.head(1).items() if _SPAN.search("".join(map(str, cells)))]
    starts: dict[Any, Any] = {name: sheet.cells[name].str.replace(_SPAN, "", regex=True) for name in spans}
    return dataclasses.replace(sheet, cells=sheet.cells.assign(**starts))


def _price_column(sheet: Sheet, section: HourlyPrices, of_time: list[str]) -> str:
    if section.column:
        return sheet.find(section.column)
    others = [name for name in sheet.cells.columns if name not in of_time]
    priced = price_columns([sheet.label(name) for name in others])
    if len(found := [name for name in others if sheet.label(name) in priced] or others) != 1:
        raise InputError(
            f"{sheet.name}: expected one column of prices, but found {', '.join(found) or 'none'}. Name it, as "
            "finance.price_by_hour.column=NAME."
        )
    return found[0]


def _counts_hours(sheet: Sheet, roles: dict[str, list[str]]) -> bool:
    """Whether it has a row for each hour of whole years, and no times but a count of them."""
    firsts = pd.to_numeric(sheet.cells[roles.get("number", [])].iloc[0], errors="coerce")
    return (len(sheet.cells) % YEAR_H == 0 or len(sheet.cells) == YEAR_H + 24) and bool((firsts <= 1).all())


def _whole_years(name: str, prices: "pd.Series[float]") -> tuple[NDArray[np.float64], int]:
    """The means of each hour, for the calendar years that it covers. 29 February is left out, as it is of weather."""
    hourly, padding = prices.groupby(level=0).mean(), pd.Timedelta(hours=_MOST_PADDED_H)
    start, end = hourly.index[0], hourly.index[-1]
    first, last = (start - padding - pd.Timedelta(hours=1)).year + 1, (end + padding + pd.Timedelta(hours=1)).year - 1
    if first > last:
        raise InputError(
            f"{name}: it runs from {start:%Y-%m-%d} to {end:%Y-%m-%d}. Give prices for whole calendar years, or one "
            "for each year in finance.price_by_year."
        )
    hours = pd.date_range(str(first), str(last + 1), freq="h", inclusive="left")
    hourly = hourly.reindex(hours)
    starts, lengths = runs(hourly.isna().to_numpy() & (hours > start) & (hours < end))
    if len(lengths) and lengths.max() > _LONGEST_GAP_H:
        raise InputError(
            f"{name}: it has no price for {lengths.max():,} h from {hours[starts[lengths.argmax()]]:%Y-%m-%d %H:%M}. "
            "Give one for every hour, or one for each year in finance.price_by_year."
        )
    if len(lengths):
        notify(f"{name}: {lengths.sum():,} h have no price, and take one from the hours on either side.")
    kept = hourly.interpolate(limit_direction="both")[~((hours.month == 2) & (hours.day == 29))]
    return np.asarray(kept, np.float64).reshape(-1, YEAR_H), first
