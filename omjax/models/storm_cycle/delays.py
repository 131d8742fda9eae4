"""The hours for which one failure keeps its turbine down, by cause."""

from typing import NamedTuple

import jax.numpy as jnp

from omjax.models.steady.charters import Charter, batch_wait_h, logistics
from omjax.models.steady.work import Task, Work
from omjax.models.storm_cycle.climate import Measured, weather_of
from omjax_kernels.access.storms import storm_averages
from omjax_kernels.logistics.repairs import catch_up_share, turbines_waiting
from omjax_kernels.maths.numerics import Real, divide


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


def delays(work: Work, charters: dict[str, Charter], measured: Measured | None) -> dict[str, dict[str, Real]]:
    """The delays of each class of failure."""
    groups: dict[tuple[str, str | None], list[Task]] = {}
    for task in work.repairs.values():
        groups.setdefault((task.job.vessel, task.job.backup), []).append(task)
    crew_load = work.farm.turbines * work.strain(work.repairs.values())
    cycles = {key: _storm_cycle(work, measured, tasks, crew_load) for key, tasks in groups.items()}
    waits = {name: (batch_wait_h(task, charters), logistics(task, charters)[1]) for name, task in work.repairs.items()}
    preparing = sum(task.per_h * sum(waits[name]) for name, task in work.repairs.items())
    crew_h = _crew_wait(work, preparing)
    result = {}
    for name, task in work.repairs.items():
        storm_h, rounds = cycles[task.job.vessel, task.job.backup]
        lifting_h, further_h = waits[name]
        causes = Delays(storm_h, rounds * task.in_progress_h, task.in_progress_h, crew_h, lifting_h, further_h)
        result[name] = causes._asdict()
    return result


def _storm_cycle(work: Work, measured: Measured | None, tasks: list[Task], crew_load: Real) -> tuple[Real, Real]:
    """For failures that the same storms hold up: their mean hours in storms, and repair times in catch-up."""
    legs, stormy, calm = route = tasks[0].route
    weathers = {leg.vessel: weather_of(work.site, measured, leg.together) for leg in legs}
    length_h = route.shortest(lambda leg: weathers[leg.vessel].length_h)
    *_, shape, scale_ratio = weathers[legs[0].vessel]
    hazard_per_h = sum(task.per_h for task in tasks)
    crews = _crews(work, tasks)
    # The wait has a limit as failures become rare, and the gradient at a rate of zero needs it.
    hazard_per_h = jnp.maximum(hazard_per_h, 1e-12)
    storm = storm_averages(length_h * scale_ratio, shape, hazard_per_h, work.farm.turbines, crews)
    down_per_running = stormy * storm.down / (stormy * storm.running + calm)
    return down_per_running / hazard_per_h, stormy * storm.rounds + catch_up_share(stormy, calm, crew_load)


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
