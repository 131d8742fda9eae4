"""Weather windows and waiting times, by season, for every combination of limits and window lengths."""

import functools
import math
from collections.abc import Mapping, Sequence
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax._version import __version__
from omjax.errors import InputError, notify
from omjax.files.numbers import parse_number
from omjax.weather.given import record_of
from omjax.weather.limits import Limit, checked_limits, checked_numbers
from omjax.weather.quantities import LIMIT_HEIGHT_M, SHEAR, WAVE_HEIGHT, WIND_SPEED
from omjax.weather.reading import WeatherSource
from omjax.weather.record import Record
from omjax.weather.seasons import Periods, Start, periods_of, season_names, season_starts
from omjax_kernels.access.windows import Windows, below, calm_ahead, count_windows, in_sector

WAVE_LIMITS_M = (1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 4.5, 5.0)
WINDOWS_H = (6, 12, 18, 24, 30, 36, 42, 48)

_LEAST_KNOWN = 0.8
_NOTABLY_MISSING = 0.05
_MOST_OUTSIDE_H = 24
_MOST_COUNTS = 5 * 10**7


def weather_windows(
    weather: WeatherSource,
    *,
    wave_limit_m: Any = None,
    period_limit_s: Any = None,
    wind_limit_m_s: Any = None,
    wind_sector_deg: Any = None,
    wave_sector_deg: Any = None,
    window_h: Any = WINDOWS_H,
    seasons: int | None = None,
    starts: str | Sequence[str] | None = None,
    shear: float = SHEAR,
    reading: Mapping[str, Any] | None = None,
) -> pd.DataFrame:
    """Count the windows in a weather file or DataFrame, with a row for each set of limits, season and length.

    An hour is workable if it is within every limit. Each limit is a number or several, and each sector a pair of
    directions such as `(340, 20)` or several. With none, the wave limits are 1 to 5 m. Wind limits are at 10 m, to
    which `shear` carries the wind. `seasons` is 1, 2, 4, 6 or 12, and `starts` their first days, as `"15 Mar"`.
    `reading` holds options of `read_weather`. With `seasons=12`, `plot` draws the table.

    The results are means over the years, with sample deviations: `windows`, `waiting_share`, `mean_wait_h` (the
    length of a stretch between windows) and `failure_wait_h` (from a random hour to the next window).
    """
    limits = {
        "wave_limit_m": wave_limit_m,
        "period_limit_s": period_limit_s,
        "wind_limit_m_s": wind_limit_m_s,
        "wind_sector_deg": wind_sector_deg,
        "wave_sector_deg": wave_sector_deg,
    }
    first_days = season_starts(seasons, starts)
    return _table(record_of(weather, reading), limits, window_h, first_days, shear)


def _table(
    record: Record, given: Mapping[str, Any], window_h: Any, starts: Sequence[Start], shear: float
) -> pd.DataFrame:
    limits = checked_limits(given) or checked_limits({"wave_limit_m": WAVE_LIMITS_M})
    lengths = _lengths(window_h)
    series = [_series(record, limit.column, shear) for limit in limits.values()]
    known = np.isfinite(np.sum(series, axis=0))
    if not known.any():
        raise InputError(f"{record.name}: there is no hour in which all of {', '.join(limits)} can be tried.")
    periods = periods_of(record.times, starts)
    if list(starts) == [(1, 1)] and len(known) >= 8760 and not _is_within(record, periods).any():
        # A series that holds a year, but no calendar year, would count its one summer twice.
        first = record.times[0].ceil("D")
        periods = periods_of(record.times, starts := [(first.month, min(first.day, 28 if first.month == 2 else 31))])
    found, period_h = _count(list(limits.values()), series, known, periods, lengths)

    names = season_names(starts)
    chosen = _chosen_periods(record, periods, period_h, names)
    statistics = [_over_years(found, period_h, *choice) for choice in chosen.values()]
    index = pd.MultiIndex.from_product(
        [*(limit.labels for limit in limits.values()), list(chosen), lengths], names=[*limits, "season", "window_h"]
    )
    columns = {name: np.stack([season[name] for season in statistics], axis=1).ravel() for name in statistics[0]}
    table = pd.concat([index.to_frame(index=False), pd.DataFrame(columns)], axis=1)
    table.attrs = {"version": __version__, "weather": record.name}
    _explain_blanks(record, table)
    return table


def _lengths(window_h: Any) -> NDArray[np.int64]:
    try:
        lengths = np.array(checked_numbers(window_h, 1, 8760))
        if (lengths % 1).any():
            raise ValueError(f"{lengths[lengths % 1 > 0][0]:g} is not a whole number of hours.")
    except ValueError as error:
        raise InputError(f"window_h: {error}") from None
    return lengths.astype(np.int64)


def _series(record: Record, column: str, shear: float) -> NDArray[np.float64]:
    if column != WIND_SPEED:
        return record.values(column, "a wave limit" if column == WAVE_HEIGHT else "a limit on it")
    try:
        (shear,) = checked_numbers(parse_number(shear), 0, 1)
    except ValueError as error:
        raise InputError(f"shear: {error}") from None
    wind = record.wind_at_limit_height(shear, "a wind limit")
    if record.wind_height_m is None:
        notify(f"{record.name}: it gives no height for its wind, which is taken to be at 10 m, where wind limits hold.")
    elif record.wind_height_m != LIMIT_HEIGHT_M:
        notify(
            f"Wind limits hold at 10 m, so the wind at {record.wind_height_m:g} m is carried there "
            f"with a shear of {shear:g}."
        )
    return wind


