"""The rules that tie one key to another."""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, cast

from omjax.errors import quoted, suggestion
from omjax.scenario.assets import asset_problems, type_problems
from omjax.scenario.contents import Contents
from omjax.scenario.document import Keys, Problem
from omjax.scenario.layout import Layout
from omjax.scenario.marine import Campaign
from omjax.scenario.paths import sections
from omjax.scenario.plan_rules import fleet_problems, schedule_problems
from omjax.scenario.schema import Component, Failure, Farm, Job, Rated, Service
from omjax.scenario.stock import Part
from omjax.scenario.stock_rules import missing_levels, stock_problems
from omjax.scenario.vessel_rules import vessel_problems

_MOST_FAILURE_CLASSES = 200


class Margin(NamedTuple):
    """How far a rule between numbers is from being broken: it is broken below zero.

    It works on arrays of designs too, and moves one way with each input, so that a range of designs
    is at its worst in one corner.
    """

    value: Any
    problem: Callable[[], Problem]


def problems(scenario: Contents) -> Iterator[Problem]:
    """Every rule that the scenario breaks. Values that failed their own checks are NaN or None here."""
    monitored = scenario.condition_monitoring.components if scenario.condition_monitoring else {}
    lists: dict[Keys, int] = {
        ("failures",): len(scenario.failures),
        ("condition_monitoring", "components"): len(monitored),
    }
    if scenario.fleet:
        own = scenario.fleet.categories.keys() - scenario.failures.keys() - scenario.service.keys()
        lists["fleet", "categories"] = len(own)
        yield from fleet_problems(scenario.fleet)
    if scenario.schedule:
        yield from schedule_problems(scenario.schedule, scenario.farm.turbines if scenario.farm else math.inf)
    if scenario.stock:
        yield from stock_problems(scenario.stock, scenario.failures)
    for keys, count in lists.items():
        if count > _MOST_FAILURE_CLASSES:
            yield Problem(keys, f"{count} classes are past the limit of {_MOST_FAILURE_CLASSES}.")
    for keys, section in sections(scenario):
        if isinstance(section, Rated):
            yield from _rate_problems(scenario, keys, section)
        if isinstance(section, Component):
            for name in dict(section.shares or ()).keys() - scenario.failures.keys():
                message = f"there is no class of failure {quoted(name)}. {suggestion(name, scenario.failures)}"
                yield Problem((*keys, "shares", name), message)
        if isinstance(section, Failure | Service | Campaign):
            yield from _vessel_problems(scenario, keys, section)
        if isinstance(section, Farm) and section.power_curve and section.power_matrix:
            yield Problem(keys, 'give "power_curve" or "power_matrix", not both.')
    yield from type_problems(scenario.farm) if scenario.farm else ()
    if scenario.finance and scenario.finance.price_by_year and scenario.finance.price_by_hour:
        yield Problem(("finance",), 'give "price_by_year" or "price_by_hour", not both.')
    yield from conflicts(scenario)
    if scenario.model != "operations":
        yield from missing_teams(scenario)
    yield from (margin.problem() for margin in margins(scenario) if margin.value < 0)


def _rate_problems(scenario: Contents, keys: Keys, rated: Rated) -> Iterator[Problem]:
    if rated.rate_per_year is not None and rated.mtbf_h is not None:
        yield Problem(keys, 'give "rate_per_year" or "mtbf_h", not both.')
    elif rated.rate_per_year is None and rated.mtbf_h is None and not isinstance(rated, Part):
        # Shares that failed their own check may have named it.
        shared = (part.shares is None or keys[-1] in dict(part.shares) for part in scenario.components.values())
        if keys[0] != "failures" or not any(shared):
            yield Problem(keys, 'give "rate_per_year" or "mtbf_h".')


def conflicts(scenario: Contents) -> Iterator[Problem]:
    """The keys that do not go together. Varying a key that was not set can bring one about."""
    yield from missing_levels(scenario.stock) if scenario.stock else ()
    for keys, section in sections(scenario):
        if isinstance(section, Job):
            yield from _job_problems(keys, section)
            yield from asset_problems(keys, scenario.farm, section)
    for name in scenario.vessels:
        yield from vessel_problems(name, scenario.vessels)


def missing_teams(scenario: Contents) -> Iterator[Problem]:
    """The jobs that do not give the size of their crew, which only the operations model can do without."""
    for keys, section in sections(scenario):
        if isinstance(section, Job) and "technicians" not in section.model_fields_set:
            yield Problem((*keys, "technicians"), "this key is missing. Add it: size of the crew.")


def _vessel_problems(scenario: Contents, keys: Keys, work: Failure | Service | Campaign) -> Iterator[Problem]:
    for key in ("vessel", "backup", "second_vessel", "third_vessel"):
        if (name := getattr(work, key, None)) is not None and name not in scenario.vessels:
            message = f"there is no vessel {quoted(name)}. {suggestion(name, scenario.vessels)}"
            yield Problem((*keys, key), message)


def _job_problems(keys: Keys, job: Job) -> Iterator[Problem]:
    if isinstance(job, Failure) and job.weibull_shape is not None and job.uncertainty_level is not None:
        yield Problem(keys, 'give "uncertainty_level" or "weibull_shape", not both.')
    if job.backup is not None and job.backup == job.vessel:
        yield Problem((*keys, "backup"), "a vessel cannot be its own backup.")


