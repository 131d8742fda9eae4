"""When crews can reach the turbines, by which vessel, and how many hours they then work."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias, TypeVar

import jax.numpy as jnp

from omjax.models.fleet import carrier_of
from omjax.scenario import Scenario
from omjax.scenario.vessel import Vessel
from omjax_kernels.logistics.repairs import productive_hours
from omjax_kernels.maths.numerics import Real, computed_once

Access: TypeAlias = Callable[[Sequence[Vessel]], tuple[Real, Real]]
"""The shares of storm and calm for some vessels that work together. Either may be too small to get from the other."""

_Found = TypeVar("_Found")


class Leg(NamedTuple):
    """One vessel's part in a job."""

    vessel: str
    carrier: str
    """The vessel that brings the crew."""
    together: tuple[Vessel, ...]
    """Those whose weather limits hold."""
    present: Real
    """1 if there is one of both, 0 if not, and in between while counts are relaxed."""
    voyage_h: Real
    productive_h: Real
    """Hours of work in a day."""
    stretch_h: Real
    """From the start of a day's work to its end."""
    share: Real = 1.0
    """Of the jobs, the share that goes this way."""
    seating: Real = 1.0
    """The share of the crews that need its seats: all for the first vessel, unless a backup replaces it."""


class Route(NamedTuple):
    """A vessel and, after it, any backup, with the storms that stop both."""

    legs: tuple[Leg, ...]
    stormy: Real
    calm: Real

    def mean(self, of_leg: Callable[[Leg], Real]) -> Real:
        """A mean over the legs, each weighted by its share of time."""
        return sum(leg.share * of_leg(leg) for leg in self.legs)

    def shortest(self, of_leg: Callable[[Leg], Real]) -> Real:
        """The shorter of the waits of the vessels that there are."""
        first_h = of_leg(self.legs[0])
        if len(self.legs) == 1:
            return first_h
        first, second = self.legs
        second_h = of_leg(second)
        return _blend(first_h, _blend(second_h, jnp.minimum(first_h, second_h), first.present), second.present)


def by_vessels(find: Callable[[Sequence[Vessel]], _Found]) -> Callable[[Sequence[Vessel]], _Found]:
    """A function of some vessels that runs once for each set of them. Traced vessels cannot be hashed."""
    known: dict[tuple[int, ...], _Found] = {}

    def once(vessels: Sequence[Vessel]) -> _Found:
        if (key := tuple(map(id, vessels))) not in known:
            known[key] = find(vessels)
        return known[key]

    return once


def route(scenario: Scenario, access: Access, name: str, backup: str | None) -> Route:
    """Access by one vessel, or combined with a backup that goes only when the first cannot."""
    first = leg_of(scenario, name)
    stormy, calm = map(computed_once, access(first.together))
    if backup is None:
        return Route((first,), stormy, calm)
    second = leg_of(scenario, backup)
    spare_stormy, spare_calm = access(second.together)
    # Where the first vessel does not exist, the backup does all the work.
    away = second.present * (1 - first.present)
    stormy, calm = stormy + away * calm, (1 - away) * calm
    either = _blend(calm, jnp.maximum(calm, spare_calm), second.present)
    gained = second.present * jnp.maximum(stormy - spare_stormy, 0.0) / either
    legs = first._replace(share=calm / either, seating=1 - away), second._replace(share=gained, seating=gained)
    return Route(legs, _blend(stormy, jnp.minimum(stormy, spare_stormy), second.present), either)


def leg_of(scenario: Scenario, name: str) -> Leg:
    """A vessel as the only way to the turbines."""
    site, crew, carrier_name = scenario.site, scenario.crew, carrier_of(scenario.vessels, name)
    assert site and crew
    vessel, carrier = scenario.vessels[name], scenario.vessels[carrier_name]
    together = (vessel,) if carrier is vessel else (vessel, carrier)
    present = math.prod(map(_present, together))
    if vessel.round_the_clock:
        return Leg(name, carrier_name, together, present, 0.0, 24 * crew.efficiency, 24.0)
    voyage_h = carrier.voyage_h(site.commute_km) if carrier.commutes else 0.0
    productive_h = productive_hours(crew.shifts_per_day, crew.shift_h, voyage_h, crew.efficiency)
    stretch_h = crew.shifts_per_day * crew.shift_h - 2 * voyage_h
    return Leg(name, carrier_name, together, present, voyage_h, productive_h, stretch_h)


def _blend(without: Real, with_it: Real, present: Real) -> Real:
    return (1 - present) * without + present * with_it


def _present(vessel: Vessel) -> Real:
    return 1.0 if vessel.count is None else jnp.where(vessel.count >= 1, 1.0, vessel.count)
