"""The grids on which the renewals of each failure are solved, for all the designs of a run."""

import math
from typing import NamedTuple

import jax
import numpy as np

from omjax.models.operations.counts import Part, part_of
from omjax.scenario import Scenario
from omjax_kernels.reliability.lives import Normal
from omjax_kernels.reliability.renewals import MOST_PERIODS, Shared, period_of, periods_in, place_of, shared_grids

_LANES = 32


class Grids(NamedTuple):
    """For each failure, the periods to solve for, and any grids that are solved already."""

    periods: tuple[int, ...]
    shared: list[Shared | None]


def grids_for(corners: list[Scenario], is_open: bool) -> Grids:
    """The corners have the rates, and apart from them the intervals and the life, at their lowest and their highest.

    With no bounds at all, the model may be run as a function of any value. Few designs can afford the longest grid.
    """
    periods, shared = [], []
    lives = [scenario.farm.life_years for scenario in corners if scenario.farm]
    with jax.enable_x64(True):
        for name in corners[0].failures:
            parts = [part_of(scenario, name) for scenario in corners]
            is_solved = (isinstance(parts[0].law, Normal) or parts[0].plan) and not parts[0].is_certain
            periods.append(0 if not is_solved else MOST_PERIODS if is_open else _periods(parts, max(lives)))
            shared.append(_shared(parts, lives, periods[-1]) if is_solved and not is_open else None)
    return Grids(tuple(periods), shared)


def _periods(parts: list[Part], life: float) -> int:
    """A power of two, so that like failures share a grid and other bounds seldom compile again."""
    laws = [part.law for part in parts]
    plans = [part.plan and part.plan._replace(tolerance=0.0) for part in parts]
    needed = max(float(periods_in(law, max(part.rate for part in parts), plan, life)) for law in laws for plan in plans)
    return min(2 ** math.ceil(math.log2(max(needed, 4.0))), MOST_PERIODS)


def _shared(parts: list[Part], lives: list[float], periods: int) -> Shared | None:
    law, plan = parts[0].law, parts[0].plan
    if plan is None or any(part.law != law or (part.plan and part.plan.tolerance) for part in parts):
        return None
    places = [float(place_of(law, period_of(law, p.rate, p.plan, life))) for p in parts for life in set(lives)]
    first = max(math.floor(min(places)) - 2, 0)
    lanes = _LANES * math.ceil((max(places) + 4 - first) / _LANES)
    solved: Shared = jax.tree.map(np.asarray, shared_grids(law, float(first), lanes, periods))
    return solved
