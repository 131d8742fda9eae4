"""From a scenario and its files to the open jobs, the forecast and the seasons."""

import functools
import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from omjax.errors import InputError, notify
from omjax.models.economics import lacks_to_price
from omjax.models.inherited import note_assumptions
from omjax.models.site_weather import SiteWeather
from omjax.planning.schedule.morning import QUARTER_H, REPAIR, Days, Job, Morning, longest_day, visit_length
from omjax.planning.schedule.outlook import Seasons, days_of, forecast_days, made_forecast, note_unused_limits
from omjax.planning.solver import SLACK
from omjax.scenario import Scenario
from omjax.scenario.document import Keys, Problem
from omjax.scenario.schedule import MOST_DAYS, Replay, Schedule, Task
from omjax.scenario.weather_file import WeatherFile
from omjax.weather.days import DailyWeather, daily_weather
from omjax.weather.quantities import LIMIT_HEIGHT_M, POWER, WIND_SPEED
from omjax.weather.reading import Options, WeatherSource
from omjax.weather.reading.forecast import read_forecast
from omjax.weather.record import Record

_LONGEST_SERVICE_H = 1000
_NEEDS_A_SECTION = "a schedule needs this section, or else a crew. `omjax new summer-service FILE` shows one."


def with_schedule(scenario: Scenario) -> Scenario:
    """The scenario, with a section that is all the farm's if it has none and the farm has a crew."""
    return scenario.replace({"schedule": {}}) if scenario.schedule is None and scenario.crew else scenario


class Inputs:
    """A scenario that has all that a schedule needs, with its weather."""

    def __init__(self, scenario: Scenario, frame: pd.DataFrame | None) -> None:
        scenario = with_schedule(scenario)
        if lacking := list(_lacks(scenario)):
            raise scenario._origin.error(lacking)
        note_assumptions(scenario, "schedule")
        assert scenario.schedule and scenario.farm and scenario.finance
        self.scenario, self.rules, self.farm = scenario, scenario.schedule, scenario.farm
        self.replay = self.rules.replay or Replay()
        self.today = pd.Timestamp(self.rules.today) if self.rules.today else None
        self.weather = SiteWeather(scenario, frame)
        self._price_per_mwh = scenario.finance.price_per_mwh
        if self.farm.capacity_factor is not None:
            notify("With farm.capacity_factor, every day has the same power, unless a forecast gives its own.")

    @functools.cached_property
    def series(self) -> DailyWeather:
        """The site's weather, or the built-in series."""
        return self._by_day(self.weather.given or self.weather.stand_in("site.weather"))

    def _by_day(self, record: Record) -> DailyWeather:
        assert self.scenario.site
        if WIND_SPEED in record.hours:
            self.weather.wind_height(record)
        series = daily_weather(record, self.rules.shift_start_h, (self.scenario.site.weather or WeatherFile()).shear)
        note_unused_limits(self.scenario, series)
        return series

    def seasons(self, hidden: slice = slice(0)) -> Seasons:
        """Those of the series, without some of its days."""
        seasons = Seasons(self.scenario, self.series, hidden)
        return (
            seasons
            if seasons.is_enough
            else Seasons(
                self.scenario, self._by_day(self.weather.stand_in("weather for the seasons beyond the forecast"))
            )
        )

    def place_in_series(self, days: int) -> int:
        """The first of so many known days: today, or else today's date in the first year that has them."""
        series = self.series
        assert series.first
        is_known = np.isfinite(days_of(self.scenario, series).shift_mw)
        known = np.append(0, is_known.cumsum())
        starts = np.flatnonzero(known[days:] - known[:-days] == days)
        dates = series.first + pd.to_timedelta(starts, "D")
        if today := self.today:
            wanted = (dates.month == today.month) & (dates.day == min(today.day, 28 if today.month == 2 else 31))
            places = [*starts[dates == today], *starts[wanted]]
        else:
            places = list(starts[:1])
        if not places:
            advice = (
                f"Those from {dates[0]:%Y-%m-%d} are. Set schedule.today." if len(starts) else "Give a longer series."
            )
            since = f" from {today.day} {today:%B}" if today else ""
            raise InputError(f"{series.name}: no {days} days in a row{since} are known in it. {advice}")
        first = series.first + pd.Timedelta(days=int(places[0]))
        if self.weather.given and first != today:
            notify(f"The days are those of {series.name} from {first:%Y-%m-%d}.")
        self.today = today or first
        return int(places[0])

    def forecast(self, source: WeatherSource | None, seed: int) -> Days:
        """The short horizon, from the user's forecast or from one that is made up."""
        section = self.rules.forecast or WeatherFile()
        if source is None and section.file is None:
            start = self.place_in_series(1)
            notify(
                f"There is no forecast, so one is made up from {self.series.name}. Give yours with --forecast or "
                "schedule.forecast."
            )
            truth = self.series.between(start, start + self.rules.forecast_days)
            return forecast_days(self.scenario, made_forecast(truth, self.replay, np.random.default_rng(seed)))
        if source is None and (missing := section.missing_file()):
            raise self.scenario._origin.error([Problem(("schedule", "forecast"), missing)])
        options, work_h = Options.checked("forecast", **section.reading_options()), self.rules.shift_h
        forecast = read_forecast(
            section.file or "" if source is None else source, options, self.rules.shift_start_h, work_h, section.shear
        )
        note_unused_limits(self.scenario, forecast)
        if WIND_SPEED in forecast.columns and forecast.wind_height_m is None and POWER not in forecast.columns:
            notify(
                f"{forecast.name}: it gives no height for its wind, which is taken to be at {LIMIT_HEIGHT_M:g} m. "
                "Set schedule.forecast.wind_height_m."
            )
        return self._from_today(forecast)

    def _from_today(self, forecast: DailyWeather) -> Days:
        known = np.isfinite(days_of(self.scenario, forecast).shift_mw.sum(axis=0))
        start = (self.today - forecast.first).days if forecast.first and self.today else 0
        if not 0 <= start < len(known):
            raise InputError(
                f"{forecast.name}: its {len(known)} days from {forecast.first:%Y-%m-%d} do not cover schedule.today, "
                f"which is {self.today:%Y-%m-%d}. Change schedule.today, or remove it."
            )
        self.today = self.today or forecast.first
        if not known[start]:
            date = f", {self.today:%Y-%m-%d}" if self.today else ""
            raise InputError(
                f"{forecast.name}: a value is missing within the shift or overtime of today{date}. Fill it in, or set "
                "schedule.today to a day that it covers."
            )
        days = forecast_days(self.scenario, forecast.between(start, start + self.rules.forecast_days))
        if (count := days.transport.shape[1]) < min(self.rules.forecast_days, len(known) - start):
            notify(f"{forecast.name}: it lacks a value in the shift of day {count + 1}, so the days before are used.")
        return days

    def jobs(self) -> list[Job]:
        """The open tasks, and this morning's repairs. Today must be settled first."""
        dues = {name: self._due(task) for name, task in self.rules.tasks.items()}
        if problems := [
            Problem(("schedule", "tasks", name, "deadline"), why) for name, due in dues.items() if (why := _fault(due))
        ]:
            raise self.scenario._origin.error(problems)
        everywhere = range(1, self.farm.turbines + 1)
        tasks = [
            Job(dues[name] or 0, hours, turbine, part)
            for name, task in self.rules.tasks.items()
            for part, hours in self._parts(name, task).items()
            for turbine in (everywhere if task.turbines is None else task.turbines)
        ]
        return tasks + [Job(REPAIR, each.repair_h, each.turbine, name) for name, each in self.rules.failures.items()]

    def _parts(self, name: str, task: Task) -> dict[str, float]:
        """A service of the farm may take days, and is cut into equal parts that each fit in a shift."""
        if not self.scenario._takes("schedule", "tasks", name, "duration_h"):
            return {name: task.duration_h}
        count = math.ceil(task.duration_h / _longest_work_h(self.rules) - SLACK)
        return {f"{name} {i + 1}/{count}" if count > 1 else name: task.duration_h / count for i in range(count)}

    def _due(self, task: Task) -> int | None:
        if task.deadline_day is not None:
            return task.deadline_day - 1
        return (pd.Timestamp(task.deadline) - self.today).days if self.today and task.deadline else None

    def morning(self, jobs: list[Job], forecast: Days, seasons: Seasons | None = None, day: int = 0) -> Morning:
        """That of today, or of a later day. The seasons are read only if a deadline lies beyond the forecast."""
        horizon, steps = forecast.transport.shape[1], []
        if any(job.due >= horizon for job in jobs):
            date = self.today and self.today + pd.Timedelta(days=day)
            steps = (seasons or self.seasons()).steps(date, horizon, (job.due for job in jobs))
        return Morning(self.rules, self._price_per_mwh, jobs, forecast, steps)


