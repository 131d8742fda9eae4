"""Running a set of designs block by block, in order and in constant memory."""

import collections
import os
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

from omjax.engine.compiled import FEW_DESIGNS, BlockRunner, Columns
from omjax.engine.designs import Designs

_MOST_THREADS = 8

_Result = TypeVar("_Result")


def block_size(count: int, most: int | None) -> int:
    """Large blocks spread the cost of a call; a small sweep should not pay for one.

    Beyond this size, the system takes longer to clear a model's scratch memory than the fewer calls save.
    """
    if most is not None:
        return most if count >= most else min(most, 16 * -(-count // 16))
    return FEW_DESIGNS if count <= 4 * FEW_DESIGNS else 32_768


def run_blocks(runner: BlockRunner, designs: Designs, finish: Callable[[int, Columns], _Result]) -> Iterator[_Result]:
    """Call `finish` with the first row's number and the inputs and metrics of each block.

    Blocks run on several threads, `finish` included, since a block keeps one core busy at best.
    The results come in order, and only a few are ever waiting.
    """

    def run(start: int, inputs: Columns) -> _Result:
        return finish(start, inputs | runner({path: inputs[path] for path in designs.paths}))

    blocks = zip(range(0, designs.count, runner.size), designs.blocks(runner.size), strict=True)
    # The first block runs alone, or every thread would compile.
    yield run(*next(blocks))
    threads = min(2 * _cores(), _MOST_THREADS)
    waiting: collections.deque[Future[_Result]] = collections.deque()
    with ThreadPoolExecutor(threads) as pool:
        for start, inputs in blocks:
            waiting.append(pool.submit(run, start, inputs))
            if len(waiting) > threads:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
