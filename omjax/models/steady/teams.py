"""How many jobs can go on at once, in whole teams."""

import functools
from collections.abc import Iterable, Sequence

from omjax.models.fleet import NO_LIMIT, seats_limit_crews, whole_teams
from omjax.models.steady.work import Task, Work, seats_of
from omjax_kernels.maths.numerics import Real, computed_once, divide, greater, lesser


def teams_for(work: Work, task: Task, relaxed: bool) -> Real:
    """The teams that the technicians make for a task, as far as there are seats for them."""
    teams = whole_teams(work.crew.technicians, task.job.technicians, relaxed)
    for leg in task.route.legs:
        if seats_limit_crews(carrier := work.vessels[leg.carrier]):
            seated = whole_teams(seats_of(carrier), task.job.technicians, relaxed)
            teams = lesser(teams, divide(seated, leg.seating, NO_LIMIT))
    return teams


def any_possible(tasks: Iterable[Task]) -> Real:
    """0 if none of them can be done at all, so that a queue for them has no servers to report."""
    none: Real = 0.0
    return functools.reduce(greater, (task.possible for task in tasks), none)


def servers_of(loads: Sequence[Real], teams: Sequence[Real]) -> Real:
    """The servers of a queue that tasks with different numbers of teams share, so that it does as much work as they.

    There is at least one. That a task cannot be done at all is carried by `Task.possible`.
    """
    counts = [greater(count, 1.0) for count in teams]
    # A load that is never zero leaves a mean to take when nothing fails.
    weights = [load + 1e-15 for load in loads]
    return computed_once(sum(weights) / sum(weight / count for weight, count in zip(weights, counts, strict=True)))
