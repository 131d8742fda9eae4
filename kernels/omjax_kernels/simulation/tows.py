"""A turbine's stay in port, step by step, once its tugs have been sent."""

from omjax_kernels.simulation.agenda import schedule
from omjax_kernels.simulation.berths import forget, set_stages, unpark, wait_for_berth, want_tugs
from omjax_kernels.simulation.books import pay, pay_by_the_hour
from omjax_kernels.simulation.causes import set_stage
from omjax_kernels.simulation.jit import rule
from omjax_kernels.simulation.jobs import finish
from omjax_kernels.simulation.outages import stop
from omjax_kernels.simulation.records.access import Tow
from omjax_kernels.simulation.records.codes import (
    AT_QUAY,
    DISCONNECTS,
    ENDS,
    EPS,
    FOR_TUG,
    IN_TOW,
    IS_REPAIRED,
    LEAVES_QUAY,
    NEVER,
    NONE,
    REACHES_QUAY,
    RECALLS,
    RUNS,
    SAILS,
    TOWS,
)
from omjax_kernels.simulation.records.world import World
from omjax_kernels.simulation.voyages import free_tugs
from omjax_kernels.simulation.windows import quay_done_h


@rule
def move_on(world: World, row: int) -> None:
    """Take a tow's next step, and schedule the one after."""
    tow, next_h = world.tows[row], NEVER
    if tow.step == SAILS:
        set_stages(world, tow, IN_TOW)
        tow.step, next_h = DISCONNECTS, tow.stops_h
    elif tow.step == DISCONNECTS:
        _begin(world, tow.job)
        tow.step, next_h = REACHES_QUAY, tow.quay_h
    elif tow.step == REACHES_QUAY:
        next_h = _moor(world, tow)
    elif tow.step == RECALLS:
        want_tugs(world, tow, 1, 0)
        tow.step, next_h = IS_REPAIRED, tow.repaired_h
    elif tow.step == IS_REPAIRED:
        want_tugs(world, tow, int(tow.is_awaited), -int(tow.is_awaited))
        set_stages(world, tow, FOR_TUG)
        tow.step, tow.needs_tugs, tow.not_before_h, world.farm.has_news = LEAVES_QUAY, True, 0.0, True
    elif tow.step == LEAVES_QUAY:
        _use_quay(world, -1)
        set_stages(world, tow, IN_TOW)
        world.farm.berths, world.farm.has_news = world.farm.berths + 1, True
        tow.step, next_h = RUNS, tow.runs_h
    elif tow.step == RUNS:
        _reconnect(world, tow)
        tow.step, next_h = ENDS, tow.home_h
    else:
        free_tugs(world, tow, tow.returns_h)
        want_tugs(world, tow, -1, 0)
        forget(world, row)
    if next_h < NEVER:
        schedule(world, next_h, TOWS, row)


@rule
def _begin(world: World, row: int) -> None:
    job = world.jobs[row]
    job.started_h = world.farm.now_h
    world.tasks[job.task].begun += 1
    if not job.is_stopping:
        stop(world, row)


@rule
def _use_quay(world: World, change: int) -> None:
    world.farm.at_quay += change
    world.farm.quay_h -= change * world.farm.now_h
    pay_by_the_hour(world, change * world.farm.quay_per_h)


@rule
def _moor(world: World, tow: Tow) -> float:
    """The jobs that are ready are done one after another. Tugs on request are let go if that is cheaper."""
    farm, task = world.farm, world.tasks[tow.task]
    row, hours = tow.others, world.jobs[tow.job].left_h
    while row != NONE:
        if world.jobs[row].ready_h <= farm.now_h + EPS:
            _begin(world, row)
            hours += world.jobs[row].left_h
        row = world.jobs[row].sibling
    _use_quay(world, 1)
    farm.tows += 1
    set_stages(world, tow, AT_QUAY)
    free_tugs(world, tow, tow.sails_h)
    world.fleets[task.fleet].fetching -= 1
    tow.repaired_h = quay_done_h(farm, hours)
    tow.is_awaited = tow.repaired_h - farm.now_h <= task.keep_h
    want_tugs(world, tow, -1, int(tow.is_awaited))
    tow.step = IS_REPAIRED if tow.is_awaited else RECALLS
    return tow.repaired_h if tow.is_awaited else tow.repaired_h - task.lead_h


@rule
def _reconnect(world: World, tow: Tow) -> None:
    """The jobs that came too late for this stay wait for another."""
    unpark(world, world.units[tow.unit])
    row, following = tow.job, tow.others
    while row != NONE:
        job = world.jobs[row]
        if job.started_h < NEVER:
            pay(world, job.opened_h, world.tasks[job.task].labour)
            finish(world, row)
        else:
            set_stage(world, job, wait_for_berth(world, row))
        row, following = following, NONE if following == NONE else world.jobs[following].sibling
