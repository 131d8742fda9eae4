"""The vessels of a scenario, as the kernel's fleets and the dates on which they come and go."""

import math
from collections.abc import Iterator

from omjax.models.fleet import BUSIEST, flight_cost, helpers_of
from omjax.models.simulation.homes import Homes
from omjax.models.simulation.routes import Routes, moves_by_weather, renews, sail_h, sails_daily
from omjax.models.simulation.stays import Row, crew_changes, season_of, stays_of, years_h
from omjax.models.simulation.work import Work
from omjax.scenario import Scenario
from omjax.scenario.dates import days_of
from omjax.scenario.vessel import Vessel
from omjax_kernels.simulation.records.codes import BOOKING, JOINS, LEAVES, MAY_ORDER, NEVER, NONE, SAILS_IN, YEAR_H

NO_LIMIT = 10**9
_MOST_HELICOPTERS = 100


def fleet_rows(scenario: Scenario, works: list[Work], routes: Routes, surveyed_h: float) -> list[Row]:
    """A row of `fleets` for each kind of vessel."""
    rows, first, names = [], 0, list(scenario.vessels)
    for place, (name, vessel) in enumerate(scenario.vessels.items()):
        row = _fleet(scenario, vessel, [w for w in works if name in w.at_the_farm])
        mine = [work for work in works if name in (work.towing.party if work.towing else (work.job.vessel,))]
        helpers = [names.index(each) for each in helpers_of(scenario, vessel.helps or vessel.mother or name)]
        row["next_helper"] = next((each for each in helpers if each > place or place not in helpers), NONE)
        row["way"] = routes.to_sail((name,)) if moves_by_weather(vessel) else NONE
        row["has_backup"] = any(work.backup for work in mine)
        if vessel.is_chartered:
            route = routes.of_work[works.index(mine[0])] if only_tows(mine) else place
            row |= {"teams": 1} if only_tows(mine) else {}
            row |= _hire(scenario, vessel, mine, row["teams"], routes.working_h[route] / surveyed_h)
            row["route"] = next((routes.of_work[works.index(work)] for work in mine if work.carrier), place)
            if row["is_ordered"] and mine and all(work.carrier for work in mine):
                # It is of no use in a year without the boat that brings its crews.
                from_h, until_h = years_h(scenario.vessels[str(mine[0].carrier)])
                row |= {"from_h": max(row["from_h"], from_h), "until_h": min(row["until_h"], until_h)}
        rows.append(row | {"first": first, "least_h": routes.ways[place].shortest_h - 2 * row["sail_h"]})
        first += row["count"]
    return rows


def _fleet(scenario: Scenario, vessel: Vessel, carried: list[Work]) -> Row:
    assert scenario.crew
    seats = NO_LIMIT if vessel.passengers is None else round(vessel.passengers)
    teams = (1 if vessel.is_chartered else seats) if vessel.teams is None else round(vessel.teams)
    as_needed = min(max(round(scenario.crew.technicians), 1), _MOST_HELICOPTERS) if vessel.hire == "on_request" else 1
    from_h, until_h = years_h(vessel)
    commutes = sails_daily(vessel)
    return {
        "count": (as_needed if vessel.flies else 1) if vessel.count is None else round(vessel.count),
        "commutes": commutes,
        "flies": vessel.flies,
        "is_hired": vessel.is_chartered,
        "is_ship": vessel.at_sea_h is not None,
        "round_the_clock": vessel.round_the_clock,
        "sails_at_start": commutes and vessel.sails == "shift_start",
        "seats": seats,
        "teams": teams,
        "most_aboard": min(seats, teams * max((work.team for work in carried), default=0)),
        "takes_nobody": any(work.team == 0 for work in carried),
        "sail_h": sail_h(scenario, vessel),
        "transfer_h": vessel.transfer_h,
        "h_per_km": 1 / vessel.speed_km_h if vessel.speed_km_h else 0.0,
        "flight_cost": flight_cost(scenario.site, vessel) if vessel.flies else 0.0,
        "from_h": from_h,
        "until_h": until_h,
    }


