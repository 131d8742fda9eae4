"""Making a model ready to run on a scenario."""

from collections.abc import Mapping

import pandas as pd

from omjax.errors import notify
from omjax.models import unused
from omjax.models.catalogue import model_named
from omjax.models.model import Case, Setting
from omjax.models.site_weather import SiteWeather
from omjax.scenario import Scenario
from omjax.scenario.document import Problem
from omjax.scenario.paths import parameters, with_values
from omjax.scenario.rules import conflicts
from omjax.weather.reading import WeatherSource


def with_weather(scenario: Scenario, weather: WeatherSource | None) -> Scenario:
    """The scenario with this weather file. A DataFrame only displaces the file that it had."""
    if weather is None:
        return scenario
    return scenario._with_weather(None if isinstance(weather, pd.DataFrame) else weather)


def case_of(
    scenario: Scenario,
    name: str | None = None,
    weather: WeatherSource | None = None,
    bounds: Mapping[str, tuple[float, float]] | None = None,
    seed: int = 0,
) -> Case:
    """The model of that name, or else the scenario's own, with all that it needs for designs within the bounds."""
    name, bounds = name or scenario.model, bounds or {}
    model, frame = model_named(name), weather if isinstance(weather, pd.DataFrame) else None
    scenario = with_weather(scenario, weather)
    own = {path: parameter.value for path, parameter in parameters(scenario).items()}
    filled = with_values(scenario, {path: bounds[path][1] for path in bounds if own[path] is None})
    # The scenario itself is run too, as the design that tuning starts from.
    spans = {path: (*ends, *(value for value in [own[path]] if value is not None)) for path, ends in bounds.items()}
    lowest, highest = (with_values(scenario, {path: end(span) for path, span in spans.items()}) for end in (min, max))
    if lacking := [*conflicts(filled), *model.lacks(filled)]:
        if scenario._is_only_for_planning:
            commands = " and ".join(f"`omjax {planner}`" for planner in scenario._planners)
            lacking = [Problem((), f"this scenario is for {commands}. The model {name} needs more:"), *lacking]
        raise scenario._origin.error(lacking)
    site_weather = SiteWeather(scenario, frame)
    tables = model.tabulate(Setting(filled, lowest, highest, site_weather, seed))
    ignored = list(model.ignores(highest, tables))
    if model.is_farm:
        ignored += unused.by_all(highest)
        _note_missing_engines(filled, model.is_by_operation)
    if model.is_farm and not model.is_by_operation:
        ignored += unused.without_operations(highest)
    if model.is_farm and not model.is_by_job:
        ignored += unused.without_jobs(highest)
        if not model.is_by_operation:
            _note_split_teams(lowest)
    if ignored:
        notify(f"{name} does not use {', '.join(ignored)}.")
    return Case(model, scenario, tables, site_weather.report())


def _note_split_teams(scenario: Scenario) -> None:
    for name, vessel in scenario.vessels.items():
        jobs = (job for job in scenario._jobs if name in (job.vessel, job.backup))
        team = max((job.technicians for job in jobs), default=0)
        if vessel.commutes and vessel.count != 0 and vessel.passengers is not None and vessel.passengers < team:
            notify(f"A team of {team:g} does not fit in one {name}. The seats of all of them are counted together.")


def _note_missing_engines(scenario: Scenario, always_gives_fuel: bool) -> None:
    vessels = scenario.vessels
    names = [name for name, vessel in vessels.items() if vessel.power_kw is None and vessel.count != 0]
    if names and (always_gives_fuel or any(vessel.power_kw is not None for vessel in vessels.values())):
        notify(f"Fuel and CO₂ leave out the vessels with no power_kw: {', '.join(names)}.")
