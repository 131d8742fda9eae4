"""Which inputs matter: at one design by elasticities, or over ranges by Sobol indices or Morris screening."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from omjax.analysis.described import described
from omjax.analysis.draws import marginals, sample_count
from omjax.analysis.emulating.simulator import can_emulate
from omjax.analysis.metric_kinds import is_a_mean
from omjax.analysis.sensitivity import elasticity, indices
from omjax.analysis.sensitivity.simulated import emulator_over
from omjax.engine.designs import whole_option
from omjax.engine.hardware import Hardware
from omjax.engine.metric_choice import one_metric
from omjax.engine.runner import Precision
from omjax.engine.runners import metric_names
from omjax.errors import InputError, collected_notices, quoted, suggestion
from omjax.models import case_of, model_named, with_weather
from omjax.models.emulator import Emulator, EmulatorSource, chosen_model
from omjax.scenario import Scenario
from omjax.scenario.arguments import takes_a_scenario
from omjax.scenario.paths import parameters
from omjax.weather.reading import WeatherSource

_OVER_RANGES = {"sobol": (indices.sobol, 4096), "morris": (indices.morris, 128)}


@takes_a_scenario
def sensitivity(
    scenario: Scenario,
    ranges: Mapping[str, Any] | None = None,
    *,
    metric: str | None = None,
    method: str | None = None,
    samples: int | None = None,
    model: str | None = None,
    weather: WeatherSource | None = None,
    precision: Precision = "single",
    seed: int = 0,
    device: str | None = None,
    cluster: Any = None,
    emulator: EmulatorSource | None = None,
) -> pd.DataFrame:
    """A row for each input, from the one that moves `metric` most. The metric is `lcoe` unless it is named.

    With no `ranges`, it gives the `elasticity` to every number of the scenario. With `{path: (low, high)}`, or a
    distribution for each, the `method` is `"sobol"` or `"morris"`; named without ranges, they use the scenario's
    `uncertainty`. Sobol runs `samples × (inputs + 2)` designs, and Morris `samples × (inputs + 1)`.

    For `simulation`, those designs are run on an emulator that is trained over the ranges first. With an `emulator` of
    your own, elasticities are of its inputs, and a method that is named without ranges uses its bounds.
    """
    choice = chosen_model(model, emulator)
    seed, hardware = whole_option("seed", seed, 0), Hardware(device, cluster).suited_to(choice or scenario.model)
    covered = choice.bounds if isinstance(choice, Emulator) else {}
    method = str(method or ("sobol" if ranges else "elasticity")).lower()
    if method not in (methods := ["elasticity", *_OVER_RANGES]):
        raise InputError(f"method: there is no {quoted(method)}. {suggestion(method, methods)}")
    farm, chosen = with_weather(scenario, weather), model_named(choice or scenario.model)
    if method == "elasticity":
        if ranges or samples is not None:
            raise InputError("an elasticity is taken at one design. Ranges and samples go with sobol or morris.")
        steps = elasticity.steps_around(farm) if chosen.gradient.by_differences else {}
        case = case_of(scenario, choice, weather, seed=seed)
        if steps:
            # The steps are no choice of the user's, so what the model says of them is not passed on.
            with collected_notices():
                case = case_of(scenario, choice, weather, steps, seed)
        metric = one_metric(metric, metric_names(case))
        numbers = {path: parameters(farm)[path] for path in covered} or elasticity.inputs_of(case.scenario)
        table, base = elasticity.elasticities(case, metric, numbers, steps, hardware)
        return described(table, method, case, choice, metric=metric, seed=seed, base=base)
    if not (given := ranges or covered or farm.uncertainty):
        raise InputError(f"{method} needs ranges. Give each input as --vary PATH=LO:HI, or a distribution.")
    inputs, (analyse, usual) = marginals(farm, given), _OVER_RANGES[method]
    bounds = {path: one.bounds for path, one in inputs.items()}
    case = case_of(scenario, choice, weather, bounds, seed)
    name, count = one_metric(metric, metric_names(case)), sample_count(samples, chosen, usual)
    if can_emulate(case.model) and is_a_mean(name):
        choice = emulator_over(case, inputs, name, weather, seed)
        case, count = case_of(scenario, choice, weather, bounds, seed), sample_count(samples, choice._model, usual)
    table, runs = analyse(inputs, count, seed, lambda designs: hardware.metrics(case, [name], precision, designs)[name])
    used = {path: str(one.distribution) for path, one in inputs.items()}
    return described(table, method, case, choice, metric=name, seed=seed, samples=count, designs=runs, ranges=used)
