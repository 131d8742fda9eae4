"""What a scenario holds, and what each model makes of it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from omjax.analysis.alternatives import naming
from omjax.engine.runners import metric_names
from omjax.errors import InputError, collected_notices
from omjax.models import case_of, reading_of, with_weather
from omjax.models.reads import Reading
from omjax.planning import fleet, schedule
from omjax.registry import model_names
from omjax.scenario import Scenario
from omjax.scenario.arguments import takes_a_scenario
from omjax.scenario.paths import parameters
from omjax.weather.reading import WeatherSource

PLANNERS = {"fleet": (fleet.check_fleet, fleet.READS), "schedule": (schedule.check_schedule, schedule.READS)}


@dataclass(frozen=True, eq=False)
class Checked:
    """A valid scenario, as its models see it."""

    model: str
    """The one that was asked for, or the planning command of a scenario that is only for that."""
    paths: pd.DataFrame
    """The numbers that can vary, each with its `value`, its valid `range`, and whether that model `reads` it."""
    metrics: list[str]
    alternatives: dict[str, list[str]]
    """The paths that each changes."""
    unused: dict[str, dict[str, str]]
    """For each model and planner that can run it, the paths that are set in vain. Some have a reason."""
    lacks: dict[str, list[str]]
    """For each other model, what stands in its way."""
    _summaries: dict[str, str]

    def to_dict(self) -> dict[str, Any]:
        """What `omjax check --json` prints."""
        return {
            "model": self.model,
            "paths": self.paths["value"].to_dict(),
            "metrics": self.metrics,
            "alternatives": list(self.alternatives),
            "unused": self.unused,
            "lacks": self.lacks,
        }


@takes_a_scenario
def check(scenario: Scenario, *, model: str | None = None, weather: WeatherSource | None = None) -> Checked:
    """Raise `InputError` unless the scenario and its alternatives can run, and say what every model leaves unused.

    >>> omjax.check(omjax.load("dinwoodie")).unused["storm-cycle"]
    """
    scenario = with_weather(scenario.replace({"model": model}) if model else scenario, weather)
    runs_a_model = not scenario._is_only_for_planning
    metrics = metric_names(case_of(scenario, weather=weather)) if runs_a_model else []
    for planner in scenario._planners:
        PLANNERS[planner][0](scenario)
    alternatives = {name: list(scenario._changes_of(name)) for name in scenario.alternatives or ()}
    for name in alternatives if runs_a_model else ():
        with naming(name):
            case_of(scenario.alternative(name), weather=weather)
    found = dict(_readings(scenario, weather))
    readings = {name: one for name, one in found.items() if isinstance(one, Reading)}
    own = readings[scenario._runs_by]
    rows = {path: (value, str(valid), path in own) for path, (value, valid) in parameters(scenario).items()}
    paths = pd.DataFrame(list(rows.values()), pd.Index(list(rows), name="path"), ["value", "range", "reads"], object)
    return Checked(
        model=scenario._runs_by,
        paths=paths.astype({"reads": bool}),
        metrics=metrics,
        alternatives=alternatives,
        unused={name: reading.unused() for name, reading in readings.items()},
        lacks={name: list(error.problems) for name, error in found.items() if isinstance(error, InputError)},
        _summaries={name: reading.summary() for name, reading in readings.items()},
    )


def _readings(scenario: Scenario, weather: WeatherSource | None) -> Iterator[tuple[str, Reading | InputError]]:
    """The notices of models that were not asked for are dropped."""
    found: Reading | InputError
    for name in model_names():
        with collected_notices():
            try:
                found = reading_of(scenario, name, weather)
            except InputError as error:
                found = error
        yield name, found
    yield from ((name, Reading(PLANNERS[name][1], scenario)) for name in scenario._planners)
