"""What the `fleet` section takes from the farm's crew, vessels, failures and service."""

import contextlib

from omjax.scenario.assets import is_on_the_grid, turbines_behind, units_of
from omjax.scenario.contents import Contents
from omjax.scenario.inheriting.heir import Heir
from omjax.scenario.inheriting.hours import wait_for_vessel_h, work_h
from omjax.scenario.lists import check_names
from omjax.scenario.schema import HOURS_PER_YEAR, Failure, Service
from omjax.scenario.vessel import Vessel

_USUAL_LEASE_DAYS = 30
_TECHNICIAN = "technician"


def complete_fleet(farm: Contents, fleet: Heir) -> None:
    """The crew is a kind of technician, each vessel a kind of vessel, and each failure and service a category."""
    jobs: dict[str, Failure | Service] = {**farm.service, **farm.failures}
    categories, vessels = fleet.entries("categories"), fleet.entries("vessels", lambda: farm.vessels)
    technicians = fleet.entries("technicians", lambda: [_TECHNICIAN] if farm.crew else [])
    if not fleet.gives("categories") or any(name in jobs and not one.is_complete for name, one in categories.items()):
        categories |= {name: fleet.entry("categories", name) for name in [*farm.failures, *farm.service]}
    daughters = [name for name, kind in vessels.items() if kind["kind"] == "daughter"]
    for name, category in categories.items():
        if name in jobs:
            _complete_category(farm, name, category, daughters)
        if farm.crew:
            category.take(technicians=lambda: tuple(dict.fromkeys([_TECHNICIAN, *technicians])))
        if farm.crew and _TECHNICIAN in _listed(category, "technicians"):
            technicians[_TECHNICIAN] = fleet.entry("technicians", _TECHNICIAN)
        vessels |= {one: fleet.entry("vessels", one) for one in _listed(category, "vessels") if one in farm.vessels}
    for name, kind in vessels.items():
        if name in farm.vessels:
            _complete_lease(name, farm.vessels[name], kind)
            _complete_voyages(farm, farm.vessels[name], kind)
    if crew := farm.crew:
        if _TECHNICIAN in technicians:
            technicians[_TECHNICIAN].take(cost_per_year=lambda: crew.cost_per_year)
        for kind in technicians.values():
            # A crew without a price is no reason to think that another kind is free.
            kind.take(cost_per_year=lambda: crew.cost_per_year or None)
        for kind in (*technicians.values(), *(kind for name, kind in vessels.items() if name not in farm.vessels)):
            kind.take(shift_h=lambda: crew.shift_h)


def _listed(category: Heir, key: str) -> tuple[str, ...]:
    with contextlib.suppress(ValueError):
        return check_names(category[key])
    return ()


def _complete_lease(name: str, vessel: Vessel, kind: Heir) -> None:
    is_chartered = vessel.is_chartered
    if is_chartered and not kind.gives("lease_days") and not vessel.charter_h:
        kind.assume(f"vessels.{name} has no charter_h, so it is leased for {_USUAL_LEASE_DAYS} days at a time.")
    if not kind.gives("max_count") and vessel.count:
        kind.assume("The plan chooses the number of leases, whatever a vessel's count.")

    def lease_cost() -> float:
        by_day = vessel.day_rate * kind["lease_days"] if is_chartered or vessel.hire != "on_request" else 0.0
        return by_day + (vessel.mobilisation_cost if is_chartered else 0.0)

    kind.take(
        kind=lambda: vessel.kind,
        lease_days=lambda: ((vessel.charter_h or 0) / 24 or _USUAL_LEASE_DAYS) if is_chartered else None,
        lease_cost=lease_cost,
        hour_rate=lambda: vessel.hour_rate if vessel.flies else None,
        max_count=lambda: 0 if vessel.count == 0 and not kind["min_count"] else None,
        preparation_h=lambda: wait_for_vessel_h(vessel),
    )
    # Days and limits say the same thing, so the farm's never displace those of the section.
    if not kind.gives("wave_limit_m") and not kind.gives("wind_limit_m_s"):
        kind.take(workable_days=lambda: vessel.accessibility and vessel.accessibility * kind["lease_days"])
    if kind["workable_days"] is None:
        kind.take(wave_limit_m=lambda: vessel.wave_limit_m, wind_limit_m_s=lambda: vessel.wind_limit_m_s)


def _complete_voyages(farm: Contents, vessel: Vessel, kind: Heir) -> None:
    def shifts_per_day() -> int:
        shifts = 2 if vessel.round_the_clock else farm._shifts.shifts_per_day
        return min(shifts, int(24 / kind["shift_h"] + 1e-9))

    def shift_h() -> float:
        hours = 12.0 if vessel.round_the_clock else farm._shifts.shift_h
        return float(min(hours, 24 / kind["shifts_per_day"]) if kind.gives("shifts_per_day") else hours)

    kind.take(shift_h=shift_h, shifts_per_day=shifts_per_day, passengers=lambda: vessel.passengers)
    if vessel.commutes:
        kind.take(speed_km_h=lambda: vessel.speed_km_h, transfer_h=lambda: vessel.transfer_h)
    if kind["speed_km_h"] and vessel.lives_at_sea:
        kind.assume(
            "A vessel that lives in the farm makes no voyage and no port call, and does one job at a time, so the plan "
            "asks for too many. Find their number with `omjax tune --model simulation`."
        )
        kind.take(distance_km=lambda: 0.0)
    elif kind["speed_km_h"] and kind["kind"] != "daughter" and farm.site and (base := farm.site.offshore_base):
        kind.take(distance_km=lambda: base.distance_km)


def _complete_category(farm: Contents, name: str, category: Heir, daughters: list[str]) -> None:
    job: Failure | Service
    if failure := farm.failures.get(name):
        job = failure
        category.take(
            rate_per_year=lambda: farm._hazard_per_h(name) * HOURS_PER_YEAR,
            work_h=lambda: work_h(farm, failure),
            logistics_h=lambda: failure.preparation_h + failure.lead_time_h,
        )
    else:
        job = service = farm.service[name]
        category.take(
            kind=lambda: "preventive",
            rate_per_year=lambda: HOURS_PER_YEAR / service.interval_h,
            work_h=lambda: service.duration_h / farm._shifts.efficiency,
        )

    def turbines_stopped() -> float:
        behind = 1.0
        if is_on_the_grid(job) and job.units != 0 and farm.farm:
            behind = turbines_behind(farm.farm, job)
        return behind * (failure.power_loss if failure else 1.0)

    def vessels() -> tuple[str, ...]:
        own = farm.vessels[job.vessel]
        more = daughters if daughters and own.commutes else []
        if more:
            category.assume("A daughter craft may serve whatever the crews go to from their base in each shift.")
        return tuple(dict.fromkeys(filter(None, [job.vessel, job.backup, *more])))

    category.take(team=lambda: job.technicians, turbines_stopped=turbines_stopped, vessels=vessels)
    if category["asset"] == "turbine":
        is_counted = farm.farm and (job.asset != "turbine" or job.applies_to)
        category.take(units=lambda: units_of(farm.farm, job) if farm.farm and is_counted else job.units)
