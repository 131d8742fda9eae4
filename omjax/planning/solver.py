"""A mixed-integer program that HiGHS minimises, within a time limit."""

import threading
import time
from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple, TypeAlias

import highspy
import numpy as np
from highspy.highs import highs_linear_expression, highs_var
from numpy.typing import NDArray

from omjax.errors import InputError, notify
from omjax.scenario.section import Range

Variable: TypeAlias = highs_var
Sum: TypeAlias = highs_linear_expression

TIME_LIMIT_S = 60.0
SLACK = 1e-6
"""Hours or heads by which a rule may seem broken through rounding alone."""

_Status = highspy.HighsModelStatus


class Clock:
    """A time limit that several programs share."""

    def __init__(self, limit_s: float) -> None:
        self.limit_s = checked_option("time limit", limit_s, Range(high=1e7, open_low=True))
        self._end = time.monotonic() + self.limit_s

    @property
    def left_s(self) -> float:
        """The time that remains."""
        return max(0.0, self._end - time.monotonic())

    def note_reached(self, gap: float) -> None:
        """Say that a plan is not proved best."""
        notify(
            f"The time limit of {self.limit_s:g} s was reached. This is the best plan so far, and another may cost "
            f"up to {gap:.2%} less."
        )


def checked_option(name: str, value: object, valid: Range) -> float:
    """An option that must be a number."""
    try:
        return valid.check(value)
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None


class Outcome(NamedTuple):
    """What the search came to."""

    values: NDArray[np.float64] | None
    """Of the variables in the best solution, if one was found."""
    bound: float
    """No solution costs less."""
    is_finished: bool
    """The gap was closed, or without values that there is no solution was proved."""

    def whole(self, variable: Variable) -> int:
        """The value of an integer variable."""
        assert self.values is not None
        return round(self.values[variable.index])


def gap_of(cost: float, bound: float) -> float:
    """The share of a cost that a better solution might save."""
    return (cost - bound) / cost if cost - bound > 1e-6 * cost else 0.0


def total(terms: Iterable[Variable | Sum]) -> Sum:
    """Their sum, which may be empty."""
    return highspy.Highs.qsum(terms)


class Program:
    """Variables are never negative, and nor is the cost. HiGHS gets all at once, which is much the quickest."""

    def __init__(self) -> None:
        self._highs = highspy.Highs()
        self._highs.silent()
        self._bounds: list[tuple[float, float]] = []
        self._integers: list[int] = []
        self._rules: list[Sum] = []

    def amount(self, most: float = np.inf, least: float = 0.0) -> Variable:
        """A new continuous variable."""
        self._bounds.append((least, most))
        return highs_var(len(self._bounds) - 1, self._highs)

    def count(self, most: float = np.inf, least: float = 0.0) -> Variable:
        """A new integer variable."""
        self._integers.append(len(self._bounds))
        return self.amount(most, least)

    def choice(self) -> Variable:
        """A new variable that is 1 for yes and 0 for no."""
        return self.count(1)

    def require(self, rule: Sum) -> None:
        """Add a constraint."""
        self._rules.append(rule)

    def minimise(self, cost: Sum, clock: Clock, gap: float = 0.0, start: Mapping[int, float] | None = None) -> Outcome:
        """Search until the gap is closed or the time is up. `start` holds a known solution's integers by index."""
        if not clock.left_s:
            return Outcome(None, 0.0, False)
        highs = self._loaded()
        highs.setObjective(cost, highspy.ObjSense.kMinimize)
        highs.setOptionValue("mip_rel_gap", gap)
        # This heuristic takes longer than the whole of a small program.
        highs.setOptionValue("mip_heuristic_run_feasibility_jump", False)
        highs.setOptionValue("time_limit", clock.left_s)
        if start is not None:
            values = np.array([start.get(index, 0.0) for index in self._integers], float)
            highs.setSolution(len(values), np.array(self._integers, np.int32), values)
        _run(highs)
        status, info = highs.getModelStatus(), highs.getInfo()
        if status in (_Status.kInfeasible, _Status.kUnboundedOrInfeasible):
            return Outcome(None, np.inf, True)
        if status not in (_Status.kOptimal, _Status.kTimeLimit):
            raise InputError(
                f"HiGHS could not solve the program: {highs.modelStatusToString(status)}. Look for a cost or a "
                "number of hours that is many powers of ten from the others."
            )
        found = info.primal_solution_status == highspy.kSolutionStatusFeasible
        bound = info.mip_dual_bound if self._integers else info.objective_function_value * (status == _Status.kOptimal)
        values_found = np.array(highs.getSolution().col_value) if found else None
        return Outcome(values_found, max(0.0, bound), status == _Status.kOptimal)

    def _loaded(self) -> highspy.Highs:
        highs = self._highs
        highs.clearModel()
        # HiGHS takes a program without variables for no program.
        least, most = np.array([*self._bounds, (0, 0)], float).T
        highs.addVars(len(least), least, most)
        integers = np.array(self._integers, np.int32)
        highs.changeColsIntegrality(len(integers), integers, np.full(len(integers), 1, np.uint8))
        starts, columns, factors = [], list[int](), list[float]()
        for rule in self._rules:
            starts.append(len(columns))
            indices, values = (
                (rule.idxs, rule.vals) if len(set(rule.idxs)) == len(rule.idxs) else rule.unique_elements()
            )
            columns.extend(indices)
            factors.extend(values)
        low, high = np.array([rule.bounds for rule in self._rules], float).reshape(-1, 2).T
        matrix = np.array(starts, np.int32), np.array(columns, np.int32), np.array(factors, float)
        if highs.addRows(len(low), low, high, len(columns), *matrix) == highspy.HighsStatus.kError:
            raise InputError("HiGHS cannot take the program: some number of hours or of jobs in it is too large.")
        return highs


def _run(highs: highspy.Highs) -> None:
    """In a thread of its own, so that Ctrl-C is heard."""

    stop = threading.Event()

    def run() -> None:
        highs.run()
        highs.resetGlobalScheduler(False)

    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(stop.is_set()))
    with ThreadPoolExecutor(1) as pool:
        try:
            pool.submit(run).result()
        finally:
            stop.set()
    highs.cbMipInterrupt.clear()
