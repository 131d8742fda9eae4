"""What the storm-cycle model needs of a scenario, and what it leaves unused."""

from collections.abc import Iterator

from omjax.models import economics, fleet
from omjax.models.model import paths_set
from omjax.models.storm_cycle.tables import Tables
from omjax.scenario import Scenario
from omjax.scenario.document import Problem
from omjax.scenario.schema import Crew, Failure, Job, Part, Service, Stock, Vessel
from omjax.scenario.section import Section


def lacks(scenario: Scenario) -> Iterator[Problem]:
    """The keys to add before the model can run."""
    yield from economics.lacks(scenario)
    yield from fleet.lacks(scenario)


def ignores(scenario: Scenario, tables: Tables) -> Iterator[str]:
    """The paths that are set, and have no effect."""
    by_normal_rule = scenario.stock is not None and scenario.stock.method == "normal"

    def unused_keys(section: Section) -> Iterator[str]:
        if isinstance(section, Crew):
            yield "shift_start_h"
        elif isinstance(section, Vessel):
            yield from (*fleet.unused_keys(section), "request_threshold", "renews")
            if tables.storms is None or tables.storms.by_wave_and_wind is None:
                yield "wind_limit_m_s"
        elif isinstance(section, Stock) and by_normal_rule:
            yield "order_cost"
        elif isinstance(section, Part) and by_normal_rule:
            yield "turnaround_h"
        elif isinstance(section, Failure):
            yield from ("priority", "weibull_shape", "detection", "early_repair_h", "early_parts_cost")
        elif isinstance(section, Service):
            yield from ("priority", "season_start_month", "season_end_month")

    yield from paths_set(scenario, unused_keys)
    for path in paths_set(scenario, lambda section: ["units"] if isinstance(section, Job) else []):
        yield f"the turbines behind {path} (each such job stops one)"
