"""Expected values under the binomial distribution, for any number of trials."""

from collections.abc import Callable

import jax.numpy as jnp
from jax import Array, lax

from omjax_kernels.numerics import Real, divide, forward_differentiated, is_double

_TERMS_PER_PASS = 4

_Walk = tuple[Array, Array, Array, Array]


def expectation(payoff: Callable[..., Array], trials: Real, probability: Real, *parameters: Real) -> Array:
    """The mean of ``payoff(count, *parameters)``, a payoff that is never negative.

    The sum runs outwards from the most likely count, each weight a multiple of the last, and is
    divided by the sum of the weights. So nothing underflows, as ``(1 - p)^n`` would on a large farm,
    and nothing cancels, so that a far tail keeps its relative accuracy. It takes a few standard
    deviations' worth of steps. The result is continuous in ``trials``, which need not be whole.
    """

    @forward_differentiated
    def mean(n: Array, p: Array, *rest: Array) -> Array:
        mode = jnp.minimum(jnp.floor((n + 1) * p), jnp.ceil(n))
        odds, inverse_odds = divide(p, 1 - p), divide(1 - p, p)
        tolerance = 1e-16 if is_double(p) else 1e-7

        def walk(start: _Walk, step: int, ratio: Callable[[Array], Array]) -> _Walk:
            def matters(state: _Walk) -> Array:
                _, weight, _, total = state
                return jnp.any(weight > jnp.maximum(tolerance * jnp.minimum(total, 1.0), tolerance**2))

            def advance(state: _Walk) -> _Walk:
                count, weight, mass, total = state
                for _ in range(_TERMS_PER_PASS):
                    weight, count = weight * ratio(count), count + step
                    mass, total = mass + weight, total + weight * payoff(count, *rest)
                return count, weight, mass, total

            return lax.while_loop(matters, advance, start)

        one = jnp.ones_like(mode)
        start = mode, one, one, payoff(mode, *rest) * one
        *_, mass, total = walk(start, 1, lambda k: odds * jnp.maximum(n - k, 0.0) / (k + 1))
        start = mode, jnp.minimum(mode, 1.0), mass, total
        *_, mass, total = walk(start, -1, lambda k: inverse_odds * jnp.maximum(k, 0.0) / (n - k + 1))
        return total / mass

    return mean(trials, probability, *parameters)
