"""The `fleet` section."""

from typing import Annotated, Literal

from pydantic import Field

from omjax.scenario.kinds import Count, Hours, Money, Share, WaveHeight, WindSpeed
from omjax.scenario.lists import Names
from omjax.scenario.section import Name, Range, Section
from omjax.scenario.vessel import Speed

Rate = Annotated[float, Range(high=8760)]
Days = Annotated[float, Range(high=366)]
Shift = Annotated[float, Range(0.1, 24)]
Distance = Annotated[float, Range(high=5000)]


class Hired(Section):
    """What kinds of technician and of vessel have in common."""

    shift_h: Shift = 12.0
    """Length of a working day, voyages included. Without it, `crew.shift_h` if there is a crew."""
    min_count: Count = 0
    """The fewest that the plan may have, such as those that are already there."""
    max_count: Count | None = None
    """The most that it may have. 0 leaves the kind out."""
    facilities: Names = ()
    """What it needs at the port. It is listed in the plan, and costs nothing."""
    training: Names = ()
    """The courses that it calls for, likewise."""


class TechnicianKind(Hired):
    """One kind of technician, employed for the whole year."""

    cost_per_year: Money
    """Of one, or else `crew.cost_per_year`."""
    days_per_year: Days | None = None
    """Days of work. Without it, the workable days in a year of the best vessel that can carry them."""
    offshore: bool = False
    """They live on the mother ship. They go by daughter craft, which carry nobody else."""


class VesselKind(Hired):
    """One kind of vessel or helicopter. The plan counts its leases.

    One that is named like a vessel of the farm has [that one's values](fleet.md#from-the-farm) for the keys left out.
    """

    kind: Literal["boat", "helicopter", "daughter"] = "boat"
    """`boat`, `helicopter`, or a `daughter` craft of the mother ship."""
    lease_cost: Money
    """Fixed cost of one lease, or else that of the farm's vessel of this name."""
    lease_days: Annotated[float, Range(0.01, 366)] = 365.0
    """Length of one lease."""
    hour_rate: Money = 0.0
    """Cost of an hour of sailing, or of standing by during the work."""
    speed_km_h: Speed | None = None
    """Without it, voyages take no time."""
    distance_km: Distance | None = None
    """From its base to a turbine. Without it, `site.distance_km`, or 0 for a daughter craft."""
    transfer_h: Annotated[float, Range(high=24)] = 0.0
    """Time to put a team on a turbine, or to take it off."""
    passengers: Annotated[int, Range(1, 10_000, whole=True)] | None = None
    """Seats for technicians. Without it, seats are no limit."""
    shifts_per_day: Annotated[int, Range(1, 4, whole=True)] = 1
    """It sails out and back in each."""
    preparation_h: Hours = 0.0
    """From the call until it sails. The turbine stands still meanwhile."""
    workable_days: Days | None = None
    """Days of work in one lease, where there is no weather file. Without it or a limit, all of them."""
    wave_limit_m: WaveHeight | None = None
    """Highest significant wave height in which it works."""
    wind_limit_m_s: WindSpeed | None = None
    """Highest wind speed, at 10 m, in which it works."""


class MotherShip(Section):
    """The base at the farm, for daughter craft and offshore technicians."""

    cost_per_year: Money
    """Of its charter."""
    daughters: Count | None = None
    """The most daughter craft that it carries."""
    berths: Count | None = None
    """The most offshore technicians that it houses."""


class OtherRate(Section):
    """One more value that a failure rate may turn out to have."""

    rate_per_year: Rate
    """Jobs on one unit."""
    probability: Share
    """Its chance. What is left of 1 is that of the category's own rate."""


class Category(Section):
    """One category of maintenance.

    One that is named like a failure or a service has [that one's values](fleet.md#from-the-farm) for the keys left out.
    """

    kind: Literal["preventive", "corrective"] = "corrective"
    """`farm.failure_factor` scales the rates of `corrective` work, and not those of `preventive`."""
    asset: Literal["turbine", "foundation", "substation", "cable"] = "turbine"
    """A unit is one `turbine`, `foundation` or `substation`, or 100 km of `cable`."""
    units: Annotated[float, Range(high=1e5)] | None = None
    """Their number, in place of that which follows from the farm."""
    rate_per_year: Rate
    """Jobs on one unit: the rate of the deterministic program, or else that of the farm's job of this name."""
    other_rates: dict[Name, OtherRate] = Field(default_factory=dict)
    work_h: Hours
    """Length of one job, or else that of the farm's job of this name."""
    team: Annotated[int, Range(high=100, whole=True)]
    """Technicians on one job, or else those of the farm's job of this name."""
    teams_per_vessel: Annotated[float, Range(1, 100)] = 1.0
    """Jobs that go on at once from one vessel, and share its hours of standing by."""
    logistics_h: Hours = 0.0
    """The wait for parts."""
    turbines_stopped: Annotated[float, Range(high=5000)] = 1.0
    """By one job, from the call to the end of the work."""
    technicians: Names
    """The kinds that can do it, or else all if the farm has a `crew`."""
    vessels: Names
    """The kinds that can serve it, or else the `vessel` and `backup` of the farm's job of this name."""


class Fleet(Section):
    """The work of a year, and the technicians and vessels from which `omjax fleet` chooses.

    A list that is left out [comes from the farm](fleet.md#from-the-farm).
    """

    turbines_per_substation: Annotated[float, Range(1, 5000)] | None = None
    """Without it, the farm has one substation."""
    array_cable_km: Annotated[float, Range(high=100)] = 0.0
    """For each turbine."""
    export_cable_km: Distance | None = None
    """For each substation. Without it, `site.distance_km`."""
    technicians: dict[Name, TechnicianKind]
    """The kinds of technician, or else the farm's `crew`."""
    vessels: dict[Name, VesselKind]
    """The kinds of vessel, or else the farm's `vessels`."""
    mother_ship: MotherShip | None = None
    categories: dict[Name, Category]
    """The kinds of work, or else the farm's `failures` and `service`."""
