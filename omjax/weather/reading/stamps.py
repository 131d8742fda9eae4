"""Dates and times of day in text, in the usual spellings.

A column has millions of cells but few shapes, a shape being the text with each digit made 0. Each shape is
matched once, which tells where the digits of the year, the month and the rest stand in all its cells.
"""

import re
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from omjax.weather.reading.options import fixed_zone

Fields = dict[str, NDArray[np.int32]]
"""`a`, `b` and `c` are the date's three numbers, `form` says what they are, and `seconds` is the time of day.
`offset` is the zone's, in seconds. Each is `ABSENT` in a cell that does not have it."""

ABSENT = -(10**6)
YEAR_FIRST, YEAR_LAST, SHORT_YEAR = 0, 1, 2
"""The forms: year, month and day; day and month in either order, then the year; and three short numbers."""

_MONTHS = (
    "jan|feb|fev|mar|mrz|mrt|apr|avr|may|mai|mei|maj|jun|juin|jul|juil|aug|aou|sep|oct|okt|nov|dec|dez",
    (1, 2, 2, 3, 3, 3, 4, 4, 5, 5, 5, 5, 6, 6, 7, 7, 8, 8, 9, 10, 10, 11, 12, 12),
)
_MONTH_NUMBERS = dict(zip(_MONTHS[0].split("|"), _MONTHS[1], strict=True))
_NAME = rf"(?P<name>{_MONTHS[0]})[a-z]*"
_GAP = r"(?:st|nd|rd|th)?[-/., _]*"
_DATES = (
    r"(?P<year>0000)(?:[-/._ ]+|年)(?P<month>00?)(?:[-/._ ]+|月)(?P<day>00?)(?:\.|日)?",
    r"(?P<a>00?)[-/. ]+(?P<b>00?)[-/. ]+(?P<c>0000|00)",
    rf"(?P<year>0000){_GAP}{_NAME}{_GAP}(?P<day>00?)",
    rf"(?P<day>00?){_GAP}{_NAME}{_GAP}(?P<year>0000|00)",
    rf"{_NAME}{_GAP}(?P<day>00?)(?!0){_GAP}(?P<year>0000|00)",
    r"(?P<year>0000)(?P<month>00)(?P<day>00)",
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[., ]+)?"
_REST = r"(?:[:._]?(?P<second>00)(?:[.,](?P<tenth>0)0*)?)?"
_ZONE = (
    r" ?(?P<half>[ap]\.?m\.?)? ?"
    r"(?:(?:utc|gmt)? ?(?P<sign>[+-])(?P<zone_h>00?)(?::?(?P<zone_min>00))?(?: ?[a-z]+)?|(?P<zone>[a-z]{1,4}))?"
)
_CLOCKS = (
    r"-(?P<hour>00)-(?P<minute>00)(?:-(?P<second>00))?",
    rf"(?:[ t_,:-]+|(?<=日)| at )(?P<hour>00?)(?:[:.h_]?(?P<minute>00){_REST}|h)?{_ZONE}",
    r"(?: ?(?P<zone>z|utc))?",
)
_SPELLINGS = [
    *(_WEEKDAY + date + clock for date in _DATES for clock in _CLOCKS),
    rf"{_DATES[-1]}(?P<hour>00)(?:(?P<minute>00){_REST})?{_ZONE}",
    rf"(?P<hour>00?)(?:[:h](?P<minute>00){_REST}|(?= ?[ap]\.?m)){_ZONE}",
]
_MOST_UNREAD = 5


def read_stamps(text: "pd.Series[str]") -> tuple[Fields, list[int]]:
    """The fields of each cell, and the positions of the first few cells that hold no date or time."""
    cells = _whole(text)
    offsets = np.frombuffer(cells.buffers()[1], np.int64)[cells.offset : cells.offset + len(cells) + 1]
    characters = np.frombuffer(cells.buffers()[2] or b"", np.uint8)
    digits = characters - np.uint8(ord("0"))
    zeroed = characters - digits * (digits < 10)
    shapes = pa.LargeStringArray.from_buffers(len(cells), pa.py_buffer(offsets), pa.py_buffer(zeroed))
    encoded = shapes.dictionary_encode()
    codes = np.asarray(encoded.indices)
    order = np.argsort(codes.astype(np.min_scalar_type(len(encoded.dictionary))), kind="stable")
    groups = np.split(order, np.cumsum(np.bincount(codes))[:-1])

    fields = {key: np.full(len(cells), ABSENT, np.int32) for key in ("a", "b", "c", "form", "seconds", "offset")}
    unread: list[int] = []
    for shape, rows in zip(encoded.dictionary.to_pylist(), groups, strict=False):
        found = _read_shape(shape, digits, offsets[rows])
        if found is None:
            unread += rows[:_MOST_UNREAD].tolist()
            if len(unread) >= _MOST_UNREAD:
                break
        for key, values in (found or {}).items():
            fields[key][rows] = values
    return fields, sorted(unread)[:_MOST_UNREAD]


def _whole(text: "pd.Series[str]") -> Any:
    cells = pa.array(text, pa.large_string())
    return cells.combine_chunks() if isinstance(cells, pa.ChunkedArray) else cells


def _read_shape(shape: str, digits: NDArray[np.uint8], starts: NDArray[np.int64]) -> dict[str, Any] | None:
    plain = re.sub(r"\s", " ", shape[:100].lower()).replace("ä", "a").replace("é", "e").replace("û", "u")
    match = next(filter(None, (re.fullmatch(spelling, plain) for spelling in _SPELLINGS)), None)
    if match is None:
        return None
    parts = {key: value for key, value in match.groupdict().items() if value}

    def number(key: str) -> Any:
        first = len(shape[: match.start(key)].encode()) if key in parts else 0
        value: Any = 0
        for place in range(len(parts.get(key, ""))):
            value = 10 * value + digits[starts + first + place].astype(np.int32)
        return value

    found: dict[str, Any] = {}
    if "a" in parts:
        form = SHORT_YEAR if len(parts["c"]) == 2 else YEAR_LAST
        found = {"a": number("a"), "b": number("b"), "c": number("c"), "form": form}
    elif "year" in parts:
        month = _MONTH_NUMBERS[parts["name"]] if "name" in parts else number("month")
        year = with_century(number("year")) if len(parts["year"]) == 2 else number("year")
        found = {"a": year, "b": month, "c": number("day"), "form": YEAR_FIRST}
    if "hour" in parts:
        hour, minute, second = number("hour"), number("minute"), number("second")
        valid = (minute < 60) & (second <= 60) & (hour <= (12 if "half" in parts else 24))
        hour = hour % 12 + 12 * parts["half"].startswith("p") if "half" in parts else hour
        found["seconds"] = np.where(valid, 3600 * hour + 60 * minute + second + (number("tenth") >= 5), -1)
    if "sign" in parts:
        found["offset"] = int(f"{parts['sign']}1") * (3600 * number("zone_h") + 60 * number("zone_min"))
    elif "zone" in parts:
        if (zone := fixed_zone(parts["zone"])) is None:
            return None
        found["offset"] = zone.utcoffset(None).total_seconds()
    return found


def with_century(year: Any) -> Any:
    """Two-digit years run from 1940, where the reanalyses start, to 2039."""
    return np.where(year < 100, year + np.where(year < 40, 2000, 1900), year)
