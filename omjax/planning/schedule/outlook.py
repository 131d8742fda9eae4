"""From weather to the days of the short horizon, and to the hours of the long one."""

import math
from collections.abc import Iterable

import jax
import numpy as np
import pandas as pd

from omjax.errors import InputError, notify
from omjax.models.output import hourly_output, possible_energy
from omjax.planning.schedule.morning import NO_TRANSPORT, Days, Step
from omjax.scenario import Scenario
from omjax.scenario.schedule import Replay
from omjax.scenario.schema import HOURS_PER_YEAR
from omjax.weather.days import DailyWeather, Floats
from omjax.weather.quantities import POWER, WAVE_HEIGHT, WIND_SPEED
from omjax.weather.record import Record

_SEASON_DAYS = 15
"""A step is like the days this near to it in any year."""
_FEWEST_DAYS = 14


def days_of(scenario: Scenario, weather: DailyWeather) -> Days:
    """The power and the transport of each day. The power is NaN if an hour of the shift or its overtime is unknown."""
    rules = scenario.schedule
    assert rules
    power_mw, work_h = _power_kw(scenario, weather) / 1000, math.ceil(rules.shift_h + rules.overtime_h)
    is_known = np.isfinite(power_mw[..., :work_h]).all(axis=-1)
    transport = np.full(weather.shape[:-1], NO_TRANSPORT)
    by_cost = sorted(enumerate(rules.transport.values()), key=lambda each: each[1].cost_per_day)
    for place, each in reversed(by_cost):
        excess = weather.excess(each.wave_limit_m, each.wind_limit_m_s)[..., :work_h].max(axis=-1)
        is_known &= np.isfinite(excess)
        transport[excess <= 0] = place
    shift_mw = np.where(is_known, power_mw[..., : math.ceil(rules.shift_h)].mean(axis=-1), np.nan)
    return Days(shift_mw, np.nansum(power_mw, axis=-1) / np.maximum(np.isfinite(power_mw).sum(axis=-1), 1), transport)


def _power_kw(scenario: Scenario, weather: DailyWeather) -> Floats:
    farm, site = scenario.farm, scenario.site
    assert farm and site
    if POWER in weather.columns:
        rated_kw = farm.rated_power_kw or max((kw for _, kw in farm.power_curve or ()), default=math.inf)
        if (highest_kw := np.nanmax(weather.columns[POWER])) > 1.1 * rated_kw:
            raise InputError(
                f"{weather.name}: it has a power of {highest_kw:,.0f} kW, and a turbine makes {rated_kw:,.0f} kW at "
                "most. Give the power of one turbine, and check its unit."
            )
        if 0 < highest_kw < 1.1e-3 * rated_kw < math.inf:
            notify(f"{weather.name}: its highest power is {highest_kw:g} kW. If it is in MW, head it power_mw.")
        return weather.columns[POWER]
    if farm.capacity_factor is not None:
        with jax.enable_x64(True):
            return np.full(
                weather.shape, 1000 * float(possible_energy(farm, site, None)) / HOURS_PER_YEAR / farm.turbines
            )
    hours = pd.DataFrame({key: values.ravel() for key, values in weather.columns.items()})
    record = Record(weather.name, hours, weather.wind_height_m)
    if not farm.power_matrix:
        record.values(WIND_SPEED, "the turbines' power")
    return farm.efficiency * hourly_output(scenario, record, weather.shear).reshape(weather.shape)


def note_unused_limits(scenario: Scenario, weather: DailyWeather) -> None:
    """Say which limits the weather has no column for."""
    assert scenario.schedule
    for column, key in ((WAVE_HEIGHT, "wave_limit_m"), (WIND_SPEED, "wind_limit_m_s")):
        names = [name for name, each in scenario.schedule.transport.items() if getattr(each, key) is not None]
        if names and column not in weather.columns:
            notify(f"{weather.name} has no {column}, so the {key} of {' and '.join(names)} is not applied.")


