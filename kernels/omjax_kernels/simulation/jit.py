"""How the rules are compiled. Under `NUMBA_DISABLE_JIT=1` they all run as plain Python, with bounds checked."""

import hashlib
import operator
import pathlib
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_getattr_generic,
    models,
    overload,
    register_jitable,
    register_model,
)

from omjax_kernels.simulation.records.world import World

Function = TypeVar("Function", bound=Callable[..., Any])

# Nothing is allocated, so no references are counted.
_OPTIONS = {"_nrt": False, "error_model": "numpy"}


def rule(function: Function) -> Function:
    """A function of the simulation."""
    return cast(Function, register_jitable(no_cfunc_wrapper=True, **_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """One that runs for nearly every job, so that a call would cost as much as its work."""
    return cast(Function, register_jitable(forceinline=True, no_cfunc_wrapper=True, **_OPTIONS)(function))


def entry(function: Function) -> Function:
    """A way in from Python. Its code is kept beside the source, or else in the user's cache, or else not at all.

    Numba sees only changes to an entry's own file, and fails on a cache of records that have since moved. So the name
    of the cache holds a digest of all the rules.
    """
    function.__qualname__ += f"_{_source_digest()}"
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
    except RuntimeError:
        return cast(Function, numba.njit(nogil=True, **_OPTIONS)(function))


def _source_digest() -> str:
    sources = sorted(pathlib.Path(__file__).parent.rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]


class _Table(types.Type):  # type: ignore[misc]
    def __init__(self, record: Any) -> None:
        self.record = record
        super().__init__(f"Table({hashlib.sha256(str(record).encode()).hexdigest()[:8]})")


@register_model(_Table)
class _TableModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, table: _Table) -> None:
        super().__init__(manager, table, manager.lookup(table.record).get_value_type())


@intrinsic  # type: ignore[untyped-decorator]
def _row(_: Any, table: Any, row: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.gep(arguments[0], [arguments[1]], inbounds=True)

    return table.record(table, types.intp), generate


@overload(operator.getitem, jit_options={"forceinline": True, **_OPTIONS}, strict=False)  # type: ignore[untyped-decorator]
def _getitem(table: Any, row: Any) -> Any:
    return (lambda table, row: _row(table, row)) if isinstance(table, _Table) else None


class _Place(types.Type):  # type: ignore[misc]
    """Where a world lies in memory."""

    def __init__(self, world: Any) -> None:
        self.world = world
        super().__init__(f"Place({hashlib.sha256(str(world).encode()).hexdigest()[:8]})")


@register_model(_Place)
class _PlaceModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, place: _Place) -> None:
        super().__init__(manager, place, manager.lookup(place.world).get_value_type().as_pointer())


@infer_getattr
class _TableOfPlace(AttributeTemplate):  # type: ignore[misc]
    key = _Place

    def generic_resolve(self, place: _Place, name: str) -> Any:
        return types.boolean if name == "has_extras" else place.world[World._fields.index(name)]


@lower_getattr_generic(_Place)  # type: ignore[untyped-decorator]
def _table_of_place(context: Any, builder: Any, place: _Place, address: Any, name: str) -> Any:
    if name == "has_extras":
        # As a constant, it takes the extras out of the code of a farm that has none.
        return context.get_constant(types.boolean, place.world[World._fields.index(name)] != types.none)
    return builder.load(cgutils.gep_inbounds(builder, address, 0, World._fields.index(name)))


@intrinsic  # type: ignore[untyped-decorator]
def _bare(_: Any, world: Any) -> Any:
    members = [_Table(member.dtype) if isinstance(member, types.Array) else member for member in world]
    bare_world = types.NamedTuple(members, World)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        values = [builder.extract_value(arguments[0], place) for place in range(len(members))]
        for place, member in enumerate(world):
            if isinstance(member, types.Array):
                values[place] = context.make_array(member)(context, builder, values[place]).data
        return cgutils.alloca_once_value(builder, context.make_tuple(builder, bare_world, values))

    return _Place(bare_world)(world), generate


bare: Callable[[World], World] = (lambda world: world) if numba.config.DISABLE_JIT else _bare
"""The world as one address, with each array cut down to its own, so that a call passes one word and not hundreds."""
