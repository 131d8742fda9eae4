"""Simulate, train and check, in rounds that grow until the tolerance is met or the budget is spent."""

import dataclasses
import itertools
import math
import os
import time
from collections.abc import Callable, Collection, Iterator, Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from omjax.analysis.emulating.budget import Budget
from omjax.analysis.emulating.drawing import even, for_training, unit_blocks
from omjax.analysis.emulating.fitting import Fitted, fitted
from omjax.analysis.emulating.judging import WORKING, accuracy_of
from omjax.analysis.emulating.simulator import Batch, Simulator
from omjax.analysis.metric_kinds import is_a_mean
from omjax.analysis.progress import Progress, checked_progress
from omjax.analysis.slopes import Floats
from omjax.engine import domain
from omjax.engine.designs import checked_option, whole_option
from omjax.engine.metric_choice import unknown_metric
from omjax.engine.runners import metric_names
from omjax.errors import InputError, in_a_command, notify
from omjax.files.atomic import check_writable
from omjax.models import case_of, with_weather
from omjax.models.catalogue import REFERENCE
from omjax.models.emulator import Emulator
from omjax.models.emulator.origin import Origin
from omjax.models.site_weather import SiteWeather
from omjax.scenario import Scenario
from omjax.scenario.arguments import takes_a_scenario
from omjax.scenario.section import Range
from omjax.weather.reading import WeatherSource

USUAL_TOLERANCE = {"availability": 0.003, "total_cost": 0.015}
_USUAL_SECONDS = 60.0
_MOST_INPUTS = 40
_GROWTH = 4
_SHORTEST_ROUND_S, _SMALLEST_ROUND = 12.0, 1500
_CHECKING = 0.2
"""The share of the histories that go to the check."""
_FEWEST_CHECKED, _MOST_CHECKED = 24, 2000
_MOST_DESIGNS = 200_000
_JOBS_IN_A_DESIGN = 25_000
"""With fewer, laying a design out would take most of the time."""
_SAME_LUCK = 8
_NEARLY_WORKING, _OTHERS = WORKING - 0.04, 0.25
"""Designs below this availability are simulated less often, and count for less."""
_MARGIN = 0.85
"""Work ends early only well within the tolerance, or a lucky check would end it."""


