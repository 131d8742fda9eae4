"""One design, laid out as the state in which each of its histories starts."""

import hashlib
import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from omjax.models.output import output_inputs
from omjax.models.simulation.fleets import NO_LIMIT, Row, fleet_dates, fleet_rows
from omjax.models.simulation.memory import State, table
from omjax.models.simulation.routes import Routes, find_routes, set_calendar, surveyed_h
from omjax.models.simulation.shelves import need_rows, part_rows, parts_of
from omjax.models.simulation.tables import Tables, resamples
from omjax.models.simulation.tasks import MONTH_H, queue_rows, reach_of, season_dates, task_rows
from omjax.models.simulation.work import Work, works_of
from omjax.scenario import Scenario
from omjax.scenario.schema import Service
from omjax_kernels.simulation.records.codes import NEVER, NONE, YEAR_H
from omjax_kernels.simulation.records.world import World

_MOST_RESERVED = 2_500_000
"""A backlog may hold every job of a life. Rows that are never used take no memory."""


class Design(NamedTuple):
    """All that its histories share."""

    scenario: Scenario
    tables: Tables
    works: list[Work]
    routes: Routes
    rows: dict[str, list[Row]]
    """Of the short tables."""
    columns: dict[str, dict[str, NDArray[Any]]]
    """Of `units` and `lives`."""
    hours: Any

    @property
    def jobs(self) -> float:
        """About how many open in a history, at most."""
        assert self.scenario.farm
        farm = self.scenario.farm
        parts = (
            sum(part.hazard_per_h for part in parts_of(self.scenario).values()) * farm.failure_factor * farm.turbines
        )
        return (sum(work.per_h for work in self.works) + parts) * farm.life_years * YEAR_H

    def room(self) -> dict[str, int]:
        """Enough rows in each pool for most designs. More are made when one is full."""
        assert self.scenario.crew
        units, vessels = len(self.columns["units"]["reach"]), sum(row["count"] for row in self.rows["fleets"])
        jobs, teams = (
            64 + 4 * units * len(self.rows["tasks"]),
            16 + min(round(self.scenario.crew.technicians), 2 * units),
        )
        return {
            "far": 64 + jobs + 2 * teams + 3 * vessels + len(self.rows["diary"]),
            "near": 64,
            "jobs": jobs + int(min(self.jobs, _MOST_RESERVED)),
            "stops": jobs,
            "teams": teams,
            "trips": 0,
        }

    def state(self, room: dict[str, int]) -> State:
        """The state at the start of a history."""
        farm, crew = self.scenario.farm, self.scenario.crew
        assert farm and crew
        counts = [row["count"] for row in self.rows["fleets"]]
        limit = NO_LIMIT if crew.jobs_per_shift is None else round(crew.jobs_per_shift)
        levels, parties = 1 if limit == NO_LIMIT else limit + 1, 1 + sum(counts) + room["teams"]
        sizes = {name: len(rows) for name, rows in self.rows.items()}
        sizes |= {name: len(next(iter(columns.values()))) for name, columns in self.columns.items()}
        sizes |= {
            "months": 12,
            "years": life_years(self.scenario),
            "routes": len(self.routes.rows),
            "vessels": sum(counts),
        }
        state = State.empty(sizes | {"parties": parties, "hands": parties * levels})
        for name, rows in self.rows.items():
            records = np.asarray(state.of(name))
            for field in {field for row in rows for field in row}:
                records[field] = [row.get(field, 0) for row in rows]
        for name, columns in self.columns.items():
            records = np.asarray(state.of(name))
            for field, values in columns.items():
                records[field] = values
        units, vessels, whole = state.of("units"), state.of("vessels"), state.farm
        units.alarm_h, units.first_stop = NEVER, NONE
        vessels.fleet, vessels.unit, vessels.last_team = np.repeat(np.arange(len(counts)), counts), NONE, NONE
        state.of("routes")[:], state.of("months").length_h = self.routes.rows, MONTH_H
        state.of("parties")[0].people = round(crew.technicians)
        state.set_room(room)
        set_calendar(state, self.scenario, self.tables, farm.life_years * YEAR_H)
        for name in ("units", "tasks", "fleets", "vessels", "parts"):
            whole[name] = sizes[name]
        whole.turbines, whole.entries = round(farm.turbines), sizes["diary"]
        whole.seed, whole.resamples = self.tables.seed % 2**64, resamples(self.scenario)
        whole.levels, whole.changed, whole.waiting, whole.kinds = levels, NONE, NONE, self._kinds()
        return state

    def world(self, state: State) -> World:
        """The tables of one thread. Where histories draw their own years, it has spells of its own."""
        spells = table("spells", len(self.routes.spells)) if resamples(self.scenario) else self.routes.spells
        slots = table("replacements", sum(max(row["level"], 1) for row in self.rows["parts"]))
        return state.world(calm=self.routes.calm, spells=spells, hours=self.hours, replacements=slots)

    def _kinds(self) -> int:
        used = {name for w in self.works if w.team and w.per_h for name in (w.job.vessel, w.backup, w.carrier)}
        fleets = zip(self.scenario.vessels, self.rows["fleets"], strict=True)
        return sum(name in used and not row["is_hired"] and row["count"] > 0 for name, row in fleets)


