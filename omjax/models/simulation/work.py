"""The kinds of job in a scenario, and the order in which they get crews."""

import math
from typing import NamedTuple

from omjax.models.fleet import backup_of, carrier_of
from omjax.models.rates import hazard_per_h
from omjax.scenario import Scenario
from omjax.scenario.schema import Failure, Service

_SHORTEST_H = 0.01


class Work(NamedTuple):
    """A class of failure, those of its failures that are caught early, or a service. Each is a row of `tasks`."""

    name: str
    job: Failure | Service
    is_early: bool
    team: int
    hours: float
    """On the turbine, at the crew's efficiency."""
    least_h: float
    """The shortest first visit."""
    units: int
    per_h: float
    """The jobs that open in the whole farm, with every turbine running."""
    backup: str | None
    carrier: str | None

    @property
    def is_service(self) -> bool:
        """Whether it is a service."""
        return isinstance(self.job, Service)

    @property
    def path(self) -> str:
        """Its place in the scenario."""
        return f"{'service' if self.is_service else 'failures'}.{self.name}"

    @property
    def price(self) -> float:
        """Of its parts."""
        if self.is_early and isinstance(self.job, Failure) and self.job.early_parts_cost is not None:
            return self.job.early_parts_cost
        return self.job.parts_cost


def works_of(scenario: Scenario) -> list[Work]:
    """Failures in the order of the file, then their early repairs, then services."""
    failures = scenario.failures.items()
    return [
        *(_work(scenario, name, failure, False) for name, failure in failures),
        *(_work(scenario, name, failure, True) for name, failure in failures if failure.detection is not None),
        *(_work(scenario, name, service, False) for name, service in scenario.service.items()),
    ]


def least_work_h(scenario: Scenario) -> float:
    """The hours on a turbine that hold `crew.minimum_work_h` of work."""
    assert scenario.crew
    return max(scenario.crew.minimum_work_h / scenario.crew.efficiency, _SHORTEST_H)


def _work(scenario: Scenario, name: str, job: Failure | Service, is_early: bool) -> Work:
    assert scenario.farm and scenario.crew
    if isinstance(job, Service):
        work_h, per_h = job.duration_h, 1 / job.interval_h
    else:
        repair_h = job.early_repair_h if is_early and job.early_repair_h is not None else job.repair_h
        share = job.detection or 0.0
        work_h, per_h = (
            job.diagnosis_h + repair_h,
            float(hazard_per_h(scenario, name)) * (share if is_early else 1 - share),
        )
    hours, team = max(work_h, _SHORTEST_H) / scenario.crew.efficiency, round(job.technicians)
    least_h = hours if isinstance(job, Failure) and job.one_window else min(hours, least_work_h(scenario))
    units = round(scenario.farm.turbines if job.units is None else job.units)
    carrier = carrier_of(scenario.vessels, job.vessel)
    is_carried = carrier != job.vessel and team > 0
    backup = backup_of(scenario, job)
    return Work(
        name, job, is_early, team, hours, least_h, units, units * per_h, backup, carrier if is_carried else None
    )


def queue_order(scenario: Scenario, works: list[Work]) -> list[tuple[tuple[float, ...], int, bool]]:
    """Each queue as its rank, its work's row and whether its jobs are begun. Within a rank the oldest job is first.

    Work by vessels on request comes first, since their days cost most.
    """
    assert scenario.crew
    queues = []
    for row, work in enumerate(works):
        is_hired = scenario.vessels[work.job.vessel].is_chartered
        priority = math.inf if work.job.priority is None or work.is_early else work.job.priority
        for is_begun in (True, False):
            waits = not is_begun and (is_hired or scenario.crew.unfinished_first)
            place = (row, not is_begun) if priority == math.inf else (0, 0)
            queues.append(((not is_hired, waits, priority, *place), row, is_begun))
    return sorted(queues)
