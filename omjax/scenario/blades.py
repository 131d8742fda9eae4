"""The `blade_inspection` section."""

from typing import Annotated, Literal, get_args

from omjax.scenario.kinds import Hours, Life, Money, Power, Share
from omjax.scenario.section import Range, Section

StrategyName = Literal["visual", "instrumented", "online"]
Rate = Annotated[float, Range(high=1000)]


class Damage(Section):
    """One state of damage, under one strategy."""

    detection: Share
    """Chance of finding it: at each inspection, or online once, as it comes about."""
    repair_cost: Money
    """Of repairing it when it is found."""
    repair_h: Hours = 0.0
    """Hours for which that stops the turbine."""


class Strategy(Section):
    """One way of looking for damage."""

    investment: Money = 0.0
    """Cost at the start."""
    service_cost_per_year: Money = 0.0
    """Cost of running it."""
    inspection_cost: Money = 0.0
    """Of one inspection. Online, one follows each alarm."""
    inspection_h: Hours = 0.0
    """Hours for which that stops the turbine."""
    minor: Damage | None = None
    advanced: Damage | None = None
    major: Damage | None = None

    @property
    def damages(self) -> list[Damage]:
        """In order. One that is left out is never found."""
        return [state or Damage(detection=0, repair_cost=0) for state in (self.minor, self.advanced, self.major)]


class BladeInspection(Section):
    """One blade, and the strategies for it. A state of damage that a strategy leaves out is never found."""

    strategy: StrategyName
    """The one whose `life_cycle_cost` is given: `visual`, `instrumented` or `online`."""
    interval_h: Annotated[float, Range(1, 1e9)] = 8760.0
    """Time from one inspection to the next."""
    life_years: Life = 20.0
    """Years of operation. Without it, `farm.life_years` if there is a farm."""
    crack_rate_per_year: Rate
    """Of a sound blade."""
    crack_to_failure_years: Annotated[float, Range(0.001, 1e6)]
    """Mean time from a crack to a failure, a third of it in each state of damage."""
    lightning_rate_per_year: Rate = 0.0
    """Of strikes that destroy the blade, whatever its state."""
    failure_cost: Money
    """Of replacing a blade that has failed, or else that of the farm's failure named `blade`."""
    failure_h: Hours = 0.0
    """Hours for which that stops the turbine, waits included. Without it, those of that failure if there is one."""
    mean_power_kw: Power = 0.0
    """Of the running turbine, for lost production. Without it, the farm's mean power if that is known."""
    visual: Strategy | None = None
    instrumented: Strategy | None = None
    online: Strategy | None = None

    @property
    def strategies(self) -> dict[str, Strategy]:
        """Those that are given."""
        return {name: given for name in get_args(StrategyName) if (given := getattr(self, name))}
