"""Which levels are wanted."""

from dataclasses import dataclass

import numpy as np

from omjax.analysis.stock_plan.curve import MERIT
from omjax.analysis.stock_plan.store import Floats
from omjax.analysis.tuning.goal import Requirement
from omjax.engine.runner import Columns

_BY_PART = ("stock", "fill_rate", "stock_wait_h")


@dataclass(frozen=True)
class Aim:
    """The least money that meets the requirements; else the most availability for a budget; else the least cost."""

    budget: float | None = None
    requirements: tuple[Requirement, ...] = ()

    @property
    def metrics(self) -> list[str]:
        """Those that it reads."""
        return list(dict.fromkeys(["stock_value", "total_cost", MERIT, *(need.metric for need in self.requirements)]))

    @property
    def limit(self) -> float:
        """The most money in stock. A sum of prices that is the budget but for rounding is within it."""
        return np.inf if self.budget is None else self.budget * (1 + 1e-12)

    def keys(self, found: Columns) -> Floats:
        """A row for each design, which sorts them from the best. Digits that are only rounding decide nothing."""
        value, cost = found["stock_value"].round(6), found["total_cost"].round(3)
        misses = np.zeros_like(cost) + sum(miss(need, found) for need in self.requirements)
        if self.requirements:
            aims = [misses > 0, misses.round(10), value, cost]
        else:
            aims = [cost, value] if self.budget is None else [-found[MERIT].round(12), cost, value]
        return np.column_stack([np.maximum(found["stock_value"] - self.limit, 0), *aims])


def part_of(need: Requirement) -> str | None:
    """The part that a requirement is about, if it is not about the whole farm."""
    group, _, name = need.metric.partition(".")
    return name if group in _BY_PART else None


def miss(need: Requirement, found: Columns) -> Floats:
    """By how much each design misses a requirement, as a share of its bound. It is 0 only if it is met."""
    return np.where(need.is_met(found), 0.0, np.maximum(need.excess(found, {need.metric: 1.0}), 1e-15))
