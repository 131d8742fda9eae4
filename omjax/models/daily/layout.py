"""The queues of a scenario, in the order in which they are served."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from omjax.scenario import Scenario
from omjax.scenario.schema import Failure, Service
from omjax.scenario.vessel import Vessel

NOBODY = "."
SHORTEST_H = 0.01


class Row(NamedTuple):
    """One queue: a class of failure, those of its failures that are caught early, or a service."""

    name: str
    job: Failure | Service
    is_early: bool = False

    @property
    def is_service(self) -> bool:
        """Whether it is a service."""
        return isinstance(self.job, Service)

    @property
    def work_h(self) -> Array:
        """That of one job."""
        job = self.job
        if isinstance(job, Service):
            return jnp.maximum(job.duration_h, SHORTEST_H)
        repair_h = job.early_repair_h if self.is_early and job.early_repair_h is not None else job.repair_h
        return jnp.maximum(job.diagnosis_h + repair_h, SHORTEST_H)

    @property
    def needs_one_window(self) -> bool:
        """Whether a job needs one unbroken spell."""
        return isinstance(self.job, Failure) and self.job.one_window


def with_a_queue(scenario: Scenario) -> Scenario:
    """Arrays need a row, so a farm with no work at all gets a class that never fails, with no valid name."""
    if scenario.failures or scenario.service:
        return scenario
    never = Failure(rate_per_year=0, repair_h=1, technicians=0, vessel=NOBODY)
    vessels = scenario.vessels | {NOBODY: Vessel(round_the_clock=True)}
    return scenario.model_copy(update={"failures": {NOBODY: never}, "vessels": vessels})


def rows_of(scenario: Scenario) -> list[Row]:
    """Work by vessels on request comes first, then by `priority`, and then breakdowns, early repairs and services."""
    rows = [Row(name, failure) for name, failure in scenario.failures.items()]
    rows += [Row(name, failure, True) for name, failure in scenario.failures.items() if failure.detection is not None]
    rows += [Row(name, service) for name, service in scenario.service.items()]

    def place(row: Row) -> float:
        if scenario.vessels[row.job.vessel].is_chartered:
            return -1 if calls_a_vessel(scenario, row) else 0
        return row.job.priority if row.job.priority and not row.is_early else float("inf")

    return sorted(rows, key=place)


def calls_a_vessel(scenario: Scenario, row: Row) -> bool:
    """Whether a vessel is ordered for the queue's jobs. Those of the others are sent out shift by shift."""
    vessel = scenario.vessels[row.job.vessel]
    return vessel.is_chartered and not vessel.is_booked and not row.is_service


def renews(vessel: Vessel) -> bool:
    """Whether a vessel on request stays for as long as it has work."""
    return not (vessel.booked_dates or vessel.season) and (vessel.renews or vessel.charter_h is None)


def requested(scenario: Scenario, rows: list[Row]) -> dict[str, tuple[int, ...]]:
    """The vessels that failures call for, each with its queues, in the order of those."""
    names = [row.job.vessel for row in rows if calls_a_vessel(scenario, row)]
    return {name: tuple(i for i, other in enumerate(names) if other == name) for name in names}


def booked(scenario: Scenario, rows: list[Row]) -> list[str]:
    """The vessels with work that come on fixed dates."""
    working = {row.job.vessel for row in rows}
    return [name for name, v in scenario.vessels.items() if name in working and v.is_chartered and v.booked_dates]
