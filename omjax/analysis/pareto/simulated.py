"""The front of the simulation: an emulator finds where it lies, and designs along it are simulated in full."""

import numpy as np

from omjax.analysis.emulating.budget import Budget, usual_histories
from omjax.analysis.emulating.fitting import Fitted
from omjax.analysis.emulating.guide import Guide
from omjax.analysis.emulating.simulator import Simulator
from omjax.analysis.pareto.front import Front, unbeaten
from omjax.analysis.pareto.refining import refined
from omjax.analysis.progress import checked_progress
from omjax.analysis.slopes import Floats
from omjax.engine.designs import Designs, Sobol
from omjax.engine.runner import Columns
from omjax.models import Case

MOST_SIMULATED = 20
_SURVEY, _FOCUS = 0.3, (0.25, 0.25)
_CANDIDATES, _LAYERS = 8192, 4


def simulated_front(case: Case, designs: Designs, front: Front, seed: int) -> tuple[Columns, int]:
    """The inputs and simulated metrics of some designs along the front, and the histories that it all took."""
    simulator, random = Simulator(case, designs.bounds), np.random.default_rng(seed)
    box, metrics = simulator.box, list(dict.fromkeys([*front.signs, *(need.metric for need in front.requirements)]))
    guide = Guide(simulator, Budget(simulator, checked_progress(None), usual_histories(simulator)), metrics, random)
    if isinstance(designs, Sobol):
        candidates = np.unique(guide.spread(max(_CANDIDATES, min(designs.count, 16 * _CANDIDATES))), axis=0)
    else:
        candidates = np.array(list(designs.rows(0, designs.count).values()), float).T
    found = guide.learn(np.resize(random.permutation(candidates), (guide.designs_in(_SURVEY), len(box.paths))))
    for share in _FOCUS:
        near = random.permutation(_outermost(found, candidates, front, _LAYERS))
        found = guide.learn(np.resize(near, (guide.designs_in(share), len(box.paths))))
    best = _outermost(found, candidates, front, 1)
    if isinstance(designs, Sobol) and not box.whole.all():
        emulated = Front(front.signs, ())
        emulated.add(dict(zip(box.paths, best.T, strict=True)) | found.at(best, metrics))
        emulated.requirements = front.requirements
        best = _outermost(found, np.vstack([best, refined(found.case, box, emulated, emulated.rows)]), front, 1)
    chosen = best[_far_apart(front.costs(found.at(best, metrics)))]
    rows = [box.by_path(design) | simulator.in_full(simulator.scenario_at(design))[0] for design in chosen]
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}, simulator.histories


def _outermost(found: Fitted, designs: Floats, front: Front, layers: int) -> Floats:
    """The emulator's front and those behind it, of the designs that meet the requirements or else come nearest."""
    metrics = found.at(designs)
    unit = dict.fromkeys(metrics, 1.0)
    missed = sum((np.maximum(need.excess(metrics, unit), 0) for need in front.requirements), np.zeros(len(designs)))
    left, costs = np.flatnonzero(missed <= np.sort(missed)[: 2 * layers].max()), front.costs(metrics)
    chosen: list[int] = []
    for _ in range(layers):
        is_outer = unbeaten(costs[left])
        chosen, left = [*chosen, *left[is_outer]], left[~is_outer]
        if not len(left):
            break
    return designs[chosen]


def _far_apart(costs: Floats) -> list[int]:
    """The ends of a front, and then each time the row that is furthest from those that are chosen.

    Ranks count beside values, or a tail of useless designs would take the places of those in the bend.
    """
    ranks = costs.argsort(axis=0).argsort(axis=0) / len(costs)
    places = (costs - costs.min(axis=0)) / (np.ptp(costs, axis=0) + 1e-300) + ranks
    chosen = list(dict.fromkeys(costs.argmin(axis=0).tolist()))
    while len(chosen) < min(MOST_SIMULATED, len(costs)):
        chosen.append(int(np.linalg.norm(places[:, None] - places[chosen], axis=-1).min(axis=1).argmax()))
    return chosen
