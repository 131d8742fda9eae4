"""The days and the turbines that a timeline shows, and the calendar of a farm's life: years of 365 days, from 1."""

import datetime
import itertools
import math
import re
from typing import NamedTuple

from omjax.errors import InputError, in_a_command, quoted
from omjax.scenario import Scenario
from omjax.scenario.section import Range
from omjax.weather.years import YEAR_H

_NEW_YEAR = datetime.datetime(2001, 1, 1)
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_DAYS = Range(0.25, 1e6)
_MOST_ROWS = 120
_FIRST_ROWS = 100


class View(NamedTuple):
    """What is None is chosen once the history is known."""

    start_h: float | None
    length_h: float | None
    turbines: range


def chosen_view(scenario: Scenario, start: object, days: object, turbines: object) -> View:
    """Check the options against the farm."""
    names = ["--plot-" * in_a_command.get() + name for name in ("start", "days", "turbines")]
    assert scenario.farm
    end_h, count = scenario.farm.life_years * YEAR_H, round(scenario.farm.turbines)
    start_h = None if start is None else _hour_of(names[0], start, end_h)
    try:
        length_h = None if days is None else end_h if days == "all" else 24 * _DAYS.check(days)
    except ValueError as error:
        raise InputError(f'{names[1]}: {error} Or give "all".') from None
    return View(start_h, length_h, _rows(names[2], turbines, count))


def _hour_of(name: str, start: object, end_h: float) -> float:
    found = re.fullmatch(r"(\d{1,9})(?:-(\d\d?)(?:-(\d\d?))?)?", str(start).strip())
    try:
        year, month, day = (int(part or 1) for part in (found.groups() if found else ()))
        since = _NEW_YEAR.replace(month=month, day=day) - _NEW_YEAR
    except ValueError:
        raise InputError(
            f"{name}: {quoted(start)} is no date of the farm's life, whose years have 365 days. Write YEAR, YEAR-MM "
            "or YEAR-MM-DD, as 3-06 for June of its third year."
        ) from None
    if not 0 <= (hour := (year - 1.0) * YEAR_H + 24 * since.days) < end_h:
        raise InputError(
            f"{name}: {quoted(start)} is outside the farm's life, which runs from {date_of(0)} to "
            f"{date_of(math.ceil(end_h) - 1)}."
        )
    return hour


def _rows(name: str, turbines: object, count: int) -> range:
    if turbines is None:
        return range(1, 1 + (count if count <= _MOST_ROWS else _FIRST_ROWS))
    text = ":".join(map(str, turbines)) if isinstance(turbines, tuple | list) else str(turbines).strip()
    found = re.fullmatch(r"(\d{1,9})(?:[:-](\d{1,9}))?", f"1:{count}" if text == "all" else text)
    if not found or not 1 <= int(found[1]) <= int(found[2] or found[1]) <= count:
        raise InputError(f'{name}: expected the first and the last from 1 to {count}, or "all", not {quoted(text)}.')
    return range(int(found[1]), int(found[2] or found[1]) + 1)


def _moment(hour: float) -> datetime.datetime:
    return _NEW_YEAR + datetime.timedelta(hours=hour % YEAR_H)


def _day(hour: float) -> str:
    return f"{_moment(hour).day} {_MONTHS[_moment(hour).month - 1]}"


def _year(hour: float) -> str:
    return f"year {int(hour // YEAR_H) + 1}"


def date_of(hour: float) -> str:
    """As `15 Jun of year 3`."""
    return f"{_day(hour)} of {_year(hour)}"


def calendar_ticks(start_h: float, end_h: float) -> dict[float, str]:
    """Up to about 25 round times with their labels. The first and each change of the larger unit have a second line."""
    days, first = (end_h - start_h) / 24, math.ceil(start_h)
    if days > 4 * 365:
        step = YEAR_H * next((years for years in (1, 2, 5) if days <= 25 * 365 * years), 10)
        return {h: _year(h) if h < first + step else _year(h)[5:] for h in _every(step, first, end_h)}
    if days <= 4:
        ticks = [(h, f"{h % 24:02}:00", date_of(h)) for h in _every(6 if days > 1 else 2, first, end_h)]
    elif days <= 130:
        dates = range(1, 32) if days <= 16 else range(1, 30, 3) if days <= 45 else (1, 8, 15, 22)
        ticks = [(h, _day(h), _year(h)) for h in _every(24, first, end_h) if _moment(h).day in dates]
    else:
        months = range(1, 13, 1 if days <= 2 * 365 else 3)
        firsts = (h for h in _every(24, first, end_h) if _moment(h).day == 1 and _moment(h).month in months)
        ticks = [(h, _MONTHS[_moment(h).month - 1], _year(h)) for h in firsts]
    return {
        h: label if larger == before[2] else f"{label}\n{larger}"
        for before, (h, label, larger) in itertools.pairwise([(0, "", ""), *ticks])
    }


def _every(step: int, first: int, end_h: float) -> range:
    return range(-(-first // step) * step, math.ceil(end_h), step)
