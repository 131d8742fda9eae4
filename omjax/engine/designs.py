"""Sets of designs, made a block at a time: grids, Sobol points and the rows of a table."""

import abc
import math
import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.engine import domain
from omjax.engine.runner import Columns
from omjax.engine.sobol_sequence import SobolSequence
from omjax.errors import InputError, closest, notify
from omjax.files.numbers import parse_number
from omjax.files.tables import Table, frame_table, read_table
from omjax.scenario import Scenario
from omjax.scenario.paths import parameters
from omjax.scenario.section import Range

MOST_DESIGNS = 10**10
_LABEL_COLUMNS = ("id", "name", "label", "case", "design", "run", "no", "index", "note", "notes", "comment")


class Designs(abc.ABC):
    """Valid designs for a scenario, any of which can be made from its number alone."""

    paths: list[str]
    count: int
    bounds: dict[str, tuple[float, float]]
    """The lowest and highest value of each path."""

    @abc.abstractmethod
    def rows(self, start: int, stop: int) -> Columns:
        """Some designs, with a column for each path and for any label."""

    def extent(self, path: str) -> NDArray[Any]:
        """The values of a path, or its two bounds if it takes any value between them."""
        return np.array(self.bounds[path])

    def defining(self) -> Columns:
        """Arrays that, with the count, tell these designs from any others."""
        return self.rows(0, self.count)


