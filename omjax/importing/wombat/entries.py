"""The mappings of WOMBAT's YAML files, read key by key, so that whatever is left unread can be listed."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from omjax.errors import InputError, quoted
from omjax.files.numbers import parse_number
from omjax.files.text import decode, read_bytes
from omjax.scenario.document import Keys, Origin, Problem, parse

_LIMIT_MB = 1
_CAPABILITIES = ("CTV", "SCN", "MCN", "LCN", "CAB", "RMT", "DRN", "DSV", "TOW", "AHV", "VSG", "OFS")


class Entry:
    """One mapping, and its place in its file."""

    def __init__(self, data: Any, origin: Origin, keys: Keys = ()) -> None:
        self._origin, self._keys = origin, keys
        if not isinstance(data, dict):
            raise self.error("", 'expected "key: value" lines.')
        self.data: dict[str, Any] = {key: value for key, value in data.items() if value is not None}
        self.repeated: list[str] = []
        """The keys that its file gives twice. WOMBAT takes the last."""
        self._read: set[str] = set()
        self._within: dict[str, list[Entry]] = {}

    @classmethod
    def of_file(cls, path: Path) -> "Entry":
        """All that a file holds."""
        document = parse(decode(read_bytes(path, _LIMIT_MB), str(path)), str(path), last_wins=True)
        entry = cls(document.data, Origin(str(path), lines=document.lines))
        entry.repeated = [".".join(problem.keys) for problem in document.problems]
        return entry

    @property
    def file_name(self) -> str:
        """Without its folder."""
        return Path(self._origin.name).name

    def error(self, key: str, message: str) -> InputError:
        """A problem with one of its keys."""
        return self._origin.error([Problem((*self._keys, key) if key else self._keys, message)])

    def get(self, key: str, default: Any = None) -> Any:
        """A value as it was written."""
        self._read.add(key)
        return self.data.get(key, default)

    def skip(self, *keys: str) -> None:
        """Keys that change no result."""
        self._read.update(keys)

    def text(self, key: str, default: str | None = None) -> str:
        """One that must be there, unless it has a default."""
        if (value := self.get(key, default)) is None:
            raise self.error(key, "this key is missing, and WOMBAT needs it.")
        if isinstance(value, dict | list):
            raise self.error(key, "expected one value, but found several.")
        return str(value)

    def number(self, key: str, default: float | None = None) -> float:
        """Likewise."""
        text = self.text(key, None if default is None else str(default))
        try:
            return parse_number(text)
        except ValueError as error:
            raise self.error(key, str(error)) from None

    def amount(self, key: str, default: float | None = None) -> float:
        """A number that cannot be negative."""
        if (number := self.number(key, default)) < 0:
            raise self.error(key, f"{number:g} is negative.")
        return number

    def flag(self, key: str) -> bool:
        """False if it is not there."""
        if (word := self.text(key, "false").lower()) not in ("true", "yes", "on", "1", "false", "no", "off", "0"):
            raise self.error(key, f"expected true or false, but found {quoted(word)}.")
        return word in ("true", "yes", "on", "1")

    def codes(self, key: str) -> tuple[str, ...]:
        """One capability, or a list of them."""
        value = self.get(key)
        codes = tuple(str(code).strip().upper() for code in (value if isinstance(value, list) else [self.text(key)]))
        if unknown := [code for code in codes if code not in _CAPABILITIES]:
            raise self.error(key, f"expected one of {', '.join(_CAPABILITIES)}, but found {quoted(unknown[0])}.")
        return codes

    def within(self, key: str) -> "Entry":
        """The mapping under a key, which is empty if the key is not there."""
        if key not in self._within:
            self._within[key] = [Entry(self.get(key, {}), self._origin, (*self._keys, key))]
        return self._within[key][0]

    def listed(self, key: str) -> list["Entry"]:
        """The mappings in a list. Older projects number them in a mapping."""
        if key not in self._within:
            value = self.get(key, [])
            if not isinstance(value, dict | list):
                raise self.error(key, "expected a list.")
            items = value.items() if isinstance(value, dict) else enumerate(value)
            self._within[key] = [Entry(item, self._origin, (*self._keys, key, str(place))) for place, item in items]
        return self._within[key]

    def unread(self) -> Iterator[str]:
        """The keys, here and within, that nothing has asked for."""
        yield from (key for key in self.data if key not in self._read)
        for entries in self._within.values():
            yield from (key for entry in entries for key in entry.unread())
