"""The ways to the turbines and to the port, with their spells."""

import functools
import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from omjax.models.simulation import compiled
from omjax.models.simulation.memory import State, table
from omjax.models.simulation.stays import hours_in_season, years_h
from omjax.models.simulation.tables import Tables, calm_hours, resamples
from omjax.models.simulation.work import Work, least_work_h
from omjax.scenario import Scenario
from omjax.scenario.layout import grid_move
from omjax.scenario.vessel import Vessel
from omjax_kernels.simulation.records.codes import YEAR_H

_MOMENT_H = 0.01


class Way(NamedTuple):
    """A row of `routes`. It is calm when all the vessels of any one group are within their limits."""

    groups: tuple[tuple[str, ...], ...]
    round_the_clock: bool
    voyage_h: float
    shortest_h: float
    from_h: float = 0.0
    until_h: float = math.inf
    sail_h: float = 0.0
    to: str = "work"
    """Whether the limits are those to `work`, to `sail` or to `tow`."""
    wave_limit_m: float | None = None
    """That of the job."""


class Routes(NamedTuple):
    """The routes of a design, with their spells in the years of the series in order."""

    rows: Any
    calm: Any
    spells: Any
    of_work: list[int]
    """The route that explains each work's waits. For work in port it is that of the tow."""
    ways: list[Way]
    longest_h: list[float]
    """Of each route's spells."""
    working_h: list[float]
    """The hours of all each route's spells, less their voyages."""

    def to_sail(self, party: tuple[str, ...]) -> int:
        """That on which some vessels sail together."""
        return self.ways.index(_sailing(party))


def sail_h(scenario: Scenario, vessel: Vessel) -> float:
    """From the crews' base to a turbine, for a vessel that goes back there. A mother may be anywhere in the farm."""
    farm, site = scenario.farm, scenario.site
    assert farm and site
    if not (vessel.commutes or vessel.flies) or not vessel.speed_km_h:
        return 0.0
    if vessel.mother is None:
        return vessel.voyage_km(site.commute_km) / vessel.speed_km_h
    move_km = farm.layout.mean_move_km if farm.layout else grid_move(round(farm.turbines)) * site.spacing_km
    return move_km / vessel.speed_km_h


def sails_daily(vessel: Vessel) -> bool:
    """Whether it is a boat that goes back to its port, or to its mother, when its teams are done."""
    return vessel.commutes and not vessel.flies and vessel.at_sea_h is None


def has_sailing_limits(vessel: Vessel) -> bool:
    """Whether it has any apart from those for work."""
    return vessel.accessibility is None and (vessel.sailing_wave_limit_m, vessel.sailing_wind_limit_m_s) != (None, None)


def moves_by_weather(vessel: Vessel) -> bool:
    """Whether it stays at the farm, and waits for weather to go from one turbine to the next."""
    return has_sailing_limits(vessel) and not sails_daily(vessel) and not vessel.flies


def renews(vessel: Vessel) -> bool:
    """Whether a vessel on request stays for as long as it has work. If so, `finishes_job` means nothing."""
    return not (vessel.booked_dates or vessel.season) and (vessel.renews or not vessel.charter_h)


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
    """Each vessel's own route, then those that explain the waits of jobs, and those on which vessels only sail."""
    assert scenario.crew
    ways = [_own_way(scenario, works, name) for name in scenario.vessels]
    explaining = [_way_of(scenario, work) for work in works]
    parties: list[tuple[str, ...]] = [(name,) for name, vessel in scenario.vessels.items() if moves_by_weather(vessel)]
    parties += [work.towing.party for work in works if work.towing]
    ways += [way for way in dict.fromkeys([*explaining, *map(_sailing, parties)]) if way not in ways]
    end_h = surveyed_h(scenario, tables)
    state = State.empty({"routes": len(ways), "years": math.ceil(end_h / YEAR_H - 1e-9)})
    set_calendar(state, scenario, tables, end_h)
    rows, room = state.of("routes"), (math.ceil(end_h / 24) + 2) * (13 + 2 * round(scenario.crew.shifts_per_day))
    for field in Way._fields[1:-2]:
        rows[field] = [getattr(way, field) for way in ways]
    rows.first = rows.spell = np.arange(len(ways)) * room
    calm, spells = _calm(scenario, tables, ways), table("spells", len(ways) * room)
    compiled.call("tabulate", state.world(calm=calm, spells=spells))
    starts_h, ends_h = np.asarray(spells.start_h), np.asarray(spells.end_h)
    spans = (slice(first, first + count - 1) for first, count in zip(rows["first"], rows["count"], strict=True))
    lengths_h = [ends_h[span] - starts_h[span] for span in spans]
    longest_h = [float(each.max(initial=0.0)) for each in lengths_h]
    working_h = [float(np.sum(each - 2 * way.voyage_h)) for each, way in zip(lengths_h, ways, strict=True)]
    return Routes(rows, calm, spells, [ways.index(way) for way in explaining], ways, longest_h, working_h)


