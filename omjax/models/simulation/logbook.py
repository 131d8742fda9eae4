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
from omjax.models.simulation.turbines import of_each_turbine, places_of
from omjax.scenario import Scenario
from omjax.scenario.layout import Layout
from omjax.scenario.schema import Service
from omjax_kernels.simulation.records import codes
from omjax_kernels.simulation.records.codes import CLOSED, NONE, YEAR_H

_STEPS = {
    "sailed_h": ("sails_h", codes.SAILS),
    "stopped_h": ("stops_h", codes.DISCONNECTS),
    "towed_h": ("leaves_h", codes.DISCONNECTS),
    "at_quay_h": ("quay_h", codes.REACHES_QUAY),
    "repaired_h": ("repaired_h", codes.IS_REPAIRED),
    "left_quay_h": ("returns_h", codes.LEAVES_QUAY),
    "running_h": ("runs_h", codes.RUNS),
}
"""The times of a tow, each with its field and the step after which it has come."""


class Logbook(NamedTuple):
    """Jobs, turbines and vessels are numbered from 1. A time is empty if it had not come by the end."""

    jobs: pd.DataFrame
    visits: pd.DataFrame
    trips: pd.DataFrame
    turbines: pd.DataFrame
    tows: pd.DataFrame
    metrics: dict[str, float]
    weather_years: list[int]
    """For each year of the life, its place among the whole years of the series, from 0."""
    outward: NDArray[np.int64]
    """The turbines in an order in which all that lie behind a cable follow one another."""


def logbook(scenario: Scenario, tables: Tables, history: int) -> Logbook:
    """Live one history, and keep every job, team and trip."""
    design = design_of(scenario, tables)
    runner = Runner(design, keeps_log=True)
    tallies = np.empty(1, runner.tally_type)
    runner.live(history, tallies)
    world: Any = runner.world
    jobs, teams, trips, tows = (
        getattr(world, name)[: getattr(world.pools, name).used] for name in ("jobs", "teams", "trips", "tows")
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
        _turbines(design, Totals(scenario, tables, tallies), world, jobs),
        _tows(design, world, tows),
        metrics,
        world.years.source.tolist(),
        design.units.numbers[: world.farm.turbines] + 1,
    )


def _turbines(design: Design, totals: Totals, world: Any, jobs: Any) -> pd.DataFrame:
    count, table = totals.turbines, places_of(design)
    availability, energy_mwh = of_each_turbine(design, totals, world.units[None], world.meters[None])
    table.insert(1, "availability", availability[0])
    table.insert(2, "energy_mwh", energy_mwh[0])
    table.insert(3, "jobs", np.bincount(design.units.numbers[jobs.unit[jobs.unit < count]], minlength=count))
    return table


def _numbers(values: Any, is_known: Any) -> Any:
    return pd.arrays.IntegerArray(np.array(values, np.int64), ~is_known)


def _vessels(design: Design, world: Any, rows: NDArray[np.int64], column: str = "vessel") -> dict[str, Any]:
    fleets = world.vessels.fleet[rows]
    names = np.array(list(design.scenario.vessels), str)[fleets]
    return {column: pd.array(names, "str"), f"{column}_number": rows - world.fleets.first[fleets] + 1}


def _jobs(design: Design, world: Any, jobs: Any, trips: Any) -> pd.DataFrame:
    works, parts, tasks = design.works, parts_of(design.scenario), world.tasks[jobs.task]
    names = np.array([*(work.name for work in works), *(f"stock.{name}" for name in parts)], str)
    numbers, layout = design.units.numbers + 1, design.scenario.farm and design.scenario.farm.layout
    kinds = np.array([*(work.kind for work in works), *["failure"] * len(parts)], str)[jobs.task]
    is_turbine, is_closed = jobs.unit < world.farm.turbines, jobs.stage == CLOSED
    is_done = is_closed & (jobs.undone == 0)
    ready_h = np.where(
        tasks.part == NONE, _ready_h(design, world, jobs, trips), np.where(is_done, jobs.closed_h, np.inf)
    )
    started_h = np.where(tasks.part == NONE, jobs.started_h, ready_h)
    ready_h = np.minimum(ready_h, started_h)
    is_ready = ready_h <= np.where(is_closed, jobs.closed_h, world.farm.end_h)

    return pd.DataFrame(
        {
            "job": jobs.number + 1,
            "kind": pd.array(np.select([kinds == "early", kinds == "planned"], ["failure", "renewal"], kinds), "str"),
            "name": pd.array(names[jobs.task], "str"),
            "turbine": _numbers(numbers[jobs.unit], is_turbine),
            "opened_h": jobs.opened_h,
            "ready_h": np.where(is_ready, ready_h, np.nan),
            "started_h": np.where(np.isfinite(started_h), started_h, np.nan),
            "finished_h": np.where(is_done, jobs.closed_h, np.nan),
            "downtime_h": jobs.downtime_h,
            "cost": np.where(is_done, tasks.price + tasks.labour, jobs.undone * (tasks.price + tasks.neglect)),
            "lapsed_h": np.where(is_closed & ~is_done, jobs.closed_h, np.nan),
            "work_h": tasks.work_h,
            "power_loss": tasks.power_loss,
            "caught_early": kinds == "early",
            "unit": _numbers(numbers[jobs.unit], ~is_turbine),
            "first_turbine": numbers[jobs.first_turbine],
            "turbines": jobs.turbines,
            "part": pd.Series(np.array([*parts, ""], str)[jobs.part], dtype="str").where(jobs.part != NONE),
            "broke_down_h": np.where((kinds == "failure") & np.isfinite(jobs.breaks_h), jobs.breaks_h, np.nan),
            "in_port": tasks.in_port,
            **({"place": _names(layout, design.units.layout_rows[jobs.unit])} if layout else {}),
        }
    )


def _names(layout: Layout, rows: NDArray[np.int64]) -> "pd.Series[str]":
    return pd.Series(np.array(layout.names, str)[rows], dtype="str").where(rows != NONE)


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


def _tows(design: Design, world: Any, tows: Any) -> pd.DataFrame:
    def passed(field: str, step: int) -> NDArray[np.float64]:
        return np.where((tows.step > step) & (tows[field] <= world.farm.end_h), tows[field], np.nan)

    return pd.DataFrame(
        {
            "job": tows.job + 1,
            "turbine": _numbers(design.units.numbers[tows.unit] + 1, tows.unit < world.farm.turbines),
            "booked_h": tows.booked_h,
            **{column: passed(field, step) for column, (field, step) in _STEPS.items()},
        }
    )
