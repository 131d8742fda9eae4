"""What to do today, from the open work and a forecast (Besnard 2013, chapter 6)."""

from typing import Literal, overload

import pandas as pd

from omjax.engine.designs import checked_option, whole_option
from omjax.errors import InputError
from omjax.models import with_weather
from omjax.models.reads import Reading
from omjax.planning.schedule.deciding import decide
from omjax.planning.schedule.inputs import Inputs
from omjax.planning.schedule.plan import SchedulePlan, plan_of
from omjax.planning.schedule.reads import READS
from omjax.planning.schedule.replay import Replayed, replayed
from omjax.planning.solver import TIME_LIMIT_S, Clock
from omjax.scenario import Scenario
from omjax.scenario.arguments import takes_a_scenario
from omjax.scenario.section import Range
from omjax.weather.reading import WeatherSource


@overload
def plan_schedule(
    scenario: Scenario,
    forecast: WeatherSource | None = None,
    *,
    replay: Literal[False] = False,
    weather: WeatherSource | None = ...,
    seed: int = ...,
    gap: float = ...,
    time_limit_s: float = ...,
) -> SchedulePlan: ...


@overload
def plan_schedule(
    scenario: Scenario,
    forecast: None = None,
    *,
    replay: Literal[True],
    weather: WeatherSource | None = ...,
    seed: int = ...,
    gap: float = ...,
    time_limit_s: float = ...,
) -> Replayed: ...


@takes_a_scenario
def plan_schedule(
    scenario: Scenario,
    forecast: WeatherSource | None = None,
    *,
    replay: bool = False,
    weather: WeatherSource | None = None,
    seed: int = 0,
    gap: float = 0.001,
    time_limit_s: float = TIME_LIMIT_S,
) -> SchedulePlan | Replayed:
    """Today's jobs and transport with the lowest expected cost, and the outlook for the days after.

    `forecast` is a file or a DataFrame, in place of `schedule.forecast`. The search ends once no plan can be cheaper
    by more than the share `gap`, or at the time limit with the best plan so far.

    With `replay`, it is run each day over the site's weather, seeing only forecasts that are made from it, and set
    beside doing the tasks as early as possible. The time limit is then that of each day.
    """
    gap, seed = checked_option("gap", gap, Range(high=1, share=True)), whole_option("seed", seed, 0)
    time_limit_s = Clock(time_limit_s).limit_s
    inputs = Inputs(with_weather(scenario, weather), weather if isinstance(weather, pd.DataFrame) else None)
    Reading(READS, inputs.scenario).tell("schedule")
    if replay:
        if forecast is not None:
            raise InputError("a replay makes its own forecast for each day. Give the series as the weather.")
        result = replayed(inputs, seed, time_limit_s, gap)
        inputs.weather.report()
        return result
    days = inputs.forecast(forecast, seed)
    morning = inputs.morning(inputs.jobs(), days)
    inputs.weather.report()
    clock = Clock(time_limit_s)
    plan = plan_of(inputs, morning, decide(morning, clock, gap))
    if not plan.is_optimal:
        clock.note_reached(plan.gap)
    return plan


def check_schedule(scenario: Scenario) -> None:
    """Refuse a scenario, or a forecast of its own, from which no program can be written."""
    inputs = Inputs(scenario, None)
    inputs.forecast(None, 0)
    inputs.jobs()
