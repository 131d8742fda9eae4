"""The storms that stop a vessel: scaled from `site.storms`, or measured from a weather series."""

import functools
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import jax.numpy as jnp
from jax.typing import ArrayLike

from omjax.errors import InputError, notify
from omjax.models.limits import check_whole_year, limit_places, place_of_share, places_by_odds, wind_limits_apply
from omjax.models.site_weather import SiteWeather, WindHeight
from omjax.scenario import Scenario
from omjax.scenario.site import Site, Storms
from omjax.scenario.vessel import Vessel
from omjax.weather.delay_tables import LEAST_CALM
from omjax.weather.quantities import WAVE_HEIGHT
from omjax.weather.storm_tables import TINY, StormTable, storm_table
from omjax_kernels.access.storms import storm_fraction, storm_scale
from omjax_kernels.maths.numerics import Real
from omjax_kernels.maths.splines import spline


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
    """The place in `by_wave` at which calm has each of some odds."""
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
    check_whole_year(record)
    by_wave = storm_table(record, False)
    if wind_limits_apply(scenario, record):
        return Measured(by_wave, places_by_odds(by_wave.calm), storm_table(record, True), weather.wind_height(record))
    return Measured(by_wave, places_by_odds(by_wave.calm), None, None)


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
    return worst._replace(calm=jnp.maximum(worst.calm, LEAST_CALM))


def storm_metrics(site: Site, measured: Measured, vessels: Mapping[str, Vessel]) -> dict[str, Real]:
    """Each vessel's share of time in storms, and their mean length."""
    fractions, lengths = {}, {}
    for name, vessel in vessels.items():
        if vessel.accessibility is None:
            table, places = _places(site, measured, [vessel])
        else:
            table, places = measured.by_wave, [place_of_share(measured.place_by_odds, vessel.accessibility)]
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
    places = limit_places(site, measured.wind_height, vessels)
    return (measured.by_wave_and_wind if places[1:] else None) or measured.by_wave, places


def _looked_up(table: StormTable, places: Sequence[Real]) -> Weather:
    _, stormy, squares, calm, shape, scale_ratio = (spline(values, *places) for values in table)
    return Weather(stormy, calm, (squares + TINY) / (stormy + TINY), shape, scale_ratio)


def _by_share(measured: Measured, calm: Real) -> Weather:
    """The storms at the wave limit that leaves this share of calm."""
    place = place_of_share(measured.place_by_odds, calm)
    return _looked_up(measured.by_wave, [place])._replace(stormy=1 - calm, calm=calm)
