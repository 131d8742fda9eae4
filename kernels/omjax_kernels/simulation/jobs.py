"""A job, from the moment it opens until it is finished or given up."""

from omjax_kernels.simulation.agenda import new_row, schedule
from omjax_kernels.simulation.berths import wait_for_berth
from omjax_kernels.simulation.books import pay
from omjax_kernels.simulation.causes import set_stage
from omjax_kernels.simulation.clocks import renew
from omjax_kernels.simulation.fleets import order
from omjax_kernels.simulation.jit import inlined, rule
from omjax_kernels.simulation.outages import derate, restart, stop
from omjax_kernels.simulation.queues import join, rejoin, withdraw
from omjax_kernels.simulation.records.codes import (
    BREAKS,
    CALL,
    CALLED,
    CLOSED,
    EPS,
    FOR_BERTH,
    NEVER,
    NONE,
    PREPARING,
    READY,
    SHORT,
    WAITING,
)
from omjax_kernels.simulation.records.work import Job, Task
from omjax_kernels.simulation.records.world import World
from omjax_kernels.simulation.spells import spell_of


@rule
def open_job(world: World, task_row: int, unit_row: int, life: int, part: int, part_h: float) -> int:
    """Its part comes after some hours. Its vessel is called so as to come when it is ready, since the waits overlap."""
    farm, pool, task, unit = world.farm, world.pools.jobs, world.tasks[task_row], world.units[unit_row]
    row = pool.free
    if row == NONE:
        row = new_row(pool)
    else:
        pool.free = world.jobs[row].sibling
    job = world.jobs[row]
    job.number, job.task, job.unit, job.life, job.hired = farm.jobs, task_row, unit_row, life, NONE
    job.opened_h, job.ready_h, job.started_h = farm.now_h, farm.now_h + max(task.delay_h, part_h), NEVER
    job.part, job.breaks_h = part, NEVER
    job.left_h, job.is_stopping, job.blamed = task.work_h, False, 0
    job.downtime_h = job.undone = job.off_shift_h = 0.0
    job.first_turbine, job.turbines = unit.first_turbine, int(unit.carry + unit.reach + EPS)
    unit.carry += unit.reach - job.turbines
    farm.jobs += 1
    task.opened += 1
    if part_h > task.ready_h:
        job.stage = SHORT
        schedule(world, farm.now_h + part_h - task.ready_h, CALL, row)
    else:
        job.stage = _begin(world, row)
    _take_effect(world, row)
    return row


@inlined
def _take_effect(world: World, row: int) -> None:
    job = world.jobs[row]
    task = world.tasks[job.task]
    if task.power_loss >= 1:
        stop(world, row)
    elif task.power_loss > 0:
        derate(world, job, 1)
    elif world.has_extras and task.broken_task != NONE:
        job.breaks_h = world.farm.now_h + task.grace_h
        schedule(world, job.breaks_h, BREAKS, row)


@rule
def worsen(world: World, row: int, task_row: int) -> None:
    """A job that has not been begun becomes one of another task of its class. It keeps its age, part and vessel."""
    job = world.jobs[row]
    before, task = world.tasks[job.task], world.tasks[task_row]
    is_called = int(job.stage != PREPARING and job.stage != SHORT)
    is_ready = int(is_called and job.stage != CALLED)
    before.opened, before.called, before.ready = before.opened - 1, before.called - is_called, before.ready - is_ready
    task.opened, task.called, task.ready = task.opened + 1, task.called + is_called, task.ready + is_ready
    job.task, job.left_h, job.breaks_h = task_row, task.work_h, world.farm.now_h
    if job.stage in (WAITING, FOR_BERTH):
        withdraw(world, before.fresh_queue, row, NONE, NONE)
        rejoin(world, task.fresh_queue, row)
    _take_effect(world, row)


@inlined
def _begin(world: World, row: int) -> int:
    """Start to prepare a job, and give the stage that it is then in."""
    task = world.tasks[world.jobs[row].task]
    if task.call_h > 0:
        schedule(world, world.farm.now_h + task.call_h, CALL, row)
        return PREPARING
    return _call(world, row)


@inlined
def _call(world: World, row: int) -> int:
    """Ask for a job's vessel, and give the stage that follows."""
    job = world.jobs[row]
    task = world.tasks[job.task]
    task.called += 1
    if world.has_extras and task.in_port:
        task.ready += 1
        return wait_for_berth(world, row)
    if world.fleets[task.fleet].is_ordered:
        order(world, task.fleet)
    if job.ready_h > world.farm.now_h + EPS:
        schedule(world, job.ready_h, READY, row)
        return CALLED
    _queue(world, row)
    return WAITING


@inlined
def _queue(world: World, row: int) -> None:
    task = world.tasks[world.jobs[row].task]
    task.ready += 1
    if join(world, task.fresh_queue, row):
        _tell_dispatcher(world, task)


@inlined
def _tell_dispatcher(world: World, task: Task) -> None:
    """Of a job at the head of its queue, unless it must plainly wait for the next spell."""
    now_h, fleet, spell = world.farm.now_h, world.fleets[task.fleet], spell_of(world, world.routes[task.fleet])
    has_time = (spell.start_h <= now_h + EPS) & (now_h + fleet.least_h + fleet.sail_h <= spell.end_h + EPS)
    world.farm.has_news |= has_time | (task.backup != NONE) | task.is_shared


@rule
def prepare(world: World, row: int) -> None:
    """A job's time has come to be prepared, to call its vessel, or to be ready. A part's own wait needs no visit."""
    job, stage = world.jobs[row], WAITING
    task = world.tasks[job.task]
    if task.part != NONE:
        finish(world, row)
        return
    if job.stage == SHORT:
        stage = _begin(world, row)
    elif job.stage == PREPARING:
        stage = _call(world, row)
    else:
        _queue(world, row)
    set_stage(world, job, stage)


@inlined
def leave_unfinished(world: World, row: int) -> None:
    """The work goes on in a later visit. Meanwhile the turbine runs, if it can and if that is the practice."""
    job = world.jobs[row]
    task = world.tasks[job.task]
    if task.power_loss < 1 and not task.stays_stopped:
        restart(world, row)
    set_stage(world, job, WAITING)
    if join(world, task.begun_queue, row):
        _tell_dispatcher(world, task)


@inlined
def finish(world: World, row: int) -> None:
    """The job is done, and its parts are charged to the year in which it opened."""
    job = world.jobs[row]
    task = world.tasks[job.task]
    if job.life != NONE:
        renew(world, world.units[job.unit], job.life)
    if 0 < task.power_loss < 1:
        derate(world, job, -1)
    restart(world, row)
    task.finished += 1
    task.begun -= job.started_h < NEVER
    pay(world, job.opened_h, task.price)
    close(world, row)


@inlined
def charge_undone(world: World, job: Job, share: float) -> None:
    """Work that is not done is charged all the same, so that neglect saves nothing."""
    task = world.tasks[job.task]
    job.undone = share
    task.undone += share
    pay(world, job.opened_h, share * (task.price + task.neglect))


@inlined
def close(world: World, row: int) -> None:
    """A job that was ready is no longer open."""
    job, pool = world.jobs[row], world.pools.jobs
    task = world.tasks[job.task]
    task.called -= 1
    task.ready -= 1
    job.stage, job.closed_h = CLOSED, world.farm.now_h
    if not world.farm.keeps_log:
        job.sibling, pool.free = pool.free, row
