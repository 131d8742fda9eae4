"""Choosing one rung for each part, where every rung has a cost and a weight and those of the parts add up."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from omjax.analysis.stock_plan.store import Floats, Levels

_WIDTH = 1024


class Steps(NamedTuple):
    """The moves along each part's convex hull, with those that save most cost for their weight first."""

    part: Levels
    rung: Levels
    """To which it moves."""
    weight: Floats
    saving: Floats


def best_steps(costs: Sequence[Floats], weights: Sequence[Floats]) -> Steps:
    """Marginal analysis, from the lightest rung of each part. Rungs that pay only together make one step."""
    steps = []
    for part, (cost, weight) in enumerate(zip(costs, weights, strict=True)):
        for before, rung in itertools.pairwise(_hull(cost, weight)):
            steps.append((part, rung, weight[rung] - weight[before], cost[before] - cost[rung]))
    parts, rungs, added, saved = np.reshape(steps, (-1, 4)).T
    order = np.argsort(-saved / added, kind="stable")
    return Steps(parts[order].astype(int), rungs[order].astype(int), added[order], saved[order])


def cheapest_within(costs: Sequence[Floats], weights: Sequence[Floats], limit: float) -> Levels:
    """Rows of rungs whose weight is within the limit, the cheapest first. If there is none, the lightest.

    The parts are merged one by one, and only unbeaten choices are kept (Kettelle 1962). Where those are too many, the
    ones are kept that could end cheapest if the other parts could be bought in fractions.
    """
    lightest = np.array([_unbeaten(cost, weight)[0] for cost, weight in zip(costs, weights, strict=True)])
    room = limit - sum(weight[rung] for weight, rung in zip(weights, lightest, strict=True))
    if room < 0:
        return lightest[None]
    steps = best_steps(costs, weights)
    left, total_cost, total_weight, trail = np.ones(len(steps.part), bool), np.zeros(1), np.zeros(1), []
    for part, (cost, weight) in enumerate(zip(costs, weights, strict=True)):
        left &= steps.part != part
        total_cost = np.add.outer(total_cost, cost).ravel()
        total_weight = np.add.outer(total_weight, weight - weight.min()).ravel()
        kept = _unbeaten(total_cost, total_weight)
        kept = kept[total_weight[kept] <= room]
        added, saved = (np.cumsum(np.append(0.0, column[left])) for column in (steps.weight, steps.saving))
        bound = total_cost[kept] - np.interp(room - total_weight[kept], added, saved)
        kept = kept[np.argsort(bound, kind="stable")[:_WIDTH]]
        total_cost, total_weight = total_cost[kept], total_weight[kept]
        trail.append(np.divmod(kept, len(cost)))
    rows, rungs = np.arange(len(total_cost)), []
    for parents, own in reversed(trail):
        rungs.append(own[rows])
        rows = parents[rows]
    return np.column_stack(rungs[::-1])


def _unbeaten(cost: Floats, weight: Floats) -> Levels:
    """The choices that cost less than every lighter one, from the lightest."""
    order = np.lexsort((cost, weight))
    least = np.minimum.accumulate(cost[order])
    return order[np.append(True, least[1:] < least[:-1])]


def _hull(cost: Floats, weight: Floats) -> list[int]:
    def rate(start: int, end: int) -> float:
        return float((cost[start] - cost[end]) / (weight[end] - weight[start]))

    hull: list[int] = []
    for rung in _unbeaten(cost, weight).tolist():
        while len(hull) > 1 and rate(hull[-1], rung) > rate(hull[-2], hull[-1]):
            hull.pop()
        hull.append(rung)
    return hull
