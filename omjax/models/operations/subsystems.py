"""The operations' results, added up by subsystem."""

import collections
from collections.abc import Mapping

from omjax.models.operations.layout import ONCE, rows_of
from omjax.scenario import Scenario

_ADDED = ("preventive_per_year", "corrective_per_year", "cost", "downtime_h", "fuel_kg", "fuel_litres", "co2_kg")
_REST = "other"


def subsystem_totals(scenario: Scenario, metrics: Mapping[str, float]) -> dict[str, float]:
    """None if no operation names a subsystem."""
    named = {row.label: row.job.subsystem for row in rows_of(scenario) if row.kind not in ONCE}
    if not any(named.values()):
        return {}
    totals: dict[str, float] = collections.defaultdict(float)
    for name in _ADDED:
        for label, subsystem in named.items():
            # A dot would split the metric's name.
            part = subsystem.replace(".", "_") or _REST
            totals[f"by_subsystem.{name}.{part}"] += metrics[f"by_operation.{name}.{label}"]
    return totals
