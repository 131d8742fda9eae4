"""What the daily models settle before they are traced: the hours of weather, and the sizes of their arrays."""

import dataclasses
import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import jax
import numpy as np
from numpy.typing import NDArray

from omjax.errors import notify
from omjax.models.model import Setting, seed_bits
from omjax.models.output import PowerTable, hourly_output, power_table, wave_columns
from omjax.models.rates import hazard_per_h
from omjax.models.site_weather import WindHeight
from omjax.models.years import Years
from omjax.scenario import Scenario
from omjax.scenario.schema import Simulation
from omjax.weather.quantities import WAVE_HEIGHT, WIND_SPEED
from omjax.weather.record import Record
from omjax.weather.years import whole_years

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
    stock_days: int
    units: int
    histories: int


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
    seed: Any


def tabulate(setting: Setting) -> Tables:
    """Take the years of weather that the farm lives through."""
    scenario, weather, sizes = setting.scenario, setting.weather, _sizes(setting)
    assert scenario.site
    _check_rates(scenario)
    vessels = scenario.vessels.values()
    by_share = any(vessel.accessibility is not None for vessel in vessels)
    by_waves = any(vessel.accessibility is None and vessel.wave_limit_m is not None for vessel in vessels)
    by_wind = any(vessel.accessibility is None and vessel.wind_limit_m_s is not None for vessel in vessels)
    record = weather.given or weather.stand_in("weather series")
    first_year = (scenario.simulation or Simulation()).first_year
    needed = [WAVE_HEIGHT] * (by_share or by_waves) + [WIND_SPEED] * (WIND_SPEED in record.hours)
    needed = list(dict.fromkeys([*needed, *wave_columns(scenario, record)]))
    hours = whole_years(record, needed, first_year, sizes.years, quietly=weather.given is None)
    wind = hours.record.values(WIND_SPEED) if WIND_SPEED in needed else None
    lived = hours.lived(sizes.years)
    power = power_table(scenario, weather, None if weather.given is None and scenario.site.wind else lived)
    return Tables(
        sizes=sizes,
        waves=hours.record.values(WAVE_HEIGHT) if by_waves else None,
        wind=wind if by_wind else None,
        wind_height=weather.wind_height(record) if by_wind and wind is not None else None,
        roughness=_roughness(hours.record.values(WAVE_HEIGHT)) if by_share else None,
        output=_daily_output(scenario, lived),
        power=power,
        seed=seed_bits(setting.seed),
    )


def _sizes(setting: Setting) -> Sizes:
    most = setting.highest
    assert most.farm and most.crew and setting.lowest.farm
    chartered = [vessel for vessel in most.vessels.values() if vessel.is_chartered]
    charter_h = max((max(v.collection_h + v.mobilisation_h, v.charter_h or 0) for v in chartered), default=0)
    parts = list(most.stock.parts.values()) if most.stock else []
    lead_h = max((max(part.lead_time_h, part.turnaround_h or 0) for part in parts), default=0)
    wearing = [failure.units or most.farm.turbines for failure in most.failures.values() if failure.weibull_shape]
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
        stock_days=days(lead_h + most.stock.interval_h) if most.stock else 0,
        units=math.ceil(max(wearing, default=0)),
        histories=(most.simulation or Simulation()).histories,
    )


def _check_rates(scenario: Scenario) -> None:
    stopping = (name for name, f in scenario.failures.items() if f.power_loss >= 1 and f.units is None)
    if (daily := 24 * sum(hazard_per_h(scenario, name) for name in stopping)) > _MOST_FAILURES_A_DAY:
        notify(
            f"A running turbine fails {daily:.2g} times a day here, and the daily rules let it fail once in a day "
            "at most. Availability comes out too high."
        )


def _roughness(waves: NDArray[np.float64]) -> NDArray[np.float64]:
    """Among hours of one height, whole days are ranked together, in an order that has no season."""
    order = np.lexsort((np.arange(len(waves)) // 24 * 0.6180339887 % 1, waves))
    return (np.argsort(order) + 0.5) / len(waves)


def _daily_output(scenario: Scenario, lived: Record) -> NDArray[np.float64]:
    assert scenario.crew
    output = hourly_output(scenario, lived)
    return np.roll(output / output.mean(), -round(scenario.crew.shift_start_h)).reshape(-1, 365, 24).mean(axis=2)
