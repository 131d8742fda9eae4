"""Times that are written as one number."""

import re

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.weather.reading.calendar import DAY, YEARS, Seconds, midnights

# Each way of counting has its own range of numbers between about 1930 and 2100: the least and the greatest,
# the seconds in one, its value at the start of 1970, and whether it is in UTC by definition.
_COUNTS = (
    (1e4, 8e4, DAY, 25_569, False),  # spreadsheets
    (6.9e5, 7.7e5, DAY, 719_529, False),  # MATLAB's datenum
    (2.41e6, 2.49e6, DAY, 2_440_587.5, True),  # Julian dates
    *((1e8 * scale, 4.2e9 * scale, 1 / scale, 0, True) for scale in (1, 1e3, 1e6, 1e9)),  # Unix time
)
_MODIFIED_JULIAN = (1e4, 9e4, DAY, 40_587, True)
_SINCE = re.compile(r"(second|minute|hour|day)s? since (\d{4}-\d\d?-\d\d?(?:[ t]\d\d?:\d\d(?::\d\d)?)?)")


def counted_times(values: NDArray[np.float64], header: str) -> tuple[Seconds, bool, NDArray[np.bool_]]:
    """The times, whether they are in UTC, and which of the numbers are times at all."""
    if since := _SINCE.search(header.lower()):
        step = {"second": 1, "minute": 60, "hour": 3600, "day": DAY}[since[1]]
        origin = -pd.Timestamp(since[2].upper()).timestamp() / step
        low, high = (origin + (year - 1970) * 365.25 * DAY / step for year in YEARS)
        counts: tuple[tuple[float, float, float, float, bool], ...] = ((low, high, step, origin, True),)
    else:
        times, real = _run_together(values)
        if real.mean() > 0.9:
            return times, False, real
        counts = (_MODIFIED_JULIAN,) if re.search(r"mjd|modified", header.lower()) else _COUNTS
    middle = np.median(values)
    low, high, seconds, origin, is_utc = next((count for count in counts if count[0] <= middle <= count[1]), counts[0])
    elapsed = (np.clip(values, low, high) - origin) * seconds
    return _rounded(elapsed, seconds), is_utc, (values >= low) & (values <= high)


def _run_together(values: NDArray[np.float64]) -> tuple[Seconds, NDArray[np.bool_]]:
    """Read 20200131, 2020013113, 202001311300, 20200131130000, or SWAN's 20200131.130000."""
    digits = len(f"{np.median(values):.0f}")
    whole = np.clip(values * 10.0 ** (14 - digits), 0, 1e14).round().astype(np.int64)
    month, day, hour, minute, second = (whole // 100**place % 100 for place in (4, 3, 2, 1, 0))
    dates, real = midnights(whole // 10**10, month, day)
    real &= (
        (hour <= 24) & (minute < 60) & (second < 60) & ((values % 1 == 0) | (digits == 8)) & (digits in (8, 10, 12, 14))
    )
    return dates + 3600 * hour + 60 * minute + second, real


def _rounded(times: NDArray[np.float64], unit_s: float) -> Seconds:
    """Fractions of a day are seldom exact: 0.083 is two o'clock, not a minute before."""
    step = 60 if unit_s >= 3600 else 1
    hours = np.round(times / 3600)
    if unit_s == DAY and np.abs(times - 3600 * hours).max() < 450 and len(np.unique(hours)) == len(np.unique(times)):
        step = 3600
    return step * np.round(times / step).astype(np.int64)
