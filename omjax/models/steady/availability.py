"""From the delay of each failure to the farm's availability and the causes of its downtime."""

import functools
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

import jax.numpy as jnp

from omjax.models.spares import Spares
from omjax.models.steady.charters import occupied_h, share_of, uses
from omjax.models.steady.work import Task, Work, at_least_one
from omjax.scenario.schema import HOURS_PER_YEAR, Failure
from omjax_kernels.maths.numerics import Real, computed_once, greater, mean_survival, slope_once

Delays: TypeAlias = Mapping[str, Real]
"""The mean hours for which one failure keeps its turbine down, by cause. One cause is `repair`."""


class Outcome(NamedTuple):
    """How the year goes for one turbine."""

    availability: Real
    derating: Real
    by_cause_h: dict[str, Real]
    by_class_h: dict[str, Real]
    failures: dict[str, Real]
    exposed_h: Real
    """Hours of the year in which it would be open to failure, if all work could be done."""
    kept: Real
    """The share of those that is left when turbines stand still for work that is never done."""
    workload: Real
    """The work asked of the scarcest of technicians, seats and vessels, over what they can do."""


class Burden(NamedTuple):
    """What keeps the turbines from running."""

    causes: Sequence[str]
    delays: Mapping[str, Delays]
    """For each class of failure."""
    in_service: Real
    spares: Spares
    demand: Real
    """The workload if every turbine always ran."""


def balance(work: Work, burden: Burden, sheltering: Sequence[str] | None = None) -> Outcome:
    """Share out the year.

    Only a running turbine fails, so every delay is first taken per running hour. If these add up to r, the turbine
    runs for ``1 / (1 + r)`` of the time (Cao 2015, eq. 3-14), however large r is. If `sheltering` names some causes,
    only those lower the number of failures.
    """
    stopped = {name: stopped_per_h(task, burden.delays[name]) for name, task in work.repairs.items()}
    by_cause = {cause: sum((causes[cause] for causes in stopped.values()), 0.0) for cause in burden.causes}
    short_of_parts = burden.spares.stopped
    down = slope_once(short_of_parts + sum(by_cause.values()))
    derated = sum(_derated(task, burden.delays[name]) for name, task in work.repairs.items())
    derated += burden.spares.derated
    running = (1 - burden.in_service) / (1 + down)

    workload = computed_once(burden.demand * running)
    kept, lost = _kept_running(work, running, workload)

    running_h = HOURS_PER_YEAR * running
    by_cause_h = {cause: running_h * share for cause, share in by_cause.items()} | {
        "spares": running_h * short_of_parts,
        "service": HOURS_PER_YEAR * burden.in_service,
        "overload": running_h * lost,
    }
    exposed_h = running_h if sheltering is None else HOURS_PER_YEAR / (1 + sum(by_cause[c] for c in sheltering))
    return Outcome(
        availability=running * kept,
        derating=derated / (1 + down + derated),
        by_cause_h=by_cause_h,
        by_class_h={name: running_h * sum(causes.values()) for name, causes in stopped.items()},
        failures={name: task.per_h * exposed_h * kept for name, task in work.repairs.items()},
        exposed_h=exposed_h,
        kept=kept,
        workload=workload,
    )


def running_with_parts(work: Work, delays: Mapping[str, Delays]) -> Real:
    """The share of the turbines that run if every part is at hand, as far as the crews can keep them running."""
    down = sum(sum(stopped_per_h(task, delays[name]).values()) for name, task in work.repairs.items())
    running = (1 - work.in_service) / (1 + down)
    return running / greater(running * demand(work, work.tasks), 1.0)


def stopped_per_h(task: Task, delays: Delays) -> dict[str, Real]:
    """Hours stopped per running hour. After a partial loss, the turbine stops only for the work itself."""
    assert isinstance(task.job, Failure)
    stops = task.job.power_loss >= 1
    per_h = jnp.where(stops, task.per_h, 0.0)
    waits: dict[str, Real] = {cause: per_h * hours for cause, hours in delays.items()}
    return waits | {"repair": task.per_h * jnp.where(stops, delays["repair"], task.work_h)}


def _derated(task: Task, delays: Delays) -> Real:
    """Hours of full output lost per running hour while the turbine runs at reduced power."""
    assert isinstance(task.job, Failure)
    loss = jnp.where(task.job.power_loss >= 1, 0.0, task.job.power_loss)
    return task.per_h * loss * (sum(delays.values()) - task.work_h)


def demand(work: Work, staffed: Iterable[Task]) -> Real:
    """The workload that some tasks give the crews, and all the vessels on request. Work is done between storms."""
    limits = [work.strain(staffed, lambda task: task.per_h * occupied_h(task))]
    for name, vessel in work.vessels.items():
        if vessel.is_chartered and vessel.count is not None:
            held = (task.per_h * occupied_h(task) * share_of(task, name) for task in work.tasks if uses(task, name))
            limits.append(sum(held) / at_least_one(vessel.count))
    return work.farm.turbines * functools.reduce(jnp.maximum, limits)


def _kept_running(work: Work, running: Real, workload: Real) -> tuple[Real, Real]:
    """Of the running time, the shares that are left and lost when not all the work can be done.

    Turbines overdue for repair or service stand still, until the rest ask for no more than the crews can
    do. A job that is not possible at all stops its turbine for the rest of the farm's life.
    """
    coped = 1 / jnp.maximum(workload, 1.0)
    stranding_per_h = sum((task.per_h * (1 - task.possible) for task in work.tasks), 0.0)
    alive, stranded = mean_survival(stranding_per_h * HOURS_PER_YEAR * work.farm.life_years * running * coped)
    return computed_once(coped * alive), computed_once(coped * (jnp.maximum(workload - 1, 0.0) + stranded))
