"""One random history of failures and planned renewals (Lopez-Mendia et al. 2017, Annex I)."""

import math
from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array, lax
from jax.extend.random import threefry2x32_p

from omjax_kernels.distributions.poisson import probability
from omjax_kernels.maths.numerics import Real
from omjax_kernels.reliability.lives import Law
from omjax_kernels.reliability.renewals import ON_TIME, Plan


class Events(NamedTuple):
    """The numbers in each year of the life, the last of which may be cut short."""

    failures: Array
    caught_early: Array
    """Further failures, which monitoring saw coming."""
    planned: Array


def draw_events(
    key: Array, law: Law, rate: Real, plan: Plan | None, detection: Real | None, life: Real, units: int, years: int
) -> Events:
    """Follow each of some units from one event to the next. Times are in years, and `years` covers the life.

    The annex ends a history when a drawn life passes the farm's, before it looks at the plan. That would drop planned
    work that is due in time, so here the plan comes first.
    """

    def step(state: tuple[Array, Array, Array]) -> tuple[Array, Array, Array]:
        number, time, counts = state
        time, date, kind = _next_events(key, law, rate, plan, detection, number, time)
        cell = kind * years + jnp.clip(jnp.ceil(date) - 1, 0, years - 1).astype(jnp.int32)
        return number + 1, time, counts.at[cell].add((date <= life).astype(counts.dtype), mode="promise_in_bounds")

    start = jnp.uint32(0), jnp.zeros(units), jnp.zeros(3 * years, jnp.int32)
    counts = lax.while_loop(lambda state: (state[1] < life).any(), step, start)[2]
    return Events(*counts.reshape(3, years))


@jax.jit
def date_events(
    key: Array, law: Law, rate: Real, plan: Plan | None, detection: Real | None, numbers: Array, time: Array
) -> tuple[Array, Array, Array]:
    """Some of the events that `draw_events` counts: each unit's of these numbers, where the one before was at `time`.

    Their times, the dates by which they count in a year, and their places in `Events`, each as (number, unit).
    """

    def step(time: Array, number: Array) -> tuple[Array, tuple[Array, Array, Array]]:
        found = _next_events(key, law, rate, plan, detection, number, time)
        return found[0], found

    return lax.scan(step, time, numbers)[1]


def _next_events(
    key: Array, law: Law, rate: Real, plan: Plan | None, detection: Real | None, number: Array, time: Array
) -> tuple[Array, Array, Array]:
    uniform = _uniform_pairs(key, number, len(time))
    age = jnp.maximum(1 + law.drawn(uniform[0]).astype(time.dtype), 1e-12)
    is_planned = False if plan is None else age >= plan.interval * rate - plan.tolerance
    time += age / rate if plan is None else jnp.where(is_planned, plan.interval, age / rate)
    kind = jnp.where(is_planned, 2, 0 if detection is None else uniform[1] < detection)
    return time, jnp.where(is_planned, time / ON_TIME, time), jnp.broadcast_to(kind, time.shape)


def _uniform_pairs(key: Array, number: Array, count: int) -> list[Array]:
    """Two rows of numbers between 0 and 1. Threefry makes them in pairs, of which `jax.random` would keep one."""
    words = threefry2x32_p.bind(
        *jnp.broadcast_arrays(*jax.random.key_data(key), number, jnp.arange(count, dtype="uint32"))
    )
    return [((word >> 9).astype(jnp.float32) + 0.5) / 2**23 for word in words]


def draw_poisson_events(key: Array, means: Array, detection: Real | None, width: int) -> Events:
    """Exponential lives with no plan. All the units together then fail as one Poisson process, with these means.

    The counts are drawn by inversion, among so many values around each mean.
    """

    def drawn(mean: Array, uniform: Array) -> Array:
        values = jnp.maximum(jnp.floor(mean) - width // 2, 0) + jnp.arange(width)
        below = jnp.searchsorted(jnp.cumsum(probability(values, mean)), uniform)
        return values[0].astype(jnp.int32) + below

    first, second = _uniform_pairs(key, jnp.uint32(0), len(means))
    none = jnp.zeros(len(means), jnp.int32)
    if detection is None:
        return Events(jax.vmap(drawn)(means, first), none, none)
    return Events(jax.vmap(drawn)(means * (1 - detection), first), jax.vmap(drawn)(means * detection, second), none)


def poisson_width(mean: float) -> int:
    """A `width` that reaches six deviations to either side."""
    return 2 ** math.ceil(math.log2(12 * math.sqrt(mean) + 32))
