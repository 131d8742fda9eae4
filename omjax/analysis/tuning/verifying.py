"""Checking a tuned design by simulation."""

import math
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import pandas as pd

from omjax.analysis.tuning.goal import Goal
from omjax.errors import notify
from omjax.models import case_of
from omjax.models.catalogue import REFERENCE
from omjax.scenario import Scenario
from omjax.scenario.paths import with_values
from omjax.weather.reading import WeatherSource

SURE = 2.0
"""The standard errors past which a difference is taken as real."""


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
        return self.gain > SURE * self.standard_error


class Verifier:
    """Simulates designs within the bounds. The start is compiled and run on a thread, while tuning goes on."""

    def __init__(
        self,
        scenario: Scenario,
        weather: WeatherSource | None,
        bounds: Mapping[str, tuple[float, float]],
        seed: int,
    ) -> None:
        self._case = case_of(scenario, REFERENCE, weather, bounds, seed)
        thread = ThreadPoolExecutor(1)
        self._start = thread.submit(self._run, {})
        thread.shutdown(wait=False)

    def _run(self, values: Mapping[str, float]) -> pd.DataFrame:
        case = self._case
        assert case.model.host
        drawn = case.model.host.each_history(with_values(case.scenario, values), case.tables)
        return pd.DataFrame(drawn.values.T, columns=list(drawn.names))

    def verify(self, values: Mapping[str, float], goal: Goal) -> Verification:
        """Set a design beside the start."""
        before, after = self._start.result(), self._run(values)
        if unknown := [metric for metric in goal.metrics if metric not in after]:
            notify(f"A history of the simulation has no {' or '.join(unknown)}, so that is not verified.")
        metric, sign = ("total_cost", 1) if goal.metric in unknown else (goal.metric, goal.sign)
        gains = sign * (before[metric] - after[metric])
        unmet = [need.text for need in goal.requirements if need.metric in after and not need.is_met(after.mean())]
        error = float(gains.std() / math.sqrt(len(gains)))
        return Verification(metric, before.mean(), after.mean(), float(gains.mean()), error, len(gains), unmet)
