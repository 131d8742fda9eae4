"""Tuning the simulation: an emulator finds the finalists, a race ranks them, and fresh histories give the figures."""

import itertools
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from omjax.analysis.box import Box
from omjax.analysis.emulating.budget import Budget
from omjax.analysis.emulating.guide import Guide
from omjax.analysis.emulating.simulator import Simulator
from omjax.analysis.slopes import Floats
from omjax.analysis.tuning.goal import Goal
from omjax.analysis.tuning.race import Race
from omjax.analysis.tuning.samples import mean_behind, samples_of, standard_error
from omjax.analysis.tuning.shortlist import Shortlist, of_means
from omjax.analysis.tuning.verifying import SURE, Verification
from omjax.errors import notify
from omjax.files.numbers import format_number
from omjax.models import Case
from omjax.models.model import Effort
from omjax.scenario import Scenario

EFFORT = Effort(starts=16, steps=100)
_SURVEY, _FOCUS, _PACE = 0.2, 0.15, 0.055
"""Shares of the budget: to survey, for each round near the best, and for one design's whole race."""
_BEST_SHARES = (0.12, 0.03, 0.008)
_SPREAD = 16_384
_FINALISTS, _RUNNERS_UP, _SAFER = 14, 3, 3
_DEAR = 0.02
_AIMED = 1.25
"""The multiple of the margin at which a finalist aims."""
_RUNGS = (0.4, 1.8, 3.5)
"""Further finalists aim at these multiples of the margin, as the emulator may be out by that much."""


class Found(NamedTuple):
    """The winner. All its figures are of histories that had no part in the search."""

    design: Floats
    metrics: "pd.Series[float]"
    start_metrics: "pd.Series[float]"
    runners_up: pd.DataFrame
    verified: Verification
    history: pd.DataFrame


class _Final(NamedTuple):
    metrics: "pd.Series[float]"
    samples: Floats
    """The goal's metrics, as (history, metric)."""


