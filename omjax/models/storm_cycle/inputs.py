"""What the storm-cycle model needs of a scenario, and what it leaves unused."""

from collections.abc import Iterator

from omjax.models import economics
from omjax.models.storm_cycle.access import carrier_of
from omjax.models.storm_cycle.tables import Tables
from omjax.scenario import Scenario
from omjax.scenario.document import Problem
from omjax.scenario.paths import sections
from omjax.scenario.schema import Crew, Part, Stock, Vessel
from omjax.scenario.section import Section

_CHARTER_KEYS = ("collection_h", "mobilisation_h", "mobilisation_cost", "charter_h")


def lacks(scenario: Scenario) -> Iterator[Problem]:
    """The keys to add before the model can run."""
    yield from economics.lacks(scenario)
    jobs = [*scenario.failures.values(), *scenario.service.values()]
    used = {carrier_of(scenario.vessels, name) for job in jobs for name in (job.vessel, job.backup) if name}
    for name, vessel in scenario.vessels.items():
        if name in used and vessel.commutes and vessel.speed_km_h is None:
            yield Problem(("vessels", name, "speed_km_h"), "this vessel carries crews from the port. Add its speed.")


def ignores(scenario: Scenario, tables: Tables) -> Iterator[str]:
    """The paths that are set, and have no effect."""
    for keys, section in sections(scenario):
        for key in _unused_keys(scenario, tables, section):
            if getattr(section, key) != type(section).model_fields[key].default:
                yield ".".join((*keys, key))


def _unused_keys(scenario: Scenario, tables: Tables, section: Section) -> Iterator[str]:
    by_normal_rule = scenario.stock is not None and scenario.stock.method == "normal"
    if isinstance(section, Crew):
        yield "shift_start_h"
    elif isinstance(section, Vessel):
        if section.accessibility is not None:
            yield "wave_limit_m"
        elif tables.storms is None or tables.storms.by_wave_and_wind is None:
            yield "wind_limit_m_s"
        if not section.is_chartered:
            yield from _CHARTER_KEYS
        if not section.flies:
            yield from ("hour_rate", "minimum_flight_h")
        elif section.hire == "on_request":
            yield "day_rate"
    elif isinstance(section, Stock) and by_normal_rule:
        yield "order_cost"
    elif isinstance(section, Part) and by_normal_rule:
        yield "turnaround_h"
