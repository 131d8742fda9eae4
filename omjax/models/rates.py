"""How often each class of failure occurs."""

from omjax.scenario import Scenario
from omjax.scenario.assets import failure_factor, share_of_turbines
from omjax.scenario.factors import mean_factor
from omjax_kernels.maths.numerics import Real


def hazard_per_h(scenario: Scenario, name: str) -> Real:
    """Failures in an hour of running, as a mean over the turbines, or over the class's units, and over the life."""
    farm, failure = scenario.farm, scenario.failures[name]
    assert farm
    if not (failure.by_month or failure.by_age or failure.applies_to or farm.types):
        return plain_hazard_per_h(scenario, name)
    over_time = mean_factor(failure.by_month, failure.by_age, farm.life_years)
    over_turbines = failure_factor(farm, failure) * share_of_turbines(farm, failure)
    return plain_hazard_per_h(scenario, name) * over_time * over_turbines


def plain_hazard_per_h(scenario: Scenario, name: str) -> Real:
    """The class's own and its shares of the components', before the factors of months, ages and types."""
    assert scenario.farm
    return scenario._hazard_per_h(name) * scenario.farm.failure_factor
