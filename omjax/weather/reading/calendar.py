"""From the numbers of a date to its day, and from a local time to UTC. Times are seconds since 1970."""

import datetime
import re
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.errors import InputError
from omjax.weather.reading.options import DAY_ORDERS, Options
from omjax.weather.reading.stamps import SHORT_YEAR, YEAR_FIRST, Fields, with_century

DAY = 86_400
YEARS = 1800, 2300

Seconds = NDArray[np.int64]
Describe = Callable[[Any], str]
"""The start of a message about the cell at a position, with its content."""

_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}


class OpenOrderError(InputError):
    """The dates can be read with the day first, and with the month first."""


def midnights(year: Any, month: Any, day: Any) -> tuple[Seconds, NDArray[np.bool_]]:
    """The start of each date, and whether there is such a date."""
    months = np.arange(12 * (YEARS[0] - 1970), 12 * (YEARS[1] - 1970) + 1)
    firsts = months.astype("datetime64[M]").astype("datetime64[D]").astype(np.int64)
    index = np.clip(12 * (year - YEARS[0]) + month - 1, 0, len(firsts) - 2)
    real = (year >= YEARS[0]) & (year < YEARS[1]) & (month >= 1) & (month <= 12)
    return (firsts[index] + day - 1) * DAY, real & (day >= 1) & (day <= np.diff(firsts)[index])


def dates_of(fields: Fields, header: str, describe: Describe, options: Options, shown: dict[str, str]) -> Seconds:
    """The start of each date. The order of day and month is that in which the whole column holds.

    `shown` has that order by header where earlier rows have shown it, and gains it where these do.
    """
    a, b, c, form = (fields[key] for key in ("a", "b", "c", "form"))
    is_open = form != YEAR_FIRST

    def read(order: str) -> tuple[Seconds, NDArray[np.bool_]]:
        as_written = ~is_open | ((form == SHORT_YEAR) & (order == "ymd"))
        month, day = (a, b) if order == "mdy" else (b, a)
        year = np.where(as_written, a, c)
        year = np.where(form == SHORT_YEAR, with_century(year), year)
        return midnights(year, np.where(as_written, b, month), np.where(as_written, c, day))

    stated = options.day_order or _order_in(header) or shown.get(header)
    orders = [stated] if stated else DAY_ORDERS[: 3 if (form == SHORT_YEAR).all() else 2 if is_open.any() else 1]
    readings = {order: read(order) for order in orders}
    holding = {order: dates for order, (dates, real) in readings.items() if real.all()}
    if not holding:
        order = max(readings, key=lambda order: readings[order][1].sum())
        how = f", read {_ORDER_NAMES[order]} like the rest" if is_open.any() and not stated else ""
        how = f", read {_ORDER_NAMES[order]}" if is_open.any() and stated else how
        raise InputError(*(f"{describe(row)} is not a date{how}." for row in np.flatnonzero(~readings[order][1])[:5]))
    if "ymd" in holding and len(holding) > 1:
        # Any day can pass for a short year, but the wrong reading scatters the rows over decades.
        spans = {order: np.ptp(dates) for order, dates in holding.items()}
        others = min(span for order, span in spans.items() if order != "ymd")
        if spans["ymd"] != others:
            holding = {order: dates for order, dates in holding.items() if (order == "ymd") == (spans["ymd"] < others)}
    first, *rivals = holding.values()
    if differing := [np.argmax(dates != first) for dates in rivals if (dates != first).any()]:
        ways = [
            f"{options.spelt('day_order', order)} for {pd.Timestamp(dates[differing[0]], unit='s'):%d %B %Y}"
            for order, dates in holding.items()
        ]
        raise OpenOrderError(
            f"{describe(differing[0])} can be read {' or '.join(map(_ORDER_NAMES.__getitem__, holding))}, and so "
            f"can the whole column. Say which: {', or '.join(ways)}."
        )
    if is_open.any() and not rivals:
        shown[header] = next(iter(holding))
    return first


def _order_in(header: str) -> str | None:
    """The order that a header such as "Date (dd/mm/yyyy)" states."""
    stated = re.search(r"\b([dmytj])\1*[-/. ]([dm])\2*[-/. ]([dytj])\3+(?![a-su-z])", header.lower())
    order = "".join(stated.groups()).replace("t", "d").replace("j", "y") if stated else None
    return order if order in DAY_ORDERS else None


def in_utc(local: Seconds, zone: datetime.tzinfo, describe: Describe) -> Seconds:
    """Where clocks go back and an hour comes twice, the earlier row is in summer time."""
    times = pd.DatetimeIndex(local.astype("datetime64[s]"))
    in_summer = ~times.duplicated(keep="first" if local[0] <= local[-1] else "last")
    aware = times.tz_localize(zone, ambiguous=in_summer, nonexistent="NaT")
    if aware.hasnans:
        raise InputError(
            f"{describe(np.argmax(aware.isna()))} is in the hour that clocks in {zone} skip. Check the zone."
        )
    return aware.tz_convert(None).as_unit("s").to_numpy().astype(np.int64)
