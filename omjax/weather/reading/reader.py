"""Reading the weather files that people have."""

import collections
import dataclasses
import functools
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from omjax.errors import InputError, collected_notices, notify
from omjax.files.archives import unpack
from omjax.files.tables import LIMIT_MB
from omjax.files.text import content_of
from omjax.weather.reading.hourly import hourly
from omjax.weather.reading.members import samples_of_members
from omjax.weather.reading.options import Options
from omjax.weather.reading.samples import samples_of
from omjax.weather.reading.sources import sheet_of_frame
from omjax.weather.record import Record

WeatherSource: TypeAlias = str | os.PathLike[str] | pd.DataFrame

NORTH_SEA = "north-sea"
"""The name of the built-in synthetic series."""

_FROM_FRAMES: collections.deque[Record] = collections.deque(maxlen=2)


def read_weather(
    source: WeatherSource,
    *,
    columns: Mapping[str, str | int | Sequence[str | int] | None] | None = None,
    units: Mapping[str, str] | None = None,
    day_order: str | None = None,
    time_zone: str | None = None,
    wind_height_m: float | None = None,
    missing: Any = (),
    latitude: float | None = None,
    longitude: float | None = None,
) -> pd.DataFrame:
    """Read a weather file or a DataFrame as an hourly series, indexed in UTC.

    The columns are `wave_height_m`, `wind_speed_m_s`, `peak_period_s`, `wave_direction_deg` and
    `wind_direction_deg`, whichever the source has. Gaps of up to six hours are interpolated, and longer ones are
    NaN. `attrs` holds the height of the wind and the counts of both.

    The options say what the source does not:

    - `columns`: `{quantity: name or number}`, with `"time"` for one column or a list of them;
    - `units`: `{quantity: unit}`, such as `{"wind_speed_m_s": "knots"}`;
    - `day_order`: `"dmy"`, `"mdy"` or `"ymd"`;
    - `time_zone`: of times that name none, such as `"+01:00"` or `"Europe/Berlin"`;
    - `wind_height_m`: the height of the wind, which is returned as it was measured;
    - `missing`: further codes for a missing value;
    - `latitude` and `longitude`: the site, in degrees north and east, for a NetCDF grid.
    """
    options = Options.checked(
        "python", columns, units, day_order, time_zone, wind_height_m, missing, latitude, longitude
    )
    return read_record(source, options).frame()


def read_record(source: WeatherSource, options: Options) -> Record:
    """The series of a file, a DataFrame or the built-in name. A file is read again only if it has changed."""
    if isinstance(source, pd.DataFrame):
        name = str(source.attrs.get("source", "the weather table"))
        return _as_before(hourly(name, [samples_of(sheet_of_frame(source, name, options, own_index=True), options)]))
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"weather: expected the path of a file or a DataFrame, but found {type(source).__name__}.")
    path = Path(os.path.expanduser(source))  # noqa: PTH111  Path's own can raise
    try:
        status = path.stat()
    except (OSError, ValueError):
        if os.fspath(source) == NORTH_SEA:
            from omjax.weather.generator import north_sea

            return north_sea()
        return _read(path, options)
    version = status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
    record = _read_once(path, version, options) if path.is_file() else _read(path, options)
    for notice in record.notices:
        notify(notice)
    return record


def _as_before(record: Record) -> Record:
    """An equal record that was read lately, so that the tables measured from it serve again, or else this one."""
    for earlier in list(_FROM_FRAMES):
        if earlier.equals(record):
            return earlier
    _FROM_FRAMES.append(record)
    return record


def _read(path: Path, options: Options) -> Record:
    files = unpack(content_of(path, LIMIT_MB), str(path), LIMIT_MB)
    return hourly(str(path), samples_of_members(files, str(path), options))


@functools.lru_cache(maxsize=4)
def _read_once(path: Path, version: tuple[int, ...], options: Options) -> Record:
    with collected_notices() as notices:
        record = _read(path, options)
    return dataclasses.replace(record, notices=tuple(notices))
