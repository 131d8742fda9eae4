"""One design, as a table of metrics or as a JAX function."""

import functools
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import jax
import numpy as np
import pandas as pd

from omjax.engine import domain
from omjax.engine.designs import whole_option
from omjax.engine.runner import Columns
from omjax.engine.runners import metric_names, runner_for, runner_kind
from omjax.errors import notify
from omjax.models import Case, Model, case_of, with_weather
from omjax.models.catalogue import name_of
from omjax.models.emulator import Emulator, EmulatorSource, chosen_model, emulated
from omjax.models.histories import Drawn
from omjax.models.reads import Reading
from omjax.scenario import Scenario
from omjax.scenario.arguments import takes_a_scenario
from omjax.scenario.paths import parameters
from omjax.weather.reading import WeatherSource

_BUSY = 0.8
_DONE = 0.95
_LONG_QUEUE_H = 175.0
_LONG_WAIT_H = 1000.0


@takes_a_scenario
def evaluate(
    scenario: Scenario,
    *,
    model: str | None = None,
    weather: WeatherSource | None = None,
    seed: int = 0,
    emulator: EmulatorSource | None = None,
) -> "pd.Series[float]":
    """Every metric of the scenario, in double precision. `weather` is a file or a DataFrame, in place of its own.

    With an `emulator`, each metric has its `emulator_error.METRIC`, which nine designs in ten are within.
    """
    choice = chosen_model(model, emulator)
    case = case_of(scenario, choice, weather, seed=whole_option("seed", seed, 0))
    metrics = metrics_of(case)
    if case.model.totals:
        own = {str(name): value for name, value in metrics.items()}
        metrics = pd.Series({**own, **case.model.totals(case.scenario, own)}, name=metrics.name)
    if case.model.histories and case.scenario.simulation:
        metrics = _with_spread(metrics, case.model.histories(case.scenario, case.tables))
    warn_of_overload(metrics, case.model, case.scenario)
    if isinstance(choice, Emulator):
        errors = choice._errors_of(metrics).add_prefix("emulator_error.")
        metrics = pd.Series(metrics.to_dict() | errors.to_dict(), name=metrics.name)
    metrics.attrs.update(weather=case.weather, **emulated(choice, metrics.index))
    return metrics


def _with_spread(metrics: "pd.Series[float]", drawn: Drawn) -> "pd.Series[float]":
    """The statistics of some histories after the exact metrics, and in `attrs` the distributions of the main ones."""
    values, percentiles = drawn.values, np.percentile(drawn.values, np.arange(101), axis=1)
    deviation = values.std(axis=1, ddof=1)
    statistics = {"drawn": values.mean(axis=1), "standard_error": deviation / values.shape[1] ** 0.5, "sd": deviation}
    statistics |= {f"p{percent}": percentiles[percent] for percent in (10, 50, 90)}
    spread = {
        f"{key}.{name}": row[i]
        for key, row in statistics.items()
        for i, name in enumerate(drawn.names)
        if name in metrics
    }
    chances = {name: values[i].mean() for i, name in enumerate(drawn.names) if name not in metrics}
    metrics = pd.Series(metrics.to_dict() | chances | spread, name=metrics.name)
    metrics.attrs["percentiles"] = {
        name: percentiles[:, i].tolist()
        for i, name in enumerate(drawn.names)
        if "." not in name and name not in chances
    }
    return metrics


def metrics_of(case: Case) -> "pd.Series[float]":
    """The same, for a case that is ready."""
    return first_row(runner_for(case, metric_names(case), "double", 1)({}), case.scenario)


def first_row(results: Columns, scenario: Scenario) -> "pd.Series[float]":
    """The metrics of a block's first design."""
    return pd.Series({name: column[0] for name, column in results.items()}, name=scenario.name or None)


def warn_of_overload(metrics: "pd.Series[float]", model: Model, scenario: Scenario, opening: str = "") -> None:
    """Say so if the design leaves work undone or comes near to it, or if it spends more than it earns.

    `metrics` may hold the design's varied inputs too.
    """
    for strain in _strains(metrics, model):
        notify(opening + strain)
    price = metrics.get("finance.price_per_mwh", scenario.finance.price_per_mwh if scenario.finance else 0.0)
    if price and (opex := metrics.get("opex", 0.0)) > (revenue := metrics.get("energy_mwh", np.inf) * price):
        notify(
            f"{opening}Opex exceeds revenue: the farm spends {opex:,.0f} a year and earns {revenue:,.0f}. A stopped "
            "turbine can then look like a saving in total_cost. Check the cost lines and finance.price_per_mwh."
        )


