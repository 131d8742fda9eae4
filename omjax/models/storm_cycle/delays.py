"""The hours for which one failure keeps its turbine down, by cause."""

from typing import NamedTuple

import jax.numpy as jnp

from omjax.models.storm_cycle.charters import Charter
from omjax.models.storm_cycle.work import Task, Work
from omjax.scenario.schema import Failure
from omjax_kernels.numerics import Real, divide
from omjax_kernels.repairs import catch_up_share, preparation_time, turbines_waiting
from omjax_kernels.storms import storm_averages


class Delays(NamedTuple):
    """Mean hours for one failure of a class."""

    storm: Real
    """Until the end of the storm in which it failed."""
    catch_up: Real
    """In the batches that crews work through after a storm."""
    repair: Real
    """Work in progress, in the steady state."""
    crew: Real
    """Waiting for a free crew."""
    lifting: Real
    """Waiting for a vessel on request."""
    preparation: Real
    """Waiting for parts or a diagnosis, beyond the vessel's mobilisation."""


def delays(work: Work, charters: dict[str, Charter]) -> dict[str, Delays]:
    """The delays of each class of failure."""
    groups: dict[tuple[str, str | None], list[Task]] = {}
    for task in work.repairs.values():
        groups.setdefault((task.job.vessel, task.job.backup), []).append(task)
    crew_load = work.farm.turbines * work.strain(work.repairs.values())
    cycles = {key: _storm_cycle(work, tasks, crew_load) for key, tasks in groups.items()}
    logistics = {name: _logistics(task, charters) for name, task in work.repairs.items()}
    preparing = sum(task.per_h * sum(logistics[name]) for name, task in work.repairs.items())
    crew_h = _crew_wait(work, preparing)
    result = {}
    for name, task in work.repairs.items():
        storm_h, rounds = cycles[task.job.vessel, task.job.backup]
        lifting_h, further_h = logistics[name]
        result[name] = Delays(storm_h, rounds * task.in_progress_h, task.in_progress_h, crew_h, lifting_h, further_h)
    return result


def _storm_cycle(work: Work, tasks: list[Task], crew_load: Real) -> tuple[Real, Real]:
    """For failures that the same storms hold up: their mean hours in storms, and repair times in catch-up."""
    stormy, calm, length_h, shape, scale_ratio = tasks[0].route.weather
    hazard_per_h = sum(task.per_h for task in tasks)
    crews = _crews(work, tasks)
    # The wait has a limit as failures become rare, and the gradient at a rate of zero needs it.
    hazard_per_h = jnp.maximum(hazard_per_h, 1e-12)
    storm = storm_averages(length_h * scale_ratio, shape, hazard_per_h, work.farm.turbines, crews)
    down_per_running = stormy * storm.down / (stormy * storm.running + calm)
    return down_per_running / hazard_per_h, stormy * storm.rounds + catch_up_share(stormy, calm, crew_load)


def _logistics(task: Task, charters: dict[str, Charter]) -> tuple[Real, Real]:
    """The wait for a vessel on request, and what preparation adds to its mobilisation."""
    assert isinstance(task.job, Failure)
    hired = [(leg.share, charters[leg.vessel]) for leg in task.route.legs if leg.vessel in charters]
    arrival_h = sum((share * charter.arrival_h for share, charter in hired), 0.0)
    ready_h = preparation_time(task.job.lead_time_h, arrival_h, task.job.preparation_h)
    return sum((share * charter.wait_h for share, charter in hired), 0.0), ready_h - arrival_h


def _crew_wait(work: Work, preparing: Real) -> Real:
    """Hours that a failure waits for a crew (eqs. 3-18 and 3-23). Services keep crews busy too."""
    repairing = sum((task.load for task in work.repairs.values()), 0.0)
    busy = repairing + sum(task.load for task in work.services)
    cycle = 1 + busy + preparing
    turbines = work.farm.turbines
    waiting = turbines_waiting(turbines, _crews(work, work.tasks), busy / cycle)
    hazard_per_h = sum((task.per_h for task in work.repairs.values()), 0.0)
    return divide(waiting * cycle / turbines * divide(repairing, busy), hazard_per_h)


def _crews(work: Work, tasks: list[Task]) -> Real:
    """How many jobs of a mix can go on at once. More than one for each turbine changes nothing."""
    turbines = work.farm.turbines
    return jnp.minimum(divide(sum((task.load for task in tasks), 0.0), work.strain(tasks), turbines), turbines)
