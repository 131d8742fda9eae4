"""Refusing varied values that no scenario could hold, before anything runs."""

import contextlib
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from omjax.errors import InputError
from omjax.files.numbers import format_number
from omjax.files.tables import Table
from omjax.scenario import Scenario
from omjax.scenario.paths import check_distinct, parameters, unknown_path, with_values
from omjax.scenario.rules import margins
from omjax.scenario.section import Range

Bounds = Mapping[str, tuple[float, float]]


def ranges_of(scenario: Scenario, paths: Sequence[str]) -> dict[str, Range]:
    """The valid range of each path."""
    known = parameters(scenario)
    if unknown := [path for path in paths if path not in known]:
        raise InputError(*(unknown_path(str(path), known) for path in unknown))
    check_distinct(list(paths))
    return {path: known[path].range for path in paths}


def filled(scenario: Scenario, paths: Sequence[str]) -> Scenario:
    """With some value for each of these paths that has none. It can bring more metrics, whatever the value is."""
    known = parameters(scenario)
    unset = {path: known[path].range for path in paths if known[path].value is None}
    return with_values(
        scenario, {path: round(valid.high) if valid.whole else valid.high for path, valid in unset.items()}
    )


def checked_bounds(scenario: Scenario, bounds: Mapping[str, Any]) -> dict[str, tuple[float, float]]:
    """Lower and upper bounds by path, once every design between them is known to be valid."""
    checked, problems = {}, []
    for path, valid in ranges_of(scenario, list(bounds)).items():
        try:
            if isinstance(bounds[path], str) or np.shape(bounds[path]) != (2,):
                raise ValueError("expected a lower and an upper bound.")
            low, high = checked[path] = valid.check(bounds[path][0]), valid.check(bounds[path][1])
            if low > high:
                raise ValueError(f"the bounds are reversed. Put {format_number(high)} first.")
        except ValueError as error:
            problems.append(f"{path}: {error}")
    if problems:
        raise InputError(*problems)
    check_corners(scenario, checked)
    return checked


def check_corners(scenario: Scenario, bounds: Bounds) -> None:
    """Try each rule between numbers in the corner of the bounds where it is closest to being broken."""

    def margins_at(values: Mapping[str, float]) -> list[float]:
        return [margin.value for margin in margins(with_values(scenario, values))]

    lows = {path: low for path, (low, _) in bounds.items()}
    at_lows = margins_at(lows)
    raised = {path: margins_at(lows | {path: high}) for path, (_, high) in bounds.items()}
    problems = []
    for rule, base in enumerate(at_lows):
        corner = {path: ends[int(raised[path][rule] < base)] for path, ends in bounds.items()}
        margin = list(margins(with_values(scenario, corner)))[rule]
        if margin.value < 0:
            problem = margin.problem()
            involved = [".".join(keys) for keys in (problem.keys, *problem.related)]
            where = " and ".join(f"{path}={format_number(corner[path])}" for path in corner if path in involved)
            problems.append(f"{involved[0]}: at {where}, {problem.message}")
    if problems:
        raise InputError(*problems)


def faults(valid: Range, values: NDArray[Any]) -> list[tuple[int, str]]:
    """The first few values that are not in the range, by position, with what is wrong."""
    good = valid.holds(values)
    if valid.whole and values.dtype.kind == "f":
        good &= values == np.floor(values)
    found = []
    for position in np.flatnonzero(~good)[:5]:
        try:
            valid.check(values[position])
        except ValueError as error:
            found.append((int(position), str(error)))
    return found


def check_rows(scenario: Scenario, table: Table, columns: Mapping[str, NDArray[Any]], bounds: Bounds) -> None:
    """Try the rules between numbers on every row of a table."""
    with contextlib.suppress(InputError):
        check_corners(scenario, bounds)
        return
    problems = []
    for rule, margin in enumerate(margins(with_values(scenario, columns))):
        for position in np.flatnonzero(np.asarray(margin.value) < 0)[:5]:
            row = {path: float(column[position]) for path, column in columns.items()}
            problem = list(margins(with_values(scenario, row)))[rule].problem()
            problems.append(f"{table.locate(position, '.'.join(problem.keys))}: {problem.message}")
    if problems:
        raise InputError(*problems)
