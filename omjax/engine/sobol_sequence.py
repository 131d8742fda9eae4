"""Any stretch of a scrambled Sobol sequence, without the points before it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

_BITS = 52


class SobolSequence:
    """SciPy's sequence. SciPy can only skip points one at a time, so they are made here from its direction numbers."""

    def __init__(self, dimensions: int, seed: int) -> None:
        from scipy.stats import qmc

        sampler: Any = qmc.Sobol(dimensions, bits=_BITS, rng=seed)
        self._directions, self._shift = np.array(sampler._sv, np.uint64), np.array(sampler._shift, np.uint64)

    def points(self, start: int, stop: int) -> NDArray[np.float64]:
        """A row for each dimension, in the unit interval."""
        gray, later = start ^ start >> 1, np.arange(start + 1, stop)
        set_bits = [bit for bit in range(_BITS) if gray >> bit & 1]
        # Each point is the last one, changed by the direction of the lowest bit that is set in its index.
        changes = np.empty((len(self._shift), stop - start), np.uint64)
        changes[:, 0] = self._shift ^ np.bitwise_xor.reduce(self._directions[:, set_bits], axis=1)
        changes[:, 1:] = self._directions.take(np.frexp(later & -later)[1] - 1, axis=1)
        return np.bitwise_xor.accumulate(changes, axis=1) * 2.0**-_BITS
