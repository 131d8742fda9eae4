"""When vessels that need no order are there: their years, their seasons and their crew changes."""

import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from omjax.scenario import Scenario
from omjax.scenario.vessel import Vessel
from omjax_kernels.access.days import MONTH_DAYS
from omjax_kernels.simulation.records.codes import EPS, IS_BACK, SAILS_IN, YEAR_H

MONTH_H = [24.0 * days for days in MONTH_DAYS]

Row = dict[str, Any]
Span = tuple[float, float]


def season_of(first_month: float | None, last_month: float | None) -> Span | None:
    """The hour of the year at which a season opens, and its length, unless that is the whole year."""
    first, last = round(first_month or 1) - 1, round(last_month or 12) - 1
    months = (last - first) % 12 + 1
    return None if months == 12 else (sum(MONTH_H[:first]), sum((2 * MONTH_H)[first : first + months]))


def years_h(vessel: Vessel) -> Span:
    """The hours between which a vessel can be there."""
    from_h = 0.0 if vessel.from_year is None else (round(vessel.from_year) - 1.0) * YEAR_H
    return from_h, math.inf if vessel.until_year is None else round(vessel.until_year) * float(YEAR_H)


def hires_of(vessel: Vessel, end_h: float) -> list[Span]:
    """The times for which a permanent or a seasonal vessel is paid, of those that begin before some hour."""
    if not (season := vessel.season and season_of(*vessel.season)):
        return _common([years_h(vessel)], [(0.0, math.inf)])
    starts_h = (season[0] + year * YEAR_H for year in range(-1, math.ceil(end_h / YEAR_H)))
    return _common([years_h(vessel)], [(start_h, start_h + season[1]) for start_h in starts_h])


def stays_of(scenario: Scenario, vessel: Vessel, end_h: float) -> list[Span]:
    """Those for which it is there. A daughter craft is not there without its mother."""
    if vessel.mother is None:
        return hires_of(vessel, end_h)
    mother = scenario.vessels[vessel.mother]
    return _common(hires_of(vessel, end_h), hires_of(mother, end_h)) if count_of(mother) else []


def hours_in_season(scenario: Scenario, vessel: Vessel) -> NDArray[np.bool_] | None:
    """Those of a year in which it is there, if that is not all."""
    vessels = [vessel, *([scenario.vessels[vessel.mother]] if vessel.mother else [])]
    seasons = [season_of(*each.season) for each in vessels if each.season and not each.is_chartered]
    masks = [(np.arange(YEAR_H) - opens_h) % YEAR_H < lasts_h for opens_h, lasts_h in filter(None, seasons)]
    return np.logical_and.reduce(masks) if masks else None


def _common(some: list[Span], others: list[Span]) -> list[Span]:
    both = ((max(one[0], other[0]), min(one[1], other[1])) for one, other in itertools.product(some, others))
    return [(from_h, until_h) for from_h, until_h in both if from_h < until_h]


def count_of(vessel: Vessel) -> int:
    """Of a vessel whose number is not left to the work."""
    return 1 if vessel.count is None else round(vessel.count)


def voyage_to_port_h(scenario: Scenario, ship: Vessel) -> float:
    """One way, for a crew change."""
    assert scenario.site
    return scenario.site.distance_km / ship.speed_km_h if ship.speed_km_h else 0.0


def crew_changes(scenario: Scenario, vessel: Vessel, first: int) -> Iterator[Row]:
    """The diary's entries for a kind of ship or daughter craft. Several ships call at port in turn, days apart."""
    ship = scenario.vessels[vessel.mother] if vessel.mother else vessel
    if ship.at_sea_h is None or not count_of(ship):
        return
    voyage_h, cycle_h = voyage_to_port_h(scenario, ship), ship.at_sea_h + ship.port_call_h
    stay_h = ship.at_sea_h - 2 * voyage_h
    for number in range(count_of(vessel) if stay_h < cycle_h - EPS else 0):
        back_h = voyage_h - 24 * round(number % count_of(ship) / count_of(ship) * cycle_h / 24)
        back_h += cycle_h * (back_h + stay_h <= EPS)
        entry = {"subject": first + number, "every_h": cycle_h}
        yield entry | {"kind": IS_BACK, "at_h": back_h, "lasts_h": stay_h}
        yield entry | {"kind": SAILS_IN, "at_h": back_h + stay_h}