def _hire(scenario: Scenario, vessel: Vessel, works: list[Work], teams: int, working_share: float) -> Row:
    """Without a count, there may be as many as keep each 80% busy, if there are teams for them.

    One of those is ordered for each hire's worth of work.
    """
    assert scenario.crew
    period_h, lead_h = (
        max(vessel.charter_h, 1.0) if vessel.charter_h else 24.0,
        vessel.collection_h + vessel.mobilisation_h,
    )
    row: Row = {
        "is_ordered": not vessel.is_booked,
        "renews": renews(vessel),
        "by_the_day": not vessel.charter_h,
        "finishes_job": vessel.finishes_job and not renews(vessel),
        "threshold": round(vessel.request_threshold),
        "jobs_each": teams,
        "lead_h": lead_h,
        "period_h": period_h,
        "cost_per_h": vessel.day_rate / 24,
        "waiting_per_h": 0.0 if vessel.waiting_day_rate is None else (vessel.waiting_day_rate - vessel.day_rate) / 24,
        "mobilisation_cost": vessel.mobilisation_cost,
    }
    asked = sum(work.per_h * (2 * work.towing.hours if work.towing else work.hours) for work in works)
    jobs_per_h = sum(work.per_h for work in works)
    if vessel.count is None and not vessel.is_booked and asked > 0:
        pace = teams * max(working_share, 1 / 24)
        smallest = min(work.team for work in works if work.per_h > 0)
        crewed = max(math.ceil(round(scenario.crew.technicians) // smallest / teams), 1) if smallest else NO_LIMIT
        row["count"] = min(math.ceil(asked / (BUSIEST * pace)), sum(work.units for work in works), crewed)
        row["jobs_each"] = max(min(int(max(period_h, lead_h) * pace * jobs_per_h / asked), NO_LIMIT), teams)
    if only_tows(works):
        idle_per_h = row["cost_per_h"] + row["waiting_per_h"]
        row |= {"cost_per_h": idle_per_h, "voyage_per_h": -row["waiting_per_h"], "waiting_per_h": 0.0}
        row |= {"jobs_each": 1, "threshold": 1}
    return row


def only_tows(works: list[Work]) -> bool:
    """Whether all of a vessel's works are in port, so that it lies there between its voyages."""
    return bool(works) and all(work.towing for work in works)


def vessel_rows(scenario: Scenario, fleets: list[Row], homes: Homes, diary: list[Row]) -> list[Row]:
    """A row of `vessels` for each one. Daughter craft are dealt out among their mothers."""
    firsts = {name: fleet["first"] for name, fleet in zip(scenario.vessels, fleets, strict=True)}
    calling, rows = {entry["subject"] for entry in diary if entry["kind"] == SAILS_IN}, list[Row]()
    for place, (name, fleet) in enumerate(zip(scenario.vessels, fleets, strict=True)):
        ship = homes.ship_of(scenario, name)
        for number in range(fleet["count"]):
            row = {"fleet": place, "unit": NONE, "last_team": NONE, "leaves_h": NEVER}
            if ship and (ships := len(homes.aboard[ship])):
                row["home"] = 1 + firsts[ship] + number % ships * scenario.vessels[name].lives_at_sea
            row |= {"complement": homes.aboard[name][number]} if fleet["is_ship"] else {}
            rows.append(row | ({"is_called_in": True, "leaves_h": 0.0} if len(rows) in calling else {}))
    return rows


def fleet_dates(scenario: Scenario, vessel: Vessel, place: int, row: Row) -> Iterator[Row]:
    """A fleet's entries in the diary."""
    assert scenario.farm
    once = {"subject": place, "every_h": NEVER}
    if not vessel.is_chartered:
        for from_h, until_h in stays_of(scenario, vessel, scenario.farm.life_years * YEAR_H):
            yield once | {"kind": JOINS, "at_h": from_h}
            yield once | {"kind": LEAVES, "at_h": until_h}
        yield from crew_changes(scenario, vessel, row["first"])
    elif not vessel.is_booked:
        yield once | {"kind": MAY_ORDER, "at_h": max(row["from_h"] - row["lead_h"], 0.0)}
    else:
        yield from (once | {"kind": BOOKING} | stay for stay in _stays(_booked_days(vessel), row["from_h"]))


def _booked_days(vessel: Vessel) -> set[int]:
    if vessel.season:
        opens_h, lasts_h = season_of(*vessel.season) or (0, YEAR_H)
        return {int(opens_h // 24 + day) % 365 for day in range(int(lasts_h // 24))}
    stretches = map(days_of, vessel.booked_dates or ())
    return {(first + day) % 365 for first, last in stretches for day in range((last - first) % 365 + 1)}


def _stays(booked: set[int], from_h: float) -> Iterator[Row]:
    """Days that meet are one stay. One that runs through the new year is under way in the first."""

    def lasts_h(first: int) -> float:
        return next((24.0 * days for days in range(365) if (first + days) % 365 not in booked), NEVER)

    for day in sorted(booked):
        if (day - 1) % 365 not in booked:
            yield {"at_h": 24.0 * day, "every_h": YEAR_H, "lasts_h": lasts_h(day)}
        elif day == 0:
            yield {"at_h": from_h, "lasts_h": lasts_h(day)}
