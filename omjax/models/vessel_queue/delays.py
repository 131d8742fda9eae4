"""The hours for which one failure keeps its turbine down when a vessel is free (Huang et al., eqs. 3 to 8)."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from omjax.models.steady.charters import Charter, logistics
from omjax.models.steady.routes import Leg
from omjax.models.steady.work import Task, Work
from omjax.models.vessel_queue.access import Days
from omjax.scenario.vessel import Vessel
from omjax_kernels.access.days import DAY_H, bad_days, closed_season_wait, departure_wait, working_days
from omjax_kernels.maths.numerics import Real, computed_once


class Delays(NamedTuple):
    """Mean hours for one failure of a class."""

    lifting: Real
    """Until a vessel on request is there."""
    preparation: Real
    """Waiting for parts or the crew, beyond that."""
    closed_season: Real
    storm: Real
    """Bad days."""
    shift: Real
    """The wait for the morning, unless the shifts fill the day, and the voyage out."""
    repair: Real
    """From the start of the work to its end, with its nights."""
    vessel: Real = 0.0
    """In the queue."""


def delays(
    work: Work, task: Task, charters: dict[str, Charter], days_of: Callable[[Sequence[Vessel]], Days], relaxed: bool
) -> Delays:
    """All but the queue. With a backup, the weather is that of the vessel that it stops least."""
    crew, route = work.crew, task.route
    days = {leg.vessel: computed_once(working_days(task.work_h, leg.productive_h, relaxed)) for leg in route.legs}
    needed = route.mean(lambda leg: days[leg.vessel])

    def repair_h(leg: Leg) -> Real:
        if crew.whole_days:
            return days[leg.vessel] * DAY_H
        whole = days[leg.vessel] - 1
        return whole * DAY_H + (task.work_h / leg.productive_h - whole) * leg.stretch_h

    def start_h(leg: Leg) -> Real:
        if work.vessels[leg.vessel].round_the_clock:
            return 0.0
        has_night = crew.shifts_per_day * crew.shift_h < DAY_H
        return has_night * departure_wait(crew.shifts_per_day, crew.shift_h) + leg.voyage_h

    def closed_h(leg: Leg) -> Real:
        good, season_h = days_of(leg.together)
        return closed_season_wait(season_h, needed / good - 1)

    storm_h = DAY_H * route.shortest(lambda leg: bad_days(needed, days_of(leg.together).good))
    waits = *logistics(task, charters), route.shortest(closed_h), storm_h, route.mean(start_h), route.mean(repair_h)
    return Delays(*map(computed_once, waits))
