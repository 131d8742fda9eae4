"""The `fleet` section that a farm's crew, vessels, failures and service amount to."""

from omjax.errors import InputError, notify
from omjax.models.rates import hazard_per_h
from omjax.scenario import Scenario
from omjax.scenario.fleet import Category, Fleet, TechnicianKind, VesselKind
from omjax.scenario.schema import HOURS_PER_YEAR, Failure, Service
from omjax.scenario.vessel import Vessel

_USUAL_LEASE_DAYS = 30
_TECHNICIAN = "technician"


def fleet_of_farm(scenario: Scenario) -> Fleet:
    """One kind of technician, a kind for each vessel, and a category for each failure and service."""
    assert scenario.crew
    if twice := scenario.failures.keys() & scenario.service.keys():
        raise InputError(f"service.{min(twice)}: a failure has this name too. For a fleet plan, rename one.")
    notify(
        "The scenario has no fleet section, so the plan is for its failures and service. It chooses the numbers "
        "of technicians and leases itself, and leaves out parts, fixed costs and waits for weather."
    )
    technician = TechnicianKind(cost_per_year=scenario.crew.cost_per_year, shift_h=scenario.crew.shift_h)
    jobs: dict[str, Failure | Service] = {**scenario.failures, **scenario.service}
    return Fleet.model_construct(
        technicians={_TECHNICIAN: technician},
        vessels={name: _kind_of(scenario, name, vessel) for name, vessel in scenario.vessels.items()},
        categories={name: _category_of(scenario, name, job) for name, job in jobs.items()},
    )


def _kind_of(scenario: Scenario, name: str, vessel: Vessel) -> VesselKind:
    assert scenario.crew and scenario.site
    lease_days, is_chartered = 365.0, vessel.is_chartered
    if is_chartered:
        lease_days = vessel.charter_h / 24 if vessel.charter_h else _USUAL_LEASE_DAYS
    if is_chartered and not vessel.charter_h:
        notify(f"vessels.{name} has no charter_h, so it is leased for {_USUAL_LEASE_DAYS} days at a time.")
    is_paid_by_day = is_chartered or vessel.hire == "permanent"
    by_limits = vessel.accessibility is None
    return VesselKind.model_construct(
        kind=vessel.kind,
        lease_days=lease_days,
        lease_cost=vessel.day_rate * lease_days * is_paid_by_day + vessel.mobilisation_cost * is_chartered,
        hour_rate=vessel.hour_rate * vessel.flies,
        max_count=0 if vessel.count == 0 else None,
        shift_h=12.0 if vessel.round_the_clock else scenario.crew.shift_h,
        shifts_per_day=2 if vessel.round_the_clock else scenario.crew.shifts_per_day,
        speed_km_h=vessel.speed_km_h if vessel.commutes else None,
        distance_km=scenario.site.commute_km,
        transfer_h=vessel.transfer_h * vessel.commutes,
        passengers=vessel.passengers,
        preparation_h=(vessel.collection_h + vessel.mobilisation_h) * is_chartered,
        workable_days=None if vessel.accessibility is None else vessel.accessibility * lease_days,
        wave_limit_m=vessel.wave_limit_m if by_limits else None,
        wind_limit_m_s=vessel.wind_limit_m_s if by_limits else None,
    )


def _category_of(scenario: Scenario, name: str, job: Failure | Service) -> Category:
    assert scenario.crew and scenario.farm
    farm, stopped = scenario.farm, 1.0
    if job.units:
        stopped = farm.turbines / job.units if job.turbines_stopped is None else job.turbines_stopped
    if isinstance(job, Failure):
        # The year applies the failure factor, which the hazard holds already.
        rate = float(hazard_per_h(scenario, name)) * HOURS_PER_YEAR / (farm.failure_factor or 1)
        work_h, wait_h, stopped = (
            job.repair_h + job.diagnosis_h,
            job.preparation_h + job.lead_time_h,
            stopped * job.power_loss,
        )
    else:
        rate, work_h, wait_h = HOURS_PER_YEAR / job.interval_h, job.duration_h, 0.0
    return Category.model_construct(
        kind="corrective" if isinstance(job, Failure) else "preventive",
        units=job.units,
        rate_per_year=rate,
        work_h=work_h / scenario.crew.efficiency,
        team=job.technicians,
        logistics_h=wait_h,
        turbines_stopped=stopped,
        technicians=(_TECHNICIAN,),
        vessels=tuple(filter(None, [job.vessel, job.backup])),
    )
