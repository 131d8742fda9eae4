"""A layout from a table, or from its rows in the scenario."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from pydantic import ValidationInfo

from omjax.errors import InputError, notify, quoted, suggestion
from omjax.files.numbers import parse_number
from omjax.scenario.layout import SHORE, SUBSTATION, TURBINE, Layout
from omjax.scenario.positions import faults_in_degrees, faults_in_metres
from omjax.scenario.table_headers import BLANK
from omjax.scenario.weather_file import whole_path

if TYPE_CHECKING:
    from omjax.files.tables import Table

_MOST_ROWS, _MOST_SHOWN = 6000, 10
_AXES = (("x_m", "y_m"), ("longitude", "latitude"))
_HEADINGS = {
    "name": ("name", "turbine name", "id", "turbine id", "wtg id", "label", "turbine", "wtg"),
    "x_m": ("x", "easting", "east"),
    "y_m": ("y", "northing", "north"),
    "latitude": ("latitude", "lat"),
    "longitude": ("longitude", "lon", "long", "lng"),
    "type": ("type", "turbine type", "kind"),
    "feeds": ("feeds", "feeds into", "feeds to"),
}
"""Each key's spellings. Where a table has several, the first counts."""
_METRES = {"": 1.0, "m": 1.0, "metres": 1.0, "meters": 1.0, "km": 1000.0, "ft": 0.3048, "feet": 0.3048}
_DEGREES = ("", "deg", "degree", "degrees", "dd")
_DATUM = re.compile(r"\b(wgs|etrs|ed|utm|epsg|zone|decimal) ?\d*[ns]?\b")
_SUBSTATIONS = (SUBSTATION, "sub station", "sub-station", "offshore substation", "oss", "osp")


class _Rows(NamedTuple):
    """As they were given."""

    names: list[str]
    types: list[str]
    feeds: list[str] | None
    axes: tuple[str, str]
    points: list[tuple[float, float]]
    source: str = ""
    numbers: Sequence[int] = ()


def check_layout(value: object, info: ValidationInfo) -> Layout:
    """A table's path starts at the scenario's folder."""
    if isinstance(value, Layout):
        return value
    if isinstance(value, str | Path):
        return _linked(_read(Path(whole_path(value, (info.context or {}).get("folder", Path())))))
    if not isinstance(value, Mapping) or not all(isinstance(row, Mapping) for row in value.values()):
        raise ValueError("expected the path of a table, or names with their rows, as A1: {x_m: 0, y_m: 0, feeds: A2}.")
    return _linked(_written(value))


def _written(rows: Mapping[Any, Mapping[str, Any]]) -> _Rows:
    axes = _AXES[any("latitude" in row or "longitude" in row for row in rows.values())]
    keys, points = (*axes, "type", "feeds"), []
    for name, row in rows.items():
        if unknown := [str(key) for key in row if key not in keys]:
            raise ValueError(f"{name}: there is no key {quoted(unknown[0])}. {suggestion(unknown[0], keys)}")
        try:
            points.append((parse_number(row.get(axes[0])), parse_number(row.get(axes[1]))))
        except ValueError as error:
            raise ValueError(f"{name}: it needs {' and '.join(axes)}: {error}") from None
    types, feeds = ([_text(row.get(key)) for row in rows.values()] for key in ("type", "feeds"))
    has_cables = any("feeds" in row for row in rows.values())
    return _Rows(list(map(_text, rows)), types, feeds if has_cables else None, axes, points)


def _text(cell: object) -> str:
    """A spreadsheet makes a number of a name such as 12."""
    if isinstance(cell, float):
        cell = "" if cell != cell else f"{cell:.15g}"
    return "" if cell is None else " ".join(unicodedata.normalize("NFC", str(cell)).split())


def _meaning(heading: str) -> tuple[str, int, str] | None:
    """The key of a heading, the rank of its spelling, and the rest of it, which is a unit if it is anything."""
    words = " ".join(_DATUM.sub(" ", " ".join(re.findall(r"[^\W_]+", heading.lower()))).split())
    for key, spellings in _HEADINGS.items():
        for rank, spelling in enumerate(spellings):
            if words == spelling or (words.startswith(f"{spelling} ") and key in _AXES[0] + _AXES[1]):
                rest = re.sub(r"\b(coord(inate)?|position|in)\b", "", words.removeprefix(spelling))
                return key, rank, rest.strip()
    return None


