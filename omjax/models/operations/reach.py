"""Naming the operations that cannot be done, before anything runs."""

from typing import Any

import jax
import numpy as np

from omjax.errors import notify, quoted
from omjax.models.operations.access import Measured
from omjax.models.operations.each import access_of
from omjax.models.operations.layout import Row, party_of, rows_of, units_of
from omjax.models.rates import hazard_per_h
from omjax.scenario import Scenario
from omjax.scenario.document import Problem
from omjax_kernels.access.voyages import LEAST_WORK


def check_reach(worst: Scenario, best: Scenario, measured: Measured | None, weather: str) -> None:
    """An operation that no design can do is an error, and one that some cannot do gets a notice."""
    rows = rows_of(worst)
    (blocked, _, stretched), (never, window_h, _) = (map(np.asarray, _try(one, measured)) for one in (worst, best))
    due = [_occurs(worst, row) or _occurs(best, other) for row, other in zip(rows, rows_of(best), strict=True)]
    problems = {
        row.keys: Problem(row.keys, _reason(best, row, window_h[i], weather))
        for i, row in reversed(list(enumerate(rows)))
        if due[i] and never[i]
    }
    if problems:
        raise best._origin.error(list(problems.values()))
    if names := _paths(rows, due & blocked):
        notify(
            f"In some designs, {names} find no weather window or no vessel. Each such operation waits for the "
            "farm's whole life, and counts in the metric no_window."
        )
    if names := _paths(rows, due & stretched):
        notify(
            f"The voyage of {names} can leave less than {LEAST_WORK:.0%} of a shift for the work, and the shift is "
            "then stretched. If the crew lives aboard, set the vessel's round_the_clock."
        )


@jax.jit(compiler_options={"xla_backend_optimization_level": 0})
def _try(scenario: Scenario, measured: Measured | None) -> tuple[Any, Any, Any]:
    """For each row, whether it is blocked, its window, and whether its trips outlast a shift."""
    outings, _, blocked = access_of(scenario, measured, rows_of(scenario), False)
    shift_h = scenario._shifts.shift_h
    stretched = (outings.stay.day_h > shift_h + 1e-3) & (outings.stay.trips > 1)
    return blocked.any(axis=(0, 2)), outings.window_h.max(axis=(0, 2)), stretched.any(axis=(0, 2))


def _occurs(scenario: Scenario, row: Row) -> bool:
    by_failure = row.kind in ("corrective", "early")
    return bool(units_of(scenario, row.job) > 0 and (not by_failure or hazard_per_h(scenario, row.keys[1]) > 0))


def _paths(rows: list[Row], chosen: Any) -> str:
    return ", ".join(
        dict.fromkeys(".".join(row.keys) for row, is_chosen in zip(rows, chosen, strict=True) if is_chosen)
    )


def _reason(scenario: Scenario, row: Row, window_h: float, weather: str) -> str:
    if absent := [name for name in party_of(scenario, row) if scenario.vessels[name].count == 0]:
        return f"it needs the vessel {quoted(absent[0])}, whose count is 0."
    return (
        f"{weather} has no weather window for it: it needs {window_h:,.1f} h in a row within its limits. Raise the "
        "limits, shorten the work at sea, or give a longer series."
    )
