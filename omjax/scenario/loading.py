"""Finding and reading a scenario file."""

import os
from pathlib import Path

from omjax.errors import InputError, closest
from omjax.examples import example_files
from omjax.files.text import decode, read_bytes
from omjax.scenario.document import Origin, parse
from omjax.scenario.scenario import Scenario

_LIMIT_MB = 1


def load(source: str | os.PathLike[str]) -> Scenario:
    """Read a scenario from a YAML file, or the bundled example of that name if there is no such file."""
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"expected the path of a YAML file or an example's name, but found a {type(source).__name__}.")
    name = os.fspath(source)
    path = _find(name)
    text = decode(read_bytes(path, _LIMIT_MB), name)
    document = parse(text, name)
    if not isinstance(document.data, dict):
        what = "the file is empty" if document.data is None else 'expected "key: value" lines'
        raise InputError(
            f'{name}:1  {what}. A scenario starts with "format: 1"; `omjax new owez FILE` makes one to edit.'
        )
    origin = Origin(name, path.parent.absolute(), text, document.lines)
    scenario = Scenario._from_data(document.data, origin, path.parent, document.problems)
    scenario._check_alternatives()
    scenario._check_uncertainty()
    return scenario


def _find(name: str) -> Path:
    path, examples = Path(os.path.expanduser(name)), example_files()  # noqa: PTH111  Path's own can raise
    if name in examples and not path.is_file():
        return examples[name]
    if not os.path.lexists(path):
        beside = [str(other) for other in path.parent.glob("*.y*ml")] if os.path.lexists(path.parent) else []
        match = closest(name, [*examples, *beside])
        hint = f'Did you mean "{match}"?' if match else f"The examples are {', '.join(examples)}."
        raise InputError(f"{name}: there is no such file or example. {hint}")
    return path
