"""A day's work: who gets the crews, and when each job is done."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from omjax_kernels.daily import progress
from omjax_kernels.daily.farm import DAY_H, Day, Farm, Queues, Window, Work
from omjax_kernels.distributions.normal import mean_excess
from omjax_kernels.maths.lanes import ratio, running_total, stored
from omjax_kernels.maths.numerics import between, greater, lesser

_SHORTEST_WINDOW_H = 1e-3


class Backlog(NamedTuple):
    """The jobs that are ready."""

    waiting: Array
    in_progress: progress.Pool


class _Arrivals(NamedTuple):
    """The jobs that get ready in a day, by what can still be done for them."""

    early: Array
    """Before the crews sail."""
    in_time: Array
    """In time to be finished today."""
    late: Array
    """In time to be begun."""


def serve(farm: Farm, day: Day, backlog: Backlog, ready: Array, aside: Array) -> tuple[Backlog, Work]:
    """Share out the day's hours: by queue, and within one to jobs in progress, then to those that waited longest.

    `aside` is a load that holds crews, and that is not in the backlog.
    """
    queues, window, work_h, blur_h = farm.queues, day.window, farm.queues.work_h, farm.blur_h
    first_day_h = lesser(work_h, window.hours)
    late_h = first_day_h / 2
    arrivals = stored(_arrivals(window, work_h, ready))
    pool = backlog.in_progress
    going, going_h = stored((pool.jobs, progress.usable_h(pool, work_h, window.hours, blur_h)))
    morning = backlog.waiting + arrivals.early
    waiting = morning + arrivals.in_time
    late = arrivals.late

    asked_h = greater(going_h + waiting * first_day_h + late * late_h, 0.0)
    squares = going_h * ratio(going_h, going) + waiting * first_day_h**2 + late * late_h**2
    per_h = jnp.where(window.hours > _SHORTEST_WINDOW_H, 1 / greater(window.hours, _SHORTEST_WINDOW_H), 0.0)
    variance = stored(jnp.where(queues.is_service, 0.0, squares * per_h * per_h) + aside * greater(1 - aside, 0.0))
    load = _share_out(queues, day, stored(asked_h * per_h + aside), variance)
    hours = stored(lesser(load * window.hours, asked_h))

    going_h = lesser(hours, going_h)
    advanced = progress.advance(pool, work_h, window.hours, going_h, blur_h)
    advanced = advanced._replace(finished=stored(advanced.finished), finishing_h=stored(advanced.finishing_h))
    waiting_h = lesser(hours - going_h, waiting * first_day_h)
    begun = stored(progress.begin(waiting, work_h, first_day_h, waiting_h, blur_h))
    begun_late = stored(progress.begin(late, work_h, late_h, hours - going_h - waiting_h, blur_h))
    taken = begun.finished + begun.unfinished + begun_late.finished + begun_late.unfinished
    left = Backlog(
        greater(backlog.waiting + ready - taken, 0.0), progress.add(progress.add(advanced.pool, begun), begun_late)
    )

    from_morning = lesser(begun.finished, morning)
    same_day = begun.finished - from_morning + begun_late.finished
    finished, finishing_h = advanced.finished + from_morning, advanced.finishing_h + from_morning * work_h
    saved_h = _hours_after_finishing(queues, window, finished, finishing_h, same_day)
    open_h = stored(greater(DAY_H * (backlog.waiting + going) + ready * (DAY_H / 2) - saved_h, 0.0))
    worked_h = lesser(hours * window.stretch, open_h)
    passed_over = lesser(ratio(asked_h - hours, first_day_h) * DAY_H, open_h - worked_h)
    return left, Work(
        open_jobs=left.waiting + going - advanced.finished + begun.unfinished + begun_late.unfinished,
        open_h=open_h,
        work_h=worked_h,
        crew_h=passed_over * (1 - window.stormy),
        absent_h=jnp.zeros_like(open_h),
        load=load,
        visits=jnp.where(hours > 0, going + taken, 0.0),
    )


def _arrivals(window: Window, work_h: Array, ready: Array) -> _Arrivals:
    """A job gets ready at any hour, and a crew can be on it a voyage later."""
    sails_h = window.start_h - window.voyage_h
    ends_h = [sails_h + window.stretch * hours for hours in (0.0, greater(window.hours - work_h, 0.0), window.hours)]
    first, second, third = (ready * (lesser(end_h, DAY_H) / DAY_H) for end_h in ends_h)
    return _Arrivals(first, second - first, third - second)


def _within(demand: Array, variance: Array, capacity: Array) -> Array:
    """The mean of the lesser, with the demand taken as normal."""
    return demand - mean_excess(demand - capacity, variance)


def _share_out(queues: Queues, day: Day, asked: Array, variance: Array) -> Array:
    """The jobs of each queue that go on at once, once the queues before it have taken theirs.

    Each limit sees only the demand that the narrower ones let through. Chance takes its toll once, at the tightest.
    """
    allowed = _within(asked, variance, queues.crews)
    passed = lesser(asked, queues.crews)
    for takes, capacity in day.limits:
        held = takes * passed
        ahead = stored(running_total(held))
        free = jnp.where(takes > 0, ratio(greater(capacity - (ahead - held), 0.0), takes), passed)
        own = variance * (takes * ratio(passed, asked)) ** 2
        spread = stored(running_total(own))
        through = stored(_within(ahead, spread, capacity))
        got = through - jnp.concatenate([jnp.zeros_like(through[:1]), through[:-1]])
        allowed = jnp.where(takes > 0, lesser(allowed, ratio(greater(got, 0.0), takes)), allowed)
        passed = stored(lesser(passed, free))
    return stored(between(allowed, 0.0, asked))


def _hours_after_finishing(
    queues: Queues, window: Window, finished: Array, finishing_h: Array, same_day: Array
) -> Array:
    """Job-hours from the end of each job that is finished to the end of the day.

    The work that ends today is done in order of priority, by as many crews side by side as there are.
    """
    shares = ratio(finishing_h * queues.team, queues.people)
    before_h = running_total(shares) - shares
    own_h = ratio(finishing_h, finished)
    # An expected count leaves out the job that looks at it.
    queue_h = ratio(finishing_h + own_h, queues.crews)
    morning_h = greater(own_h, before_h + (own_h + queue_h) / 2)
    same_day_h = greater((window.hours - queues.work_h) / 2, before_h + shares) + queues.work_h

    def after(work_h: Array) -> Array:
        return DAY_H - window.start_h - window.stretch * lesser(work_h, window.hours)

    return finished * after(morning_h) + same_day * after(same_day_h)