@takes_a_scenario
def emulate(
    scenario: Scenario,
    bounds: Mapping[str, tuple[float, float]],
    *,
    tolerance: float | Mapping[str, float] | None = None,
    seconds: float | None = None,
    histories: int | None = None,
    out: str | os.PathLike[str] | None = None,
    weather: WeatherSource | None = None,
    seed: int = 0,
    progress: Progress | None = None,
) -> Emulator:
    """Train networks on the simulation over inputs given as `{path: (low, high)}`, and measure their error.

    `tolerance` is the error that nine designs in ten should be within, as `{metric: error}` in the terms of
    `Emulator.errors`. One number stands for both `availability` and `total_cost`: 0.005 is half a point and 0.5%.
    Without it, those are 0.003 and 0.015. Work ends when it is met, or after `seconds`, which is 60. With a number of
    `histories` in place of seconds, a `seed` gives the same emulator every time. `out` is a file to save it to.

    `progress(done, total, message)` is called as work goes on.
    """
    if not bounds:
        raise InputError("there is nothing to emulate. Give a path and its bounds.")
    if len(bounds) > _MOST_INPUTS:
        raise InputError(f"{len(bounds)} inputs are past the limit of {_MOST_INPUTS} in an emulator.")
    tell, seed = checked_progress(progress), whole_option("seed", seed, 0)
    most = math.inf if histories is None else whole_option("histories", histories, 1)
    usual_s = _USUAL_SECONDS if histories is None else math.inf
    seconds = usual_s if seconds is None else checked_option("seconds", seconds, Range(0, 1e6, open_low=True))
    if out is not None:
        check_writable(Path(out))
    checked = domain.checked_bounds(with_weather(scenario, weather), bounds)
    case = case_of(scenario, REFERENCE, weather, checked, seed)
    allowed = _tolerance(tolerance, [name for name in metric_names(case) if is_a_mean(name)])
    simulator = Simulator(case, checked)
    emulator = trained_emulator(simulator, weather, allowed, seed, lambda: Budget(simulator, tell, most, seconds))
    if out is not None:
        emulator.save(out)
    if emulator.missed:
        notify(_missing(emulator, histories is not None))
    return emulator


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
    budget, each = begin(), int(np.clip(round(_JOBS_IN_A_DESIGN / (simulator.jobs + 1)), 2, 16))
    to_train = (for_training(box, units, random) for units in unit_blocks(len(box.paths), random))
    to_check = (even(box, units) for units in unit_blocks(len(box.paths), random))
    if quantiles:
        halves = zip(to_train, map(quantiles, unit_blocks(len(box.paths), random)), strict=True)
        to_train = (np.where(random.random((len(one), 1)) < 0.25, one, other) for one, other in halves)
        to_check = map(quantiles, unit_blocks(len(box.paths), random))
    luck = simulator.shared(each, _SAME_LUCK, random)
    own_luck = (simulator.fresh(max(4 * each, 12)) for _ in itertools.count())
    examples, check = _Gathering(simulator, to_train, luck, random), _Gathering(simulator, to_check, own_luck, random)
    guide, kept_s, before = None, 0.0, 0.0
    for end in _round_ends(budget):
        share = end - before - kept_s / budget.seconds
        budget.tell("Simulating designs to check on")
        check.gather(guide, _FEWEST_CHECKED, _MOST_CHECKED, lambda at=before + _CHECKING * share: budget.spent() < at)
        budget.tell("Simulating designs to train on")
        fewest = 32 + 8 * len(box.paths)
        examples.gather(guide, fewest, _MOST_DESIGNS, lambda at=end, s=kept_s or 3.0: budget.spent(s) < at)
        budget.tell("Training")
        started, batch = time.monotonic(), examples.batch
        is_working = batch.values[:, :, batch.names.index("availability")].mean(axis=1) > _NEARLY_WORKING
        favours = not quantiles and is_working.mean() > 0.1
        until = budget.clock_at(1.0) - 1.0
        found = fitted(simulator, batch, np.where(is_working | (not favours), 1.0, _OTHERS), seed, wanted, until)
        emulated, counts = found.at(check.batch.designs), (len(batch.designs), simulator.histories)
        accuracy = accuracy_of(check.batch, emulated, np.array(check.chances), tolerance, *counts)
        guide, before = found if favours else None, budget.spent()
        kept_s = min(time.monotonic() - started, 0.12 * budget.seconds * end * _GROWTH)
        if budget.spent(kept_s) >= 1 or all(
            accuracy.errors[name].error <= _MARGIN * e for name, e in tolerance.items()
        ):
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

    def gather(self, guide: Fitted | None, fewest: int, most: int, has_time: Callable[..., bool]) -> None:
        """Add designs for as long as there is time, with fewer of those that the guide expects to fail."""
        held = len(self.chances)

        def orders() -> Iterator[tuple[Floats, range]]:
            for block in self.blocks:
                working = guide.at(block)["availability"] > _NEARLY_WORKING if guide else np.full(len(block), True)
                for design, chance in zip(block, np.where(working, 1.0, _OTHERS), strict=True):
                    if len(self.chances) >= max(fewest, held + 1) and not (has_time() and len(self.chances) < most):
                        return
                    if self.random.random() < chance:
                        self.chances.append(chance)
                        yield design, next(self.luck)

        more = self.simulator.run(orders())
        self.batch = self.batch.joined(more) if held else more


def _round_ends(budget: Budget) -> list[float]:
    """As shares of the budget."""
    room = min(budget.seconds / _SHORTEST_ROUND_S, budget.histories / _SMALLEST_ROUND)
    return [float(_GROWTH) ** -power for power in range(max(int(math.log(room, _GROWTH)), 0), -1, -1)]


def _tolerance(given: float | Mapping[str, float] | None, metrics: list[str]) -> dict[str, float]:
    if given is None:
        return dict(USUAL_TOLERANCE)
    by_metric = given if isinstance(given, Mapping) else dict.fromkeys(USUAL_TOLERANCE, given)
    if unknown := [name for name in by_metric if name not in metrics]:
        raise InputError(*(f"tolerance: {unknown_metric(str(name), metrics)}" for name in unknown))
    share, amount = Range(0, 1, open_low=True, open_high=True, share=True), Range(0, open_low=True)
    found = {name: checked_option("tolerance", e, amount if "." in name else share) for name, e in by_metric.items()}
    return found or dict(USUAL_TOLERANCE)


def _missing(emulator: Emulator, by_histories: bool) -> str:
    errors = emulator.errors["error"]
    missed = (f"{name} has {errors[name]:.2g}, and not {emulator.tolerance[name]:g}" for name in emulator.missed)
    more = "--" * in_a_command.get() + ("histories" if by_histories else "seconds")
    return (
        f"The tolerance was missed: of error, {'; '.join(missed)}. The emulator can still be used. For a better one, "
        f"give more {more}, narrower bounds or fewer inputs."
    )