def search_simulation(
    simulator: Simulator,
    budget: Budget,
    goal: Goal,
    start: Floats,
    unvaried: Case,
    effort: Effort,
    random: np.random.Generator,
) -> Found:
    """`start` has NaN for an input with no value, and `unvaried` is its case."""
    box, final, rows = simulator.box, simulator.final_histories, list[tuple[object, ...]]()
    length = max(round(_PACE * budget.histories), 32)
    if box.whole[box.low < box.high].all() and np.prod(box.high - box.low + 1) <= _FINALISTS:
        designs = np.array(list(itertools.product(*map(np.arange, box.low, box.high + 0.5))))
        budget.tell("Racing the finalists")
        race = Race(simulator, goal, designs[len(designs) // 2], length, final)
        ranked = race.ranked(designs, None)
    else:
        shortlist = _guided(simulator, budget, goal, effort, random, rows)
        budget.tell("Racing the finalists")
        designs, race = _finalists(simulator, shortlist, goal, length)
        if ((box.low <= start) & (start <= box.high)).all():
            designs = np.vstack([designs, start])
        ranked = _raced(box, race, shortlist, goal, designs)
    budget.tell("Simulating the best on fresh seeds")
    finals = _confirmed(simulator, goal, ranked, [race.is_safe(design) for design in ranked])
    winner, *others = finals
    best, is_start = finals[winner], (ranked == start).all(axis=1)
    before = next((finals[one] for one in finals if is_start[one]), None) or _final(
        simulator, goal, unvaried.scenario, unvaried.tables
    )
    _tell_price_of_margin(box, goal, race, ranked[winner])
    unmet = [need.text for need in goal.requirements if not need.is_met(best.metrics)]
    gain, error = _behind(goal, before, best)
    rows.append(("race", *ranked[winner], best.metrics[goal.metric], not unmet))
    level = [one for one in others if _is_feasible(goal, finals[one]) and not _is_beaten(goal, finals[one], best)]
    runners_up = pd.DataFrame(
        [
            [*box.by_path(ranked[one]).values(), *finals[one].metrics[list(goal.metrics)], *behind]
            for one in level
            for behind in [_behind(goal, finals[one], best)]
        ],
        columns=[*box.paths, *goal.metrics, "behind", "standard_error"],
    )
    return Found(
        ranked[winner],
        best.metrics,
        before.metrics.reindex(best.metrics.index, fill_value=0.0),
        runners_up.sort_values("behind", ignore_index=True),
        Verification(goal.metric, before.metrics, best.metrics, gain, error, final, unmet),
        pd.DataFrame(rows, columns=["stage", *box.paths, goal.metric, "feasible"]).rename_axis("step"),
    )


def _guided(
    simulator: Simulator,
    budget: Budget,
    goal: Goal,
    effort: Effort,
    random: np.random.Generator,
    rows: list[tuple[object, ...]],
) -> Shortlist:
    """Train an emulator in rounds, each on designs nearer to its best. `rows` gets the best of each round."""
    aim = of_means(goal, {})
    guide = Guide(simulator, budget, aim.metrics, random)
    spread, designs = guide.spread(_SPREAD), guide.spread(guide.designs_in(_SURVEY))
    for share in (*_BEST_SHARES, None):
        shortlist = Shortlist(guide.learn(designs), simulator.box, of_means(goal, {}), spread, effort, random)
        if any(mean_behind(need.metric) != need.metric for need in goal.requirements):
            pacer = shortlist.distinct(aim, 1)[0]
            aim = of_means(goal, _shifts(shortlist, goal, pacer, Race(simulator, goal, pacer, 48, 48), 0.0))
        shortlist.settle(aim)
        place = shortlist.order(aim)[0]
        best = {name: column[place] for name, column in shortlist.metrics.items()}
        rows.append(
            ("emulator", *shortlist.designs[place], best[aim.metric], all(n.is_met(best) for n in aim.requirements))
        )
        if share:
            count = guide.designs_in(_FOCUS)
            wide = random.permutation(shortlist.best_spread(aim, share, 12))
            near = shortlist.around(shortlist.distinct(aim, 8), count // 2, 0.06 + share)
            designs = np.concatenate([near, np.resize(wide, (count - len(near), near.shape[1]))])
    return shortlist


def _raced(box: Box, race: Race, shortlist: Shortlist, goal: Goal, designs: Floats) -> Floats:
    """The finalists from the best. Those that last are moved to the edge of what is required, and race again."""

    def ranked(field: Floats) -> Floats:
        field = np.unique(field, axis=0)
        return race.ranked(field, shortlist.guide.at(field, shortlist.metrics)[mean_behind(goal.metric)])

    first = ranked(designs)
    if not goal.requirements or box.whole[box.low < box.high].all():
        return first
    aims = ((one, of_means(goal, _shifts(shortlist, goal, one, race, _AIMED))) for one in race.best_known())
    second = ranked(np.vstack([first[:2], *(shortlist.adjusted(one, aim) for one, aim in aims)]))
    return np.vstack([second, *(one for one in first if not (one == second).all(axis=1).any())])


def _finalists(simulator: Simulator, shortlist: Shortlist, goal: Goal, length: int) -> tuple[Floats, Race]:
    """The emulator's best runs first, which shows how far out the emulator is on each requirement just there."""
    pacer = shortlist.distinct(of_means(goal, {}), 1)[0]
    race = Race(simulator, goal, pacer, length, simulator.final_histories)
    rungs = []
    for multiple in _RUNGS if goal.requirements else ():
        shortlist.settle(aim := of_means(goal, _shifts(shortlist, goal, pacer, race, multiple)))
        rungs.append(shortlist.distinct(aim, 1))
    shortlist.settle(aim := of_means(goal, _shifts(shortlist, goal, pacer, race, _AIMED)))
    return np.unique(np.vstack([pacer, *rungs, shortlist.distinct(aim, _FINALISTS - len(rungs))]), axis=0), race


def _shifts(shortlist: Shortlist, goal: Goal, design: Floats, race: Race, margins: float) -> Mapping[str, float]:
    """What to add to each bound, so that near this design the emulator meets it where the simulation does."""
    emulated, simulated = shortlist.guide.at(design[None], shortlist.metrics), race.metrics_of(design)
    return {
        need.text: emulated[mean_behind(need.metric)][0]
        - simulated[need.metric]
        - need.sign * margins * race.margins[need.metric]
        for need in goal.requirements
    }


def _confirmed(simulator: Simulator, goal: Goal, ranked: Floats, is_safe: list[bool]) -> dict[int, _Final]:
    """The first few by their places, the winner first. The race decides, unless fresh histories clearly overturn it.

    A design that had no margin in the race is tried only while none has met the requirements.
    """
    finals: dict[int, _Final] = {}
    for place in sorted(range(len(ranked)), key=lambda one: not is_safe[one])[: 1 + _RUNNERS_UP + _SAFER]:
        has_one = any(_is_feasible(goal, one) for one in finals.values())
        if has_one and (len(finals) > _RUNNERS_UP or not is_safe[place]):
            break
        finals[place] = _final(simulator, goal, simulator.scenario_at(ranked[place]))
    best = finals[min(finals, key=lambda place: goal.rank(finals[place].metrics))]
    fit = (place for place, one in finals.items() if _is_feasible(goal, one) and not _is_beaten(goal, one, best))
    winner = next(fit, next(place for place in finals if finals[place] is best))
    return {winner: finals[winner]} | finals


def _tell_price_of_margin(box: Box, goal: Goal, race: Race, winner: Floats) -> None:
    """Where a requirement is hard to meet, the last hair of it can cost more than anyone would pay."""
    close = [(race.metrics_of(one), one) for one in race.best_known() if not race.is_safe(one)]
    close = [pair for pair in close if all(need.is_met(pair[0]) for need in goal.requirements)]
    if not close:
        return
    metrics, design = min(close, key=lambda pair: goal.sign * pair[0][goal.metric])
    own = race.metrics_of(winner)[goal.metric]
    if (gain := goal.sign * (own - metrics[goal.metric]) / (abs(own) or 1.0)) > _DEAR:
        values = ", ".join(f"{path}={format_number(value)}" for path, value in box.by_path(design).items())
        notify(
            f"The margin on {' and '.join(need.text for need in goal.requirements)} is dear. {values} is {gain:.0%} "
            f"better in {goal.metric} and met it in the race, but so narrowly that other seeds may not. If that will "
            "do, loosen the requirement a little."
        )


def _final(simulator: Simulator, goal: Goal, scenario: Scenario, tables: object = None) -> _Final:
    metrics, lives = simulator.in_full(scenario, tables)
    known = [name for name in goal.metrics if mean_behind(name) in lives.names]
    samples = np.zeros((len(lives.values), len(goal.metrics)))
    samples[:, [goal.metrics.index(name) for name in known]] = samples_of(known, *lives)
    errors = {f"standard_error.{name}": e for name, e in zip(goal.metrics, standard_error(samples), strict=True)}
    metrics = metrics | {name: error for name, error in errors.items() if name not in metrics}
    return _Final(pd.Series(metrics, name=scenario.name or None, dtype=float), samples)


def _behind(goal: Goal, one: _Final, other: _Final) -> tuple[float, float]:
    """How much worse its objective is, and the standard error of that."""
    gap = goal.sign * (one.metrics.get(goal.metric, 0.0) - other.metrics[goal.metric])
    return float(gap), float(standard_error(one.samples[:, 0] - other.samples[:, 0]))


def _is_beaten(goal: Goal, one: _Final, other: _Final) -> bool:
    gap, error = _behind(goal, one, other)
    return gap > SURE * error


def _is_feasible(goal: Goal, one: _Final) -> bool:
    return all(need.is_met(one.metrics) for need in goal.requirements)
