"""When crews can reach the turbines, by which vessel, and how many hours they then work."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import jax.numpy as jnp

from omjax.models.fleet import carrier_of
from omjax.models.storm_cycle.climate import Measured, Weather, weather_of
from omjax.scenario.schema import Crew, Site, Vessel
from omjax_kernels.numerics import Real
from omjax_kernels.repairs import productive_hours


class Leg(NamedTuple):
    """One vessel's part in a job."""

    vessel: str
    carrier: str
    """The vessel that brings the crew."""
    present: Real
    """1 if there is one of both, 0 if not, and in between while counts are relaxed."""
    share: Real
    """Of the jobs, the share that goes this way."""
    productive_h: Real
    """Hours of work in a day."""
    seating: Real = 1.0
    """The share of the crews that need its seats: all for the first vessel, unless a backup replaces it."""


class Route(NamedTuple):
    """A vessel and, after it, any backup, with the storms that stop both."""

    legs: tuple[Leg, ...]
    weather: Weather

    @property
    def productive_h(self) -> Real:
        """Hours of work in a day, with each leg weighted by its share of time."""
        return sum(leg.share * leg.productive_h for leg in self.legs)


def route(
    site: Site, measured: Measured | None, crew: Crew, vessels: Mapping[str, Vessel], name: str, backup: str | None
) -> Route:
    """Access by one vessel, or combined with a backup that goes only when the first cannot."""
    first, weather = _leg(site, measured, crew, vessels, name)
    if backup is None:
        return Route((first,), weather)
    second, spare = _leg(site, measured, crew, vessels, backup)
    # Where the first vessel does not exist, the backup does all the work.
    away = second.present * (1 - first.present)
    stormy, calm = weather.stormy + away * weather.calm, (1 - away) * weather.calm
    gained = second.present * jnp.maximum(stormy - spare.stormy, 0.0)
    shortest_h = first.present * jnp.minimum(weather.length_h, spare.length_h) + (1 - first.present) * spare.length_h
    both = weather._replace(
        stormy=_blend(stormy, jnp.minimum(stormy, spare.stormy), second.present),
        calm=_blend(calm, jnp.maximum(calm, spare.calm), second.present),
        length_h=_blend(weather.length_h, shortest_h, second.present),
    )
    first = first._replace(share=calm / both.calm, seating=1 - away)
    return Route((first, second._replace(share=gained / both.calm, seating=gained / both.calm)), both)


def _blend(without: Real, with_backup: Real, present: Real) -> Real:
    return (1 - present) * without + present * with_backup


def _leg(
    site: Site, measured: Measured | None, crew: Crew, vessels: Mapping[str, Vessel], name: str
) -> tuple[Leg, Weather]:
    carrier_name = carrier_of(vessels, name)
    vessel, carrier = vessels[name], vessels[carrier_name]
    together = [vessel] if carrier is vessel else [vessel, carrier]
    weather, present = weather_of(site, measured, together), math.prod(map(_present, together))
    if vessel.round_the_clock:
        productive_h = 24 * crew.efficiency
    else:
        voyage_h = carrier.voyage_h(site.distance_km) if carrier.commutes else 0.0
        productive_h = productive_hours(crew.shifts_per_day, crew.shift_h, voyage_h, crew.efficiency)
    return Leg(name, carrier_name, present, 1.0, productive_h), weather


def _present(vessel: Vessel) -> Real:
    return 1.0 if vessel.count is None else jnp.where(vessel.count >= 1, 1.0, vessel.count)
