"""Notices of inputs that a farm model honours only in part."""

from omjax.errors import notify
from omjax.models.curve_doubts import of_power_curve
from omjax.models.model import Setting
from omjax.scenario.paths import sections
from omjax.scenario.schema import Job


def of_all(setting: Setting, always_gives_fuel: bool = False) -> None:
    """Those of every farm model."""
    farm, vessels = setting.scenario.farm, setting.scenario.vessels
    assert farm
    of_power_curve(setting)
    if farm.capacity_factor is not None and farm.rated_power_kw is None:
        source = "power_matrix" if farm.power_matrix else "power_curve"
        notify(f"{setting.name} does not use the shape of farm.{source}, as there is a capacity_factor.")
    names = [name for name, vessel in vessels.items() if vessel.power_kw is None and vessel.count != 0]
    if names and (always_gives_fuel or any(vessel.power_kw is not None for vessel in vessels.values())):
        notify(f"Fuel and CO₂ leave out the vessels with no power_kw: {', '.join(names)}.")


def of_pooled_crews(setting: Setting, tables: object) -> None:
    """Those of a model that counts seats and not vessels."""
    of_all(setting)
    scenario = setting.lowest
    for name, vessel in scenario.vessels.items():
        jobs = (job for job in scenario._jobs if name in (job.vessel, job.backup))
        team = max((job.technicians for job in jobs), default=0)
        if vessel.commutes and vessel.count != 0 and vessel.passengers is not None and vessel.passengers < team:
            notify(f"A team of {team:g} does not fit in one {name}. The seats of all of them are counted together.")


def of_closed_forms(setting: Setting, tables: object) -> None:
    """Those of the closed-form models."""
    of_pooled_crews(setting, tables)
    jobs = ((keys, job) for keys, job in sections(setting.scenario) if isinstance(job, Job))
    if paths := [".".join((*keys, "units")) for keys, job in jobs if job.units is not None]:
        notify(f"{setting.name} does not use the turbines behind {', '.join(paths)} (each such job stops one).")
