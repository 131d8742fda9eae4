"""From plain data to a checked section, or to every problem in it at once."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeVar

from pydantic import TypeAdapter, ValidationError
from pydantic_core import ErrorDetails

from omjax.errors import closest, quoted, suggestion
from omjax.scenario.document import Keys, Problem
from omjax.scenario.layout import Layout
from omjax.scenario.lists import check_names, check_turbines
from omjax.scenario.section import Section
from omjax.scenario.shares import check_each_share, check_shares

_Section = TypeVar("_Section", bound=Section)

_LISTS = {
    "shares": check_shares,
    "used_by": check_each_share,
    "technicians": check_names,
    "vessels": check_names,
    "applies_to": check_names,
    "turbines": check_turbines,
}
"""The keys that hold several values, and that rules look into."""


def build(kind: type[_Section], data: dict[str, Any], folder: Path) -> tuple[_Section, list[Problem]]:
    """The section and its problems. If it has any, the section holds only what could be saved."""
    try:
        return kind.model_validate(data, context={"folder": folder}), []
    except ValidationError as error:
        return _salvage(kind, data), list(_explain(kind, error.errors()))


def _explain(root: type[Section], errors: list[ErrorDetails]) -> Iterator[Problem]:
    located = [(tuple(str(key) for key in error["loc"] if key != "[key]"), error) for error in errors]
    misspelt = {
        (*keys[:-1], closest(keys[-1], _keys_beside(root, keys)))
        for keys, error in located
        if error["type"] == "extra_forbidden"
    }
    for keys, error in located:
        if error["type"] != "missing" or keys not in misspelt:
            yield Problem(keys, _message(root, keys, error))


def _section_holding(root: type[Section], keys: Keys) -> type[Section]:
    kind, remaining = root, list(keys[:-1])
    while remaining:
        key = remaining.pop(0)
        remaining = remaining[kind._holds_names(key) :]
        kind = kind._section_type(key) or kind
    return kind


def _keys_beside(root: type[Section], keys: Keys) -> list[str]:
    kind = _section_holding(root, keys)
    return [*kind.model_fields, *kind._other_names]


def _message(root: type[Section], keys: Keys, error: ErrorDetails) -> str:
    given = error["input"]
    found = {dict: "a section", list: "a list", type(None): "nothing"}.get(type(given), quoted(given))
    match error["type"]:
        case "value_error":
            return str(error["ctx"]["error"])
        case "extra_forbidden" if same := _section_holding(root, keys)._other_names.get(keys[-1]):
            return f"this is another name for {quoted(same)}. Keep one."
        case "extra_forbidden" if given is None and keys[-1].isdigit():
            return "there is no such key. Within braces a comma ends a value: write 1.5 and 1000, not 1,5 and 1,000."
        case "extra_forbidden" if given is None and ":" in keys[-1]:
            return "there is no such key. Put a space after the colon."
        case "extra_forbidden":
            return f"there is no such key. {suggestion(keys[-1], _keys_beside(root, keys))}"
        case "missing":
            meaning = _section_holding(root, keys).model_fields[keys[-1]].description
            return f"this key is missing. Add it: {meaning[0].lower()}{meaning[1:]}" if meaning else "missing."
        case "literal_error":
            choices = error["ctx"]["expected"].replace(" or ", ", ").replace("'", "").split(", ")
            return f"{found} is not a choice here. {suggestion(str(given), choices)}"
        case "bool_parsing" | "bool_type":
            return f"expected true or false, but found {found}."
        case "string_type":
            return f"expected a name, but found {found}."
        case "model_type" | "dict_type":
            return f'expected a section of "key: value" lines, but found {found}.'
    return f"{error['msg']}."


def _salvage(kind: type[_Section], data: Any) -> _Section:
    """A section with NaN or None for each bad value, so that the rules between keys can still be tried."""
    data = {kind._other_names.get(key, key): value for key, value in data.items()} if isinstance(data, dict) else {}
    unknown = {closest(str(key), kind.model_fields) for key in data if key not in kind.model_fields}
    values: dict[str, Any] = {}
    for key, field in kind.model_fields.items():
        value, inner, valid = data.get(key), kind._section_type(key), kind._number_range(key)
        if inner and kind._holds_names(key):
            named = value if isinstance(value, dict) else {}
            values[key] = {str(name): _salvage(inner, item) for name, item in named.items()}
        elif value is None and not field.is_required() and (key not in unknown or inner):
            continue
        elif inner:
            values[key] = _salvage(inner, value)
        else:
            try:
                values[key] = valid.check(value) if valid else _plain(key, field.annotation, value)
            except ValueError:
                values[key] = math.nan if valid else None
    return kind.model_construct(**values)


def _plain(key: str, annotation: Any, value: Any) -> Any:
    if key in _LISTS:
        return _LISTS[key](value)
    if key == "layout":
        return value if isinstance(value, Layout) else str(value)
    if annotation in (bool, bool | None):
        return TypeAdapter(bool).validate_python(value)
    return value if isinstance(value, str) else None
