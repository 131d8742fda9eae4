"""Running a set of designs block by block, in order and in constant memory."""

import collections
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple, TypeVar

from omjax.engine.compiled import FEW_DESIGNS
from omjax.engine.designs import Designs
from omjax.engine.runner import Columns, Runner
from omjax.models.cores import cores

LARGE_BLOCK = 32_768
"""Beyond this, the system takes longer to clear a model's scratch memory than the fewer calls save."""

_MOST_THREADS = 8

_Result = TypeVar("_Result")


class Job(NamedTuple):
    """All that it takes to run any of some designs, here or on another machine."""

    runner: Runner
    designs: Designs

    def run(self, rows: range) -> Columns:
        """The inputs and metrics of a block."""
        inputs = self.designs.rows(rows.start, rows.stop)
        return inputs | self.runner({path: inputs[path] for path in self.designs.paths})


def block_size(count: int, most: int | None, devices: int = 1) -> int:
    """Large blocks spread the cost of a call; a small sweep should not pay for one."""
    if most is not None:
        return most * devices if count >= most * devices else min(most * devices, 16 * -(-count // 16))
    return FEW_DESIGNS if count <= 4 * FEW_DESIGNS else LARGE_BLOCK * min(devices, -(-count // LARGE_BLOCK))


def split(rows: range, size: int) -> Iterator[range]:
    """Stretches of at most so many rows."""
    return (rows[start : start + size] for start in range(0, len(rows), size))


def run_blocks(job: Job, blocks: Iterable[range], finish: Callable[[int, Columns], _Result]) -> Iterator[_Result]:
    """Call `finish` with the first row's number and the inputs and metrics of each block.

    Blocks run on several threads, `finish` included, since a block keeps one core busy at best.
    """

    def run(rows: range) -> _Result:
        return finish(rows.start, job.run(rows))

    threads = min(2 * cores(), _MOST_THREADS)
    with ThreadPoolExecutor(threads) as pool:
        yield from in_order((pool.submit(run, rows) for rows in blocks), lambda: threads)


def in_order(futures: Iterable[Any], ahead: Callable[[], int]) -> Iterator[Any]:
    """The results of futures that are made as they are needed, with only so many waiting."""
    waiting: collections.deque[Any] = collections.deque()
    for future in futures:
        waiting.append(future)
        while len(waiting) > ahead():
            yield waiting.popleft().result()
    while waiting:
        yield waiting.popleft().result()
