"""What is known on the morning of a day, what may be decided, and what that costs (Besnard 2013, chapter 6)."""

import collections
import heapq
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from omjax.planning.solver import SLACK
from omjax.scenario.schedule import Schedule
from omjax.weather.days import Floats

NO_TRANSPORT = -1
REPAIR = -1
QUARTER_H = 0.25


class Job(NamedTuple):
    """One task or one repair on one turbine. Jobs sort by deadline, after the repairs."""

    due: int
    """The last day for a task, from 0 for today, or `REPAIR`."""
    hours: float
    turbine: int = 0
    name: str = ""

    @property
    def is_repair(self) -> bool:
        """Whether the turbine stands still until it is done."""
        return self.due == REPAIR

    @property
    def anywhere(self) -> "Job":
        """Without its turbine and its name, which change no cost."""
        return Job(self.due, self.hours)


Visit: TypeAlias = tuple[Job, ...]
"""The jobs that one team does on one turbine, for one access."""
Shifts: TypeAlias = list[list[Visit]]
"""The visits of one day, by team."""
Decision: TypeAlias = list[list[Shifts]]
"""By member and day, with the same today for all. The tasks that are not in it wait for the long horizon."""


def jobs_of(shifts: Shifts) -> list[Job]:
    """All those of a day."""
    return [job for visits in shifts for visit in visits for job in visit]


def visit_length(rules: Schedule, work_h: float) -> int:
    """Of a visit with its access, in quarters of an hour, rounded up."""
    return math.ceil((rules.access_h + work_h) / QUARTER_H - SLACK)


def longest_day(rules: Schedule) -> int:
    """The quarters in a shift with all its overtime."""
    return math.floor((rules.shift_h + rules.overtime_h) / QUARTER_H + SLACK)


class Days(NamedTuple):
    """Days as the schedule sees them. The last axis is the days, and in a forecast the first is its members."""

    shift_mw: Floats
    """The mean power of a turbine during the shift."""
    day_mw: Floats
    """That of the 24 hours from the start of the shift."""
    transport: NDArray[np.intp]
    """The place in the scenario of the cheapest that can go."""


class Step(NamedTuple):
    """A week of the long horizon, or the part of one up to a deadline."""

    last: int
    levels: list[tuple[float, float]]
    """The cost of an hour of work, and the hours that can be had at that cost."""


@dataclass(frozen=True)
class Morning:
    """The open work, a forecast whose members agree on today, and the seasons beyond it."""

    rules: Schedule
    price_per_mwh: float
    jobs: list[Job]
    forecast: Days
    steps: list[Step]

    @property
    def members(self) -> int:
        """Of the forecast."""
        return self.forecast.transport.shape[0]

    @property
    def horizon(self) -> int:
        """The days of the forecast."""
        return self.forecast.transport.shape[1]

    def can_go(self, member: int, day: int) -> bool:
        """Whether the weather allows any transport."""
        return self.forecast.transport[member, day] != NO_TRANSPORT

    def transport_cost(self, member: int, day: int) -> float:
        """Of going out."""
        return list(self.rules.transport.values())[self.forecast.transport[member, day]].cost_per_day

    def loss(self, job: Job, member: int, day: int) -> float:
        """The value of what the turbine does not make: during a task, or from this morning until it is repaired."""
        per_h = float(self.price_per_mwh * self.forecast.shift_mw[member, day])
        if job.is_repair:
            return self.standstill(member, day) + per_h * (self.rules.access_h + job.hours)
        return per_h * job.hours

    def standstill(self, member: int, days: int) -> float:
        """The value of what a turbine makes in so many days."""
        return float(self.price_per_mwh * 24 * self.forecast.day_mw[member, :days].sum())

    def length(self, visit: Iterable[Job]) -> int:
        """In quarters of an hour."""
        return visit_length(self.rules, sum(job.hours for job in visit))

    @property
    def longest(self) -> int:
        """The quarters that a team may work."""
        return longest_day(self.rules)

    def past_shift_h(self, quarters: int) -> float:
        """The overtime of a team that works so long."""
        return max(0.0, quarters * QUARTER_H - self.rules.shift_h)

    def overtime_h(self, shifts: Shifts) -> float:
        """Of all the teams."""
        return sum(self.past_shift_h(sum(map(self.length, visits))) for visits in shifts)

    def day_cost(self, shifts: Shifts, member: int, day: int) -> dict[str, float]:
        """By line."""
        jobs = jobs_of(shifts)
        return {
            "service_loss": math.fsum(self.loss(job, member, day) for job in jobs if not job.is_repair),
            "repair_loss": math.fsum(self.loss(job, member, day) for job in jobs if job.is_repair),
            "transport": self.transport_cost(member, day) if jobs else 0.0,
            "overtime": self.overtime_h(shifts) * self.rules.overtime_cost,
        }

    def left_over(self, days: list[Shifts]) -> list[Job]:
        """The jobs that the short horizon of one member does not do."""
        done = {job for shifts in days for job in jobs_of(shifts)}
        return [job for job in self.jobs if job not in done]

    def long_horizon(self, jobs: Iterable[Job]) -> tuple[list[float], float, list[Job]]:
        """The hours that some jobs get in each step, their cost, and the jobs for which there is no room in time.

        Each takes the cheapest hours that are left before its deadline, which is best if the earliest choose first.
        """
        used, total_cost, missed = [0.0] * len(self.steps), 0.0, list[Job]()
        free: list[tuple[float, int, float]] = []
        free_h, opened = 0.0, 0
        for job in sorted(jobs):
            while opened < len(self.steps) and self.steps[opened].last <= job.due:
                for cost, hours in self.steps[opened].levels:
                    heapq.heappush(free, (cost, opened, hours))
                    free_h += hours
                opened += 1
            if free_h < job.hours - 100 * SLACK:
                missed.append(job)
                continue
            left_h, free_h = job.hours, free_h - job.hours
            while left_h > 0 and free:
                cost, place, hours = heapq.heappop(free)
                if hours > left_h:
                    heapq.heappush(free, (cost, place, hours - left_h))
                used[place] += min(hours, left_h)
                total_cost, left_h = total_cost + cost * min(hours, left_h), left_h - hours
        return used, total_cost, missed

    def missed(self, decision: Decision) -> list[list[Job]]:
        """In each member, the tasks that miss their deadline and the repairs that are not made."""
        return [self.long_horizon(self.left_over(days))[2] for days in decision]

    def expected_cost(self, decision: Decision) -> dict[str, float]:
        """Of all the open work, as the mean over the members."""
        cost: dict[str, float] = collections.defaultdict(float)
        for member, days in enumerate(decision):
            for day, shifts in enumerate(days):
                for line, value in self.day_cost(shifts, member, day).items():
                    cost[line] += value
            left = self.left_over(days)
            cost["repair_loss"] += sum(job.is_repair for job in left) * self.standstill(member, self.horizon)
            cost["long_horizon"] += self.long_horizon(left)[1]
        return {line: value / self.members for line, value in cost.items()}
