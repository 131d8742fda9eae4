"""Which vessel takes a job: of those with the technicians, the room and the time, the one that starts it soonest."""

from typing import NamedTuple

from omjax_kernels.simulation.jit import inlined, rule
from omjax_kernels.simulation.records.access import Fleet, Spell, Vessel
from omjax_kernels.simulation.records.codes import AT_FARM, EPS, IN_PORT, LOADING, NEVER, NONE
from omjax_kernels.simulation.records.world import World
from omjax_kernels.simulation.rounds import arrival_h, departure_h, transfer_h
from omjax_kernels.simulation.technicians import SHORE, aboard, home_of
from omjax_kernels.simulation.visits import Offer

_MOST_OFFERS = 6
"""A large fleet is asked in turn. The first that can take a job is set against only the next few."""


class Request(NamedTuple):
    """What a job needs."""

    unit: int
    technicians: int
    work_h: float
    """The least that is worth a visit."""
    ready_h: float
    from_h: float
    until_h: float
    is_begun: bool


@inlined
def _has_team(world: World, fleet: Fleet, row: int, technicians: int) -> bool:
    vessel = world.vessels[row]
    if vessel.teams_out >= fleet.teams:
        return False
    if fleet.commutes and vessel.state == AT_FARM:
        return world.parties[aboard(row)].able >= technicians
    if vessel.state != IN_PORT and vessel.state != LOADING and vessel.state != AT_FARM:
        return False
    home, kept = world.parties[home_of(world, vessel)], world.farm.kept_back * (home_of(world, vessel) == SHORE)
    at_hand = max((home.people if fleet.round_the_clock else home.able) - kept, 0)
    return at_hand >= technicians and (fleet.flies or vessel.people + technicians <= fleet.seats)


@inlined
def may_begin(fleet: Fleet, vessel: Vessel, request: Request, start_h: float) -> bool:
    """A hired vessel that stays on to finish a job begins no other."""
    return not fleet.is_hired or fleet.renews or request.is_begun or start_h < vessel.until_h - EPS


@inlined
def _offer(world: World, fleet: Fleet, spell: Spell, row: int, request: Request, to_beat_h: float) -> Offer:
    """The offer of a vessel that has a team, if it has the time and starts sooner than the best so far."""
    vessel, none = world.vessels[row], Offer(NONE, NEVER, 0.0, 0.0)
    if fleet.sails_at_start and vessel.state == IN_PORT:
        is_late = world.farm.now_h > spell.start_h + EPS or request.ready_h > max(spell.dawn_h, 0.0) + EPS
        if is_late:
            return none
    moving_h = transfer_h(fleet, request.technicians)
    start_h = max(arrival_h(world, fleet, vessel, request.unit, request.ready_h) + moving_h, request.from_h)
    if start_h >= to_beat_h - EPS:
        return none
    turn_h = departure_h(world, fleet, vessel, request.unit, spell.end_h) - moving_h
    stop_h = min(turn_h, request.until_h)
    if start_h + request.work_h > stop_h + EPS or not may_begin(fleet, vessel, request, start_h):
        return none
    if fleet.flies and start_h + 2 * fleet.sail_h > turn_h + EPS:
        return none
    return Offer(row, start_h, turn_h, max(stop_h, start_h))


@inlined
def best_offer(world: World, fleet_row: int, spell: Spell, request: Request, asks_all: bool) -> Offer:
    """Of a whole fleet, or only of the boats that have changed since all were asked."""
    fleet, best, offers = world.fleets[fleet_row], Offer(NONE, NEVER, 0.0, 0.0), 0
    end = fleet.first + fleet.count
    row, left = (fleet.first + fleet.turn, fleet.count) if asks_all else (world.farm.changed, world.farm.vessels)
    while row != NONE and left > 0 and offers < _MOST_OFFERS:
        vessel = world.vessels[row]
        soonest_h = world.farm.now_h + fleet.sail_h if vessel.state == IN_PORT else vessel.free_h
        could_win = fleet.first <= row < end and soonest_h + fleet.transfer_h < best.start_h - EPS
        if could_win and _has_team(world, fleet, row, request.technicians):
            offer = _offer(world, fleet, spell, row, request, best.start_h)
            if offer.vessel != NONE:
                best = offer
        offers += best.vessel != NONE
        row = (row + 1 if row + 1 < end else fleet.first) if asks_all else world.vessels[row].next_changed
        left -= 1
    if best.vessel != NONE:
        fleet.turn = best.vessel + 1 - fleet.first if best.vessel + 1 < end else 0
    return best


@rule
def best_hired(world: World, fleet: Fleet, spell: Spell, request: Request, boat_h: float) -> Offer:
    """For a team that comes by boat: of the hired vessels that can be there by `boat_h`, the one that stays longest.

    If none can, it is the one that is there first.
    """
    best, offers = Offer(NONE, NEVER, 0.0, 0.0), 0
    for place in range(fleet.turn, fleet.turn + fleet.count):
        row = fleet.first + (place if place < fleet.count else place - fleet.count)
        vessel = world.vessels[row]
        if vessel.state == AT_FARM and vessel.teams_out < fleet.teams:
            start_h = arrival_h(world, fleet, vessel, request.unit, request.ready_h) + fleet.transfer_h
            stop_h = min(
                departure_h(world, fleet, vessel, request.unit, spell.end_h) - fleet.transfer_h, request.until_h
            )
            fits = start_h + request.work_h <= stop_h + EPS and may_begin(fleet, vessel, request, start_h)
            sooner_h = max(best.start_h, boat_h) - max(start_h, boat_h)
            if fits and (sooner_h > EPS or (sooner_h > -EPS and stop_h > best.stop_h + EPS)):
                best = Offer(row, start_h, stop_h, stop_h)
        offers += best.vessel != NONE
        if offers == _MOST_OFFERS:
            fleet.turn = best.vessel - fleet.first
            break
    return best
