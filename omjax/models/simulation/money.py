"""Energy, standing costs and the cost of energy, in plain numbers, so that a run waits for no JAX compilation."""

import functools
import math
from typing import Any

import numpy as np

from omjax.models.output import LOG_FACTORS, PowerTable, each_type, plain_scale_at_hub, rated_kw
from omjax.models.simulation.stays import count_of, hires_of
from omjax.models.simulation.tables import Tables
from omjax.scenario import Scenario
from omjax.scenario.power_curve import PowerCurve
from omjax.scenario.schema import HOURS_PER_YEAR
from omjax.scenario.vessel import Vessel

_SPEEDS = 20_001


def possible_mwh(scenario: Scenario, tables: Tables) -> float:
    """What the farm would make in a mean year if it never stopped."""
    assert scenario.farm
    kinds = zip(each_type(scenario), tables.weather.powers, strict=True)
    power_kw = sum(share * mean_kw(each, table) for (each, share), table in kinds)
    return power_kw * HOURS_PER_YEAR / 1000 * round(scenario.farm.turbines) * scenario.farm.efficiency


def mean_kw(scenario: Scenario, table: PowerTable | None) -> float:
    """Of a running turbine, in a farm of one type."""
    farm, site = scenario.farm, scenario.site
    assert farm and site
    if farm.capacity_factor is not None:
        power_kw = farm.capacity_factor * float(rated_kw(farm))
    elif table is None:
        assert site.wind and farm.power_curve
        power_kw = _weibull_kw(farm.power_curve, plain_scale_at_hub(site.wind, farm), float(site.wind.weibull_shape))
    elif table.height is None:
        power_kw = float(np.asarray(table.power_kw))
    else:
        factor = 1.0 if farm.hub_height_m is None else table.height.plain_factor(site, farm.hub_height_m)
        power_kw = float(np.interp(math.log(factor), LOG_FACTORS, np.asarray(table.power_kw)))
    return power_kw


@functools.lru_cache(maxsize=64)
def _weibull_kw(curve: PowerCurve, scale_m_s: float, shape: float) -> float:
    speeds, powers = np.array(curve).T
    edges = np.linspace(speeds[0], speeds[-1], _SPEEDS)
    chances = -np.diff(np.exp(-((edges / scale_m_s) ** shape)))
    return float((chances * np.interp((edges[1:] + edges[:-1]) / 2, speeds, powers)).sum())


def vessels_there(vessel: Vessel, from_h: Any, until_h: Any) -> Any:
    """The mean number of a vessel that is never ordered, between two times."""
    hires = hires_of(vessel, np.max(until_h))
    hours = sum(np.maximum(np.minimum(until_h, last_h) - np.maximum(from_h, first_h), 0.0) for first_h, last_h in hires)
    return hours / (until_h - from_h) * count_of(vessel)


def arrivals(vessel: Vessel, from_h: Any, until_h: Any) -> Any:
    """Its mobilisations in a year, at their mean rate between two times."""
    count = sum((from_h <= first_h) & (first_h < until_h) for first_h, _ in hires_of(vessel, np.max(until_h)))
    return count * count_of(vessel) * HOURS_PER_YEAR / (until_h - from_h)


def seasonal_boats(scenario: Scenario) -> dict[str, Vessel]:
    """Those that carry the farm's crews in their seasons."""
    return {name: vessel for name, vessel in scenario.vessels.items() if vessel.season and not vessel.is_chartered}


def standing_costs(scenario: Scenario, from_h: Any, until_h: Any) -> dict[str, Any]:
    """Those of a year, at their mean rate between two times."""
    crew, site = scenario.crew, scenario.site
    assert crew and site
    permanent = [vessel for vessel in scenario.vessels.values() if vessel.hire == "permanent"]
    seasonal = seasonal_boats(scenario).values()
    by_season = {
        "charter": sum(vessels_there(vessel, from_h, until_h) * vessel.day_rate * 365 for vessel in seasonal),
        "mobilisation": sum(arrivals(vessel, from_h, until_h) * vessel.mobilisation_cost for vessel in seasonal),
    }
    return {
        "technicians": round(crew.technicians) * round(crew.shifts_per_day) * crew.cost_per_year,
        "vessels": sum(vessels_there(vessel, from_h, until_h) * vessel.day_rate * 365 for vessel in permanent),
        **({"base": site.base.cost_per_year} if site.base else {}),
        **({"port": site.port.cost_per_year} if site.port else {}),
        **(by_season if seasonal else {}),
    }


def lcoe(scenario: Scenario, opex: Any, energy_mwh: Any) -> Any:
    """The levelised cost of energy (Cao 2015, eq. 2-1)."""
    assert scenario.farm and scenario.finance
    finance, years, force = scenario.finance, scenario.farm.life_years, math.log1p(scenario.finance.discount_rate)
    annuity = -math.expm1(-force * years) / finance.discount_rate if force else years
    return ((finance.capex + finance.decommissioning * math.exp(-force * years)) / annuity + opex) / energy_mwh
