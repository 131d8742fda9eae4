"""Random numbers by SplitMix64 (Steele, Lea and Flood 2014). Each life has its own stream."""

import numpy as np

from omjax_kernels.simulation.jit import inlined
from omjax_kernels.simulation.records.farm import Farm
from omjax_kernels.simulation.records.work import Life

_STEP = np.uint64(0x9E3779B97F4A7C15)
_FIRST, _SECOND = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)


@inlined
def _mixed(bits: np.uint64) -> np.uint64:
    bits = (bits ^ (bits >> np.uint64(30))) * _FIRST
    bits = (bits ^ (bits >> np.uint64(27))) * _SECOND
    return bits ^ (bits >> np.uint64(31))


@inlined
def _uniform(bits: np.uint64) -> float:
    return (float(np.int64(bits >> np.uint64(12))) + 0.5) * 2.0**-52


@inlined
def stream_of(farm: Farm, key: np.uint64) -> np.uint64:
    """The start of a stream, which depends on nothing but the seed, the history and the key."""
    return _mixed(_mixed(_mixed(farm.seed + _STEP) + np.uint64(farm.history) * _STEP) + key * _STEP)


@inlined
def draw(life: Life) -> float:
    """The next number of a life's stream, strictly between 0 and 1."""
    life.stream += _STEP
    return _uniform(_mixed(life.stream))


@inlined
def draw_aside(life: Life) -> float:
    """A further number that goes with the last. It leaves the stream alone, so a farm fails alike with any stock."""
    return _uniform(_mixed(_mixed(life.stream)))


@inlined
def draw_year(farm: Farm, year: int) -> int:
    """A year of the weather series, for this year of the life. The keys of lives are hashes, far from these."""
    return int(_uniform(stream_of(farm, np.uint64(year))) * farm.series_years)
