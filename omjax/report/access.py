"""The share of each month in which each vessel can work."""

import calendar

import numpy as np
import pandas as pd

from omjax.models.site_weather import SiteWeather
from omjax.scenario import Scenario
from omjax.scenario.weather_file import WeatherFile
from omjax.weather.days import DailyWeather
from omjax.weather.generator import north_sea


def access_by_month(scenario: Scenario, frame: pd.DataFrame | None) -> pd.DataFrame:
    """The known hours that are within its limits, for each vessel that has any. `attrs` says whose weather it is."""
    assert scenario.site
    given = SiteWeather(scenario, frame).given
    record = given or north_sea()
    columns = {key: record.values(key) for key in record.hours.columns}
    hours = DailyWeather(
        record.name, None, columns, record.wind_height_m, (scenario.site.weather or WeatherFile()).shear
    )
    shares = {}
    for name, vessel in scenario.vessels.items():
        if vessel.accessibility is None and (vessel.wave_limit_m or vessel.wind_limit_m_s):
            excess = hours.excess(vessel.wave_limit_m, vessel.wind_limit_m_s)
            shares[name] = np.where(np.isnan(excess), np.nan, excess <= 0)
    table = pd.DataFrame(shares, record.times).groupby(record.times.month).mean().reindex(range(1, 13))
    table = table.set_axis(calendar.month_abbr[1:])
    table.attrs = {"weather": record.name, "is_given": given is not None, "lacks": record.lacks}
    return table
