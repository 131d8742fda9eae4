"""The best plan for a question, with what it hires and costs."""

import collections
from typing import NamedTuple

from omjax.errors import InputError
from omjax.planning.fleet.program import HELICOPTER, OFFSHORE, FleetProgram, Question, Served, with_work
from omjax.planning.fleet.year import Rates, Year, fewest, most_of
from omjax.planning.solver import Clock, gap_of

_LEAST_S = 2.0
"""For the small program that gives a first plan, however short the time limit."""


class Counts(NamedTuple):
    """Technicians and leases by kind."""

    technicians: dict[str, int]
    vessels: dict[str, int]


class Answer(NamedTuple):
    """A plan."""

    hired: Counts
    mother_ship: float
    """The chance that it is chartered."""
    served: list[Served]
    cost: dict[str, float]
    bound: float = 0.0
    is_optimal: bool = False

    @property
    def total_cost(self) -> float:
        """Expected, for a year."""
        return sum(self.cost.values())

    @property
    def gap(self) -> float:
        """The share of its cost that a better plan might save."""
        return gap_of(self.total_cost, self.bound)


def answer(question: Question, clock: Clock) -> Answer | None:
    """The best plan that is found in the time, or None if there can be none.

    The ways that serve the worst scenario serve every other, so that one settles whether there is a plan.
    """
    year, worst = question.year, _worst(question)
    served, outcome = FleetProgram(worst).solve(Clock(max(clock.left_s, _LEAST_S)))
    if served is None:
        if outcome.is_finished:
            return None
        raise InputError(f"no plan was found within the time limit of {clock.limit_s:g} s. Allow more.")
    ways = {name: way for name, (way, _) in served[0].items()}
    plans = [
        [
            {
                name: (ways[name], year.need(year.fleet.categories[name], rates.per_year[name], ways[name]))
                for name in with_work(year, rates)
            }
            for rates in question.scenarios
        ]
    ]
    if len(question.scenarios) > 1:
        if not clock.left_s:
            return _priced(question, plans[0])
        served, outcome = FleetProgram(question).solve(clock)
        plans += [served] if served else []
    best = min((_priced(question, plan) for plan in plans), key=lambda plan: plan.total_cost)
    return best._replace(bound=outcome.bound, is_optimal=outcome.is_finished)


def _worst(question: Question) -> Question:
    highest = {
        name: max(rates.per_year[name] for rates in question.scenarios) for name in question.year.fleet.categories
    }
    return question._replace(scenarios=[Rates(1.0, highest)], pays_for_mean=False)


def unserved(question: Question) -> dict[str, str]:
    """The categories that leave a question without an answer, each with the reason."""
    year, worst = question.year, _worst(question)
    rates, reasons = worst.scenarios[0].per_year, {}
    for name in FleetProgram(worst, may_skip=True).unserved(Clock(10 * _LEAST_S)):
        category = year.fleet.categories[name]
        needs = {way: year.need(category, rates[name], way) for way in year.ways(category)}
        takes = " or ".join(
            f"{need.technicians:,} of {way.technician} with {need.vessels:,} of {way.vessel}"
            for way, need in needs.items()
        )
        when = "at its highest rate " * (len(question.scenarios) > 1)
        limits = "max_count" + " and the room on the mother ship" * (year.fleet.mother_ship is not None)
        too_much = f"{when}it takes {takes}. Beside the other work, that is past the limits set by {limits}"
        reasons[name] = too_much if needs else "; ".join(year.obstacles(category))
    return reasons


def counts_for(year: Year, served: Served) -> Counts:
    """The fewest technicians and leases that one scenario needs."""
    technicians = {name: kind.min_count for name, kind in year.fleet.technicians.items()}
    vessels = {name: kind.min_count for name, kind in year.fleet.vessels.items()}
    worked: dict[str, float] = collections.defaultdict(float)
    stood_by: dict[str, float] = collections.defaultdict(float)
    for (technician, vessel), need in served.values():
        worked[technician] += need.technician_h
        stood_by[vessel] += need.standby_h
        by_hours = fewest(worked[technician], year.technician_h(technician))
        technicians[technician] = max(technicians[technician], need.technicians, by_hours)
        vessels[vessel] = max(vessels[vessel], need.vessels, fewest(stood_by[vessel], year.lease_h(vessel)))
    return Counts(technicians, vessels)


def _priced(question: Question, served: list[Served]) -> Answer:
    """The plan that serves each scenario so. It hires no more than it must, even of what costs nothing."""
    section, chances = question.year.fleet, [rates.probability for rates in question.scenarios]

    def mean(values: list[int] | list[float] | list[bool]) -> float:
        return sum(chance * value for chance, value in zip(chances, values, strict=True))

    def paid_for(each: tuple[dict[str, int], ...]) -> dict[str, int]:
        needed = {name: [counts[name] for counts in each] for name in each[0]}
        return {name: fewest(mean(n), 1) if question.pays_for_mean else max(n) for name, n in needed.items()}

    hired = Counts(*map(paid_for, zip(*(counts_for(question.year, each) for each in served), strict=True)))
    helicopters = [name for name, kind in section.vessels.items() if kind.kind == "helicopter" and most_of(kind)]
    if question.strategy == HELICOPTER and not any(hired.vessels[name] for name in helicopters):
        hired.vessels[min(helicopters, key=lambda name: section.vessels[name].lease_cost)] = 1
    offshore = [any(section.vessels[way.vessel].kind == "daughter" for way, _ in each.values()) for each in served]
    mother_ship = float(question.strategy == OFFSHORE or any(offshore))
    if question.pays_for_mean and question.strategy is None and not all(offshore):
        mother_ship = mean(offshore)
    cost = {
        "personnel": sum(kind.cost_per_year * hired.technicians[name] for name, kind in section.technicians.items()),
        "vessel_fixed": sum(kind.lease_cost * hired.vessels[name] for name, kind in section.vessels.items()),
        "vessel_variable": mean([sum(need.vessel_cost for _, need in each.values()) for each in served]),
        "mother_ship": mother_ship * section.mother_ship.cost_per_year if section.mother_ship else 0.0,
        "downtime": mean([sum(need.downtime_cost for _, need in each.values()) for each in served]),
    }
    return Answer(hired, float(mother_ship), served, {line: float(value) for line, value in cost.items()})
