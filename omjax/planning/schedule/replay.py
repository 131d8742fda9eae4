"""The schedule day by day over a weather series, beside doing the tasks as early as possible."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from omjax.errors import InputError, collected_notices, notify
from omjax.planning.records import Plan
from omjax.planning.schedule.deciding import decide
from omjax.planning.schedule.early import early_day
from omjax.planning.schedule.inputs import Inputs, too_long
from omjax.planning.schedule.morning import REPAIR, Job, Morning, Shifts, jobs_of
from omjax.planning.schedule.outlook import forecast_days, made_forecast
from omjax.planning.schedule.plan import JOB_COLUMNS, hours_by_kind, job_rows, transport_of
from omjax.planning.solver import Clock

PLANNED, EARLY = "planned", "early"
_LINES = ["service_loss", "repair_loss", "transport", "overtime"]


@dataclass(frozen=True, eq=False)
class Replayed(Plan):
    """Two policies, `planned` and `early`, in the same weather and with the same failures. Day 1 is the first."""

    cost: pd.DataFrame
    """A row for each policy. `service_cost` leaves out the losses of repairs, and the transport on their days."""
    saving: float | None
    """The share of the early policy's `service_cost` that planning saves. None if tasks are left open."""
    total_saving: float | None
    """The same for `total_cost`."""
    days: pd.DataFrame
    """A row for each policy and day."""
    jobs: pd.DataFrame
    """A row for each job that a policy did."""
    is_optimal: bool
    """False if the time limit was reached on any day."""
    gap: float
    """The largest of any day."""


class _Run:
    """One policy's open jobs, and its record so far."""

    def __init__(self, name: str, jobs: list[Job], choose: Callable[[Morning], Shifts]) -> None:
        self.name, self.open, self.choose = name, jobs, choose
        self.days: list[dict[str, Any]] = []
        self.done: list[dict[str, Any]] = []
        self.late = 0

    def seen_on(self, day: int, failed: list[Job]) -> dict[Job, Job]:
        """The open jobs with deadlines from this day, and as they were given. A task that is late is due at once."""
        down = {job.turbine for job in self.open if job.is_repair}
        self.open = [*self.open, *(job for job in failed if job.turbine not in down)]
        return {job if job.is_repair else job._replace(due=max(0, job.due - day)): job for job in self.open}

    def work(self, day: int, morning: Morning, given: dict[Job, Job]) -> None:
        shifts = self.choose(morning) if morning.jobs and morning.can_go(0, 0) else []
        done = {given[job] for job in jobs_of(shifts)}
        self.open = [job for job in self.open if job not in done]
        self.late += sum(not job.is_repair and job.due < day for job in done)
        cost = morning.day_cost(shifts, 0, 0)
        cost["repair_loss"] += sum(job.is_repair for job in self.open) * morning.standstill(0, 1)
        key = {"policy": self.name, "day": day + 1}
        weather = {"power_mw": morning.forecast.shift_mw[0, 0], "can_go": bool(morning.can_go(0, 0))}
        self.days.append(key | weather | {"by": transport_of(morning, shifts)} | hours_by_kind(done) | cost)
        self.done += [key | row for row in job_rows(shifts)]


def replayed(inputs: Inputs, seed: int, time_limit_s: float, gap: float) -> Replayed:
    """Each morning sees that day's weather, a forecast of the next days, and the seasons of other days."""
    replay, horizon = inputs.replay, inputs.rules.forecast_days
    if not inputs.rules.tasks:
        raise InputError("schedule.tasks: there are no tasks to replay.")
    if replay.failures_per_year and (long := list(too_long(inputs.rules, ("replay", "repair_h"), replay.repair_h))):
        raise inputs.scenario._origin.error(long)
    if inputs.today is None:
        inputs.place_in_series(1)
    jobs = inputs.jobs()
    length = replay.days or 1 + max(0, *(job.due for job in jobs))
    start = inputs.place_in_series(length)
    seasons = inputs.seasons(hidden=slice(start, start + length + horizon))
    outcomes = []

    def planned(morning: Morning) -> Shifts:
        outcomes.append(decide(morning, Clock(time_limit_s), gap))
        return outcomes[-1].decision[0][0]

    runs = [_Run(PLANNED, jobs, planned), _Run(EARLY, jobs, lambda morning: early_day(morning, morning.jobs, 0, 0))]
    chance = -np.expm1(-replay.failures_per_year * inputs.farm.failure_factor / 365)
    with collected_notices() as notices:
        for day in range(length):
            random, truth = (
                np.random.default_rng([seed, day]),
                inputs.series.between(start + day, start + day + horizon),
            )
            failing = np.flatnonzero(random.random(inputs.farm.turbines) < chance) + 1
            failed = [Job(REPAIR, replay.repair_h, int(turbine), f"failure of day {day + 1}") for turbine in failing]
            forecast = forecast_days(inputs.scenario, made_forecast(truth, replay, random))
            for run in runs:
                given = run.seen_on(day, failed)
                run.work(day, inputs.morning(list(given), forecast, seasons, day), given)
    for notice in dict.fromkeys(notices):
        notify(notice)
    if stopped := sum(not outcome.is_finished for outcome in outcomes):
        notify(f"The time limit of {time_limit_s:g} s was reached on {stopped} of the days. Each has its best so far.")
    days = pd.DataFrame([row for run in runs for row in run.days])
    days.attrs = {"analysis": "replay", "name": inputs.scenario.name}
    cost = _costs(days, runs)
    return Replayed(
        cost=cost,
        saving=_saving(cost, "service_cost"),
        total_saving=_saving(cost, "total_cost"),
        days=days,
        jobs=pd.DataFrame([row for run in runs for row in run.done], columns=["policy", "day", *JOB_COLUMNS]),
        is_optimal=not stopped,
        gap=max((outcome.gap for outcome in outcomes), default=0.0),
    )


def _costs(days: pd.DataFrame, runs: list[_Run]) -> pd.DataFrame:
    for_service = days["service_loss"] + days["overtime"] + days["transport"] * (days["repair_h"] == 0)
    lines = days[_LINES].assign(service_cost=for_service, total_cost=days[_LINES].sum(axis=1))
    cost = lines.groupby(days["policy"], sort=False).sum()
    cost["late_tasks"] = [run.late for run in runs]
    cost["open_tasks"] = [sum(not job.is_repair for job in run.open) for run in runs]
    if cost["open_tasks"].any():
        notify("Some tasks are still open at the end, so no saving is given. Raise schedule.replay.days.")
    cost.attrs = {}
    return cost


def _saving(cost: pd.DataFrame, line: str) -> float | None:
    planned, early = cost[line][[PLANNED, EARLY]]
    return float(1 - planned / early) if early and not cost["open_tasks"].any() else None
