"""Vessels joining the farm and leaving it. Those on request are ordered, mobilised, hired and released one by one."""

import math

from omjax_kernels.simulation.agenda import new_row, schedule
from omjax_kernels.simulation.books import pay, pay_by_the_hour
from omjax_kernels.simulation.causes import note_vessels
from omjax_kernels.simulation.jit import inlined, rule
from omjax_kernels.simulation.records.access import Fleet
from omjax_kernels.simulation.records.codes import (
    ARRIVAL,
    AT_FARM,
    AWAY,
    EPS,
    IN_PORT,
    NEVER,
    NONE,
    OPENS,
    ORDERED,
    REVIEW,
    TOWING,
    YEAR_H,
)
from omjax_kernels.simulation.records.world import World
from omjax_kernels.simulation.spells import spell_of
from omjax_kernels.simulation.technicians import sign_on


@inlined
def log_trip(world: World, row: int, start_h: float, end_h: float, cost: float) -> None:
    """Count a sailing, a flight or a hire."""
    fleet = world.fleets[world.vessels[row].fleet]
    fleet.trips += 1
    fleet.out_h += end_h - start_h
    if world.farm.keeps_log:
        trip = world.trips[new_row(world.pools.trips)]
        trip.vessel, trip.start_h, trip.end_h, trip.cost = row, start_h, end_h, cost


@inlined
def watch(world: World, row: int) -> None:
    """A spell may have opened for a fleet. While it has a vessel, the dispatcher is woken for the next one too."""
    farm, fleet, route = world.farm, world.fleets[row], world.routes[row]
    farm.has_news = True
    farm.epoch += 1
    fleet.turn, fleet.is_watched = 0, fleet.present > 0
    if fleet.is_watched:
        spell = spell_of(world, route)
        at_h = spell.start_h
        if at_h <= farm.now_h + EPS:
            at_h = spell.end_h if fleet.has_backup else world.spells[route.spell + 1].start_h
        schedule(world, at_h, OPENS, row)


@rule
def _set_present(world: World, row: int, present: int) -> None:
    farm, fleet = world.farm, world.fleets[row]
    fleet.present = present
    note_vessels(world)
    farm.has_news = True
    farm.epoch += 1
    if not fleet.is_watched:
        watch(world, row)


@rule
def station(world: World, row: int, is_there: bool) -> None:
    """The years or the season of a fleet that needs no order begin or end. It has no spells outside them."""
    fleet = world.fleets[row]
    fleet.is_stationed = is_there
    for place in range(fleet.first, fleet.first + fleet.count):
        if world.vessels[place].state == AWAY:
            world.vessels[place].state = IN_PORT if fleet.commutes else AT_FARM
        sign_on(world, place)
    _muster(world, row)


@rule
def change_crew(world: World, row: int, is_back: bool, until_h: float) -> None:
    """A ship or its daughter craft leaves the farm for port, or is back until some time."""
    vessel = world.vessels[row]
    vessel.is_called_in, vessel.leaves_h = not is_back, until_h
    if is_back:
        vessel.unit, vessel.free_h = NONE, world.farm.now_h
    _muster(world, vessel.fleet)


@rule
def _muster(world: World, row: int) -> None:
    """Count those that are there. Each stay of a ship at the farm is a trip."""
    now_h, fleet, present = world.farm.now_h, world.fleets[row], 0
    for place in range(fleet.first, fleet.first + fleet.count):
        vessel = world.vessels[place]
        is_out = fleet.is_stationed and not vessel.is_called_in
        if fleet.is_ship and is_out != vessel.is_out:
            if vessel.is_out and now_h > vessel.since_h:
                log_trip(world, place, vessel.since_h, now_h, 0.0)
            vessel.is_out, vessel.since_h = is_out, now_h
        present += is_out
    _set_present(world, row, present)


@rule
def order(world: World, row: int) -> None:
    """Order a vessel for each `threshold` jobs that those already engaged will not take, as far as there are any."""
    farm, fleet = world.farm, world.fleets[row]
    arrival_h = farm.now_h + fleet.lead_h
    if not fleet.is_ordered or not fleet.from_h - EPS <= arrival_h < min(fleet.until_h, farm.end_h) - EPS:
        return
    jobs, is_pressing = fleet.tows, fleet.tows > 0
    for place in range(farm.tasks):
        task = world.tasks[place]
        if task.fleet == row and task.can_be_done and not task.in_port:
            jobs += task.called if task.is_wanted else task.begun * task.runs_over
            is_pressing |= task.begun > 0 or (task.is_service and task.called > 0)
    for place in range(fleet.first, fleet.first + fleet.count):
        least = 1 if is_pressing and fleet.engaged == 0 else fleet.threshold
        if jobs - fleet.engaged * fleet.jobs_each < least:
            return
        if world.vessels[place].state == AWAY:
            world.vessels[place].state = ORDERED
            fleet.engaged += 1
            schedule(world, arrival_h, ARRIVAL, place)


