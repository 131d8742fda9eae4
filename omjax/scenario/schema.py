"""The sections of a scenario file, with each key's meaning, range and default."""

from typing import Annotated, ClassVar, Literal

from pydantic import AliasChoices, Field, PlainSerializer, PlainValidator

from omjax.scenario.factors import ByAge, ByMonth
from omjax.scenario.kinds import Count, Efficiency, Height, Hours, Life, Money, Period, Shape, Share, Units
from omjax.scenario.layout import Layout
from omjax.scenario.layout_reading import check_layout
from omjax.scenario.lists import Names
from omjax.scenario.marine import Marine
from omjax.scenario.power_curve import PowerCurve, check_power_curve
from omjax.scenario.power_matrix import PowerMatrix, check_power_matrix
from omjax.scenario.section import Name, Range, Section
from omjax.scenario.shares import Shares, check_shares

HOURS_PER_YEAR = 8760.0
DEVIATIONS = {1: 1e-5, 2: 0.1, 3: 0.5}
"""Of a normal life over its mean, by `uncertainty_level`."""

Curve = Annotated[PowerCurve, PlainValidator(check_power_curve), PlainSerializer(dict)]
Rating = Annotated[float, Range(0.001, 100_000)]


class TurbineType(Section):
    """One kind of turbine in a layout. A key that is left out is as in `farm`."""

    power_curve: Curve | None = None
    """As `farm.power_curve`."""
    hub_height_m: Height | None = None
    """Height of its rotor."""
    rated_power_kw: Rating | None = None
    """As `farm.rated_power_kw`."""
    failure_factor: Annotated[float, Range(high=1000)] = 1.0
    """Scales the failure rates of these turbines, on top of `farm.failure_factor`."""


class Farm(Section):
    """The turbines, or the wave or tidal devices."""

    _other_names: ClassVar[dict[str, str]] = {"devices": "turbines"}

    turbines: Annotated[int, Range(1, 5000, whole=True), Field(validation_alias=AliasChoices("turbines", "devices"))]
    """Number of turbines. `devices` is another name for it."""
    life_years: Life = 20.0
    """Years of operation."""
    hub_height_m: Height | None = None
    """Height of the rotor. Without it, the wind is taken as given at hub height."""
    efficiency: Efficiency = 1.0
    """Share of the gross energy left after wakes and cables."""
    power_curve: Curve | None = None
    """Wind speed in m/s: power in kW, the path of a table of those two, or a [turbine](scenarios.md#energy)."""
    power_matrix: (
        Annotated[PowerMatrix, PlainValidator(check_power_matrix), PlainSerializer(PowerMatrix.as_data)] | None
    ) = None
    """Wave height in m: period in s: power in kW, or the path of [such a table](scenarios.md#energy)."""
    period_ratio: Annotated[float, PlainValidator(Range(0.1, 2).check)] = 1.0
    """The period of the power matrix over the peak period: about 0.9 for an energy period."""
    capacity_factor: Annotated[float, Range(0.001, 1, share=True)] | None = None
    """Mean power of a running device over its rated power, in place of a curve or a matrix."""
    rated_power_kw: Rating | None = None
    """Of one device, for `capacity_factor` and `opex_per_kw`. Without it, the highest of the curve or the matrix."""
    failure_factor: Annotated[float, Range(high=1000)] = 1.0
    """Scales every failure rate, those of spare parts too."""
    layout: Annotated[Layout, PlainValidator(check_layout), PlainSerializer(Layout.as_data)] | None = None
    """The path of a [table of turbines and substations](layout.md), with their places and cables, or its rows."""
    types: dict[Name, TurbineType] = Field(default_factory=dict)


class Crew(Section):
    """The technicians."""

    technicians: Count
    """On duty in one shift."""
    shift_h: Annotated[float, Range(0.1, 24)] = 12.0
    """Length of a shift, voyages included."""
    shifts_per_day: Annotated[int, Range(1, 4, whole=True)] = 1
    """Each has its own technicians."""
    shift_start_h: Annotated[float, Range(high=24, open_high=True)] = 7.0
    """Hour of the day, in UTC, at which the first shift starts."""
    efficiency: Efficiency = 1.0
    """Share of the time on the turbine that is work."""
    cost_per_year: Money = 0.0
    """Of one technician."""
    extra_cost_per_year: Money | None = None
    """Of one extra technician, paid for the service season only. Without it, `cost_per_year`."""
    whole_days: bool = False
    """A repair stops its turbine for 24 h of each day on which it is worked on, the last too."""
    minimum_work_h: Annotated[float, Range(high=24)] = 1.0
    """No team goes to a turbine for less work, unless that finishes the job."""
    jobs_per_shift: Annotated[int, Range(1, 100, whole=True)] | None = None
    """The most jobs that a technician works on in a shift. Without it, there is no limit."""
    unfinished_first: bool = False
    """A job that has been begun goes before all that have not, whatever their priority."""


