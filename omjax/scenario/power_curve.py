"""A turbine's power curve, written in the scenario, kept in a table beside it, or named from the catalogue."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import TypeAlias

from pydantic import ValidationInfo

from omjax.errors import InputError, quoted
from omjax.files.numbers import format_number, parse_number
from omjax.scenario.turbines import TURBINES
from omjax.scenario.weather_file import whole_path

PowerCurve: TypeAlias = tuple[tuple[float, float], ...]

_MOST_POINTS = 2000
_SPEED = re.compile(r"speed|wind|m/s|^(ws|v|u)\b", re.IGNORECASE)
_POWER = re.compile(r"power(?!.*coef)|(?<![a-z])[km]w(?![a-z])|^p\b", re.IGNORECASE)


def check_power_curve(value: object, info: ValidationInfo) -> PowerCurve:
    """Points of (m/s, kW) in order of speed. A table's path starts at the scenario's folder."""
    folder = (info.context or {}).get("folder", Path())
    if isinstance(value, str) and names_a_turbine(value, folder):
        if value not in TURBINES:
            raise ValueError(f"there is no file or turbine {quoted(value)}. The turbines are {', '.join(TURBINES)}.")
        pairs = list(TURBINES[value].items())
    elif isinstance(value, str | Path):
        pairs = read_points(Path(whole_path(value, folder)))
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


def read_points(path: Path) -> list[tuple[float, float]]:
    """The wind speeds in m/s and the powers in kW of a table."""
    from omjax.files.tables import read_table

    def header_score(names: Sequence[str]) -> int:
        return min(2, sum(bool(_SPEED.search(name) or _POWER.search(name)) for name in names))

    table = read_table(path, header_score, spare_columns=True)
    names = list(table.cells.columns)
    powers = [name for name in names if _POWER.search(name)]
    speeds = [name for name in names if _SPEED.search(name) and name not in powers]
    if len(speeds) != 1 or len(powers) != 1:
        raise InputError(
            f'{path}: expected one column of wind speed and one of power, headed as in "wind_speed_m_s,power_kw", '
            f"but found {', '.join(names)}."
        )
    if re.search(r"knot|\bkn|\bkts?\b|km.?h|mph", speeds[0], re.IGNORECASE):
        raise InputError(f"{path}: give {speeds[0]} in m/s.")
    unit = re.search(r"(?<![a-z])([km]?w)(?![a-z])", powers[0].lower())
    to_kw = {"w": 1e-3, "kw": 1.0, "mw": 1e3}[unit[1] if unit else "kw"]
    return list(zip(table.numbers(speeds[0]), table.numbers(powers[0]) * to_kw, strict=True))
