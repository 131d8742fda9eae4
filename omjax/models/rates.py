"""How often each class of failure occurs."""

from omjax.scenario import Scenario
from omjax_kernels.maths.numerics import Real


def hazard_per_h(scenario: Scenario, name: str) -> Real:
    """Failures of one turbine in an hour of running: the class's own, and its shares of the components'."""
    assert scenario.farm
    shared = (part.hazard_per_h * dict(part.shares).get(name, 0.0) for part in scenario.components.values())
    return sum(shared, scenario.failures[name].hazard_per_h) * scenario.farm.failure_factor
