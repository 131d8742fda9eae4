"""Drawing hourly values from a climate."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.weather.generator.climate import MEMORY_H, SCORES, Climate, Floats, coherence, spectrum

_STEP_H = 0.25
_BLENDED_H = 72


def draw(climate: Climate, times: pd.DatetimeIndex, random: np.random.Generator) -> dict[str, Floats]:
    """Each quantity of the climate at these hours."""
    month = _month_position(times)
    scores = _scores(climate, len(times), random)
    return {
        key: _from_scores(table, score, month)
        for (key, table), score in zip(climate.quantiles.items(), scores, strict=True)
    }


def _scores(climate: Climate, hours: int, random: np.random.Generator) -> list[Floats]:
    """Standard normal scores, read each hour from a process that runs on its own clock."""
    clock, process_h, passed_h = climate.clock, 1.05 * climate.clock.pace * hours, np.zeros(1)
    while passed_h[-1] < hours:
        (leader, *others), correlation = _process(climate, process_h, random)
        passed_h = np.cumsum(clock.lingering(leader)) * _STEP_H / clock.pace
        process_h *= 1.5
    steps = np.searchsorted(passed_h, np.arange(hours) + 0.5)
    # Through their link, the clock moves the mean and the spread of the wind too.
    spread = np.sqrt(1 + correlation**2 * (clock.deviation**2 - 1))
    followers = [(other[steps] - correlation * clock.mean) / spread for other in others]
    return [(leader[steps] - clock.mean) / clock.deviation, *followers]


def _process(climate: Climate, length_h: float, random: np.random.Generator) -> tuple[list[Floats], float]:
    """White noise shaped by each quantity's spectrum, and the correlation of the two results."""
    # The transform joins the ends of the series, so a stretch beyond its end is drawn and dropped.
    size = 2**15 * int(np.ceil((length_h + 2 * MEMORY_H) / _STEP_H / 2**15))
    kept = size - int(MEMORY_H / _STEP_H)
    first, *second = (np.sqrt(spectrum(shares, size, _STEP_H)) for shares in climate.variances.values())
    noise = np.fft.rfft(random.standard_normal(size))
    leader = np.fft.irfft(first * noise)[:kept]
    if not second:
        return [leader], 0.0
    link, delay = coherence(climate.links, size, _STEP_H), int(climate.delay_h / _STEP_H)
    own = np.sqrt(1 - link**2) * np.fft.rfft(random.standard_normal(size))
    wind = np.fft.irfft(second[0] * (link * noise + own))[delay : delay + kept]
    return [leader, wind], float(np.fft.irfft(first * second[0] * link)[delay])


def _month_position(times: pd.DatetimeIndex) -> Floats:
    """The month from 0, which glides to the next over the days around their border, so that nothing jumps."""
    since_h = 24 * (times.day.to_numpy() - 1) + times.hour.to_numpy() + 0.5
    until_h = 24 * times.days_in_month.to_numpy() - since_h
    glide = np.minimum(since_h / _BLENDED_H, 1) - np.minimum(until_h / _BLENDED_H, 1)
    return times.month.to_numpy() - 1 + glide / 2


def _from_scores(quantiles: Floats, scores: Floats, month: Floats) -> Floats:
    place = np.interp(scores, SCORES, np.arange(len(SCORES)))
    below, before = np.minimum(place.astype(int), len(SCORES) - 2), np.floor(month).astype(int)

    def within(month: NDArray[np.int64]) -> Floats:
        low, high = quantiles[month % 12, below], quantiles[month % 12, below + 1]
        return low + (place - below) * (high - low)

    return (before + 1 - month) * within(before) + (month - before) * within(before + 1)
