"""A goal's metrics in each history, as values whose plain mean is the metric."""

import math
from collections.abc import Sequence

import numpy as np

from omjax.analysis.emulating.simulator import as_plain_means
from omjax.analysis.metric_kinds import PERCENTILES
from omjax.analysis.slopes import Floats

_AROUND = 0.08


def mean_behind(metric: str) -> str:
    """The metric itself, or the one that it is a percentile of."""
    statistic, _, rest = metric.partition(".")
    return rest if statistic in PERCENTILES else metric


def samples_of(metrics: Sequence[str], names: Sequence[str], values: Floats, weights: Floats) -> Floats:
    """From one design's values as (history, name), to (history, metric).

    A percentile is given by its influence function, so that its differences and errors are taken as those of a mean.
    """
    places = [names.index(mean_behind(metric)) for metric in metrics]
    found = as_plain_means(values[:, places], weights[:, places])
    for column, metric in zip(found.T, metrics, strict=True):
        if share := PERCENTILES.get(metric.partition(".")[0]):
            low, level, high = np.quantile(column, [share - _AROUND, share, share + _AROUND])
            is_above = 1.0 * (column > level)
            column[:] = level + (is_above - is_above.mean()) * (high - low) / (2 * _AROUND)
    return found


def standard_error(samples: Floats) -> Floats:
    """Of the mean along the first axis."""
    return np.asarray(samples.std(axis=0, ddof=1) / math.sqrt(len(samples)))
