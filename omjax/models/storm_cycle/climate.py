"""The storms that stop a vessel: scaled from `site.storms`, or measured from a weather series."""

import functools
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
from jax.typing import ArrayLike

from omjax.errors import InputError, notify
from omjax.models.site_weather import SiteWeather, WindHeight
from omjax.scenario import Scenario
from omjax.scenario.schema import Site, Storms, Vessel
from omjax.weather.quantities import LIMIT_HEIGHT_M, WAVE_HEIGHT, WIND_SPEED
from omjax.weather.storm_tables import TINY, WAVES, WINDS, Axis, StormTable, storm_table
from omjax_kernels.numerics import Real
from omjax_kernels.splines import spline
from omjax_kernels.storms import storm_fraction, storm_scale

# A farm that can never be reached still has a finite cost of energy.
_LEAST_CALM = 1e-6
_LEAST_WITH_WIND = 0.9
_ODDS = Axis(3e-4, 0.25, 65)


class Weather(NamedTuple):
    """The storms that stop a vessel. Both shares are kept, as either may be too small to get from the other."""

    stormy: Real
    calm: Real
    length_h: Real
    """A measure of their length by which the storms of two vessels can be compared."""
    shape: Real
    scale_ratio: Real = 1.0
    """The scale of the Weibull distribution of their lengths, over `length_h`."""


class Measured(NamedTuple):
    """The storms of a series."""

    by_wave: StormTable
    place_by_odds: ArrayLike
    """The place in `by_wave` at which calm has each of the odds of `_ODDS`."""
    by_wave_and_wind: StormTable | None
    wind_height: WindHeight | None


def measure(scenario: Scenario, weather: SiteWeather) -> Measured | None:
    """The storms of the series, or None where `site.storms` is to give them."""
    assert scenario.site
    record = weather.given
    if record is None or WAVE_HEIGHT not in record.hours:
        if scenario.site.storms:
            if record:
                notify(f"{record.name} has no wave height, so storms come from site.storms.")
            return None
        if record:
            raise InputError(f"{record.name}: there is no wave height in it. Give a file with one, or set site.storms.")
        record = weather.stand_in("site.storms")
    if not record.covers_a_year(WAVE_HEIGHT):
        notify(
            f"{record.name} does not have the waves of a whole year. The storms of its "
            f"{record.hours[WAVE_HEIGHT].count() / 24:,.0f} days are taken to go on all year, so the result is no "
            "annual figure."
        )
    by_wave = storm_table(record, False)
    places = np.interp(_ODDS.limits / (1 + _ODDS.limits), by_wave.calm, np.arange(WAVES.size))
    limited = any(v.wind_limit_m_s is not None and v.accessibility is None for v in scenario.vessels.values())
    if limited and WIND_SPEED in record.hours:
        with_wind = record.hours[WIND_SPEED][record.hours[WAVE_HEIGHT].notna()].notna().mean()
        if with_wind >= _LEAST_WITH_WIND:
            return Measured(by_wave, places, storm_table(record, True), weather.wind_height(record))
        notify(f"{record.name} has wind in only {with_wind:.0%} of the hours with waves, too few for a wind limit.")
    return Measured(by_wave, places, None, None)


def weather_of(site: Site, measured: Measured | None, vessels: Sequence[Vessel]) -> Weather:
    """The storms that stop any of some vessels that work together."""
    if measured is None:
        assert site.storms
        each = [_scaled(site.storms, vessel) for vessel in vessels]
    else:
        each = [_by_share(measured, v.accessibility) for v in vessels if v.accessibility is not None]
        if limited := [vessel for vessel in vessels if vessel.accessibility is None]:
            each.insert(0, _looked_up(*_places(site, measured, limited)))
    worst = functools.reduce(_worse, each)
    return worst._replace(calm=jnp.maximum(worst.calm, _LEAST_CALM))


def storm_metrics(site: Site, measured: Measured, vessels: Mapping[str, Vessel]) -> dict[str, Real]:
    """Each vessel's share of time in storms, and their mean length."""
    fractions, lengths = {}, {}
    for name, vessel in vessels.items():
        if vessel.accessibility is None:
            table, places = _places(site, measured, [vessel])
        else:
            table, places = measured.by_wave, [_place_of_share(measured, vessel.accessibility)]
        fractions[f"storm_fraction.{name}"] = weather_of(site, measured, [vessel]).stormy
        lengths[f"storm_length_h.{name}"] = spline(table.stormy, *places) / (spline(table.count, *places) + TINY)
    return fractions | lengths


def _worse(one: Weather, other: Weather) -> Weather:
    return one._replace(
        stormy=jnp.maximum(one.stormy, other.stormy),
        calm=jnp.minimum(one.calm, other.calm),
        length_h=jnp.maximum(one.length_h, other.length_h),
    )


def _scaled(storms: Storms, vessel: Vessel) -> Weather:
    if vessel.accessibility is not None:
        return Weather(1 - vessel.accessibility, vessel.accessibility, storms.weibull_scale_h, storms.weibull_shape)
    if (limit_m := vessel.wave_limit_m) is None:
        return Weather(0.0, 1.0, 0.0, storms.weibull_shape)
    stormy, calm = storm_fraction(limit_m, storms.wave_height_m, storms.fraction, storms.fraction_exponent)
    scale_h = storm_scale(limit_m, storms.wave_height_m, storms.weibull_scale_h, storms.length_exponent)
    return Weather(stormy, calm, scale_h, storms.weibull_shape)


def _places(site: Site, measured: Measured, vessels: Sequence[Vessel]) -> tuple[StormTable, list[Real]]:
    """The table for the lowest limits of these vessels, and their places in it."""
    wave_place = _place(WAVES, [vessel.wave_limit_m for vessel in vessels])
    wind_limits = [vessel.wind_limit_m_s for vessel in vessels if vessel.wind_limit_m_s is not None]
    if not wind_limits or measured.by_wave_and_wind is None or measured.wind_height is None:
        return measured.by_wave, [wave_place]
    factor = measured.wind_height.factor(site, LIMIT_HEIGHT_M)
    return measured.by_wave_and_wind, [wave_place, _place(WINDS, [limit / factor for limit in wind_limits])]


def _place(axis: Axis, limits: Sequence[Real | None]) -> Real:
    places = [jnp.log(limit / axis.first) / axis.log_step for limit in limits if limit is not None]
    return functools.reduce(jnp.minimum, places) if places else float(axis.size)


def _looked_up(table: StormTable, places: Sequence[Real]) -> Weather:
    _, stormy, squares, calm, shape, scale_ratio = (spline(values, *places) for values in table)
    return Weather(stormy, calm, (squares + TINY) / (stormy + TINY), shape, scale_ratio)


def _place_of_share(measured: Measured, calm: Real) -> Real:
    return spline(measured.place_by_odds, _place(_ODDS, [calm / jnp.maximum(1 - calm, _LEAST_CALM)]))


def _by_share(measured: Measured, calm: Real) -> Weather:
    """The storms at the wave limit that leaves this share of calm."""
    return _looked_up(measured.by_wave, [_place_of_share(measured, calm)])._replace(stormy=1 - calm, calm=calm)
