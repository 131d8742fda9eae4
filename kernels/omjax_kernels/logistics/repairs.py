"""How long repairs take, and how long turbines wait for a crew."""

import jax
import jax.numpy as jnp
from jax import Array

from omjax_kernels.distributions import binomial
from omjax_kernels.maths.numerics import Real, divide


@jax.jit
def productive_hours(shifts: Real, shift_h: Real, voyage_h: Real, efficiency: Real) -> Array:
    """Hours of work that a crew does in a day, after going out and back in each shift."""
    return jnp.asarray(shifts * (shift_h - 2 * voyage_h) * efficiency)


@jax.jit
def preparation_time(parts_h: Real, vessel_h: Real, diagnosis_h: Real) -> Array:
    """Hours before a repair can start: the longest of waits that run side by side (Cao 2015, eq. 4-6)."""
    return jnp.maximum(jnp.maximum(parts_h, vessel_h), diagnosis_h)


@jax.jit
def batch_downtime(failures_per_crew: Real) -> Array:
    """Downtime of a batch of failures that crews work through, in repair times for each crew.

    With n failures, c crews and ``b = floor(n / c)`` full rounds, the batch is down for
    ``(n - c b / 2) (b + 1)`` repair times (Cao 2015, eq. 3-11). That is continuous in n.
    """
    full = jnp.floor(failures_per_crew)
    return (failures_per_crew - full / 2) * (full + 1)


@jax.jit
def catch_up_share(stormy: Real, calm: Real, crew_load: Real) -> Array:
    """Share of time, and so of failures, in the catch-up periods that follow storms.

    While the crews clear one batch, ``crew_load`` times as many turbines fail (Cao 2015, eq. 3-28, to
    first order) and form the next. The batches add up as a geometric series, which ends with the calm.
    """
    ends = crew_load < calm
    return jnp.where(ends, divide(stormy * crew_load, jnp.where(ends, 1 - crew_load, 1.0)), calm)


@jax.jit
def turbines_waiting(turbines: Real, crews: Real, p_down: Real) -> Array:
    """Mean number of turbines that need a crew beyond the crews there are (Cao 2015, eq. 3-23)."""
    return binomial.expectation(lambda down, busy: jnp.maximum(down - busy, 0.0), turbines, p_down, crews, crews)