@rule
def arrive(world: World, row: int, until_h: float) -> None:
    """A hire begins."""
    now_h, vessel = world.farm.now_h, world.vessels[row]
    fleet = world.fleets[vessel.fleet]
    if vessel.state in (AT_FARM, TOWING):
        close_hire(world, row)
    else:
        vessel.state, vessel.unit, vessel.free_h = AT_FARM, NONE, now_h
        _set_present(world, vessel.fleet, fleet.present + 1)
    vessel.since_h, vessel.until_h = now_h, min(until_h, fleet.until_h)
    pay(world, now_h, fleet.mobilisation_cost)
    pay_by_the_hour(world, fleet.cost_per_h)
    schedule(world, vessel.until_h, REVIEW, row)
    world.farm.has_news = True


@rule
def close_hire(world: World, row: int) -> None:
    """Stop paying for a vessel."""
    now_h, vessel = world.farm.now_h, world.vessels[row]
    fleet = world.fleets[vessel.fleet]
    pay_by_the_hour(world, -fleet.cost_per_h)
    cost = fleet.mobilisation_cost + fleet.cost_per_h * (now_h - vessel.since_h) + vessel.voyage_cost
    vessel.voyage_cost = 0.0
    if fleet.waiting_per_h != 0:
        cost += _pay_for_waiting(world, fleet, vessel.since_h)
    log_trip(world, row, vessel.since_h, now_h, cost)


@inlined
def _pay_for_waiting(world: World, fleet: Fleet, since_h: float) -> float:
    """Every hour of a hire that was beyond the limits is paid at the waiting rate, by night as by day."""
    farm, waiting_h = world.farm, 0.0
    for hour in range(int(since_h), min(math.ceil(farm.now_h), farm.years * YEAR_H)):
        year = fleet.route * farm.series_years + world.years[hour // YEAR_H].source
        if not world.calm[year * YEAR_H + hour % YEAR_H].is_calm:
            share = min(hour + 1.0, farm.now_h) - max(float(hour), since_h)
            pay(world, hour, share * fleet.waiting_per_h)
            waiting_h += share
    fleet.waiting_h += waiting_h
    return waiting_h * fleet.waiting_per_h


@rule
def _is_needed(world: World, row: int) -> bool:
    """Whether there is more work than the others on hire will take. No day's hire is spent waiting for a part."""
    fleet = world.fleets[row]
    jobs = max(fleet.tows, min(fleet.awaited, 1))
    for place in range(world.farm.tasks):
        task = world.tasks[place]
        if task.fleet == row and task.can_be_done and not task.in_port:
            jobs += (task.ready if fleet.by_the_day else task.called) if task.in_season else task.begun * task.runs_over
    return jobs > (fleet.present - 1) * (fleet.teams if fleet.by_the_day else fleet.jobs_each)


@rule
def review(world: World, row: int) -> None:
    """A vessel whose time is up stays for another period, or to finish its job, or leaves."""
    now_h, vessel = world.farm.now_h, world.vessels[row]
    fleet = world.fleets[vessel.fleet]
    if vessel.state not in (AT_FARM, TOWING) or now_h < vessel.until_h - EPS:
        return
    may_stay, is_busy = now_h < fleet.until_h - EPS, vessel.teams_out > 0 or vessel.state == TOWING
    if fleet.renews and may_stay and (is_busy or _is_needed(world, vessel.fleet)):
        vessel.until_h = min(now_h + fleet.period_h, fleet.until_h)
        schedule(world, vessel.until_h, REVIEW, row)
    elif is_busy or (fleet.finishes_job and may_stay and vessel.begun > 0):
        if may_stay and fleet.until_h < NEVER:
            schedule(world, fleet.until_h, REVIEW, row)
    elif vessel.free_h > now_h + EPS:
        schedule(world, vessel.free_h, REVIEW, row)
    else:
        close_hire(world, row)
        vessel.state = AWAY
        fleet.engaged -= 1
        _set_present(world, vessel.fleet, fleet.present - 1)
        order(world, vessel.fleet)
