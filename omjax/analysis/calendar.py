"""The dated calendar of one random life, by the operations model."""

import numpy as np
import pandas as pd

from omjax.analysis.history import history_number
from omjax.engine.designs import whole_option
from omjax.errors import InputError
from omjax.models import case_of
from omjax.models.operations.calendar import calendar_of
from omjax.models.pooling import pooled
from omjax.scenario import Scenario
from omjax.scenario.arguments import takes_a_scenario
from omjax.scenario.schema import HOURS_PER_YEAR
from omjax.scenario.section import Range
from omjax.weather.reading import WeatherSource

_YEARS = Range(1900, 2100, whole=True)
_LEAP_DAY = 59


@takes_a_scenario
def calendar(
    scenario: Scenario, history: int = 0, seed: int = 0, *, start_year: int = 2030, weather: WeatherSource | None = None
) -> pd.DataFrame:
    """Every operation of one life with the date on which it falls due, by `operations` whatever the scenario's model.

    It is the life of that number, from 0, among those that `evaluate` draws with the same seed. The life begins on
    1 January of `start_year`.
    """
    number, seed = history_number(history), whole_option("seed", seed, 0)
    try:
        start_year = int(_YEARS.check(start_year))
    except ValueError as error:
        raise InputError(f"start_year: {error}") from None
    case = case_of(scenario, "operations", weather, seed=seed)
    table = calendar_of(pooled(case.scenario, keeps_dates=False), case.tables, number)
    table.insert(0, "date", _dates(table, start_year))
    table.attrs = {"history": number, "seed": seed, "weather": case.weather}
    return table


def _dates(table: pd.DataFrame, start_year: int) -> "pd.Index[str]":
    """As YYYY-MM-DD. The model's years all have 365 days, so nothing falls on 29 February."""
    passed = table["year"].to_numpy() - 1
    day = np.clip((table["due_h"].to_numpy() - passed * HOURS_PER_YEAR) // 24, 0, 364).astype(int)
    year = np.datetime64(str(start_year)) + passed
    first, following = (one.astype("datetime64[D]") for one in (year, year + 1))
    is_leap = (following - first).astype(int) == 366
    return pd.Index(np.datetime_as_string(first + day + (is_leap & (day >= _LEAP_DAY))))
