"""A model and a scenario as a JAX function of the inputs that vary."""

import collections
import contextlib
import functools
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import jax
import jax.numpy as jnp
import numpy as np
from jax.sharding import Mesh, NamedSharding, PartitionSpec
from numpy.typing import NDArray

from omjax.engine.compiler import Work, compiler_options
from omjax.engine.devices import local_devices
from omjax.engine.runner import Function, Precision, Runner, count_of
from omjax.models import Case
from omjax.models.model import is_seed
from omjax.scenario.paths import with_values

Signature: TypeAlias = tuple[Any, tuple[tuple[tuple[int, ...], bool], ...]]

_AXIS = "designs"
_COMPILING = threading.Lock()
FEW_DESIGNS = 2048
"""Blocks up to this size are compiled for a quick start, and larger ones for speed."""


def run_one(case: Case, values: Mapping[str, Any], relaxed: bool = False) -> dict[str, jax.Array]:
    """The metrics of one design, in the precision in force. This is what every analysis transforms."""
    design, tables = jax.tree.map(
        lambda leaf: jnp.asarray(leaf, None if is_seed(leaf) else float),
        (with_values(case.scenario, values), case.tables),
    )
    return {name: jnp.asarray(value, float) for name, value in case.model.run(design, tables, relaxed).items()}


def signature(case: Case) -> Signature:
    """What the compiled code of a case depends on."""
    leaves, structure = jax.tree.flatten(case)
    return structure, tuple((np.shape(leaf), is_seed(leaf)) for leaf in leaves)


def blank_case(form: Signature) -> Case:
    """A case of that form to trace, in double precision."""
    case: Case = jax.tree.unflatten(form[0], [np.zeros(shape, np.uint32 if seed else float) for shape, seed in form[1]])
    return case


@functools.partial(jax.jit, inline=True)
def _run_as_it_is(case: Case) -> dict[str, jax.Array]:
    """One trace gives both the names and the values of a scenario's own metrics. JAX would sort a plain dict."""
    return collections.OrderedDict(run_one(case, {}))


_jitted = jax.jit(run_one, static_argnames="relaxed")


@functools.lru_cache(maxsize=64)
def _metric_names(form: Signature, precision: Precision) -> tuple[str, ...]:
    with jax.enable_x64(precision == "double"):
        return tuple(_run_as_it_is.eval_shape(blank_case(form)))


@functools.lru_cache(maxsize=64)
def _block_function(metrics: tuple[str, ...], work: Work, devices: tuple[Any, ...]) -> Callable[..., Any]:
    def run_block(case: Case, columns: dict[str, jax.Array]) -> Any:
        def run(values: dict[str, jax.Array]) -> Any:
            results = run_one(case, values) if values else _run_as_it_is(case)
            # Each output is a kernel to compile, which the many metrics of a long loop do not repay.
            return (jnp.stack if work == "long" else list)([results[name] for name in metrics])

        if not columns:
            return jax.tree.map(lambda result: result[..., None], run({}))
        return run(columns) if case.model.batching.takes_columns else jax.vmap(run, out_axes=-1)(columns)

    options = compiler_options(work, devices[0].platform)
    if len(devices) == 1:
        return jax.jit(run_block, compiler_options=options)
    # Each device runs its share of the designs by itself, so none ever waits for another.
    by_design = PartitionSpec(None, _AXIS) if work == "long" else PartitionSpec(_AXIS)
    specs: dict[str, Any] = {"in_specs": (PartitionSpec(), PartitionSpec(_AXIS)), "out_specs": by_design}
    return jax.jit(jax.shard_map(run_block, mesh=_mesh(devices), check_vma=False, **specs), compiler_options=options)


def _mesh(devices: tuple[Any, ...]) -> Mesh:
    return Mesh(np.array(devices), (_AXIS,))


@dataclass(frozen=True)
class BlockRunner(Runner):
    """Runs blocks of designs by JAX. They are padded to one size, so that it compiles once.

    The scenario's numbers are traced scalars: neither batched nor baked in, so that another scenario
    of the same structure needs no compilation.
    """

    @staticmethod
    def names(case: Case, precision: Precision) -> tuple[str, ...]:
        return _metric_names(signature(case), precision)

    @staticmethod
    def function(case: Case, relaxed: bool) -> Function:
        # JAX remembers the type that it gave an array, so each precision needs arrays of its own.
        return lambda values: _jitted(case.in_type(jax.dtypes.canonicalize_dtype(float).type), values, relaxed=relaxed)

    @staticmethod
    def devices(kind: str | None) -> int:
        return len(local_devices(kind))

    @property
    def _work(self) -> Work:
        return (
            "long"
            if self.case.model.batching.block
            else "few"
            if self.size * self.case.model.batching.draws <= FEW_DESIGNS
            else "many"
        )

    @functools.cached_property
    def _placed(self) -> dict[int, Case]:
        return {}

    @functools.cached_property
    def _started(self) -> set[int]:
        return set()

    def _numbers(self, devices: tuple[Any, ...]) -> Case:
        if len(devices) not in self._placed:
            place = NamedSharding(_mesh(devices), PartitionSpec()) if devices[1:] else devices[0]
            self._placed[len(devices)] = jax.device_put(self.case.in_type(self.dtype), place)
        return self._placed[len(devices)]

    def compute(self, values: Mapping[str, NDArray[Any]]) -> NDArray[Any] | list[NDArray[Any]]:
        count = count_of(values)
        devices = local_devices(self.device)[: self.size if values else 1]
        size = self.size + -self.size % len(devices)
        padded = {path: self._padded(column, size) for path, column in values.items()}
        with jax.enable_x64(self.precision == "double"):
            # Until one block is under way the others wait, or every thread would compile.
            with contextlib.nullcontext() if self._started else _COMPILING:
                arrays = _block_function(self.metrics, self._work, devices)(self._numbers(devices), padded)
                self._started.add(size)
            return np.asarray(arrays)[:, :count] if self._work == "long" else [np.asarray(a)[:count] for a in arrays]

    def _padded(self, column: NDArray[Any], size: int) -> NDArray[Any]:
        block = np.empty(size, self.dtype)
        block[: len(column)], block[len(column) :] = column, column[-1]
        return block
