"""A farm from a few answers, with published figures for all the rest."""

import math
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jinja2
import numpy as np

from omjax.errors import InputError, in_a_command
from omjax.files.atomic import check_new, replacing
from omjax.scenario import Scenario, load
from omjax.scenario.assets import STRING
from omjax.scenario.section import Range
from omjax.scenario.turbines import TURBINES

_ANSWERS = {"turbines": Range(1, 5000, whole=True), "rating_mw": Range(0.5, 30), "distance_km": Range(high=500)}
_HUB_HEIGHTS_M = {3: 80, 5: 90, 8: 110, 12: 136, 15: 150, 30: 210}
_SPACING_M, _SPACED_MW = 1680, 15
"""Seven rotors of 240 m."""
_A_BOAT, _A_SHIP, _A_SUBSTATION = 22, 70, 96
"""The turbines for one of each."""
_FURTHEST_BY_BOAT_KM = 180


def new_farm(
    path: str | os.PathLike[str],
    *,
    turbines: int = 67,
    rating_mw: float = 15,
    distance_km: float = 100,
    floating: bool = False,
) -> Scenario:
    """Write the scenario of a fixed or a floating farm, and give it. It never overwrites.

    Each of its other inputs has its source beside it, or is marked as assumed. With no answers it is `fixed-1gw`.
    """
    answers = checked_answers(turbines=turbines, rating_mw=rating_mw, distance_km=distance_km)
    check_new(file := Path(path))
    with replacing(file) as partial:
        partial.write_text(farm_text(**answers, floating=floating), "utf-8")
    return load(file)


def checked_answers(**answers: Any) -> dict[str, Any]:
    """As numbers, or all that is wrong with them."""
    problems = []
    for key, answer in answers.items():
        try:
            answers[key] = _ANSWERS[key].check(answer)
        except ValueError as error:
            problems.append(f"{'--' + key.replace('_', '-') if in_a_command.get() else key}: {error}")
    if problems:
        raise InputError(*problems)
    return answers


def farm_text(turbines: int, rating_mw: float, distance_km: float, floating: bool, own: str = "") -> str:
    """The file. `own` is the text of its `name` and its `farm`, if they are not to be made up."""
    loader = jinja2.FileSystemLoader(Path(__file__).parent)
    templates = jinja2.Environment(
        loader=loader, trim_blocks=True, keep_trailing_newline=True, undefined=jinja2.StrictUndefined
    )
    templates.filters["figure"] = lambda value: f"{float(f'{value:.4g}'):_.12g}"
    boats = math.ceil(turbines / _A_BOAT)
    facts: dict[str, Any] = {
        "turbines": turbines,
        "rating_mw": rating_mw,
        "distance_km": distance_km,
        "floating": floating,
        "own": own,
        "kw": 1000 * turbines * rating_mw,
        "technicians": max(3 * round(turbines * 30 / 67 / 3), 6),
        "boats": boats,
        "ships": math.ceil(turbines / _A_SHIP),
        "boats_can_go": distance_km <= _FURTHEST_BY_BOAT_KM,
        "by_ship": _is_for_a_ship(turbines * rating_mw, distance_km),
        "hub_height_m": round(np.interp(rating_mw, list(_HUB_HEIGHTS_M), list(_HUB_HEIGHTS_M.values()))),
        "rows": list(_rows(turbines, round(_SPACING_M * math.sqrt(rating_mw / _SPACED_MW), -1))),
    }
    return templates.get_template("new_farm.yaml.jinja").render(facts | _curve(rating_mw))


def _is_for_a_ship(capacity_mw: float, distance_km: float) -> bool:
    """A first guess. The file's alternatives try the other way."""
    return distance_km > _FURTHEST_BY_BOAT_KM or capacity_mw * distance_km >= 100_000


def _curve(rating_mw: float) -> dict[str, Any]:
    """That of the turbine in the catalogue whose rating is nearest, scaled if it is not the same."""
    scales = {name: 1000 * rating_mw / max(curve.values()) for name, curve in TURBINES.items()}
    name = min(scales, key=lambda name: abs(math.log(scales[name])))
    points = ", ".join(f"{speed:g}: {kw * scales[name]:.0f}" for speed, kw in TURBINES[name].items())
    return {"curve_name": name, "curve": None if math.isclose(scales[name], 1) else f"{{{points}}}"}


def _rows(turbines: int, spacing_m: float) -> Iterator[dict[str, Any]]:
    """Strings that run east and west from a line of substations."""
    strings = math.ceil(turbines / STRING)
    lines, substations = math.ceil(strings / 2), math.ceil(turbines / _A_SUBSTATION)
    names = ["OSS"] if substations == 1 else [f"OSS{number + 1}" for number in range(substations)]
    tall = math.ceil(lines / substations)
    across = math.ceil(math.sqrt(substations * tall / (2 * STRING + 1)))

    def corner(block: int) -> tuple[float, float]:
        return block % across * (2 * STRING + 1) * spacing_m, block // across * tall * spacing_m

    for block, name in enumerate(names):
        east, north = corner(block)
        yield {"name": name, "x_m": east, "y_m": north + (tall - 1) / 2 * spacing_m, "feeds": None}
    for string in range(strings):
        block, line = string // 2 % substations, string // 2 // substations
        (east, north), feeds = corner(block), names[block]
        for place in range(1, turbines // strings + (string < turbines % strings) + 1):
            name = f"{chr(ord('A') + string)}{place}" if strings <= 26 else f"S{string + 1}-{place}"
            yield {
                "name": name,
                "x_m": east + (-1) ** string * place * spacing_m,
                "y_m": north + line * spacing_m,
                "feeds": feeds,
            }
            feeds = name
