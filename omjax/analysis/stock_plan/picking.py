"""The best levels for an aim, which may lie between the points of the curve."""

import itertools
from collections.abc import Iterator

import numpy as np

from omjax.analysis.stock_plan.aim import Aim, miss, part_of
from omjax.analysis.stock_plan.curve import MERIT
from omjax.analysis.stock_plan.knapsack import cheapest_within
from omjax.analysis.stock_plan.store import Floats, Ladders, Levels, Store, additive
from omjax.analysis.tuning.goal import Requirement
from omjax.engine.runner import Columns

_MOST_ROUNDS = 30
_PROPOSALS = 256
_RUNGS = 600
"""On each side of a centre, for all the parts together."""
_PAIRED = 8
_MIXES = (0.03, 0.1, 0.25, 0.5)


def pick(store: Store, aim: Aim, starts: Levels, found: Columns) -> Levels:
    """Search from the best of some designs, whose metrics are given.

    Each round measures the effect of every part around a centre, and solves the problem in which those effects add up.
    Its best answers and the centre's neighbours are then judged by the whole model.
    """
    reach = max(_RUNGS // len(store.names), 3)
    key, best = _best(aim, starts, found)
    centre, seen = best, set()
    for _ in range(_MOST_ROUNDS):
        seen.add(centre.tobytes())
        ladders = store.ladders(centre, store.floor, reach, aim.metrics)
        proposed = np.vstack(list(_proposals(store, aim, ladders)))
        designs = np.vstack([proposed, _best_rung(aim, centre, ladders), _pairs(store, centre)])
        new_key, new = _best(aim, designs, store.run(designs, aim.metrics))
        if new_key < key:
            key, best = new_key, new
        # The first proposal may miss by a little, and is then put right from where it is.
        if not (unseen := [one for one in (best, proposed[0]) if one.tobytes() not in seen]):
            break
        centre = unseen[0]
    return best


def _best(aim: Aim, designs: Levels, found: Columns) -> tuple[tuple[float, ...], Levels]:
    keys = np.column_stack([aim.keys(found), designs.sum(axis=1)])
    first = np.lexsort(keys.T[::-1])[0]
    return tuple(keys[first]), designs[first]


def _best_rung(aim: Aim, centre: Levels, ladders: Ladders) -> Levels:
    first = np.lexsort(aim.keys(ladders.metrics).T[::-1])[0]
    part = np.searchsorted(np.cumsum([len(rungs) for rungs in ladders.rungs]), first, "right")
    return np.where(np.arange(len(centre)) == part, np.concatenate(ladders.rungs)[first], centre)


def _pairs(store: Store, centre: Levels) -> Levels:
    """Two of the dearest parts, each moved by one or two."""
    dearest = np.eye(len(centre), dtype=int)[np.argsort(-store.prices)[:_PAIRED]]
    moves = [
        one * first + other * second
        for first, second in itertools.combinations(dearest, 2)
        for one, other in itertools.product((-2, -1, 1, 2), repeat=2)
    ]
    return np.unique(np.clip([centre, *(centre + move for move in moves)], store.floor, store.top), axis=0)


def _proposals(store: Store, aim: Aim, ladders: Ladders) -> Iterator[Levels]:
    """The best designs if the effects of the parts added up."""
    values = np.concatenate([price * rungs for price, rungs in zip(store.prices, ladders.rungs, strict=True)])
    every = np.ones(len(values), bool)

    def solved(cost: Floats, weight: Floats, limit: float, allowed: Floats = every) -> Levels:
        order, kept = np.argsort(-store.prices, kind="stable"), ladders.by_part(allowed)
        costs, weights, rungs = (
            [parts[part][kept[part].astype(bool)] for part in order]
            for parts in (ladders.by_part(cost), ladders.by_part(weight), ladders.rungs)
        )
        chosen = cheapest_within(costs, weights, limit)[:_PROPOSALS]
        return np.column_stack([own[rows] for own, rows in zip(rungs, chosen.T, strict=True)])[:, np.argsort(order)]

    if not aim.requirements:
        loss = _change(ladders, "total_cost").round(3) if aim.budget is None else -_change(ladders, MERIT).round(12)
        yield solved(loss, values, min(aim.limit, 2 * values.sum()))
        return
    own_misses = _own_misses(store, aim, ladders)
    allowed = np.concatenate([misses == misses.min() for misses in ladders.by_part(own_misses)])
    excesses = [_excess(need, ladders) for need in aim.requirements if part_of(need) is None]
    for excess, room in _mixed(excesses) or [(np.zeros_like(values), 0.0)]:
        yield solved(values, excess, room, allowed)
    if aim.budget is not None:
        # If the budget is too small, these come closest.
        yield solved(own_misses + sum(excess for excess, room in excesses if room < 0), values, aim.limit)


def _change(ladders: Ladders, metric: str) -> Floats:
    change: Floats = additive(metric, ladders.metrics[metric]) - additive(metric, ladders.centre[metric])
    return change


def _own_misses(store: Store, aim: Aim, ladders: Ladders) -> Floats:
    """By how much each rung misses what is required of its own part."""
    names = np.repeat(store.names, [len(rungs) for rungs in ladders.rungs])
    misses = (miss(need, ladders.metrics) * (names == part_of(need)) for need in aim.requirements)
    return sum(misses, np.zeros(len(names)))


def _excess(need: Requirement, ladders: Ladders) -> tuple[Floats, float]:
    """What each rung adds towards breaking a requirement, and the room that the centre has, as shares of the bound."""
    bound = additive(need.metric, need.bound)
    scale = need.sign / (abs(bound) or 1.0)
    room = scale * (bound - additive(need.metric, ladders.centre[need.metric]))
    return (scale * _change(ladders, need.metric)).round(13), room


def _mixed(excesses: list[tuple[Floats, float]]) -> list[tuple[Floats, float]]:
    """Each requirement by itself, the tightest first. Any design that meets two also meets their weighted sums."""
    scaled = [(excess / size, room / size) for excess, room in excesses if (size := np.abs(excess).max())]
    scaled.sort(key=lambda one: one[1])
    return scaled + [
        (share * one[0] + (1 - share) * other[0], share * one[1] + (1 - share) * other[1])
        for one, other in itertools.permutations(scaled[:2], 2)
        for share in _MIXES
    ]