def _count(
    limits: list[Limit],
    series: list[NDArray[np.float64]],
    known: NDArray[np.bool_],
    periods: Periods,
    lengths: NDArray[np.int64],
) -> tuple[Windows, NDArray[np.intp]]:
    """The results as (set of limits, length, period), and each period's known hours.

    Hours that are missing end a calm, and are then cut out: they are neither calm nor waiting.
    """
    hours = np.flatnonzero(known)
    edges = np.searchsorted(hours, periods.edges)
    period_h = np.diff(edges)
    sizes = [len(limit.labels) for limit in limits]
    if (counts := math.prod(sizes) * len(lengths) * len(period_h)) > _MOST_COUNTS:
        raise InputError(
            f"{counts:,} counts, one for each set of limits, window length and season of each year, are past the "
            f"limit of {_MOST_COUNTS:,}. Try fewer values."
        )
    layout = hours[np.minimum(edges[:-1] + np.arange(period_h.max())[:, None], len(hours) - 1)].astype(np.int32)
    bounds = [
        limit.bounds[picks] for limit, picks in zip(limits, np.indices(sizes).reshape(len(sizes), -1), strict=True)
    ]
    with jax.enable_x64(True):
        found = _count_each(series, bounds, layout, period_h, lengths)
        return jax.tree.map(np.asarray, found), period_h


@jax.jit
def _count_each(
    series: list[jax.Array], bounds: list[jax.Array], layout: jax.Array, period_h: jax.Array, window_h: jax.Array
) -> Windows:
    def count(limits: list[jax.Array]) -> Windows:
        within = (
            (below if len(limit) == 1 else in_sector)(values, *limit)
            for values, limit in zip(series, limits, strict=True)
        )
        return count_windows(calm_ahead(functools.reduce(jnp.logical_and, within))[layout], period_h, window_h)

    # One set of limits at a time keeps the memory that of one series.
    return jax.lax.map(count, bounds)


def _is_within(record: Record, periods: Periods) -> NDArray[np.bool_]:
    full_h = np.diff(periods.edges)
    outside_h = full_h - np.diff(np.clip(periods.edges, 0, len(record.hours)))
    return outside_h <= np.minimum(_MOST_OUTSIDE_H, 0.05 * full_h)


def _chosen_periods(
    record: Record, periods: Periods, period_h: NDArray[np.intp], names: list[str]
) -> dict[str, tuple[NDArray[np.bool_], bool]]:
    """For each season, the periods to use, and whether they are whole. A season with no whole one uses its pieces."""
    full_h = np.diff(periods.edges)
    whole = _is_within(record, periods) & (period_h >= _LEAST_KNOWN * full_h)
    if (missing := np.max(1 - period_h / full_h, where=whole, initial=0.0)) > _NOTABLY_MISSING:
        notify(
            f"{record.name}: seasons with up to {missing:.0%} missing are counted on the hours that they have. If "
            "the gaps are in winter, the waits come out too short: more seasons would show that."
        )
    chosen, dropped = {}, 0
    for season, name in enumerate(names):
        mine = (periods.season == season) & (period_h > 0)
        if mine.any():
            is_whole = bool((mine & whole).any())
            chosen[name] = mine & whole if is_whole else mine, is_whole
            dropped += int(is_whole * (mine & ~whole).sum())
    if dropped:
        notify(
            f"{record.name}: left out are {dropped} of {len(full_h)} seasons, for being cut short by its ends or "
            f"more than {1 - _LEAST_KNOWN:.0%} missing."
        )
    if partial := [name for name, (_, is_whole) in chosen.items() if not is_whole]:
        notify(f"{record.name}: it has no whole {', '.join(partial)}, so the figures are for the hours that it has.")
    if absent := [name for name in names if name not in chosen]:
        notify(f"{record.name}: it has nothing of {', '.join(absent)}.")
    return chosen


def _over_years(
    found: Windows, period_h: NDArray[np.intp], used: NDArray[np.bool_], is_whole: bool
) -> dict[str, NDArray[Any]]:
    """One season's statistics, as (set of limits, length)."""
    count, share, mean_wait_h, failure_wait_h = (np.asarray(values)[..., used] for values in found)
    hours = period_h[used]
    failure_wait_h = np.where(np.isfinite(failure_wait_h), failure_wait_h, np.nan)
    if not is_whole:
        waits = np.round(share * hours / np.maximum(mean_wait_h, 1)).sum(axis=-1, keepdims=True)
        share, failure_wait_h = (np.average(v, -1, hours, keepdims=True) for v in (share, failure_wait_h))
        count, hours = count.sum(axis=-1, keepdims=True), hours.sum(keepdims=True)
        mean_wait_h = share * hours / np.maximum(waits, 1)

    def deviation(values: NDArray[np.float64]) -> NDArray[np.float64]:
        return values.std(axis=-1, ddof=1) if len(hours) > 1 else np.full(values.shape[:2], np.nan)

    return {
        "years": np.full(count.shape[:2], len(hours)),
        "hours": np.full(count.shape[:2], hours.mean()),
        "windows": count.mean(axis=-1),
        "waiting_share": share.mean(axis=-1),
        "waiting_share_std": deviation(share),
        "mean_wait_h": mean_wait_h.mean(axis=-1),
        "mean_wait_std_h": deviation(mean_wait_h),
        "failure_wait_h": failure_wait_h.mean(axis=-1),
        "failure_wait_std_h": deviation(failure_wait_h),
    }


def _explain_blanks(record: Record, table: pd.DataFrame) -> None:
    if (table["years"] == 1).any():
        notify(f"{record.name}: a deviation over years needs two of them, and is left blank where there is one.")
    if table["failure_wait_h"].isna().any():
        notify(f"{record.name}: for some limits it has no window at all, so the wait of a failure is left blank.")
