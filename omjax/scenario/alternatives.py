"""The `alternatives` of a scenario: named sets of changes."""

import contextlib
import copy
import os
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, Self

from pydantic import GetCoreSchemaHandler, ValidationInfo
from pydantic_core import CoreSchema, core_schema

from omjax.errors import quoted
from omjax.files.numbers import parse_number
from omjax.scenario.power_curve import names_a_turbine
from omjax.scenario.section import Section
from omjax.scenario.weather_file import whole_path

_MOST = 1000
_SHARED_BY_ALL = ("format", "model", "currency", "alternatives")
_FILES = (
    *("site.weather", "site.weather.file", "schedule.forecast", "schedule.forecast.file"),
    *("farm.power_curve", "farm.power_matrix", "farm.layout"),
    *("finance.price_by_year", "finance.price_by_hour", "finance.price_by_hour.file"),
)
_TABLES = ("vessels", "operations", "operations.table")


class Alternatives(Mapping[str, dict[str, Any]]):
    """The changes of each alternative, as they were written. It is frozen, as all of a scenario is."""

    def __init__(self, changes: dict[str, dict[str, Any]]) -> None:
        self._changes = changes

    def __getitem__(self, name: str) -> dict[str, Any]:
        return copy.deepcopy(self._changes[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self._changes)

    def __len__(self) -> int:
        return len(self._changes)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Alternatives) and _comparable(self._changes) == _comparable(other._changes)

    def __hash__(self) -> int:
        return hash(_comparable(self._changes))

    def __repr__(self) -> str:
        return repr(self._changes)

    @classmethod
    def _check(cls, value: object, info: ValidationInfo) -> Self:
        if not isinstance(value, Mapping):
            raise ValueError('expected names, each with its changes, as "big_boat: {vessels.boat.wave_limit_m: 2}".')
        if len(value) > _MOST:
            raise ValueError(f"{len(value):,} alternatives are past the limit of {_MOST:,}.")
        checked = {}
        for name, changes in value.items():
            if not isinstance(changes, Mapping | None):
                raise ValueError(f"{quoted(name)} needs changes, as {{crew.technicians: 12}}, or {{}} for none.")
            if fixed := [path for path in changes or {} if str(path).partition(".")[0] in _SHARED_BY_ALL]:
                raise ValueError(f"{quoted(name)} cannot change {fixed[0]}, which all the alternatives share.")
            checked[str(name)] = _plain(changes or {}, "", (info.context or {}).get("folder", Path()))
        return cls(checked)

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        as_data = core_schema.plain_serializer_function_ser_schema(dict)
        return core_schema.with_info_plain_validator_function(cls._check, serialization=as_data)


def _plain(value: Any, path: str, folder: Path) -> Any:
    """Data that JSON can hold, with the whole path of any file, so that it holds from every folder."""
    if isinstance(value, Mapping):
        return {str(key): _plain(item, f"{path}.{key}".lstrip("."), folder) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item, "", folder) for item in value]
    path = re.sub(r"^farm\.types\.[^.]+\.", "farm.", path)
    if path == "farm.power_curve" and isinstance(value, str) and names_a_turbine(value, folder):
        return value
    if path in (*_FILES, *_TABLES) and isinstance(value, str | os.PathLike):
        return whole_path(value, folder)
    value = value.item() if hasattr(value, "item") else value
    return value if isinstance(value, str | int | float | None) else str(value)


def _comparable(value: Any) -> Any:
    """A frozen form, in which a number or a flag equals the text that a file holds for it."""
    if isinstance(value, dict | list):
        return tuple(map(_comparable, map(list, value.items()) if isinstance(value, dict) else value))
    with contextlib.suppress(ValueError):
        return parse_number(value)
    return str(value).lower() if isinstance(value, bool) else value


def changes_by_path(scenario: Section, changes: Mapping[str, Any], start: str = "") -> dict[str, Any]:
    """Changes that are written as nested sections alter only the keys that they name."""
    found: dict[str, Any] = {}
    for key, value in changes.items():
        node: Any = scenario
        for part in (path := f"{start}{key}").split("."):
            known = node.__dict__ if isinstance(node, Section) else node
            node = known.get(part) if isinstance(known, dict) else None
        is_merged = isinstance(value, dict) and isinstance(node, Section | dict) and path not in _FILES
        found |= changes_by_path(scenario, value, f"{path}.") if is_merged else {path: value}
    return found
