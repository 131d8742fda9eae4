"""Spare parts, counted on a shelf with their orders on the way.

Demands are served in their order, so one that finds the shelf empty gets the part that replaces the demand `level`
before it. That has always been ordered, or has its review fixed, so the time at which it comes is known.
"""

import math

from omjax_kernels.simulation.agenda import schedule
from omjax_kernels.simulation.books import pay, pay_by_the_hour
from omjax_kernels.simulation.jit import inlined, rule
from omjax_kernels.simulation.records.codes import DELIVERY, EPS, NONE, REORDER
from omjax_kernels.simulation.records.work import Life, Part, Task
from omjax_kernels.simulation.records.world import World
from omjax_kernels.simulation.streams import draw_aside


@inlined
def shelve(world: World, part: Part, change: int) -> None:
    """Parts come on to the shelf, or leave it."""
    part.on_hand += change
    part.held_h -= change * world.farm.now_h
    pay_by_the_hour(world, change * part.holding_per_h)


@rule
def part_for(world: World, task: Task, life: Life) -> int:
    """The part that a failure turns out to need, or NONE."""
    luck = draw_aside(life)
    for row in range(task.first_need, task.first_need + task.needs):
        if luck < world.needs[row].below:
            return world.needs[row].part
    return NONE


@rule
def want(world: World, row: int, ready_h: float) -> float:
    """Take a part for a job that could else start after some hours, and give the hours until it is at hand."""
    now_h, part = world.farm.now_h, world.parts[row]
    is_short = part.on_hand == 0
    due_h = world.replacements[_slot(part, 0)].at_h if is_short and part.level > 0 else now_h
    replaced_h = _replace(world, row)
    part.wanted += 1
    if not is_short:
        shelve(world, part, -1)
        return 0.0
    part.owed += 1
    wait_h = max((due_h if part.level > 0 else replaced_h) - now_h, 0.0)
    if wait_h > max(part.emergency_h, ready_h) + EPS:
        wait_h = part.emergency_h
        part.emergencies += 1
        pay(world, now_h, part.emergency_cost)
    part.missed += wait_h > 0 or part.lead_h + part.interval_h > 0
    part.waited_h += wait_h
    return wait_h


@inlined
def _slot(part: Part, back: int) -> int:
    """That of the present demand, or of one before it. It is also that of the demand `level` earlier."""
    return part.first_slot + (part.wanted - back) % max(part.level, 1)


@inlined
def _replace(world: World, row: int) -> float:
    """See to the present demand's replacement, and give the time at which it comes if that is known yet."""
    farm, part = world.farm, world.parts[row]
    at_h, demands = farm.now_h + part.lead_h, 1
    part.taken += 1
    if part.batch > 0:
        demands = part.batch if part.taken == part.batch else 0
        if demands:
            reorder(world, row)
    elif part.interval_h == 0:
        schedule(world, at_h, DELIVERY, farm.parts + row)
    else:
        review_h = (math.floor(farm.now_h / part.interval_h) + 1) * part.interval_h
        at_h = review_h + part.lead_h
        if part.taken == 1:
            schedule(world, review_h, REORDER, row)
    for back in range(demands):
        world.replacements[_slot(part, back)].at_h = at_h
    return at_h


@rule
def reorder(world: World, row: int) -> None:
    """What has been used is ordered."""
    farm, part = world.farm, world.parts[row]
    schedule(world, farm.now_h + part.lead_h, DELIVERY, part.taken * farm.parts + row)
    pay(world, farm.now_h, part.order_cost)
    part.taken = 0
    part.orders += 1


@rule
def deliver(world: World, delivery: int) -> None:
    """The parts that no job has claimed go on to the shelf."""
    count, part = delivery // world.farm.parts, world.parts[delivery % world.farm.parts]
    claimed = min(count, part.owed)
    part.owed -= claimed
    shelve(world, part, count - claimed)
