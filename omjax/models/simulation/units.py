"""The turbines, substations and cables of a design, each with its place and its lives.

Turbines come first, from the shore outward, so that all behind a cable follow one another.
"""

import hashlib
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from omjax.models.simulation.shelves import parts_of
from omjax.models.simulation.stays import Row
from omjax.models.simulation.tasks import reach_of
from omjax.models.simulation.work import Work
from omjax.scenario import Scenario
from omjax.scenario.assets import STRING, is_on_the_grid, rows_of, type_counts
from omjax.scenario.layout import SHORE, Layout, square_grid
from omjax.scenario.schema import Farm
from omjax_kernels.simulation.records.codes import NEVER, NONE

Columns = dict[str, NDArray[Any]]


class Units(NamedTuple):
    """The columns of two tables, and what the user calls each unit."""

    units: Columns
    lives: Columns
    served: list[int]
    """The units of one service after another."""
    numbers: NDArray[np.int64]
    """From 0: a turbine's place in the file, and any other unit's among those of its job."""
    layout_rows: NDArray[np.int64]
    """Or NONE."""


class _Group(NamedTuple):
    """The turbines, or the units of one job on the grid."""

    first_turbine: NDArray[Any]
    reach: NDArray[Any]
    km: NDArray[np.float64]
    numbers: NDArray[Any]
    layout_rows: NDArray[Any]


def units_of(scenario: Scenario, works: list[Work], tasks: list[Row]) -> Units:
    """Each service is told where its own are listed."""
    farm = scenario.farm
    assert farm
    turbines, plans = _turbines(scenario), {w.name: row for row, w in enumerate(works) if w.kind == "planned"}
    paths = [work.path for work in works] + [f"stock.{name}" for name in parts_of(scenario)]
    groups, lives, served = [turbines], [], list[int]()
    for row, work in enumerate(works):
        group, first = turbines, 0
        if is_on_the_grid(work.job) and not work.is_preventive:
            group, first = _on_the_grid(scenario, work, turbines), sum(len(each.reach) for each in groups)
            groups.append(group)
        chosen = np.arange(len(group.reach))
        if work.job.applies_to and group is turbines:
            chosen = np.flatnonzero(np.isin(turbines.layout_rows, rows_of(farm, work.job) or []))
        tasks[row] |= {"first_unit": len(served), "units": len(chosen)}
        served += (first + chosen).tolist() * work.is_service
        if work.kind == "failure":
            lives += [
                (first + chosen, each, group.numbers[chosen])
                for each in (row, plans.get(work.name))
                if each is not None
            ]
    lives += [(np.arange(len(turbines.reach)), row, turbines.numbers) for row in range(len(works), len(tasks))]
    every = _Group(*(np.concatenate(column) for column in zip(*groups, strict=True)))
    meters, stretches = _types(farm, turbines, len(every.reach))
    owners, own = _lives(lives, paths)
    counts = np.bincount(owners, minlength=len(every.reach))
    units = {
        "x_km": every.km[:, 0],
        "y_km": every.km[:, 1],
        "first_turbine": every.first_turbine,
        "reach": every.reach,
        "lives": counts,
        "first_life": np.cumsum(counts) - counts,
        "meter": meters,
    }
    return Units(units, own | {"stretch": stretches[owners]}, served, every.numbers, every.layout_rows)


def _lives(lives: list[tuple[NDArray[Any], int, NDArray[Any]]], paths: list[str]) -> tuple[NDArray[Any], Columns]:
    """In the order of their units, with the unit of each."""
    none = [np.zeros(0, int)]
    owners = np.concatenate(none + [units for units, _, _ in lives])
    order = np.argsort(owners, kind="stable")
    tasks = np.concatenate(none + [np.full(len(units), task) for units, task, _ in lives])
    keys = np.concatenate([np.zeros(0, np.uint64), *(n.astype(np.uint64) + _key(paths[task]) for _, task, n in lives)])
    return owners[order], {"task": tasks[order], "key": keys[order], "job": np.full(len(order), NONE)}


def _key(path: str) -> np.uint64:
    """A class keeps its luck when others are added, removed or moved."""
    return np.uint64(int.from_bytes(hashlib.sha256(path.encode()).digest()[:8]) >> 1)


def _turbines(scenario: Scenario) -> _Group:
    """Those of the layout, or else a square grid, row by row."""
    assert scenario.farm and scenario.site
    count, layout = round(scenario.farm.turbines), scenario.farm.layout
    places = np.arange(count)
    if layout is None:
        return _Group(
            places, np.ones(count), square_grid(count) * scenario.site.spacing_km, places, np.full(count, NONE)
        )
    rows = np.array(layout.outward)
    rows = rows[np.isin(rows, layout.turbines)]
    return _Group(places, np.ones(count), layout.km[rows], np.searchsorted(layout.turbines, rows), rows)


def _types(farm: Farm, turbines: _Group, units: int) -> tuple[NDArray[Any], NDArray[np.float64]]:
    """The meter of each unit, and one over its failure factor."""
    meters, stretches = np.zeros(units, int), np.ones(units)
    for meter, name in enumerate(type_counts(farm)):
        assert farm.layout
        mine = np.flatnonzero(np.array(farm.layout.types)[turbines.layout_rows] == name)
        factor = farm.types[name].failure_factor if name else 1.0
        meters[mine], stretches[mine] = meter, 1 / factor if factor else NEVER
    return meters, stretches


def _on_the_grid(scenario: Scenario, work: Work, turbines: _Group) -> _Group:
    farm, job, count, numbers = scenario.farm, work.job, len(turbines.reach), np.arange(work.units)
    assert farm
    most = NEVER if job.turbines_stopped is None else job.turbines_stopped
    if farm.layout and (rows := rows_of(farm, job)) is not None:
        return _in_the_layout(farm.layout, rows, job.asset, most)
    if job.units is None and job.asset == "array_cable":
        first, reach = numbers, np.minimum(np.minimum(STRING - numbers % STRING, count - numbers), most)
    else:
        edges = np.arange(work.units + 1) * count // max(work.units, 1)
        is_given = job.units is not None and job.turbines_stopped is not None
        first = edges[:-1]
        reach = np.full(work.units, reach_of(scenario, work)) if is_given else np.minimum(np.diff(edges), most)
    return _Group(first, reach, turbines.km[first], numbers, np.full(work.units, NONE))


def _in_the_layout(layout: Layout, rows: list[int], asset: str, most: float) -> _Group:
    """Work on a cable is halfway along it, or for one to the shore at its outer end."""
    assert layout.feeds
    before, own = np.zeros(len(layout.names), int), np.array(rows, int)
    is_turbine = np.isin(layout.outward, layout.turbines)
    before[layout.outward] = np.cumsum(is_turbine) - is_turbine
    fed = np.array(layout.feeds)[own]
    ends = own if asset == "substation" else np.where(fed == SHORE, own, fed)
    first, reach = np.minimum(before[own], len(layout.turbines) - 1), np.minimum(np.array(layout.behind)[own], most)
    return _Group(first, reach, (layout.km[own] + layout.km[ends]) / 2, np.arange(len(own)), own)
