"""A wave device's power in the sea states of a series."""

import numpy as np
from numpy.typing import NDArray

from omjax.errors import InputError, notify
from omjax.scenario.schema import Farm
from omjax.weather.quantities import PEAK_PERIOD, WAVE_HEIGHT
from omjax.weather.record import Record

_MUCH_OUTSIDE = 0.1


def checked_columns(record: Record | None) -> tuple[str, str]:
    """Those that a power matrix needs, once the series is known to have them."""
    if record is None or WAVE_HEIGHT not in record.hours or PEAK_PERIOD not in record.hours:
        raise InputError(
            f"farm.power_matrix: it needs wave heights and periods, and {record.name if record else 'the scenario'} "
            "does not have both. Give such a series with --weather or site.weather, or set farm.capacity_factor."
        )
    return WAVE_HEIGHT, PEAK_PERIOD


def hourly_kw(farm: Farm, record: Record) -> NDArray[np.float64]:
    """Straight between the cells of the matrix, level for half a step beyond the outer ones, and zero further out."""
    return _in_matrix(farm, record)[0]


def mean_kw(farm: Farm, record: Record | None) -> NDArray[np.float64]:
    """Over a year, in which each month has its share."""
    checked_columns(record)
    assert record
    power_kw, inside = _in_matrix(farm, record)
    if not (known := np.isfinite(power_kw)).any():
        raise InputError(f"{record.name}: no hour has both a wave height and a period, as farm.power_matrix needs.")
    if not record.covers_a_year(PEAK_PERIOD):
        notify(f"{record.name} does not have the waves of a whole year, so energy comes from the months that it has.")
    if (outside := 1 - inside[known].mean()) > _MUCH_OUTSIDE:
        notify(f"{outside:.0%} of the hours of {record.name} lie outside farm.power_matrix, and make no power.")
    return np.asarray(np.average(power_kw[known], weights=record.season_weights(known)[known]))


def _in_matrix(farm: Farm, record: Record) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
    from scipy.interpolate import RegularGridInterpolator

    assert farm.power_matrix
    *axes, power_kw = map(np.array, farm.power_matrix)
    states = record.values(WAVE_HEIGHT), record.values(PEAK_PERIOD) * farm.period_ratio
    pairs = list(zip(axes, states, strict=True))
    inside = np.all([(v >= 1.5 * a[0] - a[1] / 2) & (v <= 1.5 * a[-1] - a[-2] / 2) for a, v in pairs], axis=0)
    at = np.transpose([np.clip(values, axis[0], axis[-1]) for axis, values in pairs])
    return RegularGridInterpolator(axes, power_kw, bounds_error=False)(at) * inside, inside