def _calm(scenario: Scenario, tables: Tables, ways: list[Way]) -> Any:
    """The hours of the series on each route."""
    weather, shape = tables.weather, (len(ways), tables.weather.years * YEAR_H)

    @functools.cache
    def within(name: str, to: str) -> NDArray[np.bool_]:
        """A vessel that has teams out must be able to sail at any time, to fetch them."""
        vessel = scenario.vessels[name]
        hours = calm_hours(scenario, weather, vessel, to_sail=to == "sail")
        has_one_team = round(vessel.teams or (1 if vessel.is_chartered else 2)) == 1 and moves_by_weather(vessel)
        if has_sailing_limits(vessel) and (to == "tow" or (to == "work" and not has_one_team)):
            hours = hours & within(name, "sail")
        season = hours_in_season(scenario, vessel)
        return hours if season is None else hours & np.tile(season, weather.years)

    def on(way: Way, to: str) -> NDArray[np.bool_]:
        together = (functools.reduce(np.logical_and, (within(name, to) for name in group)) for group in way.groups)
        hours = functools.reduce(np.logical_or, together)
        return (
            hours if way.wave_limit_m is None or weather.waves is None else hours & (weather.waves <= way.wave_limit_m)
        )

    calm = table("calm", math.prod(shape))
    for way, is_calm, can_sail in zip(ways, calm.is_calm.reshape(shape), calm.can_sail.reshape(shape), strict=True):
        is_calm[:] = on(way, way.to)
        if way.sail_h:
            can_sail[:] = on(way, "sail")
    return calm


def _voyage_h(scenario: Scenario, name: str) -> float:
    return sail_h(scenario, scenario.vessels[name]) + scenario.vessels[name].transfer_h


def _rough_voyage_h(scenario: Scenario, vessel: Vessel) -> float:
    """The part of a boat's voyage for which it needs only its limits for sailing."""
    return sail_h(scenario, vessel) if has_sailing_limits(vessel) and sails_daily(vessel) else 0.0


def _sailing(party: tuple[str, ...]) -> Way:
    return Way((party,), True, 0.0, _MOMENT_H, to="sail")


def _own_way(scenario: Scenario, works: list[Work], name: str) -> Way:
    vessel, voyage_h = scenario.vessels[name], _voyage_h(scenario, name)
    least_h = min([least_work_h(scenario), *(work.least_h for work in works if name in work.at_the_farm)])
    hours = voyage_h, 2 * voyage_h + least_h, *years_h(vessel), _rough_voyage_h(scenario, vessel)
    return Way(((name,),), vessel.round_the_clock, *hours)


def _way_of(scenario: Scenario, work: Work) -> Way:
    if work.towing:
        return Way((work.towing.party,), True, 0.0, _MOMENT_H, to="tow", wave_limit_m=work.job.wave_limit_m)
    name, vessel = work.job.vessel, scenario.vessels[work.job.vessel]
    together = (name, work.carrier) if work.carrier else (name,)
    voyage_h = max(_voyage_h(scenario, each) for each in together)
    groups = (together, *((other,) for other in (work.backup, *work.helpers) if other))
    rough_h = _rough_voyage_h(scenario, vessel)
    return Way(groups, vessel.round_the_clock, voyage_h, 2 * voyage_h + work.least_h, sail_h=rough_h)
