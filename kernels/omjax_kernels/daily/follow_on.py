"""The rest of a shift: teams that finish early go on to jobs that found no room at its start."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from omjax_kernels.daily.crowding import even_chance, even_excess
from omjax_kernels.daily.farm import Farm, Shift
from omjax_kernels.daily.first_round import Crowd, Jobs, Round
from omjax_kernels.daily.lines import WAITING, ahead, up_to
from omjax_kernels.maths.lanes import ratio, stored
from omjax_kernels.maths.numerics import between, greater, lesser


class Freed(NamedTuple):
    """The teams that can go on to further jobs, if a queue and the lines before it fill the fleet."""

    own: Array
    """The share of the fleet that the line's own jobs free."""
    share: Array
    """The share of the fleet that goes on."""
    from_h: Array
    """When it starts again."""
    visits: Array
    """The jobs of this line that one such team can visit."""
    finishing: Array
    """The share of those that it finishes."""
    each_h: Array
    """The work that it does on each."""
    ends_h: Array
    """When it finishes them, on average."""
    suits: Array
    """How far it has the people and the time for a job of this line."""


class Later(NamedTuple):
    """The further visits to each line."""

    visits: Array
    has_time: Array
    """The chance that a freed team is left when the line's jobs have been seen to."""
    scatter: Array
    """The variance of the number that is left waiting, beyond its mean."""


def freed_teams(farm: Farm, shift: Shift, jobs: Jobs, crowd: Crowd, first: Round) -> Freed:
    """A team that goes on is the last to be set down, and so the first that its boat must fetch."""
    crews, window_h, blur_h = shift.crews, shift.window.hours, farm.blur_h
    round_h = crews.step_h * (first.full - 1)
    until_h = window_h - round_h - lesser(round_h, crews.step_h)
    spare_h = until_h - crews.change_h - greater(first.ends_h, round_h) - crews.shortest_h
    half_h = first.ends_within_h + first.late_h + blur_h
    own = stored(first.finished * crews.share * even_chance(spare_h, half_h))
    own_h = stored(own * greater(spare_h, (spare_h + half_h) / 2))
    freed = stored(up_to(farm.order, own))
    early = lesser(freed / (first.used + 1e-6), 1.0)
    spare_h = greater(up_to(farm.order, own_h) / (freed + 1e-6), 0.0)

    # The boat moves one team at a time, which costs each further one a step at either end of its stay.
    on_a_boat = stored(lesser(first.full * early, greater(spare_h * (0.5 / crews.step_h) + 0.5, 1.0)))
    spare_h = greater(spare_h - crews.step_h * greater(on_a_boat - 1, 0.0), 0.0)
    half_h = jobs.half_h + crews.step_h * greater(1.5 * on_a_boat - 1, 0.5)
    out = first.full * crews.boats * crowd.team
    hands = _hands(farm, shift, first, out, on_a_boat, early, spare_h)
    stay_h = stored(crews.shortest_h + greater(spare_h - hands.away_h, 0.0))
    cycle_h = jobs.left_h + hands.change_h

    def count(margin_h: Array) -> Array:
        """The jobs that fit in a stay, which is by so much longer than the first of them needs."""
        return even_chance(margin_h, half_h) + greater(margin_h / cycle_h - 0.5, 0.0)

    visits = stored(hands.allow(1 + count(stay_h - cycle_h - jobs.least_h)))
    finished = lesser(count(stay_h - jobs.left_h), visits)
    worked_h = visits * jobs.left_h - even_excess(jobs.left_h - stay_h, half_h)
    worked_h = greater(lesser(worked_h, stay_h - (visits - 1) * hands.change_h), finished * (jobs.left_h - jobs.half_h))
    from_h = greater(until_h - stay_h, 0.0)
    ends_h = lesser(from_h + jobs.left_h + greater(finished - 1, 0.0) * cycle_h / 2, window_h)

    # A team that is larger than those which come free must wait for several on the same boat.
    lacking = crews.team - crowd.team - greater(crews.aboard * crews.team - out, 0.0) / crews.boats
    suits = stored(between(1 - ratio(lacking, greater(on_a_boat, 1.0) * crowd.team), 0.0, 1.0))
    if farm.has_lifts:
        suits *= jnp.where(crews.least_h > crews.shortest_h, even_chance(stay_h - crews.least_h, half_h[WAITING]), 1.0)
    share = greater(crowd.room[WAITING] - crowd.others, 0.0) * on_a_boat / first.full * hands.going_on
    each_h = worked_h / visits
    return Freed(own * hands.going_on, stored(share), from_h, visits, finished / visits, each_h, ends_h, suits)


