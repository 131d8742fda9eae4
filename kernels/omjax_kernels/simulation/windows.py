"""Looking ahead, and back, for the hours that a move or a tow takes. Each time is NEVER if the life has none."""

import math

from omjax_kernels.simulation.jit import inlined, rule
from omjax_kernels.simulation.records.access import Route
from omjax_kernels.simulation.records.codes import EPS, NEVER
from omjax_kernels.simulation.records.farm import Farm
from omjax_kernels.simulation.records.world import World


@rule
def _spell_at(world: World, route: Route, at_h: float) -> int:
    """The first that ends after a time."""
    low, high = route.first, route.first + route.count - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if world.spells[middle].end_h > at_h + EPS else (middle + 1, high)
    return low


@rule
def window_from(world: World, route: Route, from_h: float, hours: float) -> float:
    """The start of the first unbroken hours that are so many."""
    for row in range(_spell_at(world, route, from_h), route.first + route.count - 1):
        start_h = max(world.spells[row].start_h, from_h)
        if start_h + hours <= world.spells[row].end_h + EPS:
            return start_h
    return NEVER


@rule
def window_until(world: World, route: Route, until_h: float, hours: float) -> float:
    """The start of the last that end by some time. There must be some."""
    row = _spell_at(world, route, until_h)
    while row > route.first and min(world.spells[row].end_h, until_h) - hours < world.spells[row].start_h - EPS:
        row -= 1
    return min(world.spells[row].end_h, until_h) - hours


@rule
def work_from(world: World, route: Route, from_h: float, hours: float) -> float:
    """When work that can break off is done."""
    if hours <= 0:
        return from_h
    for row in range(_spell_at(world, route, from_h), route.first + route.count - 1):
        start_h, end_h = max(world.spells[row].start_h, from_h), world.spells[row].end_h
        if start_h + hours <= end_h + EPS:
            return start_h + hours
        hours -= end_h - start_h
    return NEVER


@rule
def work_until(world: World, route: Route, until_h: float, hours: float) -> float:
    """The latest that it can begin, to be done by some time."""
    row, start_h = _spell_at(world, route, until_h), until_h
    while hours > EPS and row >= route.first:
        end_h = min(world.spells[row].end_h, until_h)
        done_h = min(max(end_h - world.spells[row].start_h, 0.0), hours)
        start_h, hours, row = end_h - done_h, hours - done_h, row - 1
    return start_h


@inlined
def quay_hours(farm: Farm, at_h: float) -> float:
    """The working hours of the port until some time."""
    days = math.floor((at_h - farm.shift_start_h) / 24)
    return days * farm.quay_h_a_day + min(at_h - farm.shift_start_h - 24 * days, farm.quay_h_a_day)


@inlined
def quay_done_h(farm: Farm, hours: float) -> float:
    """When the port has worked so many more."""
    total_h = quay_hours(farm, farm.now_h) + hours
    days = math.ceil(total_h / farm.quay_h_a_day - EPS) - 1
    return max(farm.shift_start_h + 24 * days + total_h - days * farm.quay_h_a_day, farm.now_h)
