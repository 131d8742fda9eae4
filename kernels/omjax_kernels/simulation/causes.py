"""What each hour down was spent on. Nothing here changes the course of a history."""

from omjax_kernels.simulation.jit import inlined, rule
from omjax_kernels.simulation.records.codes import (
    AT_QUAY,
    ATTENDED,
    CALLED,
    FOR_BERTH,
    FOR_TUG,
    FOR_WEATHER,
    NONE,
    PARKED,
    PREPARING,
    SHORT,
)
from omjax_kernels.simulation.records.work import Job, Task
from omjax_kernels.simulation.records.world import World
from omjax_kernels.simulation.spells import spell_of, storm_before
from omjax_kernels.simulation.windows import quay_hours


@inlined
def _clocks(world: World, task: Task) -> tuple[float, float]:
    """The hours so far in which a task had no vessel, and those in which the weather kept its vessel in."""
    if task.is_held:
        return task.held_h + world.farm.now_h, task.storm_h
    return task.held_h, task.storm_h + storm_before(spell_of(world, world.routes[task.route]), world.farm.now_h)


@rule
def note_vessels(world: World) -> None:
    """A vessel has come or gone, so some tasks may have none, or have one again."""
    for row in range(world.farm.tasks):
        task = world.tasks[row]
        if not task.has_causes:
            continue
        is_held = world.fleets[task.fleet].present == 0 and (
            task.backup == NONE or not world.fleets[task.backup].present
        )
        helper = world.fleets[task.fleet].next_helper if world.has_extras and task.is_shared else NONE
        while helper != NONE:
            is_held, helper = is_held and world.fleets[helper].present == 0, world.fleets[helper].next_helper
        is_held = is_held or task.lacks_crew or (task.carrier != NONE and world.fleets[task.carrier].present == 0)
        if is_held != task.is_held:
            held_h, storm_h = _clocks(world, task)
            task.is_held, task.held_h, task.storm_h = is_held, 0.0, 0.0
            held_from_h, storm_from_h = _clocks(world, task)
            task.held_h, task.storm_h = held_h - held_from_h, storm_h - storm_from_h


@inlined
def begin_count(world: World, job: Job) -> None:
    """Start to count the hours of a job's present stage."""
    task, now_h = world.tasks[job.task], world.farm.now_h
    job.since_h = now_h
    if task.has_causes and job.blamed > 0 and job.stage != ATTENDED:
        job.held_mark, job.storm_mark = _clocks(world, task)
        route = world.routes[task.route]
        spell = spell_of(world, route)
        if spell.end_h - max(now_h, spell.start_h) >= route.shortest_h:
            start_h = max(now_h, spell.start_h)
            storm_h = spell.storm_h - storm_before(spell, now_h)
        else:
            following = world.spells[route.spell + 1]
            start_h, storm_h = following.start_h, following.storm_h - spell.storm_h
        job.off_shift_h = start_h + route.voyage_h - now_h - storm_h


@inlined
def end_count(world: World, job: Job) -> None:
    """Book the hours since then, if it has been the oldest job to stop a turbine."""
    if job.blamed == 0:
        return
    farm, task = world.farm, world.tasks[job.task]
    hours = farm.now_h - job.since_h
    job.downtime_h += hours * job.blamed
    if job.stage == SHORT:
        world.tasks[world.parts[job.part].task].stopped_h += hours * job.blamed
        return
    task.stopped_h += hours * job.blamed
    if not task.has_causes:
        return
    if job.stage == PREPARING:
        farm.preparation_h += hours
        return
    if world.has_extras and job.stage >= PARKED:
        _count_in_port(world, job, hours)
        return
    if job.stage == ATTENDED:
        work_h = min(max(farm.now_h - job.work_from_h, 0.0), hours)
        farm.repair_h += work_h
        hours -= work_h
    else:
        held_h, storm_h = _clocks(world, task)
        held_h, storm_h = held_h - job.held_mark, storm_h - job.storm_mark
        if world.fleets[task.fleet].is_hired and not task.lacks_crew:
            farm.lifting_h += held_h
        else:
            farm.crew_h += held_h
        if job.stage == CALLED:
            farm.preparation_h += hours - held_h
            return
        farm.storm_h += storm_h
        hours -= held_h + storm_h
    off_shift_h = min(hours, job.off_shift_h)
    job.off_shift_h -= off_shift_h
    farm.off_shift_h += off_shift_h
    farm.crew_h += hours - off_shift_h


@rule
def _count_in_port(world: World, job: Job, hours: float) -> None:
    farm = world.farm
    if job.stage == FOR_BERTH:
        farm.berth_h += hours
    elif job.stage == FOR_TUG and world.fleets[world.tasks[job.task].fleet].is_hired:
        farm.lifting_h += hours
    elif job.stage == FOR_TUG:
        farm.crew_h += hours
    elif job.stage == FOR_WEATHER:
        preparation_h = min(max(job.ready_h - job.since_h, 0.0), hours)
        farm.preparation_h += preparation_h
        farm.storm_h += hours - preparation_h
    elif job.stage == AT_QUAY:
        work_h = quay_hours(farm, farm.now_h) - quay_hours(farm, job.since_h)
        farm.repair_h += work_h
        farm.off_shift_h += hours - work_h
    else:
        farm.towing_h += hours


@inlined
def set_stage(world: World, job: Job, stage: int) -> None:
    """Move a job on."""
    end_count(world, job)
    job.stage = stage
    begin_count(world, job)


@inlined
def blame(world: World, job: Job, change: int) -> None:
    """A job becomes the oldest that stops a turbine, or ceases to be."""
    end_count(world, job)
    job.blamed += change
    begin_count(world, job)
