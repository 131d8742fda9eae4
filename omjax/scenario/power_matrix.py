"""A wave device's power by wave height and period, written in the scenario or kept in a table beside it."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationInfo

from omjax.errors import InputError, notify, quoted
from omjax.files.numbers import format_number, parse_number
from omjax.scenario.weather_file import whole_path

_MOST_ALONG = 200
_LIMIT_MB = 10
_NUMBER = r"\d+(?:[.,]\d+)?(?:e[+-]?\d+)?"
_LABEL = re.compile(
    rf"(?:[a-z]+\s*=?\s*)?({_NUMBER})(?:\s*(?:-|–|to)\s*({_NUMBER}))?\s*[ms]?", re.IGNORECASE | re.ASCII
)
_HEIGHT = re.compile(r"\b(h_?(s|m0)|height|m|to|upper|max|mid\w*|cent(re|er))(?![a-z])", re.IGNORECASE)


class PowerMatrix(NamedTuple):
    """The power in kW at each significant wave height, and within that at each period."""

    heights_m: tuple[float, ...]
    periods_s: tuple[float, ...]
    power_kw: tuple[tuple[float, ...], ...]

    def as_data(self) -> dict[float, dict[float, float]]:
        """As a scenario file has it."""
        return _nested(*self)


def check_power_matrix(value: object, info: ValidationInfo) -> PowerMatrix:
    """A cell that is not given is zero. A table's path starts at the scenario's folder."""
    if isinstance(value, str | Path):
        value = _read_cells(Path(whole_path(value, (info.context or {}).get("folder", Path()))))
    if not isinstance(value, dict) or not all(isinstance(row, dict) for row in value.values()):
        raise ValueError(
            "expected wave heights in m, each with periods in s and kW, as {2: {7: 90}}, or a file's path."
        )
    cells = {(parse_number(h), parse_number(t)): parse_number(kw) for h, row in value.items() for t, kw in row.items()}
    if len(cells) < sum(map(len, value.values())):
        raise ValueError("a wave height or a period is given twice.")
    heights, periods = (tuple(sorted({cell[axis] for cell in cells})) for axis in (0, 1))
    if not all(2 <= len(axis) <= _MOST_ALONG for axis in (heights, periods)):
        raise ValueError(f"a power matrix has from 2 to {_MOST_ALONG} wave heights, and as many periods.")
    for (height, period), power in cells.items():
        if not (0 <= height <= 30 and 0 <= period <= 40 and 0 <= power <= 100_000):
            raise ValueError(
                f"{format_number(power)} kW at {format_number(height)} m and {format_number(period)} s is out of "
                "range. Heights run from 0 to 30 m, periods to 40 s and power to 100,000 kW."
            )
    if not any(cells.values()):
        raise ValueError("the power is zero in every sea state.")
    return PowerMatrix(heights, periods, tuple(tuple(cells.get((h, t), 0.0) for t in periods) for h in heights))


def _label(cell: str) -> float | None:
    """The value that a row or a column stands for, which for a bin such as 1-1.5 is its middle."""
    match = _LABEL.fullmatch(cell)
    ends = [float(end.replace(",", ".")) for end in match.groups() if end] if match else []
    return sum(ends) / len(ends) if ends else None


def _is_label(cell: str) -> bool:
    return _label(cell) is not None


def _header_score(names: Sequence[str]) -> int:
    return min(2, sum(_label(name) is not None for name in names))


def _read_cells(path: Path) -> dict[float, dict[float, float]]:
    from omjax.files.grids import read_grid
    from omjax.files.tables import Table, rows_under
    from omjax.files.text import read_bytes

    cells, _, separator, *_ = read_grid(read_bytes(path, _LIMIT_MB), str(path), _header_score)
    rows = cells.to_numpy().tolist()
    advice = f"{path}: expected a row of periods in s, and under it a row for each wave height in m, with its kW."
    if (header := next((i for i, row in enumerate(rows) if _header_score(row) == 2), None)) is None:
        raise InputError(advice)
    across = {i: label for i, cell in enumerate(rows[header]) if i and (label := _label(cell)) is not None}
    body = rows_under(cells, header, str(path))
    named = [i for i in range(min(across)) if _HEIGHT.search(rows[header][i]) and all(body.iloc[:, i].map(_is_label))]
    # A period that cannot be read would leave its powers to be taken for the heights.
    for i in range(max(named) + 1 if named else min(across), len(rows[header])):
        if i not in across and (body.iloc[:, i] != "").any():
            raise InputError(f"{path} row {cells.index[header]}: {quoted(rows[header][i])} is not a period in s.")
    labels, powers = body.iloc[:, min(across) - 1].map(_label), body.iloc[:, list(across)]
    kept = labels.notna() | (powers != "").any(axis=1)
    down, along = labels[kept].tolist(), list(across.values())
    if labels[kept].isna().any() or not down or any(len(set(axis)) < len(axis) for axis in (down, along)):
        raise InputError(advice)
    names = [f"under {rows[header][i]}" for i in across]
    table = Table(str(path), powers[kept].set_axis(names, axis=1).replace(["", "-", "–"], "0"), separator)
    unit = re.search(r"(?<![a-zA-Z])([kKM]?W)(?![a-zA-Z])", " ".join(map(" ".join, rows[: header + 1])))
    to_kw = {"W": 1e-3, "MW": 1e3}.get(unit[1] if unit else "", 1.0)
    by_column = [table.numbers(name) * to_kw for name in names]
    if min(down) > min(along) and max(down) > max(along):
        notify(f"{path}: its columns have the lower values, so they are taken as the wave heights.")
        return _nested(along, down, by_column)
    return _nested(down, along, zip(*by_column, strict=True))


def _nested(heights: Iterable[float], periods: Sequence[float], rows: Iterable[Any]) -> dict[float, dict[float, float]]:
    return {height: dict(zip(periods, row, strict=True)) for height, row in zip(heights, rows, strict=True)}
