"""What the rules leave open: whether jobs are counted as whole and random, or by their expected number."""

from typing import Any, NamedTuple, Protocol

from jax import Array

from omjax_kernels.daily.farm import Day, Farm, Hire, Work


class Advance(NamedTuple):
    """What some hours of work do to the jobs in progress."""

    jobs: Any
    finished: Array
    finishing_h: Array
    """The hours that went into those that finished."""


class Begun(NamedTuple):
    """What some hours of work do to jobs that were waiting."""

    finished: Array
    unfinished: Array
    left_h: Array
    """The work that is left on all the unfinished ones together."""


class Request(NamedTuple):
    """What vessels on request mean for a day's work."""

    state: Any
    hires: tuple[Hire, ...]
    present: Array
    """For each queue, whether its vessel is there."""
    aside: Work | None
    """The work of queues that are not followed job by job, which holds crews as any other does."""


class Counting(Protocol):
    """One way to count. `luck` is whatever it draws for a day."""

    @property
    def is_sampled(self) -> bool:
        """Whether its counts are whole and random."""

    def failures(self, farm: Farm, state: Any, units: Array, exposure_h: Array, luck: Any) -> tuple[Any, Array]:
        """The failures of so many running units in so many hours of running."""

    def parts(self, state: Any, day: Day, running_h: Array, luck: Any) -> tuple[Any, Array, Any]:
        """The turbines that wait for a part that is out of stock, and what else there is to add up about stock."""

    def round(self, jobs: Array, luck: Any) -> Array:
        """A share of some jobs as a count, without bias."""

    def late(self, fraction: Array, day: Array) -> Array:
        """Of a day's failures, the share whose delay is rounded up to whole days."""

    def position(self, day: Array, luck: Any) -> Array:
        """Where, from 0 to 1, a failure falls in the last hours of the window."""

    def in_progress(self, jobs: Any, work_h: Array, window_h: Array) -> tuple[Array, Array]:
        """The number of jobs in progress, and the hours that they can use in a window."""

    def advance(self, jobs: Any, work_h: Array, window_h: Array, hours: Array) -> Advance:
        """Spend hours on the jobs in progress."""

    def begin(self, waiting: Array, work_h: Array, each_h: Array, hours: Array) -> Begun:
        """Spend hours on waiting jobs, at most `each_h` on one."""

    def add(self, jobs: Any, begun: Begun) -> Any:
        """The jobs in progress, with those that were begun and not finished."""

    def within(self, demand: Array, variance: Array, capacity: Array) -> Array:
        """As much of a demand as a capacity allows."""

    def request(self, farm: Farm, state: Any, day: Day, ready: Array, open_jobs: Array, luck: Any) -> Request:
        """Order, keep or release the vessels on request, given the jobs that are open and that get ready today."""
