"""The wait of each operation for its weather window."""

import functools
import itertools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import jax.numpy as jnp
import numpy as np
from jax import Array

from omjax.models.limits import check_whole_year, wind_limits_apply
from omjax.models.model import Setting
from omjax.models.operations.layout import Row, party_of, rows_of, season_of
from omjax.models.site_weather import WindHeight
from omjax.scenario import Scenario
from omjax.scenario.paths import with_values
from omjax.scenario.vessel import Vessel
from omjax.scenario.weather_file import WeatherFile
from omjax.weather.quantities import LIMIT_HEIGHT_M, WAVE_HEIGHT, WIND_SPEED
from omjax.weather.record import Record
from omjax.weather.wait_tables import WAVE_LIMITS_M, WINDOWS_H, Scale, wait_table
from omjax_kernels.maths.lanes import column
from omjax_kernels.maths.numerics import Real, between, computed_once, lesser
from omjax_kernels.maths.splines import curve_around, line_around, weighted

_MOST_WIND_M_S = 100
_NO_LIMIT_M = float(WAVE_LIMITS_M.values[-1])


class Measured(NamedTuple):
    """The waits of a series, for the seasons and the whole wind speeds that the designs of a run can need."""

    mean_h: Any
    """As (season, wind, wave limit, window). The first wind is no limit."""
    longest_h: Any
    """As (wind, wave limit)."""
    seasons: Any
    """The place of each season by its first and last month, or NaN."""
    winds: Any
    """The place of each wind speed, or NaN."""
    calm: Any
    """The share of the time within each wave limit."""
    wind_height: WindHeight | None


def has_limits(scenario: Scenario, row: Row) -> bool:
    """Whether any weather can hold it up."""
    limits = ((v.wave_limit_m, v.wind_limit_m_s, v.accessibility) for v in _party(scenario, row))
    return any(limit is not None for limit in itertools.chain([row.job.wave_limit_m], *limits))


def _party(scenario: Scenario, row: Row) -> list[Vessel]:
    return [scenario.vessels[name] for name in party_of(scenario, row)]


def measure(setting: Setting, record: Record) -> Measured:
    """Tabulate the waits."""
    ends = setting.lowest, setting.scenario, setting.highest
    waves = record.values(WAVE_HEIGHT, "the wait for a weather window")
    check_whole_year(record)
    spans = (
        np.array([season_of(end, row) for end, row in zip(ends, rows, strict=True)], int)
        for rows in zip(*map(rows_of, ends), strict=True)
    )
    seasons = tuple(sorted({months for span in spans for months in itertools.product(*map(_between, span.T))}))
    height = setting.weather.wind_height(record) if wind_limits_apply(setting.scenario, record) else None
    winds = _winds(ends, height) if height else []
    # Every limit above the strongest wind lets the same hours through.
    limits = np.minimum(winds, math.ceil(record.hours[WIND_SPEED].max())) if winds else []
    limits, places = np.unique(limits, return_inverse=True)
    tables = [wait_table(record, seasons, limit) for limit in (math.inf, *limits)]
    season_places, wind_places = np.full((12, 12), np.nan), np.full(_MOST_WIND_M_S + 2, np.nan)
    season_places[tuple(np.array(seasons).T - 1)] = np.arange(len(seasons))
    wind_places[winds] = 1 + places
    return Measured(
        np.stack([table.mean_h for table in tables], axis=1),
        np.stack([table.longest_h for table in tables]),
        season_places,
        wind_places,
        np.searchsorted(np.sort(waves), WAVE_LIMITS_M.values + 1e-9) / np.isfinite(waves).sum(),
        height,
    )


def _between(values: Any) -> range:
    return range(int(min(values)), int(max(values)) + 1)


