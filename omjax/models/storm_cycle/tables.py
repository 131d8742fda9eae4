"""What the storm-cycle model measures from a weather series, before it is traced."""

from typing import NamedTuple

from omjax.errors import notify
from omjax.models.model import Setting
from omjax.models.output import PowerTable, power_table
from omjax.models.storm_cycle.climate import Measured, measure


class Tables(NamedTuple):
    """Each is None where the scenario's own statistics are used."""

    storms: Measured | None
    power: PowerTable | None


def tabulate(setting: Setting) -> Tables:
    """Measure the storms and the turbine's output."""
    scenario, weather = setting.scenario, setting.weather
    assert scenario.site
    tables = Tables(measure(scenario, weather), power_table(scenario, weather, weather.given))
    sections = {"site.storms": tables.storms and scenario.site.storms, "site.wind": tables.power and scenario.site.wind}
    if weather.given and (replaced := [path for path, is_replaced in sections.items() if is_replaced]):
        notify(f"{weather.given.name} takes the place of {' and '.join(replaced)}.")
    return tables
