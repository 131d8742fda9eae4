"""What the closed-form models leave unused."""

from collections.abc import Iterator, Mapping, Sequence

from omjax.models import fleet
from omjax.models.model import paths_set
from omjax.scenario import Scenario
from omjax.scenario.schema import Crew, Failure, Job, Part, Service, Stock
from omjax.scenario.section import Section
from omjax.scenario.vessel import Vessel


def unused_paths(scenario: Scenario, has_wind: bool, by_model: Mapping[type[Section], Sequence[str]]) -> Iterator[str]:
    """The paths that are set and have no effect in any of them, and those that one model names in each section."""
    by_normal_rule = scenario.stock is not None and scenario.stock.method == "normal"

    def unused_keys(section: Section) -> Iterator[str]:
        if isinstance(section, Crew):
            yield "shift_start_h"
        elif isinstance(section, Vessel):
            yield from (*fleet.unused_keys(section), "request_threshold", "renews")
            yield from [] if has_wind else ["wind_limit_m_s"]
        elif isinstance(section, Stock) and by_normal_rule:
            yield "order_cost"
        elif isinstance(section, Part) and by_normal_rule:
            yield "turnaround_h"
        elif isinstance(section, Failure):
            yield from ("priority", "weibull_shape", "detection", "early_repair_h", "early_parts_cost")
        elif isinstance(section, Service):
            yield "priority"
        yield from by_model.get(type(section), ())

    yield from paths_set(scenario, unused_keys)
    for path in paths_set(scenario, lambda section: ["units"] if isinstance(section, Job) else []):
        yield f"the turbines behind {path} (each such job stops one)"
