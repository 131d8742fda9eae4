"""The vessels of a scenario, as the kernel's fleets and the dates on which they come and go."""

import math
from collections.abc import Iterator
from typing import Any

from omjax.models.fleet import BUSIEST, flight_cost
from omjax.models.simulation.routes import Routes, renews, sail_h, years_h
from omjax.models.simulation.work import Work
from omjax.scenario import Scenario
from omjax.scenario.dates import days_of
from omjax.scenario.vessel import Vessel
from omjax_kernels.simulation.records.codes import BOOKING, JOINS, LEAVES, MAY_ORDER, NEVER, YEAR_H

NO_LIMIT = 10**9
_MOST_HELICOPTERS = 100

Row = dict[str, Any]


def fleet_rows(scenario: Scenario, works: list[Work], routes: Routes, surveyed_h: float) -> list[Row]:
    """A row of `fleets` for each kind of vessel."""
    rows, first = [], 0
    for place, (name, vessel) in enumerate(scenario.vessels.items()):
        row = _fleet(scenario, vessel, [w for w in works if name in (w.job.vessel, w.backup, w.carrier)])
        mine = [work for work in works if work.job.vessel == name]
        row["has_backup"] = any(work.backup for work in mine)
        if vessel.is_chartered:
            row |= _hire(scenario, vessel, mine, row["teams"], routes.working_h[place] / surveyed_h)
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
    commutes = vessel.commutes and not vessel.flies
    return {
        "count": (as_needed if vessel.flies else 1) if vessel.count is None else round(vessel.count),
        "commutes": commutes,
        "flies": vessel.flies,
        "is_hired": vessel.is_chartered,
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
        "is_ordered": not vessel.booked_dates,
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
    asked, jobs_per_h = sum(work.per_h * work.hours for work in works), sum(work.per_h for work in works)
    if vessel.count is None and not vessel.booked_dates and asked > 0:
        pace = teams * max(working_share, 1 / 24)
        smallest = min(work.team for work in works if work.per_h > 0)
        crewed = max(math.ceil(round(scenario.crew.technicians) // smallest / teams), 1) if smallest else NO_LIMIT
        row["count"] = min(math.ceil(asked / (BUSIEST * pace)), sum(work.units for work in works), crewed)
        row["jobs_each"] = max(min(int(max(period_h, lead_h) * pace * jobs_per_h / asked), NO_LIMIT), teams)
    return row


def fleet_dates(vessel: Vessel, place: int, row: Row) -> Iterator[Row]:
    """A fleet's entries in the diary."""
    once = {"subject": place, "every_h": NEVER}
    if not vessel.is_chartered:
        if row["from_h"] < row["until_h"]:
            yield once | {"kind": JOINS, "at_h": row["from_h"]}
            yield once | {"kind": LEAVES, "at_h": row["until_h"]}
    elif not vessel.booked_dates:
        yield once | {"kind": MAY_ORDER, "at_h": max(row["from_h"] - row["lead_h"], 0.0)}
    else:
        yield from (once | {"kind": BOOKING} | stay for stay in _stays(vessel.booked_dates, row["from_h"]))


def _stays(booked_dates: tuple[str, ...], from_h: float) -> Iterator[Row]:
    """Dates that overlap or meet are one stay. One that runs through the new year is under way in the first."""
    stretches = map(days_of, booked_dates)
    booked = {(first + day) % 365 for first, last in stretches for day in range((last - first) % 365 + 1)}

    def lasts_h(first: int) -> float:
        return next((24.0 * days for days in range(365) if (first + days) % 365 not in booked), NEVER)

    for day in sorted(booked):
        if (day - 1) % 365 not in booked:
            yield {"at_h": 24.0 * day, "every_h": YEAR_H, "lasts_h": lasts_h(day)}
        elif day == 0:
            yield {"at_h": from_h, "lasts_h": lasts_h(day)}
