"""A windIO plant as a scenario, with published figures for the maintenance, of which windIO holds nothing."""

import os
from pathlib import Path
from typing import Any

from omjax.errors import quoted, suggestion
from omjax.files.atomic import check_writable
from omjax.importing.imported import Imported, free_name, write_import
from omjax.importing.new_farm import checked_answers, farm_text
from omjax.importing.windio.layouts import Row, rows_of
from omjax.importing.windio.nodes import Node
from omjax.importing.windio.turbines import turbine_of
from omjax.scenario.layout import SUBSTATION, TURBINE
from omjax.scenario.saving import plain_text

_ASSUMED = {"life_years": 25, "efficiency": 0.88}


def import_windio(
    plant: str | os.PathLike[str],
    out: str | os.PathLike[str],
    *,
    distance_km: float | str = 100,
    floating: bool = False,
    farm: str | int | None = None,
    layout: str | int | None = None,
) -> Imported:
    """Write the scenario of a windIO file of a wind energy system, or of a wind farm.

    Its layout, turbines and cables are the file's, and all else is as `new_farm` gives it. `farm` and `layout` pick one
    of several, by name or by number from 1. Without them, all the farms are one, each with its first layout.
    """
    check_writable(target := Path(out))
    distance_km = checked_answers(distance_km=distance_km)["distance_km"]
    system, notes = Node.of_file(Path(plant)), list[str]()
    farms = _farms(system, farm)
    types, rows = dict[str, dict[str, Any]](), list[Row]()
    for number, one in enumerate(farms, 1):
        chosen = _layout(one, layout, notes)
        own = rows_of(one, chosen, notes)
        _give_types(one, chosen, [row for row in own if "type" not in row], types, notes)
        for row in own if len(farms) > 1 else ():
            row["name"] = f"F{number}-{row['name']}"
        rows += own
    if len({row["name"] for row in rows}) < len(rows):
        twice = next(row["name"] for row in rows if sum(row["name"] == other["name"] for other in rows) > 1)
        raise system.error(f"the turbine identifier {quoted(twice)} is given twice. Rename one.")
    section, turbines = _farm_section(rows, types, notes), [row["type"] for row in rows if row["type"] != SUBSTATION]
    rating_mw = sum(max(types[name]["power_curve"].values()) for name in turbines) / len(turbines) / 1000
    notes += [
        f"Assumed: {distance_km:g} km from the port, {'floating' if floating else 'fixed'} foundations, a life of "
        f"{_ASSUMED['life_years']} years, and {1 - _ASSUMED['efficiency']:.0%} lost to wakes and cables.",
        "Assumed: all vessels, crews, failures and money, which have their sources beside them.",
        "Left out: the wind resource, as the simulation needs hours of wind and waves. Give them in site.weather.",
    ]
    name = system.text("name") or farms[0].text("name")
    text = farm_text(len(turbines), rating_mw, distance_km, floating, plain_text({"name": name, "farm": section}))
    return write_import(target, text, "windIO plant", system.files, dict.fromkeys(notes))


def _farms(system: Node, wanted: str | int | None) -> list[Node]:
    farms = (system["wind_farm"] if "wind_farm" in system else system).each()  # noqa: SIM401
    if not farms or any("layouts" not in one for one in farms):
        raise system.error('this is no windIO plant. Give a file that has "wind_farm", or a farm with "layouts".')
    return farms if wanted is None else [_one_of(system, [(one.text("name"), one) for one in farms], wanted, "farm")]


def _layout(farm: Node, wanted: str | int | None, notes: list[str]) -> Node:
    """Older files name theirs, as `initial_layout`."""
    layouts = [("", farm["layouts"])] if "coordinates" in farm["layouts"] else list(farm["layouts"].items())
    if isinstance(farm["layouts"].value, list):
        layouts = [(one.text("name"), one) for _, one in layouts]
    if wanted is None and len(layouts) > 1:
        notes.append(f"Left out: all but the first of {len(layouts)} layouts. The option `layout` picks another.")
    return _one_of(farm, layouts, 1 if wanted is None else wanted, "layout")


def _one_of(owner: Node, named: list[tuple[str, Node]], wanted: str | int, what: str) -> Node:
    choices = {str(number): one for number, (_, one) in enumerate(named, 1)} | {n: one for n, one in named if n}
    if str(wanted) not in choices:
        raise owner.error(f"there is no {what} {quoted(wanted)}. {suggestion(str(wanted), choices)}")
    return choices[str(wanted)]


def _give_types(farm: Node, layout: Node, rows: list[Row], types: dict[str, dict[str, Any]], notes: list[str]) -> None:
    """Each row gets the name of its type, which is added to the others unless one is the same."""
    if "turbine_types" in layout:
        given, chosen = dict(farm["turbine_types"].items()), layout["turbine_types"].as_many(len(rows))
        if unknown := [one for one in chosen if str(one.value) not in given]:
            raise unknown[0].error(f"there is no type {quoted(unknown[0].value)}. Choose from {', '.join(given)}.")
        keys = [str(one.value) for one in chosen]
    else:
        given = dict(farm["turbine_types"].items()) if "turbine_types" in farm else {}
        given = given if len(given) == 1 and "turbines" not in farm else {"": farm["turbines"]}
        keys = list(given) * len(rows)
    names = {}
    for key in dict.fromkeys(keys):
        kind = turbine_of(given[key], notes)
        same = (name for name, other in types.items() if other == kind)
        names[key] = next(same, free_name(given[key].text("name", f"type {key}"), [*types, SUBSTATION, TURBINE, "oss"]))
        types[names[key]] = kind
    for row, key in zip(rows, keys, strict=True):
        row["type"] = names[key]


def _farm_section(rows: list[Row], types: dict[str, dict[str, Any]], notes: list[str]) -> dict[str, Any]:
    has_cables = all("feeds" in row for row in rows)
    if not has_cables:
        notes.append("Assumed: strings of six turbines in the order of the file, which does not give all the cables.")
    layout = {}
    for row in rows:
        own = {key: value for key, value in row.items() if key not in ("name", "type", "feeds")}
        own |= {"type": row["type"]} if row["type"] == SUBSTATION or len(types) > 1 else {}
        layout[row["name"]] = own | ({"feeds": row["feeds"]["name"] if row["feeds"] else ""} if has_cables else {})
    kinds = {"types": types} if len(types) > 1 else next(iter(types.values()))
    return {"turbines": sum(row["type"] != SUBSTATION for row in rows), **_ASSUMED, **kinds, "layout": layout}
