"""The steady state of the finite-source queue, in which each running turbine may fail and a few servers repair."""

from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array

from omjax_kernels.numerics import Real, greater, is_double, lesser
from omjax_kernels.series import forward_differentiated, sum_inwards

_Means = tuple[Array, Array, Array]


class SteadyState(NamedTuple):
    """The mean numbers of turbines, which add up to all of them, and the mean wait of a failure."""

    running: Array
    served: Array
    waiting: Array
    wait_h: Array


@jax.jit
def steady_state(turbines: Real, servers: Real, hazard_per_h: Real, holding_h: Real) -> SteadyState:
    """The queue whose servers are each held for an exponential time with the mean `holding_h`."""
    load = hazard_per_h * holding_h
    wait = waiting_ratio(turbines, servers, load)
    running = turbines / (1 + load * (1 + wait))
    return SteadyState(running, running * load, running * load * wait, wait * holding_h)


@jax.jit
def waiting_ratio(turbines: Real, servers: Real, load: Real) -> Array:
    """The mean wait for a server over the mean holding time, with ``load = hazard × holding time``.

    With i of N turbines down, one more fails at the rate ``(N - i) load`` and one is mended at ``min(i, servers)``
    (Besnard 2013, figure 5-3). By Little's law (his eq. 5.3) the ratio is the mean number waiting over the mean
    number served. Neither count need be whole, and there must be some part of a server.

    The chain is summed downwards, and carries only the chance of state i, and the two means, given that at least i
    are down. None of these can overflow, nothing is subtracted, and the chance underflows only where it no longer
    counts. It stops at one turbine down, as none down adds to neither mean, so a load of zero needs no care.
    """

    @forward_differentiated
    def ratio(turbines: Array, servers: Array, load: Array, unroll: int) -> Array:
        def advance(states: list[Array], means: _Means) -> _Means:
            chance, waiting, served = means
            for down in states:
                stays, rises = chance * lesser(down + 1, servers), greater(0.0, turbines - down) * load
                share = 1 / (stays + rises)
                chance, beyond, busy = stays * share, rises * share, lesser(down, servers)
                waiting, served = chance * (down - busy) + beyond * waiting, chance * busy + beyond * served
            return chance, waiting, served

        start = jnp.ones_like(load), jnp.zeros_like(load), jnp.zeros_like(load)
        _, waiting, served = sum_inwards(advance, start, _highest_state(turbines, servers, load), unroll)
        return waiting / served

    return ratio(turbines, servers, load)


def _highest_state(turbines: Array, servers: Array, load: Array) -> Array:
    """The state above which the chances are negligible.

    Past the most likely state and the number of servers, each chance is at most `ratio` times the last, and that
    ratio falls by a share of at least 1 / N in each step.
    """
    negligible = 34.0 if is_double(load) else 17.0
    start = greater(servers, greater(turbines * load / (1 + load), turbines - servers / greater(load, 1e-12))) + 1
    ratio = jnp.clip((turbines - start) * load / servers, 1e-12, 1 - 1e-6)
    return lesser(turbines, start + lesser(negligible / -jnp.log(ratio), jnp.sqrt(2 * negligible * turbines)) + 1)
