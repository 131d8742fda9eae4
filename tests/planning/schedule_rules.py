"""The rules of docs/schedule.md for named turbines and teams, and an exhaustive search. It shares no code with omjax.

A job is (name, turbine, hours, last day), with None as the last day of a repair. Days count from 1.
"""

import functools
import itertools
import math

import numpy as np
import pandas as pd
from scipy.optimize import linprog

import omjax

PRICE = 100
LEVELS_MW = (0.2, 1.6)


def site_weather():
    """Three years in which calm and windy days alternate, so that the seasons have two known levels."""
    times = pd.date_range("2001-01-01", periods=24 * 1000, freq="h")
    return pd.DataFrame(
        {"wind_speed_m_s": np.array(LEVELS_MW)[np.arange(len(times)) // 24 % 2] * 10, "wave_height_m": 1.0}, times
    )


def random_morning(random, turbines=2, tasks=2, members=2, days=3):
    def pick(*values):
        return values[random.integers(len(values))]

    rules = {
        "teams": pick(1, 1, 2),
        "shift_start_h": 0,
        "shift_h": 8,
        "access_h": pick(0, 0.5, 1.1),
        "overtime_h": pick(0, 2),
        "overtime_cost": pick(50, 400),
        "levels": 2,
        "transport": {
            "helicopter": {"cost_per_day": 1500, "wave_limit_m": 3},
            "boat": {"cost_per_day": pick(100, 700), "wave_limit_m": 1.5},
        },
        "tasks": {
            f"task_{n}": {"duration_h": pick(2, 3.2, 4, 4, 6), "deadline_day": pick(1, 2, 3, 4, 5, 9, 14)}
            for n in range(tasks)
        },
        "failures": {"alarm": {"turbine": 1, "repair_h": pick(2, 5)}} if random.random() < 0.6 else {},
    }
    farm = {"turbines": turbines, "power_curve": {0: 0, 30: 3000}}
    rows = [
        {
            "member": member + 1,
            "day": day + 1,
            "power_mw": round(random.uniform(0, 3), 2),
            "wave_height_m": pick(1, 1, 1, 1, 2, 4),
        }
        for member, day in itertools.product(range(members), range(days))
    ]
    return omjax.load("summer-service").replace({"schedule": rules, "farm": farm}), pd.DataFrame(rows)


class Rules:
    def __init__(self, scenario, forecast):
        self.rules = rules = scenario.schedule
        everywhere = range(1, scenario.farm.turbines + 1)
        self.jobs = [
            (name, turbine, task.duration_h, task.deadline_day)
            for name, task in rules.tasks.items()
            for turbine in everywhere
        ]
        self.jobs += [(name, each.turbine, each.repair_h, None) for name, each in rules.failures.items()]
        self.power, self.waves = (
            forecast.pivot(index="member", columns="day", values=key).astype(float)
            for key in ("power_mw", "wave_height_m")
        )
        self.power[1], self.waves[1] = self.power[1].mean(), self.waves[1].max()
        self.members, self.days = list(self.power.index), list(self.power.columns)
        self.power, self.waves = self.power.stack().to_dict(), self.waves.stack().to_dict()
        self.long_cost, self.least_overtime = functools.cache(self._long_cost), functools.cache(self._least_overtime)

    def overtime(self, day, teams):
        """Of teams with lists of visits, or infinity if they break a rule."""
        rules, visits = self.rules, [visit for team in teams for visit in team]
        worked = [
            sum(math.ceil(4 * (rules.access_h + sum(job[2] for job in visit)) - 1e-9) / 4 for visit in team)
            for team in teams
        ]
        unhurried = [visit[0][1] for visit in visits if all(job[3] is None or job[3] > self.days[-1] for job in visit)]
        is_allowed = (
            len(teams) <= rules.teams
            and all(len({job[1] for job in visit}) == 1 for visit in visits)
            and all(hours <= rules.shift_h + rules.overtime_h for hours in worked)
            and (day > 1 or len(unhurried) == len(set(unhurried)))
        )
        return sum(max(0, hours - rules.shift_h) for hours in worked) if is_allowed else math.inf

    def _least_overtime(self, is_today, jobs):
        best = math.inf
        for chosen in itertools.product(range(self.rules.teams), repeat=len(jobs)):
            visits = {}
            for team, job in zip(chosen, jobs, strict=True):
                visits.setdefault(team, {}).setdefault(job[1], []).append(job)
            best = min(best, self.overtime(1 if is_today else 2, [list(team.values()) for team in visits.values()]))
        return best

    def day_cost(self, member, day, jobs, overtime_h):
        if not jobs:
            return 0
        fares = [
            each.cost_per_day for each in self.rules.transport.values() if self.waves[member, day] <= each.wave_limit_m
        ]
        if not fares or overtime_h == math.inf or any(job[3] and day > job[3] for job in jobs):
            return math.inf
        before_mwh = 24 * sum(self.power[member, earlier] for earlier in range(1, day))
        mwh = sum(
            self.power[member, day] * (hours if last else hours + self.rules.access_h) + before_mwh * (not last)
            for _, _, hours, last in jobs
        )
        return min(fares) + PRICE * mwh + self.rules.overtime_cost * overtime_h

    def _long_cost(self, jobs):
        """A linear program over single days: half the hours of each are cheap, and half dear."""
        if not jobs:
            return 0
        if any(not last or last <= self.days[-1] for *_, last in jobs):
            return math.inf
        day_h = self.rules.teams * (self.rules.shift_h - 2 * self.rules.access_h)
        days = np.repeat(np.arange(self.days[-1] + 1, max(job[3] for job in jobs) + 1), 2)
        costs = np.resize(LEVELS_MW, len(days)) * PRICE + self.rules.transport["boat"].cost_per_day / day_h
        due_h = [-sum(other[2] for other in jobs if other[3] <= job[3]) for job in jobs]
        result = linprog(costs, [-1.0 * (days <= job[3]) for job in jobs], due_h, bounds=(0, day_h / 2))
        return result.fun if result.success else math.inf

    def cheapest(self):
        """Over every set of jobs for today, and in each member every day for each of the others."""
        best = math.inf
        for is_today in itertools.product((False, True), repeat=len(self.jobs)):
            today = tuple(itertools.compress(self.jobs, is_today))
            cost = self.day_cost(1, 1, today, self.least_overtime(True, today))
            if cost < best:
                rest = [job for job in self.jobs if job not in today]
                best = min(best, cost + np.mean([self._cheapest_after(member, rest) for member in self.members]))
        return best

    def _cheapest_after(self, member, jobs):
        best = math.inf
        for chosen in itertools.product([*self.days[1:], None], repeat=len(jobs)):
            on = {
                day: tuple(job for job, own in zip(jobs, chosen, strict=True) if own == day)
                for day in [*self.days[1:], None]
            }
            cost = sum(
                self.day_cost(member, day, on[day], self.least_overtime(False, on[day])) for day in self.days[1:]
            )
            best = min(best, cost + self.long_cost(on[None])) if cost < best else best
        return best

    def cost_of(self, plan):
        """The expected cost of a plan from its tables, or infinity if it breaks a rule."""
        named, cost = {job[:2]: job for job in self.jobs}, 0
        for member in self.members:
            own = plan.members[plan.members["member"] == member]
            done = [named[key] for key in zip(own["job"], own["turbine"], strict=True)]
            today = own[own["day"] == 1][list(plan.today.columns)]
            if len(done) != len(set(done)) or today.to_numpy().tolist() != plan.today.to_numpy().tolist():
                return math.inf
            for day in set(own["day"]):
                teams = {}
                for row in own[own["day"] == day].itertuples():
                    teams.setdefault(row.team, {}).setdefault(row.visit, []).append(named[row.job, row.turbine])
                visits = [list(team.values()) for team in teams.values()]
                cost += self.day_cost(
                    member, day, [job for team in visits for visit in team for job in visit], self.overtime(day, visits)
                )
            cost += self.long_cost(tuple(job for job in self.jobs if job not in done))
        return cost / len(self.members)
