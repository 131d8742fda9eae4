"""Metrics with their slopes, in double precision, for any model."""

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from numpy.typing import NDArray

from omjax.analysis.box import Box
from omjax.engine.compiled import run_one
from omjax.engine.compiler import compiler_options, goes_forward
from omjax.engine.differences import Differences
from omjax.engine.runners import runner_for
from omjax.models import Case

Floats = NDArray[np.float64]

_NUDGE = 0.01


def by_differentiation(case: Case, metrics: Sequence[str], designs: Mapping[str, Any], relaxed: bool) -> Floats:
    """The slopes of some metrics at some designs, as (designs, metrics, inputs)."""
    with jax.enable_x64(True):
        function = _jacobian(tuple(metrics), tuple(designs), relaxed)
        return np.asarray(function(case.in_type(np.float64), np.array(list(designs.values()), float).T))


@functools.lru_cache(maxsize=16)
def _jacobian(metrics: tuple[str, ...], paths: tuple[str, ...], relaxed: bool) -> Callable[..., jax.Array]:
    def run(case: Case, design: jax.Array) -> jax.Array:
        results = run_one(case, dict(zip(paths, design, strict=True)), relaxed)
        return jnp.stack([results[name] for name in metrics])

    differentiate = jax.jacfwd if goes_forward(len(paths), len(metrics)) else jax.jacrev
    return jax.jit(jax.vmap(differentiate(run, 1), (None, 0)), compiler_options=compiler_options("few"))


class Slopes:
    """The exact model over a box. Points are rows of its unit cube, and the slopes are along its edges."""

    def __init__(self, case: Case, box: Box, metrics: Sequence[str], batch: int) -> None:
        self.box, self._runner = (
            box,
            runner_for(case, metrics, "double", min(batch, case.model.batching.block or batch)),
        )

    def values(self, units: Floats) -> Floats:
        """As (points, metrics)."""
        return self.values_of(self._designs(units))

    def values_of(self, designs: Floats) -> Floats:
        """The same for designs as they are."""
        return np.array(list(self._runner.all(dict(zip(self.box.paths, designs.T, strict=True))).values())).T

    def slopes(self, units: Floats) -> Floats:
        """As (points, metrics, inputs), with zero for whole inputs."""
        if self._runner.case.model.gradient.by_differences:
            return self.differences(units, ~self.box.whole)
        designs = dict(zip(self.box.paths, self._designs(units).T, strict=True))
        stretch = self.box.stretch(units) * ~self.box.whole
        slopes = by_differentiation(self._runner.case, self._runner.metrics, designs, False)
        return np.asarray(np.nan_to_num(slopes) * stretch[:, None])

    def differences(self, units: Floats, chosen: NDArray[np.bool_]) -> Floats:
        """Central differences in some inputs, of one step for a whole one.

        They serve a model that loops through days, whose derivative takes longer to compile than a search to run.
        """
        box, ends = self.box, []
        for side in (-1, 1):
            stepped = box.unit(np.clip(self._designs(units) + side, box.low, box.high))
            ends.append(np.where(box.whole, stepped, np.clip(units + side * _NUDGE, 0, 1))[:, chosen])
        around = Differences(units, ends[0], ends[1], chosen)
        slopes = np.zeros((len(units), len(self._runner.metrics), len(chosen)))
        slopes[:, :, chosen] = around.slopes(self.values(around.rows))
        return slopes

    def _designs(self, units: Floats) -> Floats:
        values = np.clip(self.box.relaxed(units), self.box.low, self.box.high)
        return np.where(self.box.whole, values.round(), values)
