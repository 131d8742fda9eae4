"""The work that is done in port: which vessels go, and how long their voyages take."""

from typing import NamedTuple

from omjax.scenario import Scenario
from omjax.scenario.schema import Failure, Service

UNBROKEN_H = 12.0
"""The end of a disconnection, or the start of a reconnection, that lies in one spell with the tow."""


class Towing(NamedTuple):
    """One voyage of a job in port."""

    party: tuple[str, ...]
    alone_h: float
    """From the port to the farm, without the turbine."""
    tow_h: float
    mounting_h: float
    unbroken_h: float

    @property
    def hours(self) -> float:
        """At sea, without any wait."""
        return self.alone_h + self.mounting_h + self.tow_h


def party_of(scenario: Scenario, job: Failure | Service) -> tuple[str, ...]:
    """The boats that take a job to port. With none, as for a helicopter's or where none has a speed, it stays."""
    if job.location != "port" or scenario.vessels[job.vessel].flies:
        return ()
    names = dict.fromkeys(name for name in (job.vessel, job.second_vessel, job.third_vessel) if name)
    boats = {name: vessel for name in names if not (vessel := scenario.vessels[name]).flies}
    return tuple(boats) if any(boat.speed_km_h or boat.towing_speed_km_h for boat in boats.values()) else ()


def quay_h_a_day(scenario: Scenario) -> float:
    """The hours for which the port works."""
    assert scenario.site and scenario.crew
    own = scenario.site.port and scenario.site.port.hours_per_day
    return own or min(round(scenario.crew.shifts_per_day) * scenario.crew.shift_h, 24.0)


def towing_of(scenario: Scenario, job: Failure | Service) -> Towing | None:
    """They keep the pace of the slowest, and in a tow that of the slowest that pulls."""
    assert scenario.site
    if not (party := party_of(scenario, job)):
        return None
    boats = [scenario.vessels[name] for name in party]
    alone = [boat.speed_km_h for boat in boats if boat.speed_km_h]
    pulling = [boat.towing_speed_km_h for boat in boats if boat.towing_speed_km_h]
    alone_h = scenario.site.tow_km / min(alone or pulling)
    tow_h = scenario.site.tow_km / min(pulling) if job.is_towed and pulling else alone_h
    mounting_h, is_unbroken = job.mounting_h / 2, isinstance(job, Failure) and job.one_window
    return Towing(party, alone_h, tow_h, mounting_h, mounting_h if is_unbroken else min(mounting_h, UNBROKEN_H))
