"""What a user can say of a weather file that the file does not say itself."""

import contextlib
import datetime
import json
import re
import shlex
import zoneinfo
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, Self

from omjax.errors import InputError, in_a_command, quoted, suggestion
from omjax.files.numbers import parse_number
from omjax.files.units import unit_named
from omjax.weather.quantities import QUANTITIES, WAVE_HEIGHT, WIND_SPEED

Caller = Literal["python", "reading", "command", "scenario", "forecast", "prices"]
TIME = "time"
ZERO = "zero"
DAY_ORDERS = ("dmy", "mdy", "ymd")

# Those that mean one thing wherever there is offshore wind. CST and IST do not.
_ZONE_HOURS = {
    **dict.fromkeys(("z", "ut", "utc", "gmt", "wet"), 0),
    **dict.fromkeys(("cet", "met", "mez", "bst", "west"), 1),
    **dict.fromkeys(("cest", "mesz", "eet"), 2),
    **dict(zip(("eest", "est", "edt", "pst", "pdt", "hst"), (3, -5, -4, -8, -7, -10), strict=True)),
    **dict(zip(("hkt", "sgt", "awst", "jst", "kst", "aest", "nzst"), (8, 8, 8, 9, 9, 10, 12), strict=True)),
}
_SECTIONS = {"scenario": "site.weather", "forecast": "schedule.forecast", "prices": "finance.price_by_hour"}
_FLAGS = {"columns": "column", "units": "unit", "wind_height_m": "wind-height"}


@dataclass(frozen=True)
class Options:
    """Checked options. They are hashable, so that a file is read once for each set of them."""

    caller: Caller = "python"
    columns: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """The file's columns for each quantity and for the time. None of them leaves a quantity out."""
    units: tuple[tuple[str, str], ...] = ()
    day_order: str | None = None
    time_zone: datetime.tzinfo | None = None
    wind_height_m: float | None = None
    missing: tuple[str, ...] = ()
    latitude: float | None = None
    longitude: float | None = None
    zeros: tuple[str, ...] = ()
    """The quantities that are 0 throughout, such as the waves of a farm on land."""
    by_set: bool = False
    """Whether a scenario's keys are given to a command, with `--set`."""

    @classmethod
    def checked(
        cls,
        caller: Caller,
        columns: Mapping[str, Any] | None = None,
        units: Mapping[str, str] | None = None,
        day_order: str | None = None,
        time_zone: str | None = None,
        wind_height_m: float | str | None = None,
        missing: Any = (),
        latitude: float | str | None = None,
        longitude: float | str | None = None,
    ) -> Self:
        """The options as a user gave them, or every problem with them."""
        caller = "command" if caller in ("python", "reading") and in_a_command.get() else caller
        checks: dict[str, Any] = {
            "columns": lambda: tuple((_key(key, TIME), _names(names)) for key, names in _pairs(columns)),
            "units": lambda: tuple((_key(key), _unit(_key(key), unit)) for key, unit in _pairs(units)),
            "day_order": lambda: day_order and _day_order(day_order),
            "time_zone": lambda: time_zone and _zone(str(time_zone)),
            "wind_height_m": lambda: None if wind_height_m is None else _within(wind_height_m, 1, 1000),
            "missing": lambda: tuple(str(code).strip().lower() for code in _several(missing)),
            "latitude": lambda: _degrees(latitude, longitude, -90, 90),
            "longitude": lambda: _degrees(longitude, latitude, -180, 360),
        }
        values, problems = {}, []
        for option, check in checks.items():
            try:
                values[option] = check()
            except ValueError as error:
                problems.append(f"{cls(caller).spelt(option)}: {error}")
        if problems:
            raise InputError(*problems)
        zeros = tuple(key for key, names in values["columns"] if names == (ZERO,) and key in (WAVE_HEIGHT, WIND_SPEED))
        values["columns"] = tuple((key, () if key in zeros else names) for key, names in values["columns"])
        return cls(caller, **values, zeros=zeros, by_set=caller in _SECTIONS and in_a_command.get())

    def spelt(self, option: str, value: str = "", key: str = "") -> str:
        """An option as this caller would give it."""
        if self.caller == "command":
            shown = shlex.quote(f"{key}={value}" if key else value) if value else ""
            return f"--{_FLAGS.get(option, option.replace('_', '-'))} {shown}".strip()
        quoted_value = json.dumps(value, ensure_ascii=False)
        if section := _SECTIONS.get(self.caller):
            path = ".".join(filter(None, [section, option, key]))
            is_plain = re.fullmatch(r"-?\w[\w ()./+-]*", value) and value.lower() != "null"
            change = f"{path}={value if is_plain else quoted_value}"
            return path if not value else f"--set {shlex.quote(change)}" if self.by_set else change
        shown = value if re.fullmatch(r"-?[\d.]+", value) and not key else quoted_value
        shown = f'{{"{key}": {shown}}}' if key else shown
        if not value:
            return option
        return f'reading={{"{option}": {shown}}}' if self.caller == "reading" else f"{option}={shown}"


