"""The inputs that some models have no use for, whatever else they leave out."""

import collections
from collections.abc import Iterable, Iterator

from omjax.models import fleet
from omjax.models.model import paths_set
from omjax.scenario import Scenario
from omjax.scenario.marine import Marine
from omjax.scenario.schema import Crew, Failure, Job, Part, Service, Simulation
from omjax.scenario.section import Section
from omjax.scenario.site import Site
from omjax.scenario.vessel import Vessel

_MARINE = [key for key, field in Marine.model_fields.items() if field.default != ""]
_PRACTICES: dict[type[Section], tuple[str, ...]] = {
    Site: ("spacing_km",),
    Crew: ("minimum_work_h", "jobs_per_shift", "unfinished_first"),
    Vessel: ("finishes_job", "booked_dates", "teams", "sails", "from_year", "until_year"),
    Failure: ("stays_stopped", "one_window"),
    Service: ("stays_stopped", "first_due_h"),
    Simulation: ("weather_years",),
}


def by_all(scenario: Scenario) -> Iterator[str]:
    """Those that no farm model uses."""
    base, farm = scenario.site.base if scenario.site else None, scenario.farm
    yield from (
        key for key in ("condition_monitoring", "blade_inspection", "fleet", "schedule") if getattr(scenario, key)
    )
    if base and base.location == "onshore" and base.distance_km:
        yield "site.base.distance_km, as the base is onshore"
    if farm and farm.capacity_factor is None and farm.rated_power_kw is not None:
        yield "farm.rated_power_kw, as there is no capacity_factor"
    if farm and farm.capacity_factor is not None:
        sources = (key for key in ("power_curve", "power_matrix") if getattr(farm, key))
        yield from (f"the shape of farm.{key}, as there is a capacity_factor" for key in sources)


def without_operations(scenario: Scenario) -> Iterator[str]:
    """Those that only the operations model uses."""

    def keys(section: Section) -> list[str]:
        if isinstance(section, Vessel):
            return ["waiting_day_rate", "towing_speed_km_h", "towing_load"]
        if isinstance(section, Failure):
            return [*_MARINE, "interval_h", "uncertainty_level", "tolerance"]
        return [*_MARINE, "preparation_h", "power_loss"] if isinstance(section, Service) else []

    yield from _once_each(paths_set(scenario, keys))
    yield from (key for key in ("operations", "installation", "decommissioning") if getattr(scenario, key))


def without_jobs(scenario: Scenario) -> Iterator[str]:
    """The working practices, which only a model of single jobs can honour."""
    return _once_each(paths_set(scenario, lambda section: _PRACTICES.get(type(section), ())))


def when_stepping(scenario: Scenario, section: Section, has_power: bool, has_wind: bool) -> Iterator[str]:
    """The keys of a section that have no effect in a model that steps through a series of weather."""
    if isinstance(section, Site):
        yield from ("storms", "access")
        yield from ["wind"] if has_power else []
    elif isinstance(section, Crew):
        yield from ("extra_cost_per_year", "whole_days")
    elif isinstance(section, Vessel):
        yield from fleet.unused_keys(section)
        yield from [] if has_wind else ["wind_limit_m_s"]
    elif isinstance(section, Job):
        yield from ["backup"] if fleet.backup_of(scenario, section) is None else []
        if isinstance(section, Failure) and section.detection is None:
            yield from ("early_repair_h", "early_parts_cost")
    elif isinstance(section, Part) and scenario.stock and scenario.stock.method != "normal":
        yield "variation"


def _once_each(paths: Iterable[str]) -> Iterator[str]:
    """A key that several entries set is named once."""
    alike = collections.defaultdict(list)
    for path in paths:
        keys = path.split(".")
        alike[f"{keys[0]}.*.{keys[-1]}"].append(path)
    return (paths[0] if len(paths) == 1 else pattern for pattern, paths in alike.items())