def forecast_days(scenario: Scenario, forecast: DailyWeather) -> Days:
    """The days up to the first that some member lacks.

    Today has the members' mean power, and a transport that can go in the worst weather of any.
    """
    days = days_of(scenario, forecast)
    worst = {key: np.fmax.reduce(values[:, :1]) for key, values in forecast.columns.items()}
    days.transport[:, :1] = days_of(scenario, forecast._replace(columns=worst)).transport
    for power_mw in (days.shift_mw, days.day_mw):
        power_mw[:, :1] = power_mw[:, :1].mean(axis=0)
    known = int(np.isfinite(days.shift_mw).all(axis=0).cumprod().sum())
    return Days(days.shift_mw[:, :known], days.day_mw[:, :known], days.transport[:, :known])


def made_forecast(truth: DailyWeather, replay: Replay, random: np.random.Generator) -> DailyWeather:
    """Members about a forecast that is itself wrong by as much as they differ from it. Today is known."""
    steps = random.standard_normal((1 + replay.members, truth.shape[0]))
    steps[:, 0] = 0
    walks = steps.cumsum(axis=1)[..., None]
    error = walks[0] + walks[1:]
    columns = {key: values + 0 * error for key, values in truth.columns.items()}
    if WIND_SPEED in columns:
        columns[WIND_SPEED] = np.maximum(0, columns[WIND_SPEED] + replay.wind_error_m_s * error)
    if WAVE_HEIGHT in columns:
        columns[WAVE_HEIGHT] = columns[WAVE_HEIGHT] * np.exp(replay.wave_error * error)
    return truth._replace(columns=columns)


class Seasons:
    """What an hour of work costs on the days of a long series, by time of year."""

    def __init__(self, scenario: Scenario, weather: DailyWeather, hidden: slice = slice(0)) -> None:
        rules, finance = scenario.schedule, scenario.finance
        assert rules and finance and weather.first
        days = days_of(scenario, weather)
        is_known = np.isfinite(days.shift_mw)
        is_known[hidden] = False
        # A day at the farm is taken to have two visits.
        self._hours = rules.teams * (rules.shift_h - 2 * rules.access_h)
        by_transport = np.array([*(each.cost_per_day for each in rules.transport.values()), np.inf])
        self._cost = (finance.price_per_mwh * days.shift_mw + by_transport[days.transport] / self._hours)[is_known]
        self._day_of_year = pd.date_range(weather.first, periods=len(is_known)).day_of_year.to_numpy()[is_known]
        self._levels, self._name = rules.levels, weather.name

    @property
    def is_enough(self) -> bool:
        """Whether there are days enough to stand for any."""
        return len(self._cost) >= _FEWEST_DAYS

    def steps(self, today: pd.Timestamp | None, horizon: int, deadlines: Iterable[int]) -> list[Step]:
        """The weeks from the end of the forecast to the last deadline, cut at each deadline."""
        ends = {due for due in deadlines if due >= horizon}
        lasts = sorted(ends.union(range(horizon + 6, max(ends, default=0), 7)))
        return [self._step(today, first + 1, last) for first, last in zip([horizon - 1, *lasts], lasts, strict=False)]

    def _step(self, today: pd.Timestamp | None, first: int, last: int) -> Step:
        cost = self._cost
        if today is None:
            notify("There is no date, so the days beyond the forecast are like any of the year. Set schedule.today.")
        else:
            apart = np.abs((self._day_of_year - today.day_of_year - (first + last) / 2 + 182) % 365 - 182)
            if (is_near := apart <= _SEASON_DAYS + (last - first) / 2).sum() >= _FEWEST_DAYS:
                cost = cost[is_near]
            else:
                notify(f"{self._name} has too few days of the season beyond the forecast, so all of its days stand in.")
        hours = (last - first + 1) * self._hours / len(cost)
        groups = np.array_split(np.sort(cost[np.isfinite(cost)]), self._levels)
        return Step(last, [(float(group.mean()), hours * len(group)) for group in groups if len(group)])
