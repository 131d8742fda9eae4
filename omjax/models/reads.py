"""What a model reads of a scenario. Whatever it does not declare is unused, and the user is told so."""

import collections
import functools
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from omjax.errors import notify
from omjax.scenario import Scenario
from omjax.scenario.document import Keys
from omjax.scenario.paths import OTHER_PATHS
from omjax.scenario.section import Section

_MOST_SPELT_OUT = 2


class Place(NamedTuple):
    """Where a key stands."""

    scenario: Any
    tables: Any
    section: Any
    """The one that holds the key."""
    name: str
    """That section's, such as the name of a vessel."""


class When(NamedTuple):
    """A condition on which a key is read."""

    holds: Callable[[Place], object]
    otherwise: str
    """Why the key is unused if not, as it follows the word "as"."""


@dataclass(frozen=True, eq=False)
class Reads:
    """For each pattern of paths, the sets of conditions on any of which it is read. Join two with `|`."""

    ways: Mapping[Keys, tuple[tuple[When, ...], ...]]

    def __or__(self, other: "Reads") -> "Reads":
        return Reads({keys: self.ways.get(keys, ()) + other.ways.get(keys, ()) for keys in {**self.ways, **other.ways}})

    def ways_of(self, *spellings: Keys) -> list[tuple[When, ...]]:
        """Those of a key, and of the sections around it."""
        patterns = dict.fromkeys(keys[:depth] for keys in spellings for depth in range(len(keys) + 1))
        return [way for pattern in patterns for way in self.ways.get(pattern, ())]


def read(sections: str, keys: str = "", *when: When) -> Reads:
    """These keys of these sections are read if all the conditions hold. With no keys, all that is in them is.

    Both are separated by spaces, and `*` stands for any name: `read("failures.* service.*", "vessel parts_cost")`.
    """
    ends: list[Keys] = [(key,) for key in keys.split()] or [()]
    return Reads({(*section.split("."), *end): (when,) for section in sections.split() for end in ends})


class _Key(NamedTuple):
    """One input of a scenario."""

    pattern: Keys
    """Its path, with `*` for each name."""
    section: Section


class Reading:
    """What is read of one scenario. Most keys are not set, and their conditions are tried only when asked for."""

    def __init__(self, reads: Reads, scenario: Scenario, tables: Any = None) -> None:
        self._reads, self._scenario, self._tables = reads, scenario, tables
        self._keys = dict(_keys_of(scenario))
        self._why_not = functools.cache(self._try)

    def __contains__(self, path: str) -> bool:
        return (keys := _keys_at(path)) in self._keys and self._why_not(keys) is None

    def unused(self) -> dict[str, str]:
        """The paths that are set and not read, each with its reason if it is read in other scenarios."""
        return {".".join(keys): why for keys in self._set if (why := self._why_not(keys)) is not None}

    def summary(self, apart: Collection[str] = ()) -> str:
        """The same in words, but for some paths. A section that is not read at all is named as one."""
        left_out, alike = set(map(_keys_at, apart)), collections.defaultdict[Any, dict[Keys, None]](dict)
        is_read_within = functools.cache(self._is_read_within)
        for keys in self._set:
            if (why := self._why_not(keys)) is not None and keys not in left_out:
                depth = next((depth for depth in range(1, len(keys)) if not is_read_within(keys[:depth])), len(keys))
                alike[why, self._keys[keys].pattern[:depth]][keys[:depth]] = None
        by_reason: dict[str, list[str]] = {"": []}
        named = {keys for (why, _), found in alike.items() if why for keys in found}
        counted = {self._keys[keys].pattern for keys in self._set if self._why_not(keys) is None}
        for (why, pattern), found in alike.items():
            is_general = len(found) > _MOST_SPELT_OUT and pattern[-1] != "*" and pattern not in counted
            paths = [pattern] if is_general else [keys for keys in found if why or keys not in named]
            by_reason.setdefault(why, []).extend(map(".".join, paths))
        return "; nor ".join(", ".join(paths) + _because(why) for why, paths in by_reason.items() if paths)

    def tell(self, reader: str, varied: Collection[str] = ()) -> None:
        """Give the notices of a model or a planner: of what is set in vain, and of what is varied in vain."""
        if summary := self.summary(varied):
            notify(f"{reader} does not use {summary}.")
        self.tell_varied(reader, varied)

    def tell_varied(self, reader: str, varied: Collection[str]) -> None:
        """The second alone."""
        for path in varied:
            if (keys := _keys_at(path)) in self._keys and (why := self._why_not(keys)) is not None:
                notify(f"{reader} does not use {path}{_because(why)}. Varying it changes nothing.")

    @functools.cached_property
    def _set(self) -> list[Keys]:
        return [keys for keys, key in self._keys.items() if _is_set(key.section, keys[-1])]

    def _try(self, keys: Keys) -> str | None:
        """None for a key that is read. Else the reason, which is empty for one that is never read."""
        pattern, section = self._keys[keys]
        place, reasons = Place(self._scenario, self._tables, section, keys[-2]), []
        for way in self._reads.ways_of(keys, pattern):
            if (unmet := next((when for when in way if not when.holds(place)), None)) is None:
                return None
            reasons.append(unmet.otherwise)
        return reasons[0] if reasons else ""

    def _is_read_within(self, start: Keys) -> bool:
        return any(keys[: len(start)] == start and self._why_not(keys) is None for keys in self._keys)


def _keys_at(path: str) -> Keys:
    return tuple(OTHER_PATHS.get(path, path).split("."))


def _because(why: str) -> str:
    return f", as {why}" if why else ""


def _keys_of(section: Section, keys: Keys = (), pattern: Keys = ()) -> Iterator[tuple[Keys, _Key]]:
    for key, value in section.__dict__.items():
        if is_input(type(section), key):
            yield (*keys, key), _Key((*pattern, key), section)
        elif type(value) is dict:
            for name, item in value.items():
                yield from _keys_of(item, (*keys, key, name), (*pattern, key, "*"))
        elif value is not None and section._section_type(key):
            yield from _keys_of(value, (*keys, key), (*pattern, key))


@functools.cache
def is_input(kind: type[Section], key: str) -> bool:
    """Whether a key is meant for a model, and is no section, title or remark for the reader."""
    return kind is not Scenario and not kind._section_type(key) and kind.model_fields[key].default != ""


def _is_set(section: Section, key: str) -> bool:
    """A choice or a zero that only repeats the default asks nothing of a model."""
    value = getattr(section, key)
    if key not in section.model_fields_set or value is None:
        return False
    return bool(value != type(section).model_fields[key].default or (section._number_range(key) and value))
