"""Helicopter flights, when crews for failures of the same day share the cabin."""

import jax
import jax.numpy as jnp
from jax import Array

from omjax_kernels.distributions import binomial
from omjax_kernels.maths.numerics import Real, divide


def round_trip_cost(hour_rate: Real, flown_h: Real, minimum_h: Real) -> Real:
    """The hours flown are paid, or the minimum if that is more. On plain numbers it does not use JAX."""
    return hour_rate * ((flown_h >= minimum_h) * flown_h + (flown_h < minimum_h) * minimum_h)


@jax.jit
def crews_per_flight(passengers: Real, team: Real) -> Array:
    """Whole crews that fit in the cabin, or the share of one where it takes several flights."""
    ratio = passengers / jnp.maximum(team, 1.0)
    # The margin keeps an exact multiple whole when division is done by a reciprocal.
    return jnp.where(ratio >= 1, jnp.floor(ratio + 1e-4), ratio)


@jax.jit
def group_flights(failures: Real, crews_aboard: Real) -> Array:
    """Round trips to drop and fetch the crews for a group of failures (Cao 2015, eq. 5-15)."""
    return 2 * jnp.ceil(failures / crews_aboard - 1e-4)


@jax.jit
def flights_per_failure(turbines: Real, p_fail: Real, crews_aboard: Real) -> Array:
    """Round trips for each failure, when a binomial number of turbines fail between two visits.

    A failure's group is itself and a binomial number of the other turbines, and it bears an equal
    share of that group's flights.
    """
    return binomial.expectation(
        lambda others, aboard: group_flights(others + 1, aboard) / jnp.maximum(others + 1, 1.0),
        turbines - 1,
        p_fail,
        jax.lax.stop_gradient(crews_aboard),
    )


@jax.jit
def flights_per_failure_as_published(turbines: Real, p_fail: Real, crews_aboard: Real) -> Array:
    """The same as in Table 5-5 of Cao (2015), which spreads failures over group sizes as groups are.

    A large group holds more failures than a small one, so this counts too many flights.
    """
    per_group = binomial.expectation(
        lambda size, aboard: divide(group_flights(size, aboard), size), turbines, p_fail, crews_aboard
    )
    return divide(per_group, -jnp.expm1(turbines * jnp.log1p(-p_fail)), group_flights(1.0, crews_aboard))
