"""Whole years of a series, for the models that step through it."""

import dataclasses
from typing import NamedTuple

import numpy as np
import pandas as pd

from omjax.errors import InputError, notify
from omjax.weather.quantities import QUANTITIES
from omjax.weather.record import Record
from omjax.weather.runs import runs

YEAR_H = 8760
_MOST_PADDED_H = 24


class Years(NamedTuple):
    """Years of 365 days, each from 1 January, with no hour missing. Their index only tells the month."""

    record: Record
    first_year: int
    """That of the calendar in which the first of them lies."""

    def lived(self, years: int) -> Record:
        """So many years, repeating these as often as it takes."""
        hours = self.record.hours
        return dataclasses.replace(self.record, hours=hours.iloc[np.arange(years * YEAR_H) % len(hours)])


def whole_years(record: Record, columns: list[str], first_year: int | None, wanted: int, quietly: bool) -> Years:
    """Up to `wanted` years. A series that starts within a year is turned round, so that it starts with January."""
    for column in columns:
        record.values(column, "a vessel's limit")
    hours = record.hours[columns]
    times = record.times
    if first_year is not None and not times[0].year <= first_year <= times[-1].year:
        raise InputError(f"simulation.first_year: {record.name} runs from {times[0].year} to {times[-1].year}.")
    hours = hours[~((times.month == 2) & (times.day == 29)) & (times.year >= (first_year or 0))]
    known = np.flatnonzero(hours.notna().all(axis=1))
    hours = hours.iloc[known[0] : known[-1] + 1] if len(known) else hours.iloc[:0]
    available = (len(hours) + _MOST_PADDED_H) // YEAR_H
    remedy = f"`omjax weather {record.name} --generate {wanted} --out years.parquet` makes whole years like it"
    if not available:
        raise InputError(
            f"{record.name}: it has {len(hours) / 24:,.0f} days{f' from {first_year}' if first_year else ''}, and this "
            f"model needs a whole year. Give a longer series, or use --model storm-cycle. From a week or more, "
            f"{remedy}, but without the seasons that it lacks."
        )
    count = min(available, wanted)
    hours = hours.iloc[: count * YEAR_H]
    for column in columns:
        starts, lengths = runs(hours[column].isna().to_numpy())
        if len(starts):
            raise InputError(
                f"{record.name}: the {QUANTITIES[column].label} is missing for {lengths.max():,} h from "
                f"{hours.index[starts[lengths.argmax()]]:%Y-%m-%d %H:%M}, and this model needs every hour. Cut "
                "the file to whole years without long gaps, or start after them with simulation.first_year. "
                f"Or {remedy}."
            )
    first = hours.index[0]
    if count < wanted and not quietly:
        notify(f"{record.name} has {count} whole year{'s' * (count > 1)}, repeated to cover the farm's {wanted}.")
    if available > wanted and not quietly:
        notify(
            f"The farm lives through {wanted} of the {available} years of {record.name}, from {first:%Y-%m-%d}. "
            "For others, set simulation.first_year."
        )
    since_new_year = (first.replace(year=2001) - pd.Timestamp("2001-01-01", tz="UTC")) // pd.Timedelta(hours=1)
    # A series that lacks its first hours is padded at its end, which comes round to them.
    order = np.minimum((np.arange(count * YEAR_H) - _turn(since_new_year)) % (count * YEAR_H), len(hours) - 1)
    year = first.year + (since_new_year > _MOST_PADDED_H)
    index = pd.date_range("2001-01-01", periods=YEAR_H, freq="h", tz="UTC")[np.arange(len(order)) % YEAR_H]
    return Years(Record(record.name, hours.iloc[order].set_axis(index), record.wind_height_m), year)


def _turn(since_new_year_h: int) -> int:
    """How far to move the series on, so that its first whole calendar year comes first."""
    return since_new_year_h if since_new_year_h <= _MOST_PADDED_H else since_new_year_h - YEAR_H
