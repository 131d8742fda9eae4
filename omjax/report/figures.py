"""What the report and the explorer both show of one design."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from omjax.scenario import Scenario

_HEADLINES = {
    "availability": "Availability",
    "energy_mwh": "Energy",
    "opex": "Opex",
    "total_cost": "Total cost",
    "lcoe": "LCOE",
    "life_cycle_cost": "Life-cycle cost",
    "life_cycle_cost_without": "Without monitoring",
    "benefit": "Benefit",
}
_ON_ONE_LINE = ("power_curve", "by_age", "price_by_year")
_BREAKDOWNS = {"downtime_h": "Downtime", "cost": "Opex", "life_cost": "Life-cycle cost"}


def headlines(metrics: "pd.Series[float]") -> dict[str, str]:
    """The main metrics that the model has, with their titles."""
    return {name: title for name, title in _HEADLINES.items() if name in metrics}


def breakdowns(metrics: "pd.Series[float]") -> Iterator[tuple[str, str, "pd.Series[float]"]]:
    """The group, the title and the lines of each sum that the model has."""
    for group, title in _BREAKDOWNS.items():
        if len(lines := metrics[metrics.index.str.startswith(f"{group}.")]):
            yield group, title, lines.rename(lambda name: name.partition(".")[2])


def main_cost(metrics: "pd.Series[float]") -> str:
    """The metric by which designs are ranked, unless another is asked for."""
    return "total_cost" if "total_cost" in metrics else "life_cycle_cost"


def inputs_by_path(scenario: Scenario) -> dict[str, tuple[Any, bool]]:
    """Every value that is set or has a default, and whether it is set."""
    given = dict(_flat(scenario._to_data()))
    every = dict(_flat(scenario.model_dump(exclude_none=True)))
    return {path: (value, path in given) for path, value in every.items() if value not in ("", [])}


def _flat(data: Mapping[Any, Any], start: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in data.items():
        if start == "farm." and key == "layout":
            yield f"{start}{key}", f"{len(value):,} rows"
        elif isinstance(value, Mapping) and key not in _ON_ONE_LINE and not start.endswith("power_matrix."):
            yield from _flat(value, f"{start}{key}.")
        else:
            yield f"{start}{key}", value
