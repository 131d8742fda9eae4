"""An emulator that steers a search, and is trained further where the search is heading."""

from collections.abc import Collection

import numpy as np

from omjax.analysis.emulating.budget import Budget
from omjax.analysis.emulating.drawing import for_training, unit_blocks
from omjax.analysis.emulating.fitting import Fitted, fitted
from omjax.analysis.emulating.simulator import Batch, Simulator
from omjax.analysis.slopes import Floats

_EACH, _SAME_LUCK = 2, 12
_SURVEYED = 0.25
"""The importance of a design that was drawn blindly."""


class Guide:
    """Its own error is not measured, since every design that it picks is simulated before it is reported."""

    def __init__(
        self, simulator: Simulator, budget: Budget, metrics: Collection[str], random: np.random.Generator
    ) -> None:
        self._simulator, self._budget, self._metrics, self._random = simulator, budget, metrics, random
        self._luck = simulator.shared(_EACH, _SAME_LUCK, random)
        self._batches: list[Batch] = []

    def spread(self, count: int) -> Floats:
        """Designs from all over the box."""
        box = self._simulator.box
        return for_training(box, next(unit_blocks(len(box.paths), self._random, count)), self._random)

    def designs_in(self, share: float) -> int:
        """How many designs that share of the budget pays for."""
        return max(round(share * self._budget.histories / _EACH), 8 + 4 * len(self._simulator.box.paths))

    def learn(self, designs: Floats) -> Fitted:
        """Simulate some designs, and train on all so far."""
        self._budget.tell("Simulating where the best designs lie" if self._batches else "Surveying the bounds")
        self._batches.append(self._simulator.run(zip(designs, self._luck, strict=False)))
        self._budget.tell("Training an emulator")
        batch, *later = self._batches
        for more in later:
            batch = batch.joined(more)
        importance = np.ones(len(batch.designs))
        importance[: len(self._batches[0].designs)] = _SURVEYED if later else 1.0
        return fitted(self._simulator, batch, importance, int(self._random.integers(2**32)), self._metrics, effort=0.5)
