"""What `backlog` settles before it is traced: the hours of weather, and the sizes of its arrays."""

import dataclasses
import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import jax
import numpy as np

from omjax.errors import notify
from omjax.models.lived_weather import lived_weather
from omjax.models.model import Setting
from omjax.models.output import PowerTable
from omjax.models.rates import hazard_per_h
from omjax.models.site_weather import WindHeight
from omjax.models.years import Years
from omjax.scenario import Scenario

_MOST_FAILURES_A_DAY = 0.25


class Sizes(NamedTuple):
    """Each is enough for every design of the run."""

    years: int
    whole_years: int
    """Those that every design lives through."""
    shifts: int
    threshold: int
    charter_days: int
    delay_days: int


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class Tables:
    """The series run through whole years of 365 days, from 1 January. Each is None where no vessel needs it."""

    sizes: Sizes = dataclasses.field(metadata={"static": True})
    waves: Any
    wind: Any
    wind_height: WindHeight | None
    roughness: Any
    """The share of the hours whose waves are lower, for vessels that give their access as a share."""
    output: Any
    """A turbine's output on each day of the farm's life, over its mean."""
    power: PowerTable | None


def tabulate(setting: Setting) -> Tables:
    """Take the years of weather that the farm lives through."""
    scenario, sizes = setting.scenario, _sizes(setting)
    assert scenario.crew
    _check_rates(scenario)
    lived = lived_weather(setting, sizes.years)
    hourly = lived.output(scenario)[np.arange(sizes.years) % lived.years]
    output = np.roll(hourly, -round(scenario.crew.shift_start_h)).reshape(-1, 365, 24).mean(axis=2)
    return Tables(sizes, lived.waves, lived.wind, lived.wind_height, lived.roughness, output, lived.power)


def _sizes(setting: Setting) -> Sizes:
    most = setting.highest
    assert most.farm and most.crew and setting.lowest.farm
    chartered = [vessel for vessel in most.vessels.values() if vessel.is_chartered]
    charter_h = max((max(v.collection_h + v.mobilisation_h, v.charter_h or 0) for v in chartered), default=0)
    years, whole_years = Years.between(setting.lowest.farm.life_years, most.farm.life_years)

    def days(hours: float) -> int:
        """With room to spare, so that a changed number seldom compiles again. Nothing looks back beyond the start."""
        return 2 ** math.ceil(math.log2(max(min(hours / 24, 365 * years) + 2, 128))) - 2

    delay_h = max((max(failure.preparation_h, failure.lead_time_h) for failure in most.failures.values()), default=0)
    return Sizes(
        years=years,
        whole_years=whole_years,
        shifts=math.ceil(most.crew.shifts_per_day),
        threshold=math.ceil(max((vessel.request_threshold for vessel in chartered), default=1)),
        charter_days=days(charter_h),
        delay_days=days(delay_h) if delay_h else 0,
    )


def _check_rates(scenario: Scenario) -> None:
    stopping = (name for name, f in scenario.failures.items() if f.power_loss >= 1 and f.units is None)
    if (daily := 24 * sum(hazard_per_h(scenario, name) for name in stopping)) > _MOST_FAILURES_A_DAY:
        notify(
            f"A running turbine fails {daily:.2g} times a day here, and the daily rules let it fail once in a day "
            "at most. Availability comes out too high."
        )
