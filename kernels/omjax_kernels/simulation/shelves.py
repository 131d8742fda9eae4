"""Spare parts, counted on a shelf with their orders on the way."""

import math

from omjax_kernels.simulation.agenda import schedule
from omjax_kernels.simulation.books import pay, pay_by_the_hour
from omjax_kernels.simulation.jit import inlined, rule
from omjax_kernels.simulation.jobs import finish, open_job
from omjax_kernels.simulation.queues import take_oldest
from omjax_kernels.simulation.records.codes import DELIVERY, NONE, REORDER
from omjax_kernels.simulation.records.work import Part
from omjax_kernels.simulation.records.world import World


@inlined
def shelve(world: World, part: Part, change: int) -> None:
    """Parts come on to the shelf, or leave it."""
    part.on_hand += change
    part.held_h -= change * world.farm.now_h
    pay_by_the_hour(world, change * part.holding_per_h)


@rule
def want(world: World, row: int, turbine: int) -> None:
    """A turbine needs a part. If there is none, it stops until one comes."""
    farm, part = world.farm, world.parts[row]
    if part.on_hand > 0:
        shelve(world, part, -1)
    else:
        open_job(world, part.task, turbine, NONE)
    if part.interval_h == 0:
        schedule(world, farm.now_h + part.lead_h, DELIVERY, farm.parts + row)
        return
    part.taken += 1
    if part.taken == 1:
        schedule(world, (math.floor(farm.now_h / part.interval_h) + 1) * part.interval_h, REORDER, row)


@rule
def reorder(world: World, row: int) -> None:
    """At a review, what has been used is ordered."""
    farm, part = world.farm, world.parts[row]
    schedule(world, farm.now_h + part.lead_h, DELIVERY, part.taken * farm.parts + row)
    pay(world, farm.now_h, part.order_cost)
    part.taken = 0
    part.orders += 1


@rule
def deliver(world: World, delivery: int) -> None:
    """Parts go to the turbines that have waited longest, and the rest to the shelf."""
    count, part = delivery // world.farm.parts, world.parts[delivery % world.farm.parts]
    queue = world.queues[world.tasks[part.task].fresh_queue]
    while count > 0 and queue.first != NONE:
        finish(world, take_oldest(world, queue))
        count -= 1
    shelve(world, part, count)
