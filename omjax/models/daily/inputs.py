"""What the daily models leave unused."""

from collections.abc import Iterator

from omjax.models import fleet
from omjax.models.daily.layout import backup_of
from omjax.models.daily.tables import Tables
from omjax.models.model import paths_set
from omjax.scenario import Scenario
from omjax.scenario.schema import Crew, Failure, Job, Part
from omjax.scenario.section import Section
from omjax.scenario.site import Site
from omjax.scenario.vessel import Vessel


def ignores(scenario: Scenario, tables: Tables) -> Iterator[str]:
    """The paths that are set, and have no effect."""

    def unused_keys(section: Section) -> Iterator[str]:
        if isinstance(section, Site):
            yield from ("storms", "access")
            yield from ["wind"] if tables.power else []
        elif isinstance(section, Crew):
            yield from ("extra_cost_per_year", "whole_days")
        elif isinstance(section, Vessel):
            yield from fleet.unused_keys(section)
            yield from ["wind_limit_m_s"] if tables.wind is None else []
        elif isinstance(section, Job):
            yield from ["backup"] if backup_of(scenario, section) is None else []
            yield from ["priority"] if scenario.vessels[section.vessel].is_chartered else []
            if isinstance(section, Failure) and section.detection is None:
                yield from ("early_repair_h", "early_parts_cost")
        elif isinstance(section, Part) and scenario.stock and scenario.stock.method != "normal":
            yield "variation"

    return paths_set(scenario, unused_keys)
