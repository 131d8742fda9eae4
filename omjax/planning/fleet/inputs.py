"""From a scenario and its weather to a year of work."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import jax
import numpy as np
import pandas as pd

from omjax.errors import InputError, notify
from omjax.models.economics import lacks_to_price
from omjax.models.inherited import note_assumptions
from omjax.models.output import PowerTable, possible_energy, power_table
from omjax.models.site_weather import SiteWeather, WindHeight
from omjax.planning.fleet.year import Year
from omjax.scenario import Scenario
from omjax.scenario.document import Problem
from omjax.scenario.fleet import Fleet, VesselKind
from omjax.scenario.schema import HOURS_PER_YEAR
from omjax.scenario.weather_file import WeatherFile
from omjax.weather.days import Floats, by_day, daily_weather
from omjax.weather.quantities import WAVE_HEIGHT, WIND_SPEED
from omjax.weather.record import Record


class Basis(NamedTuple):
    """A year of work, and what it has from the weather."""

    year: Year
    power: PowerTable | None
    wind_height: WindHeight | None
    """Of the series to which a wind limit is applied."""
    by_weather: frozenset[str]
    """The vessels whose workable days are counted in a series."""


def with_fleet(scenario: Scenario) -> Scenario:
    """The scenario, with a section that is all the farm's if it has none."""
    if lacking := list(_lacks(scenario)):
        raise scenario._origin.error(lacking)
    if scenario.fleet:
        return scenario
    notify("The scenario has no fleet section, so the plan is for its failures and service, without waits for weather.")
    return scenario.replace({"fleet": {}})


def basis_of(scenario: Scenario, frame: pd.DataFrame | None) -> Basis:
    """The work of the `fleet` section, as the farm completes it."""
    scenario = with_fleet(scenario)
    farm, site, finance, fleet = scenario.farm, scenario.site, scenario.finance, scenario.fleet
    assert farm and site and finance and fleet
    note_assumptions(scenario, "fleet")
    weather, days, height = SiteWeather(scenario, frame), dict[str, float](), None
    with jax.enable_x64(True):
        power = power_table(scenario, weather, weather.given)
        energy_mwh = float(possible_energy(farm, site, power))
        records = {name: _series_for(weather, name, vessel) for name, vessel in fleet.vessels.items()}
        for name, vessel in fleet.vessels.items():
            if (record := records[name]) is None:
                days[name] = vessel.lease_days if vessel.workable_days is None else vessel.workable_days
                continue
            if vessel.wind_limit_m_s is not None and WIND_SPEED in record.hours:
                height = weather.wind_height(record)
            days[name] = _workable_days(scenario, record, vessel)
    weather.report()
    revenue_per_h = energy_mwh / farm.turbines / HOURS_PER_YEAR * finance.price_per_mwh
    year = Year(fleet, farm.turbines, site.distance_km, farm.failure_factor, revenue_per_h, days)
    _note_idle(fleet, year)
    return Basis(year, power, height, frozenset(name for name, record in records.items() if record))


def _note_idle(fleet: Fleet, year: Year) -> None:
    categories = fleet.categories
    if idle := [name for name, one in categories.items() if one.asset == "cable" and not year.units(one)]:
        notify(f"There is no cable for {', '.join(idle)}. Give fleet.array_cable_km and fleet.export_cable_km.")
    listed = {name for one in categories.values() for name in one.vessels}
    if idle := [name for name, kind in fleet.vessels.items() if kind.model_fields_set and name not in listed]:
        notify(f"No category lists {', '.join(idle)} among its vessels, so the plan has no work for that kind.")
    offshore = any(kind.offshore for kind in fleet.technicians.values())
    if fleet.mother_ship and not (offshore and any(kind.kind == "daughter" for kind in fleet.vessels.values())):
        notify("The mother ship is of use only with a vessel of kind daughter, and technicians who live offshore.")


def _lacks(scenario: Scenario) -> Iterator[Problem]:
    yield from lacks_to_price(scenario)
    if scenario.fleet is None and not (scenario.crew and scenario._jobs):
        yield Problem(
            ("fleet",),
            "a fleet plan needs this section, or else a crew and failures. `omjax new rampion FILE` shows one.",
        )
    if scenario.fleet is None or any(scenario._takes("fleet", "categories", name) for name in scenario.failures):
        for name in scenario.failures.keys() & scenario.service.keys():
            yield Problem(("service", name), "a failure has this name too. For a fleet plan, rename one.")


def _limited(vessel: VesselKind) -> list[str]:
    limits = {WAVE_HEIGHT: vessel.wave_limit_m, WIND_SPEED: vessel.wind_limit_m_s}
    return [column for column, limit in limits.items() if limit is not None]


def _series_for(weather: SiteWeather, name: str, vessel: VesselKind) -> Record | None:
    """The user's series, or else none if the workable days are given, or else the built-in one."""
    columns = _limited(vessel)
    if weather.given and set(columns) & set(weather.given.hours):
        return weather.given
    if columns and vessel.workable_days is None:
        return weather.stand_in("workable days")
    if weather.given and vessel.workable_days is not None:
        notify(f"The workable days of {name} are those given, as no limit of its can be read from the weather.")
    return None


def _workable_days(scenario: Scenario, record: Record, vessel: VesselKind) -> float:
    columns = _limited(vessel)
    if absent := [column for column in columns if column not in record.hours]:
        notify(f"{record.name} has no {absent[0]}, so that limit is not applied.")
    if not record.covers_a_year(next(column for column in columns if column in record.hours)):
        notify(f"{record.name} does not cover a year, so the workable days are those of the months that it has.")
    assert scenario.site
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
