"""A turbine's power curve, written in the scenario, kept in a table beside it, or named from the catalogue."""

import contextlib
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

from pydantic import ValidationInfo

from omjax.errors import quoted
from omjax.files.numbers import format_number, parse_number
from omjax.scenario.turbines import TURBINES
from omjax.scenario.weather_file import whole_path

PowerCurve: TypeAlias = tuple[tuple[float, float], ...]

_MOST_POINTS = 2000


@dataclass(frozen=True)
class _RatedFile:
    file: str | Path
    rated_kw: float


def check_power_curve(value: object, info: ValidationInfo) -> PowerCurve:
    """Points of (m/s, kW) in order of speed. A table's path starts at the scenario's folder."""
    folder = (info.context or {}).get("folder", Path())
    rated_kw = None
    if isinstance(value, _RatedFile):
        rated_kw, value = value.rated_kw if value.rated_kw > 0 else None, value.file
    if isinstance(value, str) and names_a_turbine(value, folder):
        if value not in TURBINES:
            raise ValueError(f"there is no file or turbine {quoted(value)}. The turbines are {', '.join(TURBINES)}.")
        pairs = list(TURBINES[value].items())
    elif isinstance(value, str | Path):
        pairs = read_points(Path(whole_path(value, folder)), rated_kw)
    elif isinstance(value, dict):
        pairs = list(value.items())
    elif isinstance(value, list | tuple) and all(isinstance(p, list | tuple) and len(p) == 2 for p in value):
        pairs = list(value)
    else:
        raise ValueError("expected wind speeds in m/s with powers in kW, as {4: 77, 5: 190}, or a file's path.")
    points = sorted((parse_number(speed), parse_number(power)) for speed, power in pairs)
    if not 2 <= len(points) <= _MOST_POINTS:
        raise ValueError(f"a power curve has from 2 to {_MOST_POINTS:,} points, not {len(points):,}.")
    for (speed, power), before in zip(points, [(None, None), *points], strict=False):
        shown = format_number(speed)
        if not 0 <= speed <= 100:
            raise ValueError(f"the wind speed {shown} is out of range. It must be from 0 to 100 m/s.")
        if not 0 <= power <= 100_000:
            raise ValueError(f"the power at {shown} m/s is {format_number(power)}. It must be from 0 to 100,000 kW.")
        if speed == before[0]:
            raise ValueError(f"the wind speed {shown} is given twice.")
    if not any(power for _, power in points):
        raise ValueError("the power is zero at every wind speed.")
    return tuple(points)


def names_a_turbine(text: str, folder: Path) -> bool:
    """Whether it is a bare word, and no file has that name."""
    return bool(re.fullmatch(r"[\w -]+", text)) and not os.path.lexists(whole_path(text, folder))


def with_rating(farm: Any) -> Any:
    """A farm's data, in which the file of a power curve comes with the rated power that its shares may be of."""
    if isinstance(farm, dict) and isinstance(types := farm.get("types"), dict):
        farm = farm | {"types": {name: with_rating(kind) for name, kind in types.items()}}
    with contextlib.suppress(ValueError):
        if isinstance(farm, dict) and isinstance(file := farm.get("power_curve"), str | Path):
            return farm | {"power_curve": _RatedFile(file, parse_number(farm.get("rated_power_kw")))}
    return farm


def read_points(path: Path, rated_kw: float | None = None) -> list[tuple[float, float]]:
    """The wind speeds in m/s and the powers in kW of a file."""
    from omjax.scenario.curve_files import points_of

    return points_of(path, rated_kw)
