"""A farm's whole life, a year at a time, so that memory does not grow with it."""

from collections.abc import Callable
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array, lax

from omjax_kernels.access.days import MONTH_DAYS
from omjax_kernels.daily import rules
from omjax_kernels.daily.farm import DAY_H, YEAR_DAYS, Day, Farm, Shortage
from omjax_kernels.maths.lanes import ratio

MONTH_OF_DAY = np.repeat(np.arange(12), MONTH_DAYS)


class Calendar(NamedTuple):
    """The weather of a design."""

    year: Callable[[Array], Any]
    """Anything with the days of a year on its first axis."""
    day: Callable[[Array, Any], Day]
    """From a day's number and its part of that."""
    power: Array
    """A turbine's output, as (year, day), in any unit."""


class Year(NamedTuple):
    """The sums over a year's days, as far as they are within the farm's life. The last four are by month."""

    tally: rules.Tally
    stock: Any
    open_jobs: Array
    """At its end, with those that are not ready."""
    days: Array
    possible: Array
    available: Array
    produced: Array


def live(farm: Farm, calendar: Calendar, lanes: int, shortage_at: Callable[[Array], Shortage]) -> Year:
    """Every year of the farm's life, on a first axis. Stock is steady, for the farm as it ran the year before."""
    dtype = farm.turbines.dtype
    months = jnp.asarray(np.arange(12)[:, None] == MONTH_OF_DAY, dtype)

    def run_year(carry: tuple[rules.State, Array, Array], now: tuple[Array, Array]) -> tuple[Any, Year]:
        (state, running, open_jobs), (year, power) = carry, now
        numbers = year * YEAR_DAYS + jnp.arange(YEAR_DAYS, dtype=year.dtype)
        weights = jnp.clip(farm.life_days - numbers.astype(dtype)[:, None], 0.0, 1.0)
        shortage = shortage_at(running)
        days = numbers, weights, months.T[..., None], power, calendar.year(year)

        def run_day(state: rules.State, today: Any) -> tuple[rules.State, Any]:
            number, _, month, power, weather = today
            state, tally, output = rules.step(farm, state, calendar.day(number, weather), shortage)
            return state, (tally, month * output.available, month * (power * output.producing))

        def add_day(carry: tuple[rules.State, Any, Array], today: Any) -> tuple[Any, None]:
            (state, found), weight = run_day(carry[0], today), today[1]
            sums = jax.tree.map(lambda so_far, more: so_far + weight * more, carry[1], found)
            return (state, sums, jnp.where(weight > 0, state.open_jobs + state.preparing, carry[2])), None

        run_day = jax.jit(run_day, inline=True)
        shapes = jax.eval_shape(run_day, state, jax.tree.map(lambda values: values[0], days))[1]
        zeros = jax.tree.map(lambda shape: jnp.zeros((*shape.shape[:-1], len(running)), dtype), shapes)
        (state, (tally, available, produced), open_jobs), _ = lax.scan(add_day, (state, zeros, open_jobs), days)
        lived, possible = (jnp.matmul(months, weights * each, precision="highest") for each in (1.0, power[:, None]))
        short = tally.spares_h / (DAY_H * YEAR_DAYS * farm.turbines)
        carry = state, ratio(available.sum(axis=0) / YEAR_DAYS, 1 - short), open_jobs
        tally = tally._replace(causes_h=jnp.stack(tally.causes_h))
        return carry, Year(tally, shortage.outcome, open_jobs, lived, possible, available, produced)

    state = rules.start(farm, lanes)
    years = jnp.arange(len(calendar.power), dtype=jnp.int32), calendar.power
    return lax.scan(run_year, (state, jnp.ones_like(state.open_jobs[0]), state.open_jobs), years)[1]
