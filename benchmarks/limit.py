"""How near storm-cycle is to what this machine can do, from its count of operations and of bytes."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from benchmarks.timing import seconds
from omjax.models.cores import cores

_SIDE, _BYTES = 2048, 256 * 2**20


def designs_a_second(operations: float, size: int) -> tuple[float, float]:
    """The most that arithmetic would allow, and the most that memory would, for a design of so many bytes.

    The peak of arithmetic is that of a matrix product in single precision, in which every instruction is a fused
    multiply and add. That of memory is all cores filling a new array, as a table of results is.
    """
    matrix = np.ones((_SIDE, _SIDE), np.float32)
    flops = 2 * _SIDE**3 / min(seconds(lambda: matrix @ matrix) for _ in range(9))
    with ThreadPoolExecutor(cores()) as pool:

        def fill() -> None:
            list(pool.map(lambda part: part.fill(1), np.array_split(np.empty(_BYTES // 4, np.float32), cores())))

        bandwidth = _BYTES / min(seconds(fill) for _ in range(9))
    return flops / operations, bandwidth / size