def _winds(ends: Sequence[Scenario], height: WindHeight) -> list[int]:
    """The whole speeds of the series' wind around each limit, with one to spare on either side."""
    sites = [end.site for end in ends if end.site]
    shears = {(site.weather or WeatherFile()).shear for site in sites}
    factors = [
        float(height.factor(with_values(site, {"weather.shear": shear}) if site.weather else site, LIMIT_HEIGHT_M))
        for site, shear in itertools.product(sites, shears)
    ]
    speeds: set[int] = set()
    for name in {name for row in rows_of(ends[1]) for name in party_of(ends[1], row)}:
        if limits := [limit / f for end in ends if (limit := end.vessels[name].wind_limit_m_s) for f in factors]:
            low, high = (min(int(limit), _MOST_WIND_M_S) for limit in (min(limits), max(limits)))
            speeds |= set(range(max(low - 1, 0), min(high + 3, _MOST_WIND_M_S + 2)))
    return sorted(speeds)


def waits(
    scenario: Scenario, measured: Measured | None, rows: Sequence[Row], window_h: Array, relaxed: bool
) -> tuple[Array, Array]:
    """The mean wait for windows that are (..., row, lane), and whether the series has none so long."""
    if measured is None:
        return jnp.zeros_like(window_h), jnp.zeros_like(window_h, bool)
    limited = np.array([has_limits(scenario, row) for row in rows])[:, None]
    first, last = (column(months, float) for months in zip(*(season_of(scenario, row) for row in rows), strict=True))
    season = _entry(measured.seasons[_index(jnp.round(first) - 1), _index(jnp.round(last) - 1)])
    wind = _wind(scenario, measured, rows)
    wave = _place(WAVE_LIMITS_M, column([_wave_limit(scenario, measured, row) for row in rows], float))
    sizes = measured.mean_h.shape
    around = [season], wind, (curve_around if relaxed else line_around)(wave, sizes[2])
    mean_h = weighted(measured.mean_h, [*around, line_around(_place(WINDOWS_H, window_h), sizes[3])])
    longest_h = measured.longest_h[wind[0][0], _index(wave + 1e-3)]
    return limited * computed_once(mean_h), limited & (window_h - 1e-3 > longest_h)


def _index(place: Array) -> Array:
    return jnp.nan_to_num(place).astype(jnp.int32)


def _entry(place: Array, weight: Real = 1.0) -> tuple[Array, Array]:
    """A place that was not tabulated makes the wait NaN."""
    return _index(place), weight + 0 * place


def _place(scale: Scale, value: Array) -> Array:
    starts = [0.0, *(end for end, _ in scale.stretches)]
    steps = (
        (between(value, start, end) - start) / step for start, (end, step) in zip(starts, scale.stretches, strict=False)
    )
    return computed_once(functools.reduce(jnp.add, steps))


def _wave_limit(scenario: Scenario, measured: Measured, row: Row) -> Real:
    """The lowest of the limits. A vessel that gives a share of the time works in the calmest such share."""
    limits = [
        v.wave_limit_m if v.accessibility is None else jnp.interp(v.accessibility, measured.calm, WAVE_LIMITS_M.values)
        for v in _party(scenario, row)
    ]
    return _lowest([row.job.wave_limit_m, *limits], _NO_LIMIT_M)


def _lowest(limits: Sequence[Real | None], otherwise: float) -> Real:
    given = [limit for limit in limits if limit is not None]
    return functools.reduce(lesser, given) if given else otherwise


def _wind(scenario: Scenario, measured: Measured, rows: Sequence[Row]) -> list[tuple[Array, Array]]:
    if measured.wind_height is None:
        return [_entry(jnp.zeros((1, 1)))]
    assert scenario.site
    limits = [[v.wind_limit_m_s for v in _party(scenario, row) if v.accessibility is None] for row in rows]
    limited = np.array([any(limit is not None for limit in row) for row in limits])[:, None]
    speed = column([_lowest(row, 0.0) for row in limits], float) / measured.wind_height.factor(
        scenario.site, LIMIT_HEIGHT_M
    )
    around = line_around(lesser(speed + 1e-5, _MOST_WIND_M_S), len(measured.winds))
    return [_entry(jnp.where(limited, measured.winds[index], 0.0), weight) for index, weight in around]
