"""The sections of a scenario file, with each key's meaning, range and default."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field, PlainSerializer, PlainValidator

from omjax.scenario.kinds import Count, Efficiency, Height, Hours, Money, Period, Share, WaveHeight
from omjax.scenario.power_curve import PowerCurve, check_power_curve
from omjax.scenario.section import Name, Range, Section
from omjax.scenario.shares import Shares, check_shares

HOURS_PER_YEAR = 8760.0


class Farm(Section):
    """The turbines."""

    turbines: Annotated[int, Range(1, 5000, whole=True)]
    """Number of turbines."""
    life_years: Annotated[float, Range(0.01, 200)] = 20.0
    """Years of operation."""
    hub_height_m: Height | None = None
    """Height of the rotor. Without it, the wind is taken as given at hub height."""
    efficiency: Efficiency = 1.0
    """Share of the gross energy left after wakes and cables."""
    power_curve: Annotated[PowerCurve, PlainValidator(check_power_curve), PlainSerializer(dict)] | None = None
    """Wind speed in m/s: power in kW, or the path of a table with those two columns."""
    failure_factor: Annotated[float, Range(high=1000)] = 1.0
    """Scales every failure rate, those of spare parts too."""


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
    """`team-queue`: of one extra technician, paid for the service season only. Without it, `cost_per_year`."""
    whole_days: bool = False
    """`vessel-queue`: a repair stops its turbine for 24 h of each day on which it is worked on, the last too."""


class Vessel(Section):
    """One kind of boat, lifting vessel or helicopter."""

    kind: Literal["boat", "helicopter"] = "boat"
    """`boat`, which is anything that floats, or `helicopter`."""
    hire: Literal["permanent", "on_request"] = "permanent"
    """`permanent` or `on_request`. A boat on request stays at the farm while it is hired."""
    count: Count | None = None
    """How many there are: 1 on permanent hire, and on request as many as the work needs, unless given."""
    passengers: Annotated[int, Range(1, 10_000, whole=True)] | None = None
    """Seats for technicians in each. Without it, seats are no limit."""
    speed_km_h: Annotated[float, Range(0.1, 1000)] | None = None
    """Needed by a vessel that carries crews from the port."""
    transfer_h: Annotated[float, Range(high=24)] = 0.0
    """Time to put a crew on a turbine, or to take it off."""
    round_the_clock: bool = False
    """Its crews live aboard and work day and night."""
    wave_limit_m: WaveHeight | None = None
    """Highest significant wave height in which it works."""
    wind_limit_m_s: Annotated[float, Range(0.1, 100)] | None = None
    """Highest wind speed, at 10 m, in which it works."""
    accessibility: Annotated[float, Range(high=1, open_low=True, share=True)] | None = None
    """Share of the time in which it can work, in place of its limits."""
    day_rate: Money = 0.0
    """Cost of one, for a day."""
    hour_rate: Money = 0.0
    """Cost of a helicopter for an hour of flight."""
    minimum_flight_h: Annotated[float, Range(high=24)] = 1.0
    """Least time that is paid for a helicopter's round trip."""
    collection_h: Hours = 0.0
    """On request: the wait for more failures before it is ordered."""
    mobilisation_h: Hours = 0.0
    """On request: from the order to its arrival."""
    mobilisation_cost: Money = 0.0
    """On request: cost of each arrival."""
    charter_h: Hours | None = None
    """On request: the period that is paid for at a time. Without it, the length of the work."""

    renews: bool = True
    """On request: it stays for a further `charter_h` if work is left. If not, it leaves and is ordered again."""
    request_threshold: Annotated[int, Range(1, 100, whole=True)] = 1
    """On request: the number of waiting jobs at which it is ordered."""

    @property
    def flies(self) -> bool:
        """Whether it is a helicopter."""
        return self.kind == "helicopter"

    @property
    def is_chartered(self) -> bool:
        """Whether it is mobilised for a batch of work, and stays at the farm for it."""
        return self.hire == "on_request" and not self.flies

    @property
    def commutes(self) -> bool:
        """Whether it carries crews out and back in each shift."""
        return not self.is_chartered and not self.round_the_clock

    def voyage_h(self, distance_km: float) -> float:
        """Hours from the base until a crew is on the turbine."""
        return (0.0 if self.speed_km_h is None else distance_km / self.speed_km_h) + self.transfer_h