def fixed_zone(text: str) -> datetime.timezone | None:
    """The zone of an abbreviation or an offset, such as CET, UTC+1, +5.5 or -0330."""
    text = text.lower().replace(" ", "").replace("\u2212", "-")
    if text in _ZONE_HOURS:
        return datetime.timezone(datetime.timedelta(hours=_ZONE_HOURS[text]))
    match = re.fullmatch(r"(?:utc|gmt)?([+-]?)(0?\d|1[0-4])(?::?([0-5]\d)|(\.\d+))?", text)
    if not match:
        return None
    offset = datetime.timedelta(hours=int(match[2]) + float(match[4] or 0), minutes=int(match[3] or 0))
    return datetime.timezone(int(f"{match[1]}1") * offset)


def zone_in(text: str) -> datetime.tzinfo | None:
    """The one zone that a header or a title names, if omjax knows it."""
    for name in re.findall(r"[A-Z][a-z]+/[A-Z][\w/+-]+", text):
        with contextlib.suppress(ValueError):
            return _zone(name)
    offsets = re.findall(r"(?:utc|gmt|^|[(\[]) *([+\u2212-] *\d[\d:.]*|(?<=^)\d[\d.]*)", text.lower())
    zones = set(filter(None, map(fixed_zone, offsets or re.findall(r"[a-z]{3,}", text.lower()))))
    return zones.pop() if len(zones) == 1 else None


def _pairs(given: Any) -> Iterable[tuple[str, Any]]:
    if given is not None and not isinstance(given, Mapping):
        raise ValueError("expected a mapping from quantities, such as wave_height_m.")
    return (given or {}).items()


def _several(given: Any) -> list[Any]:
    return [] if given is None else list(given) if isinstance(given, list | tuple | set) else [given]


def _key(key: str, *others: str) -> str:
    """A quantity, with or without its unit."""
    for name in (*QUANTITIES, *others):
        if str(key).lower().replace("-", "_") in (name, "_".join(name.split("_")[:2])):
            return name
    raise ValueError(f"there is no quantity {quoted(key)}. {suggestion(str(key), [*QUANTITIES, *others])}")


def _names(given: Any) -> tuple[str, ...]:
    return tuple(str(name).strip() for name in _several(given) if str(name).lower() != "none")


def _unit(key: str, given: str) -> str:
    known = QUANTITIES[key].units
    if (unit := unit_named(str(given))) not in known:
        raise ValueError(f"{quoted(given)} is not a unit of {QUANTITIES[key].label}. Choose from {', '.join(known)}.")
    return str(unit)


def _day_order(given: str) -> str:
    if (order := str(given).lower()) not in DAY_ORDERS:
        raise ValueError(f"expected dmy (day first), mdy (month first) or ymd, but found {quoted(given)}.")
    return order


def _zone(given: str) -> datetime.tzinfo:
    try:
        return fixed_zone(given) or zoneinfo.ZoneInfo(given)
    except (LookupError, ValueError, OSError):
        raise ValueError(f"there is no zone {quoted(given)}. Write it as UTC, +01:00 or Europe/Berlin.") from None


def _within(given: float | str, low: int, high: int) -> float:
    if not low <= (number := parse_number(given)) <= high:
        raise ValueError(f"{number:g} is out of range. It must be from {low} to {high:,}.")
    return number


def _degrees(given: float | str | None, other: object, low: int, high: int) -> float | None:
    if given is None and other is not None:
        raise ValueError("it is missing. A position needs both its latitude and its longitude.")
    return None if given is None else _within(given, low, high)
