"""The conditions on which the farm models read a key.

Their tables have `power`, and `wind_height` where wind limits apply.
"""

from collections.abc import Callable
from typing import Any

from omjax.models import fleet
from omjax.models.reads import Place, When
from omjax.scenario import Scenario
from omjax.scenario.assets import by_type
from omjax.scenario.vessel import Vessel

Names = Callable[[Scenario], set[str]]


def has(key: str) -> When:
    """The section gives another key."""
    return When(lambda at: getattr(at.section, key) is not None, f"{key} is not set")


def has_no(key: str) -> When:
    """It does not."""
    return When(lambda at: getattr(at.section, key) is None, f"{key} is set")


def among(names: Names, otherwise: str) -> When:
    """The vessel is one of some."""
    return When(lambda at: at.name in names(at.scenario), otherwise)


def any_among(names: Names, test: Callable[[Vessel], object], otherwise: str) -> When:
    """One of some vessels passes a test."""
    return When(lambda at: any(test(at.scenario.vessels[name]) for name in names(at.scenario)), otherwise)


def its_vessel(test: Callable[[Vessel], object], otherwise: str) -> When:
    """The vessel of the job passes a test."""
    return When(lambda at: test(at.scenario.vessels[at.section.vessel]), otherwise)


def named_by_jobs(scenario: Scenario) -> set[str]:
    """The vessels of the jobs, with every backup."""
    return {name for job in scenario._jobs for name in (job.vessel, job.backup) if name}


def sent_to_jobs(scenario: Scenario) -> set[str]:
    """The same in a model that steps through the weather, where a vessel on request has no backup and is none."""
    return {name for job in scenario._jobs for name in (job.vessel, fleet.backup_of(scenario, job)) if name}


def carriers(working: Names) -> Names:
    """The vessels that bring the crews of some."""
    return lambda scenario: {fleet.carrier_of(scenario.vessels, name) for name in working(scenario)}


def with_carriers(working: Names) -> Names:
    """Both."""
    return lambda scenario: working(scenario) | carriers(working)(scenario)


def _wind_to_hub(at: Place) -> Any:
    """The height of the series' wind, if that gives the energy and is carried to the hub."""
    return at.tables.power and _has_a_hub(at) and at.tables.power.height


def _has_a_hub(at: Place) -> bool:
    return any(farm.hub_height_m is not None for farm, _ in by_type(at.scenario.farm))


def _heights(at: Place) -> list[Any]:
    return [height for height in (_wind_to_hub(at), at.tables.wind_height) if height]


IDLE = "no job needs that vessel"
CARRIES_NOBODY = "that vessel brings no crew"

CHARTERED = When(lambda at: at.section.is_chartered, "that vessel is no boat on request")
PERMANENT = When(lambda at: at.section.hire != "on_request", "that vessel is on request")
FLIES = When(lambda at: at.section.flies, "that vessel is no helicopter")
FLOATS = When(lambda at: not at.section.flies, "a helicopter is paid by the hour unless it is permanent")
COMMUTES = When(lambda at: at.section.commutes, "that vessel stays at the farm")
FROM_THE_BASE = When(lambda at: not at.section.lives_at_sea, "that vessel lives in the farm")
LIVES_AT_SEA = When(
    lambda at: at.section.round_the_clock and at.section.hire == "permanent" and not at.section.flies, IDLE
)
SEATS_COUNT = When(
    lambda at: fleet.seats_limit_crews(at.section) or at.section.flies, "there are as many of that vessel as are needed"
)
HAS_ENGINE = has("power_kw")
BY_LIMITS = has_no("accessibility")
WIND_LIMITS_APPLY = When(lambda at: at.tables.wind_height, "no series of wind is used for access")

BY_OUTPUT = When(lambda at: at.scenario.farm.capacity_factor is None, "there is a capacity_factor")
BY_SITE_WIND = When(lambda at: at.tables.power is None, "energy comes from the weather series")
WIND_TO_HUB = When(_wind_to_hub, "energy does not come from wind at another height")
SITE_WIND_TO_HUB = When(
    lambda at: at.scenario.site.wind.height_m is not None and _has_a_hub(at),
    "site.wind.height_m and farm.hub_height_m go together",
)
WEIGHS_BY_WIND = When(
    lambda at: any(farm.power_curve for farm, _ in by_type(at.scenario.farm)) and _has_a_hub(at),
    "no wind is carried to the hub",
)
"""A model that weighs lost hours by their wind does so even where site.wind gives the energy."""
SERIES_WIND = When(_heights, "no wind of a series is carried to another height")
OWN_SERIES_WIND = When(
    lambda at: any(height.given_m is not None for height in _heights(at)), "no wind of that file is used"
)

OFFSHORE = When(lambda at: at.scenario.site.offshore_base, "the base is onshore")
ONE_PORT = When(
    lambda at: at.scenario.site.port is None or at.scenario.site.port.distance_km is None, "site.port has its own"
)
ONSHORE = When(lambda at: not at.scenario.site.offshore_base, "the crews live offshore")


WORKS = among(sent_to_jobs, IDLE)
USED = among(with_carriers(sent_to_jobs), IDLE)
NOT_SEASONAL = When(lambda at: not at.section.season, "that vessel is hired by season")
SEASONAL = When(lambda at: at.section.season, "that vessel is not hired by season")
ORDERED = When(lambda at: not at.section.is_booked, "that vessel comes on fixed dates")
ON_A_GRID = When(lambda at: not at.scenario.farm.layout, "there is a layout")
