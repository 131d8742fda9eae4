"""What omjax says about input: errors that stop it, and notices that do not."""

import contextlib
import difflib
import warnings
from collections.abc import Iterable, Iterator
from contextvars import ContextVar

_MOST_PROBLEMS = 100

_collector: ContextVar[list[str] | None] = ContextVar("collector", default=None)
in_a_command = ContextVar("in_a_command", default=False)
"""Whether a message names an option by its flag, and not as an argument in Python."""


class InputError(ValueError):
    """Bad input. `problems` holds one message for each thing that is wrong."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        shown, hidden = self.problems[:_MOST_PROBLEMS], len(self.problems) - _MOST_PROBLEMS
        return "\n".join([*shown, f"... and {hidden:,} more"] if hidden > 0 else shown)


class Notice(UserWarning):
    """Something that the reader of a result should know, such as an input that the model ignores."""


def notify(message: str) -> None:
    """Issue a `Notice`. Python shows each distinct one once."""
    if (collected := _collector.get()) is None:
        warnings.warn(message, Notice, stacklevel=2)
    else:
        collected.append(message)


@contextlib.contextmanager
def collected_notices() -> Iterator[list[str]]:
    """Gather notices in a list in place of issuing them, so that they can be kept with a cached result."""
    collected: list[str] = []
    token = _collector.set(collected)
    try:
        yield collected
    finally:
        _collector.reset(token)


def closest(word: str, choices: Iterable[str]) -> str | None:
    """The choice that `word` was most likely meant to be, if any is near."""
    by_lower = {choice.lower(): choice for choice in choices}
    word = word.lower()[:200]
    # A key typed without its unit, or a path without its section, is a surer match than a likeness.
    completions = [key for key in by_lower if key.startswith(word + "_") or key.endswith("." + word)]
    matches = difflib.get_close_matches(word, completions or by_lower, 1, 0.0 if completions else 0.7)
    return by_lower[matches[0]] if matches else None


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the nearest choice, or else lists them."""
    choices = list(choices)
    if match := closest(word, choices):
        return f'Did you mean "{match}"?'
    if not choices:
        return "None is defined."
    return f"Choose from {', '.join(choices[:20])}{', ...' if len(choices) > 20 else '.'}"


def quoted(value: object) -> str:
    """A user's value, short enough for a message."""
    text = str(value)
    return f'"{text if len(text) <= 60 else text[:57] + "..."}"'
