"""When a piece of WOMBAT's servicing equipment is at the farm: its strategy, dates and years."""

import math
from typing import Any, NamedTuple

from omjax.errors import quoted
from omjax.importing.wombat.entries import Entry
from omjax.importing.wombat.project import Project
from omjax.scenario.dates import days_of
from omjax_kernels.access.days import MONTH_DAYS

_YEAR_DAYS = 365
_ALL_YEAR = "01-01 to 12-31"


class Hire(NamedTuple):
    """The terms of one piece of equipment."""

    keys: dict[str, Any]
    """Those of the vessel."""
    dates: str = ""
    """Of its visit in each year, if it is booked."""
    comes: bool = True
    """Whether any of its years are simulated."""


def hire_of(project: Project, entry: Entry, label: str, turbines: int, years: range) -> Hire:
    """`years` are those of the calendar that are simulated."""
    strategy, is_onsite = entry.text("strategy").strip().lower(), entry.flag("onsite")
    on_request = {
        "hire": "on_request",
        "renews": False,
        "finishes_job": True,
        "mobilisation_h": 24 * entry.amount("mobilization_days", 0),
        "mobilisation_cost": entry.amount("mobilization_cost", 0),
    }
    if strategy == "scheduled":
        hire = _scheduled(project, entry, label, is_onsite, years)
        if hire.dates:
            return hire._replace(keys=on_request | hire.keys)
        if on_request["mobilisation_cost"]:
            project.note("Left out: the mobilisation of a vessel that is there all year.", label)
        return hire
    # WOMBAT calls a vessel in any year.
    entry.skip("start_year", "end_year")
    if strategy == "tow":
        entry.skip("strategy_threshold")
        charter_h = 24 * entry.amount("charter_days", 0)
        return Hire(on_request | ({"charter_h": charter_h} if charter_h else {"renews": True, "finishes_job": False}))
    if strategy not in ("requests", "unscheduled", "downtime"):
        raise entry.error("strategy", f"expected scheduled, requests, downtime or tow, but found {quoted(strategy)}.")
    jobs = entry.number("strategy_threshold", 1)
    if strategy == "downtime":
        jobs = (1 - jobs) * turbines
        project.note("Approximated: a threshold of downtime becomes that many turbines waiting for the vessel.", label)
    threshold = min(100, max(1, math.ceil(jobs - 1e-9)))
    return Hire(on_request | {"charter_h": 24 * entry.amount("charter_days"), "request_threshold": threshold})


def by_season(hire: Hire) -> Hire:
    """The terms of a crew boat, which sails from port in its season if its dates are whole months."""
    if not hire.dates or not hire.dates.startswith("01", 3):
        return hire
    first, last = int(hire.dates[:2]), int(hire.dates[-5:-3])
    if int(hire.dates[-2:]) < MONTH_DAYS[last - 1]:
        return hire
    kept = {key: value for key, value in hire.keys.items() if value and key.endswith(("_year", "_cost"))}
    return Hire({"hire": "seasonal", "season_start_month": first, "season_end_month": last} | kept)


def _scheduled(project: Project, entry: Entry, label: str, is_onsite: bool, years: range) -> Hire:
    first, last = int(entry.amount("start_year", 0)), int(entry.amount("end_year", 9999))
    if last < first:
        raise entry.error("end_year", f"{last} is before start_year, which is {first}.")
    first, last, dates = max(first, years[0]), min(last, years[-1]), _dates(entry, is_onsite)
    if first > last:
        project.note("A vessel has none of its years in the farm's life, and so has a count of 0.", label)
        return Hire({}, comes=False)
    keys = {"from_year": 1 + years.index(first)} if first > years[0] else {}
    keys |= {"until_year": 1 + years.index(last)} if last < years[-1] else {}
    if dates == _ALL_YEAR:
        return Hire(keys)
    if is_onsite and first < last:
        project.note("Approximated: a vessel on site is there for the whole of its first and last years.", label)
        return Hire(keys)
    return Hire(keys, dates)


def _dates(entry: Entry, is_onsite: bool) -> str:
    usual = {"start_month": 1, "start_day": 1, "end_month": 12, "end_day": 31}
    numbers = (int(entry.amount(key, number if is_onsite else None)) for key, number in usual.items())
    dates = "{:02}-{:02} to {:02}-{:02}".format(*numbers)
    try:
        days_of(dates)
    except ValueError:
        raise entry.error("start_month", "its months and days make no dates.") from None
    return dates


def booking(project: Project, name: str, visits: list[str], mobilisation_h: float) -> dict[str, Any]:
    """The keys of the vessels of one kind that make these visits.

    The charter and the waits are for the models that ignore dates: they allow visits as long, and at most as often.
    """
    dates = sorted(set(visits))
    days = [_days(stretch) for stretch in dates]
    if len({visits.count(stretch) for stretch in dates}) > 1 or len(set().union(*days)) < sum(map(len, days)):
        project.note("Approximated: as many vessels of a kind come on each of its dates, whatever the overlaps.", name)
    project.note(
        "Approximated, in every model but `simulation`: a vessel with booked_dates is hired on request, for as long "
        "and at most as often. Its charter_h and its waits are for those models.",
        name,
    )
    charter_h = 24 * sum(map(len, days)) / len(dates)
    between_h = max(0, 24 * _YEAR_DAYS / len(dates) - charter_h)
    return {
        "count": round(len(visits) / len(dates)),
        "booked_dates": dates,
        "charter_h": round(charter_h, 2),
        "mobilisation_h": round(min(between_h, mobilisation_h), 2),
        "collection_h": round(max(0, between_h - mobilisation_h), 2),
    }


def _days(stretch: str) -> set[int]:
    first, last = days_of(stretch)
    return {(first + day) % _YEAR_DAYS for day in range((last - first) % _YEAR_DAYS + 1)}
