"""The turbines, substations and cables of a WOMBAT layout, by kind."""

import collections
from typing import Any, NamedTuple

import numpy as np

from omjax.errors import InputError, quoted
from omjax.files.tables import Table, frame_table, read_table
from omjax.importing.wombat.entries import Entry
from omjax.importing.wombat.positions import spacing_km
from omjax.importing.wombat.project import Project
from omjax.scenario.power_curve import read_points

_NEEDED = ("id", "substation_id", "type", "subassembly", "upstream_cable")
_MOST_ROWS = 10_000


class Asset(NamedTuple):
    """All the turbines, substations or cables that one file describes."""

    kind: str
    entry: Entry
    number: int
    turbines_behind: float
    """The mean number that one of them cuts off."""
    value: float
    """Of which `materials` of 1 or less are a share. A cable has that of the system at its upstream end."""


class _Node(NamedTuple):
    kind: str
    entry: Entry
    cable: Entry
    upstream: str

    @property
    def value(self) -> float:
        return self.entry.amount("capacity_kw") * self.entry.amount("capex_kw")


def layout_of(project: Project) -> tuple[list[Asset], float]:
    """The assets, turbines first, and the spacing of the turbines in km."""
    nodes, turbines = _nodes(project)
    return _assets(nodes), spacing_km(project, turbines)


def _assets(nodes: dict[str, _Node]) -> list[Asset]:
    behind = collections.Counter[str]()
    for name in (name for name, node in nodes.items() if node.kind == "turbine"):
        passed = set()
        while name not in passed:
            passed.add(name)
            name = nodes[name].upstream
        behind.update(passed)
    found = collections.defaultdict(list)
    for name, node in sorted(nodes.items(), key=lambda item: item[1].kind != "turbine"):
        found[node.kind, node.entry].append((behind[name], node.value))
        cable = "array cable" if node.kind == "turbine" else "export cable"
        found[cable, node.cable].append((behind[name], nodes[node.upstream].value))
    assets = [Asset(kind, entry, len(each), *np.mean(each, axis=0).tolist()) for (kind, entry), each in found.items()]
    return sorted(assets, key=lambda asset: asset.kind != "turbine")


def _nodes(project: Project) -> tuple[dict[str, _Node], Table]:
    """With the rows of the turbines."""
    path = project.path("project/plant", project.config.text("layout"))
    table = read_table(path, lambda names: len({name.lower() for name in names} & {*_NEEDED}))
    table = Table(table.name, frame_table(table.cells.rename(columns=str.lower), table.name).cells, table.separator)
    if lacking := [name for name in (*_NEEDED, "string", "order") if name not in table.cells]:
        raise InputError(f"{table.name}: a layout needs the columns {', '.join(lacking)}.")
    if len(table.cells) > _MOST_ROWS:
        raise InputError(f"{table.name}: its {len(table.cells):,} rows are past the limit of {_MOST_ROWS:,}.")
    cells = table.cells.fillna("").astype(str).map(str.strip)
    cells["type"] = cells["type"].str.lower()
    substations = set(cells["id"][cells["type"] == "substation"])
    turbines = Table(table.name, cells[cells["type"] == "turbine"], table.separator)
    upstream, nodes = _upstream(turbines), {}
    for place, row in enumerate(cells.to_dict("records")):
        if row["type"] == "electrolyzer":
            project.note("Left out: electrolyzers, with their cables and their hydrogen.", row["id"])
            continue
        faults = {
            "type": "expected turbine, substation or electrolyzer" * (row["type"] not in ("turbine", "substation")),
            "id": "it is given twice" * (row["id"] in nodes),
            "substation_id": "there is no such substation" * (row["substation_id"] not in substations),
            **{key: "it must name a file" * (not row[key]) for key in ("subassembly", "upstream_cable")},
        }
        if problems := [
            f"{table.locate(place, key)}: {quoted(row[key])}: {fault}." for key, fault in faults.items() if fault
        ]:
            raise InputError(*problems)
        entries = project.entry(f"{row['type']}s", row["subassembly"]), project.entry("cables", row["upstream_cable"])
        nodes[row["id"]] = _Node(row["type"], *entries, upstream.get(row["id"], row["substation_id"]))
        if row["type"] == "substation" and row["substation_id"] != row["id"]:
            project.note(
                "Unlike in WOMBAT, a substation that feeds through another is cut off with it, and with its export "
                "cable.",
                row["id"],
            )
    if not upstream:
        raise InputError(f"{table.name}: it has no turbines.")
    return nodes, turbines


def _upstream(turbines: Table) -> dict[str, str]:
    """For each turbine, the one before it in its string, or its substation."""
    rows = turbines.cells.assign(string=turbines.numbers("string"), order=turbines.numbers("order")).sort_values(
        "order"
    )
    before = rows.groupby(["substation_id", "string"])["id"].shift().fillna(rows["substation_id"])
    return dict(zip(rows["id"], before, strict=True))


def farm_of(project: Project, turbines: list[Asset]) -> dict[str, Any]:
    """Their number, and their mean power curve."""
    count, curves = sum(asset.number for asset in turbines), []
    for asset in turbines:
        section = asset.entry.within("power_curve")
        section.skip("bin_width")
        path = project.path("turbines", section.text("file"))
        if len(points := sorted((speed, power) for speed, power in read_points(path) if power)) < 2:
            raise InputError(f"{path}: a power curve needs two points or more with some power.")
        curves.append(np.array(points, float).T)
    speeds = np.unique(np.concatenate([curve[0] for curve in curves]))
    powers = sum(
        asset.number / count * np.interp(speeds, curve[0], curve[1], 0, 0)
        for asset, curve in zip(turbines, curves, strict=True)
    )
    project.note("Approximated: the power curve joins its points by lines. WOMBAT's steps give a little less energy.")
    if len(turbines) > 1:
        project.note("Approximated: the kinds of turbine become one, with their mean power curve and rates.")
    return {"turbines": count, "power_curve": dict(zip(speeds.tolist(), np.round(powers, 3).tolist(), strict=True))}
