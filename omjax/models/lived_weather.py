"""The hours of weather that a farm lives through, for the models that step through them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from omjax.models.model import Setting
from omjax.models.output import PowerTable, each_type, hourly_output, power_table, wave_columns
from omjax.models.site_weather import WindHeight
from omjax.scenario import Scenario
from omjax.scenario.schema import Simulation
from omjax.weather.quantities import WAVE_HEIGHT, WIND_SPEED
from omjax.weather.record import Record
from omjax.weather.years import YEAR_H, whole_years


class LivedWeather(NamedTuple):
    """The series run through whole years of 365 days, from 1 January. Each is None where no vessel needs it."""

    waves: NDArray[np.float64] | None
    wind: NDArray[np.float64] | None
    wind_height: WindHeight | None
    roughness: NDArray[np.float64] | None
    """The share of the hours whose waves are lower, for vessels that give their access as a share."""
    powers: tuple[PowerTable | None, ...]
    """For each type of turbine."""
    record: Record
    """The whole years of the series, which are repeated for a longer life."""
    lived_years: int
    first_year: int | None
    """Of the calendar, if the series is the user's."""

    @property
    def power(self) -> PowerTable | None:
        """That of the first type, or of the only one."""
        return self.powers[0]

    @property
    def years(self) -> int:
        """Those of the series."""
        return len(self.record.hours) // YEAR_H

    def output(self, scenario: Scenario) -> NDArray[np.float64]:
        """A turbine's output in each hour of the series, as (year, hour), over its mean in the years that are lived."""
        output = hourly_output(scenario, self.record).reshape(self.years, YEAR_H)
        return np.asarray(output / output.mean(axis=1)[np.arange(self.lived_years) % self.years].mean())


def lived_weather(setting: Setting, years: int | None, by_waves: bool = False, by_wind: bool = False) -> LivedWeather:
    """For a life of so many years, or with None for one as long as the series. The flags are for further limits."""
    scenario, weather = setting.scenario, setting.weather
    assert scenario.site
    vessels = scenario.vessels.values()
    by_share = any(vessel.accessibility is not None for vessel in vessels)
    by_waves |= any(vessel.accessibility is None and vessel.wave_limit_m is not None for vessel in vessels)
    by_wind |= any(vessel.accessibility is None and vessel.wind_limit_m_s is not None for vessel in vessels)
    record = weather.given or weather.stand_in("weather series")
    first_year = (scenario.simulation or Simulation()).first_year
    needed = [WAVE_HEIGHT] * (by_share or by_waves) + [WIND_SPEED] * (WIND_SPEED in record.hours)
    needed = list(dict.fromkeys([*needed, *wave_columns(scenario, record)]))
    wanted = years or len(record.hours) // YEAR_H + 1
    hours = whole_years(record, needed, first_year, wanted, quietly=weather.given is None or years is None)
    count = len(hours.record.hours) // YEAR_H
    wind = hours.record.values(WIND_SPEED) if WIND_SPEED in needed else None
    lived = hours.lived(years or count)
    source = None if weather.given is None and scenario.site.wind else lived
    return LivedWeather(
        waves=hours.record.values(WAVE_HEIGHT) if by_waves else None,
        wind=wind if by_wind else None,
        wind_height=weather.wind_height(record) if by_wind and wind is not None else None,
        roughness=_roughness(hours.record.values(WAVE_HEIGHT)) if by_share else None,
        powers=tuple(power_table(each, weather, source) for each, _ in each_type(scenario)),
        record=hours.record,
        lived_years=years or count,
        first_year=hours.first_year if weather.given else None,
    )


def _roughness(waves: NDArray[np.float64]) -> NDArray[np.float64]:
    """Among hours of one height, whole days are ranked together, in an order that has no season."""
    order = np.lexsort((np.arange(len(waves)) // 24 * 0.6180339887 % 1, waves))
    return (np.argsort(order) + 0.5) / len(waves)