def _longest_work_h(rules: Schedule) -> float:
    """Of one visit without overtime."""
    return math.floor(rules.shift_h / QUARTER_H + SLACK) * QUARTER_H - rules.access_h


def _fault(due: int | None) -> str | None:
    if due is None:
        return "a date needs a today to count from. Set schedule.today, or give a forecast with dates."
    if due < 0:
        return "it has passed. Give the task a new deadline, or remove it."
    return f"it is past the limit of {MOST_DAYS} days from today." if due >= MOST_DAYS else None


def _lacks(scenario: Scenario) -> Iterator[Problem]:
    yield from lacks_to_price(scenario)
    if (rules := scenario.schedule) is None:
        yield Problem(("schedule",), _NEEDS_A_SECTION)
        return
    if not rules.transport:
        yield Problem(("schedule", "transport"), "name a boat or a helicopter, as boat: {cost_per_day: 1000}.")
    hours: dict[Keys, float] = {
        ("tasks", name, "duration_h"): task.duration_h for name, task in rules.tasks.items() if task.turbines != ()
    }
    hours |= {("failures", name, "repair_h"): each.repair_h for name, each in rules.failures.items()}
    if rules.replay and rules.replay.failures_per_year and not scenario._takes("schedule", "replay", "repair_h"):
        hours["replay", "repair_h"] = rules.replay.repair_h
    for keys, work_h in hours.items():
        is_service = keys[0] == "tasks" and scenario._takes("schedule", *keys)
        if not (is_service and work_h <= _LONGEST_SERVICE_H and _longest_work_h(rules) > 0):
            yield from too_long(rules, keys, work_h)


def too_long(rules: Schedule, keys: Keys, work_h: float) -> Iterator[Problem]:
    """The problem of a job in the section that no day can hold."""
    if visit_length(rules, work_h) > longest_day(rules):
        yield Problem(
            ("schedule", *keys),
            f"it cannot be served: with its access it takes {visit_length(rules, work_h) * QUARTER_H:g} h, and a "
            f"shift with all its overtime has {longest_day(rules) * QUARTER_H:g} h. Split it into parts "
            "that fit in a day.",
        )
