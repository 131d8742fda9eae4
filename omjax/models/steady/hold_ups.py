"""The storms of a series as the queue models use them: how often they stop a vessel, and how long they delay a job."""

import functools
from collections.abc import Sequence
from typing import Any, NamedTuple

import jax.numpy as jnp
import numpy as np

from omjax.models.limits import check_whole_year, limit_places, place_of_share, places_by_odds, wind_limits_apply
from omjax.models.site_weather import SiteWeather, WindHeight
from omjax.scenario import Scenario
from omjax.scenario.site import Site
from omjax.scenario.vessel import Vessel
from omjax.weather.delay_tables import FIRST_LENGTH_H, LEAST_CALM, seasonal_means, storm_hours
from omjax.weather.quantities import WAVE_HEIGHT
from omjax.weather.record import Record
from omjax.weather.storm_tables import WAVES, smoothed
from omjax_kernels.maths.numerics import Real, computed_once, greater, lesser
from omjax_kernels.maths.splines import spline, spline_and_line

_SMALL_H = 0.1


class Table(NamedTuple):
    """Arrays along `WAVES` and perhaps `WINDS`, for the year or with the seasons as a first axis."""

    stormy: Any
    calm: Any
    log_delay: Any
    """Of `storm_hours`, which is near to a straight line in the logarithms of both."""
    stormy_output: Any = None
    """The part of a turbine's output that falls in storms, over its mean for the year."""

    def shares(self, places: Sequence[Real]) -> tuple[Real, Real]:
        """The shares of storm and of calm."""
        return computed_once(spline(self.stormy, *places)), computed_once(
            greater(spline(self.calm, *places), LEAST_CALM)
        )

    def delay_h(self, places: Sequence[Real], calm_h: Real) -> Real:
        """The mean hours of storm that pass until so many hours of calm have."""
        log_delay = spline_and_line(self.log_delay, *places, jnp.log2(1 + calm_h / FIRST_LENGTH_H))
        return computed_once(_SMALL_H * greater(jnp.exp(computed_once(log_delay)) - 1, 0.0))


class Period(NamedTuple):
    """A table for vessels that waves alone stop, and one for those with a wind limit, if there are any."""

    by_wave: Table
    by_wave_and_wind: Table | None

    def table(self, places: Sequence[Real]) -> Table:
        """The one for limits at these places."""
        return (self.by_wave_and_wind if places[1:] else None) or self.by_wave


class Measured(NamedTuple):
    """What a series says of the year and, if they were asked for, of the seasons."""

    year: Period
    seasons: Period | None
    place_by_odds: Any
    wind_height: WindHeight | None

    def places(self, site: Site, vessels: Sequence[Vessel]) -> list[Real]:
        """Where some vessels that work together lie. An `accessibility` is the wave limit that leaves that share."""
        wave, *wind = limit_places(site, self.wind_height, [v for v in vessels if v.accessibility is None])
        by_share = (
            jnp.where(v.accessibility < 1, place_of_share(self.place_by_odds, v.accessibility), float(WAVES.size))
            for v in vessels
            if v.accessibility is not None
        )
        return [computed_once(place) for place in (functools.reduce(lesser, by_share, wave), *wind)]


def measure(scenario: Scenario, weather: SiteWeather, record: Record, output: Any = None) -> Measured:
    """Tabulate a series. With a turbine's output in each hour, its seasons are kept too."""
    record.values(WAVE_HEIGHT, "a vessel's access")
    check_whole_year(record)
    with_wind, key = wind_limits_apply(scenario, record), None if output is None else output.tobytes()
    year, seasons = _tables(record, False, key)
    windy_year, windy_seasons = _tables(record, True, key) if with_wind else (None, None)
    return Measured(
        Period(year, windy_year),
        seasons and Period(seasons, windy_seasons),
        places_by_odds(year.calm),
        weather.wind_height(record) if with_wind else None,
    )


@functools.lru_cache(maxsize=16)
def _tables(record: Record, with_wind: bool, output: bytes | None) -> tuple[Table, Table | None]:
    (stormy, calm), delay_h = seasonal_means(record, with_wind), storm_hours(record, with_wind)
    year = Table(stormy.mean(axis=0), calm.mean(axis=0), smoothed(np.log1p(delay_h.mean(axis=0) / _SMALL_H)))
    if output is None:
        return year, None
    in_storms, in_calm = seasonal_means(record, with_wind, np.frombuffer(output))
    log_delay = smoothed(np.log1p(delay_h / _SMALL_H), axis=1)
    return year, Table(stormy, calm, log_delay, in_storms / (in_storms + in_calm).mean())
