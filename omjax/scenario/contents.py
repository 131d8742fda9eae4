"""The top level of a scenario file."""

from typing import Annotated, Any, NamedTuple, Self

from pydantic import AfterValidator, Field, PlainValidator, PrivateAttr

from omjax.errors import quoted
from omjax.registry import check_model_name
from omjax.scenario.alternatives import Alternatives
from omjax.scenario.blades import BladeInspection
from omjax.scenario.distributions import Uncertain
from omjax.scenario.document import Keys
from omjax.scenario.drive_train import ConditionMonitoring
from omjax.scenario.finance import Finance
from omjax.scenario.fleet import Fleet
from omjax.scenario.marine import Campaign, Operations
from omjax.scenario.schedule import Schedule
from omjax.scenario.schema import Component, Crew, Failure, Farm, Service, Simulation
from omjax.scenario.section import Name, Section
from omjax.scenario.site import Site
from omjax.scenario.stock import Stock
from omjax.scenario.vessel import Vessel

FORMAT = 1


def _check_format(value: object) -> int:
    if str(value) not in (f"{FORMAT}", f"{FORMAT}.0"):
        raise ValueError(f"this version of omjax reads format {FORMAT}, not {quoted(value)}.")
    return FORMAT


class Taken(NamedTuple):
    """The keys, entries and lists that sections have from the farm, and do not give themselves."""

    keys: frozenset[Keys] = frozenset()
    overridden: frozenset[Keys] = frozenset()
    """Those of them to which `with_values` has given a value since."""


class Contents(Section):
    """The keys and sections of a scenario."""

    format: Annotated[int, PlainValidator(_check_format)]
    """The version of the file format, which is 1."""
    name: str = ""
    """A title for tables and plots."""
    model: Annotated[str, AfterValidator(check_model_name)] = "storm-cycle"
    """The model that runs unless another is asked for."""
    currency: str = ""
    """The unit of all money in the file."""
    farm: Farm | None = None
    site: Site | None = None
    crew: Crew | None = None
    vessels: dict[Name, Vessel] = Field(default_factory=dict)
    failures: dict[Name, Failure] = Field(default_factory=dict)
    components: dict[Name, Component] = Field(default_factory=dict)
    service: dict[Name, Service] = Field(default_factory=dict)
    operations: Operations | None = None
    installation: dict[Name, Campaign] = Field(default_factory=dict)
    decommissioning: dict[Name, Campaign] = Field(default_factory=dict)
    stock: Stock | None = None
    condition_monitoring: ConditionMonitoring | None = None
    blade_inspection: BladeInspection | None = None
    fleet: Fleet | None = None
    schedule: Schedule | None = None
    finance: Finance | None = None
    simulation: Simulation | None = None
    uncertainty: Uncertain | None = None
    """Inputs as [distributions](analyses.md#uncertainty), each as `path: normal(1, 0.2)`."""
    alternatives: Alternatives | None = None
    """Named sets of changes, each as `{path: value}`, which [`sweep` and `tune` rank](scenarios.md#alternatives)."""

    _taken: Taken = PrivateAttr(default_factory=Taken)

    @property
    def _shifts(self) -> Crew:
        """The crew, or for its hours alone the usual one."""
        return self.crew or Crew(technicians=0)

    def _takes(self, *keys: str) -> bool:
        """Whether what stands at these keys follows the farm."""
        return keys in self._taken.keys and keys not in self._taken.overridden

    def _hazard_per_h(self, name: str) -> float:
        """Of a class of failure, with its shares of the components', before `farm.failure_factor`."""
        parts = self.components.values()
        shared = (part.hazard_per_h * share for part in parts for one, share in part.shares if one == name)
        return sum(shared, self.failures[name].hazard_per_h)

    def _flatten(self) -> tuple[list[Any], tuple[Any, ...]]:
        children, layout = super()._flatten()
        return children, (layout, self._taken)

    @classmethod
    def _unflatten(cls, layout: tuple[Any, ...], children: Any) -> Self:
        contents = super()._unflatten(layout[0], children)
        contents._taken = layout[1]
        return contents
