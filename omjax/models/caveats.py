"""Notices of inputs that a farm model honours only in part."""

from omjax.errors import notify
from omjax.models.curve_doubts import of_power_curve
from omjax.models.model import Model, Setting
from omjax.scenario.paths import sections
from omjax.scenario.schema import Failure, Job


def of_all(setting: Setting, always_gives_fuel: bool = False) -> None:
    """Those of every farm model."""
    farm, vessels = setting.scenario.farm, setting.scenario.vessels
    assert farm
    of_power_curve(setting)
    if farm.capacity_factor is not None and farm.rated_power_kw is None and not farm.types:
        source = "power_matrix" if farm.power_matrix else "power_curve"
        notify(f"{setting.name} does not use the shape of farm.{source}, as there is a capacity_factor.")
    names = [name for name, vessel in vessels.items() if vessel.power_kw is None and vessel.count != 0]
    if names and (always_gives_fuel or any(vessel.power_kw is not None for vessel in vessels.values())):
        notify(f"Fuel and CO₂ leave out the vessels with no power_kw: {', '.join(names)}.")


def of_pooling(setting: Setting, model: Model) -> None:
    """What a model that counts in averages makes of the keys that only the simulation follows in full."""
    scenario, vessels = setting.scenario, setting.scenario.vessels
    assert scenario.farm
    jobs = {".".join(keys): job for keys, job in sections(scenario) if isinstance(job, Job)}
    failures = {path: job for path, job in jobs.items() if isinstance(job, Failure)}
    seasonal = [name for name, v in vessels.items() if v.season and not (v.is_chartered and model.keeps_dates)]
    approximations = {
        "one turbine, with the mean curve, height and failure rate": ["farm.types"] * bool(scenario.farm.types),
        "the mean number of turbines behind each cable or substation": [
            f"{path}.asset" for path, job in jobs.items() if job.asset != "turbine" and job.units is None
        ]
        * bool(model.reads.ways_of(("failures", "*", "turbines_stopped"))),
        "the mean rate over the life": [
            f"{path}.{key}" for path, job in failures.items() for key in ("by_month", "by_age") if getattr(job, key)
        ],
        "a vessel that is there all year at the season's cost, after the mean wait for that season": [
            f"vessels.{name}.hire" for name in seasonal
        ],
        "a boat with no voyage and no crew change": [
            f"vessels.{name}" for name, v in vessels.items() if v.lives_at_sea
        ],
    }
    if found := [f"{', '.join(paths)} by {how}" for how, paths in approximations.items() if paths]:
        notify(f"{setting.name} approximates {'; '.join(found)}. Check the design with --model simulation.")
    if helpers := [name for name, vessel in vessels.items() if (vessel.helps or vessel.mother) and vessel.count != 0]:
        notify(f"{setting.name} pays for {', '.join(helpers)}, but gives no vessel a share of another's jobs.")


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
    on_grid = ((*keys, "units" if job.asset == "turbine" else "asset") for keys, job in jobs if job.units is not None)
    if paths := list(map(".".join, on_grid)):
        notify(f"{setting.name} does not use the turbines behind {', '.join(paths)} (each such job stops one).")
