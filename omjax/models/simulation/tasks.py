"""The work of a scenario, as the kernel's tasks, queues and seasons."""

import itertools
import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from omjax.models.rates import plain_hazard_per_h
from omjax.models.simulation.cash import mean_price
from omjax.models.simulation.hindrances import hindrance, lacks_crew, why_never
from omjax.models.simulation.homes import Homes
from omjax.models.simulation.money import possible_mwh
from omjax.models.simulation.routes import Routes, renews, surveyed_h
from omjax.models.simulation.shelves import parts_of
from omjax.models.simulation.stays import Row, season_of
from omjax.models.simulation.tables import Tables
from omjax.models.simulation.towing import Towing, quay_h_a_day
from omjax.models.simulation.work import Work, queue_order
from omjax.scenario import Scenario
from omjax.scenario.assets import is_on_the_grid, turbines_behind
from omjax.scenario.schema import DEVIATIONS, Failure, Service
from omjax.scenario.vessel import Vessel
from omjax_kernels.simulation.records.codes import (
    NEVER,
    NONE,
    SEASON_CLOSES,
    SEASON_ENDING,
    SEASON_NEARS,
    SEASON_OPENS,
    YEAR_H,
)

_PLAIN: Row = {
    **dict.fromkeys(("fleet", "backup", "carrier", "early_task", "broken_task", "first_factor", "part"), NONE),
    **dict.fromkeys(("is_wanted", "in_season"), True),
}
_JUST_BEFORE_H = 1e-3
_LEAST_FACTOR = 1e-9
"""In place of none, so that a life can be stretched by it and shrunk again."""


def task_rows(scenario: Scenario, tables: Tables, works: list[Work], routes: Routes, homes: Homes) -> list[Row]:
    """A row of `tasks` for each work, and then one for the shortages of each part."""
    assert scenario.farm
    rows = [_task(scenario, routes, homes, place, work) for place, work in enumerate(works)]
    for place, (row, work) in enumerate(zip(rows, works, strict=True)):
        row |= _in_port(scenario, routes, work, work.towing) if work.towing else {}
        if isinstance(work.job, Service):
            day_h = 24 * routes.working_h[routes.of_work[place]] / surveyed_h(scenario, tables)
            neglect = _neglect(scenario, tables, work, day_h)
            row |= _service(scenario, work.job) | {"units": work.units, "neglect": neglect}
            continue
        own = list(scenario.failures).index(work.name)
        if work.kind == "early":
            rows[own] |= {"early_task": place, "detection": work.job.detection}
            row |= {} if work.job.grace_h is None else {"grace_h": work.job.grace_h, "broken_task": own}
        elif work.kind == "planned":
            row |= {"is_planned": True, "wears": True, "scale_h": work.job.interval_h}
        else:
            row |= _lives(float(plain_hazard_per_h(scenario, work.name)), work.job)
    for place, part in enumerate(parts_of(scenario).values()):
        scale_h = _mean_h(part.hazard_per_h * scenario.farm.failure_factor)
        rows.append(_PLAIN | {"scale_h": scale_h, "part": place, "power_loss": 1.0})
    return rows


def _task(scenario: Scenario, routes: Routes, homes: Homes, place: int, work: Work) -> Row:
    job, vessel, names = work.job, scenario.vessels[work.job.vessel], list(scenario.vessels)
    delay_h = max(job.preparation_h, job.lead_time_h) if isinstance(job, Failure) and work.kind != "planned" else 0.0
    is_ordered = vessel.is_chartered and not vessel.is_booked
    call_h = max(delay_h - vessel.mobilisation_h, 0.0) if is_ordered else delay_h
    return _PLAIN | {
        "fleet": names.index(job.vessel),
        "backup": names.index(work.backup) if work.backup else NONE,
        "carrier": names.index(work.carrier) if work.carrier else NONE,
        "route": routes.of_work[place],
        "is_shared": bool(work.helpers),
        "needs_backup": bool(work.backup and hindrance(scenario, routes, homes, place, work, job.vessel)),
        "can_be_done": why_never(scenario, routes, homes, place, work) is None,
        "lacks_crew": lacks_crew(scenario, work),
        "team": work.team,
        "work_h": work.hours,
        "delay_h": delay_h,
        "call_h": call_h,
        "ready_h": call_h + _lead_h(vessel) if is_ordered else delay_h,
        "power_loss": job.power_loss if work.kind == "failure" else 0.0,
        "stays_stopped": job.stays_stopped,
        "one_window": isinstance(job, Failure) and job.one_window,
        "has_causes": not work.is_service and not is_on_the_grid(job),
        "price": work.price,
    }


