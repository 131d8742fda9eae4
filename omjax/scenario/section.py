"""What every part of a scenario is: a frozen pydantic class that is also a JAX pytree."""

import functools
import math
import re
import typing
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Self

import jax
from pydantic import AfterValidator, BaseModel, ConfigDict, GetCoreSchemaHandler, model_validator
from pydantic_core import CoreSchema, core_schema

from omjax.errors import quoted
from omjax.files.numbers import format_number, parse_number


@dataclass(frozen=True)
class Range:
    """The values that a number may take. As an annotation, it makes the field a pytree leaf."""

    low: float = 0.0
    high: float = 1e15
    open_low: bool = False
    open_high: bool = False
    whole: bool = False
    share: bool = False

    def __str__(self) -> str:
        low, high = (f"{bound:,g}" if bound < 1e6 else f"{bound:.0e}" for bound in (self.low, self.high))
        if not self.open_low and not self.open_high:
            return f"{'a whole number ' if self.whole else ''}from {low} to {high}"
        start = f"above {low}" if self.open_low else f"at least {low}"
        return f"{start} and {'below' if self.open_high else 'at most'} {high}"

    def holds(self, value: Any) -> Any:
        """Whether a number, or each of an array of them, is within the bounds."""
        above = value > self.low if self.open_low else value >= self.low
        return above & (value < self.high if self.open_high else value <= self.high)

    def check(self, value: object) -> float:
        """The number that `value` stands for. The `ValueError` says what would be right."""
        number = parse_number(value)
        shown = format_number(number)
        if number < 0 <= self.low:
            raise ValueError(f"{shown} is negative. It must be {self}.")
        if not self.holds(number):
            percent = self.share and number > 1 and self.holds(number / 100)
            hint = f" For {shown}%, write {format_number(number / 100)}." if percent else ""
            past = "is past the limit" if number > self.high and not self.share else "is out of range"
            raise ValueError(f"{shown} {past}. It must be {self}.{hint}")
        if self.whole and number != math.floor(number):
            raise ValueError(f"{shown} is not a whole number.")
        return int(number) if self.whole else number

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.check)


def _check_name(name: str) -> str:
    if not name or name != name.strip() or re.search(r"[.\x00-\x1f]", name):
        raise ValueError(f"{quoted(name)} cannot be a name: names are joined by dots to make paths.")
    return name


Name = Annotated[str, AfterValidator(_check_name)]


class Section(BaseModel):
    """Numbers are the leaves; names, choices and structure are static.

    Inside a trace the numbers are JAX tracers, so sections are rebuilt there without validation.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", use_attribute_docstrings=True, defer_build=True)

    _synonyms: ClassVar[dict[str, str]] = {}
    """Pairs of keys that say the same thing: setting one removes the other."""
    _other_names: ClassVar[dict[str, str]] = {}
    """Further names for some keys, in files and in paths."""

    @model_validator(mode="before")
    @classmethod
    def _drop_nulls(cls, data: Any) -> Any:
        """A key with no value is a key left out, unless it is misspelt or has a default to lose."""
        if not isinstance(data, dict):
            return data
        return {key: value for key, value in data.items() if value is not None or not cls._may_be_null(key)}

    @classmethod
    def _may_be_null(cls, key: str) -> bool:
        field = cls.model_fields.get(key)
        return field is not None and (field.default in (None, "") or cls._section_type(key) is not None)

    @classmethod
    def __pydantic_init_subclass__(cls, **kwargs: Any) -> None:
        super().__pydantic_init_subclass__(**kwargs)
        jax.tree_util.register_pytree_node(cls, cls._flatten, cls._unflatten)

    @classmethod
    @functools.cache
    def _number_range(cls, key: str) -> Range | None:
        """The range of a key, if it holds a number."""
        field = cls.model_fields[key]
        inner = [note for option in typing.get_args(field.annotation) for note in typing.get_args(option)]
        return next((note for note in [*field.metadata, *inner] if isinstance(note, Range)), None)

    @classmethod
    @functools.cache
    def _section_type(cls, key: str) -> "type[Section] | None":
        """The class of the section, or of the named sections, that a key holds."""
        annotation = cls.model_fields[key].annotation
        options: tuple[Any, ...] = (annotation, *typing.get_args(annotation))
        return next((o for o in options if type(o) is type(Section) and issubclass(o, Section)), None)

    @classmethod
    def _holds_names(cls, key: str) -> bool:
        """Whether a key holds sections by name, as `vessels` does."""
        return typing.get_origin(cls.model_fields[key].annotation) is dict

    def _flatten(self) -> tuple[list[Any], tuple[Any, ...]]:
        children: list[Any] = []
        layout: list[tuple[str, str, Any]] = []
        for key, value in self.__dict__.items():
            if isinstance(value, dict):
                # JAX would sort a dict, and the order of the file matters.
                children.append(list(value.values()))
                layout.append((key, "named", tuple(value)))
            elif self._number_range(key) or self._section_type(key):
                children.append(value)
                layout.append((key, "child", None))
            else:
                layout.append((key, "static", value))
        return children, tuple(layout)

    @classmethod
    def _unflatten(cls, layout: tuple[Any, ...], children: Any) -> Self:
        remaining = iter(children)
        values: dict[str, Any] = {}
        for key, kind, static in layout:
            value = static if kind == "static" else next(remaining)
            values[key] = dict(zip(static, value, strict=True)) if kind == "named" else value
        return cls.model_construct(**values)
