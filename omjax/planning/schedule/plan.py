"""Today's schedule and its outlook, as users get them."""

import collections
import datetime
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from omjax.errors import notify
from omjax.planning.records import Plan
from omjax.planning.schedule.deciding import Decided
from omjax.planning.schedule.inputs import Inputs
from omjax.planning.schedule.morning import Decision, Job, Morning, Shifts, jobs_of
from omjax.scenario.document import Problem


@dataclass(frozen=True, eq=False)
class SchedulePlan(Plan):
    """What to do today, and what is likely to follow. Day 1 is today."""

    date: datetime.date | None
    today: pd.DataFrame
    """A row for each job: its `team`, the team's `visit`, its `turbine`, `job`, `kind` and `hours`."""
    transport: str | None
    """None if the teams stay ashore."""
    overtime_h: float
    outlook: pd.DataFrame
    """A row for each day of the forecast, with means and shares over its members."""
    weeks: pd.DataFrame
    """The hours of service that are expected in each step beyond the forecast."""
    members: pd.DataFrame
    """The plan of every member: a row for each job that it does within the forecast."""
    at_risk: pd.DataFrame
    """The jobs that some members cannot do in time, with the share of those members."""
    cost_today: dict[str, float]
    cost: dict[str, float]
    """Expected, of all the open work."""
    total_cost: float
    is_optimal: bool
    """Within the gap that was asked for. False if the time limit was reached."""
    gap: float
    """The share of the cost that a better plan might save."""


def plan_of(inputs: Inputs, morning: Morning, decided: Decided) -> SchedulePlan:
    """The plan, or an error that names the tasks that cannot be done in time whatever the weather."""
    decision, today = decided.decision, decided.decision[0][0]
    missed = morning.missed(decision)
    if decided.must_miss and decided.is_finished and all(any(not job.is_repair for job in jobs) for jobs in missed):
        raise inputs.scenario._origin.error(_problems(morning, min(missed, key=len)))
    at_risk = collections.Counter(job for jobs in missed for job in jobs)
    for name, is_repair in dict.fromkeys((job.name, job.is_repair) for job in at_risk):
        count = sum(any((job.name, job.is_repair) == (name, is_repair) for job in jobs) for jobs in missed)
        what = "is not repaired within the forecast" if is_repair else "misses its deadline"
        notify(f"{name} {what}{f' in {count} of the {morning.members} members' * (morning.members > 1)}.")
    members = [
        {"member": member + 1, "day": day + 1} | row
        for member, days in enumerate(decision)
        for day, shifts in enumerate(days)
        for row in job_rows(shifts)
    ]
    cost = morning.expected_cost(decision)
    return SchedulePlan(
        date=inputs.today.date() if inputs.today else None,
        today=pd.DataFrame(job_rows(today), columns=JOB_COLUMNS),
        transport=transport_of(morning, today),
        overtime_h=morning.overtime_h(today),
        outlook=_outlook(inputs, morning, decision),
        weeks=_weeks(morning, decision),
        members=pd.DataFrame(members, columns=["member", "day", *JOB_COLUMNS]),
        at_risk=pd.DataFrame(
            [(job.name, job.turbine, count / morning.members) for job, count in at_risk.items()],
            columns=["job", "turbine", "share"],
        ),
        cost_today=morning.day_cost(today, 0, 0),
        cost=cost,
        total_cost=sum(cost.values()),
        is_optimal=decided.is_finished,
        gap=decided.gap,
    )


JOB_COLUMNS = ["team", "visit", "turbine", "job", "kind", "hours"]


def job_rows(shifts: Shifts) -> list[dict[str, Any]]:
    """The jobs of a day."""
    return [
        dict(
            zip(
                JOB_COLUMNS,
                (team, number, job.turbine, job.name, "repair" if job.is_repair else "service", job.hours),
                strict=True,
            )
        )
        for team, visits in enumerate(shifts, 1)
        for number, visit in enumerate(visits, 1)
        for job in visit
    ]


def transport_of(morning: Morning, today: Shifts) -> str | None:
    """The name of what takes the teams out today."""
    return list(morning.rules.transport)[morning.forecast.transport[0, 0]] if today else None


def hours_by_kind(jobs: Iterable[Job]) -> dict[str, float]:
    """Of work, without access."""
    hours = {"service_h": 0.0, "repair_h": 0.0}
    for job in jobs:
        hours["repair_h" if job.is_repair else "service_h"] += job.hours
    return hours


def _outlook(inputs: Inputs, morning: Morning, decision: Decision) -> pd.DataFrame:
    forecast, rows = morning.forecast, []
    for day in range(morning.horizon):
        each = [days[day] for days in decision]
        power_mw, goes = forecast.shift_mw[:, day], np.array([bool(shifts) for shifts in each])
        hours = hours_by_kind(job for shifts in each for job in jobs_of(shifts))
        rows.append(
            {
                "day": day + 1,
                "date": inputs.today and inputs.today + pd.Timedelta(days=day),
                "power_mw": power_mw.mean(),
                "lowest_mw": power_mw.min(),
                "highest_mw": power_mw.max(),
                "can_go": np.mean([morning.can_go(member, day) for member in range(morning.members)]),
                **{
                    f"by.{name}": (goes & (forecast.transport[:, day] == place)).mean()
                    for place, name in enumerate(morning.rules.transport)
                },
                **{kind: value / morning.members for kind, value in hours.items()},
                "overtime_h": np.mean([morning.overtime_h(shifts) for shifts in each]),
            }
        )
    table = pd.DataFrame(rows).set_index("day")
    table.attrs = {"analysis": "schedule", "name": inputs.scenario.name, "members_mw": forecast.shift_mw.tolist()}
    return table


def _weeks(morning: Morning, decision: Decision) -> pd.DataFrame:
    lasts = [step.last + 1 for step in morning.steps]
    hours = np.mean([morning.long_horizon(morning.left_over(days))[0] for days in decision], axis=0)
    return pd.DataFrame(
        {"first_day": [last + 1 for last in [morning.horizon, *lasts][:-1]], "last_day": lasts, "service_h": hours}
    )


def _problems(morning: Morning, missed: list[Job]) -> list[Problem]:
    turbines: dict[tuple[str, int], list[int]] = collections.defaultdict(list)
    for job in sorted(missed):
        if not job.is_repair:
            turbines[job.name, job.due].append(job.turbine)
    problems = []
    for (name, due), numbers in turbines.items():
        days = range(min(due + 1, morning.horizon))
        is_shut = due < morning.horizon and not any(
            morning.can_go(m, day) for m in range(morning.members) for day in days
        )
        why = "no transport can go until then" if is_shut else "the teams have too few hours in workable weather"
        why += " beside the repairs" * (not is_shut and any(job.is_repair for job in morning.jobs))
        where = f"turbine {numbers[0]}" if len(numbers) == 1 else f"{len(numbers):,} turbines"
        advice = "Move its deadline" + ("." if is_shut else ", or add teams or overtime.")
        problems.append(
            Problem(("schedule", "tasks", name), f"it cannot be served by day {due + 1} on {where}: {why}. {advice}")
        )
    return problems
