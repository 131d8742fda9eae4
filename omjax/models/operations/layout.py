"""The work of a scenario as operations: one for each way in which a job can come about."""

from typing import Literal, NamedTuple

from omjax.models.fleet import carrier_of
from omjax.scenario import Scenario
from omjax.scenario.marine import Campaign, Grouping, Operations
from omjax.scenario.schema import Failure, Service
from omjax.weather.wait_tables import Months
from omjax_kernels.maths.numerics import Real

Kind = Literal["corrective", "early", "planned", "installation", "decommissioning"]
ONCE: tuple[Kind, ...] = ("installation", "decommissioning")
SUMMER, WINTER, WHOLE_YEAR = (3, 8), (9, 2), (1, 12)


class Row(NamedTuple):
    """One kind of operation. `early` is the repair of a failure that monitoring has seen coming."""

    keys: tuple[str, str]
    label: str
    """Its name in the results."""
    job: Failure | Service | Campaign
    kind: Kind

    @property
    def work_h(self) -> Real:
        """Hours of work on the device."""
        job = self.job
        if not isinstance(job, Failure):
            return job.duration_h
        if self.kind == "corrective":
            return job.diagnosis_h + job.repair_h
        return job.repair_h if job.early_repair_h is None else job.early_repair_h

    @property
    def parts_cost(self) -> Real:
        """Of each."""
        job = self.job
        if isinstance(job, Failure) and self.kind != "corrective" and job.early_parts_cost is not None:
            return job.early_parts_cost
        return job.parts_cost


def rows_of(scenario: Scenario) -> list[Row]:
    """The failures, each in all its kinds, then the services, and then the work that is done once."""
    rows = []
    for name, failure in scenario.failures.items():
        kinds: dict[Kind, object] = {"corrective": True, "early": failure.detection, "planned": failure.interval_h}
        rows += [Row(("failures", name), name, failure, kind) for kind, given in kinds.items() if given is not None]
    for name, service in scenario.service.items():
        rows.append(
            Row(("service", name), f"{name} (service)" if name in scenario.failures else name, service, "planned")
        )
    for kind in ONCE:
        rows += [Row((kind, name), name, job, kind) for name, job in getattr(scenario, kind).items()]
    return rows


def party_of(scenario: Scenario, row: Row) -> list[str]:
    """The vessels that go. One on request that has no speed stays at the farm, and a boat brings its crew."""
    job = row.job
    carrier = carrier_of(scenario.vessels, job.vessel) if scenario.vessels[job.vessel].speed_km_h is None else None
    return list(dict.fromkeys(filter(None, (job.vessel, job.second_vessel, job.third_vessel, carrier))))


def units_of(scenario: Scenario, job: Failure | Service | Campaign) -> Real:
    """How many things in the farm need it."""
    assert scenario.farm
    return scenario.farm.turbines if job.units is None else job.units


def grouping_of(scenario: Scenario, row: Row) -> tuple[Grouping, Real]:
    """Failures come one at a time, so only work that has a date can be grouped."""
    usual = scenario.operations or Operations()
    grouping = "series" if row.kind in ("corrective", "early") else row.job.grouping or usual.grouping
    return (
        grouping,
        1.0 if grouping == "series" else usual.group_size if row.job.group_size is None else row.job.group_size,
    )


def season_of(scenario: Scenario, row: Row) -> Months:
    """The months in which its wait begins. A service that has a season keeps to it."""
    job = row.job
    if isinstance(job, Service) and (job.season_start_month is not None or job.season_end_month is not None):
        first, last = job.season_start_month, job.season_end_month
        return 1 if first is None else first, 12 if last is None else last
    if (scenario.operations or Operations()).seasons == "actual":
        return WHOLE_YEAR
    return WINTER if row.kind == "corrective" else SUMMER
