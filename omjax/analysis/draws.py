"""Values of uncertain inputs, by their quantiles at the points of a Sobol sequence."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr, ndtri

from omjax.engine import domain
from omjax.engine.designs import Designs, check_count, evenly, whole_option
from omjax.engine.runner import Columns
from omjax.engine.sobol_sequence import SobolSequence
from omjax.errors import InputError, notify
from omjax.models import Model
from omjax.scenario import Scenario
from omjax.scenario.distributions import Distribution
from omjax.scenario.section import Range

USUAL_SAMPLES = 512
_TAIL = 1e-5
_NOTICED_CUT = 0.005


class Marginal:
    """The distribution of one input. A normal or log-normal one is cut to its range, and to its finite bulk."""

    def __init__(self, distribution: Distribution, valid: Range) -> None:
        distribution.check(valid)
        self.distribution, self.valid = distribution, valid
        self._log = distribution.kind == "lognormal"
        self.cut = 0.0
        """The share of it that lies outside the range."""
        if distribution.kind.endswith("normal"):
            mean, sd = distribution.numbers
            self._scale = math.sqrt(math.log1p((sd / mean) ** 2)) if self._log else sd
            self._centre = math.log(mean) - self._scale**2 / 2 if self._log else mean
            ends = np.array([valid.low, valid.high]) + valid.whole * np.array([-0.5, 0.5])
            ends = np.log(np.maximum(ends, 1e-300)) if self._log else ends
            low, high = ndtr((ends - self._centre) / self._scale) if sd else (0.0, 1.0)
            self.cut = 1 - (high - low)
            self._kept = low + _TAIL * (high - low), high - _TAIL * (high - low)

    def quantile(self, share: NDArray[np.float64]) -> NDArray[Any]:
        """The values below which these shares of it lie."""
        kind, numbers = self.distribution.kind, self.distribution.numbers
        low, high = numbers[0], numbers[-1]
        if kind == "discrete":
            order, chances = np.argsort(numbers), np.array(self.distribution.chances or np.ones(len(numbers)))
            order = order[chances[order] > 0]
            values = np.array(numbers)[order][
                np.searchsorted(chances[order].cumsum()[:-1], share * chances.sum(), "right")
            ]
        elif kind == "uniform" or (kind == "triangular" and low == high):
            values = evenly(share, low, high, self.valid.whole)
        elif kind == "triangular":
            from scipy.stats import triang

            values = np.minimum(triang.ppf(share, (numbers[1] - low) / (high - low), low, high - low), high)
        else:
            values = self._centre + self._scale * ndtri(self._kept[0] + share * (self._kept[1] - self._kept[0]))
            values = np.clip(np.exp(values) if self._log else values, self.valid.low, self.valid.high)
        return np.asarray(values.round().astype(np.int64) if self.valid.whole else values)

    @property
    def bounds(self) -> tuple[float, float]:
        """Its least and greatest values."""
        low, high = self.quantile(np.array([0.0, 1.0])).tolist()
        return low, high


def marginals(scenario: Scenario, given: Mapping[str, Any]) -> dict[str, Marginal]:
    """Those of some paths, once every combination of their values is known to be valid."""
    found, problems = {}, []
    for path, valid in domain.ranges_of(scenario, list(given)).items():
        try:
            one = given[path]
            found[path] = Marginal(one if isinstance(one, Distribution) else Distribution.parse(one), valid)
        except ValueError as error:
            problems.append(f"{path}: {error}")
    if problems:
        raise InputError(*problems)
    domain.check_corners(scenario, {path: marginal.bounds for path, marginal in found.items()})
    for path, marginal in found.items():
        if marginal.cut > _NOTICED_CUT:
            notify(
                f"{path} must be {marginal.valid}, so {marginal.cut:.1%} of {marginal.distribution} is cut off. "
                "That moves its mean."
            )
    return found


def uncertain_inputs(scenario: Scenario, given: Mapping[str, Any] | None) -> dict[str, Marginal]:
    """The scenario's own, with those that are given added or in their place."""
    if not (inputs := {**(scenario.uncertainty or {}), **(given or {})}):
        raise InputError(
            "no input is uncertain. Give one a distribution, under uncertainty in the scenario or as "
            "--uncertain 'farm.failure_factor=lognormal(1, 0.3)'."
        )
    return marginals(scenario, inputs)


def sample_count(samples: int | None, model: Model, usual: int) -> int:
    """The number that is asked for, or else the model's own, or else the usual one."""
    return (model.effort.samples or usual) if samples is None else whole_option("samples", samples, 2)


class Draws(Designs):
    """Independent draws. The same inputs, count and seed give the same ones, in whatever order they are listed."""

    def __init__(self, inputs: Mapping[str, Marginal], count: int, seed: int, sets: int = 1) -> None:
        self.inputs, self.paths, self.count = inputs, list(inputs), check_count(count)
        self.bounds = {path: marginal.bounds for path, marginal in inputs.items()}
        self._sequence = SobolSequence(sets * len(inputs), seed)

    def rows(self, start: int, stop: int) -> Columns:
        return self._values(self._sequence.points(start, stop))

    def _values(self, points: NDArray[np.float64]) -> Columns:
        by_path = dict(zip(sorted(self.paths), points, strict=True))
        return {path: marginal.quantile(by_path[path]) for path, marginal in self.inputs.items()}


class CrossedDraws(Draws):
    """The designs of Saltelli et al. (2010), in SALib's order: a draw, it with each input from a second, the second."""

    def __init__(self, inputs: Mapping[str, Marginal], pairs: int, seed: int) -> None:
        super().__init__(inputs, pairs * (len(inputs) + 2), seed, sets=2)

    def rows(self, start: int, stop: int) -> Columns:
        group = len(self.paths) + 2
        first, second = map(self._values, np.split(self._sequence.points(start // group, -(-stop // group)), 2))
        columns = {}
        for index, path in enumerate(self.paths, 1):
            crossed = np.repeat(first[path][:, None], group, axis=1)
            crossed[:, index] = crossed[:, -1] = second[path]
            columns[path] = crossed.ravel()[start % group :][: stop - start]
        return columns
