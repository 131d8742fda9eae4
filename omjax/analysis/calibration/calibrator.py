"""Fitting inputs to what was observed of a farm."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from omjax.analysis.box import Box
from omjax.analysis.calibration.certainty import Certainty, certainty
from omjax.analysis.calibration.fitting import Misfit
from omjax.analysis.calibration.observations import Observed, observations
from omjax.analysis.described import described
from omjax.engine import domain
from omjax.engine.designs import whole_option
from omjax.engine.runners import metric_names
from omjax.errors import InputError, notify
from omjax.files.numbers import format_number
from omjax.models import case_of, with_weather
from omjax.models.emulator import Emulator, EmulatorSource, chosen_model
from omjax.scenario import Scenario
from omjax.scenario.arguments import takes_a_scenario
from omjax.scenario.paths import parameters
from omjax.weather.reading import WeatherSource

_POOR_FIT = 2.0


@takes_a_scenario
def calibrate(
    scenario: Scenario,
    bounds: Mapping[str, tuple[float, float]],
    observed: Observed,
    *,
    model: str | None = None,
    weather: WeatherSource | None = None,
    seed: int = 0,
    emulator: EmulatorSource | None = None,
) -> pd.DataFrame:
    """Fit inputs, given as `{path: (low, high)}`, to `{metric: value}` or `{metric: (value, error)}`, or to a table.

    A row for each input and each observation has its value at the `start` and when `fitted`. An input's `error` is its
    standard error, and `confounded_with` names those that the data cannot tell from it. An observation's `residual` is
    fitted less observed. `scenario.replace(table.attrs["values"])` is the calibrated scenario.
    """
    if not bounds:
        raise InputError("there is nothing to fit. Give a path and its bounds.")
    seed, farm = whole_option("seed", seed, 0), with_weather(scenario, weather)
    checked, choice = domain.checked_bounds(farm, bounds), chosen_model(model, emulator)
    box, case = Box(checked, domain.ranges_of(farm, list(checked))), case_of(scenario, choice, weather, checked, seed)
    seen = observations(observed, metric_names(case))
    misfit, known = Misfit(case, box, seen), parameters(farm)
    own = np.array([known[path].value for path in box.paths], float)
    start = np.where(np.isnan(own), box.exact(np.full(len(own), 0.5)), own)
    start = np.clip(start, box.low, box.high) if isinstance(choice, Emulator) else start
    unit = misfit.best(box.unit(np.clip(start, box.low, box.high)), seed)
    fitted, sure = box.exact(unit), certainty(misfit.slopes(unit, with_whole=True))
    others = {i: ", ".join(box.paths[j] for j in group if j != i) for group in sure.groups for i in group}
    inputs = {
        "kind": "input",
        "start": own,
        "fitted": fitted,
        "error": sure.standard_errors * box.stretch(unit),
        "confounded_with": [others.get(i, "") for i in range(len(own))],
    }
    before, after = misfit.predicted(np.array([start, fitted]))
    values, errors = np.array([(one.value, one.error) for one in seen]).T
    metrics = {"kind": "metric", "start": before, "fitted": after, "observed": values, "residual": after - values}
    residuals = pd.DataFrame(metrics | {"error": errors, "confounded_with": ""}, [one.name for one in seen])
    table = pd.concat([pd.DataFrame(inputs, box.paths), residuals])[residuals.columns].rename_axis("name")
    found = box.by_path(fitted)
    _warn(found, checked, sure, residuals)
    chi_squared = float((((after - values) / errors) ** 2).sum())
    return described(table, "calibration", case, choice, seed=seed, values=found, chi_squared=chi_squared)


def _warn(
    values: Mapping[str, float], bounds: Mapping[str, tuple[float, float]], sure: Certainty, residuals: pd.DataFrame
) -> None:
    paths = list(values)
    for group in sure.groups:
        notify(
            f"The data cannot tell {_listed([paths[i] for i in group])} apart: other values of them fit as well. "
            "Hold one fixed, or observe a metric that they move differently."
        )
    for index, (path, (low, high)) in enumerate(bounds.items()):
        if low < high and index in sure.unseen:
            notify(f"The data say almost nothing of {path}: near the fit, it hardly moves what was observed.")
        elif low < high and values[path] in (low, high):
            notify(f"{path} ended on a bound, {format_number(values[path])}. A better fit may lie beyond.")
    if poor := list(residuals.index[residuals["residual"].abs() > _POOR_FIT * residuals["error"]]):
        notify(f"The fit misses {_listed(poor)} by more than twice the error. These inputs do not explain the data.")


def _listed(names: Sequence[str]) -> str:
    return f"{', '.join(names[:-1])} and {names[-1]}" if names[1:] else names[0]