def _in_port(scenario: Scenario, routes: Routes, work: Work, towing: Towing) -> Row:
    """Vessels on request are let go during the work at the quay if that saves more than their return costs."""
    job, names = work.job, list(scenario.vessels)
    second, third, *_ = [*map(names.index, towing.party[1:]), NONE, NONE]
    ordered = [v for name in towing.party if (v := scenario.vessels[name]).is_chartered and not v.is_booked]
    idle_per_h = sum(v.day_rate if v.waiting_day_rate is None else v.waiting_day_rate for v in ordered) / 24
    lead_h = max(map(_lead_h, ordered), default=0.0)
    keep_h = max(sum(v.mobilisation_cost for v in ordered) / idle_per_h, lead_h) if idle_per_h else NEVER
    labour = (job.personnel_cost_per_h + job.equipment_cost_per_h) * (job.preparation_h + 2 * towing.hours + work.hours)
    return {
        **{key: getattr(towing, key) for key in Towing._fields[1:]},
        "in_port": True,
        "second": second,
        "third": third,
        "way": routes.to_sail(towing.party),
        "keep_h": keep_h,
        "lead_h": lead_h,
        "labour": labour,
        "neglect": labour,
    }


def _mean_h(per_h: float) -> float:
    return 1 / per_h if per_h > 0 else NEVER


def _lives(per_h: float, failure: Failure) -> Row:
    mean_h, shape, level = _mean_h(per_h), failure.weibull_shape, failure.uncertainty_level
    row: Row = {"scale_h": mean_h / math.gamma(1 + 1 / shape), "exponent": 1 / shape} if shape else {"scale_h": mean_h}
    row |= {"deviation": DEVIATIONS[level]} if level in DEVIATIONS else {}
    if failure.interval_h is not None:
        tolerance_h = failure.tolerance * mean_h if per_h > 0 else 0.0
        row |= {"has_plan": True, "interval_h": failure.interval_h, "tolerance_h": tolerance_h}
    return row | {"wears": len(row) > 1}


def factor_rows(scenario: Scenario, tasks: list[Row], years: int) -> NDArray[np.float64]:
    """Those of each month of the life, for one class after another. Each task is told where its own are."""
    factors: list[NDArray[np.float64]] = [np.zeros(0)]
    for task, failure in zip(tasks, scenario.failures.values(), strict=False):
        if failure.by_month or failure.by_age:
            ages, by_age = np.array(failure.by_age or [(0, 1.0)]).T
            by_year = by_age[np.searchsorted(ages, np.arange(years), "right") - 1]
            own = np.maximum(np.outer(by_year, failure.by_month or np.ones(12)).ravel(), _LEAST_FACTOR)
            task |= {"first_factor": sum(map(len, factors)), "scale_h": task["scale_h"] / own[0]}
            factors.append(own)
    return np.concatenate(factors)


def _service(scenario: Scenario, service: Service) -> Row:
    vessel = scenario.vessels[service.vessel]
    row = {
        "is_service": True,
        "interval_h": service.interval_h,
        "due_h": service.first_due_h,
        "runs_over": service.stays_stopped or (vessel.is_chartered and vessel.finishes_job and not renews(vessel)),
    }
    if season := season_h(service):
        opens_h, lasts_h = season
        lead_h = _lead_h(vessel)
        row |= {"in_season": -opens_h % YEAR_H < lasts_h, "is_wanted": (lead_h - opens_h) % YEAR_H < lasts_h}
    return row


