"""What the component models share: the lines of a life-cycle cost (Besnard 2013, eq. 3.6), and their inputs."""

from collections.abc import Iterator
from typing import NamedTuple

from omjax.models.reads import read
from omjax.scenario import Scenario
from omjax.scenario.document import Problem
from omjax_kernels.maths.numerics import Real


class LifeCost(NamedTuple):
    """Present values at the start of the life."""

    investment: Real
    service: Real
    preventive: Real
    corrective: Real
    lost_production: Real


def value_per_h(scenario: Scenario, power_kw: Real) -> Real:
    """Of a turbine's output."""
    assert scenario.finance
    return power_kw / 1000 * scenario.finance.price_per_mwh


def lacks(scenario: Scenario, section: str, example: str) -> Iterator[Problem]:
    """The two sections that a component model needs."""
    if getattr(scenario, section) is None:
        yield Problem((section,), f"this model needs this section. `omjax new {example} FILE` shows one.")
    if scenario.finance is None:
        yield Problem(("finance",), "this model needs this section. Add it, with price_per_mwh and discount_rate.")


READS = read("finance", "price_per_mwh discount_rate")
