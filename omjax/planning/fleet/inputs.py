"""From a scenario and its weather to a year of work."""

import math
from collections.abc import Iterator

import jax
import numpy as np
import pandas as pd

from omjax.errors import InputError, notify
from omjax.models.economics import lacks_to_price
from omjax.models.output import possible_energy, power_table
from omjax.models.site_weather import SiteWeather
from omjax.planning.fleet.from_farm import fleet_of_farm
from omjax.planning.fleet.year import Year
from omjax.scenario import Scenario
from omjax.scenario.document import Problem
from omjax.scenario.fleet import VesselKind
from omjax.scenario.schema import HOURS_PER_YEAR
from omjax.scenario.weather_file import WeatherFile
from omjax.weather.days import Floats, by_day, daily_weather
from omjax.weather.quantities import WAVE_HEIGHT, WIND_SPEED


def year_of(scenario: Scenario, frame: pd.DataFrame | None) -> Year:
    """The work of the `fleet` section, or without one that of the farm's failures and service."""
    if lacking := list(_lacks(scenario)):
        raise scenario._origin.error(lacking)
    farm, site, finance = scenario.farm, scenario.site, scenario.finance
    assert farm and site and finance
    fleet, weather = scenario.fleet or fleet_of_farm(scenario), SiteWeather(scenario, frame)
    with jax.enable_x64(True):
        energy_mwh = float(possible_energy(farm, site, power_table(scenario, weather, weather.given)))
        days = {name: _workable_days(scenario, weather, name, vessel) for name, vessel in fleet.vessels.items()}
    weather.report()
    revenue_per_h = energy_mwh / farm.turbines / HOURS_PER_YEAR * finance.price_per_mwh
    year = Year(fleet, farm.turbines, site.distance_km, farm.failure_factor, revenue_per_h, days)
    if idle := [
        name for name, category in fleet.categories.items() if category.asset == "cable" and not year.units(category)
    ]:
        notify(f"There is no cable for {', '.join(idle)}. Give fleet.array_cable_km and fleet.export_cable_km.")
    return year


def _lacks(scenario: Scenario) -> Iterator[Problem]:
    yield from lacks_to_price(scenario)
    if scenario.fleet is None and not (scenario.crew and scenario._jobs):
        yield Problem(
            ("fleet",),
            "a fleet plan needs this section, or else a crew and failures. `omjax new rampion FILE` shows one.",
        )


def _workable_days(scenario: Scenario, weather: SiteWeather, name: str, vessel: VesselKind) -> float:
    """Those of the user's series, or else those given, or else those of the built-in series."""
    limits = {WAVE_HEIGHT: vessel.wave_limit_m, WIND_SPEED: vessel.wind_limit_m_s}
    columns = [column for column, limit in limits.items() if limit is not None]
    record = weather.given if weather.given and set(columns) & set(weather.given.hours) else None
    if not columns or (record is None and vessel.workable_days is not None):
        if weather.given and vessel.workable_days is not None:
            notify(f"The workable days of {name} are those given, as no limit of its can be read from the weather.")
        return vessel.lease_days if vessel.workable_days is None else vessel.workable_days
    record = record or weather.stand_in("workable days")
    if absent := [column for column in columns if column not in record.hours]:
        notify(f"{record.name} has no {absent[0]}, so that limit is not applied.")
    if not record.covers_a_year(next(column for column in columns if column in record.hours)):
        notify(f"{record.name} does not cover a year, so the workable days are those of the months that it has.")
    assert scenario.site
    if vessel.wind_limit_m_s is not None and WIND_SPEED in record.hours:
        weather.wind_height(record)
    start_h, shear = (
        int(scenario._shifts.shift_start_h),
        (scenario.site.weather or WeatherFile()).shear,
    )
    excess = daily_weather(record, start_h, shear).excess(vessel.wave_limit_m, vessel.wind_limit_m_s)
    known = np.isfinite(sum(record.values(column) for column in columns if column in record.hours))
    _, weights = by_day(record.times, record.season_weights(known), start_h)
    return vessel.lease_days * _share_of_shifts(record.name, excess, weights, vessel)


def _share_of_shifts(name: str, excess: Floats, weights: Floats, vessel: VesselKind) -> float:
    """The share of the shifts that are within the limits throughout. Those with missing hours do not count."""
    spans = [slice(int(i * vessel.shift_h), math.ceil((i + 1) * vessel.shift_h)) for i in range(vessel.shifts_per_day)]
    worst = np.concatenate([excess[:, span].max(axis=1) for span in spans])
    weight = np.concatenate([weights[:, span.start] for span in spans])
    if not (known := np.isfinite(worst)).any():
        raise InputError(f"{name}: it has no whole shift of {vessel.shift_h:g} h from which to count workable days.")
    return float(np.average(worst[known] <= 0, weights=weight[known]))
