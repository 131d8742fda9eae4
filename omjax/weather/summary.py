"""What an analyst first asks of a weather series."""

import copy
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.errors import InputError, in_a_command
from omjax.weather.given import record_of
from omjax.weather.limits import checked_numbers
from omjax.weather.quantities import DIRECTIONS, WAVE_HEIGHT, WIND_SPEED
from omjax.weather.reading import WeatherSource
from omjax.weather.record import Record
from omjax.weather.runs import runs
from omjax.weather.storms import above, storm_sums, weibull_by_moments

WAVE_LIMITS_M = (0.5, 1.0, 1.25, 1.5, 1.75, 2.0, 2.5, 3.0, 4.0)
REFERENCE_M = 1.5

_MOST_GAPS_LISTED = 20
_NEARBY = np.geomspace(1 / 1.5, 1.5, 9)


@dataclass(frozen=True, repr=False, eq=False)
class WeatherSummary:
    """A series, with its span, gaps, monthly means, access, storms and wind."""

    hours: pd.DataFrame
    """As `read_weather` returns them."""
    _record: Record
    _facts: dict[str, Any]

    def to_dict(self) -> dict[str, Any]:
        """The figures as plain data, with None for what the series cannot tell."""
        return copy.deepcopy(self._facts)

    def __repr__(self) -> str:
        return f"<WeatherSummary of {self._record.name}: {len(self.hours):,} h of {', '.join(self.hours.columns)}>"


def describe_weather(
    weather: WeatherSource,
    *,
    wave_limit_m: Any = None,
    reading: Mapping[str, Any] | None = None,
    generate: int | None = None,
    seed: int = 0,
) -> WeatherSummary:
    """Describe a weather file or DataFrame, which is read with the options of `read_weather` in `reading`.

    Access and storms are given at each `wave_limit_m`, or else from 0.5 to 4 m. With `generate`, it describes so many
    years of synthetic weather like it, which `seed` fixes.
    """
    try:
        limits_m = checked_numbers(WAVE_LIMITS_M if wave_limit_m is None else wave_limit_m, 0, 100)
    except ValueError as error:
        raise InputError(f"{'--wave-limit' if in_a_command.get() else 'wave_limit_m'}: {error}") from None
    record = record_of(weather, reading)
    if generate is not None:
        from omjax.weather.generator import generated

        record = generated(record, generate, seed)
    return WeatherSummary(record.frame(), record, _facts(record, limits_m))


def _facts(record: Record, wave_limits_m: Sequence[float]) -> dict[str, Any]:
    """Means are of the hours that were not interpolated."""
    waves = record.values(WAVE_HEIGHT) if WAVE_HEIGHT in record.hours else None
    summary = {
        "source": record.name,
        "first_hour": record.times[0].isoformat(),
        "last_hour": record.times[-1].isoformat(),
        "hours": len(record.hours),
        "read_from": record.read_from,
        "lacks": record.lacks,
        "wind_height_m": record.wind_height_m,
        "columns": {column: _column(record, column) for column in record.hours.columns},
        "months": _months(record),
        "access": [] if waves is None else [_access(waves, limit_m) for limit_m in wave_limits_m],
        "storms": None if waves is None else _storms(waves),
        "wind": _wind(record) if WIND_SPEED in record.hours else None,
        "wind_wave_correlation": _correlation(record),
    }
    return _plain(summary)


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_plain(item) for item in value]
    value = value.item() if isinstance(value, np.generic | np.ndarray) else value
    return None if isinstance(value, float) and not np.isfinite(value) else value


def _column(record: Record, column: str) -> dict[str, Any]:
    measured, missing = record.measured(column), np.isnan(record.values(column))
    starts, lengths = runs(missing)
    longest = np.argsort(-lengths, kind="stable")[:_MOST_GAPS_LISTED]
    mean = measured.mean()
    if column in DIRECTIONS:
        mean = np.angle(np.exp(1j * np.radians(measured.dropna().to_numpy())).mean(), deg=True) % 360
    return {
        "mean": mean,
        "highest": None if column in DIRECTIONS else measured.max(),
        "measured_h": measured.count(),
        "interpolated_h": measured.isna().sum() - missing.sum(),
        "missing_h": missing.sum(),
        "gaps": len(starts),
        "longest_gaps": [{"from": record.times[starts[i]].isoformat(), "hours": lengths[i]} for i in longest],
    }


def _months(record: Record) -> list[dict[str, Any]]:
    month = record.times.month
    columns = {c: record.measured(c).groupby(month).mean() for c in record.hours.columns if c not in DIRECTIONS}
    if WAVE_HEIGHT in record.hours:
        waves = record.hours[WAVE_HEIGHT]
        calm = waves.notna() & ~above(waves.to_numpy(), REFERENCE_M)
        columns["access"] = calm.groupby(month).sum() / waves.groupby(month).count()
    return [{"month": m} | {name: values[m] for name, values in columns.items()} for m in sorted(set(month))]


def _access(waves: NDArray[np.float64], limit_m: float) -> dict[str, Any]:
    stormy, known = above(waves, limit_m), np.isfinite(waves)
    count, hours, squares = storm_sums(stormy)
    calms = runs(known & ~stormy)[1]
    scale_h, shape = weibull_by_moments(hours / count, squares / count) if count else (None, None)
    return {
        "wave_limit_m": limit_m,
        "access": calms.sum() / known.sum(),
        "storms": count,
        "mean_storm_h": hours / count if count else None,
        "mean_calm_h": calms.mean() if len(calms) else None,
        "weibull_scale_h": scale_h,
        "weibull_shape": shape,
    }


def _storms(waves: NDArray[np.float64]) -> dict[str, Any] | None:
    """The keys of `site.storms`, at 1.5 m if the series crosses it often enough, and else at its median."""
    for reference_m in (REFERENCE_M, round(float(np.nanmedian(waves)), 2)):
        middle = _access(waves, reference_m)
        if middle["storms"] and 0.02 < middle["access"] < 0.98 and reference_m > 0:
            break
    else:
        return None
    storms = {"wave_height_m": reference_m, "fraction": 1 - middle["access"]}
    storms |= {key: middle[key] for key in ("weibull_scale_h", "weibull_shape")}
    near = [row for ratio in _NEARBY if 0 < (row := _access(waves, reference_m * ratio))["access"] < 1]
    if len(near) > 2:
        limits = np.log([row["wave_limit_m"] for row in near])
        odds = np.log([row["access"] / (1 - row["access"]) for row in near])
        storms["fraction_exponent"] = np.clip(np.polyfit(limits, odds, 1)[0], 0, 8)
        storms["length_exponent"] = np.clip(np.polyfit(limits, np.log([r["mean_storm_h"] for r in near]), 1)[0], -3, 0)
    return storms


def _wind(record: Record) -> dict[str, Any] | None:
    """The keys of `site.wind`."""
    speeds = record.measured(WIND_SPEED)
    if not speeds.std() > 0:
        return None
    scale_m_s, shape = weibull_by_moments(speeds.mean(), (speeds**2).mean())
    return {"weibull_scale_m_s": scale_m_s, "weibull_shape": shape, "height_m": record.wind_height_m}


def _correlation(record: Record) -> float | None:
    if {WAVE_HEIGHT, WIND_SPEED} & set(record.lacks):
        return None
    both = record.measured(WAVE_HEIGHT).to_frame().join(record.measured(WIND_SPEED))
    return float(both.corr().to_numpy()[0, 1])
