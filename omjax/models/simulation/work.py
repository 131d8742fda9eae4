"""The kinds of job in a scenario, and the order in which they get crews."""

import math
from typing import Literal, NamedTuple

from omjax.models.fleet import backup_of, carrier_of, helpers_of
from omjax.models.rates import hazard_per_h
from omjax.models.simulation.towing import Towing, towing_of
from omjax.scenario import Scenario
from omjax.scenario.assets import is_on_the_grid, share_of_turbines, units_of
from omjax.scenario.schema import Failure, Service

_SHORTEST_H = 0.01

Kind = Literal["failure", "early", "planned", "service"]


class Work(NamedTuple):
    """A class of failure, its early repairs, its planned renewals, or a service. Each is a row of `tasks`."""

    name: str
    job: Failure | Service
    kind: Kind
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
    helpers: tuple[str, ...]
    towing: Towing | None

    @property
    def is_service(self) -> bool:
        """Whether it is a service."""
        return self.kind == "service"

    @property
    def is_preventive(self) -> bool:
        """Whether it is work on a part that has not broken down."""
        return self.kind in ("early", "planned")

    @property
    def path(self) -> str:
        """Its place in the scenario."""
        return f"{'service' if self.is_service else 'failures'}.{self.name}"

    @property
    def price(self) -> float:
        """Of its parts."""
        if self.is_preventive and isinstance(self.job, Failure) and self.job.early_parts_cost is not None:
            return self.job.early_parts_cost
        return self.job.parts_cost

    @property
    def at_the_farm(self) -> tuple[str, ...]:
        """The vessels that may take its teams to a turbine, or work with them there."""
        return () if self.towing else tuple(filter(None, (self.job.vessel, self.backup, self.carrier, *self.helpers)))


def works_of(scenario: Scenario) -> list[Work]:
    """Failures in the order of the file, then their early repairs, then their planned renewals, then services."""
    failures = scenario.failures.items()
    return [
        *(_work(scenario, name, failure, "failure") for name, failure in failures),
        *(_work(scenario, name, failure, "early") for name, failure in failures if failure.detection is not None),
        *(_work(scenario, name, failure, "planned") for name, failure in failures if failure.interval_h is not None),
        *(_work(scenario, name, service, "service") for name, service in scenario.service.items()),
    ]


def least_work_h(scenario: Scenario) -> float:
    """The hours on a turbine that hold `crew.minimum_work_h` of work."""
    assert scenario.crew
    return max(scenario.crew.minimum_work_h / scenario.crew.efficiency, _SHORTEST_H)


def _work(scenario: Scenario, name: str, job: Failure | Service, kind: Kind) -> Work:
    assert scenario.farm and scenario.crew
    if isinstance(job, Service):
        work_h, per_h = job.duration_h, 1 / job.interval_h
    else:
        repair_h = job.repair_h if kind == "failure" or job.early_repair_h is None else job.early_repair_h
        work_h = repair_h + job.diagnosis_h * (kind != "planned")
        share = {"early": job.detection or 0.0, "failure": 1 - (job.detection or 0.0)}.get(kind, 0.0)
        per_h = float(hazard_per_h(scenario, name)) * share / share_of_turbines(scenario.farm, job)
        per_h = 1 / job.interval_h if kind == "planned" and job.interval_h else per_h
    hours, towing = max(work_h, _SHORTEST_H) / scenario.crew.efficiency, towing_of(scenario, job)
    least_h = hours if isinstance(job, Failure) and job.one_window else min(hours, least_work_h(scenario))
    units = round(units_of(scenario.farm, job))
    if towing:
        return Work(name, job, kind, 0, hours, least_h, units, units * per_h, None, None, (), towing)
    team, carrier = round(job.technicians), carrier_of(scenario.vessels, job.vessel)
    others = backup_of(scenario, job), carrier if carrier != job.vessel and team > 0 else None
    helpers = tuple(helpers_of(scenario, job.vessel))
    return Work(name, job, kind, team, hours, least_h, units, units * per_h, *others, helpers, None)


def is_grid_failure(work: Work) -> bool:
    """Whether it is a fault of a substation or a cable."""
    return is_on_the_grid(work.job) and not work.is_service


def queue_order(scenario: Scenario, works: list[Work]) -> list[tuple[tuple[float, ...], int, bool]]:
    """Each queue as its rank, its work's row and whether its jobs are begun. Within a rank the oldest job is first.

    Work by vessels on request comes first, since their days cost most. The queues for berths come last, by themselves.
    """
    assert scenario.crew
    queues = []
    for row, work in enumerate(works):
        is_hired = scenario.vessels[work.job.vessel].is_chartered or work.towing is not None
        priority = math.inf if work.job.priority is None or work.is_preventive else work.job.priority
        for is_begun in (True, False):
            waits = not is_begun and (is_hired or scenario.crew.unfinished_first)
            place = (row, not is_begun) if priority == math.inf else (0, 0)
            queues.append(((work.towing is not None, not is_hired, waits, priority, *place), row, is_begun))
    return sorted(queues)
