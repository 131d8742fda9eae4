"""What the `schedule` section takes from the farm's crew, vessels, failures and service."""

from collections.abc import Mapping
from typing import TypeVar

from omjax.scenario.assets import is_on_the_grid
from omjax.scenario.contents import Contents
from omjax.scenario.inheriting.heir import Heir
from omjax.scenario.inheriting.hours import work_h
from omjax.scenario.schedule import MOST_DAYS, MOST_TEAMS
from omjax.scenario.schema import HOURS_PER_YEAR, Crew, Failure, Service
from omjax.scenario.vessel import Vessel
from omjax_kernels.logistics.flights import round_trip_cost

_Job = TypeVar("_Job", bound=Failure | Service)


def complete_schedule(farm: Contents, schedule: Heir) -> None:
    """The schedule is for the work on turbines that the crews reach by their everyday vessels."""
    transport = schedule.entries("transport", lambda: _everyday(farm))
    own = {name: farm.vessels[name] for name in transport if name in farm.vessels}
    for name in own:
        _complete_transport(farm, name, transport[name])
    if farm.crew:
        _complete_shift(farm, farm.crew, own, schedule)
    for name, task in schedule.entries("tasks", lambda: _usual_tasks(farm)).items():
        if name in farm.service:
            _complete_task(farm, name, task)
    for name, breakdown in schedule.entries("failures").items():
        if name in farm.failures:
            _complete_breakdown(farm, name, breakdown)
    if farm.failures:
        _complete_replay(farm, schedule.part("replay"))


def _everyday(farm: Contents) -> list[str]:
    """The vessels that carry crews out in each shift, or else those on which they live."""
    there = [name for name, vessel in farm.vessels.items() if not vessel.is_chartered and vessel.count != 0]
    return [name for name in there if farm.vessels[name].commutes] or there


def _day_work(farm: Contents, jobs: Mapping[str, _Job]) -> dict[str, _Job]:
    vessels = _everyday(farm)
    return {
        name: job
        for name, job in jobs.items()
        if (job.vessel in vessels or job.backup in vessels) and not is_on_the_grid(job) and job.location == "site"
    }


def _sailing_h(farm: Contents, vessel: Vessel) -> float:
    """One way, without the transfer."""
    if not (farm.site and vessel.commutes and vessel.speed_km_h):
        return 0.0
    return vessel.voyage_km(farm.site.commute_km) / vessel.speed_km_h


def _complete_transport(farm: Contents, name: str, transport: Heir) -> None:
    vessel = farm.vessels[name]

    def cost_per_day() -> float:
        transport.assume("A day out costs one vessel's day rate, even on permanent hire.")
        if not vessel.flies:
            return vessel.day_rate
        transport.assume("A helicopter is paid for two round trips in a day.")
        flown_h = 2 * vessel.voyage_h(farm.site.commute_km if farm.site else 0.0)
        flights = 2 * float(round_trip_cost(vessel.hour_rate, flown_h, vessel.minimum_flight_h))
        return flights + (vessel.day_rate if vessel.hire == "permanent" else 0.0)

    transport.take(
        cost_per_day=cost_per_day,
        wave_limit_m=lambda: vessel.wave_limit_m,
        wind_limit_m_s=lambda: vessel.wind_limit_m_s,
    )
    if transport["wave_limit_m"] is None and transport["wind_limit_m_s"] is None:
        transport.assume(f"{name} has no wave_limit_m or wind_limit_m_s, so it goes in any weather.")


def _complete_shift(farm: Contents, crew: Crew, vessels: Mapping[str, Vessel], schedule: Heir) -> None:
    """The voyages are those of the slowest vessel."""

    def sailing_h() -> float:
        carriers = list(vessels.values()) or [farm.vessels[name] for name in _everyday(farm)]
        return max((_sailing_h(farm, vessel) for vessel in carriers), default=0.0)

    def teams() -> int | None:
        sizes = [job.technicians for job in _day_work(farm, farm.failures).values()]
        sizes += [job.technicians for job in _day_work(farm, farm.service).values()]
        if not (size := max(sizes, default=0)):
            return None
        count = min(max(1, crew.technicians // size), MOST_TEAMS)
        schedule.assume(f"The crew makes {count:g} {'team' if count == 1 else 'teams'} of {size:g}.")
        return count

    def shift_h() -> float:
        hours = float(min(crew.shift_h - 2 * sailing_h(), 24 - schedule["overtime_h"]))
        schedule.assume(f"A shift has {hours:.3g} h at the farm.")
        return hours

    schedule.take(
        teams=teams,
        shift_h=shift_h,
        shift_start_h=lambda: int(crew.shift_start_h + sailing_h() + 0.5) % 24,
        access_h=lambda: max((2 * vessel.transfer_h for vessel in vessels.values()), default=None),
    )


def _usual_tasks(farm: Contents) -> list[str]:
    services = _day_work(farm, farm.service).items()
    return [name for name, service in services if service.duration_h and service.interval_h <= 24 * MOST_DAYS]


def _complete_task(farm: Contents, name: str, task: Heir) -> None:
    def deadline_day() -> int:
        days = min(max(1, int(service.interval_h / 24)), MOST_DAYS)
        where = "" if task.gives("turbines") else " on every turbine"
        task.assume(f"service.{name} is open{where}, and due within {days} days.")
        return days

    service = farm.service[name]
    task.take(duration_h=lambda: service.duration_h / farm._shifts.efficiency)
    if not task.gives("deadline"):
        task.take(deadline_day=deadline_day)


def _complete_breakdown(farm: Contents, name: str, breakdown: Heir) -> None:
    breakdown.take(repair_h=lambda: work_h(farm, farm.failures[name]))


def _complete_replay(farm: Contents, replay: Heir) -> None:
    """It has one kind of failure: all that stop a turbine and need no other vessel, at their mean hours of work."""

    def hazards() -> dict[str, float]:
        failures = _day_work(farm, farm.failures).items()
        return {name: farm._hazard_per_h(name) for name, failure in failures if failure.power_loss == 1}

    def repair_h() -> float | None:
        hours = sum(hazard * work_h(farm, farm.failures[name]) for name, hazard in hazards().items() if hazard)
        return hours / sum(hazards().values()) if hours else None

    replay.take(failures_per_year=lambda: sum(hazards().values()) * HOURS_PER_YEAR, repair_h=repair_h)
