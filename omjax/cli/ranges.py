"""The values of `--vary`."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from omjax.cli.options import assignments, first_alternative
from omjax.errors import InputError, notify, quoted
from omjax.scenario import Scenario
from omjax.scenario.paths import parameters, unknown_path
from omjax.scenario.section import Range

_MOST_VALUES = 10**8

_Parsed = TypeVar("_Parsed")


def grid(scenario: Scenario, texts: Sequence[str] | None) -> dict[str, Any]:
    """The values of each PATH=LO:HI:N or PATH=A,B,C."""
    return _parse_each(scenario, texts, "LO:HI:N or PATH=A,B,C", _axis)


def bounds(scenario: Scenario, texts: Sequence[str] | None) -> dict[str, tuple[float, float]]:
    """The bounds of each PATH=LO:HI."""

    def parse(path: str, text: str, valid: Range) -> tuple[float, float]:
        if text.count(":") != 1:
            raise ValueError(f"expected two bounds, as LO:HI, but found {quoted(text)}.")
        low, high = map(valid.check, text.split(":"))
        return low, high

    return _parse_each(scenario, texts, "LO:HI", parse)


def are_spans(scenario: Scenario, texts: Sequence[str] | None) -> bool:
    """Whether all are PATH=LO:HI, and some input can take any value in between."""
    given = dict(assignments("--vary", texts, "VALUES"))
    spans = all(text.count(":") == 1 for text in given.values())
    return spans and not all(valid.whole for valid in _ranges(scenario, list(given)))


def designs(
    scenario: Scenario, changes: list[str] | None, vary: list[str] | None, sampled: bool, table: Path | None
) -> Path | dict[str, Any]:
    """The table, the grid, or the bounds between which designs are sampled."""
    if (vary and table) or not (vary or table or scenario.alternatives):
        raise InputError("give either --vary PATH=VALUES, once for each input, or --designs TABLE.")
    scenario = first_alternative(scenario, changes)
    return table or (bounds if sampled else grid)(scenario, vary)


def _ranges(scenario: Scenario, paths: Sequence[str]) -> list[Range]:
    known = parameters(scenario)
    if unknown := [path for path in paths if path not in known]:
        raise InputError(*(unknown_path(path, known) for path in unknown))
    return [known[path].range for path in paths]


def _parse_each(
    scenario: Scenario, texts: Sequence[str] | None, form: str, parse: Callable[[str, str, Range], _Parsed]
) -> dict[str, _Parsed]:
    parsed: dict[str, _Parsed] = {}
    problems: list[str] = []
    for path, text in assignments("--vary", texts, form):
        try:
            if path in parsed:
                raise ValueError("it is varied twice. Keep one.")
            parsed[path] = parse(path, text, _ranges(scenario, [path])[0])
        except InputError as error:
            problems += [f"--vary {problem}" for problem in error.problems]
        except ValueError as error:
            problems.append(f"--vary {path}: {error}")
    if problems:
        raise InputError(*problems)
    return parsed


def _axis(path: str, text: str, valid: Range) -> Any:
    parts = text.split(":")
    if len(parts) == 1:
        return [valid.check(value) for value in text.split(",")]
    if len(parts) > 3:
        raise ValueError(f"expected LO:HI:N or A,B,C, but found {quoted(text)}.")
    low, high = map(valid.check, parts[:2])
    if len(parts) == 2 and not valid.whole:
        raise ValueError(f"say how many values, as {text}:20, or draw points between the bounds with --samples.")
    try:
        count = int(Range(1, _MOST_VALUES, whole=True).check(parts[2]) if parts[2:] else abs(high - low) + 1)
    except ValueError as error:
        raise ValueError(f"in LO:HI:N, N is the number of values: {error}") from None
    if not valid.whole:
        return _as_typed(np.linspace(low, high, count))
    values = np.linspace(low, high, min(count, int(abs(high - low)) + 1))
    if len(values) < count or (np.abs(values - values.round()) > 1e-9).any():
        notify(f"{path} is a whole number, so {text} is rounded to {len(values)} whole values.")
    return values.round()


def _as_typed(values: Any) -> Any:
    """0.3 and not 0.30000000000000004, so that a table can be searched for it."""
    if len(values) <= 100_000:
        values[1:-1] = [float(f"{value:.14g}") for value in values[1:-1]]
    return values
