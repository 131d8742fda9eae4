"""When one of WOMBAT's maintenance tasks falls due."""

import pandas as pd

from omjax.errors import quoted
from omjax.importing.wombat.entries import Entry
from omjax.scenario.dates import days_of
from omjax.scenario.schema import HOURS_PER_YEAR

_BASIS_H = {"days": 24.0, "months": HOURS_PER_YEAR / 12, "years": HOURS_PER_YEAR}


def due_hours(task: Entry, config: Entry, first_year: int) -> tuple[float, float]:
    """Its interval, and the hour of the farm's life at which it is first due."""
    basis = task.text("frequency_basis", "days").strip().lower()
    if (unit := basis.removeprefix("date-")) not in _BASIS_H:
        raise task.error("frequency_basis", f"expected days, months or years, but found {quoted(unit)}.")
    interval_h = int(task.amount("frequency")) * _BASIS_H[unit]
    start_h = _hour_of(task, "start_date", first_year, _hour_of(config, "maintenance_start", first_year, 0))
    if start_h > 0:
        return interval_h, start_h
    if basis.startswith("date-"):
        return interval_h, start_h % interval_h or interval_h
    # On a running clock, WOMBAT moves a date in the past on by one interval only.
    return interval_h, start_h + interval_h if start_h + interval_h > 0 else interval_h


def _hour_of(entry: Entry, key: str, first_year: int, default: float) -> float:
    """In years of 365 days. As in WOMBAT, a date that ends with its year has the month first."""
    if not (text := entry.text(key, "")):
        return default
    try:
        date = pd.Timestamp(text)
    except (ValueError, OverflowError):
        date = pd.Timestamp.min
    if not date.year >= 1800:
        raise entry.error(key, f"expected a date, as 2011-06-30, but found {quoted(text)}.")
    return (date.year - first_year) * HOURS_PER_YEAR + 24 * days_of(f"{date:%m-%d} to 12-31")[0] + date.hour
