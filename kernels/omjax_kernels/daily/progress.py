"""Jobs in progress, and what a day's hours do to them."""

from typing import NamedTuple

from jax import Array

from omjax_kernels.maths.lanes import ratio
from omjax_kernels.maths.numerics import between, greater, lesser


class Pool(NamedTuple):
    """Jobs in progress. Their work is taken to be spread evenly about its mean, as widely as it can be."""

    jobs: Array
    left_h: Array
    """On all of them together."""


class Advance(NamedTuple):
    """What some hours of work do to the jobs in progress."""

    pool: Pool
    finished: Array
    finishing_h: Array
    """The hours that went into those that finished."""


class Begun(NamedTuple):
    """What some hours of work do to jobs that were waiting."""

    finished: Array
    unfinished: Array
    left_h: Array
    """The work that is left on all the unfinished ones together."""


def usable_h(pool: Pool, work_h: Array, window_h: Array, blur_h: float) -> Array:
    """The hours that the jobs in progress can use in a window."""
    return pool.jobs * _ending(*_spread(pool, work_h, blur_h), window_h)[1]


def advance(pool: Pool, work_h: Array, window_h: Array, hours: Array, blur_h: float) -> Advance:
    """Spend hours on the jobs in progress."""
    least_h, width_h = _spread(pool, work_h, blur_h)
    share, each_h = _ending(least_h, width_h, window_h)
    finished = share * ratio(hours, each_h)
    left = Pool(greater(pool.jobs - finished, 0.0), greater(pool.left_h - hours, 0.0))
    return Advance(left, finished, finished * (least_h + share * width_h / 2))


def begin(waiting: Array, work_h: Array, each_h: Array, hours: Array, blur_h: float) -> Begun:
    """Spend hours on waiting jobs, at most `each_h` on one."""
    touched = lesser(ratio(hours, each_h), waiting)
    finished = touched * between(1 + (each_h - work_h) / lesser(blur_h, work_h / 4), 0.0, 1.0)
    return Begun(finished, touched - finished, greater(touched * work_h - hours, 0.0))


def add(pool: Pool, begun: Begun) -> Pool:
    """With the jobs that were begun and not finished."""
    return Pool(pool.jobs + begun.unfinished, pool.left_h + begun.left_h)


def _spread(pool: Pool, work_h: Array, blur_h: float) -> tuple[Array, Array]:
    """The least work that is left on a job, and how much more the most is."""
    mean_h = lesser(ratio(pool.left_h, pool.jobs), work_h)
    half_h = lesser(mean_h, greater(work_h - mean_h, blur_h))
    return greater(mean_h - half_h, 0.0), 2 * half_h + 1e-4


def _ending(least_h: Array, width_h: Array, window_h: Array) -> tuple[Array, Array]:
    """The share of the jobs that a window finishes, and the mean hours that a job uses."""
    share = between((window_h - least_h) / width_h, 0.0, 1.0)
    return share, share * (least_h + share * width_h / 2) + (1 - share) * window_h
