"""What tuning aims for: an objective, and requirements on other metrics."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from omjax.analysis.metric_kinds import group_of
from omjax.engine.metric_choice import one_metric, unknown_metric
from omjax.errors import InputError, quoted
from omjax.files.numbers import parse_number

_SHARES = ("availability", "energy_availability", "fill_rate")


@dataclass(frozen=True)
class Requirement:
    """A bound on a metric. `sign` is 1 for an upper bound and -1 for a lower one."""

    text: str
    metric: str
    sign: int
    bound: float
    strict: bool

    def excess(self, metrics: Mapping[str, Any], reference: Mapping[str, Any]) -> Any:
        """How far past the bound the metric is, as a share of its size; negative within it."""
        return self.sign * (metrics[self.metric] - self.bound) / (abs(self.bound) or reference[self.metric])

    def is_met(self, metrics: "Mapping[str, Any] | pd.Series[float]") -> Any:
        """Whether a design, or each of many, meets it."""
        past = self.sign * (metrics[self.metric] - self.bound)
        return past < 0 if self.strict else past <= 0


@dataclass(frozen=True)
class Goal:
    """A metric to minimise, with `sign` -1 to maximise it, subject to requirements."""

    metric: str
    sign: int
    requirements: tuple[Requirement, ...]

    @property
    def metrics(self) -> tuple[str, ...]:
        """The metrics that it reads."""
        return tuple(dict.fromkeys([self.metric, *(need.metric for need in self.requirements)]))

    def rank(self, metrics: "pd.Series[float]") -> tuple[int, float, float]:
        """A key that sorts designs from the best: first those that meet the requirements, then the nearest."""
        values, unit = {name: metrics[name] for name in self.metrics}, dict.fromkeys(self.metrics, 1.0)
        missed = [need.excess(values, unit) for need in self.requirements if not need.is_met(metrics)]
        return bool(missed), sum(missed), self.sign * metrics[self.metric]


def parse_goal(
    minimize: str | None, maximize: str | None, require: str | Sequence[str], available: Sequence[str]
) -> Goal:
    """The goal, or every problem with it."""
    if (minimize is None) == (maximize is None):
        raise InputError(f"name one metric, either to minimize or to maximize, such as {one_metric(None, available)}.")
    metric = str(maximize if minimize is None else minimize)
    problems = [] if metric in available else [unknown_metric(metric, available)]
    requirements = []
    for text in [require] if isinstance(require, str) else require:
        try:
            requirements.append(_parse_requirement(str(text), available))
        except ValueError as error:
            problems.append(f"require {quoted(text)}: {error}")
    if problems:
        raise InputError(*problems)
    return Goal(metric, -1 if minimize is None else 1, tuple(requirements))


def required_metrics(require: str | Sequence[str]) -> list[str]:
    """The metrics that some requirements name, before they are checked."""
    return [match[1] for text in ([require] if isinstance(require, str) else require) if (match := _split(str(text)))]


def _split(text: str) -> re.Match[str] | None:
    return re.fullmatch(r"\s*(.+?)\s*([<>])(=?)([^<>=]+)", text.replace("≥", ">=").replace("≤", "<="))


def _parse_requirement(text: str, available: Sequence[str]) -> Requirement:
    if not (match := _split(text)):
        raise ValueError("expected METRIC>=NUMBER or METRIC<=NUMBER. In a shell, put it in quotes.")
    metric, bound = match[1], parse_number(match[4])
    if metric not in available:
        raise ValueError(unknown_metric(metric, available))
    if group_of(metric) in _SHARES and bound > 1:
        raise ValueError(f"{metric} is a share from 0 to 1. For {bound:g}%, write {bound / 100:g}.")
    return Requirement(text.strip(), metric, 1 if match[2] == "<" else -1, bound, strict=not match[3])
