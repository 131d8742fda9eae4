"""A vessel is in one place at a time: when it can set a team down, and when it must come back for it.

At the end of a spell it fetches its teams in the reverse of the order in which it set them down. Each team has its
turn in that last round, and the vessel takes on nothing that would make it late for the first.
"""

import math

from omjax_kernels.simulation.jit import inlined
from omjax_kernels.simulation.records.access import Fleet, Vessel
from omjax_kernels.simulation.records.codes import IN_PORT, NONE
from omjax_kernels.simulation.records.world import World
from omjax_kernels.simulation.windows import window_from


@inlined
def move_h(world: World, fleet: Fleet, origin: int, destination: int) -> float:
    """From one unit to another. A helicopter goes by way of its base, and a vessel just come is where it is needed."""
    if origin == NONE:
        return 0.0
    if fleet.flies:
        return 2 * fleet.sail_h
    one, other = world.units[origin], world.units[destination]
    east, north = one.x_km - other.x_km, one.y_km - other.y_km
    return fleet.h_per_km * math.sqrt(east * east + north * north)


@inlined
def lifts(fleet: Fleet, technicians: int) -> int:
    """The flights that a team takes each way."""
    return max((technicians + fleet.seats - 1) // fleet.seats, 1)


@inlined
def transfer_h(fleet: Fleet, technicians: int) -> float:
    """From reaching a turbine until a whole team is on it, or off it."""
    if fleet.flies:
        return fleet.transfer_h + (lifts(fleet, technicians) - 1) * (2 * fleet.sail_h + fleet.transfer_h)
    return fleet.transfer_h


@inlined
def arrival_h(world: World, fleet: Fleet, vessel: Vessel, unit: int, ready_h: float) -> float:
    """The soonest that a vessel can bring a team to a unit. One that stays at the farm moves while a job waits."""
    now_h = world.farm.now_h
    if vessel.state == IN_PORT:
        return now_h + fleet.sail_h
    moving_h = move_h(world, fleet, vessel.unit, unit)
    if fleet.commutes:
        return max(now_h, vessel.free_h) + moving_h
    if world.has_extras and fleet.way != NONE and vessel.unit != unit:
        from_h = max(vessel.free_h, ready_h)
        return max(now_h, window_from(world, world.routes[fleet.way], from_h, moving_h + fleet.transfer_h) + moving_h)
    return max(now_h + fleet.sail_h, vessel.free_h + moving_h, now_h if fleet.flies else ready_h + moving_h)


@inlined
def departure_h(world: World, fleet: Fleet, vessel: Vessel, unit: int, spell_end_h: float) -> float:
    """The latest that it can leave that unit again, with the team aboard."""
    if vessel.last_team != NONE:
        last = world.teams[vessel.last_team]
        return last.turn_h - move_h(world, fleet, unit, last.unit)
    if world.has_extras:
        spell_end_h = min(spell_end_h, vessel.leaves_h)
    if fleet.commutes:
        return spell_end_h - fleet.sail_h if vessel.state == IN_PORT else vessel.until_h
    if fleet.is_hired and not fleet.renews and not fleet.finishes_job:
        return min(spell_end_h, vessel.until_h)
    return spell_end_h - fleet.sail_h
