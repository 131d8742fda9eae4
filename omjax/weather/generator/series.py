"""Seeded hourly wind and waves that are like those of a real site."""

import functools
from pathlib import Path

import numpy as np
import pandas as pd

from omjax.errors import InputError
from omjax.files.numbers import parse_number
from omjax.weather.generator.climate import Climate
from omjax.weather.generator.drawing import draw
from omjax.weather.record import Record

NORTH_SEA_FILE = Path(__file__).with_name("north_sea.json")

_FIRST_YEAR = 2001
USUAL_YEARS = 20


def generated(like: Record | None, years: int, seed: int) -> Record:
    """So many years like a series that is read, or like the North Sea."""
    years, seed = _whole("years", years, 1, 200), _whole("seed", seed, 0, 2**53)
    if like is None:
        climate, name = Climate.read(NORTH_SEA_FILE), "the synthetic North Sea series"
    else:
        from omjax.weather.generator.fitting import fit_climate

        climate, name = fit_climate(like), f"synthetic weather like {like.name}"
    first, last = (f"{year}" for year in (_FIRST_YEAR, _FIRST_YEAR + years))
    times = pd.date_range(first, last, freq="h", inclusive="left", tz="UTC", name="time", unit="us")
    return Record(name, pd.DataFrame(draw(climate, times, np.random.default_rng(seed)), times), climate.wind_height_m)


@functools.cache
def north_sea() -> Record:
    """The series that stands in where a scenario has no weather."""
    return generated(None, USUAL_YEARS, 0)


def _whole(name: str, given: object, least: int, most: int) -> int:
    try:
        if (number := parse_number(given)) % 1 or not least <= number <= most:
            raise ValueError(f"expected a whole number from {least} to {most:,}, but found {number:g}.")
    except ValueError as error:
        raise InputError(f"{name}: {error}") from None
    return int(number)