def _lead_h(vessel: Vessel) -> float:
    return vessel.collection_h + vessel.mobilisation_h


def season_h(service: Service) -> tuple[float, float] | None:
    """The hour of the year at which its season opens, and its length, unless that is the whole year."""
    return season_of(service.season_start_month, service.season_end_month)


def season_dates(scenario: Scenario, place: int, service: Service) -> Iterator[Row]:
    """A service's entries in the diary. A vessel on request is ordered so as to come within the season."""
    if season := season_h(service):
        (opens_h, lasts_h), lead_h = season, _lead_h(scenario.vessels[service.vessel])
        dates = [(SEASON_OPENS, opens_h, lasts_h), (SEASON_CLOSES, opens_h + lasts_h, 0.0)]
        if scenario.vessels[service.vessel].is_chartered:
            ending_h = opens_h + lasts_h - lead_h - _JUST_BEFORE_H
            dates += [(SEASON_NEARS, opens_h - lead_h, 0.0), (SEASON_ENDING, ending_h, 0.0)]
        for kind, at_h, length_h in dates:
            yield {"subject": place, "kind": kind, "at_h": at_h % YEAR_H, "every_h": YEAR_H, "lasts_h": length_h}


def _neglect(scenario: Scenario, tables: Tables, work: Work, day_h: float) -> float:
    """The wages, the hire and the lost production of one service, at the hours of work that the weather allows."""
    assert scenario.farm and scenario.crew and scenario.finance
    crew, vessel, turbines = scenario.crew, scenario.vessels[work.job.vessel], round(scenario.farm.turbines)
    lost_per_h = (
        reach_of(scenario, work) / turbines * possible_mwh(scenario, tables) * mean_price(scenario, tables) / YEAR_H
    )
    if work.towing:
        voyages_h, party = 2 * work.towing.hours, [scenario.vessels[name] for name in work.towing.party]
        hire = voyages_h / 24 * sum(each.day_rate for each in party if each.is_chartered)
        labour = (work.job.personnel_cost_per_h + work.job.equipment_cost_per_h) * (voyages_h + work.hours)
        return hire + labour + (voyages_h + work.hours * 24 / quay_h_a_day(scenario)) * lost_per_h
    daily = work.team * round(crew.shifts_per_day) * crew.cost_per_year / 365 + vessel.day_rate * vessel.is_chartered
    return work.hours * (daily / max(day_h, 1.0) + lost_per_h)


def reach_of(scenario: Scenario, work: Work) -> float:
    """The turbines that one job affects, on average."""
    assert scenario.farm
    return min(turbines_behind(scenario.farm, work.job), scenario.farm.turbines) if is_on_the_grid(work.job) else 1.0


def queue_rows(scenario: Scenario, works: list[Work], tasks: list[Row]) -> list[Row]:
    """The queues in the order in which they are served. Each task is told its own."""
    rows: list[Row] = []
    empty = {"first": NONE, "last": NONE, "until_h": NEVER}
    for _, group in itertools.groupby(queue_order(scenario, works), key=lambda queue: queue[0]):
        members = list(group)
        rank_end = len(rows) + len(members)
        for _, place, is_begun in members:
            task, job = tasks[place], works[place].job
            task["begun_queue" if is_begun else "fresh_queue"] = len(rows)
            # One that counts as listed is never handed to the dispatcher.
            is_listed = works[place].towing is not None
            rows.append(empty | {"task": place, "is_begun": is_begun, "rank_end": rank_end, "is_listed": is_listed})
            if isinstance(job, Service) and (season := season_h(job)) and not (is_begun and task["runs_over"]):
                rows[-1]["until_h"] = sum(season) % YEAR_H if task["in_season"] else 0.0
    return rows
