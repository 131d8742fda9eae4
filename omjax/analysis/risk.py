"""Statistics of a metric over uncertain inputs, and a model that has them as metrics."""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass
from types import ModuleType
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np

from omjax.analysis.draws import Draws
from omjax.analysis.metric_kinds import more_is_better
from omjax.models import Case, Metrics, Model
from omjax.scenario import Scenario
from omjax.scenario.paths import parameters, with_values


def worst_tenth(metric: str, values: Any, xp: ModuleType = np) -> Any:
    """The mean of the worst tenth along the first axis. A value on its edge counts in part."""
    sign, tenth = 1 if more_is_better(metric) else -1, len(values) / 10
    weights = np.clip(tenth - np.arange(int(np.ceil(tenth))), 0, 1) / tenth
    return sign * xp.tensordot(weights, xp.sort(sign * values, axis=0)[: len(weights)], 1)


@dataclass(frozen=True)
class _OverDraws:
    """Runs a model on the scenario as it stands, and on each draw."""

    model: Model
    statistics: tuple[str, ...]

    def __call__(self, scenario: Scenario, tables: Any, relaxed: bool) -> Metrics:
        own, draws = tables
        names: list[str] = []

        def run(values: dict[str, jax.Array]) -> list[jax.Array]:
            metrics = self.model.run(with_values(scenario, values), own, relaxed)
            names[:] = metrics
            return [jnp.asarray(value, float) for value in metrics.values()]

        results = jax.lax.map(run, draws) if self.model.batching.draws_in_turn else jax.vmap(run)(draws)
        found = dict(zip(names, results, strict=True))
        metrics: Metrics = {name: values[0] for name, values in found.items()}
        for name in self.statistics:
            statistic, _, metric = name.partition(".")
            drawn = found[metric][1:]
            metrics[name] = drawn.mean(axis=0) if statistic == "mean" else worst_tenth(metric, drawn, jnp)
        return metrics


def with_statistics(case: Case, draws: Draws, statistics: Sequence[str]) -> Case:
    """The case with more metrics, such as `mean.lcoe`. Each design takes so much longer that fewer are searched."""
    known, columns = parameters(case.scenario), draws.rows(0, draws.count)
    own: dict[str, Any] = {
        path: np.median(c) if known[path].value is None else known[path].value for path, c in columns.items()
    }
    effort = case.model.effort
    lighter = effort._replace(starts=min(effort.starts, 8), batch=64, surveyed=256, rounds=min(effort.rounds, 60))
    run = _OverDraws(case.model, tuple(statistics))
    model = dataclasses.replace(
        case.model, run=run, batching=case.model.batching._replace(draws=draws.count), effort=lighter
    )
    drawn = {path: np.append(own[path], column).astype(float) for path, column in columns.items()}
    return dataclasses.replace(case, model=model, tables=(case.tables, drawn))