class Grid(Designs):
    """Every combination of the given values. The last path changes fastest."""

    def __init__(self, scenario: Scenario, values: Mapping[str, Any]) -> None:
        self.paths = list(values)
        self.values: Columns = {}
        problems = []
        for path, valid in domain.ranges_of(scenario, self.paths).items():
            try:
                self.values[path] = _axis(valid, values[path])
            except ValueError as error:
                problems.append(f"{path}: {error}")
        if problems:
            raise InputError(*problems)
        self.count = check_count(math.prod(map(len, self.values.values())))
        self.bounds = _bounds(self.values)
        domain.check_corners(scenario, self.bounds)

    def rows(self, start: int, stop: int) -> Columns:
        stride, block = self.count, {}
        for path, axis in self.values.items():
            stride //= len(axis)
            steps = np.arange(start // stride, (stop - 1) // stride + 2)
            runs: NDArray[Any] = np.diff(np.clip(steps * stride, start, stop))
            block[path] = np.repeat(axis[steps[:-1] % len(axis)], runs)
        return block

    def defining(self) -> Columns:
        return self.values

    def extent(self, path: str) -> NDArray[Any]:
        return self.values[path]


class Sobol(Designs):
    """Scrambled Sobol points between bounds. Each whole value of a whole-number input is equally likely."""

    def __init__(self, scenario: Scenario, bounds: Mapping[str, Any], samples: int, seed: int) -> None:
        self.paths = list(bounds)
        self.bounds = domain.checked_bounds(scenario, bounds)
        self.ranges = domain.ranges_of(scenario, self.paths)
        self.count = check_count(whole_option("samples", samples, 1))
        self._sequence = SobolSequence(len(self.paths), seed)

    def rows(self, start: int, stop: int) -> Columns:
        points = self._sequence.points(start, stop)
        return {
            path: evenly(shares, *self.bounds[path], self.ranges[path].whole)
            for path, shares in zip(self.paths, points, strict=True)
        }

    def defining(self) -> Columns:
        return self.rows(0, 64)

    def extent(self, path: str) -> NDArray[Any]:
        low, high = self.bounds[path]
        return np.arange(low, high + 1) if self.ranges[path].whole else np.array([low, high])


class Listed(Designs):
    """Designs that are in memory, and known to be valid."""

    def __init__(self, columns: Columns) -> None:
        self.columns, self.paths, self.bounds = columns, list(columns), _bounds(columns)
        self.count = len(columns[self.paths[0]])

    def rows(self, start: int, stop: int) -> Columns:
        return {name: column[start:stop] for name, column in self.columns.items()}


class Rows(Listed):
    """A design a row. Columns of text, and those with names such as `id`, are carried along as labels.

    Columns of `metrics` are left out, so that results can be run again.
    """

    def __init__(
        self, scenario: Scenario, source: pd.DataFrame | str | os.PathLike[str], metrics: Callable[[], list[str]] = list
    ) -> None:
        known = parameters(scenario)
        by_lower = {path.lower(): path for path in known}

        def header_score(names: Sequence[str]) -> int:
            return sum(name.lower() in by_lower for name in names)

        if isinstance(source, pd.DataFrame):
            table = frame_table(source, "designs")
        else:
            table = read_table(Path(source), header_score)
        names = {name: name if name in known else by_lower.get(name.lower(), name) for name in table.cells.columns}
        table = Table(table.name, frame_table(table.cells.rename(columns=names), table.name).cells, table.separator)
        labels = [name for name in table.cells.columns if _is_label(table, name, known)]
        self.paths = [name for name in table.cells.columns if name not in labels]
        if (unknown := set(self.paths) - set(known)) and (results := unknown.intersection(metrics())):
            notify(f"{table.name}: {len(results)} of its columns are results, and are worked out anew.")
            self.paths = [path for path in self.paths if path not in results]
        self.count = len(table.cells)
        if not self.paths or not self.count:
            raise InputError(
                f"{table.name}: there are no designs. Expected a header of paths, such as crew.technicians, "
                "and under it a design a row."
            )
        numbers = _checked_numbers(scenario, table, self.paths)
        self.bounds = _bounds(numbers)
        domain.check_rows(scenario, table, numbers, self.bounds)
        self.columns = {name: table.cells[name].fillna("").astype(str).to_numpy(object) for name in labels} | numbers
        if labels and not isinstance(source, pd.DataFrame):
            notify(f"{table.name}: carried along as labels, not varied: {', '.join(labels)}.")

    def extent(self, path: str) -> NDArray[Any]:
        distinct = pd.unique(self.columns[path])
        return distinct if len(distinct) ** 2 <= 4 * self.count else np.array([distinct.min(), distinct.max()])


def evenly(shares: NDArray[np.float64], low: float, high: float, whole: bool) -> NDArray[Any]:
    """The quantiles of a uniform distribution. SciPy's would take longer than most models take to run."""
    return np.minimum(low + ((shares * (high - low + 1)).astype(np.int64) if whole else shares * (high - low)), high)


def check_count(count: int) -> int:
    """The number of designs, if it is within the limit."""
    if count > MOST_DESIGNS:
        raise InputError(f"{count:,} designs are past the limit of {MOST_DESIGNS:,} in a sweep.")
    return count


def checked_option(name: str, value: object, valid: Range) -> float:
    """An option that must be a number."""
    try:
        return valid.check(value)
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None


def whole_option(name: str, value: object, least: int) -> int:
    """An option that must be a whole number."""
    return int(checked_option(name, value, Range(least, 1e18, whole=True)))


def _bounds(columns: Columns) -> dict[str, tuple[float, float]]:
    return {path: (column.min(), column.max()) for path, column in columns.items()}


def _axis(valid: Range, given: Any) -> NDArray[Any]:
    if isinstance(given, str) or not np.iterable(given):
        given = [given]
    if hasattr(given, "dtype") and np.ndim(given) == 1 and np.asarray(given).dtype.kind in "iuf":
        axis = np.asarray(given, float)
    else:
        axis = np.array([parse_number(value) for value in given], float)
    if not len(axis):
        raise ValueError("there are no values to try.")
    if found := domain.faults(valid, axis):
        raise ValueError(found[0][1])
    return axis.astype(np.int64) if valid.whole else axis


def _is_label(table: Table, name: str, known: Mapping[str, Any]) -> bool:
    """A column of numbers under an unknown name is more likely a misspelt path than a label."""
    if name in known or "." in name.rstrip("."):
        return False
    if name.lower().rstrip(".") in _LABEL_COLUMNS:
        return True
    cells = table.cells[name].head(100).astype(str)
    return closest(name, known) is None and not cells.str.fullmatch(r"[-+\d.,eE %]+").all()


def _checked_numbers(scenario: Scenario, table: Table, paths: list[str]) -> Columns:
    try:
        ranges = domain.ranges_of(scenario, paths)
    except InputError as error:
        raise InputError(*(f"{table.name}  {problem}" for problem in error.problems)) from None
    columns: Columns = {}
    problems: list[str] = []
    for path, valid in ranges.items():
        try:
            values = table.numbers(path)
        except InputError as error:
            problems += error.problems
            continue
        problems += [f"{table.locate(position, path)}: {fault}" for position, fault in domain.faults(valid, values)]
        columns[path] = values.astype(np.int64 if valid.whole and not problems else float, copy=False)
    if problems:
        raise InputError(*problems)
    return columns
