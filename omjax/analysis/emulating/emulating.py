"""`omjax.emulate`."""

import math
import os
from collections.abc import Mapping
from pathlib import Path

from omjax.analysis.emulating.budget import Budget
from omjax.analysis.emulating.rounds import USUAL_TOLERANCE, trained_emulator
from omjax.analysis.emulating.simulator import Simulator
from omjax.analysis.metric_kinds import is_a_mean
from omjax.analysis.progress import Progress, checked_progress
from omjax.engine import domain
from omjax.engine.designs import checked_option, whole_option
from omjax.engine.metric_choice import unknown_metric
from omjax.engine.runners import metric_names
from omjax.errors import InputError, in_a_command, notify
from omjax.files.atomic import check_writable
from omjax.models import case_of, with_weather
from omjax.models.catalogue import REFERENCE
from omjax.models.emulator import Emulator
from omjax.scenario import Scenario
from omjax.scenario.arguments import takes_a_scenario
from omjax.scenario.section import Range
from omjax.weather.reading import WeatherSource

_USUAL_SECONDS = 60.0
_MOST_INPUTS = 40


@takes_a_scenario
def emulate(
    scenario: Scenario,
    bounds: Mapping[str, tuple[float, float]],
    *,
    tolerance: float | Mapping[str, float] | None = None,
    seconds: float | None = None,
    histories: int | None = None,
    out: str | os.PathLike[str] | None = None,
    weather: WeatherSource | None = None,
    seed: int = 0,
    progress: Progress | None = None,
) -> Emulator:
    """Train networks on the simulation over inputs given as `{path: (low, high)}`, and measure their error.

    `tolerance` is the error that nine designs in ten should be within, as `{metric: error}` in the terms of
    `Emulator.errors`. One number stands for both `availability` and `total_cost`: 0.005 is half a point and 0.5%.
    Without it, those are 0.003 and 0.015. Work ends when it is met, or after `seconds`, which is 60. With a number of
    `histories` in place of seconds, a `seed` gives the same emulator every time. `out` is a file to save it to.

    `progress(done, total, message)` is called as work goes on.
    """
    if not bounds:
        raise InputError("there is nothing to emulate. Give a path and its bounds.")
    if len(bounds) > _MOST_INPUTS:
        raise InputError(f"{len(bounds)} inputs are past the limit of {_MOST_INPUTS} in an emulator.")
    tell, seed = checked_progress(progress), whole_option("seed", seed, 0)
    most = math.inf if histories is None else whole_option("histories", histories, 1)
    usual_s = _USUAL_SECONDS if histories is None else math.inf
    seconds = usual_s if seconds is None else checked_option("seconds", seconds, Range(0, 1e6, open_low=True))
    if out is not None:
        check_writable(Path(out))
    checked = domain.checked_bounds(with_weather(scenario, weather), bounds)
    case = case_of(scenario, REFERENCE, weather, checked, seed)
    allowed = _tolerance(tolerance, [name for name in metric_names(case) if is_a_mean(name)])
    simulator = Simulator(case, checked)
    emulator = trained_emulator(simulator, weather, allowed, seed, lambda: Budget(simulator, tell, most, seconds))
    if out is not None:
        emulator.save(out)
    if emulator.missed:
        notify(_missing(emulator, histories is not None))
    return emulator


def _tolerance(given: float | Mapping[str, float] | None, metrics: list[str]) -> dict[str, float]:
    if given is None:
        return dict(USUAL_TOLERANCE)
    by_metric = given if isinstance(given, Mapping) else dict.fromkeys(USUAL_TOLERANCE, given)
    if unknown := [name for name in by_metric if name not in metrics]:
        raise InputError(*(f"tolerance: {unknown_metric(str(name), metrics)}" for name in unknown))
    share, amount = Range(0, 1, open_low=True, open_high=True, share=True), Range(0, open_low=True)
    found = {name: checked_option("tolerance", e, amount if "." in name else share) for name, e in by_metric.items()}
    return found or dict(USUAL_TOLERANCE)


def _missing(emulator: Emulator, by_histories: bool) -> str:
    errors = emulator.errors["error"]
    missed = (f"{name} is within {errors[name]:.2g}, not {emulator.tolerance[name]:g}" for name in emulator.missed)
    more = "--" * in_a_command.get() + ("histories" if by_histories else "seconds")
    return (
        f"The tolerance was missed: {'; '.join(missed)}. The emulator can still be used. For a better one, "
        f"give more {more}, narrower bounds or fewer inputs."
    )
