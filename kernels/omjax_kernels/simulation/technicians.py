"""Where the technicians are, and how many jobs each has had in this shift."""

import math

from omjax_kernels.simulation.jit import inlined, rule
from omjax_kernels.simulation.records.access import Vessel
from omjax_kernels.simulation.records.codes import EPS, NONE
from omjax_kernels.simulation.records.world import World

SHORE = 0


@inlined
def aboard(vessel: int) -> int:
    """The party of a vessel."""
    return 1 + vessel


@inlined
def in_team(world: World, team: int) -> int:
    """The party of a team."""
    return 1 + world.farm.vessels + team


@inlined
def hand_over(world: World, giver: int, taker: int, people: int, jobs: int) -> None:
    """Move the freshest technicians of a party to another, with so many more jobs to their names."""
    farm, giving, taking = world.farm, world.parties[giver], world.parties[taker]
    giving.people -= people
    taking.people += people
    taking.shift = giving.shift
    if farm.levels > 2:
        _hand_over_levels(world, giver, taker, people, jobs)
        return
    able = min(people, giving.able)
    giving.able -= able
    taking.able += people if jobs < 0 or farm.levels == 1 else 0 if jobs > 0 else able


@rule
def _hand_over_levels(world: World, giver: int, taker: int, people: int, jobs: int) -> None:
    """Where a technician may have several jobs in a shift, `able` alone does not say how many more."""
    farm, giving, taking = world.farm, world.parties[giver], world.parties[taker]
    spent = farm.levels - 1
    for level in range(farm.levels):
        source = world.hands[giver * farm.levels + level]
        moved = min(people, source.people)
        source.people -= moved
        world.hands[taker * farm.levels + min(max(level + jobs, 0), spent)].people += moved
        people -= moved
    giving.able = giving.people - world.hands[giver * farm.levels + spent].people
    taking.able = taking.people - world.hands[taker * farm.levels + spent].people


@inlined
def home_of(world: World, vessel: Vessel) -> int:
    """The party that its teams come from: that ashore, or that on a ship."""
    return vessel.home if world.has_extras else SHORE


@inlined
def come_ashore(world: World, party: int, home: int) -> None:
    """Or back aboard the ship that they live on. Those who left in an earlier shift come back fresh."""
    farm, returning = world.farm, world.parties[party]
    hand_over(world, party, home, returning.people, 0 if returning.shift == farm.shift else -farm.levels)
    world.parties[home].shift = farm.shift
    farm.has_news |= (farm.waiting != NONE) | farm.has_port


@rule
def change_shift(world: World) -> None:
    """A shift is over, and all who are ashore or on their ship are fresh."""
    farm = world.farm
    day_h = farm.shift_start_h + 24 * math.floor((farm.now_h + EPS - farm.shift_start_h) / 24)
    over = math.floor((farm.now_h + EPS - day_h) / farm.shift_h)
    farm.shift_end_h = day_h + (over + 1) * farm.shift_h if over < farm.shifts else day_h + 24 + farm.shift_h
    farm.shift += 1
    farm.epoch += 1
    for row in range(farm.fleets if world.has_extras else 0):
        fleet = world.fleets[row]
        for vessel in range(fleet.first, fleet.first + fleet.count * fleet.is_ship):
            sign_on(world, vessel)
            _rest(world, aboard(vessel))
    _rest(world, SHORE)


@rule
def sign_on(world: World, row: int) -> None:
    """A ship takes its technicians from the shore, or gives them back, as far as they are not out on jobs."""
    ship = world.vessels[row]
    change = ship.complement * world.fleets[ship.fleet].is_stationed - ship.signed_on
    if change != 0:
        giver, taker = (SHORE, aboard(row)) if change > 0 else (aboard(row), SHORE)
        people = min(abs(change), world.parties[giver].people)
        hand_over(world, giver, taker, people, 0)
        ship.signed_on += people if change > 0 else -people
        world.parties[SHORE].shift = world.farm.shift


@inlined
def _rest(world: World, row: int) -> None:
    farm, party = world.farm, world.parties[row]
    party.able, party.shift = party.people, farm.shift
    for level in range(farm.levels):
        world.hands[row * farm.levels + level].people = party.people if level == 0 else 0
