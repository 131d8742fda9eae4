"""The models. Each is a pure function from one scenario, for one design, to named metrics."""

from collections.abc import Sequence

import pandas as pd

from omjax.errors import InputError, notify, quoted, suggestion
from omjax.models import storm_cycle
from omjax.models.model import Case, Metrics, Model
from omjax.models.site_weather import SiteWeather
from omjax.scenario import Scenario
from omjax.scenario.paths import with_values
from omjax.weather.reading import WeatherSource

__all__ = ["MODELS", "Case", "Metrics", "Model", "case_of", "with_weather"]

MODELS: dict[str, Model] = {"storm-cycle": storm_cycle.MODEL}


def with_weather(scenario: Scenario, weather: WeatherSource | None) -> Scenario:
    """The scenario with this weather file. A DataFrame only displaces the file that it had."""
    if weather is None:
        return scenario
    return scenario._with_weather(None if isinstance(weather, pd.DataFrame) else weather)


def case_of(
    scenario: Scenario, name: str | None = None, weather: WeatherSource | None = None, varied: Sequence[str] = ()
) -> Case:
    """The model of that name, or else the scenario's own, with all that it needs. `varied` paths count as set."""
    name = name or scenario.model
    if name not in MODELS:
        raise InputError(f"model: this version of omjax has no model {quoted(name)}. {suggestion(name, MODELS)}")
    model, frame = MODELS[name], weather if isinstance(weather, pd.DataFrame) else None
    scenario = with_weather(scenario, weather)
    with_varied = with_values(scenario, dict.fromkeys(varied, 1))
    if lacking := list(model.lacks(with_varied)):
        raise scenario._origin.error(lacking)
    site_weather = SiteWeather(scenario, frame)
    tables = model.tabulate(with_varied, site_weather)
    if ignored := list(model.ignores(with_varied, tables)):
        notify(f"{name} does not use {', '.join(ignored)}.")
    return Case(model, scenario, tables, site_weather.report())
