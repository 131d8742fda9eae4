"""Checking a tuned design by simulation."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import jax
import numpy as np
import pandas as pd

from omjax.analysis.tuning.goal import Goal
from omjax.engine.compiler import compiler_options
from omjax.errors import InputError, quoted
from omjax.models import Case, case_of
from omjax.models.daily.simulation import histories
from omjax.scenario import Scenario
from omjax.scenario.paths import parameters, with_values
from omjax.weather.reading import WeatherSource

_SURE = 2.0


@dataclass(frozen=True, eq=False)
class Verification:
    """The start and the optimum on the same random histories."""

    metric: str
    start: "pd.Series[float]"
    tuned: "pd.Series[float]"
    """The means over the histories."""
    gain: float
    """How much better the metric is at the optimum."""
    standard_error: float
    """Of the gain, from the difference in each history."""
    histories: int
    unmet: list[str]
    """The requirements that the simulation's means do not meet at the optimum."""

    @property
    def confirmed(self) -> bool:
        """Whether the gain is more than twice its standard error."""
        return self.gain > _SURE * self.standard_error


def verification(
    scenario: Scenario, weather: WeatherSource | None, bounds: Mapping[str, tuple[float, float]], goal: Goal, seed: int
) -> Callable[[Mapping[str, float]], Verification]:
    """A function that checks a design within the bounds. What would stop it is found now, before any tuning."""
    case = case_of(scenario, "simulation", weather, bounds, seed)
    names: list[str] = []

    @jax.jit
    def simulate(numbers: Case) -> jax.Array:
        found = histories(numbers.scenario, numbers.tables)
        names[:] = found.names
        return found.values

    def numbers_at(values: Mapping[str, float]) -> Case:
        return Case(case.model, with_values(case.scenario, values), case.tables, case.weather).in_type(np.float32)

    known = parameters(scenario)
    start = {path: value for path in bounds if (value := known[path].value) is not None}
    simulate.trace(numbers_at(start))
    if unknown := [metric for metric in goal.metrics if metric not in names]:
        raise InputError(f"verify: the simulation has no metric {quoted(unknown[0])} for each of its histories.")

    def check(values: Mapping[str, float]) -> Verification:
        compiled, results = {}, []
        for numbers in map(numbers_at, (start, values)):
            if (structure := jax.tree.structure(numbers)) not in compiled:
                compiled[structure] = simulate.lower(numbers).compile(compiler_options("long"))
            results.append(compiled[structure](numbers))
        before, after = (pd.DataFrame(np.asarray(result, float).T, columns=names) for result in results)
        gains = goal.sign * (before[goal.metric] - after[goal.metric])
        unmet = [need.text for need in goal.requirements if not need.is_met(after.mean())]
        error = float(gains.std() / math.sqrt(len(gains)))
        return Verification(goal.metric, before.mean(), after.mean(), float(gains.mean()), error, len(gains), unmet)

    return check
