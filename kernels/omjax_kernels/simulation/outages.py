"""Stopping turbines and cutting their output. An hour down counts once, for the oldest job that stops it."""

import math

from omjax_kernels.simulation.agenda import new_row
from omjax_kernels.simulation.books import set_loss
from omjax_kernels.simulation.causes import blame
from omjax_kernels.simulation.clocks import pause, resume
from omjax_kernels.simulation.jit import inlined, rule
from omjax_kernels.simulation.records.codes import NONE
from omjax_kernels.simulation.records.work import Job
from omjax_kernels.simulation.records.world import World


@inlined
def _turbine(world: World, job: Job, place: int) -> int:
    """Those behind a substation or a cable run on from the last of the farm to the first."""
    row = job.first_turbine + place
    return row if row < world.farm.turbines else row - world.farm.turbines


@inlined
def stop(world: World, row: int) -> None:
    """A job stops its unit, and the turbines that depend on it."""
    job = world.jobs[row]
    job.is_stopping = True
    if job.unit >= world.farm.turbines:
        pause(world, world.units[job.unit])
    for place in range(job.turbines):
        _hold(world, _turbine(world, job, place), row)


@inlined
def restart(world: World, row: int) -> None:
    """It stops them no longer."""
    job = world.jobs[row]
    job.is_stopping = False
    if job.unit >= world.farm.turbines:
        resume(world, job.unit)
    for place in range(job.turbines):
        _release(world, _turbine(world, job, place), row)


@inlined
def _hold(world: World, turbine_row: int, job_row: int) -> None:
    farm, stops, pool = world.farm, world.stops, world.pools.stops
    turbine, job = world.units[turbine_row], world.jobs[job_row]
    row = pool.free
    if row == NONE:
        row = new_row(pool)
    else:
        pool.free = stops[row].later
    before, later = NONE, turbine.first_stop
    while later != NONE and world.jobs[stops[later].job].number < job.number:
        before, later = later, stops[later].later
    stops[row].job, stops[row].later = job_row, later
    pause(world, turbine)
    if before != NONE:
        stops[before].later = row
        return
    turbine.first_stop = row
    blame(world, job, 1)
    if later != NONE:
        _pass_blame(world, later, -1)
    else:
        farm.down += 1
        farm.down_h -= farm.now_h
        set_loss(world, turbine, 1.0)


@inlined
def _release(world: World, turbine_row: int, job_row: int) -> None:
    farm, stops, turbine = world.farm, world.stops, world.units[turbine_row]
    before, row = NONE, turbine.first_stop
    while stops[row].job != job_row:
        before, row = row, stops[row].later
    later = stops[row].later
    stops[row].later, world.pools.stops.free = world.pools.stops.free, row
    resume(world, turbine_row)
    if before != NONE:
        stops[before].later = later
        return
    turbine.first_stop = later
    blame(world, world.jobs[job_row], -1)
    if later != NONE:
        _pass_blame(world, later, 1)
    else:
        farm.down -= 1
        farm.down_h += farm.now_h
        set_loss(world, turbine, turbine.partial_loss)


@rule
def _pass_blame(world: World, stop_row: int, change: int) -> None:
    blame(world, world.jobs[world.stops[stop_row].job], change)


@rule
def derate(world: World, job: Job, change: int) -> None:
    """A partial failure begins (1) or ends (-1). Each takes its share of the output that the others leave."""
    log_share = math.log1p(-world.tasks[job.task].power_loss)
    for place in range(job.turbines):
        turbine = world.units[_turbine(world, job, place)]
        turbine.partial += change
        turbine.log_output = turbine.log_output + change * log_share if turbine.partial else 0.0
        turbine.partial_loss = -math.expm1(turbine.log_output)
        if turbine.stops == 0:
            set_loss(world, turbine, turbine.partial_loss)
