"""The fuel of the farm models that do not follow each voyage, from the use of their vessels."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from omjax.models.economics import permanent_count
from omjax.models.model import Metrics
from omjax.scenario import Scenario
from omjax.scenario.schema import HOURS_PER_YEAR
from omjax.scenario.vessel import Vessel
from omjax_kernels.economics.fuel import Loads, boats_out, fuel_kg
from omjax_kernels.maths.numerics import Real, divide, greater


class Ferrying(NamedTuple):
    """The year's work of a kind of boat that takes crews out."""

    teams: Real
    """One for each shift in which a team goes out."""
    people: Real
    """Likewise."""
    shifts: Real
    """Those in which it can sail."""


class Use(NamedTuple):
    """A year's use of the vessels, by name."""

    ferrying: Mapping[str, Ferrying]
    on_hire: Mapping[str, Real]
    mobilisations: Mapping[str, Real]
    flights: Mapping[str, Real]


def fuel_metrics(scenario: Scenario, use: Use) -> Metrics:
    """A year's fuel and CO₂, if any vessel has an engine power."""
    if not (burnt := list(_burnt(scenario, use))):
        return {}
    return {
        "fuel_kg": sum(kg for _, kg in burnt),
        "fuel_litres": sum(kg / vessel.fuel_kg_per_litre for vessel, kg in burnt),
        "co2_kg": sum(kg * vessel.co2_kg_per_kg for vessel, kg in burnt),
    }


def _burnt(scenario: Scenario, use: Use) -> Iterator[tuple[Vessel, Real]]:
    for name, vessel in scenario.vessels.items():
        if vessel.power_kw is not None:
            sailing_h, working_h = _hours(scenario, name, use)
            loads = Loads(vessel.sailing_load, vessel.towing_load, vessel.working_load)
            yield vessel, sum(fuel_kg(vessel.power_kw, vessel.fuel_kg_per_kwh, loads, Loads(sailing_h, 0.0, working_h)))


def _hours(scenario: Scenario, name: str, use: Use) -> tuple[Real, Real]:
    """Those in which a vessel sails, and those in which it stands by at the farm."""
    site, crew, vessel = scenario.site, scenario.crew, scenario.vessels[name]
    assert site and crew
    pace = 0.0 if vessel.speed_km_h is None else 2 / vessel.speed_km_h
    if vessel.flies:
        return use.flights[name] * pace * site.commute_km, use.flights[name] * 2 * vessel.transfer_h
    if vessel.is_chartered:
        return use.mobilisations[name] * pace * site.distance_km, use.on_hire[name] * HOURS_PER_YEAR
    if vessel.round_the_clock or vessel.at_sea_h is not None:
        return 0.0, permanent_count(vessel) * HOURS_PER_YEAR
    teams, people, shifts = use.ferrying[name]
    room = 1e4 if vessel.passengers is None else greater(divide(vessel.passengers * teams, people, 1e4), 1.0)
    trips = shifts * boats_out(divide(teams, shifts), room, permanent_count(vessel))
    sailing_h = pace * vessel.voyage_km(site.commute_km)
    return trips * sailing_h, trips * (crew.shift_h - sailing_h)
