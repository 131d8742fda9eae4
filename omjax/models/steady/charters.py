"""Vessels on request: the batches in which they are hired, and the time paid for each job."""

from typing import NamedTuple

import jax.numpy as jnp

from omjax.models.steady.work import Task, Work
from omjax.scenario.schema import Failure
from omjax.scenario.vessel import Vessel
from omjax_kernels.logistics.lifting import chartered_hours, lifting_batch
from omjax_kernels.logistics.repairs import preparation_time
from omjax_kernels.maths.numerics import Real, divide


class Charter(NamedTuple):
    """How one vessel on request is hired for repairs."""

    arrival_h: Real
    """From the first failure of a batch until the vessel is there."""
    wait_h: Real
    """The mean wait of a failure, for the vessel and for the repairs before it."""
    batch: Real
    """Repairs in one hire."""
    paid_per_worked: Real
    """Hours paid for each hour that it is needed: above 1 with a charter period."""


def share_of(task: Task, vessel: str) -> Real:
    """The share of a task's jobs that a vessel does."""
    return sum(leg.share for leg in task.route.legs if leg.vessel == vessel)


def uses(task: Task, vessel: str) -> bool:
    """Whether a vessel has any part in a task."""
    return vessel in (task.job.vessel, task.job.backup)


def occupied_h(task: Task) -> Real:
    """Hours for which one job holds its vessel and crew, the storms that interrupt it included."""
    return task.in_progress_h / task.route.calm


def paid_per_worked(vessel: Vessel, hire_h: Real) -> Real:
    """Hours paid for each hour needed, in hires of a given mean length."""
    return 1.0 if vessel.charter_h is None else divide(chartered_hours(hire_h, vessel.charter_h), hire_h, 1.0)


def charters(work: Work) -> dict[str, Charter]:
    """Each vessel on request. All the classes of failure that need it share its batches."""
    return {name: _charter(work, name) for name, vessel in work.vessels.items() if vessel.is_chartered}


def logistics(task: Task, charters: dict[str, Charter]) -> tuple[Real, Real]:
    """The hours until a vessel on request arrives, and what a longer wait for the crew or the parts adds to them."""
    assert isinstance(task.job, Failure)
    arrival_h = task.route.mean(lambda leg: charters[leg.vessel].arrival_h if leg.vessel in charters else 0.0)
    return arrival_h, preparation_time(task.job.lead_time_h, arrival_h, task.job.preparation_h) - arrival_h


def batch_wait_h(task: Task, charters: dict[str, Charter]) -> Real:
    """The wait for a vessel on request, where the failures of a batch share its mobilisation."""
    return task.route.mean(lambda leg: charters[leg.vessel].wait_h if leg.vessel in charters else 0.0)


def _charter(work: Work, name: str) -> Charter:
    vessel = work.vessels[name]
    demand = [(task, task.per_h * share_of(task, name)) for task in work.repairs.values() if uses(task, name)]
    hazard_per_h = jnp.asarray(sum((per_h for _, per_h in demand), 0.0))
    repair_h = divide(sum(per_h * task.in_progress_h for task, per_h in demand), hazard_per_h)
    held_h = divide(sum(per_h * occupied_h(task) for task, per_h in demand), hazard_per_h)
    arrival_h = vessel.collection_h + vessel.mobilisation_h
    batch, wait_h = lifting_batch(work.farm.turbines, hazard_per_h, arrival_h, repair_h)
    return Charter(arrival_h, wait_h, batch, paid_per_worked(vessel, batch * held_h))
