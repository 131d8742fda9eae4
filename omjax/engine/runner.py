"""What the engine asks of any way to run a model."""

import abc
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Literal, TypeAlias

import jax
import numpy as np
from numpy.typing import NDArray

from omjax.errors import InputError, quoted
from omjax.files.numbers import format_number
from omjax.models import Case

Precision: TypeAlias = Literal["single", "double"]
Columns: TypeAlias = dict[str, NDArray[Any]]
Function: TypeAlias = Callable[[dict[str, Any]], dict[str, jax.Array]]

_DTYPES: dict[str, type[np.floating[Any]]] = {"single": np.float32, "double": np.float64}


@dataclass(frozen=True)
class Runner(abc.ABC):
    """Runs blocks of designs. It can be pickled, and called from several threads at once."""

    can_use_gpu: ClassVar[bool] = True

    case: Case
    metrics: tuple[str, ...]
    precision: Precision
    size: int
    """The most designs in a block."""
    device: str | None = None
    """A block is shared among all the local devices of this kind, if the runner uses any."""

    def __post_init__(self) -> None:
        if self.precision not in _DTYPES:
            raise InputError(f'precision: expected "single" or "double", but found {quoted(self.precision)}.')

    @staticmethod
    @abc.abstractmethod
    def names(case: Case, precision: Precision) -> Sequence[str]:
        """The metrics that the model gives for this case, in its own order, found without running it."""

    @staticmethod
    @abc.abstractmethod
    def function(case: Case, relaxed: bool) -> Function:
        """The metrics of one design, as a function for `jit`, `vmap` and `grad`."""

    @staticmethod
    @abc.abstractmethod
    def devices(kind: str | None) -> int:
        """How many devices of this machine share a block."""

    @abc.abstractmethod
    def compute(self, values: Mapping[str, NDArray[Any]]) -> NDArray[Any] | list[NDArray[Any]]:
        """A column for each metric, of a block's designs. They need not be finite."""

    @property
    def dtype(self) -> type[np.floating[Any]]:
        """The type of the results."""
        return _DTYPES[self.precision]

    def __call__(self, values: Mapping[str, NDArray[Any]]) -> Columns:
        """The metrics of up to `size` designs, or with no values those of the scenario itself."""
        columns = self.compute(values)
        results = dict(zip(self.metrics, columns, strict=True))
        if isinstance(columns, np.ndarray) and np.isfinite(columns).all():
            return results
        for name, column in results.items():
            if not np.isfinite(column).all():
                raise self._not_finite(name, design_text(values, int(np.argmin(np.isfinite(column)))))
        return results

    def all(self, values: Mapping[str, NDArray[Any]]) -> Columns:
        """The metrics of any number of designs, a block at a time."""
        starts = range(0, count_of(values), self.size)
        blocks = [self({path: column[at : at + self.size] for path, column in values.items()}) for at in starts]
        return {name: np.concatenate([block[name] for block in blocks]) for name in self.metrics}

    def _not_finite(self, metric: str, design: str) -> InputError:
        remedy = " Or try double precision." if self.precision == "single" else ""
        return InputError(
            f"{metric} has no finite value{' at ' if design else ''}{design}. Look for an input that is far "
            f"out of scale, or a wind and power curve that make no energy.{remedy}"
        )


def count_of(values: Mapping[str, NDArray[Any]]) -> int:
    """The number of designs. With no values there is one, the scenario itself."""
    return max(map(len, values.values()), default=1)


def design_text(values: Mapping[str, NDArray[Any]], row: int) -> str:
    """One design of a block, for a message."""
    return ", ".join(f"{path}={format_number(column[row])}" for path, column in values.items())
