"""What the engine needs to know of a model, and a model with all that it runs on."""

import abc
import dataclasses
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Self, TypeAlias

import jax
import jax.numpy as jnp
import numpy as np
import pandas as pd

from omjax.models.histories import Drawn, Lives
from omjax.models.reads import Reads
from omjax.models.site_weather import SiteWeather
from omjax.scenario import Scenario
from omjax.scenario.document import Problem
from omjax_kernels.maths.numerics import Real

Metrics: TypeAlias = dict[str, Real]


class Setting(NamedTuple):
    """What a model knows before it is traced."""

    name: str
    """The model's."""
    scenario: Scenario
    """With a value for each varied path that had none."""
    lowest: Scenario
    highest: Scenario
    """With each varied path at its upper bound."""
    weather: SiteWeather
    seed: int


class Batching(NamedTuple):
    """How the engine puts a model's designs together."""

    takes_columns: bool = False
    """`run` takes a column of designs itself. Under `vmap`, a model's own short axes would be the vectorised ones."""
    block: int | None = None
    """The most designs to run at once, for a model that needs much memory for each."""
    draws: int = 1
    """The times that it runs another model for each design."""
    draws_in_turn: bool = False
    """Draws of its uncertain inputs would not fit in memory side by side."""


class Gradient(NamedTuple):
    """How a model's slopes are taken."""

    by_differences: bool = False
    """JAX cannot differentiate it, or would take longer to compile that than a search takes to run."""
    is_noisy: bool = False
    """Its results are means of random histories, so no descent can follow them."""
    stepped: tuple[str, ...] = ()
    """The endings of paths in which it moves by steps, so that their elasticities are those of its relaxed form."""
    costs: tuple[float, float] | None = None
    """If it goes by differences and JAX can differentiate it too: the evaluations that one gradient takes as long as,
    and those that compiling it does."""

    def pays(self, gradients: int, inputs: int) -> bool:
        """Whether so many gradients come sooner by differentiation than by central differences."""
        return self.costs is not None and gradients * self.costs[0] + self.costs[1] < gradients * 2 * inputs


class Effort(NamedTuple):
    """How many designs the analyses try, unless they are told."""

    starts: int = 32
    """Of `tune`, as are the next five."""
    steps: int = 150
    batch: int = 2048
    """The designs of each round of the search for whole values."""
    surveyed: int = 8192
    patience: int = 15
    rounds: int = 200
    samples: int | None = None
    """Of any analysis that samples, in place of that analysis's usual number."""
    front: tuple[int, int] = (256, 120)
    """The starts and the steps with which `pareto` refines."""
    fit: tuple[int, int, int] = (1024, 4, 100)
    """The designs that `calibrate` surveys, the further starts that it takes from them, and the steps from each."""
    cells: int = 41
    """Along each side of the explorer's heat map."""


FRUGAL = Effort(4, 20, 32, 64, 4, 16, samples=64, front=(8, 30), fit=(32, 1, 15), cells=11)
"""For a model that steps through the days of a life."""


class Sampling(NamedTuple):
    """What it takes to train an emulator on a model of random histories, and to race its designs."""

    lives: Callable[[Scenario, Any, range], Lives]
    """The histories of these numbers, lived on the calling thread. One number is the same luck in any design."""
    in_full: Callable[[Scenario, Any], tuple[Metrics, Lives]]
    """What `run` gives, with the histories behind it."""
    jobs: Callable[[Scenario, Any], float]
    """About how many a history has, which is what its time depends on."""


class Host(NamedTuple):
    """What the engine needs of a model that runs on the CPU, outside JAX. Its scenarios hold plain numbers."""

    names: Callable[[Scenario, Any], list[str]]
    """The metrics that `run` gives, in its order, found without running it."""
    each_history: Callable[[Scenario, Any], Drawn]
    """The metrics of each random history of one design. Two designs meet the same luck in the same history."""
    sampling: Sampling | None = None


