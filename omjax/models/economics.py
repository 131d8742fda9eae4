"""Energy, cost and the cost of energy: the metrics that every farm model ends with."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from omjax.models import fleet
from omjax.models.model import Metrics
from omjax.models.output import PowerTable, possible_energy
from omjax.models.spares import Spares
from omjax.scenario import Scenario
from omjax.scenario.assets import by_type
from omjax.scenario.document import Problem
from omjax.scenario.rules import missing_teams
from omjax.scenario.schema import HOURS_PER_YEAR, Farm
from omjax.scenario.vessel import Vessel
from omjax_kernels.economics.finance import levelised_cost
from omjax_kernels.maths.numerics import Real, computed_once


class Operation(NamedTuple):
    """How the farm ran. Counts and costs are for a year."""

    availability: Real
    derating: Real
    """The share of their output that running turbines lose to partial failures."""
    downtime_h: Mapping[str, Real]
    """For one turbine, by cause."""
    failures: Mapping[str, Real]
    """Of one turbine, by class."""
    work_costs: Mapping[str, Real]
    """The cost lines that depend on the work done."""
    spares: Spares


def lacks(scenario: Scenario) -> Iterator[Problem]:
    """The keys that a farm model with crews needs and the scenario does not have."""
    yield from lacks_to_price(scenario)
    if scenario.crew is None:
        yield Problem(("crew",), "a farm model needs this section. Add it, with technicians.")
    yield from missing_teams(scenario)
    yield from fleet.lacks(scenario)


def lacks_to_price(scenario: Scenario) -> Iterator[Problem]:
    """Those that energy and cost need."""
    for section, keys in (("farm", "turbines and power_curve"), ("site", "distance_km"), ("finance", "price_per_mwh")):
        if getattr(scenario, section) is None:
            yield Problem((section,), f"a farm model needs this section. Add it, with {keys}.")
    for farm, _ in by_type(scenario.farm) if scenario.farm else ():
        yield from () if farm.power_curve or farm.power_matrix else _lacks_a_curve(farm)


def _lacks_a_curve(farm: Farm) -> Iterator[Problem]:
    if farm.capacity_factor is None:
        yield Problem(
            ("farm", "power_curve"),
            "energy needs it. Add m/s: kW pairs, as {4: 77, 16: 3000, 25: 3000}. Or give a power_matrix, or a "
            "capacity_factor with rated_power_kw.",
        )
    elif farm.rated_power_kw is None:
        yield Problem(("farm", "rated_power_kw"), "a capacity factor needs it. Add the power of one device.")


def permanent_count(vessel: Vessel) -> Real:
    """How many of a vessel there are, where that is not left to the work."""
    return 1.0 if vessel.count is None else vessel.count


def farm_metrics(scenario: Scenario, operation: Operation, power: PowerTable | None) -> Metrics:
    """The metrics common to all farm models."""
    farm, site, finance = scenario.farm, scenario.site, scenario.finance
    assert farm and site and finance
    possible_mwh = possible_energy(farm, site, power)
    energy_availability = operation.availability * (1 - operation.derating)
    energy_mwh = possible_mwh * energy_availability
    lost_revenue = computed_once(possible_mwh * finance.price_per_mwh * _lost_share(operation))
    costs = {
        **_standing_costs(scenario),
        **operation.work_costs,
        **operation.spares.costs,
        "fixed": finance.fixed_cost_per_year,
    }
    opex = computed_once(sum(costs.values()))
    return {
        "availability": operation.availability,
        "energy_availability": energy_availability,
        "energy_mwh": energy_mwh,
        "opex": opex,
        "lost_revenue": lost_revenue,
        "total_cost": opex + lost_revenue,
        "lcoe": levelised_cost(
            finance.capex, opex, finance.decommissioning, energy_mwh, finance.discount_rate, farm.life_years
        ),
        **named("downtime_h", operation.downtime_h),
        **named("cost", costs),
        **named("failures_per_year", operation.failures),
        **operation.spares.metrics,
    }


def named(group: str, values: Mapping[str, Real]) -> Metrics:
    """A breakdown as metrics."""
    return {f"{group}.{name}": value for name, value in values.items()}


def _lost_share(operation: Operation) -> Real:
    """One less the energy availability, summed from its causes so that a small loss keeps its digits."""
    return sum(operation.downtime_h.values()) / HOURS_PER_YEAR + operation.availability * operation.derating


def standing_cost(scenario: Scenario) -> Real:
    """The part of a year's opex that no work changes."""
    assert scenario.finance
    return sum(_standing_costs(scenario).values()) + scenario.finance.fixed_cost_per_year


def _standing_costs(scenario: Scenario) -> Metrics:
    assert scenario.site
    crew, base, port = scenario.crew, scenario.site.base, scenario.site.port
    permanent = [vessel for vessel in scenario.vessels.values() if vessel.hire == "permanent"]
    return {
        "technicians": crew.technicians * crew.shifts_per_day * crew.cost_per_year if crew else 0.0,
        "vessels": sum(permanent_count(vessel) * vessel.day_rate for vessel in permanent) * HOURS_PER_YEAR / 24,
        **({"base": base.cost_per_year} if base else {}),
        **({"port": port.cost_per_year} if port else {}),
    }
