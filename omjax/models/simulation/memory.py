"""The arrays behind the kernel's tables."""

import functools
from collections.abc import Mapping
from typing import Any, NamedTuple, Self, get_args

import numpy as np
from numpy.typing import NDArray

from omjax_kernels.simulation.records.codes import NONE
from omjax_kernels.simulation.records.farm import Farm, Pool, Pools
from omjax_kernels.simulation.records.world import World, dtype_of

_RECORDS: dict[str, type] = {"farm": Farm, "pools": Pool} | {
    name: get_args(kind)[0] for name, kind in World.__annotations__.items() if name != "has_extras" and get_args(kind)
}
TALLIED = ("farm", "tasks", "fleets", "parts", "months", "years")
"""The tables that hold a history's totals."""
WITH_UNITS = (*TALLIED, "pools", "routes", "queues", "vessels", "units", "meters")
"""All that is needed for the totals of each turbine too."""
_CHANGED = (*WITH_UNITS, "lives", "diary", "parties", "hands", "needs")


def table(name: str, rows: int) -> Any:
    """A table whose memory is taken only as it is written."""
    return np.ndarray.__new__(np.recarray, rows, dtype_of(_RECORDS[name]))


@functools.cache
def _empty(name: str) -> Any:
    return table(name, 0)


def block_type(rows: Mapping[str, int], names: tuple[str, ...]) -> np.dtype[Any]:
    """Some tables, one after another."""
    return _block_type(tuple(rows.items()), names)


@functools.lru_cache(maxsize=256)
def _block_type(rows: tuple[tuple[str, int], ...], names: tuple[str, ...]) -> np.dtype[Any]:
    counts = dict(rows) | {"farm": 1, "pools": len(Pools._fields)}
    return np.dtype([(name, dtype_of(_RECORDS[name]), (counts.get(name, 0),)) for name in names])


class State(NamedTuple):
    """The tables that must be the same at the start of every history, in one block."""

    words: NDArray[np.int64]
    rows: dict[str, int]

    @classmethod
    def empty(cls, rows: dict[str, int]) -> Self:
        """All zeros."""
        return cls(np.zeros(block_type(rows, _CHANGED).itemsize // 8, np.int64), rows)

    def of(self, name: str) -> Any:
        """One table, as a view."""
        fields: Any = block_type(self.rows, _CHANGED).fields
        kind, offset = fields[name]
        return np.ndarray.__new__(np.recarray, kind.shape, dtype_of(_RECORDS[name]), self.words, offset)

    @property
    def farm(self) -> Any:
        """The one row of its table."""
        return self.of("farm")[0]

    def set_room(self, room: Mapping[str, int]) -> None:
        """Say how many rows each pool has."""
        self.of("pools").room, self.of("pools").free = [room[name] for name in Pools._fields], NONE

    def world(self, has_extras: bool = False, **others: Any) -> World:
        """With the other tables. A pool that is not given is made, and anything else is empty."""
        pools = self.of("pools")
        made = {name: table(name, room + 1) for name, room in zip(Pools._fields, pools["room"].tolist(), strict=True)}
        given: dict[str, Any] = made | others | {"farm": self.farm, "pools": Pools(*np.asarray(pools))}
        given["has_extras"] = has_extras or None
        rest = {name: self.of(name) if name in _CHANGED else _empty(name) for name in World._fields - given.keys()}
        return World(**given, **rest)
