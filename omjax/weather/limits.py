"""The limits within which an hour is workable."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from omjax.errors import InputError, quoted
from omjax.files.numbers import format_number, parse_number
from omjax.weather import quantities as q

LIMITED = {
    "wave_limit_m": q.WAVE_HEIGHT,
    "period_limit_s": q.PEAK_PERIOD,
    "wind_limit_m_s": q.WIND_SPEED,
    "wind_sector_deg": q.WIND_DIRECTION,
    "wave_sector_deg": q.WAVE_DIRECTION,
}
"""The column of the weather that each kind of limit is on."""


class Limit(NamedTuple):
    """The values to try of one kind of limit."""

    column: str
    bounds: NDArray[np.float64]
    """A row for each: the limit, or the two ends of the sector."""
    labels: list[Any]


def checked_limits(given: Mapping[str, Any]) -> dict[str, Limit]:
    """The limits that are set, or every problem with them."""
    limits, problems = {}, []
    for name, values in given.items():
        try:
            if values is not None and LIMITED[name] in q.DIRECTIONS:
                sectors = _sectors(values)
                labels = [f"{format_number(start)}-{format_number(end)}" for start, end in sectors]
                limits[name] = Limit(LIMITED[name], np.array(sectors), labels)
            elif values is not None:
                numbers = checked_numbers(values, 0, 100)
                limits[name] = Limit(LIMITED[name], np.array(numbers)[:, None], numbers)
        except ValueError as error:
            problems.append(f"{name}: {error}")
    if problems:
        raise InputError(*problems)
    return limits


def checked_numbers(given: Any, low: float, high: float) -> list[float]:
    """One number or several, each once and in range. The `ValueError` says what is wrong."""
    numbers = list(
        dict.fromkeys(map(parse_number, [given] if isinstance(given, str) or not np.iterable(given) else given))
    )
    if not numbers:
        raise ValueError("there are no values to try.")
    if outside := [number for number in numbers if not low <= number <= high]:
        raise ValueError(f"{format_number(outside[0])} is out of range. It must be from {low:,} to {high:,}.")
    return numbers


def _sectors(given: Any) -> list[tuple[float, float]]:
    several = [given] if isinstance(given, str) or not np.iterable(given) else list(given)
    if not any(np.iterable(item) for item in several):
        several = [several]
    sectors = []
    for sector in several:
        ends = re.split(r"[-–:]", sector) if isinstance(sector, str) else list(sector) if np.iterable(sector) else []
        if len(ends) != 2:
            raise ValueError(f"expected a sector, clockwise as 340-20, but found {quoted(sector)}.")
        start, end = (checked_numbers(direction, 0, 360)[0] for direction in ends)
        if start == end:
            raise ValueError(f"the sector from {format_number(start)} to itself is empty. All directions are 0-360.")
        sectors.append((start, end))
    return list(dict.fromkeys(sectors))
