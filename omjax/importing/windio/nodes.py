"""The values in a windIO file, each with its place. A file that is included is read when it is first needed."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from ruamel.yaml import YAML
from ruamel.yaml.constructor import SafeConstructor
from ruamel.yaml.error import MarkedYAMLError, YAMLError

from omjax.errors import InputError, quoted
from omjax.files.numbers import parse_number
from omjax.files.text import decode, read_bytes

_LIMIT_MB, _MOST_INCLUDES = 10, 20


class _Include(NamedTuple):
    path: str


class _Constructor(SafeConstructor):
    """Its own class, so that no other reader of YAML learns the tag."""


_Constructor.add_constructor("!include", lambda _, node: _Include(str(node.value)))


class Node:
    """One value. `files` gathers all that are read."""

    def __init__(self, value: Any, file: Path, path: str, files: list[Path]) -> None:
        for _ in range(_MOST_INCLUDES):
            if type(value) is not _Include:
                break
            file, path = file.parent / value.path.replace("\\", "/"), ""
            value = _load(file)
            files.append(file)
        else:
            raise InputError(f"{file}: its !include leads round in a circle.")
        self.value, self.files, self._file, self._path = value, files, file, path

    @classmethod
    def of_file(cls, file: Path) -> "Node":
        """All that a file holds."""
        return cls(_load(file), file, "", [file])

    def error(self, message: str) -> InputError:
        """A problem with it."""
        return InputError(f"{self._file}  {self._path}: {message}" if self._path else f"{self._file}: {message}")

    def __contains__(self, key: object) -> bool:
        return isinstance(self.value, dict) and self.value.get(key) is not None

    def __getitem__(self, key: Any) -> "Node":
        if key not in self:
            raise self.error(f"there is no {quoted(key)} here, and windIO needs it.")
        return self._within(key)

    def _within(self, key: Any) -> "Node":
        return Node(self.value[key], self._file, f"{self._path}.{key}".lstrip("."), self.files)

    def each(self) -> list["Node"]:
        """The items of a list, or else itself."""
        return [self._within(place) for place in range(len(self.value))] if isinstance(self.value, list) else [self]

    def items(self) -> Iterator[tuple[str, "Node"]]:
        """Those of a mapping, or of a list by their places."""
        if not isinstance(self.value, dict | list):
            raise self.error("expected a mapping or a list.")
        keys = self.value if isinstance(self.value, dict) else range(len(self.value))
        return ((str(key), self._within(key)) for key in keys)

    def number(self) -> float:
        """Its value as one."""
        try:
            return parse_number(self.value)
        except ValueError as error:
            raise self.error(str(error)) from None

    def numbers(self, count: int | None = None) -> list[float]:
        """Those of a list, which may have to be so many."""
        return [item.number() for item in self.as_many(count)]

    def as_many(self, count: int | None) -> list["Node"]:
        """The items of a list that goes with another."""
        if count not in (None, len(items := self.each())):
            raise self.error(f"it has {len(items)} values, and the list that it goes with has {count}.")
        return items

    def text(self, key: str, default: str = "") -> str:
        """That of a key, on one line."""
        return " ".join(str(self.value[key]).split()) if key in self else default


def _load(file: Path) -> Any:
    yaml = YAML(typ="safe", pure=True)
    yaml.Constructor = _Constructor
    try:
        return yaml.load(decode(read_bytes(file, _LIMIT_MB), str(file)))
    except MarkedYAMLError as error:
        line = f":{error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{file}{line}  this is not valid YAML: {error.problem}.") from None
    except InputError:
        raise
    except (YAMLError, ValueError, RecursionError) as error:
        raise InputError(f"{file}: this is not YAML: {str(error).splitlines()[0]}.") from None
