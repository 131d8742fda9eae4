"""One season: the delay for weather and shifts, and the queue for teams (Besnard 2013, eqs. 5.1 to 5.3)."""

import functools
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from omjax.models.steady.availability import stopped_per_h
from omjax.models.steady.hold_ups import Period
from omjax.models.steady.routes import Leg
from omjax.models.steady.teams import servers_of, teams_for
from omjax.models.steady.work import Task, Work, plan_work
from omjax.models.team_queue.months import Months, months_of
from omjax.scenario import Scenario
from omjax.scenario.vessel import Vessel
from omjax_kernels.access.days import off_shift_hours
from omjax_kernels.logistics.finite_queue import waiting_ratio
from omjax_kernels.maths.numerics import Real, computed_once, divide, greater, lesser
from omjax_kernels.maths.splines import spline

Places = Callable[[Sequence[Vessel]], list[Real]]

_MOST_IN_SERVICE = 0.99


class Delays(NamedTuple):
    """Mean hours for one failure of a class."""

    lifting: Real
    """Waiting for a vessel on request."""
    preparation: Real
    """Waiting for parts or a diagnosis, beyond the vessel's mobilisation."""
    crew: Real
    """In the queue for a team."""
    storm: Real
    shift: Real
    """In calm weather, outside the hours of work."""
    repair: Real
    """With a team on the turbine."""


class Year(NamedTuple):
    """What is the same in every season."""

    scenario: Scenario
    places: Places
    logistics_h: Mapping[str, tuple[Real, Real]]
    """The first two `Delays` of each class."""
    short_of_parts: Real
    """Hours stopped per running hour."""
    relaxed: bool


class Season(NamedTuple):
    """How one season goes."""

    delays: dict[str, Delays]
    in_service: Real
    running: Real
    down: Real
    """One less `running`, with all its digits."""
    made: Real
    lost: Real
    """The output that is made and lost, over the year's mean."""
    teams: Real
    delay_h: Real
    """Of the mean failure: for weather, shifts and the repair itself."""
    queue_h: Real
    repairing: dict[str, Real]
    """The mean number of technicians that each class keeps busy when work is possible."""
    service_calm: list[Real]
    """The share of the time in which each service can be done."""


def season(year: Year, months: Months, period: Period, output: Real) -> Season:
    """The steady state of a season whose mean output, over the year's, is `output`."""

    def shares(vessels: Sequence[Vessel]) -> tuple[Real, Real]:
        return period.table(places := year.places(vessels)).shares(places)

    work = plan_work(year.scenario, shares)
    tasks = work.repairs
    free = {name: _delays(year, period, task, year.logistics_h[name]) for name, task in tasks.items()}
    serving = [task.per_h * task.work_h * _pace(task, months) for task in work.services]
    in_service = lesser(sum(serving, 0.0), _MOST_IN_SERVICE)
    teams, delay_h, queue_h = _queue(year, work, free, in_service)
    delays = {name: hours._replace(crew=queue_h) for name, hours in free.items()}
    stopped = {name: stopped_per_h(task, delays[name]._asdict()) for name, task in tasks.items()}
    down = computed_once(year.short_of_parts + sum(sum(causes.values()) for causes in stopped.values()))
    running = (1 - in_service) / (1 + down)

    @functools.cache
    def windiness(vessel: str, backup: str | None) -> tuple[Real, Real]:
        """The output in the storms and in the calm of a route, over the season's."""
        route = next(task.route for task in work.tasks if (task.job.vessel, task.job.backup) == (vessel, backup))
        in_storms = route.shortest(lambda leg: _stormy_output(year, period, leg)) / output
        return divide(in_storms, route.stormy, 1.0), lesser(greater(1 - in_storms, 0.0) / route.calm, 2.0)

    # An hour of storm is worth more than the mean, and an hour of work less.
    worth = down
    for name, task in tasks.items():
        stormy, calm = windiness(task.job.vessel, task.job.backup)
        causes = stopped[name]
        worth += causes["storm"] * (stormy - 1) + (causes["shift"] + causes["repair"]) * (calm - 1)
    calms = (windiness(task.job.vessel, task.job.backup)[1] for task in work.services)
    served = lesser(sum((share * calm for share, calm in zip(serving, calms, strict=True)), 0.0), _MOST_IN_SERVICE)
    return Season(
        delays=delays,
        in_service=in_service,
        running=running,
        down=(in_service + down) / (1 + down),
        made=output * (1 - served) / (1 + worth),
        lost=output * (served + worth) / (1 + worth),
        teams=teams,
        delay_h=delay_h,
        queue_h=queue_h,
        repairing={
            name: work.farm.turbines * running * task.load * task.job.technicians / task.route.calm
            for name, task in tasks.items()
        },
        service_calm=[task.route.calm for task in work.services],
    )


def unqueued(year: Year, work: Work, period: Period) -> dict[str, dict[str, Real]]:
    """The delays of each class in a period, if a team is always free."""
    return {name: _delays(year, period, task, year.logistics_h[name])._asdict() for name, task in work.repairs.items()}


def _delays(year: Year, period: Period, task: Task, logistics_h: tuple[Real, Real]) -> Delays:
    """All but the queue. A storm stops the clock of a job, at night as by day."""

    def on_turbine_h(leg: Leg) -> Real:
        return task.work_h * leg.stretch_h / leg.productive_h

    repair_h = computed_once(task.route.mean(on_turbine_h))
    shift_h = computed_once(
        task.route.mean(lambda leg: sum(off_shift_hours(leg.stretch_h, on_turbine_h(leg), year.relaxed)))
    )
    storm_h = task.route.shortest(
        lambda leg: period.table(places := year.places(leg.together)).delay_h(places, repair_h + shift_h)
    )
    return Delays(*logistics_h, 0.0, storm_h, shift_h, repair_h)


def _queue(year: Year, work: Work, free: Mapping[str, Delays], in_service: Real) -> tuple[Real, Real, Real]:
    """The teams, the mean time for which a failure holds one, and the wait for one.

    A turbine that is down for another cause does not fail, which thins the load.
    """
    tasks = work.repairs
    if not tasks:
        return 0.0, 0.0, 0.0
    loads = [task.per_h * (free[name].storm + free[name].shift + free[name].repair) for name, task in tasks.items()]
    teams = servers_of(loads, [teams_for(work, task, year.relaxed) for task in tasks.values()])
    others = year.short_of_parts + sum(task.per_h * task.stops * sum(free[name][:2]) for name, task in tasks.items())
    holding_h = divide(sum(loads), sum(task.per_h for task in tasks.values()))
    ratio = waiting_ratio(work.farm.turbines, teams, sum(loads) * (1 - in_service) / (1 + others))
    return teams, holding_h, holding_h * ratio


def _pace(task: Task, months: Months) -> Real:
    """The rate of a service in some months, over its mean for the year."""
    own = months_of(task)
    return own.shared_with(months) / months.length * 12 / own.length


def _stormy_output(year: Year, period: Period, leg: Leg) -> Real:
    return spline(period.table(places := year.places(leg.together)).stormy_output, *places)
