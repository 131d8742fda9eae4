"""What the engine needs to know of a model."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from omjax.scenario import Scenario
from omjax.scenario.document import Problem
from omjax_kernels.numerics import Real

Metrics: TypeAlias = dict[str, Real]


@dataclass(frozen=True)
class Model:
    """A model, with the checks that run once before it is traced."""

    run: Callable[[Scenario, bool], Metrics]
    """The metrics of one design. With the flag set, steps such as whole stock levels are smoothed."""
    lacks: Callable[[Scenario], Iterator[Problem]]
    """The keys that it needs and the scenario does not have."""
    ignores: Callable[[Scenario], Iterator[str]]
    """The paths that the scenario sets and it cannot honour."""
