"""Designs to simulate, spread over a box."""

from collections.abc import Iterator

import numpy as np

from omjax.analysis.box import Box
from omjax.analysis.slopes import Floats
from omjax.engine.designs import evenly
from omjax.engine.sobol_sequence import SobolSequence

_ON_EACH_BOUND = 0.03


def unit_blocks(inputs: int, random: np.random.Generator, size: int = 2048) -> Iterator[Floats]:
    """A new Sobol sequence, as (point, input)."""
    sequence, start = SobolSequence(inputs, int(random.integers(2**32))), 0
    while True:
        yield sequence.points(start, start := start + size).T


def even(box: Box, units: Floats) -> Floats:
    """As a sweep with `samples` draws them."""
    ends = zip(units.T, box.low, box.high, box.whole, strict=True)
    return np.array([evenly(*each) for each in ends], float).T


def for_training(box: Box, units: Floats, random: np.random.Generator) -> Floats:
    """Half are even in the logarithm of a wide range. Some lie on a bound, where a network would else be guessing."""
    units = np.clip(units * (1 + 2 * _ON_EACH_BOUND) - _ON_EACH_BOUND, 0.0, 1.0)
    return np.where(random.random((len(units), 1)) < 0.5, even(box, units), box.exact(units))
