"""The best decision for one morning, also where some work cannot be done in time."""

from typing import NamedTuple

from omjax.errors import notify
from omjax.planning.schedule.early import early_decision
from omjax.planning.schedule.morning import Decision, Morning
from omjax.planning.schedule.moves import moves_of
from omjax.planning.schedule.program import ScheduleProgram, missed_hours
from omjax.planning.solver import Clock, gap_of


class Decided(NamedTuple):
    """A decision, and what is proved of it."""

    decision: Decision
    gap: float
    is_finished: bool
    must_miss: bool
    """No decision does all the work in time in every member."""


def decide(morning: Morning, clock: Clock, gap: float) -> Decided:
    """The cheapest of the decisions that miss the least. The earliest possible stands in until one is found."""
    moves = moves_of(morning)
    if not moves.is_complete:
        notify(
            "The open tasks can be joined in too many ways to try all, so each turbine's are done in the order of "
            "their deadlines, the shorter first. The gap is that among such plans."
        )
    known = [early_decision(morning)]

    def best() -> Decision:
        def rank(decision: Decision) -> tuple[float, float]:
            missed = sum(missed_hours(job) for jobs in morning.missed(decision) for job in jobs)
            return round(missed, 6), sum(morning.expected_cost(decision).values())

        return min(reversed(known), key=rank)

    found, outcome = ScheduleProgram(morning, moves, [()] * morning.members).cheapest(clock, gap)
    is_finished, must_miss = outcome.is_finished, found is None and outcome.is_finished
    if must_miss:
        fullest, outcome = ScheduleProgram(morning, moves, None).most_complete(Clock(clock.left_s / 2 + 1e-9), gap)
        known += [fullest] if fullest else []
        is_finished = outcome.is_finished
        found, outcome = ScheduleProgram(morning, moves, morning.missed(best())).cheapest(clock, gap)
    known += [found] if found else []
    decision = best()
    cost = sum(morning.expected_cost(decision).values())
    return Decided(decision, gap_of(cost, outcome.bound), is_finished and outcome.is_finished, must_miss)
