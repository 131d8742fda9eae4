"""The moves that take a turbine from one set of open jobs to a smaller one.

Turbines with the same open jobs are alike, so the program counts how many make each move and never tells them apart.
"""

import collections
import itertools
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeAlias

from omjax.errors import InputError
from omjax.planning.schedule.morning import Job, Morning, Visit

Open: TypeAlias = tuple[Job, ...]
"""The open jobs of a turbine, in order, without turbine or name."""

_MOST_FREE = 20_000
_MOST_IN_ORDER = 300_000
"""Moves, over today and all members."""


class Move(NamedTuple):
    """A visit, or else the first job set aside."""

    before: Open
    jobs: Visit
    after: Open
    is_visit: bool = True


class Moves(NamedTuple):
    """Each list has the moves from a set of jobs after all those to it."""

    today: list[Move]
    later: list[Move]
    is_complete: bool
    """False where there were too many, and a visit takes only the tasks that are next by deadline."""


class _TooManyError(Exception):
    pass


def open_jobs(morning: Morning) -> dict[int, Open]:
    """By turbine."""
    by_turbine = collections.defaultdict(list)
    for job in sorted(morning.jobs):
        by_turbine[job.turbine].append(job.anywhere)
    return {turbine: tuple(jobs) for turbine, jobs in sorted(by_turbine.items())}


def is_pressing(morning: Morning, visit: Visit) -> bool:
    """Whether it has a task that is due within the forecast."""
    return any(0 <= job.due < morning.horizon for job in visit)


def moves_of(morning: Morning) -> Moves:
    """Every move that a best plan could need, if there are not too many."""
    try:
        return Moves(*_moves(morning, _any_visits, _MOST_FREE), True)
    except _TooManyError:
        try:
            return Moves(*_moves(morning, _visits_in_order, _MOST_IN_ORDER), False)
        except _TooManyError:
            raise InputError(
                f"schedule.tasks: the turbines' open tasks differ in so many ways that the program would be past the "
                f"limit of {_MOST_IN_ORDER:,} choices of visit. Join small tasks, or use fewer members."
            ) from None


def _moves(
    morning: Morning, visits: Callable[[Morning, Open], Iterable[Visit]], most: int
) -> tuple[list[Move], list[Move]]:
    starts = set(open_jobs(morning).values())

    def possible(jobs: Open) -> list[Visit]:
        if len(found := list(itertools.islice(visits(morning, jobs), most + 1))) > most:
            raise _TooManyError
        return found

    def today(jobs: Open) -> Iterator[Move]:
        for visit in possible(jobs) if morning.can_go(0, 0) else ():
            if jobs in starts or (morning.rules.teams > 1 and is_pressing(morning, visit)):
                yield Move(jobs, visit, _without(jobs, visit))

    def later(jobs: Open) -> Iterator[Move]:
        """Visits get their days elsewhere, so their order is free, and each may start with the first job."""
        yield Move(jobs, jobs[:1], jobs[1:], is_visit=False)
        yield from (Move(jobs, visit, _without(jobs, visit)) for visit in possible(jobs) if visit[0] == jobs[0])

    first = _reached(starts, today, most)
    return first, _reached(starts | {move.after for move in first}, later, (most - len(first)) // morning.members)


def _reached(starts: set[Open], moves_from: Callable[[Open], Iterable[Move]], most: int) -> list[Move]:
    moves, seen, waiting = list[Move](), {(), *starts}, [jobs for jobs in starts if jobs]
    while waiting:
        for move in moves_from(waiting.pop()):
            moves.append(move)
            if move.after not in seen:
                seen.add(move.after)
                waiting.append(move.after)
        if len(moves) > most:
            raise _TooManyError
    return sorted(moves, key=lambda move: (-len(move.before), move))


def _without(jobs: Open, visit: Visit) -> Open:
    left = list(jobs)
    for job in visit:
        left.remove(job)
    return tuple(left)


def _any_visits(morning: Morning, jobs: Open) -> Iterator[Visit]:
    """Of tasks that are equally long and due beyond the forecast, a visit may as well take the earliest."""
    alike = collections.defaultdict(list)
    for job in jobs:
        alike[min(job.due, morning.horizon), job.hours].append(job)
    groups = list(alike.values())
    growing: list[tuple[Visit, int]] = [((), 0)]
    while growing:
        visit, first = growing.pop()
        for place, group in enumerate(groups[first:], first):
            for count in range(1, len(group) + 1):
                if morning.length(longer := (*visit, *group[:count])) > morning.longest:
                    break
                yield tuple(sorted(longer))
                growing.append((longer, place + 1))


def _visits_in_order(morning: Morning, jobs: Open) -> Iterator[Visit]:
    for first in range(1 + jobs[0].is_repair):
        visits = (jobs[first:end] for end in range(first + 1, len(jobs) + 1))
        yield from itertools.takewhile(lambda visit: morning.length(visit) <= morning.longest, visits)
