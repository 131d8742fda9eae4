"""One simulated life of a farm, in full."""

from dataclasses import dataclass
from typing import Final

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.engine.designs import whole_option
from omjax.errors import InputError, quoted, suggestion
from omjax.models import Case, case_of, model_named
from omjax.models.simulation.logbook import logbook
from omjax.models.simulation.tables import calm_hours
from omjax.scenario import Scenario
from omjax.scenario.arguments import takes_a_scenario
from omjax.scenario.section import Range
from omjax.weather.reading import WeatherSource
from omjax.weather.years import YEAR_H

TABLES: Final = {
    "jobs": ("job", "kind"),
    "visits": ("job", "vessel"),
    "trips": ("vessel", "vessel_number"),
    "turbines": ("turbine", "availability"),
    "tows": ("job", "turbine"),
}
"""Each with its first columns, by which its file is known again."""
_NUMBERS = Range(0, 999_999, whole=True)
"""As many as `simulation.histories` can ask for."""


@dataclass(frozen=True, repr=False, eq=False)
class History:
    """Times are hours from the start of the farm's life, and empty where the thing had not happened by its end."""

    jobs: pd.DataFrame
    """A row for each failure and service."""
    visits: pd.DataFrame
    """A row for each stay of a team on a turbine."""
    trips: pd.DataFrame
    """A row for each sailing, flight and hire."""
    turbines: pd.DataFrame
    metrics: "pd.Series[float]"
    """Of this life alone."""
    number: int
    seed: int
    scenario: Scenario
    weather_years: list[int]
    """For each year of the life, the whole year of the weather series that it met, from 1."""
    _calm: dict[str, NDArray[np.bool_]]
    """For each kind of vessel, the hours of the life that are within its limits."""
    _outward: NDArray[np.int64]
    """The turbines in the order in which a job's `turbines` follow its `first_turbine`."""
    tows: pd.DataFrame
    """A row for each stay of a turbine in port."""

    def __getitem__(self, table: str) -> pd.DataFrame:
        if table not in TABLES:
            raise KeyError(f"A history has no table {quoted(table)}. {suggestion(str(table), TABLES)}")
        return getattr(self, table)

    def __repr__(self) -> str:
        rows = ", ".join(f"{len(self[name]):,} {name[:-1] if len(self[name]) == 1 else name}" for name in self._tables)
        return f"<History {self.number}, seed {self.seed}: {rows}; availability {self.metrics['availability']:.2%}>"

    def by_job(self) -> pd.DataFrame:
        """Counts, waits, downtime and cost of each failure and service, with the most downtime first.

        A wait runs until work starts, or else for as long as the job was open.
        """
        jobs = self.jobs
        waited_h = jobs["started_h"].fillna(jobs["lapsed_h"]).fillna(self._end_h) - jobs["opened_h"]
        groups = jobs.assign(wait_h=waited_h).groupby(["name", "kind"])
        return groups.agg(
            opened=("job", "size"),
            finished=("finished_h", "count"),
            mean_wait_h=("wait_h", "mean"),
            longest_wait_h=("wait_h", "max"),
            downtime_h=("downtime_h", "sum"),
            cost=("cost", "sum"),
        ).sort_values("downtime_h", ascending=False, kind="stable")

    def by_vessel(self) -> pd.DataFrame:
        """Trips, hours out, visits and cost of each kind of vessel."""
        trips, names = self.trips, list(self.scenario.vessels)
        groups = trips.assign(out_h=trips["end_h"].fillna(self._end_h) - trips["start_h"]).groupby("vessel")
        table = groups.agg(trips=("start_h", "size"), out_h=("out_h", "sum"), cost=("cost", "sum"))
        table = table.reindex(names, fill_value=0)
        table.insert(2, "visits", self.visits["vessel"].value_counts().reindex(names, fill_value=0))
        return table

    @property
    def _tables(self) -> list[str]:
        """A farm with no work in port has no table of tows to show."""
        return [name for name in TABLES if name != "tows" or "tows_per_year" in self.metrics]

    @property
    def _end_h(self) -> float:
        assert self.scenario.farm
        return self.scenario.farm.life_years * YEAR_H


def history_number(given: object) -> int:
    """The number of a life, checked."""
    try:
        return int(_NUMBERS.check(given))
    except ValueError as error:
        raise InputError(f"history: {error}") from None


def simulated(scenario: Scenario, what: str, weather: WeatherSource | None, seed: int) -> Case:
    """The case of `simulation`, for a result that only that model has."""
    if not model_named(scenario.model).is_farm and not (scenario.farm and scenario.crew):
        raise InputError(
            f"{what} follows the turbines, crews and vessels of a farm, and this scenario is for the component "
            f"model {scenario.model}. `omjax evaluate` runs it."
        )
    return case_of(scenario, "simulation", weather, seed=whole_option("seed", seed, 0))


@takes_a_scenario
def history(scenario: Scenario, history: int = 0, seed: int = 0, *, weather: WeatherSource | None = None) -> History:
    """Every job, visit and trip of one life, by `simulation` whatever the scenario's model.

    It is the life of that number, from 0, among those that `evaluate` averages with the same seed.
    """
    number, seed = history_number(history), whole_option("seed", seed, 0)
    case = simulated(scenario, "A history", weather, seed)
    book = logbook(case.scenario, case.tables, number)
    metrics = pd.Series(book.metrics, name=scenario.name or None, dtype=float)
    metrics.attrs["weather"] = case.weather
    calm = {
        name: calm_hours(case.scenario, case.tables.weather, vessel).reshape(-1, YEAR_H)[book.weather_years].ravel()
        for name, vessel in case.scenario.vessels.items()
    }
    years = [year + 1 for year in book.weather_years]
    tables = book.jobs, book.visits, book.trips, book.turbines
    return History(*tables, metrics, number, seed, case.scenario, years, calm, book.outward, book.tows)
