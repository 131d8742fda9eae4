"""Good days and the closed season: given in `site.access`, or measured from a weather series."""

import functools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from omjax.errors import notify
from omjax.models.model import Setting
from omjax.models.output import PowerTable, power_table
from omjax.models.site_weather import WindHeight
from omjax.models.steady.hold_ups import Measured, measure
from omjax.scenario import Scenario
from omjax.scenario.document import Problem
from omjax.scenario.schema import HOURS_PER_YEAR
from omjax.scenario.site import Access, Site
from omjax.scenario.vessel import Vessel
from omjax.weather.quantities import WAVE_HEIGHT
from omjax_kernels.access.days import DAY_H, equivalent_closed_season
from omjax_kernels.maths.numerics import Real, computed_once, lesser


class Tables(NamedTuple):
    """Each is None where the scenario's own statistics are used."""

    storms: Measured | None
    power: PowerTable | None

    @property
    def wind_height(self) -> WindHeight | None:
        """That of the wind which limits access, if any does."""
        return self.storms.wind_height if self.storms else None


class Days(NamedTuple):
    """When a vessel can work."""

    good: Real
    """The chance that a day of the open season is good."""
    closed_h: Real

    @property
    def shares(self) -> tuple[Real, Real]:
        """Those of the year in which it cannot work, and can."""
        calm = self.good * (1 - self.closed_h / HOURS_PER_YEAR)
        return 1 - calm, calm


def lacks(scenario: Scenario) -> Iterator[Problem]:
    """A closed season is measured together with the good days, or given with them."""
    access = scenario.site.access if scenario.site else None
    if access and access.closed_season_h and not _is_given(scenario) and not scenario._weather_file:
        message = "a closed season needs it. Add the share of the other days on which vessels can work, such as 0.6."
        yield Problem(("site", "access", "good_days"), message)


def tabulate(setting: Setting) -> Tables:
    """Measure the user's series if it has waves, and the built-in one only if nothing else gives the weather."""
    scenario, weather = setting.scenario, setting.weather
    record = weather.given if weather.given and WAVE_HEIGHT in weather.given.hours else None
    if record is None and not _is_given(scenario):
        record = weather.given or weather.stand_in("site.access.good_days")
    elif record is None and weather.given:
        notify(f"{weather.given.name} has no wave height, so the good days come from site.access.")
    storms = measure(scenario, weather, record) if record else None
    return Tables(storms, power_table(scenario, weather, weather.given))


def days_of(site: Site, measured: Measured | None, vessels: Sequence[Vessel]) -> Days:
    """The days of some vessels that work together. Fog and thunder come independently of the sea (eq. 8)."""
    access = site.access or Access()
    if measured is None:
        each = [(access.good_days if v.accessibility is None else v.accessibility) for v in vessels]
        shares: list[Real] = [share for share in each if share is not None]
        good = functools.reduce(lesser, shares) if shares else 1.0
        return Days(good * access.clear_days, access.closed_season_h)
    places = measured.places(site, vessels)
    table = measured.year.table(places)
    calm = table.shares(places)[1]
    closed_h = computed_once(equivalent_closed_season(calm, table.delay_h(places, DAY_H)))
    return Days(lesser(calm / (1 - closed_h / HOURS_PER_YEAR), 1.0) * access.clear_days, closed_h)


def _is_given(scenario: Scenario) -> bool:
    access = scenario.site.access if scenario.site else None
    by_share = all(vessel.accessibility is not None for vessel in scenario.vessels.values())
    return access is not None and (access.good_days is not None or by_share)
