"""Energy, standing costs and the cost of energy, in plain numbers, so that a run waits for no JAX compilation."""

import math
from typing import Any

import numpy as np

from omjax.models.output import LOG_FACTORS, PowerTable, rated_kw
from omjax.models.simulation.routes import years_h
from omjax.scenario import Scenario
from omjax.scenario.schema import HOURS_PER_YEAR
from omjax.scenario.vessel import Vessel

_SPEEDS = 20_001


def possible_mwh(scenario: Scenario, table: PowerTable | None) -> float:
    """What the farm would make in a mean year if it never stopped."""
    farm, site = scenario.farm, scenario.site
    assert farm and site
    if farm.capacity_factor is not None:
        power_kw = farm.capacity_factor * float(rated_kw(farm))
    elif table is None:
        power_kw = _weibull_kw(scenario)
    elif table.height is None:
        power_kw = float(np.asarray(table.power_kw))
    else:
        factor = 1.0 if farm.hub_height_m is None else table.height.plain_factor(site, farm.hub_height_m)
        power_kw = float(np.interp(math.log(factor), LOG_FACTORS, np.asarray(table.power_kw)))
    return power_kw * HOURS_PER_YEAR / 1000 * round(farm.turbines) * farm.efficiency


def _weibull_kw(scenario: Scenario) -> float:
    assert scenario.farm and scenario.farm.power_curve and scenario.site and scenario.site.wind
    wind, hub_m, (speeds, powers) = (
        scenario.site.wind,
        scenario.farm.hub_height_m,
        np.array(scenario.farm.power_curve).T,
    )
    scale = wind.weibull_scale_m_s * ((hub_m / wind.height_m) ** wind.shear if hub_m and wind.height_m else 1.0)
    edges = np.linspace(speeds[0], speeds[-1], _SPEEDS)
    chances = -np.diff(np.exp(-((edges / scale) ** wind.weibull_shape)))
    return float(chances @ np.interp((edges[1:] + edges[:-1]) / 2, speeds, powers))


def vessels_there(vessel: Vessel, from_h: Any, until_h: Any) -> Any:
    """The mean number of a permanent vessel between two times."""
    first_h, last_h = years_h(vessel)
    share = np.maximum(np.minimum(until_h, last_h) - np.maximum(from_h, first_h), 0.0) / (until_h - from_h)
    return share * (1 if vessel.count is None else round(vessel.count))


def standing_costs(scenario: Scenario, from_h: Any, until_h: Any) -> dict[str, Any]:
    """Those of a year, at their mean rate between two times."""
    crew, site = scenario.crew, scenario.site
    assert crew and site
    permanent = [vessel for vessel in scenario.vessels.values() if vessel.hire == "permanent"]
    return {
        "technicians": round(crew.technicians) * round(crew.shifts_per_day) * crew.cost_per_year,
        "vessels": sum(vessels_there(vessel, from_h, until_h) * vessel.day_rate * 365 for vessel in permanent),
        **({"base": site.base.cost_per_year} if site.base else {}),
    }


def lcoe(scenario: Scenario, opex: Any, energy_mwh: Any) -> Any:
    """The levelised cost of energy (Cao 2015, eq. 2-1)."""
    assert scenario.farm and scenario.finance
    finance, years, force = scenario.finance, scenario.farm.life_years, math.log1p(scenario.finance.discount_rate)
    annuity = -math.expm1(-force * years) / finance.discount_rate if force else years
    return ((finance.capex + finance.decommissioning * math.exp(-force * years)) / annuity + opex) / energy_mwh
