"""What the operations model needs of a scenario, and what it leaves unused."""

from collections.abc import Iterator

from omjax.models import economics
from omjax.models.model import paths_set
from omjax.models.operations.layout import party_of, rows_of
from omjax.models.operations.tables import Tables
from omjax.scenario import Scenario
from omjax.scenario.document import Problem
from omjax.scenario.schema import Crew, Failure, Job, Simulation
from omjax.scenario.section import Section
from omjax.scenario.site import Site
from omjax.scenario.vessel import Vessel


def lacks(scenario: Scenario) -> Iterator[Problem]:
    """The keys that it needs and the scenario does not have."""
    yield from economics.lacks_to_price(scenario)
    if not (rows := rows_of(scenario)):
        yield Problem(
            ("failures",), "the operations model needs some work. Add a failure, a service or a table of them."
        )
    for row in rows:
        party = {name: scenario.vessels[name] for name in party_of(scenario, row)}
        is_apart = row.job.is_towed or row.job.location == "port"
        for name, vessel in party.items():
            if vessel.speed_km_h is None and (vessel.commutes or (is_apart and name == row.job.vessel)):
                yield Problem(("vessels", name, "speed_km_h"), "this vessel sails from the port. Add its speed.")
        if row.job.is_towed and all(vessel.towing_speed_km_h is None for vessel in party.values()):
            message = f'none of its vessels can tow. Add vessels.{row.job.vessel}.towing_speed_km_h, or "towed: false".'
            yield Problem(row.keys, message)


def ignores(scenario: Scenario, tables: Tables) -> Iterator[str]:
    """The paths that are set, and have no effect."""

    def unused_keys(section: Section) -> Iterator[str]:
        if isinstance(section, Site):
            yield from ("storms", "access", *["wind"] * bool(tables.power))
        elif isinstance(section, Crew):
            yield from ("shift_start_h", "extra_cost_per_year", "whole_days")
        elif isinstance(section, Vessel):
            yield from ("passengers", "collection_h", "request_threshold", "renews")
            yield from (
                () if section.is_chartered else ("mobilisation_h", "mobilisation_cost", "charter_h", "waiting_day_rate")
            )
            yield from () if section.flies else ("hour_rate", "minimum_flight_h")
            yield from () if section.accessibility is None else ("wave_limit_m", "wind_limit_m_s")
            yield from () if tables.waits and tables.waits.wind_height else ["wind_limit_m_s"]
        elif isinstance(section, Simulation):
            yield "first_year"
        elif isinstance(section, Job):
            yield from ("backup", "priority")
        if isinstance(section, Failure) and section.interval_h is None:
            yield from ("tolerance", "grouping", "group_size")
            yield from ("early_repair_h", "early_parts_cost") if section.detection is None else ()

    yield from paths_set(scenario, unused_keys)
    yield from ["stock"] if scenario.stock else []
    if (scenario.crew and scenario.crew.cost_per_year) or any(v.hire == "permanent" for v in scenario.vessels.values()):
        yield "the numbers of technicians and vessels as limits (they are paid for, and always free)"
