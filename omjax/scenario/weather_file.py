"""The `site.weather` section: a weather file, and whatever has to be said of it."""

import contextlib
import os
import re
from collections.abc import Iterator
from contextvars import ContextVar
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import PlainValidator, ValidationInfo, model_validator

from omjax.scenario.section import Range, Section

_BUILT_IN = "north-sea"
_ONLY_FOLDER: ContextVar[Path | None] = ContextVar("only_folder", default=None)


def _check_file(value: object, info: ValidationInfo) -> str:
    """The whole path, which then holds from any folder. The file is opened only when a model runs."""
    if not isinstance(value, str | os.PathLike) or not os.fspath(value):
        raise ValueError("expected the path of a weather file.")
    return whole_path(value, (info.context or {}).get("folder", Path()))


@contextlib.contextmanager
def only_files_in(folder: Path) -> Iterator[None]:
    """Meanwhile, any file that a scenario names is the one of that name in this folder, wherever its path leads."""
    token = _ONLY_FOLDER.set(folder)
    try:
        yield
    finally:
        _ONLY_FOLDER.reset(token)


def bare_name(path: str) -> str:
    """The last part of a path, as a name that can lead nowhere else on any system."""
    return re.sub(r"^[.~ ]+|[:\x00-\x1f]", "_", re.split(r"[/\\]", path)[-1])[-200:] or "_"


def whole_path(value: str | os.PathLike[str], folder: Path) -> str:
    """The path of a file that a scenario in this folder names."""
    if (only := _ONLY_FOLDER.get()) is not None:
        folder, value = only, bare_name(os.fspath(value))
    path = folder / os.path.expanduser(os.fspath(value).replace("\\", "/"))  # noqa: PTH111  Path's own can raise
    return _BUILT_IN if value == _BUILT_IN and not os.path.lexists(path) else os.path.realpath(path)


def _check_text(value: object) -> str:
    """A name, or several as one text."""
    items = value if isinstance(value, list | tuple) else [value]
    if not all(isinstance(item, str | int | float) for item in items):
        raise ValueError("expected a name or a list of names.")
    return ", ".join(map(str, items))


Text = Annotated[str, PlainValidator(_check_text)]


class Units(Section):
    """The units of the file's columns, where its header does not give them."""

    wave_height_m: Text | None = None
    """`m`, `cm`, `mm` or `ft`."""
    wind_speed_m_s: Text | None = None
    """`m/s`, `knots`, `km/h` or `mph`."""
    wind_east_m_s: Text | None = None
    """The same."""
    wind_north_m_s: Text | None = None
    """The same."""
    peak_period_s: Text | None = None
    """`s`, or `Hz` for a peak frequency."""
    wave_direction_deg: Text | None = None
    """`deg` or `rad`."""
    wind_direction_deg: Text | None = None
    """`deg` or `rad`."""


class Columns(Section):
    """The file's column for each quantity, by name or by number from 1. `none` leaves a quantity out."""

    time: Text | None = None
    """One column, or a list: date and hour, or year, month, day, hour and minute."""
    wave_height_m: Text | None = None
    """Significant wave height. `zero` makes it 0 throughout, as on land."""
    wind_speed_m_s: Text | None = None
    """Mean wind speed."""
    wind_east_m_s: Text | None = None
    """The wind's eastward component, in place of its speed."""
    wind_north_m_s: Text | None = None
    """The wind's northward component."""
    peak_period_s: Text | None = None
    """Peak wave period."""
    wave_direction_deg: Text | None = None
    """The direction from which the waves come."""
    wind_direction_deg: Text | None = None
    """The direction from which the wind comes."""


class WeatherFile(Section):
    """A series of wind and waves, which takes the place of `site.wind` and `site.storms`."""

    file: Annotated[str, PlainValidator(_check_file)] | None = None
    """The path of a [weather file](weather.md), or `north-sea` for the built-in series."""
    wind_height_m: Annotated[float, Range(1, 1000)] | None = None
    """Height of its wind. Without it, the height that the file names, or else 10 m."""
    shear: Annotated[float, Range(high=1)] = 0.1
    """Exponent of the power law that carries its wind to the hub, and to 10 m for wind limits."""
    day_order: Literal["dmy", "mdy", "ymd"] | None = None
    """`dmy`, `mdy` or `ymd`, where its dates can be read in two ways."""
    time_zone: str | None = None
    """The zone of times that name none, as `+01:00` or `Europe/Berlin`. Without it, UTC."""
    missing: Text | None = None
    """Further codes for a missing value."""
    latitude: Annotated[float, PlainValidator(Range(-90, 90).check)] | None = None
    """Degrees north. With `longitude`, it picks the nearest point at sea of a NetCDF grid."""
    longitude: Annotated[float, PlainValidator(Range(-180, 360).check)] | None = None
    """Degrees east."""
    columns: Columns | None = None
    units: Units | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_path(cls, data: Any) -> Any:
        """`weather: hindcast.csv` is short for `weather: {file: hindcast.csv}`."""
        return {"file": data} if isinstance(data, str | os.PathLike) else data

    def reading_options(self) -> dict[str, Any]:
        """The arguments for the reader."""
        options = self.model_dump(exclude={"file", "shear", "missing"}, exclude_none=True)
        return options | {"missing": self.missing.split(", ") if self.missing else ()}

    def missing_file(self) -> str | None:
        """The message for a file that is not there."""
        if self.file is None or self.file == _BUILT_IN or os.path.lexists(self.file):
            return None
        return f"there is no file {self.file}."

    def with_file(self, file: str | os.PathLike[str] | None) -> dict[str, Any]:
        """The section's data for another file, or for none. What was said of one file is not true of the next."""
        data = self.model_dump(exclude_unset=True, exclude_none=True)
        with contextlib.suppress(OSError, ValueError):
            if self.file is None or (file is not None and Path(self.file).samefile(file)):
                return data | {"file": file}
        return {key: data[key] for key in data.keys() & {"shear"}} | {"file": file}


def relative_to(file: str, folder: Path) -> str:
    """A file's path as a scenario in this folder would give it."""
    with contextlib.suppress(ValueError):
        if file != _BUILT_IN:
            return Path(os.path.relpath(Path(file).resolve(), folder.resolve())).as_posix()
    return file
