"""Settling on whole values: a search of the exact model around what descent found.

With whole stock levels the exact model is a staircase about the relaxed one, and its best point is
often at the edge of a step. No gradient shows that, but designs are cheap by the thousand.
"""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from omjax.analysis.box import Box
from omjax.analysis.tuning.goal import Goal
from omjax.engine.runner import Runner

_KEPT = 128


class Pool:
    """The best designs found so far, by the exact model. Those that meet the requirements come first."""

    def __init__(self, runner: Runner, box: Box, goal: Goal, reference: Mapping[str, float]) -> None:
        self.runner, self.box, self.goal, self.reference = runner, box, goal, reference
        self.designs = np.empty((0, len(box.paths)))
        self.scores = np.empty((0, 2))

    def score(self, designs: NDArray[np.float64]) -> NDArray[np.float64]:
        """For each design, how far it is from meeting the requirements, and the objective to minimise."""
        scores = np.zeros((len(designs), 2))
        metrics = self.runner.all(dict(zip(self.box.paths, designs.T, strict=True)))
        for need in self.goal.requirements:
            scores[:, 0] += np.where(need.is_met(metrics), 0.0, need.excess(metrics, self.reference) + 1e-16)
        scores[:, 1] = self.goal.sign * metrics[self.goal.metric]
        return scores

    def offer(self, designs: NDArray[np.float64], scores: NDArray[np.float64] | None = None) -> None:
        """Keep the best of these and of those already held. Of equals, the one held first stays."""
        scores = np.concatenate([self.scores, self.score(designs) if scores is None else scores])
        order = np.lexsort(scores.T[::-1])
        # Designs with one score are on one flat step, and would crowd out all the others.
        distinct = np.append(True, np.diff(scores[order], axis=0).any(axis=1))
        kept = order[distinct][: min(_KEPT, self.runner.size // 4)]
        self.designs, self.scores = np.concatenate([self.designs, designs])[kept], scores[kept]

    def neighbours(self, random: np.random.Generator) -> NDArray[np.float64]:
        """A batch of designs near the best, at all distances, with some inputs moved and the rest held."""
        units, batch = self.box.unit(self.designs), self.runner.size
        shape = batch, units.shape[1]
        parents = (random.random(batch) ** 3 * len(units)).astype(int)
        moved = random.random(shape) < random.uniform(0.1, 1.0, (batch, 1))
        jumps = random.normal(size=shape) * 10 ** random.uniform(-6, 0, (batch, 1)) * moved
        # The difference of two good designs points along the ridge or the constraint that they lie on.
        first, second = random.integers(len(units), size=(2, batch))
        along = (units[first] - units[second]) * 10 ** random.uniform(-1, 1, (batch, 1))
        jumps = np.where(random.random((batch, 1)) < 0.35, along, jumps)
        designs = self.box.exact(np.clip(units[parents] + jumps, 0.0, 1.0))
        # A small jump never moves a whole number, so those also step by one.
        by_one = random.integers(-1, 2, shape) * (self.box.whole & (random.random((batch, 1)) < 0.3))
        return np.asarray(np.clip(designs + by_one, self.box.low, self.box.high))

    def best_nearest(self, start: NDArray[np.float64]) -> NDArray[np.float64]:
        """The best design, with each input left at its starting value if moving it gains nothing."""
        best, score = self.designs[0], tuple(self.scores[0])
        for i in np.flatnonzero((self.box.low <= start) & (start <= self.box.high)):
            trial = np.where(np.arange(len(best)) == i, start, best)
            if (trial_score := tuple(self.score(trial[None])[0])) <= score:
                best, score = trial, trial_score
        return np.asarray(best)
