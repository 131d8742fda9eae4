"""The fleet program, for one joint scenario or many. Equations are those of Li et al. (2016).

Given the way in which a category is served, the least whole numbers of technicians and vessels that satisfy
eqs. 4, 6, 8 and 17 are known, so they are factors here and not variables. That leaves no big M.
"""

import functools
import math
from typing import NamedTuple, TypeAlias

from omjax.planning.fleet.year import Need, Rates, Way, Year, most_of
from omjax.planning.solver import Clock, Outcome, Program, Sum, Variable, total
from omjax.scenario.fleet import Hired

PORT, HELICOPTER, OFFSHORE = STRATEGIES = ("port", "port with helicopter", "offshore base")
_MEAN_FLEET_GAP = 1e-4
"""HiGHS's usual tolerance. Rounding up the means is a knapsack, whose last pounds can take minutes to prove."""

Served: TypeAlias = dict[str, tuple[Way, Need]]
"""How each category that has work is served, in one scenario."""


class Question(NamedTuple):
    """What is to be solved."""

    year: Year
    scenarios: list[Rates]
    pays_for_mean: bool = False
    """As published: each scenario has a fleet of its own, and their mean is paid for."""
    strategy: str | None = None


class _Fleet(NamedTuple):
    technicians: dict[str, Variable]
    vessels: dict[str, Variable]
    mother_ship: Variable


class _Option(NamedTuple):
    category: str
    way: Way
    need: Need
    chosen: Variable