@dataclass(frozen=True)
class Model:
    """A model, with the steps that run once before it is traced. Those play no part in what is compiled."""

    run: Callable[[Scenario, Any, bool], Metrics]
    """The metrics of one design, given its tables. With the flag set, steps such as stock levels are smoothed."""
    lacks: Callable[[Scenario], Iterator[Problem]] = dataclasses.field(compare=False)
    """The keys that it needs and the scenario does not have."""
    tabulate: Callable[[Setting], Any] = dataclasses.field(compare=False)
    """Its tables: a pytree of what it measures from the weather, which all designs share."""
    reads: Reads = dataclasses.field(compare=False)
    """The keys that have a part in its results. All others that a scenario sets are reported as unused."""
    vet: Callable[[Setting, Any], None] | None = None
    """Given its tables, says what it honours only in part, and refuses what it cannot do."""
    is_farm: bool = True
    """It reads the common sections, and gives availability, cost and energy."""
    is_pooled: bool = False
    """It is given one mean turbine and no seasons of hire, and the metrics of the cash flow are added to its own."""
    keeps_dates: bool = False
    """Even so, it has the vessels that are chartered by season on their dates."""
    is_by_operation: bool = False
    """It follows each marine operation, with teams of its own, and always gives fuel."""
    is_by_job: bool = False
    """It follows single jobs, teams and vessels, and so honours working practices."""
    is_verified: bool = False
    """`tune` checks its answer in the simulation, unless told not to."""
    host: Host | None = None
    """For a model that JAX cannot trace. Its tables are no pytree, but can be pickled."""
    histories: Callable[[Scenario, Any], Drawn] | None = None
    """Draws `simulation.histories` of one design, whose spread `evaluate` adds to the exact metrics."""
    totals: Callable[[Scenario, Mapping[str, float]], Mapping[str, float]] | None = None
    """Sums of one design's metrics, which `evaluate` adds to them. A sweep does not carry them."""
    on_request: tuple[str, ...] = ()
    """The groups of metrics that a sweep carries only if they are named."""
    revision: int = 1
    """Raised whenever its results change, so that no sweep folder mixes results of two sets of rules."""
    queue_cause: str | None = None
    """The cause of downtime that it overstates when that is large."""
    batching: Batching = dataclasses.field(default_factory=Batching)
    gradient: Gradient = dataclasses.field(default_factory=Gradient)
    effort: Effort = dataclasses.field(default_factory=Effort)


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class Case:
    """A model, a scenario and the tables between them, as one pytree."""

    model: Model = dataclasses.field(metadata={"static": True})
    scenario: Scenario
    tables: Any
    weather: str = dataclasses.field(metadata={"static": True})
    """The names of the weather series that it uses, if any."""
    opened: tuple[str, ...] = dataclasses.field(default=(), metadata={"static": True})
    """The paths that have no value in the scenario, and get one in each design."""

    def in_type(self, dtype: type[np.floating[Any]]) -> Self:
        """The case with every number of one type."""
        return jax.tree.map(lambda leaf: leaf if is_seed(leaf) else np.asarray(leaf, dtype), self)


class Trained(abc.ABC):
    """A model that was made for one scenario, and that an analysis takes in place of a model's name."""

    @property
    @abc.abstractmethod
    def _model(self) -> Model: ...

    @abc.abstractmethod
    def _case_for(
        self, scenario: Scenario, frame: pd.DataFrame | None, bounds: Mapping[str, tuple[float, float]]
    ) -> Case:
        """It refuses a scenario, weather or bounds that it was not trained on."""


Choice: TypeAlias = str | Trained


def by_lane(scenario: Scenario, metrics: Metrics) -> Metrics:
    """For a model that `takes_columns`: each metric with a value for each design, or as a scalar for one."""
    shape = jnp.broadcast_shapes(*(jnp.shape(leaf) for leaf in jax.tree.leaves(scenario)))
    return {name: jnp.broadcast_to(value, shape) if shape else jnp.squeeze(value) for name, value in metrics.items()}


def seed_bits(seed: int) -> Any:
    """A seed as a table, from which a key is made within the trace."""
    return np.array([seed >> 32, seed & 0xFFFFFFFF], np.uint32)


def is_seed(leaf: Any) -> bool:
    """Whether a leaf is bits, which no precision applies to."""
    return getattr(leaf, "dtype", None) == np.uint32
