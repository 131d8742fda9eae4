"""How much work is allowed, and how much of it is done."""

import math
import time

from omjax.analysis.emulating.simulator import Simulator
from omjax.analysis.progress import Progress

_PARTS = 1000
_USUAL_JOBS, _FEWEST, _FOR_EACH_INPUT = 10_000, 2000, 600


def usual_histories(simulator: Simulator) -> int:
    """For an analysis. A small farm has noisier histories and quicker ones, and so gets more."""
    size = min(max(math.sqrt(_USUAL_JOBS / (simulator.jobs + 1)), 0.3), 1.25)
    return round(size * (_FEWEST + _FOR_EACH_INPUT * min(len(simulator.box.paths), 12)))


class Budget:
    """Of seconds from now and of histories, whichever runs out first."""

    def __init__(self, simulator: Simulator, progress: Progress, histories: float, seconds: float = math.inf) -> None:
        self._simulator, self._progress, self._started = simulator, progress, time.monotonic()
        self.histories, self.seconds, self._doing = histories, seconds, ""
        self.afterwards = 0
        """Histories that follow those of the budget, and that a progress bar should count."""
        simulator.watch = lambda: self.tell(self._doing)

    def spent(self, kept_s: float = 0.0) -> float:
        """The share that is used, with some seconds kept for later."""
        return max(
            (time.monotonic() + kept_s - self._started) / self.seconds, self._simulator.histories / self.histories
        )

    def clock_at(self, share: float) -> float:
        """When that share of the seconds is over."""
        return self._started + share * self.seconds

    def tell(self, doing: str) -> None:
        """Report what is going on."""
        self._doing = doing
        share = self.spent() / (1 + self.afterwards / self.histories)
        self._progress(min(int(_PARTS * share), _PARTS - 1), _PARTS, doing)

    def end(self) -> None:
        """Report that all is done."""
        self._progress(_PARTS, _PARTS, "")
