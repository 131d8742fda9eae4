"""From YAML text to plain data that remembers its lines.

The data is built from the parser's events, so that the limits stop a huge file while it is being read.
Every scalar stays text for the schema to interpret: YAML's own guesses (`no` is false, `1e5` is text,
`010` is eight) never apply.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from ruamel.yaml import YAML, events
from ruamel.yaml.error import MarkedYAMLError, YAMLError

from omjax.errors import InputError, quoted

Keys = tuple[str, ...]

_DEEPEST = 20
_MOST_NODES = 100_000


class Problem(NamedTuple):
    """Something wrong at a path. `related` are the other paths that take part in it."""

    keys: Keys
    message: str
    related: tuple[Keys, ...] = ()
    line: int | None = None


@dataclass(frozen=True)
class Origin:
    """Where a scenario came from. It is no part of the scenario's value."""

    name: str = field(default="", compare=False)
    folder: Path = field(default=Path(), compare=False)
    text: str = field(default="", compare=False, repr=False)
    lines: dict[Keys, int] = field(default_factory=dict, compare=False, repr=False)
    changed: frozenset[Keys] = field(default=frozenset(), compare=False)
    rows: dict[Keys, str] = field(default_factory=dict, compare=False, repr=False)
    """The file and the row of each entry that came from a table."""

    def line(self, problem: Problem) -> int:
        """The line of the problem's key, or of the nearest section above it."""
        above = (problem.keys[:length] for length in range(len(problem.keys), 0, -1))
        return problem.line or next((self.lines[keys] for keys in above if keys in self.lines), 0)

    def describe(self, problem: Problem) -> str:
        """The message for a problem. A value that was changed since loading has no place in the file."""
        what = f"{'.'.join(problem.keys)}: {problem.message}" if problem.keys else problem.message
        involved = (problem.keys, *problem.related)
        if (row := self.rows.get(problem.keys[:2])) and not {problem.keys[:2], problem.keys} & self.changed:
            return f"{row}  {what}"
        if not self.name or any(keys[: len(start)] == start for keys in involved for start in self.changed):
            return what
        line = self.line(problem)
        return f"{self.name}:{line}  {what}" if line else f"{self.name}  {what}"

    def error(self, problems: list[Problem]) -> InputError:
        """All the problems as one error, in the order of the file."""
        return InputError(*dict.fromkeys(map(self.describe, sorted(problems, key=self.line))))


class Document(NamedTuple):
    """The data, the line of each key, and the keys that were given twice."""

    data: Any
    lines: dict[Keys, int]
    problems: list[Problem]


def parse(text: str, name: str, last_wins: bool = False) -> Document:
    """Read one YAML document. Of a key that is given twice, the first value is kept unless `last_wins`."""
    # Text pasted from a web page or a word processor is indented with no-break spaces.
    builder = _Builder(YAML(typ="safe", pure=True).parse(text.replace("\xa0", " ")), name, last_wins)
    try:
        return builder.build()
    except InputError:
        raise
    except MarkedYAMLError as error:
        raise InputError(_syntax_message(error, name)) from None
    except (YAMLError, AssertionError, ValueError, OverflowError) as error:
        raise InputError(f"{name}: this is not YAML: {str(error).splitlines()[0]}.") from None


def _syntax_message(error: MarkedYAMLError, name: str) -> str:
    line = error.problem_mark.line + 1 if error.problem_mark else 1
    if "\\t" in str(error.problem):
        return f"{name}:{line}  YAML does not allow a tab here. Use spaces."
    began = f" ({error.context}, from line {error.context_mark.line + 1})" if error.context_mark else ""
    return (
        f"{name}:{line}  this is not valid YAML: {error.problem}{began}. "
        "Check the indentation, the brackets and the space after each colon."
    )


class _Node(NamedTuple):
    value: Any
    size: int
    depth: int


class _Builder:
    def __init__(self, stream: Iterator[Any], name: str, last_wins: bool) -> None:
        self.stream, self.name, self.last_wins = stream, name, last_wins
        self.anchors: dict[str, _Node] = {}
        self.lines: dict[Keys, int] = {}
        self.problems: list[Problem] = []
        self.nodes = 0

    def build(self) -> Document:
        data = None
        for event in self.stream:
            if isinstance(event, events.NodeEvent):
                value = self._node(event, ()).value
                if data is not None and value is not None:
                    raise self._error(event, "a second document starts here. Keep one scenario in a file.")
                data = value if data is None else data
        return Document(data, self.lines, self.problems)

    def _error(self, event: Any, message: str) -> InputError:
        return InputError(f"{self.name}:{event.start_mark.line + 1}  {message}")

    def _count(self, event: Any, nodes: int, depth: int) -> None:
        self.nodes += nodes
        if self.nodes > _MOST_NODES:
            raise self._error(event, f"past the limit of {_MOST_NODES:,} nodes, with aliases expanded.")
        if depth > _DEEPEST:
            raise self._error(event, f"the nesting is past the limit of {_DEEPEST} deep.")

    def _node(self, event: Any, keys: Keys) -> _Node:
        if isinstance(event, events.AliasEvent):
            if event.anchor not in self.anchors:
                raise self._error(event, f"no complete &{event.anchor} comes before *{event.anchor}.")
            node = self.anchors[event.anchor]
            self._count(event, node.size, len(keys) + node.depth)
            return node
        before = self.nodes
        is_scalar = isinstance(event, events.ScalarEvent)
        self._count(event, 1, len(keys) + (not is_scalar))
        value: Any
        if is_scalar:
            is_null = not event.style and event.value in ("", "~", "null", "Null", "NULL")
            value, depth = None if is_null else event.value, 0
        elif isinstance(event, events.MappingStartEvent):
            value, depth = self._mapping(keys)
        else:
            items = [self._node(item, (*keys, str(i))) for i, item in enumerate(self._until_end())]
            value, depth = [item.value for item in items], 1 + max((item.depth for item in items), default=0)
        node = _Node(value, self.nodes - before, depth)
        if event.anchor:
            self.anchors[event.anchor] = node
        return node

    def _until_end(self) -> Iterator[Any]:
        while not isinstance(event := next(self.stream), events.CollectionEndEvent):
            yield event

    def _mapping(self, keys: Keys) -> tuple[dict[str, Any], int]:
        own: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        depth = 0
        for event in self._until_end():
            key, line = self._node(event, (*keys, "")).value, event.start_mark.line + 1
            if not isinstance(key, str):
                raise self._error(event, "expected a name before the colon.")
            node = self._node(next(self.stream), (*keys, key))
            depth = max(depth, node.depth)
            if key == "<<":
                for source in node.value if isinstance(node.value, list) else [node.value]:
                    if not isinstance(source, dict):
                        raise self._error(event, "<< takes a section, such as *name.")
                    merged = source | merged
            elif key in own:
                message = f"{quoted(key)} is given twice, first on line {self.lines[*keys, key]}. Keep one."
                self.problems.append(Problem((*keys, key), message, line=line))
                if self.last_wins:
                    own[key], self.lines[*keys, key] = node.value, line
            else:
                own[key], self.lines[*keys, key] = node.value, line
        return merged | own, depth + 1