def margins(scenario: Contents) -> Iterator[Margin]:
    """The margin of every rule between numbers."""
    if crew := scenario.crew:
        yield Margin(
            24 + 1e-9 - crew.shifts_per_day * crew.shift_h,
            lambda: Problem(
                ("crew", "shifts_per_day"),
                f"{crew.shifts_per_day:g} shifts of {crew.shift_h:g} h do not fit in a day.",
                (("crew", "shift_h"),),
            ),
        )
    for name in scenario.vessels:
        yield from _voyage_margin(scenario, name)
        yield from _years_margin(scenario, name)
        yield from _stay_margin(scenario, name)
    yield from _aboard_margin(scenario)
    if scenario.farm and isinstance(scenario.farm.layout, Layout):
        yield from _count_margins(scenario.farm.turbines, scenario.farm.layout)
    for name, part in scenario.stock.parts.items() if scenario.stock else ():
        yield from _batch_margin(name, part)
    stopped = sum(service.duration_h / service.interval_h for service in scenario.service.values())
    yield Margin(
        0.99 - stopped,
        lambda: Problem(
            ("service",),
            f"service would stop the turbines for {stopped:.0%} of the time. "
            'Each "duration_h" must be well below its "interval_h".',
            tuple(("service", name, key) for name in scenario.service for key in ("duration_h", "interval_h")),
        ),
    )


def _count_margins(turbines: int, layout: Layout) -> Iterator[Margin]:
    def problem() -> Problem:
        rows = f", in rows {layout.row_numbers[0]} to {layout.row_numbers[-1]}" if layout.source else ""
        where = f"{layout.place(layout.turbines[int(turbines)])} is the first too many. " if count > turbines else ""
        return Problem(
            ("farm", "turbines"),
            f"it is {turbines:g}, and {layout.source or 'farm.layout'} has {count}{rows}. {where}Set it to {count}, "
            'or mend the layout, where a substation needs the type "substation".',
            (("farm", "layout"),),
        )

    count = len(layout.turbines)
    yield from (Margin(count - turbines, problem), Margin(turbines - count, problem))


def _aboard_margin(scenario: Contents) -> Iterator[Margin]:
    ships = {name: v for name, v in scenario.vessels.items() if v.at_sea_h is not None and v.technicians is not None}
    if (crew := scenario.crew) and ships:
        aboard = sum((1 if ship.count is None else ship.count) * cast(int, ship.technicians) for ship in ships.values())
        yield Margin(
            crew.technicians - aboard,
            lambda: Problem(
                ("crew", "technicians"),
                f"{crew.technicians:g} are fewer than the {aboard:g} who live on {', '.join(ships)}. It counts those "
                "at sea and those ashore together.",
                tuple(("vessels", name, key) for name in ships for key in ("technicians", "count")),
            ),
        )


def _stay_margin(scenario: Contents, name: str) -> Iterator[Margin]:
    vessel, site = scenario.vessels[name], scenario.site
    if site and (at_sea_h := vessel.at_sea_h) is not None and vessel.speed_km_h is not None:
        round_trip_h = 2 * site.distance_km / vessel.speed_km_h
        yield Margin(
            at_sea_h - round_trip_h - 1,
            lambda: Problem(
                ("vessels", name, "at_sea_h"),
                f"{at_sea_h:g} h leave no time at the farm, as the voyages out and home take {round_trip_h:.4g} h. "
                "Give hours, such as 312 for 13 days.",
                (("site", "distance_km"), ("vessels", name, "speed_km_h")),
            ),
        )


def _batch_margin(name: str, part: Part) -> Iterator[Margin]:
    level, point = part.level, part.reorder_point
    if level is not None and point is not None:
        yield Margin(
            level - point - 1,
            lambda: Problem(
                ("stock", "parts", name, "reorder_point"),
                f"{point:g} is not below the level, which is {level:g}. Raise the level to {point + 1:g} or more"
                + (f", or lower this to {level - 1:g} or less." if level else ", or leave this out."),
                (("stock", "parts", name, "level"),),
            ),
        )


def _years_margin(scenario: Contents, name: str) -> Iterator[Margin]:
    first, last = scenario.vessels[name].from_year, scenario.vessels[name].until_year
    if first is not None and last is not None:
        yield Margin(
            last - first,
            lambda: Problem(
                ("vessels", name, "until_year"),
                f"year {last:g} is before from_year, which is {first:g}.",
                (("vessels", name, "from_year"),),
            ),
        )


def _voyage_margin(scenario: Contents, name: str) -> Iterator[Margin]:
    crew, site, vessel = scenario.crew, scenario.site, scenario.vessels[name]
    if crew and site and vessel.commutes:
        round_trip_h = 2 * vessel.voyage_h(site.commute_km)
        distance = ("site", "base", "distance_km") if site.offshore_base else ("site", "distance_km")
        yield Margin(
            crew.shift_h - round_trip_h - 0.01,
            lambda: Problem(
                ("crew", "shift_h"),
                f"a shift of {crew.shift_h:g} h is too short for the voyage: {quoted(name)} takes "
                f"{round_trip_h:.4g} h to go {site.commute_km:g} km and back, with its transfers. Lengthen "
                f"the shift, or change {'.'.join(distance)} or vessels.{name}.speed_km_h.",
                (distance, ("vessels", name, "speed_km_h"), ("vessels", name, "transfer_h")),
            ),
        )
