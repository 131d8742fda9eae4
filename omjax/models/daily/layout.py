"""The queues of a scenario, in the order in which they are served."""

from typing import NamedTuple

from omjax.scenario import Scenario
from omjax.scenario.schema import Failure, Service
from omjax.scenario.vessel import Vessel

NOBODY = "."


class Row(NamedTuple):
    """One queue: a class of failure, those of its failures that are caught early, or a service."""

    name: str
    job: Failure | Service
    is_early: bool = False

    @property
    def is_service(self) -> bool:
        """Whether it is a service."""
        return isinstance(self.job, Service)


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
            return 0
        return row.job.priority if row.job.priority and not row.is_early else float("inf")

    return sorted(rows, key=place)


def requested(scenario: Scenario, rows: list[Row]) -> dict[str, tuple[int, ...]]:
    """The vessels that failures call for, each with its queues."""
    queues = {
        name: tuple(i for i, row in enumerate(rows) if row.job.vessel == name and not row.is_service)
        for name, vessel in scenario.vessels.items()
        if vessel.is_chartered
    }
    return {name: mine for name, mine in queues.items() if mine}
