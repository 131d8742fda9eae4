"""From a file's bytes, or a DataFrame, to its columns."""

import datetime
import itertools
import json
import re
from collections.abc import Sequence
from typing import Any

import pandas as pd

from omjax.errors import InputError
from omjax.files.delimited import SPACES
from omjax.files.grids import Grid, read_grid
from omjax.files.headers import column_name
from omjax.files.tables import PARQUET_MARK, check_unnamed, read_parquet, rows_under
from omjax.files.text import decode
from omjax.weather.reading.names import meaning_of
from omjax.weather.reading.options import Options, zone_in
from omjax.weather.reading.sheet import Sheet, distinct
from omjax.weather.reading.units import unit_named

_NETCDF_MARKS = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")
_MOST_NOTE_ROWS = 3
_OFFSET = "utc_offset_seconds"


def sheet_of_file(data: bytes, name: str, options: Options) -> Sheet:
    """The columns of a file, whose kind is told from its content."""
    if data.startswith(_NETCDF_MARKS):
        from omjax.weather.reading.netcdf import sheet_of_netcdf

        return sheet_of_netcdf(data, name)
    if data.startswith(b"GRIB"):
        raise InputError(f"{name}: this is a GRIB file. Download the data as NetCDF or CSV.")
    if data.startswith(PARQUET_MARK):
        return sheet_of_frame(read_parquet(data, name), name)
    if re.match(rb'\s*(\[\s*)?\{\s*"', data[:200].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")):
        return _sheet_of_json(decode(data, name), name)
    named = {column.lower() for _, columns in options.columns for column in columns if not column.isdecimal()}

    def header_score(names: Sequence[str]) -> int:
        if any(re.match(r"\d{1,4}[-/.]\d\d?[-/.]\d\d", name) for name in names):
            return 0
        return sum(name.lower() in named or meaning_of(name).kind is not None for name in names if len(name) < 150)

    return _sheet_of_grid(read_grid(data, name, header_score), name)


def sheet_of_frame(frame: pd.DataFrame, name: str, own_index: bool = False) -> Sheet:
    """A DataFrame's columns, with those of its index. Messages count its rows from 1, or use its own index."""
    height_m = frame.attrs.get("wind_height_m")
    rows = frame.index.to_flat_index() if own_index else pd.RangeIndex(1, len(frame) + 1)
    if frame.index.names != [None] or not pd.api.types.is_integer_dtype(frame.index):
        frame = frame.reset_index(allow_duplicates=True)
    names = (" ".join(map(str, column)) if isinstance(column, tuple) else column for column in frame.columns)
    cells = frame.set_axis(distinct(map(column_name, names)), axis=1).set_axis(rows)
    given = {
        column: meaning_of(column)._replace(height_m=height_m)
        for column in cells.columns
        if height_m and column.startswith("wind_") and meaning_of(column).height_m is None
    }
    return Sheet(name, cells, given=given)


def _sheet_of_json(text: str, name: str) -> Sheet:
    """Open-Meteo's JSON, which holds a list for each column."""
    try:
        export: Any = json.loads(text)
        step = "hourly" if "hourly" in export else "minutely_15"
        cells = sheet_of_frame(pd.DataFrame(export[step]), name).cells
        notes = {column: str(unit) for column, unit in export.get(f"{step}_units", {}).items()}
        return Sheet(name, cells, notes, zone=_offset_zone(export.get(_OFFSET, 0)))
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(
            f"{name}: the only JSON that omjax reads is a whole Open-Meteo export of hourly data at one place."
        ) from None


def _offset_zone(seconds: Any) -> datetime.tzinfo:
    return datetime.timezone(datetime.timedelta(seconds=float(seconds)))


def _sheet_of_grid(grid: Grid, name: str) -> Sheet:
    cells, header, separator = grid
    above: list[list[str]] = cells.iloc[:header].to_numpy().tolist()
    if any(_OFFSET in row for row in above):
        cells, header = _longest_block(cells, header)
    names = [column_name(cell) for cell in cells.iloc[header]]
    if not any(re.search(r"[^\W\d_]{2}", cell) or meaning_of(cell).kind for cell in names):
        header, names = -1, [""] * len(names)
    body = rows_under(cells, header, name)
    body, notes = _take_notes(body, names, separator, name)
    comments = body.iloc[:, 0].str.startswith("#") & ~body.iloc[:, 0].str.startswith("#N/A")
    body = body[~comments] if comments.any() else body
    check_unnamed(body, names, name)
    if separator == SPACES and "WVHT" not in map(str.upper, names):
        _check_no_cell_is_left_out(body, name)
    if above and all(unit_named(cell) for cell in above[-1] if cell):
        notes = {position: [cell.strip("()[]")] for position, cell in enumerate(above[-1]) if cell} | notes
    about = " ".join(cell for row in above for cell in row)
    if hub := re.search(r"(?i)hub.?height\W*(\d+)", about):
        winds = [i for i, column in enumerate(names) if str(meaning_of(column).kind).startswith("wind")]
        notes = {position: [f"at {hub[1]} m"] for position in winds} | notes
    while not names[-1] and not (body.iloc[:, -1] != "").any() and len(names) > 1:
        names, body = names[:-1], body.iloc[:, :-1]
    names = distinct(column.lstrip("#% ") for column in names)
    return Sheet(
        name,
        body.set_axis(names, axis=1),
        {names[position]: "; ".join(words) for position, words in notes.items() if position < len(names)},
        zone=_zone_above(above),
        about=about,
    )


def _take_notes(
    body: pd.DataFrame, names: list[str], separator: str, name: str
) -> tuple[pd.DataFrame, dict[int, list[str]]]:
    """The rows of data, and by column what the rows of text above them say, which is mostly a unit."""
    notes: dict[int, list[str]] = {}
    for _ in range(_MOST_NOTE_ROWS):
        if not len(body) or any(re.match(r"[+-]?[.,]?\d+($|[^\sa-zA-Z])", cell) for cell in body.iloc[0]):
            break
        cells = {position: cell.strip("#()[] ") for position, cell in enumerate(body.iloc[0]) if cell}
        if separator != SPACES or len(cells) == sum(map(bool, names)):
            for position, cell in cells.items():
                notes.setdefault(position, []).append(cell)
        elif any(map(unit_named, " ".join(cells.values()).split())):
            raise InputError(
                f"{name} row {body.index[0]}: it has {len(cells)} units for {sum(map(bool, names))} columns, so they "
                "cannot be matched. Write - for a column that has none."
            )
        body = body.iloc[1:]
    return body, notes


def _longest_block(cells: pd.DataFrame, header: int) -> tuple[pd.DataFrame, int]:
    """Open-Meteo writes a table each for its current, hourly and daily values."""
    starts = [*map(int, (cells.iloc[:, 0].str.lower() == "time").to_numpy().nonzero()[0])] or [header]
    start, stop = max(zip(starts, [*starts[1:], len(cells)], strict=True), key=lambda ends: ends[1] - ends[0])
    return cells.iloc[start:stop], 0


def _check_no_cell_is_left_out(body: pd.DataFrame, name: str) -> None:
    """Between spaces an empty cell leaves no trace. NDBC has short rows, but they lack only the tide."""
    counts = (body != "").sum(axis=1).iloc[:-1]
    if len(counts) and (short := counts < counts.max()).any():
        raise InputError(
            f"{name} row {short.idxmax()}: it has {counts[short].iloc[0]} values where others have {counts.max()}, "
            "so they cannot be matched to the columns. Write NaN for a missing value."
        )


def _zone_above(above: list[list[str]]) -> datetime.tzinfo | None:
    """The zone in Open-Meteo's first rows, or in a line such as "Time zone: UTC+1"."""
    for row, below in itertools.pairwise(above):
        if _OFFSET in row and re.fullmatch(r"[+-]?\d{1,5}(\.0)?", offset := below[row.index(_OFFSET)]):
            return _offset_zone(offset)
    # NREL's WIND Toolkit gives the zone of the site before that of the data.
    titles = "\n".join(" ".join(row) for row in above)
    stated = re.search(r"(?i)(?<!site )(?:time ?zone|zeitzone)[ :=]*(\S+(?: ?[+\u2212-] ?[\d:.]+)?)", titles)
    return zone_in(stated[1]) if stated else None
