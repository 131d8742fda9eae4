"""The weather series that a scenario names, and the one that stands in for it."""

from typing import NamedTuple

import pandas as pd

from omjax.errors import notify
from omjax.scenario import Scenario
from omjax.scenario.document import Problem
from omjax.scenario.site import Site
from omjax.scenario.weather_file import WeatherFile
from omjax.weather.quantities import LIMIT_HEIGHT_M
from omjax.weather.reading import Options, read_record
from omjax.weather.record import Record
from omjax_kernels.economics.energy import wind_at_height
from omjax_kernels.maths.numerics import Real


class SiteWeather:
    """The series that a model can ask for."""

    def __init__(self, scenario: Scenario, frame: pd.DataFrame | None) -> None:
        self.given = _read(scenario, frame)
        """The user's own series."""
        self._stand_in: Record | None = None
        self._stood_in_for: list[str] = []

    def stand_in(self, path: str) -> Record:
        """The built-in series, for what neither a file nor the section at this path gives."""
        from omjax.weather.generator import north_sea

        self._stood_in_for.append(path)
        self._stand_in = north_sea()
        return self._stand_in

    def report(self) -> str:
        """The names of the series that were used, once any stand-in has been announced."""
        if self._stand_in:
            why = f", nor has {self.given.name}" if self.given else ""
            notify(
                f"The scenario has no {' or '.join(dict.fromkeys(self._stood_in_for))}{why}, so {self._stand_in.name} "
                "stands in. Give your own weather with --weather or site.weather."
            )
        return " and ".join(record.name for record in (self.given, self._stand_in) if record)

    def wind_height(self, record: Record) -> "WindHeight":
        """The height of a series' wind."""
        if record.wind_height_m is None:
            notify(
                f"{record.name}: it gives no height for its wind, which is taken to be at {LIMIT_HEIGHT_M:g} m. "
                "Set site.weather.wind_height_m."
            )
        height_m = record.wind_height_m or LIMIT_HEIGHT_M
        return (
            WindHeight(height_m, None) if self.given and record.name == self.given.name else WindHeight(None, height_m)
        )


class WindHeight(NamedTuple):
    """The height of the user's series, which `site.weather.wind_height_m` overrides, or that of the built-in one."""

    given_m: Real | None
    built_in_m: Real | None

    def factor(self, site: Site, to_height_m: Real) -> Real:
        """The wind at another height, over the wind of the series."""
        return wind_at_height(1.0, self._height_m(site), to_height_m, (site.weather or WeatherFile()).shear)

    def plain_factor(self, site: Site, to_height_m: float) -> float:
        """The same without JAX."""
        return float((to_height_m / self._height_m(site)) ** (site.weather or WeatherFile()).shear)

    def _height_m(self, site: Site) -> Real:
        heights = self.built_in_m, (site.weather or WeatherFile()).wind_height_m, self.given_m
        return next(height for height in heights if height is not None)


def _read(scenario: Scenario, frame: pd.DataFrame | None) -> Record | None:
    section = (scenario.site and scenario.site.weather) or WeatherFile()
    if frame is None and (missing := section.missing_file()):
        raise scenario._origin.error([Problem(("site", "weather", "file"), missing)])
    source = section.file if frame is None else frame
    if source is None and section.reading_options() != WeatherFile().reading_options():
        notify("site.weather names no file, so what it says of one is not used.")
    return None if source is None else read_record(source, Options.checked("scenario", **section.reading_options()))
