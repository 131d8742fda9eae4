"""A model that JAX cannot trace, as a JAX function: its values by a callback, and its slopes by differences."""

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

import jax
import jax.numpy as jnp
import numpy as np
from jax.custom_derivatives import SymbolicZero
from numpy.typing import NDArray

from omjax.engine import domain
from omjax.engine.differences import Differences, sides
from omjax.engine.runner import Function
from omjax.errors import InputError
from omjax.models import Case
from omjax.scenario.paths import with_values
from omjax.scenario.rules import conflicts, margins
from omjax.scenario.section import Range

Floats: TypeAlias = NDArray[np.float64]
OnHost: TypeAlias = Callable[[Sequence[float]], Floats]
"""From the inputs of one design to an array, with no use of JAX. It is all NaN where the design is not valid."""


def plain(value: Any, valid: Range) -> float:
    """A finite number as a scenario file would give it."""
    return round(float(value)) if valid.whole else float(value)


def host_function(case: Case, relaxed: bool) -> Function:
    """The function of a model that has a `host`."""

    def metrics(values: dict[str, Any]) -> dict[str, jax.Array]:
        ranges = domain.ranges_of(case.scenario, list(values))
        if arrays := [path for path, value in values.items() if jnp.ndim(value)]:
            raise InputError(f"{arrays[0]}: expected one number. For several designs, use jax.vmap or omjax.sweep.")
        assert case.model.host
        names = case.model.host.names(domain.filled(case.scenario, list(values)), case.tables)
        run = functools.partial(_run, case, relaxed, ranges, names)
        inputs = [v if v.dtype == np.float32 else v.astype(float) for v in map(jnp.asarray, values.values())]
        return dict(zip(names, _with_slopes(run, (len(names),), list(ranges.values()))(*inputs), strict=True))

    return jax.jit(metrics)


def _run(
    case: Case, relaxed: bool, ranges: Mapping[str, Range], names: Sequence[str], inputs: Sequence[float]
) -> Floats:
    invalid = np.full(len(names), np.nan)
    if not np.isfinite(inputs).all():
        return invalid
    values = {path: plain(value, valid) for (path, valid), value in zip(ranges.items(), inputs, strict=True)}
    if not all(valid.holds(values[path]) for path, valid in ranges.items()):
        return invalid
    design = with_values(case.scenario, values)
    if any(conflicts(design)) or any(margin.value < 0 for margin in margins(design)):
        return invalid
    try:
        metrics = case.model.run(design, case.tables, relaxed)
    except InputError:
        return invalid
    return np.array([metrics[name] for name in names], float)


def _with_slopes(run: OnHost, shape: tuple[int, ...], ranges: Sequence[Range]) -> Callable[..., jax.Array]:
    """The slopes are such a function too, so that derivatives of any order can be taken."""

    @jax.custom_jvp
    def function(*inputs: jax.Array) -> jax.Array:
        return _call_back(run, shape, inputs)

    def jvp(inputs: Sequence[jax.Array], tangents: Sequence[Any]) -> tuple[jax.Array, jax.Array]:
        value = function(*inputs)
        change = jnp.zeros_like(value)
        for index, tangent in enumerate(tangents):
            if not isinstance(tangent, SymbolicZero):
                slope = _with_slopes(functools.partial(_difference, run, index, ranges[index]), shape, ranges)(*inputs)
                change += jnp.where(jnp.isnan(value).all(), jnp.nan, slope) * tangent
        return value, change

    function.defjvp(jvp, symbolic_zeros=True)
    return function


def _difference(run: OnHost, index: int, valid: Range, inputs: Sequence[float]) -> Floats:
    """A central difference, or a one-sided one where only that side is valid."""

    @functools.cache
    def at(value: float) -> Floats:
        return run([*inputs[:index], value, *inputs[index + 1 :]])

    if not np.isfinite(inputs[index]):
        return at(inputs[index])
    own = plain(inputs[index], valid)
    around = Differences(own, *sides(own, valid, lambda other: not np.isnan(at(other)).all()))
    results = [at(value) for value in around.rows[:, 0]]
    # In a reverse pass, one metric with no slope would spoil the slopes of all the others.
    with np.errstate(all="ignore"):
        return np.nan_to_num(around.slopes(results).ravel(), posinf=0, neginf=0)


def _call_back(run: OnHost, shape: tuple[int, ...], inputs: Sequence[jax.Array]) -> jax.Array:
    """Numbers cross as their bits. JAX would round doubles on a thread that `jax.enable_x64` does not reach."""
    dtype, types = jax.dtypes.canonicalize_dtype(float), [value.dtype for value in inputs]
    words = (*shape, 2) if dtype == np.float64 else shape

    def on_host(*bits: Any) -> NDArray[np.uint32]:
        numbers = [np.array(each).reshape(-1).view(kind)[0] for each, kind in zip(bits, types, strict=True)]
        # A single stands for its shortest decimal, so that 0.1 is the 0.1 of a scenario file.
        results = run([float(np.format_float_scientific(number)) for number in numbers])
        with np.errstate(over="ignore"):
            return results.astype(dtype).view(np.uint32).reshape(words)

    arguments = (jax.lax.bitcast_convert_type(value, np.uint32) for value in inputs)
    bits = jax.pure_callback(on_host, jax.ShapeDtypeStruct(words, np.uint32), *arguments, vmap_method="sequential")
    return jax.lax.bitcast_convert_type(bits, dtype)
