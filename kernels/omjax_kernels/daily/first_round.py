"""The start of a shift: the boats set their teams down in order, and each team has less time than the one before.

Demand is counted in shares of a fleet. A job takes one over the number of such jobs that could go on at once.
"""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from omjax_kernels.daily.crowding import Demand, demand, even_chance, even_excess
from omjax_kernels.daily.farm import Farm, Shift
from omjax_kernels.daily.lines import WAITING, ahead, lines, up_to
from omjax_kernels.maths.lanes import ratio, stored, total
from omjax_kernels.maths.numerics import between, greater, lesser

_A_FEW = 1e-3
"""Jobs that stand for a line's own kind where there are none."""


class Jobs(NamedTuple):
    """Those of each line at the start of a shift."""

    number: Array
    variance: Array
    left_h: Array
    """The work on each."""
    half_h: Array
    """How far on either side of that it may be."""
    least_h: Array
    """The least work that is worth a visit."""
    can_go: Array
    """How far the season, the window and the crew allow a visit at all."""


class Crowd(NamedTuple):
    """What each line meets, in shares of its fleet."""

    asked: Array
    variance: Array
    """Those two are its own."""
    others: Array
    others_variance: Array
    """What the jobs of other vessels take."""
    before: Demand
    """That of all whose turn comes first."""
    through: Demand
    """The same with its own."""
    each: Array
    """The mean share that one of those jobs takes."""
    team: Array
    """Their mean size, for each queue."""
    room: Array
    """The whole fleet, or as much of it as can be set down in time for some work."""
    over_before: Array
    over_through: Array
    """The demand that finds no room."""


class Round(NamedTuple):
    """The first jobs of the teams, for each line."""

    visits: Array
    finished: Array
    hours: Array
    used: Array
    """The share of the fleet that each queue and the lines before it take."""
    full: Array
    """The teams on a boat, if those lines fill them."""
    late_h: Array
    """How long after its boat's first team a team is set down. It is fetched as much sooner."""
    ends_h: Array
    """When those that finish do so, on average."""
    ends_within_h: Array


def fits(window_h: Array, work_h: Array, blur_h: float) -> Array:
    """1 where the work fits in a window, and 0 where it is a little too long."""
    return between(1 + (window_h - work_h) * greater(1 / blur_h, 4 / work_h), 0.0, 1.0)


def crowd_of(farm: Farm, shift: Shift, jobs: Jobs, hired: Array) -> Crowd:
    """`hired` is the teams that are at work with vessels that were ordered, by queue."""
    share, size = shift.crews.share, shift.crews.team
    going, variance = stored((jobs.number * jobs.can_go, jobs.variance * jobs.can_go * share**2))
    asked = going * share
    before = stored(ahead(farm.order, asked))
    others, others_variance = _others(farm, share, before, asked, hired)
    own = going + _A_FEW
    count = stored(ahead(farm.order, going) + own)
    each, team = (before + own * share) / count, (up_to(farm.order, going * size) + _A_FEW * size) / count[WAITING]
    spread = stored(ahead(farm.order, variance) + others_variance + (0.01 * share) ** 2)
    first = demand(before + others, spread)
    second = demand(before + others + jobs.number * share, spread + jobs.variance * share**2)
    room = stored(between(others + _set_down(shift, jobs.least_h) * each, share, 1.0))
    over = stored((first.excess(room), second.excess(room)))
    return Crowd(asked, variance, others, others_variance, first, second, each, team, room, *over)


def _others(farm: Farm, share: Array, before: Array, asked: Array, hired: Array) -> tuple[Array, Array]:
    """The mean and the variance of what the teams of other vessels take from each queue's fleet."""
    if not farm.order.sources:
        return jnp.zeros_like(share), jnp.zeros_like(share)
    teams = [(busy, busy * greater(1 - busy, 0.0)) for busy in hired]
    if max(farm.order.sources) >= len(hired):
        used = stored(total(between(1 - before, 0.0, asked)))
        teams += zip(used / share, used / share * greater(1 - used, 0.0), strict=True)
    held = [(holds, *teams[source]) for holds, source in zip(farm.holds, farm.order.sources, strict=True)]
    return stored((total([one * mean for one, mean, _ in held]), total([one**2 * spread for one, _, spread in held])))


def _set_down(shift: Shift, work_h: Array) -> Array:
    """The teams that the boats can set down, and fetch again, with so much time for work."""
    return shift.crews.boats * greater((shift.window.hours - work_h) * (0.5 / shift.crews.step_h) + 0.5, 1.0)


def first_round(farm: Farm, shift: Shift, jobs: Jobs, crowd: Crowd) -> Round:
    """Jobs go to the boats in turn, so the first few are each the first on their boat."""
    crews, window_h = shift.crews, shift.window.hours
    visits = stored(
        jobs.can_go * between(jobs.number - (crowd.over_through - crowd.over_before) * crews.at_once, 0.0, jobs.number)
    )
    used = greater(crowd.through.mean - crowd.others - crowd.over_through, visits * crews.share)
    # A job that came by chance has as many others about it as there are on average. One of a fixed number has one less.
    turn = used / crowd.each - visits / 2 - (1 - crews.is_random * ratio(visits, jobs.number)) / 2
    full = stored(greater((crowd.room - crowd.others) / (crowd.each * crews.boats), 1.0))
    abreast = (crews.boats - 1) / 2
    late_h = stored(crews.step_h * lesser(even_excess(turn - abreast, abreast + 1e-3) * (1 / crews.boats), full - 1))
    stay_h = stored(greater(window_h - 2 * late_h, jobs.least_h))

    # Begun jobs differ in their work. Those that waited are alike, and finish if they are set down early enough.
    ending = stored(even_chance(stay_h - jobs.left_h, jobs.half_h))
    early = between(
        crowd.others + _set_down(shift, crews.work_h) * crowd.each[WAITING], crews.share, crowd.room[WAITING]
    )
    too_late = crowd.through.of(WAITING).excess(early) - crowd.before.of(WAITING).excess(early)
    in_time = jobs.can_go[WAITING] * (jobs.number[WAITING] - too_late * crews.at_once)
    fitting = fits(window_h, crews.work_h, farm.blur_h)
    finished = stored(lines(visits * ending, stored(fitting * between(in_time, 0.0, visits[WAITING]))))
    short_h = between(jobs.left_h - stay_h, fitting * lesser(crews.step_h, crews.work_h / 2), jobs.left_h)
    undone_h = lines(
        visits * (jobs.half_h * (1 - ending) ** 2 + greater(jobs.left_h - jobs.half_h - stay_h, 0.0)),
        (visits - finished) * short_h,
    )
    ends_h = lesser(late_h + jobs.left_h - lines(jobs.half_h * (1 - ending), 0.0), window_h)
    hours = stored(visits * jobs.left_h - undone_h)
    return Round(
        visits, finished, hours, used[WAITING], full[WAITING], late_h, ends_h, lines(jobs.half_h * ending, 0.0)
    )
