"""Slopes by central differences, for a model that JAX cannot differentiate, or not soon enough."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from omjax.scenario.section import Range

_STEP = 0.05
"""As a share of the input. Over a much shorter step, the difference between random histories is mostly noise."""


class Differences:
    """Some points, as (points, inputs), with each chosen input taken in turn to a value below and to one above.

    Those values are given for the chosen inputs alone, which are all unless they are named.
    """

    def __init__(self, points: ArrayLike, below: ArrayLike, above: ArrayLike, chosen: ArrayLike | None = None) -> None:
        points, ends = np.atleast_2d(points), np.array([np.atleast_2d(below).T, np.atleast_2d(above).T], float)
        inputs = np.arange(points.shape[1])
        is_moved = inputs == (inputs if chosen is None else inputs[np.asarray(chosen)])[:, None, None]
        self.rows = np.where(is_moved, ends[..., None], points).reshape(-1, len(inputs))
        """The points to run, as (side, chosen input, point) in one axis."""
        self._spans = ends[1] - ends[0]

    def slopes(self, values: ArrayLike) -> NDArray[np.float64]:
        """From the results of each row, as (points, results, chosen inputs). An input that cannot move has zero."""
        below, above = np.reshape(values, (2, *self._spans.shape, -1))
        return np.moveaxis((above - below) / np.maximum(self._spans, 1e-300)[..., None], 0, 2)


def sides(value: float, valid: Range, is_valid: Callable[[float], bool]) -> tuple[float, float]:
    """A value a step below and one a step above, or the input's own on a side that is not valid."""
    step = max(round(_STEP * value), 1) if valid.whole else _STEP * (abs(value) or 1)
    # With none of a thing the farm is another, which is no slope.
    low, high = (
        other if other and valid.holds(other) and is_valid(other) else value for other in (value - step, value + step)
    )
    return low, high
