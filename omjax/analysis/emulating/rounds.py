"""Simulate, train and check, in rounds that grow until the tolerance is met or the budget is spent."""

import dataclasses
import itertools
import math
from collections.abc import Callable, Collection, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd

from omjax.analysis.emulating.budget import Budget
from omjax.analysis.emulating.drawing import even, for_training, unit_blocks
from omjax.analysis.emulating.fitting import Fitted, fitted
from omjax.analysis.emulating.judging import WORKING, accuracy_of
from omjax.analysis.emulating.simulator import Batch, Simulator
from omjax.analysis.slopes import Floats
from omjax.models.emulator import Emulator
from omjax.models.emulator.origin import Origin
from omjax.models.emulator.stored import Accuracy
from omjax.models.site_weather import SiteWeather
from omjax.weather.reading import WeatherSource

USUAL_TOLERANCE = {"availability": 0.003, "total_cost": 0.015}
_GROWTH = 4
_SHORTEST_ROUND_S, _SMALLEST_ROUND = 12.0, 1500
_CHECKING = 0.16
"""The share of the histories that go to the check."""
_FEWEST_CHECKED, _MOST_CHECKED = 24, 2000
_MOST_DESIGNS = 200_000
_JOBS_IN_A_DESIGN = 25_000
"""With fewer, laying a design out would take most of the time."""
_SAME_LUCK = 8
_NEARLY_WORKING, _OTHERS = WORKING - 0.04, 0.25
"""Designs below this availability are simulated less often, and count for less."""
_TO_TRAIN_S, _TO_JUDGE_S = 4.0, 3.0
"""The seconds that are kept at the end."""
_TRIAL_EFFORT = 0.5
_MARGIN = 0.85
"""Work ends early only well within the tolerance, or a lucky check would end it."""


def trained_emulator(
    simulator: Simulator,
    weather: WeatherSource | None,
    tolerance: Mapping[str, float],
    seed: int,
    begin: Callable[[], Budget],
    wanted: Collection[str] | None = None,
    quantiles: Callable[[Floats], Floats] | None = None,
) -> Emulator:
    """For all metrics or those that are wanted. `quantiles` turns points of the unit cube into the designs that count,
    where those are not the working ones of the box."""
    case, box, random = simulator.case, simulator.box, np.random.default_rng(seed)
    frame = weather if isinstance(weather, pd.DataFrame) else None
    origin = Origin.of(case.scenario, SiteWeather(case.scenario, frame).given, case.weather, case.model.revision)
    # The simulation may have to be compiled, which no budget should pay for.
    simulator.run([(box.low, simulator.fresh(1))])
    budget, each = begin(), int(np.clip(round(_JOBS_IN_A_DESIGN / (simulator.jobs + 1)), 2, 8))
    to_train = (for_training(box, units, random) for units in unit_blocks(len(box.paths), random))
    to_check = (even(box, units) for units in unit_blocks(len(box.paths), random))
    if quantiles:
        halves = zip(to_train, map(quantiles, unit_blocks(len(box.paths), random)), strict=True)
        to_train = (np.where(random.random((len(one), 1)) < 0.25, one, other) for one, other in halves)
        to_check = (quantiles(units) for units in unit_blocks(len(box.paths), random))
    luck = simulator.shared(each, _SAME_LUCK, random)
    own_luck = (simulator.fresh(max(4 * each, 12)) for _ in itertools.count())
    examples, check = _Gathering(simulator, to_train, luck, random), _Gathering(simulator, to_check, own_luck, random)
    guide, before, fewest = None, 0.0, 32 + 8 * len(box.paths)

    def judged(metrics: Collection[str] | None, end: float) -> tuple[Fitted, Accuracy]:
        """The check is simulated while the networks train, which would leave a core idle."""
        with ThreadPoolExecutor(1) as thread:
            batch, effort = examples.batch, 1.0 if metrics is wanted else _TRIAL_EFFORT
            until = budget.clock_at(1.0) - _TO_JUDGE_S
            fit = thread.submit(
                fitted, simulator, batch, _importance(batch, not quantiles), seed, metrics, until, effort
            )
            budget.tell("Training, and simulating designs to check on")
            check.gather(guide, _FEWEST_CHECKED, _MOST_CHECKED, end, _TO_JUDGE_S * (end == 1), budget)
        emulated, counts = fit.result().at(check.batch.designs), (len(batch.designs), simulator.histories)
        return fit.result(), accuracy_of(check.batch, emulated, np.array(check.chances), tolerance, *counts)

    for end in _round_ends(budget):
        budget.tell("Simulating designs to train on")
        kept_s = min(_TO_TRAIN_S, budget.seconds / 4) * (end == 1)
        examples.gather(guide, fewest, _MOST_DESIGNS, end - _CHECKING * (end - before), kept_s, budget)
        if end < 1:
            trial, accuracy = judged(list(tolerance), end)
            guide, before = trial if _importance(examples.batch, not quantiles).min() < 1 else None, end
            if any(accuracy.errors[name].error > _MARGIN * most for name, most in tolerance.items()):
                continue
        found, accuracy = judged(wanted, end)
        if all(accuracy.errors[name].error <= most for name, most in tolerance.items()):
            break
    budget.end()
    return Emulator(origin, accuracy, found.form, found.networks)


@dataclasses.dataclass
class _Gathering:
    """Designs that are simulated round after round."""

    simulator: Simulator
    blocks: Iterator[Floats]
    luck: Iterator[range]
    random: np.random.Generator
    chances: list[float] = dataclasses.field(default_factory=list)
    """With which each was kept."""
    batch: Batch = dataclasses.field(init=False)

    def gather(self, guide: Fitted | None, fewest: int, most: int, end: float, kept_s: float, budget: Budget) -> None:
        """Add designs until that share of the budget is spent, with fewer of those that the guide expects to fail."""
        held = len(self.chances)

        def orders() -> Iterator[tuple[Floats, range]]:
            for block in self.blocks:
                working = guide.at(block)["availability"] > _NEARLY_WORKING if guide else np.full(len(block), True)
                for design, chance in zip(block, np.where(working, 1.0, _OTHERS), strict=True):
                    count = len(self.chances)
                    if count >= max(fewest, held + 1) and (count >= most or budget.spent(kept_s) >= end):
                        return
                    if self.random.random() < chance:
                        self.chances.append(chance)
                        yield design, next(self.luck)

        more = self.simulator.run(orders())
        self.batch = self.batch.joined(more) if held else more


def _importance(batch: Batch, may_favour: bool) -> Floats:
    """Working designs count for more, unless there are hardly any."""
    is_working = batch.values[:, :, batch.names.index("availability")].mean(axis=1) > _NEARLY_WORKING
    return np.where(is_working, 1.0, _OTHERS if may_favour and is_working.mean() > 0.1 else 1.0)


def _round_ends(budget: Budget) -> list[float]:
    """As shares of the budget."""
    room = min(budget.seconds / _SHORTEST_ROUND_S, budget.histories / _SMALLEST_ROUND)
    return [float(_GROWTH) ** -power for power in range(max(int(math.log(room, _GROWTH)), 0), -1, -1)]
