"""The dispatcher: jobs get teams by priority and then by age, and boats sail and come home."""

from omjax_kernels.simulation.agenda import schedule
from omjax_kernels.simulation.berths import park
from omjax_kernels.simulation.fleets import log_trip
from omjax_kernels.simulation.jit import inlined, rule
from omjax_kernels.simulation.offers import Request, best_hired, best_offer, may_begin
from omjax_kernels.simulation.queues import strike_off, take_oldest
from omjax_kernels.simulation.records.access import Fleet, Spell
from omjax_kernels.simulation.records.codes import AT_FARM, EPS, HOME, IN_PORT, LOADING, NEVER, NONE, RETURNING
from omjax_kernels.simulation.records.work import Queue, Task
from omjax_kernels.simulation.records.world import World
from omjax_kernels.simulation.rounds import transfer_h
from omjax_kernels.simulation.spells import spell_of
from omjax_kernels.simulation.technicians import SHORE, aboard, change_shift, come_ashore, hand_over, home_of
from omjax_kernels.simulation.visits import Offer, note_change, send_team
from omjax_kernels.simulation.voyages import tend_port


@inlined
def dispatch(world: World) -> None:
    """One round, after all that has happened at this instant."""
    farm = world.farm
    farm.kept_back = 0
    if world.has_extras and farm.has_port and farm.has_news:
        tend_port(world)
    if farm.has_news and farm.waiting != NONE:
        farm.asked += 1
        if farm.now_h >= farm.shift_end_h - EPS:
            change_shift(world)
        before, row = NONE, farm.waiting
        while row != NONE:
            queue = world.queues[row]
            if queue.first == NONE:
                strike_off(world, before, row)
                row = queue.next_waiting
            elif queue.asked == farm.asked:
                before, row = row, queue.next_waiting
            else:
                oldest = queue if queue.rank_end == row + 1 else _oldest(world, row)
                if not _serve(world, oldest):
                    oldest.asked = farm.asked
    farm.has_news = False
    _settle_boats(world)


@inlined
def _oldest(world: World, first: int) -> Queue:
    """Of the queues of one rank that have not been refused in this round, that with the oldest job."""
    found = world.queues[first]
    for row in range(first + 1, found.rank_end):
        queue = world.queues[row]
        is_open = queue.first != NONE and queue.asked != world.farm.asked
        if is_open and world.jobs[queue.first].number < world.jobs[found.first].number:
            found = queue
    return found


@inlined
def _serve(world: World, queue: Queue) -> bool:
    """Find a team for the first job of a queue, if there is one to be had."""
    farm, task, job = world.farm, world.tasks[queue.task], world.jobs[queue.first]
    work_h = job.left_h if task.one_window else min(job.left_h, farm.least_work_h)
    until_h = queue.until_h
    if world.has_extras and farm.away > 0:
        fleet, leaves_h = world.fleets[task.fleet], world.units[job.unit].leaves_h
        if farm.now_h + fleet.sail_h + 2 * fleet.transfer_h + work_h > leaves_h:
            park(world, queue)
            return True
        until_h = min(until_h, leaves_h - fleet.transfer_h)
    if until_h <= farm.now_h or not task.can_be_done:
        return False
    request = Request(job.unit, task.team, work_h, job.ready_h, 0.0, until_h, queue.is_begun)
    row = task.backup if task.backup != NONE and _is_kept_in(world, task, work_h) else task.fleet
    best, hired, helper = Offer(NONE, NEVER, 0.0, 0.0), NONE, task.fleet
    while row != NONE:
        offer, lift = _ask(world, queue, row, request)
        if best.vessel == NONE or offer.start_h < best.start_h - EPS:
            best, hired = offer, lift
        row = helper = world.fleets[helper].next_helper if world.has_extras and task.is_shared else NONE
    if best.vessel != NONE:
        send_team(world, take_oldest(world, queue), best, hired)
    return best.vessel != NONE


