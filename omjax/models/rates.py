"""How often each class of failure occurs."""

from omjax.scenario import Scenario
from omjax_kernels.maths.numerics import Real


def hazard_per_h(scenario: Scenario, name: str) -> Real:
    """Failures of one turbine in an hour of running: the class's own, and its shares of the components'."""
    assert scenario.farm
    return scenario._hazard_per_h(name) * scenario.farm.failure_factor
