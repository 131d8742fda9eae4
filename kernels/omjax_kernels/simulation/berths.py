"""The queue for the port's berths, and the jobs of a turbine that is away."""

from omjax_kernels.simulation.agenda import new_row
from omjax_kernels.simulation.causes import set_stage
from omjax_kernels.simulation.fleets import order
from omjax_kernels.simulation.jit import rule
from omjax_kernels.simulation.queues import rejoin, take_oldest, withdraw
from omjax_kernels.simulation.records.access import Tow
from omjax_kernels.simulation.records.codes import FOR_BERTH, FOR_TUG, NEVER, NONE, PARKED, SAILS, WAITING
from omjax_kernels.simulation.records.work import Queue, Unit
from omjax_kernels.simulation.records.world import World


@rule
def wait_for_berth(world: World, row: int) -> int:
    """A job joins the queue, or the stay that its turbine has already. This gives its stage."""
    job = world.jobs[row]
    if world.units[job.unit].tow == NONE:
        rejoin(world, world.tasks[job.task].fresh_queue, row)
        return FOR_BERTH
    tow = world.tows[world.units[job.unit].tow]
    job.sibling, tow.others = tow.others, row
    return world.jobs[tow.job].stage


@rule
def book_berths(world: World) -> None:
    """By priority and then by age. No more turbines wait for tugs of one kind than there can be such tugs."""
    farm = world.farm
    while farm.berths > 0:
        best = NONE
        for row in range(farm.first_port_queue, farm.queues):
            queue = world.queues[row]
            if best != NONE and row >= world.queues[best].rank_end:
                break
            if queue.first == NONE or queue.until_h <= farm.now_h or not _may_book(world, queue):
                continue
            if best == NONE or world.jobs[queue.first].number < world.jobs[world.queues[best].first].number:
                best = row
        if best == NONE:
            return
        _book(world, take_oldest(world, world.queues[best]))


@rule
def _may_book(world: World, queue: Queue) -> bool:
    task = world.tasks[queue.task]
    fleet = world.fleets[task.fleet]
    return task.can_be_done and fleet.fetching < fleet.count and (fleet.is_ordered or fleet.present > 0)


@rule
def _book(world: World, job_row: int) -> None:
    """The turbine's other jobs in port go along."""
    farm, pool, job = world.farm, world.pools.tows, world.jobs[job_row]
    row = pool.free
    if row == NONE:
        row = new_row(pool)
    else:
        pool.free = world.tows[row].later
    tow = world.tows[row]
    tow.job, tow.task, tow.unit, tow.others, tow.step = job_row, job.task, job.unit, NONE, SAILS
    tow.booked_h, tow.not_before_h, tow.needs_tugs = farm.now_h, 0.0, True
    tow.stops_h = tow.leaves_h = tow.quay_h = tow.repaired_h = tow.returns_h = tow.runs_h = tow.sails_h = NEVER
    for queue in range(farm.first_port_queue, farm.queues):
        tow.others = withdraw(world, queue, NONE, job.unit, tow.others)
    _link_last(world, row)
    farm.berths -= 1
    world.units[job.unit].tow = row
    world.fleets[world.tasks[job.task].fleet].fetching += 1
    set_stages(world, tow, FOR_TUG)
    want_tugs(world, tow, 1, 0)


@rule
def _link_last(world: World, row: int) -> None:
    world.tows[row].later, last = NONE, world.farm.first_tow
    if last == NONE:
        world.farm.first_tow = row
        return
    while world.tows[last].later != NONE:
        last = world.tows[last].later
    world.tows[last].later = row


@rule
def forget(world: World, row: int) -> None:
    """A tow is over."""
    farm, tow = world.farm, world.tows[row]
    if farm.first_tow == row:
        farm.first_tow = tow.later
    else:
        before = farm.first_tow
        while world.tows[before].later != row:
            before = world.tows[before].later
        world.tows[before].later = tow.later
    if not farm.keeps_log:
        tow.later, world.pools.tows.free = world.pools.tows.free, row


@rule
def want_tugs(world: World, tow: Tow, now: int, later: int) -> None:
    """Change the counts of the tows that need its vessels now, and of those that will."""
    task = world.tasks[tow.task]
    for row in (task.fleet, task.second, task.third):
        if row != NONE:
            world.fleets[row].tows += now
            world.fleets[row].awaited += later
            if now > 0:
                order(world, row)


@rule
def set_stages(world: World, tow: Tow, stage: int) -> None:
    """Move all its jobs on."""
    row, following = tow.job, tow.others
    while row != NONE:
        set_stage(world, world.jobs[row], stage)
        row, following = following, NONE if following == NONE else world.jobs[following].sibling


@rule
def park(world: World, queue: Queue) -> None:
    """The first job of a queue at the farm waits for its turbine to come back."""
    row = take_oldest(world, queue)
    job = world.jobs[row]
    unit = world.units[job.unit]
    job.sibling, unit.parked, queue.epoch = unit.parked, row, NONE
    set_stage(world, job, PARKED)


@rule
def unpark(world: World, unit: Unit) -> None:
    """It is back."""
    unit.tow, unit.leaves_h = NONE, NEVER
    world.farm.away -= 1
    while unit.parked != NONE:
        row, job = unit.parked, world.jobs[unit.parked]
        task, unit.parked = world.tasks[job.task], job.sibling
        set_stage(world, job, WAITING)
        rejoin(world, task.fresh_queue if job.started_h == NEVER else task.begun_queue, row)
