"""Jobs that are begun. The work that is left on them is taken to be spread evenly, with its mean and variance."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from omjax_kernels.maths.lanes import ratio, stored
from omjax_kernels.maths.numerics import between, greater, lesser


class Pool(NamedTuple):
    """The begun jobs of each queue."""

    jobs: Array
    left_h: Array
    """On all of them together."""
    squares: Array
    """The sum of the square of what is left on each."""


def spread(pool: Pool, work_h: Array, blur_h: float) -> tuple[Array, Array]:
    """The mean work that is left on a job, and how far on either side of that it may be."""
    mean_h = stored(between(ratio(pool.left_h, pool.jobs), 1e-3, work_h))
    variance = greater(ratio(pool.squares, pool.jobs) - mean_h**2, 0.0)
    return mean_h, stored(lesser(mean_h, jnp.sqrt(3 * variance + blur_h**2)))


def pool_of(jobs: Array, left_h: Array, half_h: Array) -> Pool:
    """Some jobs with so much work left in all, each within `half_h` of their mean."""
    jobs, left_h = greater(jobs, 0.0), greater(left_h, 0.0)
    mean_h = left_h / (jobs + 1e-6)
    return Pool(jobs, left_h, jobs * (mean_h**2 + lesser(half_h, mean_h) ** 2 * (1 / 3)))
