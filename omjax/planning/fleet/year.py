"""A year of work in numbers: what each category needs and costs, by each way of serving it (Li et al. 2016)."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from omjax.errors import InputError
from omjax.planning.solver import SLACK
from omjax.scenario.fleet import Category, Fleet, Hired, VesselKind

MOST_SCENARIOS = 10_000
_CABLE_UNIT_KM = 100


class Way(NamedTuple):
    """One kind of technician and one kind of vessel that together can serve a category."""

    technician: str
    vessel: str


class Rates(NamedTuple):
    """One joint scenario: the jobs a year on one unit, in each category."""

    probability: float
    per_year: dict[str, float]


class Need(NamedTuple):
    """What a category takes in a year, if it is served in one way."""

    jobs: float
    technician_h: float
    standby_h: float
    """The vessel's hours beside the work."""
    vessel_h: float
    """Those, and its voyages."""
    downtime_h: float
    technicians: int
    """The fewest who have the hours, and make a team (eqs. 4 and 17)."""
    vessels: int
    """The fewest that have the hours, and seat those technicians (eqs. 6 and 8)."""
    vessel_cost: float
    downtime_cost: float

    @property
    def cost(self) -> float:
        """The costs that depend on the way."""
        return self.vessel_cost + self.downtime_cost


@dataclass(frozen=True)
class Year:
    """The `fleet` section, with what it takes from the rest of the scenario and from the weather."""

    fleet: Fleet
    turbines: int
    distance_km: float
    failure_factor: float
    revenue_per_h: float
    """Of one running turbine."""
    workable_days: dict[str, float]
    """In one lease of each kind of vessel."""

    def units(self, category: Category) -> float:
        """The turbines, foundations, substations or lengths of cable that it is done on (eq. 1)."""
        fleet = self.fleet
        if category.units is not None:
            return category.units
        substations = self.turbines / (fleet.turbines_per_substation or self.turbines)
        export_km = self.distance_km if fleet.export_cable_km is None else fleet.export_cable_km
        cables = (self.turbines * fleet.array_cable_km + substations * export_km) / _CABLE_UNIT_KM
        return {"substation": substations, "cable": cables}.get(category.asset, self.turbines)

    def travel_h(self, vessel: VesselKind) -> float:
        """One way."""
        usual_km = 0.0 if vessel.kind == "daughter" else self.distance_km
        distance_km = usual_km if vessel.distance_km is None else vessel.distance_km
        return vessel.transfer_h + (distance_km / vessel.speed_km_h if vessel.speed_km_h else 0.0)

    def lease_h(self, name: str) -> float:
        """The hours for which one lease has a vessel at the farm."""
        vessel = self.fleet.vessels[name]
        return max(0.0, vessel.shift_h - 2 * self.travel_h(vessel)) * vessel.shifts_per_day * self.workable_days[name]

    def technician_h(self, name: str) -> float:
        """The hours that one technician works."""
        kind, vessels = self.fleet.technicians[name], self.fleet.vessels
        if kind.days_per_year is not None:
            return kind.shift_h * kind.days_per_year
        ways = (way for category in self.fleet.categories.values() for way in self._compatible(category))
        shares = (
            self.workable_days[way.vessel] / vessels[way.vessel].lease_days for way in ways if way.technician == name
        )
        return kind.shift_h * 365 * max(shares, default=0.0)

    def ways(self, category: Category) -> list[Way]:
        """Those in which it can be served."""
        return [way for way in self._compatible(category) if self.obstacle(way) is None]

    def _compatible(self, category: Category) -> Iterator[Way]:
        """Offshore technicians go by daughter craft, which carry nobody else (eqs. 11, 12 and 20)."""
        for technician, vessel in itertools.product(category.technicians, category.vessels):
            if self.fleet.technicians[technician].offshore == (self.fleet.vessels[vessel].kind == "daughter"):
                yield Way(technician, vessel)

    def obstacle(self, way: Way) -> str | None:
        """Why a way is of no use, whatever the amount of work."""
        vessel = self.fleet.vessels[way.vessel]
        if vessel.kind == "daughter" and self.fleet.mother_ship is None:
            return f"{way.vessel} is a daughter craft, and there is no fleet.mother_ship"
        if (round_trip_h := 2 * self.travel_h(vessel)) >= vessel.shift_h:
            return f"{way.vessel} takes {round_trip_h:.3g} h out and back, in a shift of {vessel.shift_h:g} h"
        if not self.lease_h(way.vessel):
            return f"{way.vessel} has no workable days"
        if not self.technician_h(way.technician):
            return f"{way.technician} has no days of work"
        return None

    def obstacles(self, category: Category) -> list[str]:
        """Why none of its ways is of use."""
        if not category.technicians or not category.vessels:
            return [f"it lists no {'vessels' if category.technicians else 'technicians'}"]
        found = [reason for way in self._compatible(category) if (reason := self.obstacle(way))]
        return [*dict.fromkeys(found)] or ["offshore technicians and daughter craft can only go together"]

    def need(self, category: Category, rate_per_year: float, way: Way) -> Need:
        """Hours, heads and costs (eqs. 2c and 2f)."""
        vessel = self.fleet.vessels[way.vessel]
        jobs, travel_h = rate_per_year * self.units(category), self.travel_h(vessel)
        technician_h = jobs * category.work_h * category.team
        standby_h = jobs * category.work_h / category.teams_per_vessel
        vessel_h = standby_h + jobs * 2 * travel_h
        stop_h = vessel.preparation_h + travel_h + category.logistics_h + category.work_h
        downtime_h = jobs * stop_h * category.turbines_stopped
        technicians = max(category.team, fewest(technician_h, self.technician_h(way.technician)))
        vessels = max(
            1, fewest(standby_h, self.lease_h(way.vessel)), fewest(technicians, vessel.passengers or math.inf)
        )
        costs = vessel_h * vessel.hour_rate, downtime_h * self.revenue_per_h
        return Need(jobs, technician_h, standby_h, vessel_h, downtime_h, technicians, vessels, *costs)

    def scenarios(self, uncertain: bool) -> list[Rates]:
        """Every combination of the categories' rates, which are independent, or else their own rates alone."""
        levels = {name: self._levels(category, uncertain) for name, category in self.fleet.categories.items()}
        if (count := math.prod(map(len, levels.values()))) > MOST_SCENARIOS:
            raise InputError(
                f"fleet.categories: their other_rates make {count:,} joint scenarios, which is past the limit of "
                f"{MOST_SCENARIOS:,}. Keep those of the categories with the most work."
            )
        return [
            Rates(
                math.prod(chance for _, chance in joint),
                {name: rate for name, (rate, _) in zip(levels, joint, strict=True)},
            )
            for joint in itertools.product(*(each.items() for each in levels.values()))
        ]

    def _levels(self, category: Category, uncertain: bool) -> dict[float, float]:
        """The chance of each rate."""
        others = [(other.rate_per_year, other.probability) for other in category.other_rates.values() if uncertain]
        factor = self.failure_factor if category.kind == "corrective" else 1.0
        levels: dict[float, float] = {}
        for rate, chance in [(category.rate_per_year, 1 - sum(chance for _, chance in others)), *others]:
            if chance > 1e-9:
                levels[rate * factor] = levels.get(rate * factor, 0.0) + chance
        return levels


def fewest(amount: float, each: float) -> int:
    """The fewest that cover an amount, if each covers so much."""
    return math.ceil(amount / each - SLACK) if amount else 0


def most_of(kind: Hired) -> float:
    """The most that a plan may have."""
    return math.inf if kind.max_count is None else kind.max_count
