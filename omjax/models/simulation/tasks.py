"""The work of a scenario, as the kernel's tasks, queues and seasons."""

import itertools
import math
from collections.abc import Iterator

from omjax.models.rates import hazard_per_h
from omjax.models.simulation.fleets import Row
from omjax.models.simulation.money import possible_mwh
from omjax.models.simulation.routes import Routes, hindrance, lacks_crew, renews, surveyed_h, why_never
from omjax.models.simulation.shelves import parts_of
from omjax.models.simulation.tables import Tables
from omjax.models.simulation.work import Work, queue_order
from omjax.scenario import Scenario
from omjax.scenario.schema import Failure, Service
from omjax_kernels.access.days import MONTH_DAYS
from omjax_kernels.simulation.records.codes import (
    NEVER,
    NONE,
    SEASON_CLOSES,
    SEASON_ENDING,
    SEASON_NEARS,
    SEASON_OPENS,
    YEAR_H,
)

MONTH_H = [24.0 * days for days in MONTH_DAYS]
_PLAIN: Row = {
    **dict.fromkeys(("fleet", "backup", "carrier", "early_task", "part"), NONE),
    **dict.fromkeys(("is_wanted", "in_season"), True),
}
_JUST_BEFORE_H = 1e-3


def task_rows(scenario: Scenario, tables: Tables, works: list[Work], routes: Routes) -> list[Row]:
    """A row of `tasks` for each work, and then one for the shortages of each part."""
    assert scenario.farm
    rows = [_task(scenario, routes, place, work) for place, work in enumerate(works)]
    for place, (row, work) in enumerate(zip(rows, works, strict=True)):
        if isinstance(work.job, Service):
            day_h = 24 * routes.working_h[routes.of_work[place]] / surveyed_h(scenario, tables)
            row |= _service(scenario, work.job) | {
                "units": work.units,
                "neglect": _neglect(scenario, tables, work, day_h),
            }
        elif work.is_early:
            rows[list(scenario.failures).index(work.name)] |= {"early_task": place, "detection": work.job.detection}
        else:
            row |= _lives(float(hazard_per_h(scenario, work.name)), work.job.weibull_shape)
    for place, part in enumerate(parts_of(scenario).values()):
        lives = _lives(part.hazard_per_h * scenario.farm.failure_factor, None)
        rows.append(_PLAIN | lives | {"part": place, "power_loss": 1.0})
    return rows


def _task(scenario: Scenario, routes: Routes, place: int, work: Work) -> Row:
    job, vessel, names = work.job, scenario.vessels[work.job.vessel], list(scenario.vessels)
    delay_h = max(job.preparation_h, job.lead_time_h) if isinstance(job, Failure) else 0.0
    is_ordered = vessel.is_chartered and not vessel.booked_dates
    call_h = max(delay_h - vessel.mobilisation_h, 0.0) if is_ordered else delay_h
    return _PLAIN | {
        "fleet": names.index(job.vessel),
        "backup": names.index(work.backup) if work.backup else NONE,
        "carrier": names.index(work.carrier) if work.carrier else NONE,
        "route": routes.of_work[place],
        "needs_backup": hindrance(scenario, routes, place, work, job.vessel) is not None,
        "can_be_done": why_never(scenario, routes, place, work) is None,
        "lacks_crew": lacks_crew(scenario, work),
        "team": work.team,
        "work_h": work.hours,
        "delay_h": delay_h,
        "call_h": call_h,
        "ready_h": call_h + vessel.collection_h + vessel.mobilisation_h if is_ordered else delay_h,
        "power_loss": job.power_loss if isinstance(job, Failure) and not work.is_early else 0.0,
        "stays_stopped": job.stays_stopped,
        "one_window": isinstance(job, Failure) and job.one_window,
        "has_causes": isinstance(job, Failure) and job.units is None,
        "price": work.price,
    }


def _lives(per_h: float, shape: float | None) -> Row:
    mean_h = 1 / per_h if per_h > 0 else NEVER
    return {"scale_h": mean_h / math.gamma(1 + 1 / shape), "exponent": 1 / shape} if shape else {"scale_h": mean_h}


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
        lead_h = _lead_h(scenario, service)
        row |= {"in_season": -opens_h % YEAR_H < lasts_h, "is_wanted": (lead_h - opens_h) % YEAR_H < lasts_h}
    return row


def _lead_h(scenario: Scenario, service: Service) -> float:
    return scenario.vessels[service.vessel].collection_h + scenario.vessels[service.vessel].mobilisation_h


def season_h(service: Service) -> tuple[float, float] | None:
    """The hour of the year at which its season opens, and its length, unless that is the whole year."""
    first, last = round(service.season_start_month or 1) - 1, round(service.season_end_month or 12) - 1
    months = (last - first) % 12 + 1
    return None if months == 12 else (sum(MONTH_H[:first]), sum((2 * MONTH_H)[first : first + months]))


def season_dates(scenario: Scenario, place: int, service: Service) -> Iterator[Row]:
    """A service's entries in the diary. A vessel on request is ordered so as to come within the season."""
    if season := season_h(service):
        (opens_h, lasts_h), lead_h = season, _lead_h(scenario, service)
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
    daily = work.team * round(crew.shifts_per_day) * crew.cost_per_year / 365 + vessel.day_rate * vessel.is_chartered
    revenue_per_h = possible_mwh(scenario, tables.weather.power) * scenario.finance.price_per_mwh / YEAR_H
    return work.hours * (daily / max(day_h, 1.0) + reach_of(work, turbines) / turbines * revenue_per_h)


def reach_of(work: Work, turbines: int) -> float:
    """The turbines that one job affects, on average."""
    if work.job.units is None:
        return 1.0
    stopped = work.job.turbines_stopped
    return turbines / max(work.units, 1) if stopped is None else min(stopped, turbines)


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
            rows.append(empty | {"task": place, "is_begun": is_begun, "rank_end": rank_end})
            if isinstance(job, Service) and (season := season_h(job)) and not (is_begun and task["runs_over"]):
                rows[-1]["until_h"] = sum(season) % YEAR_H if task["in_season"] else 0.0
    return rows
