"""What all the designs of a run share: the weather, the seed, and the years that get metrics of their own."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from omjax.errors import notify
from omjax.models.lived_weather import LivedWeather, lived_weather
from omjax.models.model import Setting
from omjax.models.output import PowerTable
from omjax.models.site_weather import WindHeight
from omjax.models.years import Years
from omjax.scenario import Scenario
from omjax.scenario.schema import Simulation
from omjax.scenario.vessel import Vessel
from omjax.weather.quantities import LIMIT_HEIGHT_M
from omjax.weather.years import YEAR_H


class Tables(NamedTuple):
    """They can be pickled."""

    weather: LivedWeather
    whole_years: int
    seed: int
    last_hours: dict[Any, Any]
    """The last design's table of output by the hour, under what it depends on. Most designs share it."""

    @property
    def power(self) -> PowerTable | None:
        """A turbine's mean power in the series, if that gives the energy."""
        return self.weather.power

    @property
    def wind_height(self) -> WindHeight | None:
        """That of the wind which limits access, if any does."""
        return self.weather.wind_height


def tables_of(setting: Setting) -> Tables:
    """Take the years of weather that the farm lives through, or all those that it may draw."""
    assert setting.lowest.farm and setting.highest.farm
    years = Years.between(setting.lowest.farm.life_years, setting.highest.farm.life_years)
    weather = lived_weather(setting, None if resamples(setting.scenario) else years.most)
    if resamples(setting.scenario) and weather.years == 1:
        notify(
            "simulation.weather_years: the series has one whole year, so every history draws the same weather. "
            "`omjax weather --generate` makes more years like it."
        )
    return Tables(weather, years.whole, setting.seed, {})


def resamples(scenario: Scenario) -> bool:
    """Whether each history draws its own years of weather."""
    return (scenario.simulation or Simulation()).weather_years == "resampled"


def calm_hours(scenario: Scenario, weather: LivedWeather, vessel: Vessel) -> NDArray[np.bool_]:
    """The hours of the series that are within a vessel's limits, or on them."""
    assert scenario.site
    if vessel.accessibility is not None and weather.roughness is not None:
        return weather.roughness <= vessel.accessibility
    calm = np.ones(weather.years * YEAR_H, bool)
    if vessel.wave_limit_m is not None and weather.waves is not None:
        calm &= weather.waves <= vessel.wave_limit_m
    if vessel.wind_limit_m_s is not None and weather.wind is not None and weather.wind_height:
        calm &= weather.wind * weather.wind_height.plain_factor(scenario.site, LIMIT_HEIGHT_M) <= vessel.wind_limit_m_s
    return calm
