"""The rows that no other beats, kept while a sweep streams past."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from omjax.analysis.slopes import Floats
from omjax.analysis.tuning.goal import Requirement
from omjax.engine.runner import Columns
from omjax.errors import InputError

_MOST_ROWS = 200_000


def unbeaten(costs: Floats) -> NDArray[np.bool_]:
    """For each row of costs, whether no other is as low in all and lower in one. Equal rows stand or fall together."""
    order = np.lexsort(costs.T[::-1])
    is_new = np.append(True, np.diff(costs[order], axis=0).any(axis=1))[: len(costs)]
    # In this order a row can only be beaten by an earlier one, which is no worse in the first cost.
    rest = costs[order][is_new, 1:]
    if rest.shape[1] == 1:
        kept = rest[:, 0] < np.minimum.accumulate(np.append(np.inf, rest[:-1, 0]))
    else:
        kept, left, (second, third) = np.zeros(len(rest), bool), np.arange(len(rest)), rest.T
        while len(left):
            kept[left[0]], stays = True, (second < second[0]) | (third < third[0])
            left, second, third = left[stays], second[stays], third[stays]
    found = np.empty(len(costs), bool)
    found[order] = kept[is_new.cumsum() - 1]
    return found


class Front:
    """`signs` has 1 for each metric to minimise, and -1 for each to maximise."""

    def __init__(self, signs: Mapping[str, int], requirements: Sequence[Requirement]) -> None:
        self.signs, self.requirements = signs, requirements
        self.rows: Columns = {}

    def costs(self, rows: Columns) -> Floats:
        """A column for each metric, turned so that less is better."""
        return np.array([sign * rows[name] for name, sign in self.signs.items()], float).T

    def add(self, block: Columns) -> None:
        """Take in a block of results."""
        allowed = np.ones(len(block[next(iter(self.signs))]), bool)
        for need in self.requirements:
            allowed &= need.is_met(block)
        rows = {name: np.concatenate([self.rows.get(name, c[:0]), c[allowed]]) for name, c in block.items()}
        kept = unbeaten(self.costs(rows))
        if kept.sum() > _MOST_ROWS:
            raise InputError(
                f"over {_MOST_ROWS:,} designs are unbeaten. Try fewer, or leave out inputs that these metrics ignore."
            )
        self.rows = {name: column[kept] for name, column in rows.items()}
