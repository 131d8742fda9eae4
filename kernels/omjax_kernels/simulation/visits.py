"""A team's visit: it is set down, works, and is fetched."""

from typing import NamedTuple

from omjax_kernels.simulation.agenda import new_row, schedule
from omjax_kernels.simulation.books import pay
from omjax_kernels.simulation.causes import set_stage
from omjax_kernels.simulation.fleets import log_trip
from omjax_kernels.simulation.jit import inlined, rule
from omjax_kernels.simulation.jobs import finish, leave_unfinished
from omjax_kernels.simulation.outages import stop
from omjax_kernels.simulation.records.access import Fleet, Team
from omjax_kernels.simulation.records.codes import (
    ATTENDED,
    BACK,
    END,
    EPS,
    FETCH,
    IN_PORT,
    LOADING,
    NEVER,
    NONE,
    REVIEW,
    START,
)
from omjax_kernels.simulation.records.work import Job
from omjax_kernels.simulation.records.world import World
from omjax_kernels.simulation.rounds import lifts, move_h, transfer_h
from omjax_kernels.simulation.technicians import aboard, come_ashore, hand_over, home_of, in_team


class Offer(NamedTuple):
    """What a vessel can do for a job."""

    vessel: int
    start_h: float
    turn_h: float
    stop_h: float


@inlined
def note_change(world: World, row: int) -> None:
    """The dispatcher will look at this boat."""
    farm, vessel = world.farm, world.vessels[row]
    if not vessel.has_changed:
        vessel.has_changed, vessel.next_changed, farm.changed = True, farm.changed, row


@inlined
def send_team(world: World, job_row: int, offer: Offer, hired: int) -> None:
    """Give a job its team. `hired` is the vessel on hire that it works with, if any."""
    pool, job, vessel = world.pools.teams, world.jobs[job_row], world.vessels[offer.vessel]
    task, fleet = world.tasks[job.task], world.fleets[vessel.fleet]
    row = pool.free
    if row == NONE:
        row = new_row(pool)
    else:
        pool.free = world.teams[row].later
    team = world.teams[row]
    team.job, team.unit, team.vessel, team.hired, team.technicians = job_row, job.unit, offer.vessel, hired, task.team
    team.start_h, team.turn_h, team.transfer_h = offer.start_h, offer.turn_h, transfer_h(fleet, task.team)
    team.finishes = offer.start_h + job.left_h <= offer.stop_h + EPS
    team.end_h = min(offer.start_h + job.left_h, offer.stop_h)
    _board(world, fleet, row)
    if world.has_extras and world.farm.has_port:
        world.units[job.unit].busy_h = max(world.units[job.unit].busy_h, team.end_h + team.transfer_h)
    if hired != NONE:
        _engage(world, job, team)
    if fleet.flies:
        _fly(world, fleet, team, team.start_h)
    set_stage(world, job, ATTENDED)
    job.work_from_h = team.start_h
    if job.started_h == NEVER:
        job.started_h = team.start_h
        task.begun += 1
    schedule(world, team.start_h if not job.is_stopping else team.end_h, START if not job.is_stopping else END, row)


@inlined
def _board(world: World, fleet: Fleet, row: int) -> None:
    """The team is made up on its boat, or else ashore, and goes on top of its vessel's stack."""
    team = world.teams[row]
    vessel = world.vessels[team.vessel]
    if vessel.state == IN_PORT:
        vessel.state, vessel.since_h, vessel.until_h = LOADING, world.farm.now_h, team.turn_h + team.transfer_h
        note_change(world, team.vessel)
        world.farm.epoch += 1
    is_aboard = fleet.commutes and vessel.state != LOADING
    source = aboard(team.vessel) if is_aboard else home_of(world, vessel)
    hand_over(world, source, in_team(world, row), team.technicians, 0 if fleet.round_the_clock else 1)
    vessel.people += 0 if is_aboard else team.technicians
    team.earlier, team.later = vessel.last_team, NONE
    if vessel.last_team != NONE:
        world.teams[vessel.last_team].later = row
    vessel.last_team, vessel.unit, vessel.free_h = row, team.unit, team.start_h
    vessel.teams_out += 1
    fleet.teams_out += 1


