"""Moving the designs of a sampled front onto the true one, by gradient."""

import jax
import numpy as np
from scipy.special import softmax

from omjax.analysis.box import Box
from omjax.analysis.pareto.front import Front
from omjax.analysis.slopes import Floats, Slopes
from omjax.analysis.tuning.adam import Adam
from omjax.engine.compiler import compiler_options
from omjax.engine.runner import Columns
from omjax.models import Case

_FIRST_STEP, _LAST_STEP = 0.05, 2e-4
_PENALTY = 30.0
_SLIGHT = 1e-3
_ADAM = Adam(0.7, 0.9)


def refined(case: Case, box: Box, front: Front, rows: Columns) -> Floats:
    """The designs reached from some rows. Whole inputs keep the values that the sweep found.

    Each start lowers the largest of its costs' changes, so that it gains in all and keeps its place along the front
    (Wierzbicki's achievement function). One more for each metric lowers that alone, to find the ends.
    """
    starts, steps = case.model.effort.front
    costs, signs, needs = front.costs(rows), np.array(list(front.signs.values())), front.requirements
    # Every start is used, or an even choice of them, and the count is fixed so that it compiles once.
    spread = np.lexsort(costs.T)[np.linspace(0, len(costs) - 1, min(starts, len(costs))).round().astype(int)]
    chosen = np.resize(np.append(costs.argmin(axis=0), spread), len(signs) + starts)
    is_end = np.arange(len(chosen)) < len(signs)
    scale = np.maximum(np.ptp(front.costs(front.rows), axis=0), 1e-3 * np.abs(costs).max(axis=0)) + 1e-300
    metrics = list(dict.fromkeys([*front.signs, *(need.metric for need in needs)]))
    slopes = Slopes(case, box, metrics, len(chosen))

    units = best = box.unit(np.array([rows[path][chosen] for path in box.paths], float).T)
    lowest, moments = np.full(len(units), np.inf), _ADAM.start(units)
    step = jax.jit(_ADAM.step, compiler_options=compiler_options("few"))
    for size in np.geomspace(_FIRST_STEP, _LAST_STEP, steps):
        values = slopes.values(units)
        changes, by_name = (
            (signs * values[:, : len(signs)] - costs[chosen]) / scale,
            dict(zip(metrics, values.T, strict=True)),
        )
        weights = np.zeros_like(values)
        weights[:, : len(signs)] = softmax(changes / (size / 5), axis=1)
        weights[is_end, : len(signs)] = np.eye(len(signs))
        score = np.where(is_end, np.resize(changes.diagonal(), len(units)), changes.max(axis=1))
        score += _SLIGHT * changes.sum(axis=1)
        weights[:, : len(signs)] = (weights[:, : len(signs)] + _SLIGHT) * signs / scale
        for need in needs:
            missed = ~need.is_met(by_name)
            weights[:, metrics.index(need.metric)] += missed * _PENALTY * need.sign / (abs(need.bound) or 1.0)
            score[missed] = np.inf
        best, lowest = np.where((score < lowest)[:, None], units, best), np.minimum(score, lowest)
        gradient = np.einsum("pm,pmi->pi", weights, slopes.slopes(units))
        with jax.enable_x64(True):
            units, moments = jax.device_get(step(units, moments, gradient, size))
    return np.unique(box.exact(best), axis=0)
