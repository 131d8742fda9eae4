"""One history in full, as tables from which anyone can check the rules."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.models.simulation.design import Design, design_of
from omjax.models.simulation.results import Totals
from omjax.models.simulation.running import Runner
from omjax.models.simulation.shelves import parts_of
from omjax.models.simulation.summary import priced
from omjax.models.simulation.tables import Tables
from omjax.models.simulation.tasks import season_h
from omjax.scenario import Scenario
from omjax.scenario.schema import Service
from omjax_kernels.simulation.records.codes import CLOSED, NONE, YEAR_H


class Logbook(NamedTuple):
    """Jobs, turbines and vessels are numbered from 1. A time is empty if it had not come by the end."""

    jobs: pd.DataFrame
    visits: pd.DataFrame
    trips: pd.DataFrame
    turbines: pd.DataFrame
    metrics: dict[str, float]
    weather_years: list[int]
    """For each year of the life, its place among the whole years of the series, from 0."""


def logbook(scenario: Scenario, tables: Tables, history: int) -> Logbook:
    """Live one history, and keep every job, team and trip."""
    design = design_of(scenario, tables)
    runner = Runner(design, keeps_log=True)
    tallies = np.empty(1, runner.tally_type)
    runner.live(history, tallies)
    world: Any = runner.world
    jobs, teams, trips = (
        getattr(world, name)[: getattr(world.pools, name).used] for name in ("jobs", "teams", "trips")
    )
    found = priced(scenario, tables, tallies)
    metrics = {name: float(values[0]) for name, values in (found.common | found.further).items()}
    metrics |= {f"by_year.{name}.{year:02}": v for name, by in found.by_year.items() for year, v in enumerate(by[0], 1)}
    trips = trips[np.lexsort((trips.vessel, trips.start_h))]
    sailed = pd.DataFrame(
        _vessels(design, world, trips.vessel) | {key: trips[key] for key in ("start_h", "end_h", "cost")}
    )
    return Logbook(
        _jobs(design, world, jobs, trips),
        _visits(design, world, teams[np.argsort(teams.start_h, kind="stable")]),
        sailed,
        _turbines(Totals(scenario, tables, tallies), world, jobs),
        metrics,
        world.years.source.tolist(),
    )


def _vessels(design: Design, world: Any, rows: NDArray[np.int64], column: str = "vessel") -> dict[str, Any]:
    fleets = world.vessels.fleet[rows]
    names = np.array(list(design.scenario.vessels), str)[fleets]
    return {column: pd.array(names, "str"), f"{column}_number": rows - world.fleets.first[fleets] + 1}


def _jobs(design: Design, world: Any, jobs: Any, trips: Any) -> pd.DataFrame:
    works, parts, tasks = design.works, parts_of(design.scenario), world.tasks[jobs.task]
    names = np.array([*(work.name for work in works), *(f"stock.{name}" for name in parts)], str)
    first_units = np.array([world.tasks.first_unit[_first_named(design, row)] for row in range(len(names))], int)
    is_turbine, is_closed = jobs.unit < world.farm.turbines, jobs.stage == CLOSED
    is_done = is_closed & (jobs.undone == 0)
    ready_h = np.where(
        tasks.part == NONE, _ready_h(design, world, jobs, trips), np.where(is_done, jobs.closed_h, np.inf)
    )
    started_h = np.where(tasks.part == NONE, jobs.started_h, ready_h)
    ready_h = np.minimum(ready_h, started_h)
    is_ready = ready_h <= np.where(is_closed, jobs.closed_h, world.farm.end_h)

    def numbers(values: Any, is_known: Any) -> Any:
        return pd.arrays.IntegerArray(np.array(values, np.int64), ~is_known)

    return pd.DataFrame(
        {
            "job": jobs.number + 1,
            "kind": pd.array(np.where(tasks.is_service, "service", "failure"), "str"),
            "name": pd.array(names[jobs.task], "str"),
            "turbine": numbers(jobs.unit + 1, is_turbine),
            "opened_h": jobs.opened_h,
            "ready_h": np.where(is_ready, ready_h, np.nan),
            "started_h": np.where(np.isfinite(started_h), started_h, np.nan),
            "finished_h": np.where(is_done, jobs.closed_h, np.nan),
            "downtime_h": jobs.downtime_h,
            "cost": np.where(is_done, tasks.price, jobs.undone * (tasks.price + tasks.neglect)),
            "lapsed_h": np.where(is_closed & ~is_done, jobs.closed_h, np.nan),
            "work_h": tasks.work_h,
            "power_loss": tasks.power_loss,
            "caught_early": np.array([work.is_early for work in works] + [False] * len(parts), bool)[jobs.task],
            "unit": numbers(jobs.unit - first_units[jobs.task] + 1, ~is_turbine),
            "first_turbine": jobs.first_turbine + 1,
            "turbines": jobs.turbines,
            "part": pd.Series(np.array([*parts, ""], str)[jobs.part], dtype="str").where(jobs.part != NONE),
        }
    )


def _first_named(design: Design, row: int) -> int:
    """An early repair is on the units of its class."""
    is_early = row < len(design.works) and design.works[row].is_early
    return list(design.scenario.failures).index(design.works[row].name) if is_early else row


def _ready_h(design: Design, world: Any, jobs: Any, trips: Any) -> NDArray[np.float64]:
    """After the longest of a job's preparation, its part, its season and its vessel on request."""
    ready_h = np.array(jobs.ready_h)
    for row, work in enumerate(design.works):
        mine = jobs.task == row
        if isinstance(work.job, Service) and (season := season_h(work.job)):
            since_h = (ready_h[mine] - season[0]) % YEAR_H
            ready_h[mine] += np.where(since_h < season[1], 0.0, YEAR_H - since_h)
        if design.scenario.vessels[work.job.vessel].is_chartered:
            hires = trips[world.vessels.fleet[trips.vessel] == world.tasks[row].fleet]
            first = np.searchsorted(np.maximum.accumulate(hires.end_h), ready_h[mine], "right")
            ready_h[mine] = np.maximum(ready_h[mine], np.append(hires.start_h, np.inf)[first])
    return ready_h


def _visits(design: Design, world: Any, teams: Any) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "job": teams.job + 1,
            **_vessels(design, world, np.where(teams.hired == NONE, teams.vessel, teams.hired)),
            **{key: teams[key] for key in ("technicians", "start_h", "end_h", "fetched_h")},
            **_vessels(design, world, teams.vessel, "carrier"),
        }
    )


def _turbines(totals: Totals, world: Any, jobs: Any) -> pd.DataFrame:
    units, end_h, possible = world.units[: totals.turbines], world.farm.end_h, world.years.possible.sum()
    down_h = units.idle_h + np.where(units.stops > 0, end_h - units.stopped_h, 0.0)
    made = np.maximum(possible * (1 - units.loss) - units.lost, 0.0)
    return pd.DataFrame(
        {
            "turbine": np.arange(1, totals.turbines + 1),
            "availability": np.clip(1 - down_h / end_h, 0.0, 1.0),
            "energy_mwh": made * totals.mwh_per_hour[0] / totals.life_years,
            "jobs": np.bincount(jobs.unit, minlength=totals.turbines)[: totals.turbines],
            "x_km": units.x_km,
            "y_km": units.y_km,
        }
    )
