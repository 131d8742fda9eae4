"""A site's climate in a few hundred numbers.

Each value stands for its normal score within its calendar month. The scores come from a Gaussian process that is
a sum of parts, from gusts of an hour to spells of months, and in which the waves follow the wind. The process has
a clock of its own, whose pace depends on the level: at one site storms pass quickly and calms linger, and at
another the reverse.
"""

import dataclasses
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

SCORES = np.linspace(-4, 4, 33)
"""The normal scores at which each month's distribution is kept."""
MEMORY_H = 12_000
"""No part is correlated with itself beyond this."""
LINK_PERIODS_H = np.array([3.0, 12.0, 48.0, 200.0, 2000.0])

_ROUGH_H = np.array([0.2, 3.0, 24.0])
_SMOOTH_H = np.array([1.5, 3.0, 6.0, 12.0, 24.0, 48.0, 100.0, 300.0, 1000.0])


class Clock(NamedTuple):
    """It runs so that a standard normal process has this `mean` and `deviation` in real time."""

    pace: float = 1.0
    mean: float = 0.0
    deviation: float = 1.0

    def lingering(self, level: Floats) -> Floats:
        """How many times as much of its time the process spends at a level as it would on a steady clock."""
        return np.exp((level**2 - ((level - self.mean) / self.deviation) ** 2) / 2) / self.deviation


@dataclass(frozen=True)
class Climate:
    """The generator's parameters. The first quantity, the wave height if there is one, sets the clock."""

    quantiles: dict[str, Floats]
    """For each month, the values at `SCORES`."""
    variances: dict[str, Floats]
    """The share of each part in the variance of the scores."""
    clock: Clock
    links: Floats
    """The coherence of wind and waves at `LINK_PERIODS_H`."""
    delay_h: int
    """How long after the wind the waves follow."""
    wind_height_m: float | None

    @classmethod
    def read(cls, path: Path) -> Self:
        """The parameters that `write` saved."""
        saved: dict[str, Any] = json.loads(path.read_text(encoding="utf-8"))
        quantiles, variances = ({k: np.array(v) for k, v in saved[name].items()} for name in ("quantiles", "variances"))
        clock, links = Clock(*saved["clock"]), np.array(saved["links"])
        return cls(quantiles, variances, clock, links, saved["delay_h"], saved["wind_height_m"])

    def write(self, path: Path, source: str) -> None:
        """Save the parameters, with a line on where they come from."""
        text = json.dumps({"source": source} | dataclasses.asdict(self), default=lambda array: array.round(6).tolist())
        path.write_text(text.replace("], ", "],\n").replace("}, ", "},\n") + "\n", encoding="utf-8")


def correlations(lags_h: NDArray[Any]) -> Floats:
    """Each part's correlation with itself, on a last axis: exponential if it is rough, Matérn 3/2 if smooth."""
    rough, smooth = lags_h[..., None] / _ROUGH_H, lags_h[..., None] / _SMOOTH_H
    return np.concatenate([np.exp(-rough), (1 + smooth) * np.exp(-smooth)], axis=-1)


def spectrum(variances: Floats, size: int, step_h: float) -> Floats:
    """The power of a process at the frequencies of a real transform of this size."""
    covariance = correlations(np.arange(0, MEMORY_H, step_h)) @ variances
    return np.maximum(2 * np.fft.rfft(covariance, size).real - covariance[0], 1e-12)


def coherence(links: Floats, size: int, step_h: float) -> Floats:
    """The correlation of wind and waves at the same frequencies."""
    periods_h = 1 / np.maximum(np.fft.rfftfreq(size, step_h), 1e-9)
    return np.interp(np.log(periods_h), np.log(LINK_PERIODS_H), links)
