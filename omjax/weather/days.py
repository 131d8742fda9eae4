"""Weather in rows of one day, each of which starts with its shift."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.weather.quantities import LIMIT_HEIGHT_M, WAVE_HEIGHT, WIND_SPEED
from omjax.weather.record import Record

Floats = NDArray[np.float64]


class DailyWeather(NamedTuple):
    """The last axis of each column is the 24 hours, and the one before is the days. NaN is an unknown hour."""

    name: str
    first: pd.Timestamp | None
    """The date of the first day, if it has one."""
    columns: dict[str, Floats]
    wind_height_m: float | None
    shear: float

    @property
    def shape(self) -> tuple[int, ...]:
        """That of each column."""
        return next(iter(self.columns.values())).shape

    def between(self, start: int, stop: int) -> "DailyWeather":
        """Some of its days."""
        columns = {key: values[..., start:stop, :] for key, values in self.columns.items()}
        return self._replace(first=self.first and self.first + pd.Timedelta(days=start), columns=columns)

    def excess(self, wave_limit_m: float | None, wind_limit_m_s: float | None) -> Floats:
        """For each hour, above 0 if it is past a limit on a column that there is."""
        excess = np.zeros(self.shape)
        if wave_limit_m is not None and WAVE_HEIGHT in self.columns:
            excess = np.maximum(excess, self.columns[WAVE_HEIGHT] - wave_limit_m - 1e-9)
        if wind_limit_m_s is not None and WIND_SPEED in self.columns:
            factor = (LIMIT_HEIGHT_M / (self.wind_height_m or LIMIT_HEIGHT_M)) ** self.shear
            excess = np.maximum(excess, self.columns[WIND_SPEED] * factor - wind_limit_m_s - 1e-9)
        return excess


def by_day(times: pd.DatetimeIndex, values: Floats, start_h: int) -> tuple[pd.Timestamp, Floats]:
    """Hourly values in rows of 24 from an hour of the day, and the date of the first row."""
    before = (times[0].hour - start_h) % 24
    rows = np.pad(values, (before, -(before + len(values)) % 24), constant_values=np.nan).reshape(-1, 24)
    return (times[0] - pd.Timedelta(hours=before)).tz_localize(None).normalize(), rows


def daily_weather(record: Record, start_h: int, shear: float) -> DailyWeather:
    """A series by day."""
    columns = {key: by_day(record.times, record.values(key), start_h) for key in record.hours.columns}
    first = next(iter(columns.values()))[0]
    return DailyWeather(
        record.name, first, {key: rows for key, (_, rows) in columns.items()}, record.wind_height_m, shear
    )