def _read(path: Path) -> _Rows:
    from omjax.files.tables import read_table

    table = read_table(path, lambda names: len({found[0] for name in names if (found := _meaning(name))}))
    meanings = sorted((found[1], name, found) for name in table.cells.columns if (found := _meaning(name)))
    columns = {key: (name, unit) for _, name, (key, _, unit) in reversed(meanings)}
    axes = next((pair for pair in _AXES if columns.keys() >= set(pair)), None)
    if axes is None or "name" not in columns:
        raise InputError(
            f"{path}: a layout needs the columns name, x_m and y_m, or name, latitude and longitude. It has "
            f"{', '.join(table.cells.columns)}."
        )
    if unread := [name for name in table.cells.columns if not _meaning(name)]:
        hint = "" if "feeds" in columns else ' The cables go in a column "feeds".'
        notify(f"{path}: these columns are not read: {', '.join(unread)}.{hint}")
    rest, units = table.units_row([columns[key][0] for key in axes])
    if all(unit.lower() in (*_METRES, *_DEGREES, "°") and unit for unit in units.values()):
        table = rest
        columns |= {
            key: (name, columns[key][1] if key in _AXES[1] else unit.lower())
            for key, (name, unit) in zip(axes, units.items(), strict=True)
        }

    def texts(key: str) -> list[str]:
        cells = table.cells[columns[key][0]]
        return list(map(_text, cells.astype(object).where(cells.notna(), None)))

    east, north = (_coordinates(table, key, *columns[key]) for key in axes)
    names = texts("name")
    types, feeds = texts("type") if "type" in columns else [""] * len(names), "feeds" in columns and texts("feeds")
    return _Rows(
        names, types, feeds or None, axes, list(zip(east, north, strict=True)), str(path), list(table.cells.index)
    )


def _coordinates(table: "Table", key: str, column: str, unit: str) -> list[float]:
    if key in _AXES[0]:
        if unit not in _METRES:
            raise InputError(f"{table.name}  column {quoted(column)}: give it in metres, and head it {key}.")
        return (table.numbers(column).astype(float) * _METRES[unit]).tolist()
    *units, last = unit.split() or [""]
    sign = {"n": 1, "s": -1, "e": 1, "w": -1}.get(last)
    if " ".join(units if sign else [*units, last]) not in _DEGREES:
        raise InputError(f"{table.name}  column {quoted(column)}: give it in decimal degrees, and head it {key}.")
    return (table.numbers(column).astype(float) * (sign or 1)).tolist()


def _linked(rows: _Rows) -> Layout:
    """The layout, or an error that names each row that is wrong."""
    if not 1 <= len(rows.names) <= _MOST_ROWS:
        raise InputError(f"{rows.source or 'it'} has {len(rows.names):,} rows. A layout has from 1 to {_MOST_ROWS:,}.")
    types = tuple(
        SUBSTATION if kind.lower() in _SUBSTATIONS else "" if kind.lower() in (*BLANK, TURBINE) else kind
        for kind in rows.types
    )
    by_name = {name.casefold(): row for row, name in enumerate(rows.names)}
    by_name |= {name: row for row, name in reversed(list(enumerate(rows.names)))}
    fed = [_row_named(name, by_name) for name in rows.feeds or ()]
    feeds = None if rows.feeds is None else tuple(SHORE if row is None else row for row in fed)
    numbers = tuple(map(int, rows.numbers))
    layout = Layout(tuple(rows.names), types, feeds, rows.axes, tuple(rows.points), rows.source, numbers)
    faults = list(_faults_of_names(layout, by_name))
    for row in [row for row, found in enumerate(fed) if found is None][:_MOST_SHOWN]:
        name = (rows.feeds or [])[row]
        hint = suggestion(name, (other for other in rows.names if other != rows.names[row]))
        faults.append((row, f"it feeds {quoted(name)}, and no row has that name. {hint} Leave it empty for the shore."))
    faults += _loops(layout)
    faults += (faults_in_metres if rows.axes == _AXES[0] else faults_in_degrees)(np.array(rows.points))
    if faults:
        raise InputError(*(f"{layout.place(row)}: {fault}" for row, fault in sorted(faults)[: 3 * _MOST_SHOWN]))
    return layout


def _row_named(name: str, by_name: Mapping[str, int]) -> int | None:
    """A column of numbers with a blank in it is often saved with decimals."""
    spellings = (name, name.casefold(), re.sub(r"(?<=\d)[.,]0$", "", name)) if name else ()
    is_shore = name.lower() in (*BLANK, "shore")
    return next((by_name[one] for one in spellings if one in by_name), SHORE if is_shore else None)


def _faults_of_names(layout: Layout, by_name: Mapping[str, int]) -> Iterator[tuple[int, str]]:
    for row, name in enumerate(layout.names):
        if not name:
            yield row, "it has no name. Give it one."
        elif (first := by_name[name]) != row:
            where = f", first in row {layout.row_numbers[first]}" if layout.source else ""
            yield row, f"{quoted(name)} is given twice{where}. Rename one, or remove it."


def _loops(layout: Layout) -> Iterator[tuple[int, str]]:
    """Each loop once, at its first row. The rows that only lead into one are not at fault."""
    seen = set(layout.outward)
    for start in range(len(layout.names)):
        row, path = start, []
        while layout.feeds and row not in seen:
            seen.add(row)
            path.append(row)
            row = layout.feeds[row]
        if row in path:
            loop = [*path[path.index(row) :], row]
            names = " to ".join(layout.names[each] for each in loop[:_MOST_SHOWN]) + " ..." * (len(loop) > _MOST_SHOWN)
            yield (
                min(loop),
                (
                    f"its cable runs in a loop, {names}, and never reaches the shore. Make one of them feed the next "
                    "turbine or substation toward the shore, or leave its feeds empty for the shore itself."
                ),
            )
