"""Expected values under the binomial distribution, for any number of trials."""

from collections.abc import Callable

import jax.numpy as jnp
from jax import Array, lax

from omjax_kernels.maths.numerics import Real, divide
from omjax_kernels.maths.series import forward_differentiated, reach, sum_inwards


def expectation(
    payoff: Callable[[Array, Array], Array], trials: Real, probability: Real, parameter: Real, start: Real = 0.0
) -> Array:
    """The mean of ``payoff(count, parameter)``, which is never negative, and zero below ``start``.

    Chances are summed on both sides of the most likely count, as multiples of its own, and divided by
    their total. So nothing underflows, as ``(1 - p)^n`` would on a large farm, and nothing cancels, so
    that a far tail keeps its relative accuracy. It takes a few standard deviations' worth of steps.
    The result is continuous in ``trials``, which need not be whole.
    """

    @forward_differentiated
    def mean(n: Array, p: Array, parameter: Array, start: Array, unroll: int) -> Array:
        mode = jnp.minimum(jnp.floor((n + 1) * p), jnp.ceil(n))
        odds, inverse_odds = divide(p, 1 - p), divide(1 - p, p)

        # The two sums travel as one complex number. Their divisors are gathered, scaled near 1, and applied once.
        def side(term: Callable[[Array], tuple[Array, Array, Array]], terms: Array) -> Array:
            def advance(steps: list[Array], sums: Array) -> Array:
                mass, total, divisor, unit = sums.real, sums.imag, jnp.ones_like(p), 1 / term(steps[0])[2]
                for count, top, bottom in map(term, steps):
                    top *= unit
                    mass, total = (divisor + mass) * top, (payoff(count, parameter) * divisor + total) * top
                    divisor *= bottom * unit
                return lax.complex(mass / divisor, total / divisor)

            return sum_inwards(advance, lax.complex(jnp.zeros_like(p), jnp.zeros_like(p)), terms, unroll)

        terms = reach(n * p * (1 - p), start - n * p) + 1
        above = side(
            lambda j: (mode + j, odds * jnp.maximum(n + 1 - mode - j, 0.0), mode + j), jnp.minimum(terms, n - mode)
        )
        below = side(
            lambda j: (mode - j, inverse_odds * jnp.maximum(mode + 1 - j, 0.0), n - mode + j), jnp.minimum(terms, mode)
        )
        return (payoff(mode, parameter) + above.imag + below.imag) / (1 + above.real + below.real)

    return mean(trials, probability, parameter, lax.stop_gradient(start))
