"""How well observations pin down the fitted inputs, from the slopes at the fit."""

from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import connected_components

from omjax.analysis.slopes import Floats

# For two inputs, this inflation of the variance is a correlation of 0.99.
_ENTANGLED = 50.0
_RIDGE = 1e-9


class Certainty(NamedTuple):
    """Inputs are given by their positions."""

    standard_errors: Floats
    """As shares of the ranges. NaN where the data leave more than the whole range open."""
    unseen: list[int]
    """Those whose whole range moves the observations by less than one error."""
    groups: list[list[int]]
    """Those that can make up for one another."""


def certainty(slopes: Floats) -> Certainty:
    """From the slopes of the weighted residuals along the unit cube, as (observations, inputs)."""
    sizes = np.linalg.norm(slopes, axis=0)
    seen = np.flatnonzero(sizes >= 1)
    directions = slopes[:, seen] / sizes[seen]
    covariance = np.linalg.inv(directions.T @ directions + _RIDGE * np.eye(len(seen)))
    inflation = covariance.diagonal()
    errors = np.full(len(sizes), np.nan)
    errors[seen] = np.where(inflation < 0.01 / _RIDGE, np.sqrt(inflation) / sizes[seen], np.nan)
    entangled = inflation > _ENTANGLED
    linked = (covariance**2 > 0.01 * np.outer(inflation, inflation)) & np.outer(entangled, entangled)
    count, labels = connected_components(linked)
    groups = [seen[labels == label].tolist() for label in range(count) if (labels == label).sum() > 1]
    return Certainty(np.where(errors < 1, errors, np.nan), np.flatnonzero(sizes < 1).tolist(), groups)