class Job(Section):
    """What failures and services have in common."""

    technicians: Annotated[int, Range(high=100, whole=True)] = 0
    """Size of the crew. It must be given for every model but `operations`."""
    vessel: str
    """Name of the vessel that it needs."""
    backup: str | None = None
    """Name of a vessel that goes when the first cannot."""
    parts_cost: Money = 0.0
    """Parts and consumables, each time."""
    priority: Annotated[int, PlainValidator(Range(1, 1000, whole=True).check)] | None = None
    """1 gets crews first. Without it, after those that have one: failures in the order of the file, then services."""
    asset: Literal["turbine", "array_cable", "substation", "export_cable"] = "turbine"
    """It is on each `turbine`, `array_cable`, `substation` or `export_cable` of the [layout](layout.md)."""
    applies_to: Names | None = None
    """Names or types in the layout, if only some have it. A cable has the name of its outer end."""
    units: Units | None = None
    """Makes it a job on so many substations or cables, and not on each turbine. Its rate is that of one."""
    turbines_stopped: Annotated[float, Range(high=5000)] | None = None
    """With `units`: the turbines behind one of them. Without it, they are shared evenly. With `asset`: the most."""
    stays_stopped: bool = False
    """A turbine that would run while the job waits is down from its first hour of work to its last."""


class Rated(Section):
    """Something that fails at a constant rate while its turbine runs."""

    _synonyms: ClassVar[dict[str, str]] = {"rate_per_year": "mtbf_h", "mtbf_h": "rate_per_year"}

    rate_per_year: Annotated[float, Range(high=HOURS_PER_YEAR)] | None = None
    """Failures of one turbine in a year of running; in `operations`, in any year."""
    mtbf_h: Annotated[float, Range(1, 1e12)] | None = None
    """Mean running time between failures, in place of `rate_per_year`."""

    @property
    def hazard_per_h(self) -> float:
        """Failures of one turbine in an hour of running, before `farm.failure_factor`."""
        if self.mtbf_h is not None:
            return 1 / self.mtbf_h
        return 0.0 if self.rate_per_year is None else self.rate_per_year / HOURS_PER_YEAR


class Failure(Marine, Job, Rated):
    """One class of failure."""

    repair_h: Hours
    """Hours of work on the turbine."""
    diagnosis_h: Hours = 0.0
    """Further hours on the turbine, to find the fault."""
    preparation_h: Hours = 0.0
    """Hours ashore to study the alarm and plan the repair."""
    lead_time_h: Hours = 0.0
    """Hours to get parts that are ordered at each failure and not held in `stock`."""
    power_loss: Share = 1.0
    """Share of the turbine's output lost until the repair."""
    weibull_shape: Shape | None = None
    """Gives the part Weibull lives with the same mean: above 1 it wears out. A repair makes it new."""
    detection: Share | None = None
    """Share of the failures that monitoring catches early, so that the turbine runs until the work starts."""
    grace_h: Hours | None = None
    """A fault that was caught early becomes a breakdown if no work on it has begun after so long."""
    by_month: ByMonth | None = None
    """Factors on the rate: twelve from January, or some months with theirs, as `{12: 1.4, 1: 1.4}`."""
    by_age: ByAge | None = None
    """Factors on the rate from each age of the farm in years, as `{0: 1.5, 2: 1, 20: 1.3}`."""
    early_repair_h: Hours | None = None
    """`repair_h` for a failure that is caught early, and for a planned renewal."""
    early_parts_cost: Money | None = None
    """`parts_cost` for the same."""
    interval_h: Period | None = None
    """The part is renewed by plan once it has run so long."""
    uncertainty_level: Annotated[int, PlainValidator(Range(1, 4, whole=True).check)] | None = None
    """Lives are normal and deviate by 0.001% at 1, 10% at 2 and 50% at 3. At 4, or without it, random."""
    tolerance: Share = 0.0
    """A part that would fail within this share of its mean life before `interval_h` lasts until then."""
    one_window: bool = False
    """The work needs one unbroken spell of weather, as a lift does."""


class Component(Rated):
    """A part of the turbine, whose failures add to the rates of some classes."""

    shares: Annotated[Shares, PlainValidator(check_shares), PlainSerializer(dict)]
    """The share of its failures in each class, as `{major: 0.1, minor: 0.9}`."""


class Service(Marine, Job):
    """One scheduled service of every turbine."""

    interval_h: Period
    """Time from one service to the next."""
    duration_h: Hours
    """Hours of work, for which the turbine is stopped."""
    season_start_month: Annotated[int, Range(1, 12, whole=True)] | None = None
    """The first month in which it is done, from 1 for January."""
    season_end_month: Annotated[int, Range(1, 12, whole=True)] | None = None
    """The last such month. A season may run through the new year."""
    first_due_h: Hours = 0.0
    """The hour of the farm's life at which it first falls due."""
    preparation_h: Hours = 0.0
    """Hours of work in port before the vessel sails."""
    power_loss: Share = 1.0
    """Share of the output that is lost meanwhile."""


class Simulation(Section):
    """How random histories are drawn, and the years that `simulation` and `backlog` step through."""

    histories: Annotated[int, PlainValidator(Range(2, 1_000_000, whole=True).check)] = 256
    """The number of random lives of the farm that are drawn."""
    first_year: Annotated[int, PlainValidator(Range(1800, 2300, whole=True).check)] | None = None
    """The year of the weather series in which the farm's life starts. Without it, the first."""
    weather_years: Literal["in_order", "resampled"] = "in_order"
    """The years come `in_order`, or are `resampled` from the series for each history."""
