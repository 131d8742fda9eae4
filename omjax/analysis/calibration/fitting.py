"""Weighted least squares within a box."""

import itertools
from collections.abc import Sequence

import numpy as np
from scipy.optimize import least_squares

from omjax.analysis.box import Box
from omjax.analysis.calibration.observations import Observation
from omjax.analysis.slopes import Floats, Slopes
from omjax.engine.sobol_sequence import SobolSequence
from omjax.models import Case

_NO_GAIN = 1e-6


class Misfit:
    """The residuals, each over its observation's error, at points of a box's unit cube."""

    def __init__(self, case: Case, box: Box, observed: Sequence[Observation]) -> None:
        metrics = list(dict.fromkeys(metric for one in observed for metric in one.metrics))
        self.box = box
        self._surveyed, self._further_starts, self._steps = case.model.effort.fit
        self._model = Slopes(case, box, metrics, 16)
        self._sums = np.array([[one.metrics.count(metric) for metric in metrics] for one in observed])
        self._values, self._errors = np.array([(one.value, one.error) for one in observed]).T

    def predicted(self, designs: Floats) -> Floats:
        """What would be observed of each design."""
        return self._model.values_of(designs) @ self._sums.T

    def residuals(self, units: Floats) -> Floats:
        """A row for each point."""
        return np.asarray((self._model.values(units) @ self._sums.T - self._values) / self._errors)

    def slopes(self, unit: Floats, with_whole: bool = False) -> Floats:
        """As (observations, inputs)."""
        slopes = (
            np.zeros((1, self._sums.shape[1], len(unit))) if self.box.whole.all() else self._model.slopes(unit[None])
        )
        if with_whole and self.box.whole.any():
            slopes = slopes + self._model.differences(unit[None], self.box.whole)
        return np.asarray(self._sums @ slopes[0] / self._errors[:, None])

    def best(self, start: Floats, seed: int) -> Floats:
        """Descend from a start and from the best points of a survey. Of equal fits, the start's is kept."""
        survey = SobolSequence(len(start), seed).points(0, self._surveyed).T
        order = np.argsort((self.residuals(survey) ** 2).sum(axis=1))
        best, lowest = self._descend(start)
        for unit, misfit in map(self._descend, survey[order[: self._further_starts]]):
            best, lowest = (unit, misfit) if misfit < lowest - _NO_GAIN * (1 + lowest) else (best, lowest)
        best, lowest = self._step_whole_inputs(best, lowest)
        for moved_back in np.eye(len(start), dtype=bool):
            unit = np.where(moved_back, start, best)
            best = unit if (self.residuals(unit[None]) ** 2).sum() <= lowest * (1 + 1e-12) else best
        return best

    def _step_whole_inputs(self, best: Floats, lowest: float) -> tuple[Floats, float]:
        """Try steps of each, from long to short, and fit the other inputs again after every one."""
        box = self.box
        whole = np.flatnonzero(box.whole & (box.low < box.high))
        stride = max(int(np.max((box.high - box.low)[whole], initial=0) / 4), 1)
        while stride:
            before = lowest
            for index, side in itertools.product(whole, (-stride, stride)):
                design = box.exact(best)
                design[index] += side
                if box.low[index] <= design[index] <= box.high[index]:
                    unit, misfit = self._descend(box.unit(design))
                    best, lowest = (unit, misfit) if misfit < lowest - _NO_GAIN * (1 + lowest) else (best, lowest)
            stride = stride if lowest < before else stride // 2
        return best, lowest

    def _descend(self, start: Floats) -> tuple[Floats, float]:
        """A trust-region search over the inputs that are not whole."""
        free = ~self.box.whole & (self.box.low < self.box.high)

        def point(values: Floats) -> Floats:
            unit = start.copy()
            unit[free] = values
            return unit

        def residuals(shifted: Floats) -> Floats:
            return self.residuals(point(shifted - 1)[None])[0]

        def slopes(shifted: Floats) -> Floats:
            return self.slopes(point(shifted - 1))[:, free]

        # SciPy's first step is as long as the start is far from zero, so the cube is moved away from there.
        if free.any():
            found = least_squares(residuals, start[free] + 1, slopes, bounds=(1, 2), gtol=1e-12, max_nfev=self._steps)
            start = point(np.where(np.abs(found.x - 1.5) > 0.5 - 1e-7, found.x.round(), found.x) - 1)
        return start, float((self.residuals(start[None]) ** 2).sum())
