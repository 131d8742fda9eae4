"""The events to come, and the rows of the pools.

A few events of the day's work are kept in `near`, sorted with the next one last. All others are in the heap `far`.
"""

from omjax_kernels.simulation.jit import inlined, rule
from omjax_kernels.simulation.records.codes import NEVER, OPENS
from omjax_kernels.simulation.records.farm import Event, OutOfRoom, Pool
from omjax_kernels.simulation.records.world import Rows, World

KINDS = 32
_MOST_NEAR = 32


@inlined
def new_row(pool: Pool) -> int:
    """A row that has not been used."""
    if pool.used >= pool.room:
        raise OutOfRoom
    pool.used += 1
    return pool.used - 1


@inlined
def schedule(world: World, at_h: float, kind: int, subject: int) -> None:
    """Add an event, which is never in the past."""
    at_h = max(at_h, world.farm.now_h)
    if kind >= OPENS and world.pools.near.used < _MOST_NEAR:
        _insert(world.near, new_row(world.pools.near) + 1, at_h, subject * KINDS + kind)
    else:
        _push(world.far, world.pools.far, at_h, subject * KINDS + kind)


@inlined
def next_h(world: World) -> float:
    """The time of the next event. Row 0 of `near` is at NEVER, and so is that of an empty heap."""
    return min(world.near[world.pools.near.used].at_h, world.far[0].at_h)


@inlined
def take_next(world: World) -> int:
    """Move the clock to the next event, and give its code."""
    world.farm.now_h = next_h(world)
    last = world.near[world.pools.near.used]
    if last.at_h <= world.far[0].at_h:
        world.pools.near.used -= 1
        return last.code
    return _pop(world.far, world.pools.far)


@inlined
def _insert(events: Rows[Event], hole: int, at_h: float, code: int) -> None:
    while events[hole - 1].at_h < at_h:
        events[hole].at_h, events[hole].code = events[hole - 1].at_h, events[hole - 1].code
        hole -= 1
    events[hole].at_h, events[hole].code = at_h, code


@rule
def _push(heap: Rows[Event], pool: Pool, at_h: float, code: int) -> None:
    _rise(heap, new_row(pool), at_h, code)


@inlined
def _rise(heap: Rows[Event], hole: int, at_h: float, code: int) -> None:
    while hole > 0:
        parent = (hole - 1) >> 1
        if heap[parent].at_h <= at_h:
            break
        heap[hole].at_h, heap[hole].code = heap[parent].at_h, heap[parent].code
        hole = parent
    heap[hole].at_h, heap[hole].code = at_h, code


@inlined
def _pop(heap: Rows[Event], pool: Pool) -> int:
    """The hole sinks to the bottom with no branch to mispredict, and the last event rises from there."""
    found = heap[0].code
    pool.used -= 1
    size = pool.used
    at_h, code = heap[size].at_h, heap[size].code
    heap[size].at_h = NEVER
    hole, child = 0, 1
    while child < size:
        child += heap[child + 1].at_h < heap[child].at_h
        heap[hole].at_h, heap[hole].code = heap[child].at_h, heap[child].code
        hole, child = child, 2 * child + 1
    if size > 0:
        _rise(heap, hole, at_h, code)
    return found
