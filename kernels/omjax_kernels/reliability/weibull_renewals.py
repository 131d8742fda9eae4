"""The expected failures of a part with Weibull lives, which is as new after each (Besnard 2013, section 2.4.2).

In units of the mean life they depend only on the shape and the age. So the renewal equation is solved once, on fine
grids, and every design reads a smooth function from that table.
"""

import functools
from typing import Any

import jax.numpy as jnp
import numpy as np
from jax import Array
from numpy.typing import NDArray

from omjax_kernels.maths.numerics import Real, computed_once, greater, lesser
from omjax_kernels.maths.splines import cubic, nearest_four
from omjax_kernels.reliability.lives import Weibull

OLDEST = 100.0
"""Beyond so many mean lives the rate is steady."""
AGES = OLDEST * np.linspace(0, 1, 513) ** 2
SHAPES_IN_OCTAVE = 16
SHAPES = 2 ** (np.arange(-17, 56) / SHAPES_IN_OCTAVE)

_SPANS, _NODES = (OLDEST, 6.0, 0.2), 8192


def weibull_renewals(shape: Real, age: Array) -> Array:
    """The expected failures by ages in mean lives, which end in the lanes. The shape is from 0.5 to 10."""
    table = jnp.asarray(later_failures(), age.dtype)
    row, across = nearest_four(jnp.atleast_1d(jnp.log2(shape / SHAPES[0].item()) * SHAPES_IN_OCTAVE), len(SHAPES))
    place = (len(AGES) - 1) * jnp.sqrt(greater(lesser(age / OLDEST, 1.0), 1e-18))
    node, along = nearest_four(computed_once(place), len(AGES))

    def in_row(values: Array, start: Array) -> Array:
        return cubic(
            along, *(values.at[start + i].get(mode="promise_in_bounds", wrap_negative_indices=False) for i in range(4))
        )

    if row.size == 1:
        later = in_row(computed_once(cubic(across, *(table[row[0] + i] for i in range(4)))), node)
    else:
        later = cubic(across, *(in_row(table.ravel(), (row + i) * len(AGES) + node) for i in range(4)))
    return computed_once(Weibull(shape).failed_by(age)) + greater(later, 0.0) + greater(age - OLDEST, 0.0)


@functools.cache
def later_failures() -> NDArray[np.float64]:
    """The expected failures after the first, as (`SHAPES`, `AGES`). Each young age is taken from a finer grid."""
    table = np.zeros((len(SHAPES), len(AGES)))
    for span in _SPANS:
        within = span >= AGES
        table[:, within] = [np.interp(AGES[within], np.linspace(0, span, _NODES), row) for row in _solved(span)]
    return table


def _solved(span: float) -> NDArray[np.float64]:
    """``M = F + M * dF`` with M straight between the nodes, as a quotient of power series."""
    from scipy.special import gamma, gammainc

    shape, step = SHAPES[:, None], span / (_NODES - 1)
    scale, nodes = 1 / gamma(1 + 1 / shape), np.arange(_NODES, dtype=np.float64)

    def failed_by(place: NDArray[Any]) -> NDArray[np.float64]:
        return -np.expm1(-((place * step / scale) ** shape))

    at_nodes = failed_by(nodes)
    means = (failed_by(nodes + 0.5 - 12**-0.5) + failed_by(nodes + 0.5 + 12**-0.5)) / 2
    means[:, :1] = 1 - gammainc(1 / shape, (step / scale) ** shape) / step
    # Damping keeps the end of the series from wrapping round to its start.
    damping = np.exp(-6 * nodes / _NODES)
    first, weights = (np.fft.rfft(v * damping, 4 * _NODES) for v in (at_nodes, np.diff(means, prepend=0.0)))
    return np.fft.irfft(first * weights / (1 - weights))[:, :_NODES] / damping
