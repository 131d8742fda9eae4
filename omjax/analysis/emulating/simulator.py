"""Many designs with a few histories each, on all cores, with a count of the histories."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple, Self

import numpy as np

from omjax.analysis.box import Box
from omjax.analysis.slopes import Floats
from omjax.engine import domain
from omjax.engine.blocks import in_order
from omjax.errors import InputError
from omjax.files.numbers import format_number
from omjax.models import Case, Metrics, Model
from omjax.models.cores import cores
from omjax.models.histories import Lives
from omjax.scenario import Scenario
from omjax.scenario.paths import with_values
from omjax.scenario.schema import Simulation

_FIRST_NUMBER = 2**40
"""Far past the histories that any evaluation lives, with whatever seed."""
_SHUFFLED = 32
_FINAL = (64, 4096)


class Batch(NamedTuple):
    """Some designs, each with the same number of histories."""

    names: tuple[str, ...]
    designs: Floats
    """As (design, input)."""
    values: Floats
    """As (design, history, metric), as are the weights."""
    weights: Floats
    luck: Any
    """The number of each design's first history. Those with the same met the same failures."""

    def joined(self, other: Self) -> Self:
        """With more designs."""
        return type(self)(self.names, *map(np.concatenate, zip(self[1:], other[1:], strict=True)))


def can_emulate(model: Model) -> bool:
    """Whether it gives the histories that an emulator is trained on."""
    return bool(model.host and model.host.sampling)


def as_plain_means(values: Floats, weights: Floats) -> Floats:
    """Values by (..., history, metric) whose plain mean is the weighted one, and has its standard error."""
    total = weights.mean(axis=-2, keepdims=True)
    shares = np.where(total > 0, weights / np.where(total > 0, total, 1), 1.0)
    mean = (shares * values).mean(axis=-2, keepdims=True)
    return np.asarray(np.where(shares == 1, values, mean + shares * (values - mean)))


class Simulator:
    """The simulation over a box. No history that it lives for a search is lived for any other purpose."""

    def __init__(self, case: Case, bounds: Mapping[str, tuple[float, float]]) -> None:
        assert case.model.host and case.model.host.sampling
        self.case, self._sampling = case, case.model.host.sampling
        self.ranges = domain.ranges_of(case.scenario, list(bounds))
        self.box = Box(bounds, self.ranges)
        self.histories = 0
        """Those lived so far."""
        self.watch: Callable[[], object] = lambda: None
        """Called after each design."""
        self._next = _FIRST_NUMBER
        self.jobs = self._sampling.jobs(self.scenario_at(self.box.exact(np.full(len(bounds), 0.5))), case.tables)
        """In a history of the middle design."""
        self.final_histories = int(np.clip((case.scenario.simulation or Simulation()).histories, *_FINAL))
        """For the figures that are reported."""

    def scenario_at(self, design: Floats) -> Scenario:
        """That of a design."""
        return with_values(self.case.scenario, self.box.by_path(design))

    def fresh(self, count: int) -> range:
        """The numbers of histories that nothing has lived."""
        self._next += count
        return range(self._next - count, self._next)

    def shared(self, count: int, among: int, random: np.random.Generator) -> Iterator[range]:
        """Fresh histories, each for so many designs. They come shuffled, or luck would follow a sequence's pattern."""
        while True:
            sets = [self.fresh(count) for _ in range(_SHUFFLED)]
            yield from (sets[place % _SHUFFLED] for place in random.permutation(_SHUFFLED * among))

    def run(self, orders: Iterable[tuple[Floats, range]]) -> Batch:
        """Each design on its histories. Orders are taken as they are needed, so they may depend on the clock."""
        with ThreadPoolExecutor(cores()) as pool:

            def started() -> Iterator[Any]:
                for design, numbers in orders:
                    self.histories += len(numbers)
                    yield pool.submit(self._live, design, numbers)

            found = []
            for result in in_order(started(), lambda: cores() + 1):
                found.append(result)
                self.watch()
        designs, luck, lives = zip(*found, strict=True)
        values, weights = np.array([one.values for one in lives]), np.array([one.weights for one in lives])
        return Batch(lives[0].names, np.array(designs), values, weights, np.array(luck))

    def in_full(self, scenario: Scenario, tables: Any = None) -> tuple[Metrics, Lives]:
        """What `evaluate` gives with `final_histories`, none of which a search has seen."""
        histories = self.final_histories
        settings = (scenario.simulation or Simulation()).model_copy(update={"histories": histories})
        design = scenario.model_copy(update={"simulation": settings})
        found = self._sampling.in_full(design, self.case.tables if tables is None else tables)
        self.histories += histories
        self.watch()
        return found

    def _live(self, design: Floats, numbers: range) -> tuple[Floats, int, Lives]:
        try:
            lives = self._sampling.lives(self.scenario_at(design), self.case.tables, numbers)
            if not (finite := np.isfinite(lives.values).all(axis=0)).all():
                raise InputError(f"{lives.names[finite.argmin()]} has no finite value. Narrow the bounds.")
        except InputError as error:
            where = ", ".join(f"{path}={format_number(value)}" for path, value in self.box.by_path(design).items())
            raise InputError(*(f"at {where}: {problem}" for problem in error.problems)) from None
        return design, numbers.start, lives
