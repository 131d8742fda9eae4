"""Stretches of dates that come round every year."""

import datetime
import re
from typing import Annotated

from pydantic import PlainSerializer, PlainValidator

from omjax.errors import quoted
from omjax.scenario.lists import check_names

_STRETCH = re.compile(r"(\d\d?)-(\d\d?) *(?:/|to) *(\d\d?)-(\d\d?)")


def days_of(stretch: str) -> tuple[int, int]:
    """The first and the last day, from 0 in a year of 365 days. 29 February counts as the 28th."""
    if not (match := _STRETCH.fullmatch(stretch)):
        raise ValueError(f"expected months and days, as [06-01 to 06-30], but found {quoted(stretch)}.")
    days = []
    for month, day in (map(int, match.group(1, 2)), map(int, match.group(3, 4))):
        try:
            days.append(datetime.date(2001, month, 28 if (month, day) == (2, 29) else day).timetuple().tm_yday - 1)
        except ValueError:
            raise ValueError(
                f"{quoted(stretch)}: there is no day {day} in month {month}. The month is first."
            ) from None
    return days[0], days[1]


def check_dates(value: object) -> tuple[str, ...]:
    """One stretch, or a list of them."""
    if not (stretches := check_names(value if isinstance(value, list | tuple) else str(value))):
        raise ValueError("expected months and days, as [06-01 to 06-30], but the list is empty.")
    for stretch in stretches:
        days_of(stretch)
    return stretches


Dates = Annotated[tuple[str, ...], PlainValidator(check_dates), PlainSerializer(list)]
