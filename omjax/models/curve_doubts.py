"""Notices of a power curve that does not fit its turbine, or its wind."""

import numpy as np

from omjax.errors import notify
from omjax.models.model import Setting
from omjax.models.output import each_type, hourly_output, plain_scale_at_hub
from omjax.scenario import Scenario
from omjax.scenario.assets import type_counts
from omjax.scenario.turbines import RATING_TOLERANCE
from omjax.weather.quantities import WIND_SPEED
from omjax.weather.record import Record

_LEAST_FACTOR, _MOST_FACTOR = 0.1, 0.8
_QUANTILES = (np.arange(500) + 0.5) / 500


def of_power_curve(setting: Setting) -> None:
    """Say if its top is far from the rated power, or if it gives a capacity factor that no farm has."""
    farm = setting.scenario.farm
    if farm is None or farm.capacity_factor is not None:
        return
    names = type_counts(farm) if farm.types else {}
    for name, (scenario, _) in zip(names or [""], each_type(setting.scenario), strict=True):
        kind = farm.types.get(name)
        _of_one(scenario, f"farm.types.{name}" if kind and kind.power_curve else "farm", setting.weather.given)


def _of_one(scenario: Scenario, section: str, record: Record | None) -> None:
    farm = scenario.farm
    if farm is None or not farm.power_curve:
        return
    top_kw = max(kw for _, kw in farm.power_curve)
    if farm.rated_power_kw and abs(top_kw / farm.rated_power_kw - 1) > RATING_TOLERANCE:
        notify(
            f"{section}.power_curve rises to {top_kw:,g} kW, but {section}.rated_power_kw is "
            f"{farm.rated_power_kw:,g}. The energy comes from the curve, so check its unit."
        )
    mean_kw = _mean_kw(scenario, record)
    if mean_kw is not None and not _LEAST_FACTOR <= mean_kw / top_kw <= _MOST_FACTOR:
        notify(
            f"{section}.power_curve gives a capacity factor of {mean_kw / top_kw:.0%} in this wind, where real farms "
            "have 20 to 65%. Check the curve's speeds, and the unit and height of the wind."
        )


def _mean_kw(scenario: Scenario, record: Record | None) -> float | None:
    """In the user's own wind of a whole year. A steady wind is a thought experiment, and may give any power."""
    farm, site = scenario.farm, scenario.site
    assert farm
    if site and record and WIND_SPEED in record.hours and record.covers_a_year(WIND_SPEED):
        is_steady = np.nanstd(record.values(WIND_SPEED)) < 0.01
        return None if is_steady else float(np.nanmean(hourly_output(scenario, record)))
    if site is None or (wind := site.wind) is None:
        return None
    speeds = plain_scale_at_hub(wind, farm) * (-np.log(_QUANTILES)) ** (1 / wind.weibull_shape)
    curve_m_s, curve_kw = np.array(farm.power_curve).T
    return float(np.interp(speeds, curve_m_s, curve_kw, left=0, right=0).mean())
