"""What a model reads of a scenario. Whatever it does not declare is unused, and the user is told so."""

import collections
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from omjax.errors import notify
from omjax.scenario import Scenario
from omjax.scenario.document import Keys
from omjax.scenario.paths import OTHER_PATHS
from omjax.scenario.section import Section

_NO_INPUTS = ("format", "name", "model", "currency", "uncertainty", "alternatives")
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


class Unused(NamedTuple):
    """A key that is not read."""

    pattern: Keys
    """Its path, with `*` for each name."""
    is_set: bool
    why: str
    """Empty for a key that is never read."""


class Reading:
    """What is read of one scenario."""

    def __init__(self, reads: Reads, scenario: Scenario, tables: Any = None) -> None:
        self._unused: dict[Keys, Unused] = {}
        self._read: set[Keys] = set()
        """The keys that are read, and the sections around them."""
        self._set_and_read: set[Keys] = set()
        for keys, pattern, section in _keys_of(scenario):
            place, is_set = Place(scenario, tables, section, keys[-2]), _is_set(section, keys[-1])
            unmet = [next((c for c in way if not c.holds(place)), None) for way in reads.ways_of(keys, pattern)]
            if None in unmet:
                self._read.update(keys[:depth] for depth in range(1, len(keys) + 1))
                self._set_and_read.update([pattern] * is_set)
            else:
                self._unused[keys] = Unused(pattern, is_set, next((c.otherwise for c in unmet if c), ""))

    def __contains__(self, path: str) -> bool:
        return _keys_at(path) in self._read

    def unused(self) -> dict[str, str]:
        """The paths that are set and not read, each with its reason if it is read in other scenarios."""
        return {".".join(keys): one.why for keys, one in self._unused.items() if one.is_set}

    def summary(self, apart: Collection[str] = ()) -> str:
        """The same in words, but for some paths. A section that is not read at all is named as one."""
        left_out, alike = set(map(_keys_at, apart)), collections.defaultdict[Any, dict[Keys, None]](dict)
        for keys, one in self._unused.items():
            if one.is_set and keys not in left_out:
                depth = next(depth for depth in range(1, len(keys) + 1) if keys[:depth] not in self._read)
                alike[one.why, one.pattern[:depth]][keys[:depth]] = None
        by_reason: dict[str, list[str]] = {"": []}
        named = {keys for (why, _), found in alike.items() if why for keys in found}
        for (why, pattern), found in alike.items():
            is_general = len(found) > _MOST_SPELT_OUT and pattern[-1] != "*" and pattern not in self._set_and_read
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
            if one := self._unused.get(_keys_at(path)):
                notify(f"{reader} does not use {path}{_because(one.why)}. Varying it changes nothing.")


def _keys_at(path: str) -> Keys:
    return tuple(OTHER_PATHS.get(path, path).split("."))


def _because(why: str) -> str:
    return f", as {why}" if why else ""


def _keys_of(section: Section, keys: Keys = (), pattern: Keys = ()) -> Iterator[tuple[Keys, Keys, Section]]:
    """Each input, by its path and its pattern, with the section that holds it."""
    for key, value in section.__dict__.items():
        if isinstance(value, Section):
            yield from _keys_of(value, (*keys, key), (*pattern, key))
        elif section._section_type(key):
            for name, item in (value or {}).items():
                yield from _keys_of(item, (*keys, key, name), (*pattern, key, "*"))
        elif is_input(type(section), key):
            yield (*keys, key), (*pattern, key), section


def is_input(kind: type[Section], key: str) -> bool:
    """Whether a key is meant for a model, and is no title or remark for the reader."""
    return key not in _NO_INPUTS if kind is Scenario else kind.model_fields[key].default != ""


def _is_set(section: Section, key: str) -> bool:
    """A choice or a zero that only repeats the default asks nothing of a model."""
    value = getattr(section, key)
    if key not in section.model_fields_set or value is None:
        return False
    return bool(value != type(section).model_fields[key].default or (section._number_range(key) and value))
