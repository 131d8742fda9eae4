"""From a file's bytes, or a DataFrame, to its columns."""

import json
import re
from typing import Any

import pandas as pd

from omjax.errors import InputError
from omjax.files.headers import column_name
from omjax.files.tables import PARQUET_MARK, read_parquet
from omjax.files.text import Content, decode
from omjax.weather.reading.conventions import with_conventions
from omjax.weather.reading.long_tables import widened
from omjax.weather.reading.names import meaning_of
from omjax.weather.reading.options import Options
from omjax.weather.reading.sheet import NoWeatherError, Sheet, distinct
from omjax.weather.reading.text_tables import offset_zone, sheet_of_table

NETCDF_MARKS = (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")


def sheet_of_file(data: Content, name: str, options: Options) -> Sheet:
    """The columns of a file, whose kind is told from its content."""
    if data.startswith(NETCDF_MARKS):
        from omjax.weather.reading.netcdf import sheet_of_netcdf

        return sheet_of_netcdf(data[:], name, options)
    if data.startswith(b"GRIB"):
        raise InputError(f"{name}: this is a GRIB file. Download the data as NetCDF or CSV.")
    if data.startswith(PARQUET_MARK):
        return sheet_of_frame(read_parquet(data[:], name), name, options)
    if re.match(rb'\s*(\[\s*)?\{\s*"', data[:200].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")):
        return _sheet_of_json(decode(data, name), name, options)
    return with_conventions(widened(sheet_of_table(data, name, options), options))


def sheet_of_frame(frame: pd.DataFrame, name: str, options: Options, own_index: bool = False) -> Sheet:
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
    return with_conventions(widened(Sheet(name, cells, given=given), options))


def _sheet_of_json(text: str, name: str, options: Options) -> Sheet:
    """Open-Meteo's JSON, which holds a list for each column."""
    try:
        export: Any = json.loads(text)
        step = "hourly" if "hourly" in export else "minutely_15"
        cells = sheet_of_frame(pd.DataFrame(export[step]), name, options).cells
        notes = {column: str(unit) for column, unit in export.get(f"{step}_units", {}).items()}
        return Sheet(name, cells, notes, zone=offset_zone(export.get("utc_offset_seconds", 0)))
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise NoWeatherError(
            f"{name}: the only JSON that omjax reads is a whole Open-Meteo export of hourly data at one place."
        ) from None
