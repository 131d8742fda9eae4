"""Dividing the year into seasons, and a series into the seasons of each year."""

import calendar
import datetime
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.errors import InputError, quoted

Start = tuple[int, int]
"""The month and the day on which a season starts."""

_FIRST_MONTHS = {1: 1, 2: 3, 4: 3, 6: 1, 12: 1}
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


class Periods(NamedTuple):
    """Each season of each year that a series touches, in order of time."""

    season: NDArray[np.intp]
    edges: NDArray[np.int64]
    """Where each starts and the last ends, in hours from the start of the series. The outer two may be outside it."""


def season_starts(seasons: int | None, starts: str | Sequence[str] | None) -> list[Start]:
    """The start of each season. With one date, the others follow at equal numbers of months."""
    given = [_start(text) for text in ([starts] if isinstance(starts, str) else starts or ())]
    count = max(len(given), 1) if seasons is None else seasons
    if count not in _FIRST_MONTHS:
        raise InputError(f"seasons: a year has 1, 2, 4, 6 or 12, not {quoted(count)}.")
    if len(given) > 1:
        if len(set(given)) != count or len(given) != count:
            raise InputError(f"starts: {count} seasons need one date, or {count} different ones.")
        return sorted(given, key=lambda start: (start < given[0], start))
    month, day = given[0] if given else (_FIRST_MONTHS[count], 1)
    months = [(month - 1 + i * 12 // int(count)) % 12 + 1 for i in range(int(count))]
    return [(month, min(day, calendar.monthrange(2001, month)[1])) for month in months]


def _start(text: str) -> Start:
    words = str(text).strip().lower()
    named = [number for number, name in enumerate(MONTHS, 1) if name.lower() in words]
    numbers = [int(number) for number in re.findall(r"\d{1,4}", words)]
    try:
        if named:
            date = datetime.date(2001, *named, *(numbers or [1]))
        elif re.fullmatch(r"(\d{4}-)?\d\d-\d\d", words):
            date = datetime.date(2001, *numbers[-2:])
        else:
            raise ValueError
    except (ValueError, TypeError):
        raise InputError(f'starts: {quoted(text)} is not a day of every year. Write it as "15 Mar" or 03-15.') from None
    return date.month, date.day


def season_names(starts: Sequence[Start]) -> list[str]:
    """Such as "Jan", "Mar-Aug" or "15 Mar-14 Sep"."""
    if list(starts) == [(1, 1)]:
        return ["year"]
    names = []
    for (month, day), following in zip(starts, [*starts[1:], starts[0]], strict=True):
        last = datetime.date(2001, *following) - datetime.timedelta(days=1)
        first_name, last_name = MONTHS[month - 1], MONTHS[last.month - 1]
        if day != 1 or following[1] != 1:
            names.append(f"{day} {first_name}-{last.day} {last_name}")
        else:
            names.append(first_name if first_name == last_name else f"{first_name}-{last_name}")
    return names


def periods_of(times: pd.DatetimeIndex, starts: Sequence[Start]) -> Periods:
    """A season runs from midnight UTC on its first day to the hour before the next season."""
    origin = times[0].to_pydatetime()
    years = range(times[0].year - 1, times[-1].year + 2)
    dates = sorted(
        (datetime.datetime(year, *start, tzinfo=datetime.UTC), season)
        for year in years
        for season, start in enumerate(starts)
    )
    edges = np.array([(date - origin) // datetime.timedelta(hours=1) for date, _ in dates])
    first, last = np.searchsorted(edges, [0, len(times) - 1], side="right") - 1
    return Periods(np.array([season for _, season in dates[first : last + 1]]), edges[first : last + 2])
