"""The months of a service, the years of a vessel, and the dates for which one is booked."""

from typing import Any

import jax.numpy as jnp
import numpy as np
from jax import Array

from omjax.models.daily.layout import Row
from omjax.scenario.dates import days_of
from omjax.scenario.schema import Service
from omjax.scenario.vessel import Vessel
from omjax_kernels.daily.farm import YEAR_DAYS
from omjax_kernels.daily.life import MONTH_OF_DAY
from omjax_kernels.maths.numerics import between


def in_season(row: Row) -> Any:
    """Whether a queue's jobs may be begun on each day of the year, as (day, lane)."""
    job = row.job
    if not isinstance(job, Service):
        return np.ones((YEAR_DAYS, 1), bool)
    return _in_months(job.season_start_month, job.season_end_month)


def _in_months(first: Any, last: Any) -> Any:
    first, last = 1 if first is None else jnp.round(first), 12 if last is None else jnp.round(last)
    return (MONTH_OF_DAY[:, None] + 1 - first) % 12 <= (last - first) % 12


def has_years(vessel: Vessel) -> bool:
    """Whether it is there for only a part of the farm's life."""
    return vessel.from_year is not None or vessel.until_year is not None


def is_there(vessel: Vessel, year: Array) -> Any:
    """How far a year, counted from 0, is one of a vessel's."""
    joined = 1.0 if vessel.from_year is None else between(year + 2 - vessel.from_year, 0.0, 1.0)
    return joined * (1.0 if vessel.until_year is None else between(vessel.until_year - year, 0.0, 1.0))


def booked_days(vessel: Vessel) -> Any:
    """Whether a vessel is booked on each day of the year, as (day, lane)."""
    if vessel.season:
        return _in_months(*vessel.season)
    days = np.arange(YEAR_DAYS)[:, None]
    stretches = map(days_of, vessel.booked_dates or ())
    return np.asarray(
        np.any([(days - first) % YEAR_DAYS <= (last - first) % YEAR_DAYS for first, last in stretches], axis=0)
    )
