"""The program of one morning. Besnard (2013) describes its rules, which are written out here.

His variables say whether a task is done on a turbine on a day. These count the turbines that get each kind of visit,
and the teams that start a visit of each length at each time. The plans are the same, without the many copies of each
that differ only in which turbine or team is which.
"""

import collections
import functools
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeVar

from omjax.planning.schedule.morning import Decision, Job, Morning, Shifts, Visit
from omjax.planning.schedule.moves import Move, Moves, Open, is_pressing, open_jobs
from omjax.planning.solver import Clock, Outcome, Program, Sum, Variable, total

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")

_REPAIRS_FIRST_H = 24


def missed_hours(job: Job) -> float:
    """What it counts for if it is not done in time. A repair counts for more than any task."""
    return job.hours + _REPAIRS_FIRST_H * job.is_repair


class _Day(NamedTuple):
    visits: dict[Visit, Variable]
    starts: dict[tuple[int, int], Variable]
    """The teams that start a visit, by the quarters that they have worked and by its length."""


class ScheduleProgram:
    """`excused` holds for each member the jobs that need not be done. With None, any may be missed."""

    def __init__(self, morning: Morning, moves: Moves, excused: Sequence[Iterable[Job]] | None) -> None:
        self._morning, self._program = morning, Program()
        self._costs: list[Sum] = []
        self._missed: list[Sum] = []
        self._this_morning = collections.Counter(open_jobs(morning).values())
        self._alike = collections.Counter(map(self._urgency, morning.jobs))
        # HiGHS is many times slower where a count has no upper bound.
        having = functools.cache(self._turbines_having)
        self._made_today = {move: self._program.count(having(move.before)) for move in moves.today}
        self._made_later = [
            {move: self._program.count(having(move.before)) for move in moves.later} for _ in range(morning.members)
        ]
        self._today = self._days(self._made_today, 0, [0], 1.0)[0]
        self._later = []
        tonight = self._after_today()
        for member, made in enumerate(self._made_later):
            self._later.append(self._days(made, member, range(1, morning.horizon), 1 / morning.members))
            self._finish(made, tonight, member, None if excused is None else excused[member])

    def _turbines_having(self, jobs: Open) -> int:
        wanted = set(jobs)
        return sum(count for own, count in self._this_morning.items() if wanted.issubset(own))

    def _after_today(self) -> dict[Open, Sum]:
        """The turbines with each set of open jobs tonight, which is the same in every member."""
        morning, require, this_morning = self._morning, self._program.require, self._this_morning
        tonight = _balance(self._made_today, {jobs: total([]) + count for jobs, count in this_morning.items()})
        unhurried = _grouped(
            (m.before, count) for m, count in self._made_today.items() if not is_pressing(morning, m.jobs)
        )
        for jobs, turbines in tonight.items():
            # Only open jobs are done, and a turbine gets a second team only for tasks that are due within the forecast.
            require(turbines >= 0)
            require(total(unhurried.get(jobs, [])) <= this_morning[jobs])
        return tonight

    def _days(self, made: dict[Move, Variable], member: int, days: Iterable[int], weight: float) -> list[_Day]:
        wanted = _grouped((self._kind(move.jobs), count) for move, count in made.items() if move.is_visit)
        planned = [self._day(wanted, member, day, weight) for day in days]
        # Each visit is made on one of the days.
        for visit, counts in wanted.items():
            self._program.require(total(day.visits[visit] for day in planned if visit in day.visits) == total(counts))
        return planned

    def _kind(self, visit: Visit) -> Visit:
        """All that matters to a day: a visit's repair, and its tasks as one with the first of their deadlines."""
        tasks = [job for job in visit if not job.is_repair]
        as_one = (
            [Job(min(tasks[0].due, self._morning.horizon), round(sum(job.hours for job in tasks), 9))] if tasks else []
        )
        return (*(job.anywhere for job in visit if job.is_repair), *as_one)

    def _urgency(self, job: Job) -> Job:
        return job.anywhere if job.is_repair else Job(job.due, 0.0)

    def _day(self, kinds: Iterable[Visit], member: int, day: int, weight: float) -> _Day:
        morning, rules, program = self._morning, self._morning.rules, self._program
        # No visit is made in weather that allows no transport, or after a deadline of its tasks.
        in_time = [kind for kind in kinds if all(job.is_repair or day <= job.due for job in kind)]
        most = {kind: rules.teams * (morning.longest // morning.length(kind)) for kind in in_time}
        visits = {kind: program.count(most[kind]) for kind in in_time if morning.can_go(member, day)}
        by_length = _grouped((morning.length(kind), count) for kind, count in visits.items())
        # A team's visits end within its shift and its overtime.
        starts = {start: program.count(rules.teams) for start in _starts(by_length, morning.longest)}
        starting = _grouped((at, teams) for (at, _), teams in starts.items())
        ending = _grouped((at + length, teams) for (at, length), teams in starts.items())
        # Each visit has a team.
        for length, teams in _grouped((length, teams) for (_, length), teams in starts.items()).items():
            program.require(total(by_length[length]) == total(teams))
        # The teams start work only if the transport goes out, and a further visit only as they end one.
        goes_out = program.choice()
        for at, teams in starting.items():
            program.require(total(teams) <= (total(ending[at]) if at else rules.teams * goes_out))
        # It follows that a repair or a pressing task takes the whole transport. Saying so gives a far better bound.
        for job, counts in _grouped(
            (self._urgency(job), count) for kind, count in visits.items() for job in kind
        ).items():
            if job.due < morning.horizon:
                program.require(total(counts) <= self._alike[job] * goes_out)
        losses = total(sum(morning.loss(job, member, day) for job in kind) * count for kind, count in visits.items())
        overtime_h = total(
            (morning.past_shift_h(at + length) - morning.past_shift_h(at)) * teams
            for (at, length), teams in starts.items()
        )
        self._costs.append(
            weight * (morning.transport_cost(member, day) * goes_out + rules.overtime_cost * overtime_h + losses)
        )
        return _Day(visits, starts)

    def _finish(
        self, made: dict[Move, Variable], tonight: dict[Open, Sum], member: int, excused: Iterable[Job] | None
    ) -> None:
        morning, program = self._morning, self._program
        # Each open job is done in one visit, or set aside.
        for turbines in _balance(made, tonight).values():
            program.require(turbines == 0)
        may_miss = collections.Counter(job.anywhere for job in (morning.jobs if excused is None else excused))
        waiting, costs = {}, []
        for job, counts in _grouped((move.jobs[0], count) for move, count in made.items() if not move.is_visit).items():
            missed = program.count(may_miss[job])
            waiting[job] = total(counts) - missed
            # A job that is set aside waits for the long horizon, which only a task that is due beyond the forecast may.
            program.require(waiting[job] >= 0 if job.due >= morning.horizon else waiting[job] == 0)
            self._missed.append(missed_hours(job) * missed)
            costs.append(morning.standstill(member, morning.horizon) * job.is_repair * missed)
        worked: list[Variable] = []
        for step in morning.steps:
            # The long horizon has so many hours at each level of cost, and no overtime.
            hours = [program.amount(most_h) for _, most_h in step.levels]
            costs += [cost * used for (cost, _), used in zip(step.levels, hours, strict=True)]
            worked += hours
            # The hours up to each deadline cover the tasks that wait and are due by then.
            if any(job.due == step.last for job in waiting):
                due_h = total(job.hours * count for job, count in waiting.items() if job.due <= step.last)
                program.require(due_h <= total(worked))
        self._costs.append(total(costs) * (1 / morning.members))

    def cheapest(self, clock: Clock, gap: float) -> tuple[Decision | None, Outcome]:
        """The decision with the least expected cost."""
        return self._decided(self._program.minimise(total(self._costs), clock, gap))

    def most_complete(self, clock: Clock, gap: float) -> tuple[Decision | None, Outcome]:
        """The one that misses the fewest hours of work."""
        return self._decided(self._program.minimise(total(self._missed), clock, gap))

    def _decided(self, outcome: Outcome) -> tuple[Decision | None, Outcome]:
        """Give the counts their turbines and teams."""
        if outcome.values is None:
            return None, outcome
        turbines: dict[Open, list[list[Job]]] = collections.defaultdict(list)
        by_turbine = _grouped((job.turbine, job) for job in sorted(self._morning.jobs))
        for turbine, jobs in open_jobs(self._morning).items():
            turbines[jobs].append(by_turbine[turbine])
        in_turn = sorted(
            self._made_today.items(), key=lambda m: (-len(m[0].before), is_pressing(self._morning, m[0].jobs))
        )
        today = self._shifts(self._today, self._visits(dict(in_turn), turbines, outcome), outcome)
        decision = []
        for made, days in zip(self._made_later, self._later, strict=True):
            visits = self._visits(made, {jobs: list(each) for jobs, each in turbines.items()}, outcome)
            decision.append([today, *(self._shifts(day, visits, outcome) for day in days)])
        return decision, outcome

    def _visits(
        self, made: dict[Move, Variable], turbines: dict[Open, list[list[Job]]], outcome: Outcome
    ) -> dict[Visit, list[Visit]]:
        """Move the turbines along, and gather their visits by kind."""
        visits = []
        for move, count in made.items():
            for _ in range(outcome.whole(count)):
                left = list(turbines[move.before].pop(0))
                taken = [left.pop([job.anywhere for job in left].index(wanted)) for wanted in move.jobs]
                turbines.setdefault(move.after, []).append(left)
                visits += [tuple(taken)] * move.is_visit
        return _grouped((self._kind(visit), visit) for visit in sorted(visits, key=lambda visit: visit[0].due))

    def _shifts(self, day: _Day, visits: dict[Visit, list[Visit]], outcome: Outcome) -> Shifts:
        """Take the day's visits from those that are left, and give each a team."""
        taken = [visits[kind].pop(0) for kind, count in day.visits.items() for _ in range(outcome.whole(count))]
        by_length = _grouped((self._morning.length(visit), visit) for visit in taken)
        free: dict[int, Shifts] = collections.defaultdict(list)
        for (at, length), count in sorted(day.starts.items()):
            for _ in range(outcome.whole(count)):
                free[at + length].append([*(free[at].pop() if at else []), by_length[length].pop()])
        return sorted(sorted(team) for teams in free.values() for team in teams)


def _grouped(pairs: Iterable[tuple[_Key, _Value]]) -> dict[_Key, list[_Value]]:
    groups: dict[_Key, list[_Value]] = {}
    for key, value in pairs:
        groups.setdefault(key, []).append(value)
    return groups


def _balance(made: dict[Move, Variable], at_first: dict[Open, Sum]) -> dict[Open, Sum]:
    """The turbines with each set of open jobs once some moves are made."""
    terms: list[tuple[Open, Variable | Sum]] = [*at_first.items()]
    terms += [term for move, count in made.items() for term in ((move.before, -1 * count), (move.after, count))]
    return {jobs: total(each) for jobs, each in _grouped(terms).items() if jobs}


def _starts(lengths: Iterable[int], longest: int) -> list[tuple[int, int]]:
    """The times at which a visit of each length can start, if a team makes its longer visits first."""
    times, starts = {0}, []
    for length in sorted(lengths, reverse=True):
        for at in range(longest - length + 1):
            if at in times:
                starts.append((at, length))
                times.add(at + length)
    return starts
