"""The ways to the turbines, with their spells, and the jobs that none of them is good for."""

import functools
import math
from typing import Any, NamedTuple

import numpy as np

from omjax.models.simulation import compiled
from omjax.models.simulation.memory import State, table
from omjax.models.simulation.tables import Tables, calm_hours, resamples
from omjax.models.simulation.work import Work, least_work_h
from omjax.scenario import Scenario
from omjax.scenario.vessel import Vessel
from omjax_kernels.simulation.records.codes import EPS, YEAR_H


class Way(NamedTuple):
    """A row of `routes`. It is calm when all the vessels of any one group are within their limits."""

    groups: tuple[tuple[str, ...], ...]
    round_the_clock: bool
    voyage_h: float
    shortest_h: float
    from_h: float = 0.0
    until_h: float = math.inf


class Routes(NamedTuple):
    """The routes of a design, with their spells in the years of the series in order."""

    rows: Any
    calm: Any
    spells: Any
    of_work: list[int]
    """The route that explains each work's waits."""
    ways: list[Way]
    longest_h: list[float]
    """Of each route's spells."""
    working_h: list[float]
    """The hours of all each route's spells, less their voyages."""


def sail_h(scenario: Scenario, vessel: Vessel) -> float:
    """From the crews' base to the farm, for a vessel that does not stay there."""
    assert scenario.site
    travels = (vessel.commutes or vessel.flies) and vessel.speed_km_h is not None
    return scenario.site.commute_km / vessel.speed_km_h if travels and vessel.speed_km_h else 0.0


def years_h(vessel: Vessel) -> tuple[float, float]:
    """The hours between which a vessel can be there."""
    from_h = 0.0 if vessel.from_year is None else (round(vessel.from_year) - 1.0) * YEAR_H
    return from_h, math.inf if vessel.until_year is None else round(vessel.until_year) * float(YEAR_H)


def renews(vessel: Vessel) -> bool:
    """Whether a vessel on request stays for as long as it has work. If so, `finishes_job` means nothing."""
    return not vessel.booked_dates and (vessel.renews or not vessel.charter_h)


def surveyed_h(scenario: Scenario, tables: Tables) -> float:
    """The hours over which the routes are found. A history that draws its years may meet any."""
    assert scenario.farm
    return max(scenario.farm.life_years, tables.weather.years * resamples(scenario)) * float(YEAR_H)


def set_calendar(state: State, scenario: Scenario, tables: Tables, end_h: float) -> None:
    """Write the shifts, and the years of the series in order."""
    farm, crew = state.farm, scenario.crew
    assert crew
    farm.end_h, farm.years, farm.series_years = end_h, state.rows["years"], tables.weather.years
    farm.shifts, farm.shift_start_h, farm.routes = round(crew.shifts_per_day), crew.shift_start_h, state.rows["routes"]
    farm.shift_h, farm.least_work_h = min(crew.shift_h, 24 / farm.shifts), least_work_h(scenario)
    state.of("years").source = np.arange(farm.years) % farm.series_years


def find_routes(scenario: Scenario, tables: Tables, works: list[Work]) -> Routes:
    """Each vessel's own route, and then those that explain the waits of jobs that depend on more than that."""
    assert scenario.crew
    ways = [_own_way(scenario, works, name) for name in scenario.vessels]
    explaining = [_way_of(scenario, work) for work in works]
    ways += [way for way in dict.fromkeys(explaining) if way not in ways]
    end_h = surveyed_h(scenario, tables)
    state = State.empty({"routes": len(ways), "years": math.ceil(end_h / YEAR_H - 1e-9)})
    set_calendar(state, scenario, tables, end_h)
    rows, room = state.of("routes"), (math.ceil(end_h / 24) + 2) * (13 + 2 * round(scenario.crew.shifts_per_day))
    for field in Way._fields[1:]:
        rows[field] = [getattr(way, field) for way in ways]
    rows.first = rows.spell = np.arange(len(ways)) * room
    within = {name: calm_hours(scenario, tables.weather, vessel) for name, vessel in scenario.vessels.items()}
    calm, spells = table("calm", len(ways) * tables.weather.years * YEAR_H), table("spells", len(ways) * room)
    for way, hours in zip(ways, calm.is_calm.reshape(len(ways), tables.weather.years * YEAR_H), strict=True):
        together = (functools.reduce(np.logical_and, (within[name] for name in group)) for group in way.groups)
        hours[:] = functools.reduce(np.logical_or, together)
    compiled.call("tabulate", state.world(calm=calm, spells=spells))
    starts_h, ends_h = np.asarray(spells.start_h), np.asarray(spells.end_h)
    spans = (slice(first, first + count - 1) for first, count in zip(rows["first"], rows["count"], strict=True))
    lengths_h = [ends_h[span] - starts_h[span] for span in spans]
    longest_h = [float(each.max(initial=0.0)) for each in lengths_h]
    working_h = [float(np.sum(each - 2 * way.voyage_h)) for each, way in zip(lengths_h, ways, strict=True)]
    return Routes(rows, calm, spells, [ways.index(way) for way in explaining], ways, longest_h, working_h)


