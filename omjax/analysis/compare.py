"""One design by every model that can run it."""

import math
import time
from collections.abc import Sequence

import pandas as pd

from omjax.analysis.evaluate import metrics_of
from omjax.engine.designs import whole_option
from omjax.errors import InputError, notify
from omjax.models import case_of, farm_models, model_named
from omjax.models.catalogue import REFERENCE
from omjax.scenario import Scenario
from omjax.scenario.arguments import takes_a_scenario
from omjax.weather.reading import WeatherSource

METRICS = ("availability", "energy_availability", "opex", "total_cost", "lcoe")
_NO_SERIES = "the scenario's statistics"


@takes_a_scenario
def compare(
    scenario: Scenario,
    *,
    model: str | Sequence[str] | None = None,
    weather: WeatherSource | None = None,
    seed: int = 0,
) -> pd.DataFrame:
    """A row for each farm model that applies, or for those named, and for the simulation.

    Beside the main metrics stand their distances from the simulation's: `availability_gap` as a difference, `opex_gap`
    and `total_cost_gap` as shares. `first_s` is the time of a first run, with its tables and compilation, and
    `repeat_s` that of another. `attrs` holds the simulation's `standard_error`, and why any model is `left_out`.
    """
    seed = whole_option("seed", seed, 0)
    asked = farm_models() if model is None else [model] if isinstance(model, str) else list(model)
    for name in [*asked, *[scenario.model] * (scenario.farm is None)]:
        if not model_named(name).is_farm:
            raise InputError(f"model: {name} is no farm model, so it has nothing to set beside the simulation.")
    rows, left_out, errors = {}, {}, {}
    for name in (name for name in dict.fromkeys([*farm_models(), *asked]) if name in (*asked, REFERENCE)):
        started = time.perf_counter()
        try:
            case = case_of(scenario, name, weather, seed=seed)
            metrics = metrics_of(case)
        except InputError as error:
            left_out[name] = error
            continue
        first = time.perf_counter()
        metrics_of(case)
        rows[name] = {key: metrics.get(key, math.nan) for key in METRICS} | {
            "first_s": first - started,
            "repeat_s": time.perf_counter() - first,
            "weather": case.weather or _NO_SERIES,
        }
        if name == REFERENCE:
            errors = {key: float(metrics[f"standard_error.{key}"]) for key in METRICS}
    if not rows:
        raise left_out.get(scenario.model) or next(iter(left_out.values()))
    for name, reason in left_out.items():
        notify(f"{name} is left out. {reason}")
    table = _with_gaps(pd.DataFrame.from_dict(rows, orient="index").rename_axis("model"))
    if table["weather"].nunique() > 1:
        notify(
            "The models do not all use the same weather, so a gap is partly one between climates. Give them one "
            "series with --weather or site.weather."
        )
    table.attrs = {"standard_error": errors, "left_out": {name: str(reason) for name, reason in left_out.items()}}
    return table


def _with_gaps(table: pd.DataFrame) -> pd.DataFrame:
    simulated = {key: table[key].get(REFERENCE, math.nan) for key in METRICS}
    gaps = {"availability_gap": table["availability"] - simulated["availability"]} | {
        f"{key}_gap": table[key] / (simulated[key] or math.nan) - 1 for key in ("opex", "total_cost")
    }
    return table.assign(**gaps)[[*METRICS, *gaps, "first_s", "repeat_s", "weather"]]
