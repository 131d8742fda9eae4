"""All the tables together."""

import functools
from typing import Any, NamedTuple, Protocol, TypeVar

import numpy as np

from omjax_kernels.simulation.records.access import Calm, Fleet, Hands, Party, Route, Spell, Team, Tow, Trip, Vessel
from omjax_kernels.simulation.records.farm import Entry, Event, Factor, Farm, Hour, Meter, Period, Pools
from omjax_kernels.simulation.records.work import Job, Life, Need, Part, Queue, Replacement, Served, Stop, Task, Unit

Row_co = TypeVar("Row_co", covariant=True)


class Rows(Protocol[Row_co]):
    """A table."""

    def __getitem__(self, row: int, /) -> Row_co: ...


class World(NamedTuple):
    """Every table."""

    farm: Farm
    pools: Pools
    tasks: Rows[Task]
    fleets: Rows[Fleet]
    parts: Rows[Part]
    months: Rows[Period]
    years: Rows[Period]
    routes: Rows[Route]
    queues: Rows[Queue]
    vessels: Rows[Vessel]
    units: Rows[Unit]
    lives: Rows[Life]
    diary: Rows[Entry]
    parties: Rows[Party]
    hands: Rows[Hands]
    far: Rows[Event]
    near: Rows[Event]
    jobs: Rows[Job]
    stops: Rows[Stop]
    teams: Rows[Team]
    trips: Rows[Trip]
    spells: Rows[Spell]
    calm: Rows[Calm]
    hours: Rows[Hour]
    needs: Rows[Need]
    replacements: Rows[Replacement]
    served: Rows[Served]
    meters: Rows[Meter]
    factors: Rows[Factor]
    tows: Rows[Tow]
    has_extras: bool | None
    """None for a farm with no tows, ships, helpers, plans, graces or second meter. Its rules are compiled apart."""


@functools.cache
def dtype_of(record: type) -> np.dtype[Any]:
    """The NumPy type of a record, a whole number of words long."""
    formats = {int: np.int64, float: np.float64, bool: np.bool_, np.uint64: np.uint64}
    fields = [(name, formats[kind]) for name, kind in record.__annotations__.items()]
    return np.dtype((np.record, np.dtype(sorted(fields, key=lambda field: field[1] is np.bool_), align=True)))
