"""What all the designs of a run share: the weather, the seed, and the years that get metrics of their own."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from omjax.errors import notify
from omjax.models.cash import has_capex
from omjax.models.hourly_prices import PriceYears, hourly_prices
from omjax.models.lived_weather import LivedWeather, lived_weather
from omjax.models.model import Setting
from omjax.models.output import PowerTable
from omjax.models.simulation.towing import party_of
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
    prices: PriceYears | None
    has_capex: bool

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
    scenario, vessels = setting.scenario, [v for v in setting.scenario.vessels.values() if v.accessibility is None]
    by_waves = any(v.sailing_wave_limit_m for v in vessels)
    by_waves |= any(job.wave_limit_m and party_of(scenario, job) for job in scenario._jobs)
    by_wind = any(v.sailing_wind_limit_m_s for v in vessels)
    weather = lived_weather(setting, None if resamples(scenario) else years.most, by_waves, by_wind)
    if resamples(setting.scenario) and weather.years == 1:
        notify(
            "simulation.weather_years: the series has one whole year, so every history draws the same weather. "
            "`omjax weather --generate` makes more years like it."
        )
    return Tables(weather, years.whole, setting.seed, {}, hourly_prices(scenario, weather), has_capex(setting))


def resamples(scenario: Scenario) -> bool:
    """Whether each history draws its own years of weather."""
    return (scenario.simulation or Simulation()).weather_years == "resampled"


def calm_hours(scenario: Scenario, weather: LivedWeather, vessel: Vessel, to_sail: bool = False) -> NDArray[np.bool_]:
    """The hours of the series that are within a vessel's limits for work or for sailing, or on them."""
    assert scenario.site
    if vessel.accessibility is not None and weather.roughness is not None:
        return weather.roughness <= vessel.accessibility
    calm = np.ones(weather.years * YEAR_H, bool)
    wave_m = (to_sail and vessel.sailing_wave_limit_m) or vessel.wave_limit_m
    wind_m_s = (to_sail and vessel.sailing_wind_limit_m_s) or vessel.wind_limit_m_s
    if wave_m is not None and weather.waves is not None:
        calm &= weather.waves <= wave_m
    if wind_m_s is not None and weather.wind is not None and weather.wind_height:
        calm &= weather.wind * weather.wind_height.plain_factor(scenario.site, LIMIT_HEIGHT_M) <= wind_m_s
    return calm
