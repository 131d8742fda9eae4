"""The `vessels` section."""

from typing import Annotated, Any, Literal

from omjax.scenario.dates import Dates
from omjax.scenario.kinds import Count, Hours, Money, Share, WaveHeight, WindSpeed
from omjax.scenario.section import Range, Section

Speed = Annotated[float, Range(0.1, 1000)]
Year = Annotated[int, Range(1, 200, whole=True)]
Month = Annotated[int, Range(1, 12, whole=True)]


class Vessel(Section):
    """One kind of boat, lifting vessel or helicopter."""

    kind: Literal["boat", "helicopter"] = "boat"
    """`boat`, which is anything that floats, or `helicopter`."""
    hire: Literal["permanent", "on_request", "seasonal"] = "permanent"
    """`permanent`, `on_request` or `seasonal`. A boat on request stays at the farm while it is hired."""
    season_start_month: Month | None = None
    """Seasonal: the first month of its hire in each year, from 1 for January."""
    season_end_month: Month | None = None
    """Seasonal: the last month. A season may run through the new year."""
    count: Count | None = None
    """How many there are: 1 on permanent hire, and on request as many as the work needs, unless given."""
    passengers: Annotated[int, Range(1, 10_000, whole=True)] | None = None
    """Seats for technicians in each. Without it, seats are no limit."""
    speed_km_h: Speed | None = None
    """Needed by a vessel that carries crews from the port."""
    transfer_h: Annotated[float, Range(high=24)] = 0.0
    """Time to put a crew on a turbine, or to take it off."""
    round_the_clock: bool = False
    """Its crews live aboard and work day and night."""
    at_sea_h: Annotated[float, Range(1, 1e6)] | None = None
    """Makes it a [service operation vessel](vessels.md): the hours from leaving port until it is back."""
    port_call_h: Hours = 0.0
    """With `at_sea_h`: the hours in port for each crew change."""
    technicians: Count | None = None
    """With `at_sea_h`: those of `crew.technicians` who live on each. Without it, [a rule](vessels.md) shares them."""
    mother: str | None = None
    """Makes it a daughter craft: the name of the vessel that launches it, and whose jobs it shares."""
    helps: str | None = None
    """The name of a vessel whose jobs it shares. A job goes to the one that can start it sooner."""
    wave_limit_m: WaveHeight | None = None
    """Highest significant wave height in which it works."""
    wind_limit_m_s: WindSpeed | None = None
    """Highest wind speed, at 10 m, in which it works."""
    sailing_wave_limit_m: WaveHeight | None = None
    """Highest significant wave height in which it sails, if that is not `wave_limit_m`."""
    sailing_wind_limit_m_s: WindSpeed | None = None
    """Highest wind speed in which it sails, if that is not `wind_limit_m_s`."""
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
    """On request or seasonal: cost of each arrival."""
    charter_h: Hours | None = None
    """On request: the period that is paid for at a time. Without it, the length of the work."""
    renews: bool = True
    """On request: it stays for a further `charter_h` if work is left. If not, it leaves and is ordered again."""
    request_threshold: Annotated[int, Range(1, 100, whole=True)] = 1
    """On request: the number of waiting jobs at which it is ordered."""
    finishes_job: bool = False
    """On request: when its time is up it stays, and is paid, until the job that it has begun is done."""
    booked_dates: Dates | None = None
    """On request: it comes on these dates each year, as `[06-01 to 06-30]`, and is never ordered."""
    teams: Annotated[int, Range(1, 10_000, whole=True)] | None = None
    """The most teams that one has out at once. Without it, as many as it seats, or 1 on request."""
    sails: Literal["any_time", "shift_start"] = "any_time"
    """At `any_time`, or at `shift_start`, so that a boat with no work then stays in for that shift."""
    from_year: Year | None = None
    """The first year of the farm's life, from 1, in which it is there and is paid."""
    until_year: Year | None = None
    """The last such year."""
    waiting_day_rate: Money | None = None
    """On request: cost of a day of waiting for weather, or for work in port. Without it, `day_rate`."""
    towing_speed_km_h: Speed | None = None
    """Its speed with a device in tow. Without it, it cannot tow."""
    power_kw: Annotated[float, Range(high=1e6)] | None = None
    """Of its engines, for [fuel](operations.md#fuel)."""
    fuel_kg_per_kwh: Annotated[float, Range(high=2)] = 0.2
    """Fuel for each kWh from the engines."""
    sailing_load: Share = 0.8
    """Share of its power that it uses at `speed_km_h`."""
    towing_load: Share = 0.7
    """The same while it tows."""
    working_load: Share = 0.2
    """The same while it stands by at the farm."""
    fuel_kg_per_litre: Annotated[float, Range(0.01, 2)] = 0.86
    """Density of its fuel. The default is typical of marine gas oil."""
    co2_kg_per_kg: Annotated[float, Range(high=10)] = 3.206
    """CO₂ from burning its fuel. The default is the IMO's factor for gas oil."""
    bollard_pull_kg: Annotated[float, Range(high=1e7)] | None = None
    """Its pull, for the record."""
    deck_m2: Annotated[float, Range(high=1e6)] | None = None
    """Area of its deck, likewise."""
    base_port: str = ""
    """Where it is mobilised from."""

    @property
    def flies(self) -> bool:
        """Whether it is a helicopter."""
        return self.kind == "helicopter"

    @property
    def is_chartered(self) -> bool:
        """Whether it is mobilised for a batch of work, and stays at the farm for it."""
        if self.hire == "seasonal":
            has_no_seats = self.passengers is None and not self.helps
            return (has_no_seats or self.round_the_clock) and not (self.flies or self.lives_at_sea)
        return self.hire == "on_request" and not self.flies

    @property
    def is_booked(self) -> bool:
        """Whether it is chartered for dates that come round every year, and is never ordered."""
        return self.is_chartered and bool(self.booked_dates or self.season)

    @property
    def lives_at_sea(self) -> bool:
        """Whether it is a service operation vessel or a daughter craft."""
        return self.at_sea_h is not None or self.mother is not None

    @property
    def season(self) -> tuple[Any, Any] | None:
        """Its first and its last month, if it is hired by season."""
        return (self.season_start_month, self.season_end_month) if self.hire == "seasonal" else None

    @property
    def commutes(self) -> bool:
        """Whether it carries crews out and back in each shift, from the base or from where they live at sea."""
        return not self.is_chartered and not self.round_the_clock

    def voyage_km(self, distance_km: float) -> float:
        """Its voyage at the start of a shift, from a base that is so far away."""
        return 0.0 if self.lives_at_sea else distance_km

    def voyage_h(self, distance_km: float) -> float:
        """Hours from the base until a crew is on the turbine."""
        return (0.0 if self.speed_km_h is None else self.voyage_km(distance_km) / self.speed_km_h) + self.transfer_h
