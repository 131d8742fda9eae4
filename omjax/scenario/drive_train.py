"""The `condition_monitoring` section."""

from typing import Annotated

from omjax.scenario.kinds import Hours, Life, Money, Power, Shape, Share
from omjax.scenario.section import Name, Range, Section


class Monitored(Section):
    """A component that wears out, and is as new after each repair.

    One that is named like a failure has [that one's values](components.md#from-the-farm) for the keys left out.
    """

    mean_life_years: Annotated[float, Range(0.01, 1e6)]
    """Mean time to failure, or else that of the farm's failure of this name."""
    weibull_shape: Shape = 1.0
    """Of its lives: above 1 it wears out."""
    failure_cost: Money
    """Of the repair after a breakdown, with parts and vessels, or else that of the farm's failure of this name."""
    repair_h: Hours = 0.0
    """Hours for which any repair stops the turbine."""
    lead_time_h: Hours = 0.0
    """Further hours after a breakdown, to get the part and the vessel."""
    detection: Share | None = None
    """In place of that of the whole section."""
    damage_share: Share | None = None
    """In place of that of the whole section."""


class ConditionMonitoring(Section):
    """One turbine's components, and the system that would watch them."""

    life_years: Life = 20.0
    """Years of operation. Without it, `farm.life_years` if there is a farm."""
    mean_power_kw: Power = 0.0
    """Of the running turbine, for lost production. Without it, the farm's mean power if that is known."""
    investment: Money = 0.0
    """Cost of the system, at the start."""
    service_cost_per_year: Money = 0.0
    """Cost of running it and of studying its data."""
    detection: Share
    """Share of the failures that it sees coming, or else the `detection` of each of the farm's failures."""
    damage_share: Share
    """Cost of the repair of such a one, as a share of `failure_cost`, or else from each `early_parts_cost`."""
    components: dict[Name, Monitored]
    """The parts that wear out, or else the farm's `failures`."""