class Job(Section):
    """What failures and services have in common."""

    technicians: Annotated[int, Range(high=100, whole=True)]
    """Size of the crew."""
    vessel: str
    """Name of the vessel that it needs."""
    backup: str | None = None
    """Name of a vessel that goes when the first cannot."""
    parts_cost: Money = 0.0
    """Parts and consumables, each time."""
    priority: Annotated[int, PlainValidator(Range(1, 1000, whole=True).check)] | None = None
    """1 gets crews first. Without it, after those that have one: failures in the order of the file, then services."""
    units: Annotated[int, Range(high=5000, whole=True)] | None = None
    """Makes it a job on so many substations or cables, and not on each turbine. Its rate is that of one."""
    turbines_stopped: Annotated[float, Range(high=5000)] | None = None
    """With `units`: the turbines behind one of them. Without it, the turbines are shared evenly among the units."""


class Rated(Section):
    """Something that fails at a constant rate while its turbine runs."""

    synonyms: ClassVar[dict[str, str]] = {"rate_per_year": "mtbf_h", "mtbf_h": "rate_per_year"}

    rate_per_year: Annotated[float, Range(high=HOURS_PER_YEAR)] | None = None
    """Failures of one turbine in a year of running."""
    mtbf_h: Annotated[float, Range(1, 1e12)] | None = None
    """Mean running time between failures, in place of `rate_per_year`."""

    @property
    def hazard_per_h(self) -> float:
        """Failures of one turbine in an hour of running, before `farm.failure_factor`."""
        if self.mtbf_h is not None:
            return 1 / self.mtbf_h
        return 0.0 if self.rate_per_year is None else self.rate_per_year / HOURS_PER_YEAR


class Failure(Job, Rated):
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
    weibull_shape: Annotated[float, Range(0.5, 10)] | None = None
    """Gives the part Weibull lives with the same mean: above 1 it wears out. A repair makes it new."""
    detection: Share | None = None
    """Share of the failures that monitoring catches early, so that the turbine runs until the work starts."""
    early_repair_h: Hours | None = None
    """`repair_h` for a failure that is caught early."""
    early_parts_cost: Money | None = None
    """`parts_cost` for a failure that is caught early."""


class Component(Rated):
    """A part of the turbine, whose failures add to the rates of some classes."""

    shares: Annotated[Shares, PlainValidator(check_shares), PlainSerializer(dict)]
    """The share of its failures in each class, as `{major: 0.1, minor: 0.9}`."""


class Service(Job):
    """One scheduled service of every turbine."""

    interval_h: Period
    """Time from one service to the next."""
    duration_h: Hours
    """Hours of work, for which the turbine is stopped."""
    season_start_month: Annotated[int, Range(1, 12, whole=True)] | None = None
    """The first month in which it is done, from 1 for January."""
    season_end_month: Annotated[int, Range(1, 12, whole=True)] | None = None
    """The last such month. A season may run through the new year."""


class Part(Rated):
    """One spare part that is held in stock."""

    price: Money
    """The value on which holding is charged. Its use is charged by the failure's `parts_cost`."""
    lead_time_h: Hours = 0.0
    """From an order to its delivery."""
    turnaround_h: Hours | None = None
    """Makes the part repairable: each one used comes back to stock after this time."""
    variation: Annotated[float, Range(high=3)] = 1.0
    """Coefficient of variation of the part's life, for the `normal` method."""


class Stock(Section):
    """The policy for spare parts."""

    method: Literal["poisson", "normal"] = "poisson"
    """`poisson` is periodic review; `normal` is the rule of Cao (2015)."""
    interval_h: Annotated[float, Range(0.01, 1e6)]
    """Time between orders."""
    availability: Annotated[float, Range(0.001, 0.999999, share=True)]
    """Chance that stock lasts until the next delivery."""
    holding_rate: Share = 0.0
    """Cost of holding a part for a year, as a share of its price."""
    order_cost: Money = 0.0
    """Cost of each order of each part."""
    parts: dict[Name, Part] = Field(default_factory=dict)


class Simulation(Section):
    """How the `simulation` and `backlog` models run."""

    histories: Annotated[int, PlainValidator(Range(2, 1_000_000, whole=True).check)] = 256
    """The number of random lives of the farm that `simulation` averages."""
    first_year: Annotated[int, PlainValidator(Range(1800, 2300, whole=True).check)] | None = None
    """The year of the weather series in which the farm's life starts. Without it, the first."""


class Finance(Section):
    """Prices and capital."""

    price_per_mwh: Annotated[float, Range(high=1e9)]
    """Value of energy, for lost revenue."""
    discount_rate: Share = 0.0
    """Real rate, a year."""
    capex: Money = 0.0
    """Investment at the start."""
    decommissioning: Money = 0.0
    """Cost at the end of the farm's life."""
    fixed_cost_per_year: Money = 0.0
    """Insurance, port, management and other costs that no strategy changes."""
