"""Write docs/keys.md from the schema: python docs/make_keys.py"""

from collections.abc import Iterator
from pathlib import Path

from omjax import Scenario
from omjax.scenario.marine import Marine
from omjax.scenario.schedule import Schedule
from omjax.scenario.section import Section

PAGE = Path(__file__).with_name("keys.md")
INTRODUCTION = """\
# Scenario keys

<!-- Written by docs/make_keys.py from the schema. -->

Every key with a range is a number that can be set, swept and tuned by its path. [Scenario files](scenarios.md)
describes the format.
"""


def _tables(kind: type[Section], path: str, heading: str = "") -> Iterator[str]:
    rows = ["| Key | Default | Range | Meaning |", "| --- | --- | --- | --- |"]
    is_work = kind is not Marine and issubclass(kind, Marine)
    for key, field in kind.model_fields.items():
        if not kind.section_type(key) and not (is_work and key in Marine.model_fields):
            default = "required" if field.is_required() else _shown(field.default)
            rows.append(f"| `{key}` | {default} | {kind.number_range(key) or ''} | {field.description} |")
    summary = (kind.__doc__ or "").splitlines()[0]
    summary += " It has the [keys of an operation](#any-operation) too." * is_work
    yield f"\n## {heading or f'`{path}`'}\n\n" + (f"{summary}\n\n" if path else "")
    yield "\n".join(rows) + "\n"
    inners = {key: inner for key in kind.model_fields if (inner := kind.section_type(key))}
    if kind is Schedule:
        yield "\n`forecast` is [a forecast](schedule.md#forecasts), with the keys of [`site.weather`](#siteweather).\n"
        del inners["forecast"]
    for inner in dict.fromkeys(inners.values()):
        keys = [key for key, other in inners.items() if other is inner]
        key = keys[0] if len(keys) == 1 else f"{{{', '.join(keys)}}}"
        yield from _tables(inner, f"{path}.{key}{'.NAME' if kind.holds_names(keys[0]) else ''}".lstrip("."))


def _shown(default: object) -> str:
    if default in (None, "", ()):
        return ""
    return f"{default:g}" if isinstance(default, float) else str(default).lower()


def page() -> str:
    """The text of the page."""
    return INTRODUCTION + "".join([*_tables(Scenario, "", "Top level"), *_tables(Marine, "NAME", "Any operation")])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
