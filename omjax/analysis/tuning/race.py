"""A race of a few designs on the same histories, in which those that fall behind get no more."""

import numpy as np

from omjax.analysis.emulating.simulator import Simulator
from omjax.analysis.slopes import Floats
from omjax.analysis.tuning.goal import Goal
from omjax.analysis.tuning.samples import samples_of, standard_error

MARGIN = 1.65
"""The standard errors by which a requirement must be met, for it to hold on 19 other runs in 20."""
_HEATS = (1 / 8, 1 / 4, 1 / 2, 1)
_KEPT = (0.6, 0.4, 0.25)
_BEHIND = 3.0
_GUIDE_IS_WORTH = 1 / 8
"""As a share of the race's histories. The emulator has seen many near each design, but smooths over steps."""
_IN_A_CALL = 16


class Race:
    """One design, the pacer, runs all the histories first. Each other is known by its difference from that one."""

    def __init__(self, simulator: Simulator, goal: Goal, pacer: Floats, histories: int, final: int) -> None:
        self._simulator, self._goal = simulator, goal
        self._numbers = simulator.fresh(-(-histories // _IN_A_CALL) * _IN_A_CALL)
        self._lived: dict[bytes, tuple[Floats, Floats]] = {}
        self._safe: dict[bytes, bool] = {}
        self._pace = self._samples(pacer, len(self._numbers))
        errors = standard_error(self._pace) * (1 + len(self._numbers) / final) ** 0.5
        self.margins = dict(zip(goal.metrics, MARGIN * errors, strict=True))
        """How far within a bound each metric must be here, for the final histories to agree."""
        self._final = final

    def ranked(self, designs: Floats, expected: Floats | None) -> Floats:
        """The designs from the best. `expected` is each one's objective by an emulator."""
        field, out = np.arange(len(designs)), list[int]()
        for share, kept in zip(_HEATS, (*_KEPT, 0.0), strict=True):
            count = max(round(share * len(self._numbers) / _IN_A_CALL), 1) * _IN_A_CALL
            samples = np.stack([self._samples(designs[one], count) for one in field], axis=1)
            objective = self._goal.sign * samples[..., 0]
            scores = objective.mean(axis=0)
            if expected is not None:
                hoped = self._goal.sign * expected[field]
                trust = _GUIDE_IS_WORTH / (_GUIDE_IS_WORTH + share) * bool(objective.std(axis=0).any())
                scores += trust * (hoped - scores - np.median(hoped - scores))
            shortfall, doubtful = (self._shortfall(samples, benefit) for benefit in (0.0, 1.5 * bool(kept)))
            leader = np.lexsort((scores, shortfall))[0]
            self._safe |= {designs[one].tobytes(): short == 0 for one, short in zip(field, shortfall, strict=True)}
            behind = scores - scores[leader] > _BEHIND * standard_error(objective - objective[:, [leader]])
            order = np.lexsort((scores, doubtful, np.arange(len(field)) != leader))
            # While some are in doubt over a requirement, a safer design is worth its place however far behind.
            stays = (doubtful[order] <= shortfall[leader]) & ~behind[order]
            stays |= shortfall[order] == shortfall.min() if self._is_close(samples[:, leader]) else False
            stays &= stays.cumsum() <= np.ceil(kept * len(designs))
            field, out = field[order[stays]], [*field[order[~stays]], *out]
        return designs[out]

    def is_safe(self, design: Floats) -> bool:
        """Whether a design that has raced met the requirements with their margins."""
        return bool(self._safe[design.tobytes()])

    def best_known(self) -> list[Floats]:
        """The designs that have run at least half of the histories."""
        return [np.frombuffer(key) for key, lived in self._lived.items() if 2 * len(lived[0]) >= len(self._numbers)]

    def metrics_of(self, design: Floats) -> dict[str, float]:
        """The goal's metrics, as far as the race has shown them."""
        samples = self._samples(design, len(self._lived[design.tobytes()][0]))
        means = self._pace.mean(axis=0) + (samples - self._pace[: len(samples)]).mean(axis=0)
        return dict(zip(self._goal.metrics, means, strict=True))

    def _shortfall(self, samples: Floats, benefit: float) -> Floats:
        """How far each design is from meeting the requirements safely, with some standard errors in its favour."""
        differences = samples - self._pace[: len(samples), None]
        means, doubt = self._pace.mean(axis=0) + differences.mean(axis=0), standard_error(differences)
        margins = MARGIN * samples.std(axis=0, ddof=1) * (1 / len(self._numbers) + 1 / self._final) ** 0.5
        total = np.zeros(len(means))
        for need in self._goal.requirements:
            at = self._goal.metrics.index(need.metric)
            cautious = {need.metric: means[:, at] + need.sign * (margins[:, at] - benefit * doubt[:, at])}
            excess = need.excess(cautious, {need.metric: 1.0})
            total += np.where(need.is_met(cautious) | (np.abs(excess) < 1e-12), 0.0, np.abs(excess))
        return total

    def _is_close(self, samples: Floats) -> bool:
        return bool(self._shortfall(samples[:, None], -1.5)[0] > 0)

    def _samples(self, design: Floats, count: int) -> Floats:
        """As (history, metric)."""
        held = self._lived.get(design.tobytes())
        if numbers := self._numbers[len(held[0]) if held else 0 : count]:
            parts = (numbers[start : start + _IN_A_CALL] for start in range(0, len(numbers), _IN_A_CALL))
            batch = self._simulator.run((design, part) for part in parts)
            values, weights = (np.concatenate(list(each)) for each in (batch.values, batch.weights))
            held = (
                (np.concatenate([held[0], values]), np.concatenate([held[1], weights])) if held else (values, weights)
            )
            self._lived[design.tobytes()], self._names = held, batch.names
        assert held
        return samples_of(self._goal.metrics, self._names, held[0][:count], held[1][:count])
