"""More weather like that of a user's file."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from omjax.errors import InputError
from omjax.weather.generator.series import USUAL_YEARS, generated
from omjax.weather.given import record_of
from omjax.weather.reading import WeatherSource


def generate_weather(
    like: WeatherSource | None = None,
    *,
    years: int = USUAL_YEARS,
    seed: int = 0,
    reading: Mapping[str, Any] | None = None,
) -> pd.DataFrame:
    """Hourly wave height and wind speed from 1 January 2001, as `read_weather` would return them.

    They keep the seasons, the distributions, the link between wind and waves and the lengths of storms and calms
    of `like`, which is a weather file or a DataFrame. Without it, they are those of the North Sea. `reading` holds
    options of `read_weather` for it.
    """
    if like is None and reading:
        raise InputError("reading: these options say how to read `like`. Give that too.")
    return generated(None if like is None else record_of(like, reading), years, seed).frame()
