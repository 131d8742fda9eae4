"""The output of each type of turbine up to each hour, and its worth where the price is by the hour."""

from typing import Any

import numpy as np

from omjax.models.output import each_type, output_inputs
from omjax.models.simulation.memory import table
from omjax.models.simulation.money import mean_kw
from omjax.models.simulation.stays import Row
from omjax.models.simulation.tables import Tables, resamples
from omjax.scenario import Scenario
from omjax_kernels.simulation.records.codes import YEAR_H


def meters_of(scenario: Scenario, tables: Tables, years: int) -> tuple[list[Row], Any]:
    """The rows of `meters`, and the table `hours` that they read."""
    kinds = each_type(scenario)
    shares, weights = [share for _, share in kinds], [1.0]
    if len(kinds) > 1:
        powers = np.array([mean_kw(each, power) for (each, _), power in zip(kinds, tables.weather.powers, strict=True)])
        weights = (powers / (powers @ shares)).tolist()
    key = (*(output_inputs(each) for each, _ in kinds), *weights, tables.prices and years)
    if (found := tables.last_hours.get(key)) is None:
        outputs = [weight * tables.weather.output(each) for (each, _), weight in zip(kinds, weights, strict=True)]
        rows: list[Row] = [{"share": share} for share in shares]
        if prices := tables.prices:
            follows_life = not prices.is_paired and not resamples(scenario)
            lived = np.arange(years if follows_life else tables.weather.years)
            outputs += [each[lived % len(each)] * prices.prices[lived % len(prices.prices)] for each in outputs]
            rows += [row | {"is_money": True, "follows_life": follows_life} for row in rows]
        lengths = [len(each) * YEAR_H + 2 for each in outputs]
        hours = table("hours", sum(lengths))
        hours.made = np.concatenate([np.cumsum(np.concatenate([[0.0], each.ravel(), [0.0]])) for each in outputs])
        found = [row | {"first_hour": sum(lengths[:place])} for place, row in enumerate(rows)], hours
        tables.last_hours.clear()
        tables.last_hours[key] = found
    return found
