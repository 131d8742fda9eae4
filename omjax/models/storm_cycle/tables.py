"""What the storm-cycle model measures from a weather series, before it is traced."""

from typing import NamedTuple

from omjax.models.model import Setting
from omjax.models.output import PowerTable, power_table
from omjax.models.site_weather import WindHeight
from omjax.models.storm_cycle.climate import Measured, measure


class Tables(NamedTuple):
    """Each is None where the scenario's own statistics are used."""

    storms: Measured | None
    power: PowerTable | None

    @property
    def wind_height(self) -> WindHeight | None:
        """That of the wind which limits access, if any does."""
        return self.storms.wind_height if self.storms else None


def tabulate(setting: Setting) -> Tables:
    """Measure the storms and the turbine's output."""
    scenario, weather = setting.scenario, setting.weather
    assert scenario.site
    return Tables(measure(scenario, weather), power_table(scenario, weather, weather.given))
