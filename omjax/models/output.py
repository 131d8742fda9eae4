"""The energy that a farm would make if it never stopped, from its wind, its waves or its capacity factor."""

from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
from jax.typing import ArrayLike
from numpy.typing import NDArray

from omjax.errors import notify
from omjax.models import wave_power
from omjax.models.site_weather import SiteWeather, WindHeight
from omjax.scenario import Scenario
from omjax.scenario.assets import by_type
from omjax.scenario.schema import HOURS_PER_YEAR, Farm
from omjax.scenario.site import Site, Wind
from omjax.weather.quantities import LIMIT_HEIGHT_M, SHEAR, WIND_SPEED
from omjax.weather.record import Record
from omjax_kernels.economics.energy import mean_power, wind_at_height
from omjax_kernels.maths.numerics import Real, computed_once
from omjax_kernels.maths.splines import spline

_STEP = 0.01
LOG_FACTORS = np.arange(-200, 201) * _STEP
_BINS_IN_M_S = 50


class PowerTable(NamedTuple):
    """A turbine's mean power in a series of wind, against the factor that carries that wind to the hub.

    A wave device has one mean power, and no height.
    """

    power_kw: ArrayLike
    height: WindHeight | None


def each_type(scenario: Scenario) -> list[tuple[Scenario, float]]:
    """The scenario with all its turbines of one type, for each type, with the share of them that are."""
    assert scenario.farm
    if not scenario.farm.types:
        return [(scenario, 1.0)]
    return [(scenario.model_copy(update={"farm": farm}), share) for farm, share in by_type(scenario.farm)]


def plain_scale_at_hub(wind: Wind, farm: Farm) -> float:
    """The Weibull scale of `site.wind` at the hub, in plain numbers."""
    factor = (farm.hub_height_m / wind.height_m) ** wind.shear if farm.hub_height_m and wind.height_m else 1.0
    return float(wind.weibull_scale_m_s * factor)


def capacity_kw(farm: Farm) -> Real:
    """The rated power of the whole farm."""
    return farm.turbines * sum(share * rated_kw(each) for each, share in by_type(farm))


def power_table(scenario: Scenario, weather: SiteWeather, record: Record | None) -> PowerTable | None:
    """The table, or None for a capacity factor and where `site.wind` is a better source than the series."""
    farm, site = scenario.farm, scenario.site
    assert farm and site
    if farm.capacity_factor is not None:
        return None
    if farm.power_matrix:
        return PowerTable(wave_power.mean_kw(farm, record), None)
    if record is None or WIND_SPEED not in record.hours:
        if site.wind is None:
            return _tabulate(farm, weather, weather.stand_in("site.wind"))
        if record:
            notify(f"{record.name} has no wind, so energy comes from site.wind.")
        return None
    if not record.covers_a_year(WIND_SPEED):
        source = "site.wind" if site.wind else "the months that it has"
        notify(f"{record.name} does not have the wind of a whole year, so energy comes from {source}.")
        if site.wind:
            return None
    return _tabulate(farm, weather, record)


def _tabulate(farm: Farm, weather: SiteWeather, record: Record) -> PowerTable:
    assert farm.power_curve
    if farm.hub_height_m is None:
        notify(f"farm.hub_height_m is not set, so the wind of {record.name} is taken as that at the hub.")
    speeds = record.values(WIND_SPEED)
    known = np.isfinite(speeds)
    speeds, weights = speeds[known], record.season_weights(known)[known]
    bins = (speeds * _BINS_IN_M_S).astype(int)
    shares = np.bincount(bins, weights)
    centres = np.bincount(bins, weights * speeds)[shares > 0] / shares[shares > 0]
    curve_m_s, curve_kw = np.array(farm.power_curve).T
    power_kw = np.interp(np.exp(LOG_FACTORS)[:, None] * centres, curve_m_s, curve_kw, left=0, right=0)
    return PowerTable(power_kw @ shares[shares > 0] / shares.sum(), weather.wind_height(record))


def wave_columns(scenario: Scenario, record: Record) -> list[str]:
    """The columns of the series that a power matrix needs, if it gives the energy."""
    assert scenario.farm
    by_matrix = scenario.farm.power_matrix and scenario.farm.capacity_factor is None
    return list(wave_power.checked_columns(record)) if by_matrix else []


def hourly_output(scenario: Scenario, record: Record, shear: float | None = None) -> NDArray[np.float64]:
    """A turbine's power in each hour, to weigh one hour against another. Without wind, all weigh the same."""
    assert scenario.farm and scenario.site
    if wave_columns(scenario, record):
        return wave_power.hourly_kw(scenario.farm, record) + 1e-9
    if WIND_SPEED not in record.hours or scenario.farm.capacity_factor is not None:
        return np.ones(len(record.hours))
    from_m = record.wind_height_m or LIMIT_HEIGHT_M
    if shear is None:
        shear = scenario.site.weather.shear if scenario.site.weather else SHEAR
    at_hub = record.values(WIND_SPEED) * ((scenario.farm.hub_height_m or from_m) / from_m) ** shear
    speeds, powers = np.array(scenario.farm.power_curve).T
    return np.interp(at_hub, speeds, powers, left=0, right=0) + 1e-9


def output_inputs(scenario: Scenario) -> tuple[object, ...]:
    """All that `hourly_output` reads of the numbers that can vary."""
    assert scenario.farm and scenario.site
    farm, weather = scenario.farm, scenario.site.weather
    return farm.capacity_factor is None, farm.hub_height_m, weather and weather.shear


def possible_energy(farm: Farm, site: Site, table: PowerTable | None) -> Real:
    """MWh a year, after wakes and cables."""
    power_kw: Real
    if farm.capacity_factor is not None:
        power_kw = farm.capacity_factor * rated_kw(farm)
    elif table is None:
        assert site.wind and farm.power_curve
        wind, scale_m_s = site.wind, site.wind.weibull_scale_m_s
        if wind.height_m is not None and farm.hub_height_m is not None:
            scale_m_s = wind_at_height(scale_m_s, wind.height_m, farm.hub_height_m, wind.shear)
        power_kw = mean_power(farm.power_curve, scale_m_s, wind.weibull_shape)
    elif table.height is None:
        power_kw = jnp.asarray(table.power_kw)
    else:
        factor = 1.0 if farm.hub_height_m is None else table.height.factor(site, farm.hub_height_m)
        power_kw = computed_once(spline(table.power_kw, (jnp.log(factor) - LOG_FACTORS[0]) / _STEP))
    return power_kw * (HOURS_PER_YEAR / 1000) * farm.turbines * farm.efficiency


def rated_kw(farm: Farm) -> Real:
    """As given, or else the highest of the curve or the matrix."""
    if farm.rated_power_kw is not None:
        return farm.rated_power_kw
    return (
        max(map(max, farm.power_matrix.power_kw)) if farm.power_matrix else max(kw for _, kw in farm.power_curve or ())
    )
