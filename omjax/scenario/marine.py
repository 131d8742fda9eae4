"""The keys that describe work as a marine operation, after Table 4 of Lopez-Mendia et al. (2017)."""

from typing import Annotated, Literal

from omjax.scenario.kinds import Hours, Money, Units, WaveHeight
from omjax.scenario.section import Range, Section

Grouping = Literal["series", "sequence", "parallel"]
GroupSize = Annotated[int, Range(1, 100_000, whole=True)]


class Marine(Section):
    """Every failure, service, installation and decommissioning, as a marine operation."""

    location: Literal["site", "port"] = "site"
    """Where the work is done: on `site`, or in `port` between two voyages."""
    towed: bool | None = None
    """The device is towed one way of each voyage. Without it, true for work in port."""
    mounting_h: Hours = 0.0
    """Hours at sea to dismount it and to mount it again, together."""
    second_vessel: str | None = None
    """Name of a vessel that goes with the first."""
    third_vessel: str | None = None
    """Name of another."""
    wave_limit_m: WaveHeight | None = None
    """Highest significant wave height for the work. The limits of its vessels hold too."""
    personnel_cost_per_h: Money = 0.0
    """Of one team, for each hour of preparation, travel and work."""
    equipment_cost_per_h: Money = 0.0
    """Of one team's equipment, for the same hours."""
    grouping: Grouping | None = None
    """In place of `operations.grouping`."""
    group_size: GroupSize | None = None
    """In place of `operations.group_size`."""
    subsystem: str = ""
    """The system that it belongs to, such as `mooring`. Each has its [totals](operations.md#subsystems)."""
    details: str = ""
    """The component. Like the keys below, it is for the reader and changes no result."""
    category: str = ""
    """Such as incipient, critical or degradation."""
    failure_mode: str = ""
    """How it fails."""
    action: str = ""
    """What is done."""
    equipment: str = ""
    """The equipment that it needs."""
    personnel: str = ""
    """The people that it needs."""
    parts: str = ""
    """The parts and consumables that it needs."""

    @property
    def is_towed(self) -> bool:
        """Whether each voyage has a tow."""
        return self.location == "port" if self.towed is None else self.towed


class Once(Section):
    """Work that is done once on each device, before the farm's life or after it."""

    vessel: str
    """Name of the vessel that it needs."""
    duration_h: Hours
    """Hours of work."""
    preparation_h: Hours = 0.0
    """Hours of work in port before the vessel sails."""
    parts_cost: Money = 0.0
    """Parts and consumables, each time."""
    units: Units | None = None
    """How often it is done in the whole farm. Without it, once for each device."""


class Campaign(Marine, Once):
    """Work that is done once on each device, for the `operations` model."""


class Operations(Section):
    """How the `operations` model plans the work."""

    table: str | None = None
    """The path of a [table of operations](operations.md#tables). `operations: FILE` is short for this."""
    seasons: Literal["published", "actual"] = "published"
    """`published`: preventive work waits as in summer, and corrective as in winter. `actual`: each as it falls."""
    grouping: Grouping = "series"
    """Planned work is done in `series`, a voyage each, or in groups: in `sequence` by one team, or in `parallel`."""
    group_size: GroupSize = 2
    """The operations of one kind in a group."""
