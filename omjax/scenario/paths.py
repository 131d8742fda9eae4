"""Paths such as `failures.lifting.repair_h`, which name the numbers of a scenario."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

from omjax.errors import InputError, closest, quoted, suggestion
from omjax.scenario.contents import Contents
from omjax.scenario.document import Keys
from omjax.scenario.schema import HOURS_PER_YEAR, Farm, Rated
from omjax.scenario.section import Range, Section
from omjax.scenario.vessel import Vessel

_Section = TypeVar("_Section", bound=Section)

OTHER_PATHS = {f"farm.{other}": f"farm.{key}" for other, key in Farm._other_names.items()}
"""Further names for some paths."""
_CHOICES = (
    *("uncertainty_level", "priority", "grouping", "seasons", "location", "strategy", "period_ratio"),
    *("sails", "finishes_job", "booked_dates", "stays_stopped", "one_window", "unfinished_first", "weather_years"),
    *("hire", "asset", "layout", "by_month", "by_age", "price_by_year", "basis", "damages_are"),
)
_SAME_INPUT = Rated._synonyms | Farm._other_names | {key: other for other, key in Farm._other_names.items()}


class Parameter(NamedTuple):
    """A number that can be set or varied. Its value is None where the scenario leaves it open."""

    value: float | None
    range: Range


def sections(section: Section, keys: Keys = ()) -> Iterator[tuple[Keys, Section]]:
    """The section and all those within it, in the order of the schema."""
    yield keys, section
    for key, value in section.__dict__.items():
        if isinstance(value, Section):
            yield from sections(value, (*keys, key))
        elif isinstance(value, dict):
            for name, item in value.items():
                yield from sections(item, (*keys, key, name))


def parameters(scenario: Section) -> dict[str, Parameter]:
    """Every number of the scenario, by each of its paths."""
    found = {
        ".".join((*keys, key)): Parameter(_implied(section, key) if value is None else value, valid)
        for keys, section in sections(scenario)
        for key, value in section.__dict__.items()
        if (valid := section._number_range(key))
    }
    return found | {other: found[path] for other, path in OTHER_PATHS.items() if path in found}


def _implied(section: Section, key: str) -> float | None:
    """The value that a key which is not set has by way of the others."""
    if isinstance(section, Rated) and key in section._synonyms:
        other = getattr(section, section._synonyms[key])
        return HOURS_PER_YEAR / other if other else None
    if isinstance(section, Vessel) and key == "count" and (section.season or not section.is_chartered):
        return 1
    return None


def unknown_path(path: str, known: Mapping[str, Parameter]) -> str:
    """The message for a path that names no number."""
    if inside := [other for other in known if other.startswith(f"{path}.")]:
        return f"{path}: this is a section, not a number. {suggestion('', inside)}"
    if path.rpartition(".")[2] in _CHOICES:
        return f"{path}: this is a choice, which cannot vary as a number does. List its values under `alternatives`."
    match = closest(path, known)
    hint = f'Did you mean "{match}"?' if match else "`omjax check` lists the paths that can vary."
    return f"{path}: the scenario has no such number. {hint}"


def with_values(section: _Section, values: Mapping[str, Any]) -> _Section:
    """A copy with numbers swapped for anything at all, such as arrays or tracers. Nothing is checked."""
    for path, value in values.items():
        keys = tuple(OTHER_PATHS.get(path, path).split("."))
        section = with_value(section, keys, value)
        if isinstance(section, Contents) and keys in section._taken.keys:
            section._taken = section._taken._replace(overridden=section._taken.overridden | {keys})
    return section


def with_value(node: Any, keys: Sequence[str], value: Any) -> Any:
    """The same for one value, which goes on following the farm if it did."""
    key, *rest = keys
    if isinstance(node, dict):
        return node | {key: with_value(node[key], rest, value)}
    if rest:
        return node.model_copy(update={key: with_value(getattr(node, key), rest, value)})
    displaced = {node._synonyms[key]: None} if key in node._synonyms else {}
    return node.model_copy(update={key: value} | displaced)


def check_distinct(paths: list[str]) -> None:
    """Refuse two paths that say the same thing."""
    for path in paths:
        start, _, key = path.rpartition(".")
        if key in _SAME_INPUT and (other := f"{start}.{_SAME_INPUT[key]}") in paths:
            raise InputError(f"{path}: this is the same input as {quoted(other)}. Give one of them.")


def set_in_data(data: dict[str, Any], path: str, value: Any) -> None:
    """Set a path in a scenario's plain data, or remove it if the value is None."""
    # The keys within an alternative, and those of uncertain inputs, are paths themselves.
    *parents, key = path.split(".", {"alternatives": 2, "uncertainty": 1}.get(path.partition(".")[0], -1))
    for depth, parent in enumerate(parents):
        if not isinstance(data.setdefault(parent, {}), dict):
            raise InputError(f"{path}: {'.'.join(parents[: depth + 1])} is a value, with nothing inside it.")
        data = data[parent]
    if value is None:
        data.pop(key, None)
        data.pop(Farm._other_names.get(key, ""), None)
    else:
        data[key] = value
        data.pop(_SAME_INPUT.get(key, ""), None)
