"""Jobs that get ready while a shift is under way."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from omjax_kernels.daily.crowding import demand
from omjax_kernels.daily.farm import DAY_H, Farm, Shift
from omjax_kernels.daily.first_round import Crowd, Jobs, Round, fits
from omjax_kernels.daily.follow_on import Freed
from omjax_kernels.daily.lines import WAITING, in_fleet
from omjax_kernels.maths.lanes import ratio, stored
from omjax_kernels.maths.numerics import between, greater, lesser


class Arrivals(NamedTuple):
    """Those of each queue that get a team in the same shift."""

    finished: Array
    begun: Array
    """Those two find technicians who had no work."""
    next_in_turn: Array
    """These are there when a team comes free."""


def before_sailing_h(shift: Shift) -> Array:
    """The hours of a shift in which a job can get ready and still be in the first round."""
    sails_h = shift.window.start_h - shift.crews.voyage_h
    return between(sails_h - shift.from_h, 0.0, shift.until_h - shift.from_h) * (1 - shift.crews.sails_at_start)


def arrivals(farm: Farm, shift: Shift, ready: Array, jobs: Jobs, crowd: Crowd, first: Round, freed: Freed) -> Arrivals:
    """A team can be on a job at once if its boat is at the farm, and else a voyage later."""
    crews, window_h, order = shift.crews, shift.window.hours, farm.order
    is_out = stored(1 - jnp.exp(-ratio(in_fleet(order, first.hours), window_h)))
    early_h, first_h = before_sailing_h(shift), shift.window.start_h - crews.voyage_h * (1 - is_out) - shift.from_h

    def in_time_for(work_h: Array) -> Array:
        last_h = between(first_h + (window_h - work_h) * (1 / farm.efficiency), early_h, shift.until_h - shift.from_h)
        return jobs.can_go[WAITING] * ready * (last_h - early_h) * (1 / DAY_H)

    whole = stored(in_time_for(crews.work_h) * fits(window_h, crews.work_h, farm.blur_h))
    any_work = stored(greater(in_time_for(jobs.least_h[WAITING]), whole))

    # Short jobs that come one after another can have the same team.
    turns = 0.0 if crews.jobs_per_shift is None else 1 / crews.jobs_per_shift
    each = crews.share * between(ratio(crews.work_h + crews.change_h, window_h), turns, 1.0)
    coming = stored(in_fleet(order, any_work * each) + 0.01 * each)
    asked = stored(in_fleet(order, crowd.asked) + crowd.others)
    variance = stored(in_fleet(order, crowd.variance) + crowd.others_variance + (0.01 * each) ** 2)
    room = crowd.room[WAITING] - (crews.share - each) / 2
    refused = demand(asked + coming, variance + coming * each).excess(room) - demand(asked, variance).excess(room)
    # Where boats sail only at the start, one must be out already, with room for a further team.
    reached = 1 - crews.sails_at_start * (1 - is_out * lesser(first.full - 1, 1.0))
    idle = stored(reached * between(1 - refused / coming, 0.0, 1.0))

    held_up = stored(whole * (1 - idle))
    teams = in_fleet(order, freed.own) * crews.at_once
    gets_one = teams / (teams + 1 / (1 + teams) + in_fleet(order, held_up) / 2)
    return Arrivals(whole * idle, (any_work - whole) * idle, stored(held_up * gets_one * freed.suits))
