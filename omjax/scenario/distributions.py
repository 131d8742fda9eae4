"""Uncertain inputs, written as `normal(1, 0.2)` in a scenario, on the command line and in Python."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Self

from pydantic import GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema

from omjax.errors import quoted, suggestion
from omjax.files.numbers import format_number, parse_number
from omjax.scenario.section import Range

_FORMS = {
    "uniform": ("low", "high"),
    "triangular": ("low", "mode", "high"),
    "normal": ("mean", "sd"),
    "lognormal": ("mean", "sd"),
    "discrete": (),
}


@dataclass(frozen=True)
class Distribution:
    """Its kind and its numbers, in the order in which they are written."""

    kind: str
    numbers: tuple[float, ...]
    chances: tuple[float, ...] = ()
    """Those of a discrete one's values, unless they are equal."""

    @classmethod
    def parse(cls, given: object) -> Self:
        """From its text, or from two bounds for a uniform one. The `ValueError` says what would be right."""
        if isinstance(given, Iterable) and not isinstance(given, str | Mapping):
            given = f"uniform({', '.join(map(str, given))})"
        text = str(given).strip()
        text = f"uniform({text.replace(':', ',')})" if re.fullmatch(r"[^():]+:[^():]+", text) else text
        if not isinstance(given, str) or not (match := re.fullmatch(r"([A-Za-z_ -]+)\((.*)\)", text)):
            hint = " Within braces, put it in quotes." if "(" in text else ""
            raise ValueError(
                f"expected a distribution, such as triangular(10, 15, 30), but found {quoted(text)}.{hint}"
            )
        if (kind := re.sub(r"[_ -]", "", match[1].lower())) not in _FORMS:
            raise ValueError(f"there is no distribution {quoted(match[1])}. {suggestion(kind, _FORMS)}")
        items = match[2].split(",")
        if kind == "discrete":
            return cls._discrete([re.split("[=:]", item) for item in items])
        form = f"{kind}({', '.join(_FORMS[kind])})"
        if len(items) != len(_FORMS[kind]):
            raise ValueError(f"expected {form}, but found {quoted(text)}.")
        numbers = tuple(map(parse_number, items))
        if "sd" in _FORMS[kind] and numbers[1] < 0:
            raise ValueError(f"in {form}, the standard deviation cannot be negative.")
        if kind == "lognormal" and numbers[0] <= 0:
            raise ValueError(f"in {form}, the mean is that of the input, not of its logarithm. It must be above 0.")
        if "low" in _FORMS[kind] and list(numbers) != sorted(numbers):
            raise ValueError(f"in {form}, the numbers must rise. Put {format_number(min(numbers))} first.")
        return cls(kind, numbers)

    @classmethod
    def _discrete(cls, items: list[list[str]]) -> Self:
        if {len(item) for item in items} not in ({1}, {2}):
            raise ValueError("expected discrete(1, 2, 3), or with a chance for each, discrete(1=0.2, 2=0.8).")
        chances = tuple(Range(high=1, share=True).check(item[1]) for item in items if item[1:])
        if chances and not math.isclose(sum(chances), 1, abs_tol=0.011):
            raise ValueError(f"the chances add up to {sum(chances):g}. They must add up to 1.")
        return cls("discrete", tuple(parse_number(item[0]) for item in items), chances)

    def check(self, valid: Range) -> None:
        """Refuse one whose bounds, values or mean an input cannot take."""
        exact = {"uniform": self.numbers, "discrete": self.numbers, "triangular": self.numbers[::2]}
        for number in exact.get(self.kind, ()):
            valid.check(number)
        if self.kind not in exact and not valid.holds(self.numbers[0]):
            valid.check(self.numbers[0])

    def __str__(self) -> str:
        numbers = [f"{number:.15g}" for number in self.numbers]
        items = [f"{n}={chance:.15g}" for n, chance in zip(numbers, self.chances, strict=False)] or numbers
        return f"{self.kind}({', '.join(items)})"


class Uncertain(Mapping[str, Distribution]):
    """The `uncertainty` of a scenario: a distribution for each of some paths. It is frozen."""

    def __init__(self, by_path: Mapping[str, Distribution]) -> None:
        self._by_path = dict(by_path)

    def __getitem__(self, path: str) -> Distribution:
        return self._by_path[path]

    def __iter__(self) -> Iterator[str]:
        return iter(self._by_path)

    def __len__(self) -> int:
        return len(self._by_path)

    def __hash__(self) -> int:
        return hash(frozenset(self._by_path.items()))

    def __repr__(self) -> str:
        return repr(self._as_data())

    def _as_data(self) -> dict[str, str]:
        return {path: str(distribution) for path, distribution in self.items()}

    @classmethod
    def _check(cls, value: object) -> Self:
        if not isinstance(value, Mapping):
            raise ValueError('expected paths, each with its distribution, as "farm.failure_factor: normal(1, 0.2)".')
        parsed, problems = {}, []
        for path, given in _by_path(value):
            try:
                parsed[path] = given if isinstance(given, Distribution) else Distribution.parse(given)
            except ValueError as error:
                problems.append(f"for {path}, {error}")
        if problems:
            raise ValueError(" And ".join(problems))
        return cls(parsed)

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        as_data = core_schema.plain_serializer_function_ser_schema(cls._as_data)
        return core_schema.no_info_plain_validator_function(cls._check, serialization=as_data)


def _by_path(given: Mapping[Any, Any], start: str = "") -> Iterator[tuple[str, Any]]:
    """Paths may be written as nested sections too."""
    for key, value in given.items():
        if isinstance(value, Mapping):
            yield from _by_path(value, f"{start}{key}.")
        else:
            yield f"{start}{key}", value
