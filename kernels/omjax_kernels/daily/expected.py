"""The rules on expected counts: one design in each lane, with no random numbers."""

from collections.abc import Callable
from typing import Any, NamedTuple

import jax.numpy as jnp
from jax import Array

from omjax_kernels.daily import phases, rules
from omjax_kernels.daily.counting import Advance, Begun, Request
from omjax_kernels.daily.farm import Day, Farm
from omjax_kernels.daily.renewal import failures_by, renewal_function
from omjax_kernels.lanes import ratio
from omjax_kernels.normal import mean_excess
from omjax_kernels.numerics import between, greater, lesser


class Pool(NamedTuple):
    """Jobs in progress. Their work is taken to be spread evenly about its mean, as widely as it can be."""

    jobs: Array
    left_h: Array
    """On all of them together."""


class Expected(NamedTuple):
    """The `Counting` of the backlog model."""

    lanes: int
    blur_h: float
    """The width of the change from finishing a job today to finishing it tomorrow, as the window shrinks."""
    shortage: Callable[[Array], tuple[Array, Any]]
    """The turbines that wait for parts, and the costs of stock, when such a share of the turbines run."""
    is_sampled: bool = False

    def start(self, farm: Farm) -> rules.State:
        """A new farm."""
        none = jnp.zeros((len(farm.queues.work_h), self.lanes), farm.turbines.dtype)
        lives = [(renewal_function(wear.shape), none[0]) for wear in farm.wear]
        vessels = tuple(phases.absent(charter, none[0]) for charter in farm.charters)
        return rules.start(farm, self.lanes, Pool(none, none), lives, None, vessels)

    def year(self, farm: Farm, state: rules.State, year: Array, running: Array) -> tuple[rules.State, None]:
        """Stock is in its steady state, for the share of the turbines that ran in the year before."""
        return state._replace(parts=self.shortage(running)), None

    def failures(self, farm: Farm, state: Any, units: Array, exposure_h: Array, luck: None) -> tuple[Any, Array]:
        failures, aged = farm.queues.hazard_per_h * exposure_h, []
        for wear, (excess, age) in zip(farm.wear, state, strict=True):
            units = farm.queues.units[wear.queues[0]]
            older = age + ratio(jnp.asarray(sum(failures[queue] for queue in wear.queues)), units)
            count = units * greater(failures_by(excess, older) - failures_by(excess, age), 0.0)
            for queue, share in zip(wear.queues, (1 - wear.caught_early, wear.caught_early), strict=False):
                failures = failures.at[queue].set(share * count)
            aged.append((excess, older))
        return aged, failures

    def parts(self, state: Any, day: Day, running_h: Array, luck: None) -> tuple[Any, Array, Any]:
        return state, *state

    def round(self, jobs: Array, luck: None) -> Array:
        return jobs

    def late(self, fraction: Array, day: Array) -> Array:
        return fraction

    def position(self, day: Array, luck: None) -> Array:
        return jnp.asarray(0.5)

    def in_progress(self, jobs: Pool, work_h: Array, window_h: Array) -> tuple[Array, Array]:
        return jobs.jobs, jobs.jobs * _ending(*_spread(jobs, work_h, self.blur_h), window_h)[1]

    def advance(self, jobs: Pool, work_h: Array, window_h: Array, hours: Array) -> Advance:
        least_h, width_h = _spread(jobs, work_h, self.blur_h)
        share, usable_h = _ending(least_h, width_h, window_h)
        finished = share * ratio(hours, usable_h)
        left = Pool(greater(jobs.jobs - finished, 0.0), greater(jobs.left_h - hours, 0.0))
        return Advance(left, finished, finished * (least_h + share * width_h / 2))

    def begin(self, waiting: Array, work_h: Array, each_h: Array, hours: Array) -> Begun:
        touched = lesser(ratio(hours, each_h), waiting)
        finished = touched * between(1 + (each_h - work_h) / lesser(self.blur_h, work_h / 4), 0.0, 1.0)
        return Begun(finished, touched - finished, greater(touched * work_h - hours, 0.0))

    def add(self, jobs: Pool, begun: Begun) -> Pool:
        return Pool(jobs.jobs + begun.unfinished, jobs.left_h + begun.left_h)

    def within(self, demand: Array, variance: Array, capacity: Array) -> Array:
        """The mean of the lesser, with the demand taken as normal."""
        return demand - mean_excess(demand - capacity, variance)

    def request(self, farm: Farm, state: Any, day: Day, ready: Array, open_jobs: Array, luck: None) -> Request:
        return phases.request(farm, state, day, ready, open_jobs)


def _spread(jobs: Pool, work_h: Array, blur_h: float) -> tuple[Array, Array]:
    """The least work that is left on a job, and how much more the most is."""
    mean_h = lesser(ratio(jobs.left_h, jobs.jobs), work_h)
    half_h = lesser(mean_h, greater(work_h - mean_h, blur_h))
    return greater(mean_h - half_h, 0.0), 2 * half_h + 1e-4


def _ending(least_h: Array, width_h: Array, window_h: Array) -> tuple[Array, Array]:
    """The share of the jobs that a window finishes, and the mean hours that a job uses."""
    share = between((window_h - least_h) / width_h, 0.0, 1.0)
    return share, share * (least_h + share * width_h / 2) + (1 - share) * window_h
