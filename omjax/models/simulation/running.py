"""Living the histories of a design on all cores. The number of threads changes no result."""

import collections
import functools
import os
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from numpy.typing import NDArray

from omjax.errors import InputError
from omjax.models.cores import cores
from omjax.models.simulation import compiled
from omjax.models.simulation.design import Design
from omjax.models.simulation.memory import TALLIED, State, block_type
from omjax.scenario.schema import Simulation
from omjax_kernels.simulation.records.farm import OutOfRoom, Pools
from omjax_kernels.simulation.records.world import World

_MOST_ROWS, _MOST_JOBS = 8_000_000, 1e9
_REMEDY = "Look for a failure rate or a service interval that is far out of scale, or shorten farm.life_years."
_BATCH, _BATCH_BYTES = 1024, 2**24
_JOBS_IN_A_CALL = 500_000


class Runner:
    """The tables of one thread. A pool that a history fills is made larger, and the history is lived again."""

    def __init__(self, design: Design, keeps_log: bool = False) -> None:
        if design.jobs > _MOST_JOBS:
            raise InputError(f"A history of this farm would have up to {design.jobs:.2g} jobs. {_REMEDY}")
        self._design, self._keeps_log = design, keeps_log
        self._make(design.room())

    def _make(self, room: dict[str, int]) -> None:
        self._room, self._pristine = room, self._design.state(room)
        self._pristine.farm.keeps_log = self._keeps_log
        self.state = State(self._pristine.words.copy(), self._pristine.rows)
        self.world: World = self._design.world(self.state)

    @property
    def tally_type(self) -> np.dtype[Any]:
        """That of a history's totals."""
        return block_type(self.state.rows, TALLIED)

    def live(self, first: int, tallies: NDArray[Any]) -> None:
        """Fill in the totals of some histories in a row."""
        words = tallies.view(np.int64).reshape(len(tallies), -1)
        while True:
            try:
                compiled.call("live", self.world, self.state.words, self._pristine.words, first, words)
                return
            except OutOfRoom:
                done = int(self.state.farm.history) - first
                first, words = first + done, words[done:]
                self._grow()

    def _grow(self) -> None:
        pools = dict(zip(Pools._fields, self.world.pools, strict=True))
        if max(pool.used for pool in pools.values()) >= _MOST_ROWS:
            what = "jobs, visits or trips to list" if self._keeps_log else "jobs open at once"
            raise InputError(f"A history of this farm has over {_MOST_ROWS:,} {what}. {_REMEDY}")
        grown = {name: 8 * pool.room + 64 for name, pool in pools.items() if 2 * pool.used >= pool.room}
        self._make(self._room | {name: min(rows, _MOST_ROWS) for name, rows in grown.items()})


@functools.cache
def _threads(process: int) -> ThreadPoolExecutor:
    """One pool for all the designs that a process runs at once. A forked process makes its own."""
    return ThreadPoolExecutor(cores(), thread_name_prefix="omjax-simulation")


def tallies_of(design: Design, tables: tuple[str, ...] = TALLIED) -> Iterator[NDArray[Any]]:
    """The first tables of each history, a batch at a time, so that memory does not grow with their number."""
    histories = round((design.scenario.simulation or Simulation()).histories)
    runners = [Runner(design) for _ in range(min(cores(), histories))]
    kind = block_type(runners[0].state.rows, tables)
    batch = max(min(_BATCH, _BATCH_BYTES // kind.itemsize), 1)
    for first in range(0, histories, batch):
        tallies = np.empty(min(batch, histories - first), kind)
        size = max(min(int(_JOBS_IN_A_CALL / (design.jobs + 1000)), len(tallies) // (8 * len(runners))), 1)
        _share_out(runners, first, tallies, size)
        yield tallies


def tallies_here(design: Design, numbers: range) -> NDArray[Any]:
    """The totals of some histories, lived on the calling thread."""
    runner = Runner(design)
    runner.live(numbers.start, tallies := np.empty(len(numbers), runner.tally_type))
    return tallies


def _share_out(runners: list[Runner], first: int, tallies: NDArray[Any], size: int) -> None:
    """Each thread takes a few histories at a time, so that all end together, and soon after an interrupt."""
    starts, is_over = collections.deque(range(0, len(tallies), size)), threading.Event()

    def work(runner: Runner) -> None:
        while not is_over.is_set():
            try:
                start = starts.popleft()
            except IndexError:
                return
            runner.live(first + start, tallies[start : start + size])

    try:
        list(_threads(os.getpid()).map(work, runners))
    finally:
        is_over.set()
