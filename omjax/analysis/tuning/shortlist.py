"""The designs that an emulator expects to be best."""

import dataclasses
from collections.abc import Mapping

import numpy as np

from omjax.analysis.box import Box
from omjax.analysis.emulating.fitting import Fitted
from omjax.analysis.slopes import Floats
from omjax.analysis.tuning.descent import compile_descent
from omjax.analysis.tuning.goal import Goal
from omjax.analysis.tuning.samples import mean_behind
from omjax.engine.runner import Columns
from omjax.models.model import Effort

_NEAR, _CLOUD = 10, 4096
_APART = 0.08
"""Along an edge of the unit cube, for two designs with the same whole numbers to be worth a race."""


def of_means(goal: Goal, shifts: Mapping[str, float]) -> Goal:
    """The goal in an emulator's metrics. A requirement's shift, by its text, moves its bound."""
    needs = tuple(
        dataclasses.replace(need, metric=mean_behind(need.metric), bound=need.bound + shifts.get(need.text, 0.0))
        for need in goal.requirements
    )
    return Goal(mean_behind(goal.metric), goal.sign, needs)


class Shortlist:
    """Many designs with their emulated metrics, closest together where descent has ended."""

    def __init__(
        self, guide: Fitted, box: Box, goal: Goal, spread: Floats, effort: Effort, random: np.random.Generator
    ) -> None:
        self.guide, self._box, self._random = guide, box, random
        self.designs = np.unique(spread, axis=0)
        self._spread = len(self.designs)
        self.metrics = guide.at(self.designs, goal.metrics)
        self._reference = {name: float(np.median(np.abs(column))) or 1.0 for name, column in self.metrics.items()}
        starts = np.resize(box.unit(self.distinct(goal, effort.starts)), (effort.starts, len(box.paths)))
        self._add(box.exact(compile_descent(guide.case, box, goal, starts, effort.steps)(self._reference)[-1]))

    def order(self, goal: Goal) -> np.ndarray:
        """The places of the designs from the best: first those that meet the requirements, then the nearest."""
        return self._order(goal, self.metrics)

    def adjusted(self, design: Floats, goal: Goal) -> Floats:
        """The best design close to this one, with the same whole numbers."""
        near = np.where(self._box.whole, design, self.around(design[None], _CLOUD, 0.015))
        return near[self._order(goal, self.guide.at(near, self.metrics))[0]]

    def _order(self, goal: Goal, metrics: Columns) -> np.ndarray:
        missed = (np.maximum(need.excess(metrics, self._reference), 0.0) for need in goal.requirements)
        return np.lexsort((goal.sign * metrics[goal.metric], sum(missed, 0 * metrics[goal.metric])))

    def best_spread(self, goal: Goal, share: float, fewest: int) -> Floats:
        """That share of the designs that are spread over the whole box."""
        order = self.order(goal)
        return self.designs[order[order < self._spread][: max(round(share * self._spread), fewest)]]

    def distinct(self, goal: Goal, count: int) -> Floats:
        """The best, then the best that is not like it, and so on."""
        left, chosen = self.designs[self.order(goal)], list[Floats]()
        units = self._box.unit(left)
        while len(left) and len(chosen) < count:
            chosen.append(left[0])
            differs = (np.abs(units - units[0]) > np.where(self._box.whole, 0.0, _APART)).any(axis=1)
            left, units = left[differs], units[differs]
        return np.array(chosen)

    def settle(self, goal: Goal) -> None:
        """Search around the best designs, with whole numbers kept whole."""
        for reach in (0.15, 0.03, 0.005):
            self._add(self.around(self.distinct(goal, _NEAR), _CLOUD, reach))

    def around(self, designs: Floats, count: int, reach: float) -> Floats:
        """Designs near some that are ranked, more of them near the first."""
        box, random = self._box, self._random
        parents = box.unit(designs)[(random.random(count) ** 2 * len(designs)).astype(int)]
        jumps = reach * random.normal(size=parents.shape) * (random.random(parents.shape) < 0.7)
        by_one = random.integers(-1, 2, parents.shape) * (box.whole & (random.random(parents.shape) < 0.3))
        return np.asarray(np.clip(box.exact(np.clip(parents + jumps, 0.0, 1.0)) + by_one, box.low, box.high))

    def _add(self, designs: Floats) -> None:
        more = self.guide.at(designs, self.metrics)
        self.designs = np.concatenate([self.designs, designs])
        self.metrics = {name: np.concatenate([column, more[name]]) for name, column in self.metrics.items()}
