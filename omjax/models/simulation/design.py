"""One design, laid out as the state in which each of its histories starts."""

import math
from typing import Any, NamedTuple

import numpy as np

from omjax.models.simulation.fleets import NO_LIMIT, fleet_dates, fleet_rows, vessel_rows
from omjax.models.simulation.homes import homes_of
from omjax.models.simulation.memory import State, table
from omjax.models.simulation.meters import meters_of
from omjax.models.simulation.routes import Routes, find_routes, set_calendar, surveyed_h
from omjax.models.simulation.shelves import need_rows, part_rows, parts_of
from omjax.models.simulation.stays import MONTH_H, Row
from omjax.models.simulation.tables import Tables, resamples
from omjax.models.simulation.tasks import factor_rows, queue_rows, season_dates, task_rows
from omjax.models.simulation.towing import quay_h_a_day
from omjax.models.simulation.units import Units, units_of
from omjax.models.simulation.work import Work, works_of
from omjax.scenario import Scenario
from omjax.scenario.schema import Service
from omjax.scenario.site import Port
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
    units: Units
    constants: dict[str, Any]
    """The tables that no history changes."""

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
        units, vessels = len(self.units.numbers), len(self.rows["vessels"])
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
            "tows": (units + vessels) * any(work.towing for work in self.works),
        }

    def state(self, room: dict[str, int]) -> State:
        """The state at the start of a history."""
        farm, crew = self.scenario.farm, self.scenario.crew
        assert farm and crew
        columns = {"units": self.units.units, "lives": self.units.lives}
        limit = NO_LIMIT if crew.jobs_per_shift is None else round(crew.jobs_per_shift)
        levels, parties = 1 if limit == NO_LIMIT else limit + 1, 1 + len(self.rows["vessels"]) + room["teams"]
        sizes = {name: len(rows) for name, rows in self.rows.items()}
        sizes |= {name: len(next(iter(own.values()))) for name, own in columns.items()}
        sizes |= {"months": 12, "years": life_years(self.scenario), "routes": len(self.routes.rows)}
        state = State.empty(sizes | {"parties": parties, "hands": parties * levels})
        for name, rows in self.rows.items():
            records = np.asarray(state.of(name))
            for field in {field for row in rows for field in row}:
                records[field] = [row.get(field, 0) for row in rows]
        for name, own in columns.items():
            records = np.asarray(state.of(name))
            for field, values in own.items():
                records[field] = values
        units, whole = np.asarray(state.of("units")), state.farm
        units["alarm_h"] = units["leaves_h"] = NEVER
        units["first_stop"] = units["tow"] = units["parked"] = NONE
        state.of("routes")[:], state.of("months").length_h = self.routes.rows, MONTH_H
        state.of("parties")[0].people = round(crew.technicians)
        state.set_room(room)
        set_calendar(state, self.scenario, self.tables, farm.life_years * YEAR_H)
        for name in ("units", "tasks", "fleets", "vessels", "parts", "queues", "meters"):
            whole[name] = sizes[name]
        whole.turbines, whole.entries = round(farm.turbines), sizes["diary"]
        whole.seed, whole.resamples = self.tables.seed % 2**64, resamples(self.scenario)
        whole.levels, whole.changed, whole.waiting, whole.kinds = levels, NONE, NONE, self._kinds()
        whole.has_factors = len(self.constants["factors"]) > 0
        whole.first_price = sum(row.get("is_money", False) for row in self.rows["meters"])
        if any(work.towing for work in self.works):
            self._open_port(whole)
        return state

    def _open_port(self, whole: Any) -> None:
        assert self.scenario.site
        port = self.scenario.site.port or Port()
        whole.has_port, whole.first_tow = True, NONE
        whole.first_port_queue = sum(not row["is_listed"] for row in self.rows["queues"])
        whole.berths = NO_LIMIT if port.berths is None else round(port.berths)
        whole.quay_h_a_day, whole.quay_per_h = quay_h_a_day(self.scenario), port.day_rate / 24

    def world(self, state: State) -> World:
        """The tables of one thread. Where histories draw their own years, it has spells of its own."""
        spells = table("spells", len(self.routes.spells)) if resamples(self.scenario) else self.routes.spells
        slots = table("replacements", sum(max(row["level"], 1) for row in self.rows["parts"]))
        return state.world(
            has_extras(state), calm=self.routes.calm, spells=spells, replacements=slots, **self.constants
        )

    def _kinds(self) -> int:
        used = {name for work in self.works if work.team and work.per_h for name in work.at_the_farm}
        used -= {name for name, vessel in self.scenario.vessels.items() if vessel.lives_at_sea}
        fleets = zip(self.scenario.vessels, self.rows["fleets"], strict=True)
        return sum(name in used and not row["is_hired"] and row["count"] > 0 for name, row in fleets)


def has_extras(state: State) -> bool:
    """Whether the farm needs any of the rules that `World.has_extras` switches on."""
    tasks, fleets = state.of("tasks"), state.of("fleets")
    of_tasks = tasks["in_port"] | tasks["is_shared"] | tasks["has_plan"] | (tasks["broken_task"] != NONE)
    of_fleets = fleets["is_ship"] | (fleets["way"] != NONE)
    return bool(state.farm.has_port or state.farm.meters > 1 or of_tasks.any() or of_fleets.any())


def life_years(scenario: Scenario) -> int:
    """With a last one that is not whole."""
    assert scenario.farm
    return math.ceil(scenario.farm.life_years - 1e-9)


def design_of(scenario: Scenario, tables: Tables) -> Design:
    """Lay out a scenario. Counts that a sweep has left between whole numbers are rounded."""
    works = works_of(scenario)
    routes, homes, years = find_routes(scenario, tables, works), homes_of(scenario, works), life_years(scenario)
    tasks = task_rows(scenario, tables, works, routes, homes)
    fleets = fleet_rows(scenario, works, routes, surveyed_h(scenario, tables))
    diary = [
        entry
        for place, (vessel, row) in enumerate(zip(scenario.vessels.values(), fleets, strict=True))
        for entry in fleet_dates(scenario, vessel, place, row)
    ]
    for place, work in enumerate(works):
        diary += season_dates(scenario, place, work.job) if isinstance(work.job, Service) else []
    queues, parts = queue_rows(scenario, works, tasks), part_rows(scenario, works)
    needs = need_rows(scenario, works, tasks)
    rows = {"tasks": tasks, "fleets": fleets, "diary": diary, "queues": queues, "parts": parts, "needs": needs}
    rows["vessels"] = vessel_rows(scenario, fleets, homes, diary)
    rows["meters"], hours = meters_of(scenario, tables, years)
    units, factors = units_of(scenario, works, tasks), factor_rows(scenario, tasks, years)
    constants = {
        "hours": hours,
        "served": table("served", len(units.served)),
        "factors": table("factors", len(factors)),
    }
    constants["served"].unit, constants["factors"].factor = units.served, factors
    return Design(scenario, tables, works, routes, rows, units, constants)
