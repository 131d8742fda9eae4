"""Whole lives of a farm, and the two ways in from Python."""

from typing import Any

from omjax_kernels.simulation import spells
from omjax_kernels.simulation.agenda import KINDS, next_h, schedule, take_next
from omjax_kernels.simulation.books import close_month, open_month, pay_by_the_hour
from omjax_kernels.simulation.causes import end_count, note_vessels
from omjax_kernels.simulation.clocks import change_rates, start_clocks
from omjax_kernels.simulation.demands import end_grace, fall_due, sound_alarm
from omjax_kernels.simulation.diary import keep_date, pencil_in
from omjax_kernels.simulation.dispatch import come_home, dispatch
from omjax_kernels.simulation.fleets import arrive, close_hire, review, station, watch
from omjax_kernels.simulation.jit import bare, entry, inlined, rule
from omjax_kernels.simulation.jobs import charge_undone, prepare
from omjax_kernels.simulation.records.codes import (
    ALARM,
    ARRIVAL,
    AT_FARM,
    BREAKS,
    CLOSED,
    DELIVERY,
    DIARY,
    DUE,
    END,
    EPS,
    FETCH,
    HOME,
    MONTH,
    NEVER,
    NONE,
    OPENS,
    REORDER,
    REVIEW,
    START,
    TOWING,
    TOWS,
    WAKE,
)
from omjax_kernels.simulation.records.world import World
from omjax_kernels.simulation.shelves import deliver, reorder
from omjax_kernels.simulation.streams import draw_year
from omjax_kernels.simulation.tows import move_on
from omjax_kernels.simulation.visits import come_back, end_work, fetch, start_work


@inlined
def _happen_daily(world: World, kind: int, subject: int) -> None:
    if kind in (END, FETCH):
        if kind == END:
            end_work(world, subject)
        fetch(world, subject)
    elif kind == START:
        start_work(world, subject)
    elif kind == HOME:
        come_home(world, subject)
    elif kind == OPENS:
        watch(world, subject)
    else:
        come_back(world, subject)


@rule
def _happen_seldom(world: World, kind: int, subject: int) -> None:
    if kind == REVIEW:
        review(world, subject)
    elif kind == ARRIVAL:
        arrive(world, subject, world.farm.now_h + world.fleets[world.vessels[subject].fleet].period_h)
    elif kind == DUE:
        fall_due(world, subject)
    elif kind == REORDER:
        reorder(world, subject)
    elif kind == DELIVERY:
        deliver(world, subject)
    elif kind == DIARY:
        keep_date(world, subject)
    elif kind == MONTH:
        close_month(world)
        open_month(world)
        if world.farm.has_factors:
            change_rates(world)
    elif world.has_extras and kind == BREAKS:
        end_grace(world, subject)
    elif world.has_extras and kind == TOWS:
        move_on(world, subject)
    elif kind == WAKE:
        world.farm.has_news = True
    else:
        prepare(world, subject)


@rule
def _begin(world: World, history: int) -> None:
    farm = world.farm
    farm.history = history
    if farm.resamples:
        for year in range(farm.years):
            world.years[year].source = draw_year(farm, year)
        spells.tabulate(world)
    world.near[0].at_h = world.far[0].at_h = NEVER
    open_month(world)
    note_vessels(world)
    for row in range(farm.entries):
        pencil_in(world, row)
    for row in range(farm.tasks):
        if world.tasks[row].is_service and world.tasks[row].due_h < farm.end_h - EPS:
            schedule(world, world.tasks[row].due_h, DUE, row)
    for row in range(farm.parts):
        pay_by_the_hour(world, world.parts[row].on_hand * world.parts[row].holding_per_h)
    start_clocks(world)


@rule
def _end(world: World) -> None:
    """Close the books. A round of service that the end cuts short was owed only in part."""
    farm = world.farm
    farm.now_h = farm.end_h
    for row in range(world.pools.jobs.used):
        job = world.jobs[row]
        if job.stage != CLOSED:
            task = world.tasks[job.task]
            end_count(world, job)
            charge_undone(
                world, job, min((farm.end_h - job.opened_h) / task.interval_h, 1.0) if task.is_service else 1.0
            )
    for row in range(farm.vessels):
        if world.vessels[row].state in (AT_FARM, TOWING) and world.fleets[world.vessels[row].fleet].is_hired:
            close_hire(world, row)
    for row in range(farm.fleets):
        if world.fleets[row].is_ship:
            station(world, row, False)
    farm.quay_h += farm.at_quay * farm.end_h
    close_month(world)


@entry
def tabulate(world: World) -> None:
    """Find the spells of the weather years in their order."""
    spells.tabulate(bare(world))


@entry
def live(whole: World, state: Any, pristine: Any, first: int, tallies: Any) -> None:
    """Live a history for each row of `tallies`, and copy the first words of the state into it.

    The tables that a history changes are views of `state`, which starts each time as `pristine`. The dispatcher acts
    once all the events of an instant have happened. The loop stands here, as each function above it would compile all
    the rules once more.
    """
    world = bare(whole)
    farm = world.farm
    for row in range(len(tallies)):
        for word in range(len(state)):
            state[word] = pristine[word]
        _begin(world, first + row)
        while True:
            at_h = next_h(world)
            if (farm.has_news | (farm.changed != NONE)) & (at_h > farm.now_h + EPS):
                dispatch(world)
                continue
            if at_h > farm.end_h + 2 * EPS:
                break
            code = take_next(world)
            kind, subject = code & (KINDS - 1), code // KINDS
            if kind == ALARM:
                sound_alarm(world, subject)
            elif kind >= OPENS:
                _happen_daily(world, kind, subject)
            else:
                _happen_seldom(world, kind, subject)
        _end(world)
        for word in range(tallies.shape[1]):
            tallies[row, word] = state[word]