@inlined
def _ask(world: World, queue: Queue, row: int, request: Request) -> tuple[Offer, int]:
    """The best offer of one fleet, with the vessel on hire that its team would work with."""
    farm, task, fleet, work_h = world.farm, world.tasks[queue.task], world.fleets[row], request.work_h
    refusal, hired = (Offer(NONE, NEVER, 0.0, 0.0), NONE), NONE
    is_alone = row == task.fleet and not (world.has_extras and task.is_shared)
    if fleet.teams_out >= fleet.present * fleet.teams:
        return refusal
    spell = spell_of(world, world.routes[row])
    if spell.start_h > farm.now_h + EPS:
        if fleet.is_hired and task.carrier == NONE and spell.start_h < farm.shift_end_h:
            _keep_back(world, fleet, task)
        return refusal
    if _is_too_late(world, fleet, spell, work_h):
        return refusal
    if task.carrier != NONE:
        lift = best_hired(world, fleet, spell, request, farm.now_h + world.fleets[task.carrier].sail_h)
        row, hired = task.carrier, lift.vessel
        request = Request(request.unit, task.team, work_h, request.ready_h, lift.start_h, lift.stop_h, queue.is_begun)
        fleet, spell = world.fleets[row], spell_of(world, world.routes[row])
        if hired == NONE or spell.start_h > farm.now_h + EPS or _is_too_late(world, fleet, spell, work_h):
            return refusal
    offer = best_offer(world, row, spell, request, queue.epoch != farm.epoch or not is_alone or not fleet.commutes)
    if offer.vessel == NONE:
        queue.epoch = farm.epoch if is_alone else NONE
        return refusal
    if hired != NONE and not may_begin(world.fleets[task.fleet], world.vessels[hired], request, offer.start_h):
        return refusal
    return offer, offer.vessel if fleet.is_hired else hired


@inlined
def _is_too_late(world: World, fleet: Fleet, spell: Spell, work_h: float) -> bool:
    """Even for a vessel that is at the turbine now."""
    return world.farm.now_h + 2 * fleet.transfer_h + work_h + fleet.sail_h > spell.end_h + EPS


@rule
def _is_kept_in(world: World, task: Task, work_h: float) -> bool:
    """Whether a job's own vessel cannot go at all. Being busy, or it being late in the shift, is not that."""
    now_h, fleet = world.farm.now_h, world.fleets[task.fleet]
    spell = spell_of(world, world.routes[task.fleet])
    if task.needs_backup or fleet.present == 0 or spell.start_h > now_h + EPS:
        return True
    from_h = spell.start_h if spell.ends_shift else now_h
    stay_h = max(work_h, 2 * fleet.sail_h) if fleet.flies else work_h
    return spell.end_h - from_h < 2 * (fleet.sail_h + transfer_h(fleet, task.team)) + stay_h - EPS


@inlined
def _keep_back(world: World, fleet: Fleet, task: Task) -> None:
    """Technicians stay ashore for a hired vessel that can start later in this shift."""
    if fleet.asked != world.farm.asked and home_of(world, world.vessels[fleet.first]) == SHORE:
        fleet.asked = world.farm.asked
        world.farm.kept_back += task.team * min(task.ready, fleet.present * fleet.teams - fleet.teams_out)


@inlined
def _settle_boats(world: World) -> None:
    """A boat that sails takes spare technicians, for jobs that come up. One with no team out goes home.

    A daughter craft takes none, as its mother is near.
    """
    farm, shore = world.farm, world.parties[SHORE]
    kept = farm.kept_back
    if farm.kinds > 1 and farm.changed != NONE:
        kept += max(shore.able - kept, 0) * (farm.kinds - 1) // farm.kinds
    while farm.changed != NONE:
        row = farm.changed
        boat = world.vessels[row]
        fleet = world.fleets[boat.fleet]
        farm.changed, boat.has_changed = boat.next_changed, False
        if boat.state == LOADING:
            spare = max(min(shore.able - kept, fleet.most_aboard - boat.people), 0) * (home_of(world, boat) == SHORE)
            hand_over(world, SHORE, aboard(row), spare, 0)
            boat.state = AT_FARM
            boat.people += spare
        elif boat.state == AT_FARM and boat.last_team == NONE:
            boat.state = RETURNING
            schedule(world, boat.free_h + fleet.sail_h, HOME, row)


@inlined
def come_home(world: World, row: int) -> None:
    """A boat is back in port, and its technicians regroup ashore. It stands for all of its kind that are in port."""
    boat = world.vessels[row]
    boat.state, boat.people = IN_PORT, 0
    come_ashore(world, aboard(row), home_of(world, boat))
    note_change(world, row)
    world.farm.epoch += (world.farm.kinds > 1) | (home_of(world, boat) != SHORE)
    log_trip(world, row, boat.since_h, world.farm.now_h, 0.0)
