"""The voyages to port and back: which tugs go, and when the weather lets them. Tugs work day and night."""

from omjax_kernels.simulation.agenda import schedule
from omjax_kernels.simulation.berths import book_berths, set_stages
from omjax_kernels.simulation.books import pay
from omjax_kernels.simulation.jit import rule
from omjax_kernels.simulation.records.access import Tow
from omjax_kernels.simulation.records.codes import (
    AT_FARM,
    EPS,
    FOR_TUG,
    FOR_WEATHER,
    IN_PORT,
    LEAVES_QUAY,
    NEVER,
    NONE,
    REVIEW,
    SAILS,
    TOWING,
    TOWS,
    WAKE,
)
from omjax_kernels.simulation.records.world import World
from omjax_kernels.simulation.windows import window_from, window_until, work_from, work_until


@rule
def tend_port(world: World) -> None:
    """Book the free berths, and send the tugs. Turbines that are repaired go first, and free their berths."""
    book_berths(world)
    for step in (LEAVES_QUAY, SAILS):
        row = world.farm.first_tow
        while row != NONE:
            tow = world.tows[row]
            if tow.needs_tugs and tow.step == step and tow.not_before_h <= world.farm.now_h + EPS:
                _try_voyage(world, row)
            row = tow.later


@rule
def _idle(world: World, fleet_row: int) -> int:
    """A vessel of a fleet that has nothing to do, if there is one."""
    if fleet_row == NONE or world.fleets[fleet_row].present == 0:
        return NONE
    fleet = world.fleets[fleet_row]
    for row in range(fleet.first, fleet.first + fleet.count):
        vessel = world.vessels[row]
        is_free = vessel.state == (IN_PORT if fleet.commutes else AT_FARM) and vessel.teams_out == 0
        if is_free and not vessel.is_called_in:
            return row
    return NONE


@rule
def _try_voyage(world: World, row: int) -> None:
    """A tug that was ordered waits for its window. Any other stays free until it must sail."""
    farm, tow = world.farm, world.tows[row]
    task = world.tasks[tow.task]
    tow.vessel, tow.second, tow.third = _idle(world, task.fleet), _idle(world, task.second), _idle(world, task.third)
    if (
        tow.vessel == NONE
        or (tow.second == NONE) != (task.second == NONE)
        or (tow.third == NONE) != (task.third == NONE)
    ):
        if world.jobs[tow.job].stage != FOR_TUG:
            set_stages(world, tow, FOR_TUG)
        return
    from_h, until_h = _hours_of_tugs(world, tow)
    start_h, end_h = _plan_in(world, tow, from_h) if tow.step == SAILS else _plan_out(world, tow, from_h)
    if end_h > until_h + EPS:
        tow.not_before_h = until_h
        return
    set_stages(world, tow, FOR_WEATHER)
    if start_h == NEVER or (start_h > farm.now_h + EPS and not world.fleets[task.fleet].is_ordered):
        tow.not_before_h = start_h
        schedule(world, start_h, WAKE, 0)
        return
    for vessel in (tow.vessel, tow.second, tow.third):
        if vessel != NONE:
            world.vessels[vessel].state = TOWING
    if tow.step == SAILS:
        world.units[tow.unit].leaves_h = tow.stops_h
        farm.away += 1
    tow.needs_tugs = False
    schedule(world, start_h, TOWS, row)


@rule
def _hours_of_tugs(world: World, tow: Tow) -> tuple[float, float]:
    """From when they are free, and until when. One that was ordered stays until its voyage is over."""
    from_h, until_h = max(world.farm.now_h, world.jobs[tow.job].ready_h), NEVER
    for row in (tow.vessel, tow.second, tow.third):
        if row != NONE:
            vessel = world.vessels[row]
            fleet = world.fleets[vessel.fleet]
            is_booked = fleet.is_hired and not fleet.is_ordered and not fleet.finishes_job
            from_h = max(from_h, vessel.free_h)
            until_h = min(until_h, vessel.leaves_h, vessel.until_h if is_booked else fleet.until_h)
    return from_h, until_h


@rule
def _plan_in(world: World, tow: Tow, from_h: float) -> tuple[float, float]:
    """The first tow that there is time for. All that leads up to it is then put as late as it can be."""
    task = world.tasks[tow.task]
    way, route, broken_h = world.routes[task.way], world.routes[task.route], task.mounting_h - task.unbroken_h
    there_h = max(window_from(world, way, from_h, task.alone_h) + task.alone_h, world.units[tow.unit].busy_h)
    last_h = window_from(world, route, work_from(world, route, there_h, broken_h), task.unbroken_h + task.tow_h)
    if last_h == NEVER:
        return NEVER, NEVER
    tow.leaves_h, tow.stops_h = last_h + task.unbroken_h, work_until(world, route, last_h, broken_h)
    tow.sails_h, tow.quay_h = window_until(world, way, tow.stops_h, task.alone_h), tow.leaves_h + task.tow_h
    return tow.sails_h, tow.quay_h


@rule
def _plan_out(world: World, tow: Tow, from_h: float) -> tuple[float, float]:
    task = world.tasks[tow.task]
    route = world.routes[task.route]
    tow.returns_h = window_from(world, route, from_h, task.tow_h + task.unbroken_h)
    tow.runs_h = work_from(world, route, tow.returns_h + task.tow_h, task.mounting_h)
    tow.home_h = window_from(world, world.routes[task.way], tow.runs_h, task.alone_h) + task.alone_h
    return tow.returns_h, tow.home_h


@rule
def free_tugs(world: World, tow: Tow, since_h: float) -> None:
    """A voyage is over."""
    farm, task = world.farm, world.tasks[tow.task]
    hours = farm.now_h - since_h
    for row in (tow.vessel, tow.second, tow.third):
        if row != NONE:
            vessel = world.vessels[row]
            fleet = world.fleets[vessel.fleet]
            vessel.state, vessel.unit, vessel.free_h = IN_PORT if fleet.commutes else AT_FARM, NONE, farm.now_h
            vessel.voyage_cost += hours * fleet.voyage_per_h
            pay(world, farm.now_h, hours * fleet.voyage_per_h)
            fleet.voyage_h += hours
            fleet.alone_h += task.alone_h
            fleet.towing_h += task.tow_h
            if fleet.is_hired:
                schedule(world, farm.now_h, REVIEW, row)
    farm.has_news = True
    farm.epoch += 1
