"""Where a vessel's limits lie in the tables that are measured from a weather series."""

import functools
from collections.abc import Sequence
from typing import Any

import jax.numpy as jnp
import numpy as np
from numpy.typing import NDArray

from omjax.errors import notify
from omjax.models.site_weather import WindHeight
from omjax.scenario import Scenario
from omjax.scenario.site import Site
from omjax.scenario.vessel import Vessel
from omjax.weather.quantities import LIMIT_HEIGHT_M, WAVE_HEIGHT, WIND_SPEED
from omjax.weather.record import Record
from omjax.weather.storm_tables import WAVES, WINDS, Axis
from omjax_kernels.maths.numerics import Real
from omjax_kernels.maths.splines import spline

_LEAST_WITH_WIND = 0.9
_ODDS = Axis(3e-4, 0.25, 65)


def check_whole_year(record: Record) -> None:
    """Say so if the waves of a series leave out a part of the year."""
    if not record.covers_a_year(WAVE_HEIGHT):
        notify(
            f"{record.name} does not have the waves of a whole year. The storms of its "
            f"{record.hours[WAVE_HEIGHT].count() / 24:,.0f} days are taken to go on all year, so the result is no "
            "annual figure."
        )


def wind_limits_apply(scenario: Scenario, record: Record) -> bool:
    """Whether a vessel has a wind limit, and the series has the wind to honour it."""
    limited = any(v.wind_limit_m_s is not None and v.accessibility is None for v in scenario.vessels.values())
    if not limited or WIND_SPEED not in record.hours:
        return False
    with_wind = record.hours[WIND_SPEED][record.hours[WAVE_HEIGHT].notna()].notna().mean()
    if with_wind < _LEAST_WITH_WIND:
        notify(f"{record.name} has wind in only {with_wind:.0%} of the hours with waves, too few for a wind limit.")
    return bool(with_wind >= _LEAST_WITH_WIND)


def limit_places(site: Site, wind_height: WindHeight | None, vessels: Sequence[Vessel]) -> list[Real]:
    """The places of the lowest limits of some vessels: along `WAVES`, and along `WINDS` if that limits any."""
    wave_place = _place(WAVES, [vessel.wave_limit_m for vessel in vessels])
    wind_limits = [vessel.wind_limit_m_s for vessel in vessels if vessel.wind_limit_m_s is not None]
    if not wind_limits or wind_height is None:
        return [wave_place]
    factor = wind_height.factor(site, LIMIT_HEIGHT_M)
    return [wave_place, _place(WINDS, [limit / factor for limit in wind_limits])]


def places_by_odds(calm: NDArray[np.float64]) -> NDArray[np.float64]:
    """The table for `place_of_share`, from the share of calm at each of `WAVES`."""
    return np.interp(_ODDS.limits / (1 + _ODDS.limits), calm, np.arange(WAVES.size))


def place_of_share(by_odds: Any, calm: Real) -> Real:
    """The place of the wave limit that leaves this share of calm."""
    return spline(by_odds, _place(_ODDS, [calm / jnp.maximum(1 - calm, 1e-6)]))


def _place(axis: Axis, limits: Sequence[Real | None]) -> Real:
    places = [jnp.log(limit / axis.first) / axis.log_step for limit in limits if limit is not None]
    return functools.reduce(jnp.minimum, places) if places else float(axis.size)