def life_years(scenario: Scenario) -> int:
    """With a last one that is not whole."""
    assert scenario.farm
    return math.ceil(scenario.farm.life_years - 1e-9)


def design_of(scenario: Scenario, tables: Tables) -> Design:
    """Lay out a scenario. Counts that a sweep has left between whole numbers are rounded."""
    works = works_of(scenario)
    routes = find_routes(scenario, tables, works)
    tasks = task_rows(scenario, tables, works, routes)
    fleets = fleet_rows(scenario, works, routes, surveyed_h(scenario, tables))
    diary = [
        entry
        for place, (vessel, row) in enumerate(zip(scenario.vessels.values(), fleets, strict=True))
        for entry in fleet_dates(vessel, place, row)
    ]
    for place, work in enumerate(works):
        diary += season_dates(scenario, place, work.job) if isinstance(work.job, Service) else []
    queues, parts = queue_rows(scenario, works, tasks), part_rows(scenario, works)
    needs = need_rows(scenario, works, tasks)
    rows = {"tasks": tasks, "fleets": fleets, "diary": diary, "queues": queues, "parts": parts, "needs": needs}
    return Design(scenario, tables, works, routes, rows, _units(scenario, works, tasks), _hours(scenario, tables))


def _hours(scenario: Scenario, tables: Tables) -> Any:
    """The output up to each hour of the series."""
    if (hours := tables.last_hours.get(key := output_inputs(scenario))) is None:
        output = tables.weather.output(scenario).ravel()
        hours = table("hours", len(output) + 2)
        hours.made = np.cumsum(np.concatenate([[0.0], output, [0.0]]))
        tables.last_hours.clear()
        tables.last_hours[key] = hours
    return hours


def _units(scenario: Scenario, works: list[Work], tasks: list[Row]) -> dict[str, dict[str, NDArray[Any]]]:
    """The turbines on a square grid, row by row, and then the units of each job on the grid. Each has its lives."""
    assert scenario.farm and scenario.site
    turbines = round(scenario.farm.turbines)
    paths = [work.path for work in works] + [f"stock.{name}" for name in parts_of(scenario)]
    failing = [place for place, task in enumerate(tasks) if "scale_h" in task]
    on_grid = [place for place, work in enumerate(works) if work.job.units is not None and not work.is_early]
    groups = [(np.arange(turbines), np.ones(turbines), [place for place in failing if place not in on_grid])]
    for place in on_grid:
        work = works[place]
        tasks[place]["first_unit"] = sum(len(first) for first, _, _ in groups)
        edges = np.arange(work.units + 1) * turbines // max(work.units, 1)
        reach = np.diff(edges) if work.job.turbines_stopped is None else np.full(work.units, reach_of(work, turbines))
        groups.append((edges[:-1], reach, [] if work.is_service else [place]))
    first = np.concatenate([first for first, _, _ in groups])
    lives = np.concatenate([np.full(len(units), len(places)) for units, _, places in groups])
    north, east = np.divmod(first, math.isqrt(turbines - 1) + 1)
    keys = [
        (
            np.arange(len(units), dtype=np.uint64)[:, None] + np.array([_key(paths[p]) for p in places], np.uint64)
        ).ravel()
        for units, _, places in groups
    ]
    return {
        "units": {
            "x_km": east * scenario.site.spacing_km,
            "y_km": north * scenario.site.spacing_km,
            "first_turbine": first,
            "reach": np.concatenate([reach for _, reach, _ in groups]),
            "lives": lives,
            "first_life": np.cumsum(lives) - lives,
        },
        "lives": {
            "task": np.concatenate([np.tile(np.array(places, int), len(units)) for units, _, places in groups]),
            "key": np.concatenate(keys),
        },
    }


def _key(path: str) -> int:
    """A class keeps its luck when others are added, removed or moved."""
    return int.from_bytes(hashlib.sha256(path.encode()).digest()[:8]) >> 1
