"""Marginal analysis (Sherbrooke): from an empty store, buy whatever gains most energy availability for its price."""

import numpy as np

from omjax.analysis.stock_plan.knapsack import best_steps
from omjax.analysis.stock_plan.store import Levels, Store, additive

MERIT = "energy_availability"
_NEXT_TO_NOTHING = 1e-5
"""The curve ends when all further parts together would gain less."""
_ROUNDING = 12
_REACH = 48
_WORK = 1e6
"""The designs times the parts that the ladders of all the stages may take."""
_STAGES = (8, 300)


def efficient_levels(store: Store) -> Levels:
    """A row for each point. Parts that cost nothing are held from the first.

    Turbines that wait for one part do not fail and ask for another. So the effects of the parts are measured again
    whenever availability has risen by some share of its range, which for a few parts is at nearly every step.
    """
    levels = np.where(store.prices > 0, store.floor, store.top)
    start, end = additive(MERIT, store.run(np.array([levels, store.top]), [MERIT])[MERIT])
    rungs = np.minimum(store.top - levels, 2 * _REACH).sum()
    stage = (end - start) / np.clip(_WORK / max(rungs * len(levels), 1), *_STAGES)
    points = [levels]
    while True:
        ladders = store.ladders(levels, levels, _REACH, [MERIT])
        here = additive(MERIT, ladders.centre[MERIT])
        losses = ladders.by_part(np.round(here - additive(MERIT, ladders.metrics[MERIT]), _ROUNDING))
        steps = best_steps(losses, [price * rungs for price, rungs in zip(store.prices, ladders.rungs, strict=True)])
        gained = np.cumsum(steps.saving) - steps.saving
        is_taken = (gained <= stage) & (steps.saving.sum() - gained > _NEXT_TO_NOTHING)
        if not is_taken.any():
            return np.array(points)
        for part, rung in zip(steps.part[is_taken], steps.rung[is_taken], strict=True):
            levels = levels.copy()
            levels[part] = ladders.rungs[part][rung]
            points.append(levels)
