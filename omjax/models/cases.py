"""Making a model ready to run on a scenario."""

import dataclasses
from collections.abc import Mapping

import pandas as pd

from omjax.models import caveats
from omjax.models.catalogue import model_named
from omjax.models.model import Case, Choice, Setting, Trained
from omjax.models.pooling import pooled, pooled_model, pooled_setting
from omjax.models.reads import Reading
from omjax.models.site_weather import SiteWeather
from omjax.scenario import Scenario
from omjax.scenario.document import Problem
from omjax.scenario.paths import parameters, with_values
from omjax.scenario.rules import conflicts
from omjax.weather.reading import WeatherSource

Bounds = Mapping[str, tuple[float, float]]


def with_weather(scenario: Scenario, weather: WeatherSource | None) -> Scenario:
    """The scenario with this weather file. A DataFrame only displaces the file that it had."""
    if weather is None:
        return scenario
    return scenario._with_weather(None if isinstance(weather, pd.DataFrame) else weather)


def case_of(
    scenario: Scenario,
    name: Choice | None = None,
    weather: WeatherSource | None = None,
    bounds: Bounds | None = None,
    seed: int = 0,
) -> Case:
    """The model of that name, or else the scenario's own, with all that it needs for designs within the bounds."""
    scenario, bounds = with_weather(scenario, weather), bounds or {}
    if isinstance(name, Trained):
        case = name._case_for(scenario, weather if isinstance(weather, pd.DataFrame) else None, bounds)
        return dataclasses.replace(case, opened=_opened(scenario, bounds))
    setting = _setting_of(scenario, name or scenario.model, weather, bounds, seed)
    model = model_named(setting.name)
    seen = pooled_setting(model, setting)
    tables = model.tabulate(seen)
    if model.is_pooled:
        caveats.of_pooling(setting, model)
    if model.vet:
        model.vet(seen, tables)
    Reading(model.reads, setting.highest, tables).tell(setting.name, bounds)
    return Case(pooled_model(model, setting), scenario, tables, setting.weather.report(), _opened(scenario, bounds))


def reading_of(scenario: Scenario, name: str, weather: WeatherSource | None = None) -> Reading:
    """What a model reads of a scenario, or the error that names what it lacks. Nothing is compiled."""
    setting, model = _setting_of(with_weather(scenario, weather), name, weather, {}, 0), model_named(name)
    return Reading(model.reads, setting.scenario, model.tabulate(pooled_setting(model, setting)))


def _opened(scenario: Scenario, bounds: Bounds) -> tuple[str, ...]:
    known = parameters(scenario) if bounds else {}
    return tuple(path for path in bounds if known[path].value is None)


def _setting_of(scenario: Scenario, name: str, weather: WeatherSource | None, bounds: Bounds, seed: int) -> Setting:
    own = {path: parameter.value for path, parameter in parameters(scenario).items()}
    filled = with_values(scenario, {path: bounds[path][1] for path in bounds if own[path] is None})
    # The scenario itself is run too, as the design that tuning starts from.
    spans = {path: (*ends, *(value for value in [own[path]] if value is not None)) for path, ends in bounds.items()}
    lowest, highest = (with_values(scenario, {path: end(span) for path, span in spans.items()}) for end in (min, max))
    model, lacking = model_named(name), list(conflicts(filled))
    is_pooled = model.is_pooled and not lacking
    if lacking := [*lacking, *model.lacks(pooled(filled, model.keeps_dates) if is_pooled else filled)]:
        if scenario._is_only_for_planning:
            commands = " and ".join(f"`omjax {planner}`" for planner in scenario._planners)
            lacking = [Problem((), f"this scenario is for {commands}. The model {name} needs more:"), *lacking]
        raise scenario._origin.error(lacking)
    frame = weather if isinstance(weather, pd.DataFrame) else None
    return Setting(name, filled, lowest, highest, SiteWeather(scenario, frame), seed)
