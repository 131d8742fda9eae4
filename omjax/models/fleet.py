"""What the farm models agree on about vessels and their crews."""

from collections.abc import Iterator, Mapping

import jax.numpy as jnp
from jax import Array

from omjax.scenario import Scenario
from omjax.scenario.document import Problem
from omjax.scenario.schema import Job
from omjax.scenario.site import Site
from omjax.scenario.vessel import Vessel
from omjax_kernels.logistics.flights import round_trip_cost
from omjax_kernels.maths.numerics import Real

NO_LIMIT = 1e5
"""More crews than any farm has turbines."""
BUSIEST = 0.8
"""The most of its time that each vessel on request works, where their number is open."""


def carrier_of(vessels: Mapping[str, Vessel], name: str) -> str:
    """A vessel on request stays at the farm. Its crew commutes on the first permanent boat, or lives aboard."""
    if not vessels[name].is_chartered or vessels[name].round_the_clock:
        return name
    return next((other for other, boat in vessels.items() if is_crew_boat(boat)), name)


def backup_of(scenario: Scenario, job: Job) -> str | None:
    """The job's backup. A vessel on request has none, and is none."""
    if job.backup is None or any(scenario.vessels[name].is_chartered for name in (job.vessel, job.backup)):
        return None
    return job.backup


def is_crew_boat(vessel: Vessel) -> bool:
    """Whether it floats, is there all year, and is no daughter craft."""
    return vessel.hire == "permanent" and not vessel.flies and vessel.mother is None


def helpers_of(scenario: Scenario, name: str) -> list[str]:
    """The vessels that share its jobs."""
    return [other for other, vessel in scenario.vessels.items() if (vessel.helps or vessel.mother) == name]


def seats_limit_crews(vessel: Vessel) -> bool:
    """A helicopter flies again for those left behind, and an open number of charters has no limit."""
    is_counted = vessel.count is not None or not vessel.is_chartered
    return vessel.passengers is not None and is_counted and not vessel.flies


def hire_cost(vessel: Vessel, days: Real, waiting_days: Real) -> Real:
    """Of some days on hire, of which some are spent waiting for weather."""
    if vessel.waiting_day_rate is None:
        return days * vessel.day_rate
    return (days - waiting_days) * vessel.day_rate + waiting_days * vessel.waiting_day_rate


def flight_cost(site: Site | None, helicopter: Vessel) -> Real:
    """Of a round trip from the port."""
    assert site
    return round_trip_cost(helicopter.hour_rate, 2 * helicopter.voyage_h(site.commute_km), helicopter.minimum_flight_h)


def whole_teams(people: Real, team: Real, relaxed: bool) -> Array:
    """The whole teams that some people make, joined by straight lines between whole numbers of people."""
    size = jnp.maximum(team, 1.0)
    if relaxed:
        # At exactly one team, a clip would keep half the slope of the ramp below it.
        crews = people / size * jnp.where(people >= size, 1.0, jnp.maximum(people - size + 1, 0.0))
    else:
        whole = jnp.floor(people)
        fewer, more = (jnp.floor(count / size + 1e-4) for count in (whole, whole + 1))
        crews = fewer + (people - whole) * (more - fewer)
    return jnp.where(team > 0, crews, NO_LIMIT)


def lacks(scenario: Scenario) -> Iterator[Problem]:
    """The speeds that the voyages need."""
    used = {carrier_of(scenario.vessels, name) for job in scenario._jobs for name in (job.vessel, job.backup) if name}
    used |= {helper for name in used for helper in helpers_of(scenario, name)}
    for name, vessel in scenario.vessels.items():
        if name in used and vessel.commutes and vessel.speed_km_h is None:
            does = "moves teams about the farm" if vessel.lives_at_sea else "carries crews from the port"
            yield Problem(("vessels", name, "speed_km_h"), f"this vessel {does}. Add its speed.")