class _Hands(NamedTuple):
    """What a limit on a technician's jobs leaves of the freed teams."""

    going_on: Array | float
    away_h: Array | float
    """The time that they lose before their second job."""
    change_h: Array
    aboard: Array | None = None
    """The further visits for each freed team that the technicians on the boats may make."""
    in_all: Array | float = 1.0
    returns: Array | float = 0.0
    """The chance that a boat can go home for others."""

    def allow(self, visits: Array) -> Array:
        """Of the visits for which a team has the time."""
        if self.aboard is None:
            return visits
        visits = lesser(visits, greater(self.in_all, 1.0))
        return visits - (1 - self.returns) * greater(visits - greater(self.aboard, 1.0), 0.0)


def _hands(
    farm: Farm, shift: Shift, first: Round, out: Array, on_a_boat: Array, early: Array, spare_h: Array
) -> _Hands:
    """Spare technicians on the boat take over. A boat whose teams have all finished can fetch those ashore."""
    crews = shift.crews
    if (limit := crews.jobs_per_shift) is None:
        return _Hands(1.0, 0.0, crews.change_h)
    freed, busy = on_a_boat * crews.boats + 1e-3, ratio(out, crews.team)
    aboard, in_all = stored(
        [limit - 1 + limit * greater(teams - busy, 0.0) / freed for teams in (crews.aboard, crews.in_all)]
    )
    returns = stored((1 - crews.sails_at_start) * jnp.exp((first.full - 1) * jnp.log(early + 1e-6)))
    at_once = lesser(aboard, 1.0)
    fetched = greater(lesser(in_all, 1.0) - at_once, 0.0) * returns
    fetched = stored(fetched * even_chance(spare_h - crews.return_h, farm.blur_h + crews.step_h))
    change_h = crews.change_h + returns * crews.return_h / (limit * greater(crews.aboard * crews.share, 1.0))
    return _Hands(
        at_once + fetched, crews.return_h * fetched / (at_once + fetched + 1e-6), change_h, aboard, in_all, returns
    )


def later_visits(farm: Farm, shift: Shift, jobs: Jobs, crowd: Crowd, first: Round, freed: Freed, new: Array) -> Later:
    """Freed teams go to the lines in order. `new` is the jobs of each queue that came up meanwhile and wait for one."""
    share = shift.crews.share
    left = greater(jobs.number * jobs.can_go - first.visits, 0.0)
    over = stored((left + 1e-6) * share)
    teams = over / freed.visits
    over_before, teams_before = ahead(farm.order, over), ahead(farm.order, teams)
    # The visits that a freed team makes, to the lines before and to those with this one.
    before, through = stored(
        (greater(ratio(over_before, teams_before), 1.0), (over_before + over) / (teams_before + teams))
    )
    free = stored(greater(freed.share - ahead(farm.order, new * share), 0.0))
    room_before, room_through = crowd.room + free * before, crowd.room + free * through
    got = (crowd.over_through - crowd.through.excess(room_through)) / through
    got -= (crowd.over_before - crowd.before.excess(room_before)) / before
    visits = stored(freed.suits * between(jobs.can_go * got * freed.visits * shift.crews.at_once, 0.0, left))
    variance = crowd.through.excess_variance(room_through) - crowd.before.excess_variance(room_before)
    scatter = stored(variance * shift.crews.at_once**2 - (jobs.number - first.visits - visits))
    return Later(visits, stored(1 - crowd.through.of(WAITING).chance_above(room_through[WAITING] - share / 2)), scatter)