def _strains(metrics: "pd.Series[float]", model: Model) -> Iterator[str]:
    if (queue_h := metrics.get(f"downtime_h.{model.queue_cause}", 0.0)) > _LONG_QUEUE_H:
        yield (
            f"Each turbine waits {queue_h:,.0f} h a year for a {model.queue_cause}. This model holds one through a "
            "job's whole wait for weather, which overstates long queues. Check the design with --model simulation."
        )
    waits = {str(k).split(".")[2]: h for k, h in metrics.items() if str(k).startswith("wait_h.") and h > _LONG_WAIT_H}
    if waits := {name: h for name, h in waits.items() if metrics.get(f"by_operation.cost.{name}", 1.0)}:
        yield (
            f"The wait for weather is up to {max(waits.values()):,.0f} h for {', '.join(waits)}. This model waits for "
            "one window that holds all the work at sea, and pays the vessel meanwhile. If such work can break off, "
            "its downtime and cost are overstated: check them with --model simulation."
        )
    if (idle_h := metrics.get("downtime_h.overload", 0.0)) > 0:
        yield (
            f"Not all the work can be done: each turbine stands idle for {idle_h:,.0f} h a year for want of "
            "technicians, seats or vessels. The work left undone is charged as cost.deferred."
        )
    elif undone := [
        f"{1 - v:.0%} of {str(k).partition('.')[2]}"
        for k, v in metrics.items()
        if str(k).startswith("service_done.") and v < _DONE
    ]:
        yield (
            f"Service is left undone: {', '.join(undone)}. It is charged as cost.deferred, but the failures that "
            f"neglect would bring are not modelled. When tuning, require service_done.NAME>={_DONE}."
        )
    elif metrics.get("workload", 0.0) > _BUSY:
        yield (
            f"The scarcest of technicians, seats and vessels has a workload of {metrics['workload']:.0%}. So near "
            f"the limit, real queues are longer than this model's: prefer a design with workload<={_BUSY}."
        )


@takes_a_scenario
def function(
    scenario: Scenario,
    *,
    model: str | None = None,
    weather: WeatherSource | None = None,
    relaxed: bool = False,
    bounds: Mapping[str, tuple[float, float]] | None = None,
    seed: int = 0,
    emulator: EmulatorSource | None = None,
) -> Callable[[Mapping[str, Any]], dict[str, jax.Array]]:
    """The model as a pure function from `{path: scalar}` to `{metric: scalar}`, for `jit`, `vmap` and `grad`.

    It computes in the precision that JAX is set to, and cannot check values against their ranges.
    Whole-number inputs may be fractional. With `relaxed`, stock levels are smooth too, which gives
    `stock.availability` a gradient. `backlog` sizes its arrays for the scenario and any `bounds`, and gives NaN for a
    longer life, delay or charter than those allow.

    `simulation` runs on the CPU, a design at a time. It rounds whole-number inputs, and gives NaN for a value that no
    scenario could hold. Its slopes are central differences over 5% of each input, on the same random histories.

    An `emulator` refuses a value outside its bounds, and gives NaN for one that is traced. With `relaxed`, its slopes
    follow the course of the results and pass over their small steps.
    """
    choice = chosen_model(model, emulator)
    checked = domain.checked_bounds(with_weather(scenario, weather), bounds or {})
    covered = choice.bounds if isinstance(choice, Emulator) else {}
    case = case_of(scenario, choice, weather, covered | checked, whole_option("seed", seed, 0))
    run = runner_kind(case.model).function(case, relaxed)

    @functools.cache
    def check(*paths: str) -> None:
        known = parameters(case.scenario)
        opened = [path for path in domain.ranges_of(case.scenario, paths) if known[path].value is None]
        reading = Reading(case.model.reads, domain.filled(case.scenario, opened), case.tables)
        reading.tell_varied(name_of(choice or scenario.model), [path for path in paths if path not in checked])

    def metrics(values: Mapping[str, Any]) -> dict[str, jax.Array]:
        check(*values)
        if isinstance(choice, Emulator):
            choice._check(case.scenario, {path: _as_far_as_known(value) for path, value in values.items()})
        return run(dict(values))

    return metrics


def _as_far_as_known(value: Any) -> list[float]:
    return [] if isinstance(value, jax.core.Tracer) else np.ravel(value).tolist()
