"""What programs and scripts rely on. `names.txt` may gain lines, and never loses or changes one."""

import dataclasses
import inspect
from pathlib import Path

import typer

import omjax
from omjax.cli import app
from omjax.scenario.section import Section

PINNED = Path(__file__).with_name("names.txt")


def arguments(label, function):
    yield label
    for place, (name, one) in enumerate(inspect.signature(function).parameters.items()):
        position = f" at {place}" * (one.kind != one.KEYWORD_ONLY)
        yield f"{label} {name}{position} {'required' if one.default is one.empty else f'= {one.default!r}'}"


def keys(label, section):
    for key, field in section.model_fields.items():
        inner = section._section_type(key)
        default = (
            "required" if field.is_required() else "" if inner or field.default is None else f"= {field.default!r}"
        )
        yield f"key {label}{key} {default}".strip()
        yield from keys(f"{label}{key}.{'NAME.' * section._holds_names(key)}", inner) if inner else ()


def python_names():
    for name in omjax.__all__:
        thing = getattr(omjax, name)
        if inspect.isfunction(thing):
            yield from arguments(f"omjax.{name}", thing)
            continue
        yield f"omjax.{name}"
        fields = [field.name for field in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
        yield from (f"omjax.{name}.{field}" for field in fields if not field.startswith("_"))
        for member, value in vars(thing).items():
            if inspect.isfunction(value) and not member.startswith(("_", "model_")):
                yield from arguments(f"omjax.{name}.{member}", value)


def flags():
    for name, command in typer.main.get_command(app).commands.items():
        for one in command.params:
            spellings = [*one.opts, *one.secondary_opts] if one.opts[0].startswith("-") else [one.metavar]
            yield from (f"omjax {name} {spelling}{' required' * one.required}" for spelling in spellings)
        yield f"omjax {name}"


def present():
    return {*python_names(), *flags(), *keys("", omjax.Scenario)}


def test_nothing_that_was_released_is_gone_or_changed():
    assert sorted(set(PINNED.read_text().splitlines()) - present()) == []


def test_whatever_is_public_is_pinned():
    assert sorted(present() - set(PINNED.read_text().splitlines())) == [], f"if it is to stay, add it to {PINNED.name}"


def test_a_scenario_shows_only_its_keys_and_three_methods():
    own = {name for name in dir(omjax.Scenario) if not name.startswith("_") and not hasattr(Section.__base__, name)}
    assert own == {"alternative", "replace", "save"}
