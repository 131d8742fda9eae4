"""A scenario as the models that count in averages see it. Nothing here branches on a number."""

import dataclasses
import functools
from collections.abc import Callable
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np

from omjax.models.cash import cash_metrics, has_capex, mean_price
from omjax.models.histories import Drawn
from omjax.models.model import Metrics, Model, Setting
from omjax.models.output import rated_kw
from omjax.scenario import Scenario
from omjax.scenario.assets import at_most, by_type, share_of_turbines, turbines_behind, units_of
from omjax.scenario.layout import grid_move
from omjax.scenario.paths import with_value
from omjax.scenario.power_curve import PowerCurve
from omjax.scenario.schema import HOURS_PER_YEAR, Failure, Farm, Service
from omjax.scenario.vessel import Vessel
from omjax_kernels.access.days import MONTH_DAYS

_AT_ONCE = {"at_sea_h": 1e6, "speed_km_h": 1000.0}
_STEP_M_S = 1e-3


def pooled(scenario: Scenario, keeps_dates: bool) -> Scenario:
    """With one mean turbine, the mean cable of each kind, and the cost of each season spread over the year.

    A model that `keeps_dates` has the vessels that are chartered by season as booked ones.
    """
    farm, site = scenario.farm, scenario.site
    if farm is None or site is None:
        return scenario
    vessels = {name: _all_year(v, keeps_dates) for name, v in scenario.vessels.items() if v.season}
    changes: dict[str, Any] = {
        "farm": _mean_turbine(farm) if farm.types else farm,
        # The first permanent boat brings the crews of hired vessels, and stays the first.
        "vessels": {name: vessel for name, vessel in scenario.vessels.items() if name not in vessels} | vessels,
        "failures": {name: _mean_job(scenario, job, vessels) for name, job in scenario.failures.items()},
        "service": {name: _mean_job(scenario, job, vessels) for name, job in scenario.service.items()},
    }
    if farm.layout:
        spacing_km = farm.layout.mean_move_km / (grid_move(len(farm.layout.turbines)) or 1.0)
        changes["site"] = site.model_copy(update={"spacing_km": spacing_km})
    return scenario.model_copy(update=changes)


def _mean_turbine(farm: Farm) -> Farm:
    kinds = by_type(farm)
    changes: dict[str, Any] = {"rated_power_kw": None}
    if farm.capacity_factor is not None and all(k.rated_power_kw is not None or k.power_curve for k, _ in kinds):
        changes["rated_power_kw"] = sum(share * rated_kw(kind) for kind, share in kinds)
    curves = tuple((kind.power_curve, share) for kind, share in kinds if kind.power_curve)
    changes["power_curve"] = _mean_curve(curves) if len(curves) == len(kinds) else None
    if heights := [(kind.hub_height_m, share) for kind, share in kinds if kind.hub_height_m is not None]:
        changes["hub_height_m"] = sum(m * share for m, share in heights) / sum(share for _, share in heights)
    return farm.model_copy(update=changes)


@functools.lru_cache(maxsize=16)
def _mean_curve(curves: tuple[tuple[PowerCurve, float], ...]) -> PowerCurve:
    """It steps where one of them cuts in or out."""
    points = [np.array(curve).T for curve, _ in curves]
    speeds = np.concatenate([[own[0] - _STEP_M_S, *own, own[-1] + _STEP_M_S] for own, _ in points])
    speeds = np.unique(np.clip(speeds, min(own[0] for own, _ in points), max(own[-1] for own, _ in points)))
    powers = sum(
        share * np.interp(speeds, own[0], own[1], 0, 0) for own, (_, share) in zip(points, curves, strict=True)
    )
    return tuple(zip(speeds.tolist(), np.asarray(powers).tolist(), strict=True))


def _season_share(vessel: Vessel) -> Any:
    assert vessel.season
    first, last = vessel.season
    return sum(days * ((month - first) % 12 <= (last - first) % 12) for month, days in enumerate(MONTH_DAYS, 1)) / 365


def _all_year(vessel: Vessel, keeps_dates: bool) -> Vessel:
    if vessel.is_chartered and keeps_dates:
        return vessel.model_copy(update={"booked_dates": ("01-01 to 12-31",)})
    day_rate = vessel.day_rate * _season_share(vessel) + vessel.mobilisation_cost / 365
    stays = vessel.is_chartered and not vessel.round_the_clock
    own = {key: value for key, value in _AT_ONCE.items() if stays and getattr(vessel, key) is None}
    return vessel.model_copy(update={"hire": "permanent", "day_rate": day_rate, **own})


def _mean_job(scenario: Scenario, job: Failure | Service, seasonal: dict[str, Vessel]) -> Any:
    assert scenario.farm
    changes: dict[str, Any] = {}
    if job.asset != "turbine" and job.units is None:
        changes = {"units": units_of(scenario.farm, job), "turbines_stopped": turbines_behind(scenario.farm, job)}
    elif isinstance(job, Service) and job.applies_to:
        changes = {"interval_h": job.interval_h / share_of_turbines(scenario.farm, job)}
    if isinstance(job, Failure) and job.vessel in seasonal and not seasonal[job.vessel].season and not job.backup:
        wait_h = (1 - _season_share(scenario.vessels[job.vessel])) ** 2 * HOURS_PER_YEAR / 2
        changes["lead_time_h"] = job.lead_time_h + wait_h - at_most(job.lead_time_h, wait_h)
    return job.model_copy(update=changes) if changes else job


def _traced(scenario: Scenario, keeps_dates: bool) -> Scenario:
    assert scenario.farm and scenario.finance
    mean: Scenario = jax.tree.map(lambda leaf: jnp.asarray(leaf, float), pooled(scenario, keeps_dates))
    return with_value(mean, ("finance", "price_per_mwh"), mean_price(scenario.finance, scenario.farm.life_years))


@dataclasses.dataclass(frozen=True)
class _Run:
    run: Callable[[Scenario, Any, bool], Metrics]
    keeps_dates: bool
    with_irr: bool

    def __call__(self, scenario: Scenario, tables: Any, relaxed: bool) -> Metrics:
        metrics = self.run(_traced(scenario, self.keeps_dates), tables, relaxed)
        shape = jnp.broadcast_shapes(*map(jnp.shape, jax.tree.leaves((metrics, scenario))))
        found = metrics | (cash_metrics(scenario, metrics, self.with_irr) if "opex" in metrics else {})
        # A model that takes columns has seen only those that pooling kept.
        return {
            name: value if jnp.shape(value) == shape else jnp.broadcast_to(value, shape)
            for name, value in found.items()
        }


@dataclasses.dataclass(frozen=True)
class _Draw:
    draw: Callable[[Scenario, Any], Drawn]
    keeps_dates: bool

    def __call__(self, scenario: Scenario, tables: Any) -> Drawn:
        with jax.enable_x64(True):
            mean = jax.tree.map(float, _traced(scenario, self.keeps_dates))
        return self.draw(mean, tables)


def pooled_setting(model: Model, setting: Setting) -> Setting:
    """What a model knows before it is traced."""
    if not model.is_pooled:
        return setting
    scenario, lowest, highest = (pooled(each, model.keeps_dates) for each in setting[1:4])
    return setting._replace(scenario=scenario, lowest=lowest, highest=highest)


def pooled_model(model: Model, setting: Setting) -> Model:
    """One that takes the scenario as it is, and gives the metrics of its cash flow too."""
    if not model.is_pooled:
        return model
    histories = model.histories and _Draw(model.histories, model.keeps_dates)
    return dataclasses.replace(model, run=_Run(model.run, model.keeps_dates, has_capex(setting)), histories=histories)
