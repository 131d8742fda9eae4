"""Where work comes from: failures, and services that fall due."""

from omjax_kernels.simulation.agenda import schedule
from omjax_kernels.simulation.clocks import draw_life, find_next, has_failed, set_alarm
from omjax_kernels.simulation.jit import inlined, rule
from omjax_kernels.simulation.jobs import charge_undone, close, open_job, worsen
from omjax_kernels.simulation.queues import take_oldest
from omjax_kernels.simulation.records.codes import DUE, EPS, NEVER, NONE
from omjax_kernels.simulation.records.world import World
from omjax_kernels.simulation.shelves import part_for, want
from omjax_kernels.simulation.streams import draw


@inlined
def sound_alarm(world: World, row: int) -> None:
    """A unit may have failed. A part that wears cannot fail again until it is repaired; a constant rate goes on."""
    unit = world.units[row]
    if has_failed(world, unit):
        life_row = unit.next_life
        life = world.lives[life_row]
        task = world.tasks[life.task]
        is_early = task.early_task != NONE and draw(life) < task.detection
        task_row = task.early_task if is_early else life.task
        part, wait_h = part_for(world, task, life) if task.needs > 0 else task.part, 0.0
        life.due_h = NEVER if task.wears else life.due_h + draw_life(world, life)
        is_dealt_with = False
        if world.has_extras and task.has_plan | task.is_planned:
            is_dealt_with = _meet_plan(world, row, life_row, task_row)
        find_next(world, unit)
        if part != NONE and not is_dealt_with:
            wait_h = want(world, part, task.ready_h)
        if (task.part == NONE or wait_h > 0) and not is_dealt_with:
            open_job(world, task_row, row, life_row if task.wears else NONE, part, wait_h)
    set_alarm(world, row)


@rule
def _meet_plan(world: World, unit: int, life: int, task: int) -> bool:
    """Open a planned renewal, or let a failure take one over. It is false if the failure needs a job of its own."""
    if world.tasks[task].is_planned:
        world.lives[life].job = open_job(world, task, unit, life - 1, NONE, 0.0)
        return True
    plan = world.lives[life + 1]
    plan.due_h = NEVER
    if plan.job != NONE and world.jobs[plan.job].started_h == NEVER:
        worsen(world, plan.job, task)
    return plan.job != NONE


@rule
def end_grace(world: World, row: int) -> None:
    """A fault that was caught early breaks down, unless work on it has begun. Its row may be another job's by now."""
    job = world.jobs[row]
    if job.breaks_h == world.farm.now_h and job.started_h == NEVER and world.tasks[job.task].broken_task != NONE:
        worsen(world, row, world.tasks[job.task].broken_task)


@rule
def fall_due(world: World, row: int) -> None:
    """A service falls due on every unit. What was not begun of the last round lapses."""
    farm, task = world.farm, world.tasks[row]
    queue = world.queues[task.fresh_queue]
    while queue.first != NONE:
        lapsed = take_oldest(world, queue)
        charge_undone(world, world.jobs[lapsed], 1.0)
        close(world, lapsed)
    for place in range(task.first_unit, task.first_unit + task.units):
        open_job(world, row, world.served[place].unit, NONE, NONE, 0.0)
    task.due_h += task.interval_h
    if task.due_h < farm.end_h - EPS:
        schedule(world, task.due_h, DUE, row)