def _voyage_h(scenario: Scenario, name: str) -> float:
    return sail_h(scenario, scenario.vessels[name]) + scenario.vessels[name].transfer_h


def _own_way(scenario: Scenario, works: list[Work], name: str) -> Way:
    vessel, voyage_h = scenario.vessels[name], _voyage_h(scenario, name)
    least_h = min((w.least_h for w in works if name in (w.job.vessel, w.backup, w.carrier)), default=math.inf)
    least_h = min(least_h, least_work_h(scenario))
    return Way(((name,),), vessel.round_the_clock, voyage_h, 2 * voyage_h + least_h, *years_h(vessel))


def _way_of(scenario: Scenario, work: Work) -> Way:
    name = work.job.vessel
    together = (name, work.carrier) if work.carrier else (name,)
    voyage_h = max(_voyage_h(scenario, each) for each in together)
    groups = (together, (work.backup,)) if work.backup else (together,)
    return Way(groups, scenario.vessels[name].round_the_clock, voyage_h, 2 * voyage_h + work.least_h)


def lacks_crew(scenario: Scenario, work: Work) -> bool:
    """Whether there are too few technicians for one team."""
    assert scenario.crew
    return work.team > round(scenario.crew.technicians)


def hindrance(scenario: Scenario, routes: Routes, row: int, work: Work, name: str) -> str | None:
    """Why a vessel can never do a job, if it cannot."""
    vessel, carrier = scenario.vessels[name], work.carrier or name
    for each in dict.fromkeys((name, carrier)):
        if (count := scenario.vessels[each].count) is not None and round(count) == 0:
            return f"there is no {each}"
    boat = scenario.vessels[carrier]
    seats = math.inf if boat.passengers is None else round(boat.passengers)
    if seats < work.team and not boat.flies:
        return f"a team of {work.team} does not fit in the {seats} seats of one {carrier}"
    flight_h = 2 * sail_h(scenario, boat) + boat.transfer_h
    further_h = flight_h * (math.ceil(work.team / seats) - 1) if boat.flies and work.team > seats else 0.0
    stay_h = max(work.least_h, 2 * sail_h(scenario, boat)) if boat.flies else work.least_h
    own = list(scenario.vessels).index(name)
    for route in [own, routes.of_work[row]] if work.carrier else [own]:
        needed_h = 2 * (routes.ways[route].voyage_h + further_h) + stay_h
        if routes.longest_h[route] < needed_h - EPS:
            shift = "" if vessel.round_the_clock else " and within a shift"
            return f"no spell within the limits of {name}{shift} holds the {needed_h:.3g} h that a visit takes"
    leaves = vessel.is_chartered and not (vessel.renews or vessel.finishes_job or vessel.booked_dates)
    if leaves and vessel.charter_h and vessel.charter_h < 2 * vessel.transfer_h + work.least_h - EPS:
        return f"the charter of {name} is shorter than a visit"
    return None


def why_never(scenario: Scenario, routes: Routes, row: int, work: Work) -> str | None:
    """Why a job can never be done, if it cannot."""
    assert scenario.crew
    if lacks_crew(scenario, work):
        return f"a team is {work.team} technicians, and the crew has {round(scenario.crew.technicians)}"
    reasons = [hindrance(scenario, routes, row, work, name) for name in (work.job.vessel, work.backup) if name]
    return ", and ".join(filter(None, reasons)) if all(reasons) else None
