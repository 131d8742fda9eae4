"""Vessels hired for a batch of repairs: the wait for them, and the time paid for."""

import jax
import jax.numpy as jnp
from jax import Array

from omjax_kernels.maths.numerics import Real, divide, mean_survival


@jax.jit
def lifting_batch(turbines: Real, hazard_per_h: Real, mobilisation_h: Real, repair_h: Real) -> tuple[Array, Array]:
    """The mean size of a batch, and the hours that a failure in it waits for the vessel.

    A batch is one failure and the binomial number that follow during mobilisation and one repair. The
    first waits for the whole mobilisation. Each other waits for half of it and half of the earlier
    repairs, so n failures wait ``M (n + 1) / 2 + R n (n - 1) / 4`` (Cao 2015, eqs. 3-24 and 3-25).
    """
    p = -jnp.expm1(-hazard_per_h * (mobilisation_h + repair_h))
    others = (turbines - 1) * p
    pairs = others * (2 + others - p)
    wait_h = mobilisation_h * (1 + others / 2) + repair_h * pairs / 4
    return 1 + others, wait_h / (1 + others)


@jax.jit
def chartered_hours(work_h: Real, charter_h: Real) -> Array:
    """Hours paid for a hire that is renewed ``charter_h`` at a time until the work is done.

    The length of the work is taken as exponential with mean ``work_h``, which makes the number of
    charters geometric, with mean ``1 / (1 - exp(-charter_h / work_h))``.
    """
    return jnp.where(work_h > 0, work_h / mean_survival(divide(charter_h, work_h))[0], charter_h)
