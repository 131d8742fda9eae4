"""A stock plan, as users get it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from omjax.analysis.stock_plan.curve import MERIT
from omjax.analysis.stock_plan.store import Levels, Store, moved
from omjax.engine.runner import Columns
from omjax.scenario import Scenario
from omjax.scenario.schema import HOURS_PER_YEAR

FIGURES = ("stock_value", "availability", MERIT, "opex", "lost_revenue", "total_cost")


@dataclass(frozen=True, eq=False)
class StockPlan:
    """The levels to hold. The tables are by the model `searched_by`, and the metrics by the one that was asked for."""

    levels: dict[str, int]
    feasible: bool
    """Whether it is within the budget and meets the requirements. If not, it is the plan that comes closest."""
    searched_by: str
    parts: pd.DataFrame
    """A row for each part: its level now and in the plan, and what its last one buys and its next one would."""
    points: pd.DataFrame
    """The main figures of the levels held `now`, of the `plan`, and of the `cheapest` levels."""
    curve: pd.DataFrame
    """A row for each purchase, the best for its price first, with the main figures once it is made."""
    metrics: "pd.Series[float]"
    start_metrics: "pd.Series[float]"
    scenario: Scenario
    """With the plan's levels."""

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as `--json` prints it. A table becomes a list of rows."""
        return {
            "levels": self.levels,
            "feasible": self.feasible,
            "searched_by": self.searched_by,
            "parts": _rows(self.parts.reset_index()),
            "points": _rows(self.points.reset_index()),
            "curve": _rows(self.curve),
            "metrics": self.metrics.to_dict(),
            "start_metrics": self.start_metrics.to_dict(),
        }


def parts_table(store: Store, levels: Levels, metrics: "pd.Series[float]") -> pd.DataFrame:
    """Gains are for the whole farm and a year. A saving is of total cost, so the part's holding is taken off."""
    assert store.case.scenario.farm
    hours, each = HOURS_PER_YEAR * store.case.scenario.farm.turbines, np.arange(len(levels))
    table = {
        "price": store.prices,
        "now": store.now,
        "level": levels,
        "reorder_point": pd.array(np.where(store.floor > 0, levels - store.floor, np.nan), "Int64"),
        "value": store.prices * levels,
        "fill_rate": metrics[[f"fill_rate.{name}" for name in store.names]].to_numpy(),
        "wait_h": metrics[[f"stock_wait_h.{name}" for name in store.names]].to_numpy(),
    }
    for which, step in (("last", -1), ("next", 1)):
        others = np.maximum(levels + step, store.floor)
        found = store.run(moved(levels, each, others), FIGURES)
        gain = {name: np.where(others == levels, np.nan, step * (found[name] - metrics[name])) for name in FIGURES}
        table[f"{which}_turbine_h"] = hours * gain["availability"]
        table[f"{which}_energy_availability"] = gain[MERIT]
        table[f"{which}_saving"] = -gain["total_cost"]
    return pd.DataFrame(table, pd.Index(store.names, name="part"))


def curve_table(store: Store, points: Levels, found: Columns) -> pd.DataFrame:
    """Each row but the first raises one part to a level."""
    parts = np.diff(points, axis=0).argmax(axis=1)
    bought = {
        "part": [None, *(store.names[part] for part in parts)],
        "level": pd.array([None, *points[np.arange(1, len(points)), parts]], "Int64"),
    }
    return pd.DataFrame(bought | {name: found[name] for name in FIGURES})


def _rows(table: pd.DataFrame) -> list[dict[Any, Any]]:
    return table.astype(object).where(table.notna(), None).to_dict("records")
