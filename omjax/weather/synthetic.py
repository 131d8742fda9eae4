"""More weather like that of a user's file."""

import pandas as pd

from omjax.weather.generator.series import USUAL_YEARS, generated
from omjax.weather.reading import Options, WeatherSource, read_record


def generate_weather(like: WeatherSource | None = None, *, years: int = USUAL_YEARS, seed: int = 0) -> pd.DataFrame:
    """Hourly wave height and wind speed from 1 January 2001, as `read_weather` would return them.

    They keep the seasons, the distributions, the link between wind and waves and the lengths of storms and calms
    of `like`, which is a weather file or a DataFrame. Without it, they are those of the North Sea.
    """
    return generated(None if like is None else read_record(like, Options()), years, seed).frame()
