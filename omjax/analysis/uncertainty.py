"""The spread of the metrics when some inputs are uncertain."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from omjax.analysis.described import described
from omjax.analysis.draws import USUAL_SAMPLES, Draws, sample_count, uncertain_inputs
from omjax.analysis.risk import worst_tenth
from omjax.analysis.sweep import check_memory
from omjax.engine.designs import whole_option
from omjax.engine.hardware import Hardware
from omjax.engine.metric_choice import select_metrics
from omjax.engine.runners import metric_names
from omjax.models import case_of, model_named, with_weather
from omjax.models.emulator import EmulatorSource, chosen_model
from omjax.scenario import Scenario
from omjax.scenario.arguments import takes_a_scenario
from omjax.weather.reading import WeatherSource

CONVENTION = (
    "P90 is the value that 90% of outcomes are below. The P90 of an energy yield report, which 90% exceed, is p10 here."
)


@takes_a_scenario
def uncertainty(
    scenario: Scenario,
    uncertain: Mapping[str, Any] | None = None,
    *,
    samples: int | None = None,
    metrics: Sequence[str] | None = None,
    model: str | None = None,
    weather: WeatherSource | None = None,
    seed: int = 0,
    device: str | None = None,
    cluster: Any = None,
    emulator: EmulatorSource | None = None,
) -> pd.DataFrame:
    """A row for each metric, with its `mean`, `sd`, `p10`, `p50`, `p90` and the mean of its `worst_tenth`.

    `uncertain` adds to the scenario's own distributions, as `{"farm.failure_factor": "lognormal(1, 0.3)"}`. Nine tenths
    of the outcomes are below `p90`. The worst are the lowest for availability and energy, and else the highest.
    """
    seed, choice = whole_option("seed", seed, 0), chosen_model(model, emulator)
    count = sample_count(samples, model_named(choice or scenario.model), USUAL_SAMPLES)
    draws = Draws(uncertain_inputs(with_weather(scenario, weather), uncertain), count, seed)
    case = case_of(scenario, choice, weather, draws.bounds, seed)
    names = select_metrics(metrics, metric_names(case))
    check_memory(8 * count * len(names), "Ask for fewer samples or fewer metrics.")
    hardware = Hardware(device, cluster).suited_to(choice or scenario.model)
    results = hardware.metrics(case, names, "double", draws)
    percentiles = {name: np.percentile(values, np.arange(101)) for name, values in results.items()}
    rows = [
        (values.mean(), values.std(), *percentiles[name][[10, 50, 90]], worst_tenth(name, values))
        for name, values in results.items()
    ]
    return described(
        pd.DataFrame(rows, pd.Index(names, name="metric"), ["mean", "sd", "p10", "p50", "p90", "worst_tenth"], float),
        "uncertainty",
        case,
        choice,
        seed=seed,
        samples=count,
        uncertain={path: str(marginal.distribution) for path, marginal in draws.inputs.items()},
        convention=CONVENTION,
        percentiles={name: percentiles[name].tolist() for name in _headlines(names)},
    )


def _headlines(names: Sequence[str]) -> list[str]:
    """The metrics whose whole distribution is kept, to be drawn."""
    usual = [
        name for name in ("availability", "opex", "total_cost", "lcoe", "benefit", "life_cycle_cost") if name in names
    ]
    return list(names) if len(names) <= 6 else usual or list(names[:6])
