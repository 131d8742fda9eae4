"""The turbines, substations and cables of one windIO farm, as rows of a layout."""

import collections
import math
import re
from typing import Any

import numpy as np

from omjax.errors import quoted
from omjax.importing.windio.nodes import Node
from omjax.scenario.layout import SUBSTATION

Row = dict[str, Any]

_EQUATOR_RADIUS_M, _FOOT_M = 6_378_137.0, 0.3048


def rows_of(farm: Node, layout: Node, notes: list[str]) -> list[Row]:
    """Turbines first. Each has a `name`, a position, and if the cables are known the row that it `feeds`."""
    east = layout["coordinates"]["x"].numbers()
    points = list(zip(east, layout["coordinates"]["y"].numbers(len(east)), strict=True))
    if not points:
        raise layout.error("it has no turbines.")
    names = [f"T{number + 1}" for number in range(len(points))]
    if "turbine_identifiers" in layout:
        names = [str(item.value).strip() for item in layout["turbine_identifiers"].as_many(len(points))]
    substations = _substations(farm)
    edges = farm["electrical_collection_array"]["edges"].each() if "electrical_collection_array" in farm else []
    if edges and not substations:
        substations = [tuple(np.mean(points, axis=0))]
        notes.append("Assumed: one substation in the middle of the farm, as the file has cables and no substation.")
    rows = [{"name": name} for name in names]
    rows += [{"name": f"OSS{number + 1}", "type": SUBSTATION} for number in range(len(substations))]
    for row, place in zip(rows, _placed([*points, *substations], layout["coordinates"].text("crs")), strict=True):
        row |= place
    if edges:
        _connect(rows, len(points), edges, notes)
    return rows


def _substations(farm: Node) -> list[tuple[float, ...]]:
    """Older files have one mapping for them all."""
    found: list[tuple[float, ...]] = []
    for item in farm["electrical_substations"].each() if "electrical_substations" in farm else ():
        place = (item["electrical_substation"] if "electrical_substation" in item else item)["coordinates"]  # noqa: SIM401
        east = place["x"].numbers()
        found += zip(east, place["y"].numbers(len(east)), strict=True)
    return found


def _placed(points: list[tuple[float, ...]], crs: str) -> list[Row]:
    """In degrees or in true metres. Mercator's grow with the latitude."""
    crs = crs.lower()
    if re.search(r"longlat|latlong|\b4326\b", crs):
        return [{"longitude": east, "latitude": north} for east, north in points]
    scale = _FOOT_M if re.search(r"units=(us-)?ft", crs) else 1000.0 if "units=km" in crs else 1.0
    if re.search(r"proj=(web)?merc\b|\b(3857|3395)\b", crs) and not re.search(r"lat_ts=-?0*[1-9]", crs):
        scale /= math.cosh(min(abs(scale * points[0][1]) / _EQUATOR_RADIUS_M, 10))
    return [{"x_m": round(float(scale * east), 1), "y_m": round(float(scale * north), 1)} for east, north in points]


def _connect(rows: list[Row], turbines: int, edges: list[Node], notes: list[str]) -> None:
    """Edges have no direction. Each turbine feeds the neighbour that is the fewest cables from a substation."""
    joined, names = collections.defaultdict(list), {row["name"]: place for place, row in enumerate(rows)}
    for edge in edges:
        if len(ends := edge.each()[:2]) < 2:
            raise edge.error("expected [from node, to node, cable type].")
        one, other = (_node(end, names, len(rows), len(rows) - turbines) for end in ends)
        joined[one].append(other)
        joined[other].append(one)
    ahead = collections.deque(range(turbines, len(rows)))
    for row in rows[turbines:]:
        row["feeds"] = None
    while ahead:
        for other in joined[place := ahead.popleft()]:
            if "feeds" not in rows[other]:
                rows[other]["feeds"] = rows[place]
                ahead.append(other)
    if loose := [place for place, row in enumerate(rows) if "feeds" not in row]:
        raise edges[0].error(
            f"no edge joins turbine {loose[0]} ({rows[loose[0]]['name']}) to a substation. Turbines count from 0, and "
            "the last substation is -1."
        )
    if len(edges) > turbines:
        notes.append(
            f"Left out: {len(edges) - turbines} cables that close a ring, or join substations. No fault is bypassed."
        )


def _node(end: Node, names: dict[str, int], count: int, substations: int) -> int:
    if isinstance(end.value, str) and end.value in names:
        return names[end.value]
    if not (number := end.number()).is_integer() or not -substations <= number < count:
        raise end.error(f"there is no node {quoted(end.value)}. They run from {-substations} to {count - 1}.")
    return int(number) % count
