"""The change of a metric in per cent, for one per cent of each input."""

import functools
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd

from omjax.analysis.slopes import Floats, by_differentiation
from omjax.engine.designs import Listed
from omjax.engine.differences import Differences, sides
from omjax.engine.hardware import Hardware
from omjax.engine.runners import runner_for
from omjax.errors import InputError
from omjax.models import Case
from omjax.scenario import Scenario
from omjax.scenario.paths import OTHER_PATHS, Parameter, parameters, sections, with_values
from omjax.scenario.rules import margins

_NO_QUANTITIES = ("_month", ".priority", ".shift_start_h")


def inputs_of(scenario: Scenario) -> dict[str, Parameter]:
    """Every number that has a value and is a quantity. Of a rate and its mean time, it is the one that is given."""
    implied = {
        ".".join((*keys, key))
        for keys, section in sections(scenario)
        for key in section._synonyms
        if getattr(section, key) is None
    } | {".".join(keys) for keys in scenario._taken.keys}
    return {
        path: parameter
        for path, parameter in parameters(scenario).items()
        if parameter.value is not None and path not in {*implied, *OTHER_PATHS} and not path.endswith(_NO_QUANTITIES)
    }


def steps_around(scenario: Scenario) -> dict[str, tuple[float, float]]:
    """A valid value on each side of every input that is not zero, or the input's own on a side that has none."""

    def is_valid(path: str, value: float) -> bool:
        return all(margin.value >= 0 for margin in margins(with_values(scenario, {path: value})))

    steps: dict[str, tuple[float, float]] = {}
    for path, (value, valid) in inputs_of(scenario).items():
        # A failure that leaves any power at all is of another kind than one that stops the turbine.
        if value and not (path.endswith(".power_loss") and value == 1):
            low, high = sides(value, valid, functools.partial(is_valid, path))
            steps |= {path: (low, high)} if low < high else {}
    return steps


def elasticities(
    case: Case,
    metric: str,
    inputs: Mapping[str, Parameter],
    steps: Mapping[str, tuple[float, float]],
    hardware: Hardware,
) -> tuple[pd.DataFrame, float]:
    """The ranked table and the metric's own value: by differences if there are steps, and else by differentiation."""
    values = {path: float(parameter.value or 0) for path, parameter in inputs.items()}
    if steps:
        base, slopes = _by_differences(case, metric, values, steps, hardware)
        how = np.full(len(values), "differences")
    else:
        design = {path: [value] for path, value in values.items()}
        with ThreadPoolExecutor(2) as pool:
            both = pool.map(lambda relaxed: by_differentiation(case, [metric], design, relaxed)[0, 0], (False, True))
            base = float(runner_for(case, [metric], "double", 1, hardware.device)({})[metric][0])
            exact, smooth = both
        # Between its steps, the exact model is blind to one more technician or to a higher stock level.
        stepped = np.array(
            [one.range.whole or path.endswith(case.model.gradient.stepped) for path, one in inputs.items()]
        )
        stepped |= exact == 0
        slopes, how = np.where(stepped, smooth, exact), np.where(stepped & (smooth != exact), "smoothed", "exact")
    if base == 0:
        raise InputError(f"{metric} is zero in this scenario, so it has no elasticity. Give ranges, or another metric.")
    table = pd.DataFrame(
        {"value": list(values.values()), "slope": slopes + 0.0, "method": how}, pd.Index(list(values), name="input")
    )
    table.insert(1, "elasticity", (table["slope"] * table["value"] / abs(base)).where(table["value"] != 0, 0.0) + 0.0)
    return table.sort_values("elasticity", key=abs, ascending=False, kind="stable"), base


def _by_differences(
    case: Case, metric: str, values: Mapping[str, float], steps: Mapping[str, tuple[float, float]], hardware: Hardware
) -> tuple[float, Floats]:
    own, (below, above) = [values[path] for path in steps], np.transpose(list(steps.values()))
    around = Differences(own, below, above)
    designs = Listed(dict(zip(steps, np.vstack([own, around.rows]).T, strict=True)))
    results = hardware.metrics(case, [metric], "double", designs)[metric]
    slopes = dict(zip(steps, around.slopes(results[1:]).ravel(), strict=True))
    return float(results[0]), np.array([slopes.get(path, np.nan) for path in values])
