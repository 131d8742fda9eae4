"""A model and a scenario as a JAX function of the inputs that vary."""

import collections
import contextlib
import functools
import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import jax
import jax.numpy as jnp
import numpy as np
from jax.sharding import Mesh, NamedSharding, PartitionSpec
from numpy.typing import NDArray

from omjax.engine.compiler import Work, compiler_options
from omjax.engine.devices import local_devices
from omjax.errors import InputError, quoted, suggestion
from omjax.files.numbers import format_number
from omjax.models import Case
from omjax.models.model import is_seed
from omjax.scenario.paths import with_values

Precision: TypeAlias = Literal["single", "double"]
Columns: TypeAlias = dict[str, NDArray[Any]]
Signature: TypeAlias = tuple[Any, tuple[tuple[tuple[int, ...], bool], ...]]

_DTYPES: dict[str, type[np.floating[Any]]] = {"single": np.float32, "double": np.float64}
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


def metric_names(case: Case, precision: Precision = "double") -> list[str]:
    """The metrics that the model gives for this case, in its own order. A later run in that precision traces sooner."""
    return list(_metric_names(signature(case), precision))


@functools.lru_cache(maxsize=64)
def _metric_names(form: Signature, precision: Precision) -> tuple[str, ...]:
    with jax.enable_x64(precision == "double"):
        return tuple(_run_as_it_is.eval_shape(blank_case(form)))


def select_metrics(wanted: str | Sequence[str] | None, available: Sequence[str]) -> list[str]:
    """The metrics that the names stand for. A group's name, such as `cost`, stands for all its lines."""
    if wanted is None:
        return list(available)
    wanted = [wanted] if isinstance(wanted, str) else wanted
    found = {name: [m for m in available if m == name or m.startswith(f"{name}.")] for name in wanted}
    if unknown := [name for name, matches in found.items() if not matches]:
        raise InputError(*(unknown_metric(name, available) for name in unknown))
    if not found:
        raise InputError("metrics: name at least one.")
    return list(dict.fromkeys(metric for matches in found.values() for metric in matches))


def one_metric(name: str | None, available: Sequence[str]) -> str:
    """The metric of that name, or with none `lcoe`, or else the first."""
    if name is not None and name not in available:
        raise InputError(unknown_metric(str(name), available))
    return name or ("lcoe" if "lcoe" in available else available[0])


def unknown_metric(name: str, available: Sequence[str]) -> str:
    """The message for a name that is no metric."""
    return f"there is no metric {quoted(name)}. {suggestion(name, available)}"


@functools.lru_cache(maxsize=64)
def _block_function(metrics: tuple[str, ...], work: Work, devices: tuple[Any, ...]) -> Callable[..., Any]:
    def run_block(case: Case, columns: dict[str, jax.Array]) -> Any:
        def run(values: dict[str, jax.Array]) -> Any:
            results = run_one(case, values) if values else _run_as_it_is(case)
            # Each output is a kernel to compile, which the many metrics of a long loop do not repay.
            return (jnp.stack if work == "long" else list)([results[name] for name in metrics])

        if not columns:
            return jax.tree.map(lambda result: result[..., None], run({}))
        return run(columns) if case.model.takes_columns else jax.vmap(run, out_axes=-1)(columns)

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
class BlockRunner:
    """Runs blocks of designs. They are padded to one size, so that it compiles once.

    The scenario's numbers are traced scalars: neither batched nor baked in, so that another scenario
    of the same structure needs no compilation.
    """

    case: Case
    metrics: tuple[str, ...]
    precision: Precision
    size: int
    device: str | None = None
    """A block is shared among all the local devices of this kind."""

    def __post_init__(self) -> None:
        if self.precision not in _DTYPES:
            raise InputError(f'precision: expected "single" or "double", but found {quoted(self.precision)}.')

    @property
    def dtype(self) -> type[np.floating[Any]]:
        """The type of the results."""
        return _DTYPES[self.precision]

    @property
    def _work(self) -> Work:
        return (
            "long" if self.case.model.block else "few" if self.size * self.case.model.draws <= FEW_DESIGNS else "many"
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

    def __call__(self, values: Mapping[str, NDArray[Any]]) -> Columns:
        """The metrics of up to `size` designs, or with no values those of the scenario itself."""
        count = max(map(len, values.values()), default=1)
        devices = local_devices(self.device)[: self.size if values else 1]
        size = self.size + -self.size % len(devices)
        padded = {path: self._padded(column, size) for path, column in values.items()}
        with jax.enable_x64(self.precision == "double"):
            # Until one block is under way the others wait, or every thread would compile.
            with contextlib.nullcontext() if self._started else _COMPILING:
                arrays = _block_function(self.metrics, self._work, devices)(self._numbers(devices), padded)
                self._started.add(size)
            columns = np.asarray(arrays)[:, :count] if self._work == "long" else [np.asarray(a)[:count] for a in arrays]
        results = dict(zip(self.metrics, columns, strict=True))
        if isinstance(columns, np.ndarray) and np.isfinite(columns).all():
            return results
        for name, column in results.items():
            if not np.isfinite(column).all():
                raise self._not_finite(name, values, int(np.argmin(np.isfinite(column))))
        return results

    def all(self, values: Mapping[str, NDArray[Any]]) -> Columns:
        """The metrics of any number of designs, a block at a time."""
        starts = range(0, max(map(len, values.values())), self.size)
        blocks = [self({path: column[at : at + self.size] for path, column in values.items()}) for at in starts]
        return {name: np.concatenate([block[name] for block in blocks]) for name in self.metrics}

    def _padded(self, column: NDArray[Any], size: int) -> NDArray[Any]:
        block = np.empty(size, self.dtype)
        block[: len(column)], block[len(column) :] = column, column[-1]
        return block

    def _not_finite(self, metric: str, values: Mapping[str, NDArray[Any]], row: int) -> InputError:
        design = ", ".join(f"{path}={format_number(column[row])}" for path, column in values.items())
        remedy = " Or try double precision." if self.precision == "single" else ""
        return InputError(
            f"{metric} has no finite value{' at ' if design else ''}{design}. Look for an input that is far "
            f"out of scale, or a wind and power curve that make no energy.{remedy}"
        )
