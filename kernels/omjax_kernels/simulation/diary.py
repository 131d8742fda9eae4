"""Dates that are known in advance: seasons, bookings, crew changes, and the years in which vessels are there."""

from omjax_kernels.simulation.agenda import schedule
from omjax_kernels.simulation.fleets import arrive, change_crew, order, station
from omjax_kernels.simulation.jit import rule
from omjax_kernels.simulation.records.codes import (
    BOOKING,
    DIARY,
    EPS,
    IS_BACK,
    JOINS,
    LEAVES,
    MAY_ORDER,
    SAILS_IN,
    SEASON_ENDING,
    SEASON_NEARS,
    SEASON_OPENS,
)
from omjax_kernels.simulation.records.work import Task
from omjax_kernels.simulation.records.world import World


@rule
def pencil_in(world: World, row: int) -> None:
    """Schedule an entry. One that began before the farm's life is kept at its start."""
    if world.diary[row].at_h < world.farm.end_h - EPS:
        schedule(world, world.diary[row].at_h, DIARY, row)


@rule
def keep_date(world: World, row: int) -> None:
    """Do what an entry says."""
    entry = world.diary[row]
    kind, subject, until_h = entry.kind, entry.subject, entry.at_h + entry.lasts_h
    if kind in (JOINS, LEAVES):
        station(world, subject, kind == JOINS)
    elif kind in (SAILS_IN, IS_BACK):
        change_crew(world, subject, kind == IS_BACK, until_h)
    elif kind == MAY_ORDER:
        order(world, subject)
    elif kind == BOOKING:
        _book(world, subject, until_h)
    elif kind in (SEASON_NEARS, SEASON_ENDING):
        world.tasks[subject].is_wanted = kind == SEASON_NEARS
        order(world, world.tasks[subject].fleet)
    else:
        _set_season(world, world.tasks[subject], kind == SEASON_OPENS, until_h)
    entry.at_h += entry.every_h
    pencil_in(world, row)


@rule
def _book(world: World, row: int, until_h: float) -> None:
    fleet = world.fleets[row]
    if until_h > fleet.from_h + EPS and fleet.from_h - EPS <= world.farm.now_h < fleet.until_h - EPS:
        for vessel in range(fleet.first, fleet.first + fleet.count):
            arrive(world, vessel, until_h)


@rule
def _set_season(world: World, task: Task, is_open: bool, until_h: float) -> None:
    task.in_season = is_open
    world.queues[task.fresh_queue].until_h = until_h
    if not task.runs_over:
        world.queues[task.begun_queue].until_h = until_h
    world.farm.has_news = True
    world.farm.epoch += 1
