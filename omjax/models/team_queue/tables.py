"""What the team-queue model measures from a weather series, before it is traced."""

from typing import Any, NamedTuple

import numpy as np

from omjax.models.model import Setting
from omjax.models.output import PowerTable, hourly_output, power_table
from omjax.models.site_weather import WindHeight
from omjax.models.steady.hold_ups import Measured, measure
from omjax.weather.delay_tables import seasonal_means


class Tables(NamedTuple):
    """The storms of each season, and the energy."""

    storms: Measured
    output: Any
    """A turbine's mean output in each season, over that of the year."""
    power: PowerTable | None

    @property
    def wind_height(self) -> WindHeight | None:
        """That of the wind which limits access, if any does."""
        return self.storms.wind_height


def tabulate(setting: Setting) -> Tables:
    """Measure the user's series, or else the built-in one."""
    scenario, weather = setting.scenario, setting.weather
    assert scenario.site
    record = weather.given or weather.stand_in("weather series")
    output = hourly_output(scenario, record)
    output = np.where(known := np.isfinite(output), output, output[known].mean() if known.any() else 1.0)
    storms = measure(scenario, weather, record, output)
    by_season = np.add(*seasonal_means(record, False, output))[:, 0]
    power = power_table(scenario, weather, None if weather.given is None and scenario.site.wind else record)
    return Tables(storms, by_season / by_season.mean(), power)
