"""The turbines, substations and cables of a WOMBAT layout, by kind."""

import collections
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from omjax.errors import InputError, quoted
from omjax.files.tables import Table, frame_table, read_table
from omjax.importing.imported import free_name
from omjax.importing.wombat.entries import Entry
from omjax.importing.wombat.positions import positions_of
from omjax.importing.wombat.project import Project
from omjax.scenario.power_curve import read_points

_NEEDED = ("id", "substation_id", "type", "subassembly", "upstream_cable")
_MOST_ROWS = 10_000
_CAPACITY_FACTOR = 0.45


class Asset(NamedTuple):
    """All the turbines, substations or cables that one file describes."""

    kind: str
    entry: Entry
    number: int
    applies_to: list[str]
    """Their type or their names, if the farm has others of their kind."""
    value: float
    """Of which `materials` of 1 or less are a share. A cable has that of the system at its upstream end."""


class _Node(NamedTuple):
    kind: str
    entry: Entry
    cable: Entry
    upstream: str
    given: str
    """The name of its file."""

    @property
    def value(self) -> float:
        return self.entry.amount("capacity_kw") * self.entry.amount("capex_kw")


def layout_of(project: Project) -> tuple[list[Asset], dict[str, dict[str, Any]]]:
    """The assets, turbines first, and the rows of `farm.layout`."""
    nodes, table = _nodes(project)
    types: dict[Entry, str] = {}
    for node in (node for node in nodes.values() if node.kind == "turbine" and node.entry not in types):
        types[node.entry] = free_name(Path(node.given).stem, [*types.values(), *nodes, "turbine", "substation"])
    rows: dict[str, dict[str, Any]] = dict(zip(nodes, positions_of(project, table), strict=True))
    for name, node in nodes.items():
        kind = node.kind if node.kind == "substation" else types[node.entry] * (len(types) > 1)
        rows[name] |= ({"type": kind} if kind else {}) | {"feeds": node.upstream * (node.upstream != name)}
    return _assets(nodes, types), rows


def _assets(nodes: dict[str, _Node], types: dict[Entry, str]) -> list[Asset]:
    found: dict[tuple[str, Entry], dict[str, float]] = collections.defaultdict(dict)
    for name, node in sorted(nodes.items(), key=lambda item: item[1].kind != "turbine"):
        found[node.kind, node.entry][name] = node.value
        cable = "array_cable" if node.kind == "turbine" else "export_cable"
        found[cable, node.cable][name] = nodes[node.upstream].value
    kinds, assets = collections.Counter(kind for kind, _ in found), []
    for (kind, entry), values in found.items():
        names = [] if kinds[kind] == 1 else [types[entry]] if kind == "turbine" else list(values)
        assets.append(Asset(kind, entry, len(values), names, float(np.mean(list(values.values())))))
    return sorted(assets, key=lambda asset: asset.kind != "turbine")


def _nodes(project: Project) -> tuple[dict[str, _Node], Table]:
    """With their rows."""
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
        nodes[row["id"]] = _Node(
            row["type"], *entries, upstream.get(row["id"], row["substation_id"]), row["subassembly"]
        )
        if row["type"] == "substation" and row["substation_id"] != row["id"]:
            project.note(
                "Unlike in WOMBAT, a substation that feeds through another is cut off with it, and with its export "
                "cable.",
                row["id"],
            )
    if not upstream:
        raise InputError(f"{table.name}: it has no turbines.")
    return nodes, Table(table.name, cells[cells["type"] != "electrolyzer"], table.separator)


def _upstream(turbines: Table) -> dict[str, str]:
    """For each turbine, the one before it in its string, or its substation."""
    rows = turbines.cells.assign(string=turbines.numbers("string"), order=turbines.numbers("order")).sort_values(
        "order"
    )
    before = rows.groupby(["substation_id", "string"])["id"].shift().fillna(rows["substation_id"])
    return dict(zip(rows["id"], before, strict=True))


def farm_of(project: Project, turbines: list[Asset], height_m: float, has_wind: bool) -> dict[str, Any]:
    """Their number, and the curve and the rating of each kind."""
    kinds = [_turbine(project, asset.entry) for asset in turbines]
    farm: dict[str, Any] = {"turbines": sum(asset.number for asset in turbines)}
    if has_wind and all("power_curve" in kind for kind in kinds):
        project.note(
            "Approximated: the power curve joins its points by lines. WOMBAT's steps give a little less energy."
        )
        farm["hub_height_m"] = height_m
    else:
        cause = "a turbine has no power curve" if has_wind else "the weather has no wind"
        project.note(f"Assumed: a capacity factor of {_CAPACITY_FACTOR}, as {cause}. WOMBAT then gives no energy.")
        farm["capacity_factor"] = _CAPACITY_FACTOR
        kinds = [{"rated_power_kw": kind["rated_power_kw"]} if "rated_power_kw" in kind else kind for kind in kinds]
    if len(turbines) == 1:
        return farm | kinds[0]
    return farm | {"types": {asset.applies_to[0]: kind for asset, kind in zip(turbines, kinds, strict=True)}}


def _turbine(project: Project, entry: Entry) -> dict[str, Any]:
    rating = {"rated_power_kw": kw} if (kw := entry.amount("capacity_kw")) else {}
    if rating and entry.get("power_curve") is None:
        return rating
    section = entry.within("power_curve")
    section.skip("bin_width")
    path = project.path("turbines", section.text("file"))
    if len(points := sorted((float(speed), float(power)) for speed, power in read_points(path) if power)) < 2:
        raise InputError(f"{path}: a power curve needs two points or more with some power.")
    return {"power_curve": {speed: round(power, 3) for speed, power in points}} | rating
