"""Completing a scenario's sections from its farm, and going over that again once it has been done."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from omjax.scenario import paths, rules, validation
from omjax.scenario.contents import Contents, Taken
from omjax.scenario.document import Keys, Problem
from omjax.scenario.inheriting.for_components import complete_blades, complete_monitoring
from omjax.scenario.inheriting.for_fleet import complete_fleet
from omjax.scenario.inheriting.for_schedule import complete_schedule
from omjax.scenario.inheriting.heir import Estate, Heir
from omjax.scenario.section import Section

_Contents = TypeVar("_Contents", bound=Contents)

_HEIRS: dict[str, Callable[[Contents, Heir], None]] = {
    "condition_monitoring": complete_monitoring,
    "blade_inspection": complete_blades,
    "fleet": complete_fleet,
    "schedule": complete_schedule,
}
_LEND_REQUIRED_KEYS = ("crew", "vessels", "failures", "service")


def completed(kind: type[_Contents], data: dict[str, Any], folder: Path) -> tuple[_Contents, list[Problem]]:
    """The scenario and its problems, as `validation.build` gives them, with what its sections take from the farm."""
    heirs = [key for key in _HEIRS if isinstance(data.get(key), dict)]
    lends = any(data.get(key) for key in _LEND_REQUIRED_KEYS)
    if not heirs or not (lends or data.get("farm")):
        return validation.build(kind, data, folder)
    farm, problems = validation.build(kind, {key: data[key] for key in data if key not in heirs}, folder)
    if problems or any(rules.problems(farm)):
        # Until the farm is right, nobody can tell which keys of these sections are missing.
        return (farm, problems) if lends else validation.build(kind, data, folder)
    data, estate = dict(data), Estate()
    for key in heirs:
        _HEIRS[key](farm, Heir(kind, data, (), estate).part(key))
    scenario, problems = validation.build(kind, data, folder)
    holders = dict(paths.sections(scenario))
    for keys, value in estate.values.items():
        holders[tuple(map(str, keys[:-1]))].__dict__[keys[-1]] = value
    taken = frozenset([*estate.values, *estate.sections])
    for keys in taken:
        if keys[:-1] in holders:
            holders[keys[:-1]].model_fields_set.discard(keys[-1])
    scenario._taken = Taken(taken)
    return scenario, problems


def followed(scenario: _Contents, section: str) -> _Contents:
    """With the numbers that a section takes worked out anew, after `with_values`. They may be arrays or tracers."""
    if not scenario._taken.keys:
        return scenario
    for keys, value in _again(scenario, scenario, section).values.items():
        scenario = paths.with_value(scenario, keys, value)
    return scenario


def assumptions(scenario: Contents, section: str) -> list[str]:
    """Sentences on what had to be assumed, to complete a section."""
    return list(dict.fromkeys(_again(scenario, scenario, section).assumptions))


def sources(scenario: Contents, section: str) -> set[Keys]:
    """The keys of the farm that are read to complete a section, or that would be if it were there and empty."""
    seen: set[Keys] = set()
    _again(scenario, _watched(scenario, (), seen), section)
    return seen


def _again(scenario: Contents, farm: Contents, section: str) -> Estate:
    estate = Estate(scenario._taken.keys - scenario._taken.overridden)
    _HEIRS[section](farm, Heir(type(scenario), {section: getattr(scenario, section)}, (), estate).part(section))
    return estate


def _watched(value: Any, keys: Keys, seen: set[Keys]) -> Any:
    if isinstance(value, dict):
        return {name: _watched(item, (*keys, name), seen) for name, item in value.items()}
    return _Watched(value, keys, seen) if isinstance(value, Section) else value


class _Watched:
    """Stands for a section, and notes each key that is read of it, by its own methods too."""

    def __init__(self, section: Section, keys: Keys, seen: set[Keys]) -> None:
        self._section, self._keys, self._seen, self._found = section, keys, seen, dict[str, Any]()

    def __getattr__(self, key: str) -> Any:
        kind = type(self._section)
        if key not in kind.model_fields:
            return inspect.getattr_static(kind, key).__get__(self)
        if key not in self._found:
            self._seen.update({(*self._keys, key), (*self._keys, kind._synonyms.get(key, key))})
            self._found[key] = _watched(getattr(self._section, key), (*self._keys, key), self._seen)
        return self._found[key]
