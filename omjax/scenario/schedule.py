"""The `schedule` section."""

import datetime
from typing import Annotated

from pydantic import Field, PlainSerializer, PlainValidator

from omjax.errors import quoted
from omjax.scenario.kinds import Money, WaveHeight, WindSpeed
from omjax.scenario.lists import TURBINE, Turbines
from omjax.scenario.section import Name, Range, Section
from omjax.scenario.weather_file import WeatherFile

MOST_DAYS = 730
MOST_MEMBERS = 200
MOST_TEAMS = 50

WorkHours = Annotated[float, Range(0.01, 1000)]


def _check_date(value: object) -> datetime.date:
    try:
        return datetime.date.fromisoformat(value.isoformat()[:10] if isinstance(value, datetime.date) else str(value))
    except ValueError:
        raise ValueError(f"expected a date, as 2026-06-30, but found {quoted(value)}.") from None


Date = Annotated[datetime.date, PlainValidator(_check_date), PlainSerializer(datetime.date.isoformat)]


class Transport(Section):
    """A boat or a helicopter. Each day has the cheapest that its weather allows.

    One that is named like a vessel of the farm has that one's values for the keys left out.
    """

    cost_per_day: Money
    """Of a day on which it takes the teams out, or else that of the farm's vessel of this name."""
    wave_limit_m: WaveHeight | None = None
    """Highest significant wave height in which it goes."""
    wind_limit_m_s: WindSpeed | None = None
    """Highest wind speed, at 10 m, in which it goes and the teams can work."""


class Task(Section):
    """One open service task, which is done in a single visit to each of its turbines."""

    duration_h: WorkHours
    """Hours of work, for which the turbine is stopped, or else those of the `service` of this name."""
    deadline: Date | None = None
    """Its last day, as `2026-06-30`."""
    deadline_day: Annotated[int, Range(1, MOST_DAYS, whole=True)] | None = None
    """Its last day, counting today as 1, in place of `deadline`. Without either, the interval of that `service`."""
    turbines: Turbines | None = None
    """Those on which it is still open, by number, as `[1-5, 9]`. Without it, all."""


class Breakdown(Section):
    """One turbine that stands still this morning."""

    turbine: Annotated[int, TURBINE]
    """Its number, from 1."""
    repair_h: WorkHours
    """Hours of work, all in one visit, or else those of the farm's failure of this name."""


class Replay(Section):
    """The failures of `--replay`, and the forecasts that are made from a weather series."""

    days: Annotated[int, Range(1, MOST_DAYS, whole=True)] | None = None
    """Its length. Without it, up to the last deadline."""
    failures_per_year: Annotated[float, Range(high=365)] = 0.0
    """Of one turbine, before `farm.failure_factor`. Without it, from `failures` if there are any."""
    repair_h: WorkHours = 4.0
    """Of each. Without it, the mean of `failures` if there are any."""
    members: Annotated[int, Range(1, MOST_MEMBERS, whole=True)] = 10
    """Of each forecast."""
    wind_error_m_s: Annotated[float, Range(high=20)] = 1.0
    """Standard deviation of the error in tomorrow's wind. Its variance grows in step with the days ahead."""
    wave_error: Annotated[float, Range(high=2)] = 0.15
    """The same for the logarithm of the wave height."""


class Schedule(Section):
    """The open work, and the teams and transport for which `omjax schedule` plans it.

    What is left out [comes from the farm](schedule.md#from-the-farm), before any default.
    """

    today: Date | None = None
    """The first day, as `2026-06-01`. Without it, the first of the forecast."""
    forecast: WeatherFile | None = None
    forecast_days: Annotated[int, Range(1, 46, whole=True)] = 7
    """The short horizon: the most days of the forecast that are used."""
    levels: Annotated[int, Range(1, 100, whole=True)] = 5
    """The classes, from cheap to dear, into which the hours of the long horizon fall."""
    teams: Annotated[int, Range(1, MOST_TEAMS, whole=True)] = 1
    """Each works on one turbine at a time. Without it, as many as the `crew` makes, if there is one."""
    shift_start_h: Annotated[int, Range(high=23, whole=True)] = 8
    """Hour of the day, in UTC, at which they reach the farm. Without it, from the `crew` if there is one."""
    shift_h: Annotated[float, Range(1, 24)] = 8.0
    """Normal hours at the farm, without the voyages. Without it, from the `crew` if there is one."""
    access_h: Annotated[float, Range(high=12)] = 0.0
    """Time for each visit to get up to the nacelle and down again. Without it, two transfers of the farm's vessel."""
    overtime_h: Annotated[float, Range(high=23)] = 0.0
    """The most that a team may work beyond its shift."""
    overtime_cost: Money = 0.0
    """Of one team for one such hour."""
    transport: dict[Name, Transport]
    """The boats and helicopters, or else the farm's `vessels` that carry crews."""
    tasks: dict[Name, Task] = Field(default_factory=dict)
    failures: dict[Name, Breakdown] = Field(default_factory=dict)
    replay: Replay | None = None
