"""An emulator's error, apart from the noise of the histories that it is checked on."""

import functools
from collections.abc import Mapping

import numpy as np
from scipy.special import logsumexp, ndtr

from omjax.analysis.emulating.simulator import Batch, as_plain_means
from omjax.analysis.metric_kinds import SHARES, group_of
from omjax.analysis.slopes import Floats
from omjax.engine.runner import Columns
from omjax.models.emulator.form import HEADLINES
from omjax.models.emulator.stored import Accuracy, Error

WORKING = 0.8
"""The availability below which a design is of little use, and its results fall steeply."""
_FEWEST_WORKING = 20
_PLOTTED = ("availability", "opex", "total_cost")
_SURE = 0.75
_SPREADS = np.geomspace(1e-4, 30, 56)
_ERRORS = np.geomspace(3e-3, 5, 80)
_TAILS = (0.25, 0.5, 0.8, 1.2)


def accuracy_of(
    check: Batch, emulated: Columns, chances: Floats, tolerance: Mapping[str, float], designs: int, histories: int
) -> Accuracy:
    """From designs and histories that it was not trained on. `chances` are those with which the designs were kept."""
    values = dict(zip(check.names, np.moveaxis(as_plain_means(check.values, check.weights), 2, 0), strict=True))
    # The simulation's cost of energy is that of the mean energy.
    energy = values["energy_mwh"] / values["energy_mwh"].mean(axis=1, keepdims=True)
    values["lcoe"] = as_plain_means(values["lcoe"][..., None], energy[..., None])[..., 0]
    working = values["availability"].mean(axis=1) > WORKING
    is_split = working.sum() >= _FEWEST_WORKING and not working.all()
    chosen, errors, points = working if is_split else np.full(len(working), True), {}, {}
    for name, found in emulated.items():
        mean, deviation = values[name].mean(axis=1), values[name].std(axis=1, ddof=1)
        relative = name in HEADLINES and group_of(name) not in SHARES and bool(mean.min() > 0)
        size, standard_error = mean if relative else 1.0, deviation / values[name].shape[1] ** 0.5
        gaps = np.where(np.isclose(found, mean, 1e-9, 0), 0.0, found - mean) / size
        error, error_all = (
            nine_in_ten(gaps[some], (standard_error / size)[some], 1 / chances[some]) for some in (chosen, slice(None))
        )
        noise = float(np.median((deviation / size)[chosen]))
        errors[name] = Error(float(np.average(mean[chosen], 0, 1 / chances[chosen])), relative, error, error_all, noise)
        if name in _PLOTTED:
            points[name] = [tuple(row) for row in np.column_stack([mean, standard_error, found]).tolist()]
    return Accuracy(errors, WORKING * bool(is_split), dict(tolerance), points, designs, histories)


def nine_in_ten(gaps: Floats, noises: Floats, weights: Floats) -> float:
    """The size that 90% of errors are within, where each gap is an error plus normal noise of a known deviation.

    Errors are taken as normal, with a deviation that is log-normal from design to design. The result is the upper
    quartile of the posterior, so a check that is too small or too noisy to see the error overstates it. It is no
    less than what the gaps show past their noise, in case the errors have another shape.
    """
    if not gaps.any():
        return 0.0
    unit = float(np.quantile(np.hypot(gaps, noises), 0.9, weights=weights, method="inverted_cdf") or np.abs(gaps).max())
    variances = _SPREADS**2 + (noises[:, None] / unit) ** 2
    densities = np.exp(-0.5 * np.minimum((gaps[:, None] / unit) ** 2 / variances, 200)) / np.sqrt(variances)
    counts = weights * weights.sum() / (weights**2).sum()
    likelihoods = counts @ np.log(densities @ _mixtures().T + 1e-300)
    # The prior is flat in the error, and the grid is even in its logarithm.
    posterior = logsumexp(likelihoods.reshape(len(_TAILS), -1), axis=0) + np.log(_ERRORS)
    chances = np.exp(posterior - logsumexp(posterior))
    share = min(0.9 + 0.3 / counts.sum() ** 0.5, 1.0)
    plain = np.quantile(np.abs(gaps) - 2 * noises, share, weights=weights, method="inverted_cdf")
    return float(max(unit * np.interp(_SURE, chances.cumsum() - chances / 2, _ERRORS), plain))


@functools.cache
def _mixtures() -> Floats:
    """For each tail and each error, the chance of each deviation."""
    rows, normal = [], np.linspace(-4, 4, 161)
    density = np.exp(-(normal**2) / 2) / np.exp(-(normal**2) / 2).sum()
    for tail in _TAILS:
        sizes = np.geomspace(0.1, 100, 400)
        ninth = np.interp(0.9, (2 * ndtr(sizes[:, None] / np.exp(tail * normal)) - 1) @ density, sizes)
        chances = np.exp(-0.5 * (np.log(_SPREADS * ninth / _ERRORS[:, None]) / tail) ** 2)
        rows.append(chances / chances.sum(axis=1, keepdims=True))
    return np.concatenate(rows)
