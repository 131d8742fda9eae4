"""The metrics of a design: means over its histories, with their standard errors and percentiles."""

import collections
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from omjax.models.histories import Drawn, Lives
from omjax.models.model import Metrics
from omjax.models.simulation.cash import irr
from omjax.models.simulation.design import design_of, life_years
from omjax.models.simulation.memory import TALLIED, block_type
from omjax.models.simulation.money import lcoe
from omjax.models.simulation.results import Results, Totals, results
from omjax.models.simulation.running import tallies_here, tallies_of
from omjax.models.simulation.shelves import parts_of
from omjax.models.simulation.tables import Tables
from omjax.models.simulation.work import works_of
from omjax.scenario import Scenario

_PERCENTILES = (10, 50, 90)
MOST_RANKED = 20_000
"""Percentiles are those of so many histories at most."""


def run(scenario: Scenario, tables: Tables, relaxed: bool) -> Metrics:
    """Live `simulation.histories` lives. Nothing in them is smooth, so there is no relaxed form."""
    return _summary(scenario, batches_of(scenario, tables))


def names(scenario: Scenario, tables: Tables) -> list[str]:
    """Those of `run`, from two lives in which nothing happens."""
    parts = len(parts_of(scenario))
    rows = {"tasks": len(works_of(scenario)) + parts, "fleets": len(scenario.vessels), "parts": parts}
    tallies = np.zeros(2, block_type(rows | {"months": 12, "years": life_years(scenario)}, TALLIED))
    return list(_summary(scenario, [priced(scenario, tables, tallies)]))


def each_history(scenario: Scenario, tables: Tables) -> Drawn:
    """The metrics of each life."""
    batches = [found.common | found.further for found in batches_of(scenario, tables)]
    return Drawn(tuple(batches[0]), np.concatenate([list(batch.values()) for batch in batches], axis=1))


def lives(scenario: Scenario, tables: Tables, numbers: range) -> Lives:
    """Some lives, on the calling thread."""
    return _lives([priced(scenario, tables, tallies_here(design_of(scenario, tables), numbers))])


def in_full(scenario: Scenario, tables: Tables) -> tuple[Metrics, Lives]:
    """The metrics of `run`, and the lives that they are the means of."""
    batches = list(batches_of(scenario, tables))
    return _summary(scenario, batches), _lives(batches)


def jobs(scenario: Scenario, tables: Tables) -> float:
    """About how many open in a life."""
    return design_of(scenario, tables).jobs


def priced(scenario: Scenario, tables: Tables, tallies: NDArray[Any]) -> Results:
    """A farm that makes no energy has no finite cost of energy, which the engine reports."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return results(Totals(scenario, tables, tallies))


def batches_of(scenario: Scenario, tables: Tables) -> Iterator[Results]:
    """The results of all its histories, some at a time."""
    return (priced(scenario, tables, tallies) for tallies in tallies_of(design_of(scenario, tables)))


def _columns(found: Results) -> dict[str, Any]:
    """With the variance between the years of a life in place of `year_spread`."""
    by_year = found.by_year.items()
    return {
        **found.common,
        **found.further,
        **{f"year_spread.{name}": values.var(axis=1, ddof=1) for name, values in by_year if values.shape[1] > 1},
        **_by_year(found),
    }


def _by_year(found: Results) -> dict[str, Any]:
    return {f"by_year.{name}.{year:02}": v for name, each in found.by_year.items() for year, v in enumerate(each.T, 1)}


def _lives(batches: Sequence[Results]) -> Lives:
    columns = [found.common | found.further | _by_year(found) for found in batches]
    values = np.concatenate([np.array(list(each.values()), float).T for each in columns])
    names, weights = tuple(columns[0]), np.ones_like(values)
    for name in batches[0].weights:
        weights[:, names.index(name)] = np.concatenate([found.weights[name] for found in batches])
    return Lives(names, values, weights)


@np.errstate(divide="ignore", invalid="ignore")
def _summary(scenario: Scenario, batches: Iterable[Results]) -> Metrics:
    count, sums, squares, ranked, net = 0, np.zeros(1), np.zeros(1), [], np.zeros(1)
    weighted, weights = collections.defaultdict[str, float](float), collections.defaultdict[str, float](float)
    for found in batches:
        columns, common = _columns(found), list(found.common)
        values = np.array(list(columns.values()))
        if count == 0:
            origin = values[:, :1].copy()
        if count < MOST_RANKED:
            ranked.append(values[: len(common), : MOST_RANKED - count].copy())
        count, net = count + values.shape[1], net + found.flows.net.sum(axis=0)
        for name, events in found.weights.items():
            weighted[name] += events @ columns[name]
            weights[name] += events.sum()
        sums, squares = sums + (values - origin).sum(axis=1), squares + ((values - origin) ** 2).sum(axis=1)
    means = dict(zip(columns, origin[:, 0] + sums / count, strict=True))
    means |= {name: np.sqrt(variance) for name, variance in means.items() if name.startswith("year_spread.")}
    means |= {name: weighted[name] / events for name, events in weights.items() if events}
    means["lcoe"] = lcoe(scenario, means["opex"], means["energy_mwh"])
    if "irr" in means and scenario.farm:
        means["irr"] = irr(net / count, scenario.farm.life_years)
    errors = np.sqrt(np.maximum(squares - sums**2 / count, 0.0) / (count - 1)) / math.sqrt(count)
    percentiles = np.percentile(np.concatenate(ranked, axis=1), _PERCENTILES, axis=1)
    groups = {"standard_error": errors} | {f"p{p}": row for p, row in zip(_PERCENTILES, percentiles, strict=True)}
    spreads = {f"{group}.{name}": v for group, row in groups.items() for name, v in zip(common, row, strict=False)}
    return {name: float(value) for name, value in (means | spreads).items()}
