"""The steady state of the finite-source queue, in which each running turbine may fail and a few servers repair."""

from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array

from omjax_kernels.maths.numerics import Real, computed_once, greater, is_double, lesser
from omjax_kernels.maths.series import forward_differentiated, sum_inwards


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

    Both means are summed from the top state down by Horner's rule, in which nothing is subtracted. After every few
    states they are divided by the number served, so the chance of a state underflows only where it no longer counts.
    The odds of the next state are capped where this one no longer counts, so nothing overflows in between. None down
    adds to neither mean, and a load of zero needs no care.
    """

    @forward_differentiated
    def ratio(turbines: Array, servers: Array, load: Array, unroll: int) -> Array:
        per_server, most_odds = computed_once(1 / servers), 1e30 if is_double(load) else 1e4

        # XLA gives each result a loop of its own, so the chance and the number waiting travel as one complex number.
        def advance(states: list[Array], pair: Array) -> Array:
            chance, waiting, served = pair.real, pair.imag, jnp.ones_like(load)
            for down in states:
                odds = greater(0.0, turbines - down) * load * greater(1 / (down + 1), per_server)
                odds, busy = lesser(odds, most_odds), lesser(down, servers)
                waiting, served = chance * (down - busy) + odds * waiting, chance * busy + odds * served
            share = 1 / served
            return jax.lax.complex(chance * share, waiting * share)

        start = jax.lax.complex(per_server, jnp.zeros_like(load))
        return sum_inwards(advance, start, _highest_state(turbines, servers, load), unroll).imag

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
