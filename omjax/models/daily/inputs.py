"""What `backlog` leaves unused."""

from collections.abc import Iterator

from omjax.models import unused
from omjax.models.daily.tables import Tables
from omjax.models.model import paths_set
from omjax.scenario import Scenario
from omjax.scenario.schema import Job
from omjax.scenario.section import Section


def ignores(scenario: Scenario, tables: Tables) -> Iterator[str]:
    """The paths that are set, and have no effect."""

    def unused_keys(section: Section) -> Iterator[str]:
        yield from unused.when_stepping(scenario, section, tables.power is not None, tables.wind is not None)
        if isinstance(section, Job) and scenario.vessels[section.vessel].is_chartered:
            yield "priority"

    return paths_set(scenario, unused_keys)
