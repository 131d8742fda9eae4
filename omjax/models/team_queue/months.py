"""Stretches of whole months, which may run through the new year."""

from typing import NamedTuple

import jax.numpy as jnp

from omjax.models.steady.work import Task
from omjax.scenario.schema import Service
from omjax_kernels.maths.numerics import Real, greater, lesser


class Months(NamedTuple):
    """So many months from the first, with January as 1."""

    first: Real
    length: Real

    def shared_with(self, other: "Months") -> Real:
        """The months that are in both."""
        start = jnp.mod(other.first - self.first, 12)
        end = start + other.length
        return greater(lesser(end, self.length) - start, 0.0) + greater(lesser(end - 12, self.length), 0.0)


def months_of(task: Task) -> Months:
    """The season of a service: the whole year, unless it is given."""
    assert isinstance(task.job, Service)
    first, last = task.job.season_start_month, task.job.season_end_month
    first, last = 1 if first is None else first, 12 if last is None else last
    return Months(first, lesser(jnp.mod(last - first, 12) + 1.0, 12.0))
