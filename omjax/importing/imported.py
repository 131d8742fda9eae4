"""What every import ends with: a scenario file, headed by what was left out or assumed."""

import re
import textwrap
from collections.abc import Container, Iterable
from dataclasses import dataclass
from pathlib import Path

from omjax.errors import InputError
from omjax.files.atomic import replacing
from omjax.scenario import Scenario, load
from omjax.scenario.document import Origin, parse


@dataclass(frozen=True)
class Imported:
    """A scenario from another tool's project."""

    scenario: Scenario
    notes: tuple[str, ...]
    """What was left out, approximated or assumed. They head the scenario's file too."""


def write_import(target: Path, text: str, kind: str, sources: list[Path], notes: Iterable[str]) -> Imported:
    """Nothing is written unless the text is a valid scenario. The first source is the one that the user named."""
    if target.exists() and any(target.samefile(file) for file in sources):
        raise InputError(f"{target}: this file is part of the project. Write to another.")
    try:
        Scenario._from_data(parse(text, str(target)).data, Origin(), target.parent, [])
    except InputError as error:
        raise InputError(*(f"{sources[0]}: as a scenario, {problem}" for problem in error.problems)) from None
    notes = tuple(" ".join(note.split()) for note in notes)
    heading = [f"From the {kind} {' '.join(sources[0].name.split())}."]
    heading += [line for note in notes for line in textwrap.wrap(f"- {note}", 116, subsequent_indent="  ")]
    with replacing(target) as partial:
        partial.write_text("".join(f"# {line}\n" for line in heading) + text, encoding="utf-8")
    return Imported(load(target), notes)


def free_name(text: str, taken: Container[str]) -> str:
    """A name for a path, which is not yet taken."""
    name = stem = re.sub(r"\W+", "_", text.lower()).strip("_")[:60] or "unnamed"
    count = 1
    while name in taken:
        count += 1
        name = f"{stem}_{count}"
    return name
