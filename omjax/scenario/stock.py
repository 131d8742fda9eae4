"""The `stock` section."""

from typing import Annotated, Literal

from pydantic import Field, PlainSerializer, PlainValidator

from omjax.scenario.kinds import Count, Hours, Money, Share
from omjax.scenario.schema import Rated
from omjax.scenario.section import Name, Range, Section
from omjax.scenario.shares import Shares, check_each_share

Interval = Annotated[float, Range(0.01, 1e6)]
Chance = Annotated[float, Range(0.001, 0.999999, share=True)]


class Part(Rated):
    """One spare part that is held in stock. It is `used_by` some failures, or else has a rate of its own."""

    used_by: Annotated[Shares, PlainValidator(check_each_share), PlainSerializer(dict)] | None = None
    """The share of each class's failures that need one such part, as `{lifting: 0.3}`."""
    price: Money
    """The value on which holding is charged. Its use is charged by the failure's `parts_cost`."""
    lead_time_h: Hours = 0.0
    """From an order to its delivery."""
    turnaround_h: Hours | None = None
    """Makes the part repairable: each one used comes back to stock after this time."""
    availability: Chance | None = None
    """In place of `stock.availability`."""
    interval_h: Interval | None = None
    """In place of `stock.interval_h`."""
    level: Count | None = None
    """The number up to which it is ordered, in place of that which follows from an availability."""
    reorder_point: Count | None = None
    """With `level`: it is ordered as soon as those on the shelf and on order fall to this, and not at each interval."""
    emergency_lead_time_h: Hours | None = None
    """A part that is out of stock is rushed to come in this time, if its job would else wait longer for it."""
    emergency_cost: Money = 0.0
    """Of each part that is rushed, beyond its usual price."""
    variation: Annotated[float, Range(high=3)] = 1.0
    """Coefficient of variation of the part's life, for the `normal` method."""

    @property
    def follows_failures(self) -> bool:
        """Whether it has no rate of its own. A sweep can give it one."""
        return self.rate_per_year is None and self.mtbf_h is None

    @property
    def needed_by(self) -> Shares:
        """The classes that draw on it, with their shares."""
        return (self.used_by or ()) if self.follows_failures else ()


class Stock(Section):
    """The policy for [spare parts](stock.md)."""

    method: Literal["poisson", "normal"] = "poisson"
    """`poisson` is periodic review; `normal` is the rule of Cao (2015)."""
    interval_h: Interval
    """Time between orders."""
    availability: Chance
    """Chance that stock lasts until the next delivery."""
    holding_rate: Share = 0.0
    """Cost of holding a part for a year, as a share of its price."""
    order_cost: Money = 0.0
    """Cost of each order of each part."""
    parts: dict[Name, Part] = Field(default_factory=dict)

    @property
    def has_emergencies(self) -> bool:
        """Whether any part can be rushed."""
        return any(part.emergency_lead_time_h is not None for part in self.parts.values())

    def interval_of(self, part: Part) -> float:
        """The part's own, or else the common one."""
        return self.interval_h if part.interval_h is None else part.interval_h

    def availability_of(self, part: Part) -> float:
        """Likewise."""
        return self.availability if part.availability is None else part.availability
