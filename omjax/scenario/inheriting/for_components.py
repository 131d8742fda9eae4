"""What the sections of the component models take from the farm. It is traced, so nothing branches on a number."""

from collections.abc import Callable

from omjax.scenario.assets import is_on_the_grid
from omjax.scenario.contents import Contents
from omjax.scenario.inheriting.heir import Heir
from omjax.scenario.inheriting.hours import wait_for_vessel_h, work_h
from omjax.scenario.schema import HOURS_PER_YEAR, Failure

_BLADES = ("blade", "blades")


def complete_monitoring(farm: Contents, section: Heir) -> None:
    """A component is the class of failure of its name, or else that one of the farm's `components`."""
    _complete_turbine(farm, section)
    parts = section.entries(
        "components", lambda: [name for name, one in farm.failures.items() if not is_on_the_grid(one)]
    )
    for name, part in parts.items():
        if name in farm.failures or name in farm.components:
            _complete_part(farm, name, part)
        if name in farm.failures:
            _complete_watching(farm, farm.failures[name], section, part)
    # As in the farm's own models, a failure that says nothing is never caught, and costs no less if it is.
    failures = [farm.failures[name] for name in parts if name in farm.failures]
    section.take(detection=lambda: 0.0 if any(one.detection is not None for one in failures) else None)
    is_watched = not section.gives("detection")
    section.take(
        damage_share=lambda: 1.0 if is_watched or any(one.early_parts_cost is not None for one in failures) else None
    )


def complete_blades(farm: Contents, section: Heir) -> None:
    """A blade that fails is the failure, or the component, named `blade` or `blades`."""
    _complete_turbine(farm, section)
    if name := next((name for name in _BLADES if name in farm.failures or name in farm.components), None):
        section.take(
            failure_cost=lambda: _failure_cost(farm, name, section),
            failure_h=lambda: _mean(farm, name, work_h) + _mean(farm, name, _wait_h),
        )


def _complete_turbine(farm: Contents, section: Heir) -> None:
    if own := farm.farm:
        section.take(life_years=lambda: own.life_years)
        has_curve = bool(own.power_curve or own.power_matrix)
        is_rated = has_curve or own.rated_power_kw is not None
        if (has_curve and farm.site) or (is_rated and own.capacity_factor is not None):
            section.leave_open("mean_power_kw")


def _complete_part(farm: Contents, name: str, part: Heir) -> None:
    def mean_life_years() -> float:
        hazard = farm._hazard_per_h(name) if name in farm.failures else farm.components[name].hazard_per_h
        return 1 / _not_zero(hazard * HOURS_PER_YEAR * (farm.farm.failure_factor if farm.farm else 1.0))

    part.take(
        mean_life_years=mean_life_years,
        weibull_shape=lambda: farm.failures[name].weibull_shape if name in farm.failures else None,
        failure_cost=lambda: _failure_cost(farm, name, part),
        repair_h=lambda: _mean(farm, name, work_h),
        lead_time_h=lambda: _mean(farm, name, _wait_h),
    )


def _complete_watching(farm: Contents, failure: Failure, section: Heir, part: Heir) -> None:
    """What the whole section gives goes before what the farm says of one failure."""

    def damage_share() -> float | None:
        if section.gives("damage_share") or failure.early_parts_cost is None:
            return None
        vessel = _vessel_cost(farm, failure)
        return (failure.early_parts_cost + vessel) / _not_zero(failure.parts_cost + vessel)

    part.take(detection=lambda: None if section.gives("detection") else failure.detection, damage_share=damage_share)


def _not_zero(divisor: float) -> float:
    """Keeps a quotient and its slope finite, in single precision too."""
    return divisor + (divisor == 0) * 1e-12


def _mean(farm: Contents, name: str, of: Callable[[Contents, Failure], float]) -> float:
    """Over the classes into which the failures of a component fall."""
    shares = [(name, 1.0)] if name in farm.failures else farm.components[name].shares
    return sum(share * of(farm, farm.failures[one]) for one, share in shares)


def _failure_cost(farm: Contents, name: str, heir: Heir) -> float:
    heir.assume(
        "A failure costs its parts, and a vessel on request for one arrival and the days of the work. "
        "Crews, vessels on permanent hire and waits for weather are left out."
    )
    return _mean(farm, name, lambda farm, failure: failure.parts_cost + _vessel_cost(farm, failure))


def _vessel_cost(farm: Contents, failure: Failure) -> float:
    if not (vessel := farm.vessels[failure.vessel]).is_chartered:
        return 0.0
    hours_a_day = 24 if vessel.round_the_clock else farm._shifts.shift_h * farm._shifts.shifts_per_day
    return vessel.mobilisation_cost + vessel.day_rate * work_h(farm, failure) / hours_a_day


def _wait_h(farm: Contents, failure: Failure) -> float:
    """In hours of the turbine's whole output."""
    for_vessel = wait_for_vessel_h(farm.vessels[failure.vessel])
    return (failure.preparation_h + failure.lead_time_h + for_vessel) * failure.power_loss
