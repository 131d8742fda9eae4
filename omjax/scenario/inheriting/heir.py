"""A section that is being completed from the farm."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from omjax.scenario.document import Keys
from omjax.scenario.section import Section


@dataclass
class Estate:
    """All that a scenario's sections have taken so far."""

    earlier: frozenset[Keys] | None = None
    """For a scenario that was completed before: what it took then, and so does not give itself."""
    values: dict[Keys, Any] = field(default_factory=dict)
    sections: set[Keys] = field(default_factory=set)
    """The lists, entries and sections that were not there at all."""
    assumptions: list[str] = field(default_factory=list)


class Heir:
    """Its data is plain and not yet checked, or else the keys of a section that was completed before."""

    def __init__(self, kind: type[Section], data: dict[str, Any], keys: Keys, estate: Estate) -> None:
        self._kind, self._data, self._keys, self._estate = kind, data, keys, estate

    def gives(self, key: str) -> bool:
        """Whether the user has set a key. A null that the key may not have counts, so that it is refused."""
        keys, estate = (*self._keys, key), self._estate
        if key not in self._data or keys in estate.values or keys in estate.sections or keys in (estate.earlier or ()):
            return False
        return self._data[key] is not None or not self._kind._may_be_null(key)

    def __getitem__(self, key: str) -> Any:
        """As given, as taken or by default. A bad number has a stand-in here, and is refused later."""
        if (*self._keys, key) in self._estate.values:
            return self._estate.values[*self._keys, key]
        if not self.gives(key):
            return self._default(key)
        if self._estate.earlier is not None or not (valid := self._kind._number_range(key)):
            return self._data[key]
        try:
            return valid.check(self._data[key])
        except ValueError:
            return valid.low

    @property
    def is_complete(self) -> bool:
        """Whether it gives every key that has no default."""
        return all(self.gives(key) for key, one in self._kind.model_fields.items() if one.is_required())

    def take(self, **makers: Callable[[], Any]) -> None:
        """Work out the keys that are silent, in order. Where the farm has None, a key has its default or is missing."""
        for key, make in makers.items():
            if self.gives(key) or (*self._keys, key) in self._estate.values:
                continue
            if (value := make()) is not None or not self._kind.model_fields[key].is_required():
                self._set(key, self._default(key) if value is None else value)

    def leave_open(self, key: str) -> None:
        """Make a silent number None, for the model to find from the farm and its weather."""
        if not self.gives(key):
            self._set(key, None)

    def assume(self, text: str) -> None:
        """Note what the farm does not say, and the user should know."""
        self._estate.assumptions.append(text)

    def part(self, key: str) -> "Heir":
        """A section within it, which is added if it is not there."""
        return self._heir_of(key, self._data, (*self._keys, key))

    def entries(self, key: str, usual: Callable[[], Iterable[str]] = tuple) -> dict[str, "Heir"]:
        """Those of a list, which has the usual names if it is silent."""
        if not self.gives(key):
            return {name: self.entry(key, name) for name in usual()}
        names = self._data[key] if isinstance(self._data[key], dict) else ()
        return {name: self.entry(key, name) for name in names}

    def entry(self, key: str, name: str) -> "Heir":
        """One of a list, which is added if it is not there."""
        return self._heir_of(key, self._opened(self._data, (*self._keys, key)), (*self._keys, key, name))

    def _heir_of(self, key: str, holder: dict[str, Any] | None, keys: Keys) -> "Heir":
        """What is no section at all is left as it is, to be refused."""
        kind, data = self._kind._section_type(key), None if holder is None else self._opened(holder, keys)
        assert kind
        return Heir(kind, {}, keys, Estate()) if data is None else Heir(kind, data, keys, self._estate)

    def _opened(self, holder: dict[str, Any], keys: Keys) -> dict[str, Any] | None:
        """Data of its own, as an alias in a file may share it with another place."""
        if keys[-1] not in holder or (holder[keys[-1]] is None and holder is self._data):
            self._estate.sections.add(keys)
        found = {} if holder.get(keys[-1]) is None else holder[keys[-1]]
        if not isinstance(found, dict if self._estate.earlier is None else dict | Section):
            return None
        if not isinstance(found, _Own):
            found = holder[keys[-1]] = _Own(found)
        return found

    def _default(self, key: str) -> Any:
        one = self._kind.model_fields[key]
        return None if one.is_required() else one.default

    def _set(self, key: str, value: Any) -> None:
        """The farm's numbers were checked where it gives them, so a stand-in goes through the checks here."""
        valid = self._kind._number_range(key)
        self._estate.values[*self._keys, key] = value
        self._data[key] = valid.high if valid else value


class _Own(dict[str, Any]):
    """A copy that may be changed."""
