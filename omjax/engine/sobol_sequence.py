"""Any stretch of a scrambled Sobol sequence, without the points before it."""

import functools
import operator

import numpy as np
from numpy.typing import NDArray

_BITS = 52


class SobolSequence:
    """The points of `scipy.stats.qmc.Sobol(dimensions, bits=52, rng=seed)`, which itself can only skip them one by one.

    The scrambling is a random shift and a random triangular matrix on the bits of each direction (Matoušek, 1998).
    """

    def __init__(self, dimensions: int, seed: int) -> None:
        random, values = np.random.default_rng(seed).spawn(1)[0], 2 ** np.arange(_BITS, dtype=np.uint64)
        self._shift = random.integers(2, size=(dimensions, _BITS), dtype=np.uint64) @ values
        matrices = np.tril(random.integers(2, size=(dimensions, _BITS, _BITS), dtype=np.uint64), -1)
        bits = _directions(dimensions)[:, None, :] // values[::-1, None] % 2
        self._directions = values[::-1] @ ((matrices @ bits + bits) % 2)

    def points(self, start: int, stop: int) -> NDArray[np.float64]:
        """A row for each dimension, in the unit interval."""
        gray, later = start ^ start >> 1, np.arange(start + 1, stop)
        set_bits = [bit for bit in range(_BITS) if gray >> bit & 1]
        # Each point is the last one, changed by the direction of the lowest bit that is set in its index.
        changes = np.empty((len(self._shift), stop - start), np.uint64)
        changes[:, 0] = self._shift ^ np.bitwise_xor.reduce(self._directions[:, set_bits], axis=1)
        changes[:, 1:] = self._directions.take(np.frexp(later & -later)[1] - 1, axis=1)
        return np.bitwise_xor.accumulate(changes, axis=1) * 2.0**-_BITS


def _directions(dimensions: int) -> NDArray[np.uint64]:
    """The direction numbers of the plain sequence. Point 2^k - 1 is the k-th, as the Gray code of that has one bit."""
    from scipy.stats import qmc

    sampler, first = qmc.Sobol(dimensions, scramble=False), []
    # Several more than the degree of any dimension's polynomial.
    for place in range(1, dimensions.bit_length() + 10):
        point = sampler.fast_forward(2**place - 1 - sampler.num_generated).random()[0]
        first.append((point * 2**place).astype(int))
    odd = [[1] * _BITS, *map(_continued, np.transpose(first)[1:].tolist())]
    return np.array(odd, np.uint64) << np.arange(_BITS, dtype=np.uint64)[::-1]


def _continued(known: list[int]) -> list[int]:
    """All of Sobol's odd numbers of one dimension, by the recurrence of least degree that gives the known ones."""
    for degree in range(1, len(known)):
        # Each number is odd, so the lowest bit that is left over names the next term of the recurrence.
        left, lags = known[degree] ^ known[0], list[int]()
        for lag in range(1, degree + 1):
            if left >> lag & 1:
                left, lags = left ^ known[degree - lag] << lag, [*lags, lag]
        numbers = known[:degree]
        while len(numbers) < _BITS:
            numbers.append(functools.reduce(operator.xor, (numbers[-lag] << lag for lag in lags), numbers[-degree]))
        if degree in lags and numbers[: len(known)] == known:
            return numbers
    raise AssertionError("these are not the numbers of a Sobol sequence")
