"""The jobs that can never be done, and why."""

import math

from omjax.models.simulation.homes import Homes
from omjax.models.simulation.routes import Routes, moves_by_weather, sail_h
from omjax.models.simulation.towing import Towing
from omjax.models.simulation.work import Work
from omjax.scenario import Scenario
from omjax_kernels.simulation.records.codes import EPS


def lacks_crew(scenario: Scenario, work: Work) -> bool:
    """Whether there are too few technicians for one team."""
    assert scenario.crew
    return work.team > round(scenario.crew.technicians)


def why_never(scenario: Scenario, routes: Routes, homes: Homes, row: int, work: Work) -> str | None:
    """Why a job can never be done, if it cannot."""
    assert scenario.crew
    if work.towing:
        return _why_not_towed(scenario, routes, row, work.towing)
    if lacks_crew(scenario, work):
        return f"a team is {work.team} technicians, and the crew has {round(scenario.crew.technicians)}"
    names = dict.fromkeys(filter(None, (work.job.vessel, work.backup, *work.helpers)))
    reasons = [hindrance(scenario, routes, homes, row, work, name) for name in names]
    return ", and ".join(dict.fromkeys(filter(None, reasons))) if all(reasons) else None


def hindrance(scenario: Scenario, routes: Routes, homes: Homes, row: int, work: Work, name: str) -> str | None:
    """Why a vessel can never do a job at the farm, if it cannot."""
    vessel, carrier = scenario.vessels[name], work.carrier or name
    if lacking := _why_absent(scenario, name, carrier, vessel.mother):
        return lacking
    boat = scenario.vessels[carrier]
    seats = math.inf if boat.passengers is None else round(boat.passengers)
    if seats < work.team and not boat.flies:
        return f"a team of {work.team} does not fit in the {seats} seats of one {carrier}"
    if homes.aboard and (people := homes.at_hand(scenario, carrier)) < work.team:
        where = f"live on {ship}" if (ship := homes.ship_of(scenario, carrier)) else "are ashore"
        return f"a team is {work.team} technicians, and {people} {where}"
    flight_h = 2 * sail_h(scenario, boat) + boat.transfer_h
    further_h = flight_h * (math.ceil(work.team / seats) - 1) if boat.flies and work.team > seats else 0.0
    stay_h = max(work.least_h, 2 * sail_h(scenario, boat)) if boat.flies else work.least_h
    own = list(scenario.vessels).index(name)
    for route in [own, routes.of_work[row]] if work.carrier else [own]:
        needed_h = 2 * (routes.ways[route].voyage_h + further_h) + stay_h
        if routes.longest_h[route] < needed_h - EPS:
            shift = "" if vessel.round_the_clock else " and within a shift"
            return f"no spell within the limits of {name}{shift} holds the {needed_h:.3g} h that a visit takes"
    if moves_by_weather(vessel) and routes.longest_h[routes.to_sail((name,))] <= vessel.transfer_h:
        return f"the weather never lets {name} sail to a turbine"
    leaves = vessel.is_chartered and not (vessel.renews or vessel.finishes_job or vessel.is_booked)
    if leaves and vessel.charter_h and vessel.charter_h < 2 * vessel.transfer_h + work.least_h - EPS:
        return f"the charter of {name} is shorter than a visit"
    return None


def _why_absent(scenario: Scenario, *names: str | None) -> str | None:
    for name in filter(None, names):
        if (count := scenario.vessels[name].count) is not None and round(count) == 0:
            return f"there is no {name}"
    return None


def _why_not_towed(scenario: Scenario, routes: Routes, row: int, towing: Towing) -> str | None:
    assert scenario.site
    if lacking := _why_absent(scenario, *towing.party):
        return lacking
    if (port := scenario.site.port) and port.berths is not None and round(port.berths) == 0:
        return "the port has no berth"
    for route, hours, what in (
        (routes.of_work[row], towing.tow_h + towing.unbroken_h, "the tow and its mounting take"),
        (routes.to_sail(towing.party), towing.alone_h, "the voyage takes"),
    ):
        if routes.longest_h[route] < max(hours - EPS, EPS):
            return f"no spell within the limits of {' and '.join(towing.party)} holds the {hours:.3g} h that {what}"
    return None
