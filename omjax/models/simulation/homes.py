"""Where the technicians live: ashore, or on the service operation vessels."""

import math
from typing import NamedTuple

from omjax.models.simulation.stays import count_of, hires_of
from omjax.models.simulation.work import Work
from omjax.scenario import Scenario
from omjax_kernels.simulation.records.codes import YEAR_H


class Homes(NamedTuple):
    """Those of one shift."""

    aboard: dict[str, list[int]]
    """On each ship of each kind."""
    ashore: int
    """The most that are ever there."""

    def ship_of(self, scenario: Scenario, name: str) -> str | None:
        """The ship whose technicians a vessel takes, if not the shore's. A hired one takes the largest group's."""
        vessel = scenario.vessels[name]
        if vessel.lives_at_sea:
            return vessel.mother or name
        largest = max(self.aboard, key=lambda ship: self.aboard[ship][:1], default=None)
        is_larger = largest is not None and self.aboard[largest][:1] > [self.ashore]
        return largest if is_larger and (vessel.is_chartered or not (vessel.commutes or vessel.flies)) else None

    def at_hand(self, scenario: Scenario, name: str) -> int:
        """The technicians from whom a vessel makes up its teams."""
        ship = self.ship_of(scenario, name)
        return self.ashore if ship is None else max(self.aboard[ship], default=0)


def homes_of(scenario: Scenario, works: list[Work]) -> Homes:
    """Ships that do not say take all whom they have room for, but for those whom the other vessels need ashore.

    That is as many as those vessels seat, and at most half.
    """
    assert scenario.crew and scenario.farm
    vessels, crew = scenario.vessels, round(scenario.crew.technicians)
    ships = {name: vessel for name, vessel in vessels.items() if vessel.at_sea_h is not None}
    if not ships:
        return Homes({}, crew)
    aboard = {name: [round(ship.technicians or 0)] * count_of(ship) for name, ship in ships.items()}
    used = {vessels[name].mother or name for work in works if work.team and work.per_h for name in work.at_the_farm}
    boats = [v for name in used if name not in ships and ((v := vessels[name]).commutes or v.flies) and count_of(v)]
    left = max(crew - sum(map(sum, aboard.values())), 0)
    left -= int(min(sum(count_of(boat) * (boat.passengers or math.inf) for boat in boats), left // 2))
    open_ships = [(name, ship) for name, ship in ships.items() if ship.technicians is None and name in used]
    places = sorted((ship.passengers or math.inf, name, n) for name, ship in open_ships for n in range(count_of(ship)))
    for taken, (room, name, number) in enumerate(places):
        aboard[name][number] = round(min(math.ceil(left / (len(places) - taken)), room))
        left -= aboard[name][number]
    end_h = scenario.farm.life_years * YEAR_H
    always = (name for name, ship in ships.items() if any(a <= 0 and b >= end_h for a, b in hires_of(ship, end_h)))
    return Homes(aboard, max(crew - sum(sum(aboard[name]) for name in always), 0))