@rule
def _engage(world: World, job: Job, team: Team) -> None:
    """The job is now this hired vessel's to finish."""
    vessel = world.vessels[team.hired]
    if team.hired != team.vessel:
        vessel.teams_out += 1
        world.fleets[vessel.fleet].teams_out += 1
        vessel.unit, vessel.free_h = team.unit, team.start_h
    if job.hired != team.hired:
        if job.hired != NONE:
            world.vessels[job.hired].begun -= 1
            schedule(world, world.farm.now_h, REVIEW, job.hired)
        job.hired = team.hired
        vessel.begun += 1


@rule
def _fly(world: World, fleet: Fleet, team: Team, done_h: float) -> None:
    """The flights that have a team on its turbine, or off it, by some time."""
    flight_h = 2 * fleet.sail_h + fleet.transfer_h
    for lift in range(lifts(fleet, team.technicians), 0, -1):
        start_h = done_h + fleet.sail_h - lift * flight_h
        log_trip(world, team.vessel, start_h, start_h + flight_h, fleet.flight_cost)
        pay(world, start_h, fleet.flight_cost)


@inlined
def start_work(world: World, row: int) -> None:
    """A turbine that was running is stopped for the work."""
    team = world.teams[row]
    stop(world, team.job)
    schedule(world, team.end_h, END, row)


@inlined
def end_work(world: World, row: int) -> None:
    """The job is done, or the team's time is up."""
    team = world.teams[row]
    job, hours = world.jobs[team.job], team.end_h - team.start_h
    world.fleets[world.vessels[team.vessel].fleet].technician_h += hours * team.technicians
    job.left_h -= hours
    if team.hired != NONE:
        _disengage(world, team)
    if team.finishes:
        finish(world, team.job)
    else:
        leave_unfinished(world, team.job)


@rule
def _disengage(world: World, team: Team) -> None:
    vessel = world.vessels[team.hired]
    fleet = world.fleets[vessel.fleet]
    fleet.worked_h += team.end_h - team.start_h
    vessel.begun -= team.finishes
    if team.hired != team.vessel:
        vessel.teams_out -= 1
        fleet.teams_out -= 1
        vessel.free_h = max(vessel.free_h, team.end_h + fleet.transfer_h)
        world.farm.epoch += 1
        world.farm.has_news = True
    schedule(world, team.end_h, REVIEW, team.hired)


@inlined
def fetch(world: World, row: int) -> None:
    """A team that has stopped work is fetched at once, unless that would spoil the last round."""
    team = world.teams[row]
    vessel = world.vessels[team.vessel]
    fleet = world.fleets[vessel.fleet]
    fetched_h = max(world.farm.now_h, vessel.free_h + move_h(world, fleet, vessel.unit, team.unit)) + team.transfer_h
    if vessel.last_team == row:
        vessel.last_team = team.earlier
    else:
        last = world.teams[vessel.last_team]
        if fetched_h + move_h(world, fleet, team.unit, last.unit) > last.turn_h + EPS:
            schedule(world, max(team.turn_h, world.farm.now_h + EPS), FETCH, row)
            return
        world.teams[team.later].earlier = team.earlier
    if team.earlier != NONE:
        world.teams[team.earlier].later = team.later
    team.fetched_h, vessel.free_h, vessel.unit = fetched_h, fetched_h, team.unit
    vessel.teams_out -= 1
    fleet.teams_out -= 1
    if fleet.commutes:
        hand_over(world, in_team(world, row), aboard(team.vessel), team.technicians, 0)
        has_hands = (world.parties[aboard(team.vessel)].able > 0) | fleet.takes_nobody
        could_go_on = has_hands & (fetched_h + fleet.least_h <= vessel.until_h + EPS)
        world.farm.has_news |= could_go_on
        if could_go_on or vessel.last_team == NONE:
            note_change(world, team.vessel)
        _disband(world, row)
        return
    # A ship is not free again until its team is back aboard, and that is news by itself.
    world.farm.has_news |= not fleet.is_ship
    if fleet.flies:
        _fly(world, fleet, team, fetched_h)
    schedule(world, fetched_h + fleet.sail_h, BACK, row)


@rule
def come_back(world: World, row: int) -> None:
    """A team that no boat brings home is free for other work."""
    team = world.teams[row]
    world.vessels[team.vessel].people -= team.technicians
    come_ashore(world, in_team(world, row), home_of(world, world.vessels[team.vessel]))
    world.farm.epoch += 1
    if team.hired != NONE:
        schedule(world, world.farm.now_h, REVIEW, team.hired)
    _disband(world, row)


@inlined
def _disband(world: World, row: int) -> None:
    if not world.farm.keeps_log:
        world.teams[row].later, world.pools.teams.free = world.pools.teams.free, row
