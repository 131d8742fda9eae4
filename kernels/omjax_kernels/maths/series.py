"""Sums over the tail of a distribution, as long as the data asks for and still differentiable."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar

import jax
import jax.numpy as jnp
from jax import Array, lax
from jax.custom_derivatives import SymbolicZero

from omjax_kernels.maths.numerics import Real, as_floats, computed_once, is_double

UNROLL = 8

_Sum = TypeVar("_Sum")


def reach(variance: Array, beyond: Real = 0.0) -> Array:
    """How far from the mean a count's chances become negligible beside those at `beyond` from it.

    This is Bernstein's inequality, solved for the distance.
    """
    negligible = 32.0 if is_double(variance) else 13.0
    beyond = jnp.maximum(beyond, 0.0)
    decay = negligible + jnp.minimum(beyond**2 / (2 * (variance + beyond / 3) + 1e-18), negligible)
    return decay / 3 + jnp.sqrt(decay * (2 * variance + decay / 9))


def sum_inwards(advance: Callable[[list[Array], _Sum], _Sum], empty: _Sum, terms: Array, unroll: int = UNROLL) -> _Sum:
    """Horner's rule over at least `terms` terms. `advance` takes the next `unroll`, counting down to 1."""
    passes = jnp.ceil(_most(lax.stop_gradient(terms)) / unroll)

    def one_pass(state: tuple[Array, _Sum]) -> tuple[Array, _Sum]:
        left, total = state
        return left - 1, advance([left * unroll - i for i in range(unroll)], total)

    return lax.while_loop(lambda state: state[0] > 0, one_pass, (passes, empty))[1]


@jax.custom_batching.custom_vmap
def _most(values: Array) -> Array:
    """The largest value, over the designs of a `vmap` too.

    One count for all designs spares the loop a counter, a test and a choice for each of them.
    """
    values = values.ravel()
    if values.size % 1024 == 0:
        # On a CPU a reduction takes one value at a time, while this is vectorised.
        values = functools.reduce(jnp.maximum, jnp.split(computed_once(values), 16))
    return jnp.max(values, initial=0.0)


@_most.def_vmap
def _most_of_batch(size: int, batched: list[bool], values: Array) -> tuple[Array, bool]:
    return _most(values), False


def forward_differentiated(function: Callable[..., Array]) -> Callable[..., Array]:
    """Give reverse-mode derivatives to an elementwise function that holds a ``while_loop``.

    JAX can only differentiate such a loop forwards. Each partial derivative is taken that way, and
    the result is a plain weighted sum of tangents, which JAX can transpose. The function takes `unroll`
    for `sum_inwards`: its derivative is hardly unrolled, which would take seconds to compile.
    """
    wrapped = jax.custom_jvp(lambda *arguments: function(*arguments, unroll=UNROLL))

    def rule(primals: tuple[Array, ...], tangents: tuple[Any, ...]) -> tuple[Array, Array]:
        moving = [i for i, tangent in enumerate(tangents) if not isinstance(tangent, SymbolicZero)]

        def partial(seed: Array) -> tuple[Array, Array]:
            direction = [seed[i] * jnp.ones_like(primal) for i, primal in enumerate(primals)]
            return jax.jvp(functools.partial(function, unroll=2), primals, tuple(direction))

        seeds = jnp.eye(len(primals), dtype=primals[0].dtype)[jnp.array(moving, int)]
        # Under `vmap`, the few seeds would be the axis that gets vectorised.
        values, slopes = lax.map(partial, seeds)
        return values[0], sum((slopes[n] * tangents[i] for n, i in enumerate(moving)), jnp.zeros_like(values[0]))

    wrapped.defjvp(rule, symbolic_zeros=True)

    def call(*arguments: Real) -> Array:
        return wrapped(*as_floats(*arguments))

    call.__name__, call.__doc__ = function.__name__, function.__doc__
    return call
