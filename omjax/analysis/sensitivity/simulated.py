"""An emulator over the ranges of some inputs, on which their many designs can be run."""

from collections.abc import Mapping

import numpy as np

from omjax.analysis.draws import Marginal
from omjax.analysis.emulating.budget import Budget, usual_histories
from omjax.analysis.emulating.rounds import USUAL_TOLERANCE, trained_emulator
from omjax.analysis.emulating.simulator import Simulator
from omjax.analysis.progress import checked_progress
from omjax.analysis.slopes import Floats
from omjax.models import Case
from omjax.models.emulator import Emulator
from omjax.weather.reading import WeatherSource


def emulator_over(
    case: Case, inputs: Mapping[str, Marginal], metric: str, weather: WeatherSource | None, seed: int
) -> Emulator:
    """It is trained and checked where the distributions put their designs."""
    simulator = Simulator(case, {path: one.bounds for path, one in inputs.items()})

    def quantiles(units: Floats) -> Floats:
        return np.array([one.quantile(shares) for one, shares in zip(inputs.values(), units.T, strict=True)], float).T

    def begin() -> Budget:
        return Budget(simulator, checked_progress(None), usual_histories(simulator))

    return trained_emulator(simulator, weather, USUAL_TOLERANCE, seed, begin, [metric], quantiles)