class FleetProgram:
    """With `may_skip`, categories may go unserved, and `unserved` finds the fewest that must."""

    def __init__(self, question: Question, may_skip: bool = False) -> None:
        self._question, self._year, self._program = question, question.year, Program()
        self._needs = functools.cache(self._needs_of)
        self._skipped = {name: self._program.count(int(may_skip)) for name in self._year.fleet.categories}
        self._hired = self._new_fleet()
        self._fleets = [self._new_fleet() if question.pays_for_mean else self._hired for _ in question.scenarios]
        self._options = [self._serve(*each) for each in zip(question.scenarios, self._fleets, strict=True)]
        for fleet in self._fleets if question.pays_for_mean else [self._hired]:
            self._limit(fleet)
        if question.pays_for_mean:
            self._pay_for_mean()
        # The strategy with a helicopter hires one, and leaves its use to the program.
        if question.strategy == HELICOPTER:
            self._program.require(self._of_kind(self._hired, "helicopter") >= 1)

    def _new_fleet(self) -> _Fleet:
        program, section = self._program, self._year.fleet

        def number(kind: Hired) -> Variable:
            return program.count(most_of(kind), kind.min_count)

        return _Fleet(
            {name: number(kind) for name, kind in section.technicians.items()},
            {name: number(kind) for name, kind in section.vessels.items()},
            program.count(int(section.mother_ship is not None)),
        )

    def _of_kind(self, fleet: _Fleet, kind: str) -> Sum:
        return total(fleet.vessels[name] for name, vessel in self._year.fleet.vessels.items() if vessel.kind == kind)

    def _limit(self, fleet: _Fleet) -> None:
        section, require, strategy = self._year.fleet, self._program.require, self._question.strategy
        # The mother ship has room for its daughter craft (eq. 21), and for the technicians who live on it.
        if (ship := section.mother_ship) and ship.daughters is not None:
            require(self._of_kind(fleet, "daughter") <= ship.daughters)
        if ship and ship.berths is not None:
            aboard = total(fleet.technicians[name] for name, kind in section.technicians.items() if kind.offshore)
            require(aboard <= ship.berths)
        # Only the offshore base has the mother ship, and the port alone has no helicopter.
        if strategy is not None:
            require(total([fleet.mother_ship]) == int(strategy == OFFSHORE))
        if strategy == PORT:
            require(self._of_kind(fleet, "helicopter") <= 0)

    def _needs_of(self, name: str, rate_per_year: float) -> dict[Way, Need]:
        category = self._year.fleet.categories[name]
        return {way: self._year.need(category, rate_per_year, way) for way in self._year.ways(category)}

    def _serve(self, rates: Rates, fleet: _Fleet) -> list[_Option]:
        year, require, options = self._year, self._program.require, list[_Option]()
        for name in with_work(year, rates):
            ways = [
                _Option(name, *each, self._program.choice()) for each in self._needs(name, rates.per_year[name]).items()
            ]
            # Each category is served, by technicians and a vessel that can do it (eqs. 11 to 16).
            require(total(option.chosen for option in ways) + self._skipped[name] == 1)
            # The technicians and the vessels on one category are among those hired (eqs. 9, 10 and 18).
            for kind in dict.fromkeys(option.way.technician for option in ways):
                on_it = total(o.need.technicians * o.chosen for o in ways if o.way.technician == kind)
                require(on_it <= fleet.technicians[kind])
            for kind in dict.fromkeys(option.way.vessel for option in ways):
                require(total(o.need.vessels * o.chosen for o in ways if o.way.vessel == kind) <= fleet.vessels[kind])
            # Daughter craft need the mother ship (eq. 19).
            if by_daughter := [o.chosen for o in ways if year.fleet.vessels[o.way.vessel].kind == "daughter"]:
                require(total(by_daughter) <= fleet.mother_ship)
            options += ways
        # The hours of each kind of technician cover all its work (eq. 5).
        for kind, hired in fleet.technicians.items():
            work_h = total(o.need.technician_h * o.chosen for o in options if o.way.technician == kind)
            require(work_h <= year.technician_h(kind) * hired)
        # The hours at the farm of each kind of vessel cover all its work (eq. 7).
        for kind, hired in fleet.vessels.items():
            work_h = total(o.need.standby_h * o.chosen for o in options if o.way.vessel == kind)
            require(work_h <= year.lease_h(kind) * hired)
        return options

    def _pay_for_mean(self) -> None:
        """The whole numbers that are hired are at least the means of the scenarios' own (eqs. 28 and 29)."""
        for kind, hired in self._hired.technicians.items():
            self._program.require(self._mean([fleet.technicians[kind] for fleet in self._fleets]) <= hired)
        for kind, hired in self._hired.vessels.items():
            self._program.require(self._mean([fleet.vessels[kind] for fleet in self._fleets]) <= hired)

    def _mean(self, values: list[Variable | Sum]) -> Sum:
        return total(rates.probability * value for rates, value in zip(self._question.scenarios, values, strict=True))

    def _cost(self) -> Sum:
        """Eqs. 3 and 22."""
        section = self._year.fleet
        personnel = total(
            kind.cost_per_year * self._hired.technicians[name] for name, kind in section.technicians.items()
        )
        leases = total(kind.lease_cost * self._hired.vessels[name] for name, kind in section.vessels.items())
        charter = section.mother_ship.cost_per_year if section.mother_ship else 0.0
        mother_ship = self._mean([charter * fleet.mother_ship for fleet in self._fleets])
        use_and_downtime = self._mean([total(o.need.cost * o.chosen for o in options) for options in self._options])
        return personnel + leases + mother_ship + use_and_downtime

    def solve(self, clock: Clock) -> tuple[list[Served] | None, Outcome]:
        """How each category is served in each scenario, in the best plan that is found."""
        outcome = self._program.minimise(self._cost(), clock, _MEAN_FLEET_GAP * self._question.pays_for_mean)
        if outcome.values is None:
            return None, outcome
        return [
            {o.category: (o.way, o.need) for o in each if outcome.whole(o.chosen)} for each in self._options
        ], outcome

    def unserved(self, clock: Clock) -> list[str]:
        """The fewest categories without which the rest can be served. Among equals, those with the most work."""
        hours = {o.category: o.need.technician_h + o.need.standby_h for each in self._options for o in each}
        most_h = 1 + math.fsum(hours.values())
        count = total((2 - hours.get(name, 0.0) / most_h) * skipped for name, skipped in self._skipped.items())
        outcome = self._program.minimise(count, clock)
        return [
            name for name, skipped in self._skipped.items() if outcome.values is not None and outcome.whole(skipped)
        ]


def with_work(year: Year, rates: Rates) -> list[str]:
    """The categories that have jobs in a scenario."""
    return [name for name, category in year.fleet.categories.items() if rates.per_year[name] * year.units(category) > 0]
