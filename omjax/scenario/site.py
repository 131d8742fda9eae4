"""The `site` section: where the farm stands, its base, and statistics of its weather."""

from typing import Annotated, Literal

from omjax.scenario.kinds import Height, Money, WaveHeight
from omjax.scenario.section import Range, Section
from omjax.scenario.weather_file import WeatherFile


class Wind(Section):
    """The Weibull distribution of wind speed."""

    weibull_scale_m_s: Annotated[float, Range(1, 50)]
    """Scale of the distribution."""
    weibull_shape: Annotated[float, Range(0.5, 10)] = 2.0
    """Shape of the distribution."""
    height_m: Height | None = None
    """Height at which the distribution holds. Without it, hub height."""
    shear: Annotated[float, Range(high=1)] = 0.1
    """Exponent of the power law that carries wind from one height to another."""


class Storms(Section):
    """The periods in which waves are above a reference height."""

    wave_height_m: WaveHeight
    """The significant wave height to which these statistics refer."""
    fraction: Annotated[float, Range(high=1, open_high=True, share=True)]
    """Share of the time above it."""
    weibull_scale_h: Annotated[float, Range(0.01, 1e4)]
    """Scale of the distribution of storm lengths."""
    weibull_shape: Annotated[float, Range(0.3, 10)] = 1.0
    """Shape of the distribution of storm lengths."""
    fraction_exponent: Annotated[float, Range(high=8)] = 2.3
    """The odds of calm grow as the wave limit to this power."""
    length_exponent: Annotated[float, Range(-3, 0)] = -1.4
    """Storm lengths go as the wave limit to this power."""


class Access(Section):
    """The days on which work is possible, for `vessel-queue`."""

    good_days: Annotated[float, Range(0.001, 1, share=True)] | None = None
    """Outside the closed season, the share of days within the limits of a vessel that has no `accessibility`."""
    closed_season_h: Annotated[float, Range(high=8400)] = 0.0
    """The part of each year in which no vessel goes out, for ice or storms."""
    clear_days: Annotated[float, Range(0.001, 1, share=True)] = 1.0
    """The share of days without fog or thunder. It lowers the good days of a weather file too."""


class Base(Section):
    """Where the crews live, and where their boats and helicopters start."""

    location: Literal["onshore", "offshore"] = "onshore"
    """`onshore`, at the port, or `offshore`, on a platform or a ship at the farm."""
    distance_km: Annotated[float, Range(high=5000)] = 0.0
    """Offshore: from the base to a turbine, in place of `site.distance_km`."""
    cost_per_year: Money = 0.0
    """Of the base, with its supplies and crew changes."""


class Port(Section):
    """Where turbines are towed for repair."""

    distance_km: Annotated[float, Range(high=5000)] | None = None
    """From the farm, if it is not the port of `site.distance_km`."""
    berths: Annotated[int, Range(high=5000, whole=True)] | None = None
    """The turbines that it can take at once. Without it, there is no limit."""
    hours_per_day: Annotated[float, Range(0.1, 24)] | None = None
    """Of work at the quay, from `crew.shift_start_h`. Without it, those of the crew's shifts."""
    day_rate: Money = 0.0
    """For each day that a turbine lies at the quay."""
    cost_per_year: Money = 0.0
    """Of the berths and the crane, whether they are used or not."""


class Site(Section):
    """Where the farm stands."""

    distance_km: Annotated[float, Range(high=5000)]
    """From the port to the farm."""
    spacing_km: Annotated[float, Range(high=100)] = 1.0
    """Between neighbouring turbines, which stand on a square grid unless there is a `farm.layout`."""
    weather: WeatherFile | None = None
    wind: Wind | None = None
    storms: Storms | None = None
    access: Access | None = None
    base: Base | None = None
    port: Port | None = None

    @property
    def offshore_base(self) -> Base | None:
        """The base, if it is at the farm."""
        return self.base if self.base and self.base.location == "offshore" else None

    @property
    def tow_km(self) -> float:
        """From the farm to the quay."""
        return self.distance_km if self.port is None or self.port.distance_km is None else self.port.distance_km

    @property
    def commute_km(self) -> float:
        """From the crews' base to a turbine."""
        return (self.offshore_base or self).distance_km
