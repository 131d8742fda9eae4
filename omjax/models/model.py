"""What the engine needs to know of a model, and a model with all that it runs on."""

import dataclasses
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Self, TypeAlias

import jax
import numpy as np

from omjax.models.site_weather import SiteWeather
from omjax.scenario import Scenario
from omjax.scenario.document import Problem
from omjax_kernels.numerics import Real

Metrics: TypeAlias = dict[str, Real]


@dataclass(frozen=True)
class Model:
    """A model, with the steps that run once before it is traced."""

    run: Callable[[Scenario, Any, bool], Metrics]
    """The metrics of one design, given its tables. With the flag set, steps such as stock levels are smoothed."""
    lacks: Callable[[Scenario], Iterator[Problem]]
    """The keys that it needs and the scenario does not have."""
    tabulate: Callable[[Scenario, SiteWeather], Any]
    """Its tables: a pytree of what it measures from the weather, which all designs share."""
    ignores: Callable[[Scenario, Any], Iterator[str]]
    """The paths that the scenario sets and that it cannot honour with these tables."""


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class Case:
    """A model, a scenario and the tables between them, as one pytree."""

    model: Model = dataclasses.field(metadata={"static": True})
    scenario: Scenario
    tables: Any
    weather: str = dataclasses.field(metadata={"static": True})
    """The names of the weather series that it uses, if any."""

    def in_type(self, dtype: type[np.floating[Any]]) -> Self:
        """The case with every number of one type."""
        return jax.tree.map(lambda leaf: np.asarray(leaf, dtype), self)
