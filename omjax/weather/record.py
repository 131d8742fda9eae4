"""An hourly series, with what is known of how it came to be."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.errors import InputError
from omjax.weather.quantities import COLUMNS, LIMIT_HEIGHT_M, QUANTITIES, WIND_SPEED

_LEAST_IN_MONTH_H = 240


@dataclass(frozen=True, eq=False)
class Record:
    """Weather by the hour. It is shared between callers, who never change it."""

    name: str
    hours: pd.DataFrame
    """Indexed in UTC, with short gaps filled and NaN in the long ones."""
    wind_height_m: float | None
    filled: dict[str, NDArray[np.bool_]] = field(default_factory=dict)
    """The hours of each column that are interpolated."""
    read_from: dict[str, str] = field(default_factory=dict)
    """The file's columns and units behind the time and each quantity."""
    notices: tuple[str, ...] = ()

    @property
    def times(self) -> pd.DatetimeIndex:
        """The hours."""
        return pd.DatetimeIndex(self.hours.index)

    @property
    def lacks(self) -> list[str]:
        """The columns that it does not have."""
        return [column for column in COLUMNS if column not in self.hours]

    def equals(self, other: "Record") -> bool:
        """Whether it holds the same in every field."""
        facts, others = ((r.name, r.wind_height_m, r.read_from, r.notices, list(r.filled)) for r in (self, other))
        same_gaps = (np.array_equal(filled, other.filled[name]) for name, filled in self.filled.items())
        return facts == others and self.hours.equals(other.hours) and all(same_gaps)

    def values(self, column: str, purpose: str = "this") -> NDArray[np.float64]:
        """One column, or an error that says what it was needed for."""
        if column not in self.hours:
            raise InputError(f"{self.name}: there is no {QUANTITIES[column].label} in it, which {purpose} needs.")
        return self.hours[column].to_numpy()

    def measured(self, column: str) -> "pd.Series[float]":
        """One column as it was before any gap was filled."""
        return self.hours[column].mask(self.filled[column]) if column in self.filled else self.hours[column]

    def wind_at_limit_height(self, shear: float, purpose: str) -> NDArray[np.float64]:
        """The wind speed at 10 m."""
        return self.values(WIND_SPEED, purpose) * (LIMIT_HEIGHT_M / (self.wind_height_m or LIMIT_HEIGHT_M)) ** shear

    def covers_a_year(self, column: str) -> bool:
        """Whether a column has at least ten days in every month of the year."""
        months = self.times.month[np.isfinite(self.values(column))]
        return bool((np.bincount(months, minlength=13)[1:] >= _LEAST_IN_MONTH_H).all())

    def season_weights(self, known: NDArray[np.bool_]) -> NDArray[np.float64]:
        """Weights for the known hours that give each month its share of a year, where the series has them all.

        Buoys fail in winter, and a series may hold one summer more: either would make the year look calm.
        """
        month = self.times.month.to_numpy() - 1
        hours = np.bincount(month, known, 12)
        if (hours < _LEAST_IN_MONTH_H).any():
            return known.astype(float)
        days = np.bincount(month, known * self.times.days_in_month.to_numpy(), 12) / hours
        return known * (days / hours)[month]

    def frame(self) -> pd.DataFrame:
        """A copy for the user, with the facts of its reading in `attrs`."""
        frame = self.hours.copy()
        frame.attrs = {
            "source": self.name,
            "wind_height_m": self.wind_height_m,
            "read_from": dict(self.read_from),
            "interpolated_h": {name: int(np.sum(self.filled.get(name, 0))) for name in frame.columns},
            "missing_h": {name: int(frame[name].isna().sum()) for name in frame},
        }
        return frame
