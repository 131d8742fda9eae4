"""A day's work, shift by shift: who gets the teams, and when each job is done."""

from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array, lax

from omjax_kernels.daily.arrivals import arrivals, before_sailing_h
from omjax_kernels.daily.farm import DAY_H, Farm, Shift, Work
from omjax_kernels.daily.first_round import Jobs, crowd_of, first_round, fits
from omjax_kernels.daily.follow_on import freed_teams, later_visits
from omjax_kernels.daily.lines import WAITING, lines
from omjax_kernels.daily.progress import Pool, pool_of, spread
from omjax_kernels.maths.lanes import ratio, stored, total
from omjax_kernels.maths.numerics import between, greater, lesser


class Backlog(NamedTuple):
    """The jobs that are ready, in the queues that are sent out shift by shift."""

    waiting: Array
    scatter: Array
    """The variance of their number, beyond that of a Poisson count. It grows while teams are short."""
    begun: Pool


class _Done(NamedTuple):
    """What a shift comes to, for each queue."""

    hours: Array
    visits: Array
    passed_over_h: Array
    """Job-hours of those that got no team, though the weather allowed."""
    after_start_h: Array
    """Job-hours from the start of each job that is begun to the end of the day."""
    after_end_h: Array
    """The same from the end of each job that is finished."""


def serve(
    farm: Farm, shifts: Shift, backlog: Backlog, ready: Array, hired: Array, damping: Array
) -> tuple[Backlog, Work]:
    """The shifts of a day, in which `ready` jobs get ready at any hour.

    `hired` is the teams that work with vessels that were ordered. `damping` is the share by which a long queue
    shortens itself in a day, because stopped turbines do not fail.
    """

    def one_shift(backlog: Backlog, shift: Shift) -> tuple[Backlog, _Done]:
        return _shift(farm, shift, backlog, ready, hired)

    if len(shifts.from_h) == 1:
        left, done = one_shift(backlog, jax.tree.map(lambda values: values[0], shifts))
    else:
        left, each = lax.scan(one_shift, backlog, shifts)
        done = jax.tree.map(total, each)
    open_h = stored(greater(DAY_H * (backlog.waiting + backlog.begun.jobs + ready / 2) - done.after_end_h, 0.0))
    work_h = lesser(done.hours * (1 / farm.efficiency), open_h)
    scatter = greater(left.scatter - lesser(2 * damping, 1.0) * (left.scatter + left.waiting), 0.0)
    return left._replace(scatter=scatter), Work(
        open_jobs=left.waiting + left.begun.jobs,
        open_h=open_h,
        work_h=work_h,
        crew_h=lesser(done.passed_over_h, open_h - work_h),
        absent_h=jnp.zeros_like(open_h),
        begun_h=between(DAY_H * backlog.begun.jobs + done.after_start_h - done.after_end_h, work_h, open_h),
        load=ratio(done.hours, total(shifts.window.hours)),
        visits=done.visits,
    )


def _jobs(farm: Farm, shift: Shift, backlog: Backlog, ready: Array) -> Jobs:
    """Begun jobs are seldom more than the teams, so their number varies as a binomial one does."""
    crews, begun = shift.crews, backlog.begun.jobs
    waiting = backlog.waiting + ready * before_sailing_h(shift) * (1 / DAY_H)
    variance = lines(begun * greater(1 - begun * crews.share, 0.0), crews.is_random * (waiting + backlog.scatter))
    mean_h, half_h = spread(backlog.begun, crews.work_h, farm.blur_h)
    left_h = lines(mean_h, crews.work_h)
    least_h = lesser(left_h, crews.least_h)
    in_season = lines(greater(shift.season, crews.runs_over), shift.season)
    can_go = stored(in_season * crews.has_team * fits(shift.window.hours, least_h, farm.blur_h))
    half_h = lines(half_h, lesser(farm.blur_h, crews.work_h / 4))
    return Jobs(stored(lines(begun, waiting)), stored(variance), left_h, half_h, least_h, can_go)


def _shift(farm: Farm, shift: Shift, backlog: Backlog, ready: Array, hired: Array) -> tuple[Backlog, _Done]:
    crews, window_h, length_h = shift.crews, shift.window.hours, shift.until_h - shift.from_h
    jobs = _jobs(farm, shift, backlog, ready)
    crowd = crowd_of(farm, shift, jobs, hired)
    first = first_round(farm, shift, jobs, crowd)
    freed = freed_teams(farm, shift, jobs, crowd, first)
    new = arrivals(farm, shift, ready, jobs, crowd, first, freed)
    later = later_visits(farm, shift, jobs, crowd, first, freed, new.next_in_turn)

    def rest_of_day(work_h: Array) -> Array:
        return DAY_H - shift.window.start_h - work_h * (1 / farm.efficiency)

    further = stored(later.visits + lines(0.0, new.next_in_turn * later.has_time))
    begun_h = (lesser(crews.work_h, window_h) + lesser(crews.work_h, crews.least_h)) / 2
    visits = stored(first.visits + further + lines(0.0, new.finished + new.begun))
    finished = stored(first.finished + further * freed.finishing + lines(0.0, new.finished))
    hours = stored(first.hours + further * freed.each_h + lines(0.0, new.finished * crews.work_h + new.begun * begun_h))
    after_end_h = first.finished * rest_of_day(first.ends_h) + further * freed.finishing * rest_of_day(freed.ends_h)
    after_end_h = stored(after_end_h + lines(0.0, new.finished * rest_of_day((window_h + crews.work_h) / 2)))
    after_start_h = first.visits[WAITING] * rest_of_day(first.late_h[WAITING]) + further[WAITING] * rest_of_day(
        freed.from_h
    )
    after_start_h += new.finished * rest_of_day((window_h - crews.work_h) / 2) + new.begun * rest_of_day(
        window_h - begun_h
    )

    # The jobs that were left unfinished differ by their places in the round, and by when a further visit began.
    share_later = 1 - lesser((first.visits - first.finished) / (greater(visits - finished, 0.0) + 1e-6), 1.0)
    half_h = lines(jobs.half_h, share_later * window_h / 2) + lesser(
        2 * first.late_h, crews.step_h / crews.boats * first.visits
    )
    visited = pool_of(visits - finished, visits * jobs.left_h - hours, half_h)
    passed = greater(jobs.number - visits, 0.0)
    untouched = lines(passed, 0.0)
    squares = stored(visited.squares + untouched * (jobs.left_h**2 + jobs.half_h**2 * (1 / 3)))
    begun = Pool(
        greater(backlog.begun.jobs + visits[WAITING] - total(finished), 0.0),
        greater(backlog.begun.left_h + visits[WAITING] * crews.work_h - total(hours), 0.0),
        total(squares),
    )
    waiting = stored(greater(backlog.waiting + ready * length_h * (1 / DAY_H) - visits[WAITING], 0.0))
    # A job that takes several visits keeps its team, so only those that finish pass their scatter on.
    passing = jobs.can_go[WAITING] * lesser((total(finished) + 1e-4) / (total(visits) + 1e-4), 1.0)
    scatter = backlog.scatter + passing * (total(later.scatter) - backlog.scatter)
    scatter = between(scatter, 0.0, waiting * (waiting + 2 * crews.at_once))
    passed_over_h = total(greater(jobs.number - visits, 0.0)) * length_h * (1 - shift.window.stormy)
    done = _Done(total(hours), total(visits), passed_over_h, after_start_h, total(after_end_h))
    return Backlog(waiting, scatter, begun), done
