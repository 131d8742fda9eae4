"""A mixed-integer program that HiGHS minimises, within a time limit."""

import threading
import time
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple, TypeAlias

import highspy
import numpy as np
from highspy.highs import highs_linear_expression, highs_var
from numpy.typing import NDArray

from omjax.engine.designs import checked_option
from omjax.errors import InputError, notify
from omjax.scenario.section import Range

Variable: TypeAlias = highs_var
Sum: TypeAlias = highs_linear_expression

TIME_LIMIT_S = 60.0
SLACK = 1e-6
"""Hours or heads by which a rule may seem broken through rounding alone."""

_LARGE = 1000
_KEPT = (300, 3000)
"""The unused variables, those that would add least to the cost, that stay open in each try near a relaxation."""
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

    def minimise(self, cost: Sum, clock: Clock, gap: float = 0.0) -> Outcome:
        """Search until the gap is closed or the time is up."""
        if not clock.left_s:
            return Outcome(None, 0.0, False)
        highs = self._loaded()
        highs.setObjective(cost, highspy.ObjSense.kMinimize)
        highs.setOptionValue("mip_rel_gap", gap)
        # These two heuristics take longer than all the rest, in a small program and in a large one.
        highs.setOptionValue("mip_find_analytic_centre", False)
        highs.setOptionValue("mip_heuristic_run_feasibility_jump", False)
        first = self._near_relaxation(highs, clock, gap) if gap and len(self._integers) > _LARGE else None
        if first and (first.is_finished or not clock.left_s):
            return first
        self._make_whole(highs)
        if first and first.values is not None:
            highs.setSolution(len(first.values), np.arange(len(first.values), dtype=np.int32), first.values)
        found = _solved(highs, clock.left_s, is_mip=bool(self._integers))
        if first is None:
            return found
        return Outcome(
            first.values if found.values is None else found.values, max(first.bound, found.bound), found.is_finished
        )

    def _near_relaxation(self, highs: highspy.Highs, clock: Clock, gap: float) -> Outcome:
        """Solve with fractions allowed, and then in whole numbers among the few variables that this favours.

        That often closes the gap, long before HiGHS would have begun to search the whole program.
        """
        relaxed = _solved(highs, clock.left_s, is_mip=False)
        if relaxed.values is None or not relaxed.is_finished:
            return Outcome(None, relaxed.bound, relaxed.is_finished)
        integers, extra_cost = np.array(self._integers, np.int32), np.array(highs.getSolution().col_dual)
        unused = integers[relaxed.values[integers] < SLACK]
        unused = unused[np.argsort(extra_cost[unused], kind="stable")]
        least, most = np.array(self._bounds, float).T
        self._make_whole(highs)
        best, lowest = None, np.inf
        for kept in _KEPT:
            shut = unused[kept:]
            highs.changeColsBounds(len(shut), shut, least[shut], least[shut])
            near = _solved(highs, clock.left_s / 3, is_mip=True)
            cost = highs.getInfo().objective_function_value
            highs.changeColsBounds(len(shut), shut, least[shut], most[shut])
            if near.values is not None and cost < lowest:
                best, lowest = near.values, cost
                if gap_of(cost, relaxed.bound) <= gap:
                    return Outcome(best, relaxed.bound, True)
        return Outcome(best, relaxed.bound, False)

    def _make_whole(self, highs: highspy.Highs) -> None:
        integers = np.array(self._integers, np.int32)
        highs.changeColsIntegrality(len(integers), integers, np.full(len(integers), 1, np.uint8))

    def _loaded(self) -> highspy.Highs:
        highs = self._highs
        highs.clearModel()
        # HiGHS takes a program without variables for no program.
        least, most = np.array([*self._bounds, (0, 0)], float).T
        highs.addVars(len(least), least, most)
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


def _solved(highs: highspy.Highs, limit_s: float, is_mip: bool) -> Outcome:
    highs.setOptionValue("time_limit", limit_s)
    _run(highs)
    status, info = highs.getModelStatus(), highs.getInfo()
    if status in (_Status.kInfeasible, _Status.kUnboundedOrInfeasible):
        return Outcome(None, np.inf, True)
    if status not in (_Status.kOptimal, _Status.kTimeLimit):
        raise InputError(
            f"HiGHS could not solve the program: {highs.modelStatusToString(status)}. Look for a cost or a number of "
            "hours that is many powers of ten from the others."
        )
    is_optimal, is_found = status == _Status.kOptimal, info.primal_solution_status == highspy.kSolutionStatusFeasible
    bound = info.mip_dual_bound if is_mip else info.objective_function_value * is_optimal
    return Outcome(np.array(highs.getSolution().col_value) if is_found else None, max(0.0, bound), is_optimal)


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
