"""The rules between the keys of a vessel, and between one vessel and another."""

from collections.abc import Iterator, Mapping

from omjax.errors import quoted, suggestion
from omjax.scenario.document import Problem
from omjax.scenario.vessel import Vessel


def vessel_problems(name: str, vessels: Mapping[str, Vessel]) -> Iterator[Problem]:
    """Those of one vessel. Varying a key that was not set can bring one about."""
    vessel, keys = vessels[name], ("vessels", name)
    for key in ("season_start_month", "season_end_month"):
        if vessel.hire == "seasonal" and getattr(vessel, key) is None:
            yield Problem((*keys, key), "a seasonal hire needs it. Add the month, from 1 for January.")
    if vessel.hire == "seasonal" and vessel.booked_dates:
        yield Problem(keys, 'give "hire: seasonal" or "booked_dates", not both.')
    if vessel.at_sea_h is not None and vessel.mother is not None:
        yield Problem(keys, 'give "at_sea_h" or "mother", not both. A daughter craft goes to port with its mother.')
    elif vessel.lives_at_sea and (vessel.flies or vessel.hire == "on_request"):
        key, what = "mother" if vessel.mother else "at_sea_h", "a helicopter" if vessel.flies else "a vessel on request"
        yield Problem((*keys, key), f"this is for a boat on permanent or seasonal hire, and not for {what}.")
    for key, other in (("mother", vessel.mother), ("helps", vessel.helps)):
        if other is not None and (fault := _fault_of_link(name, key, other, vessels)):
            yield Problem((*keys, key), fault)


def _fault_of_link(name: str, key: str, other: str, vessels: Mapping[str, Vessel]) -> str | None:
    if other not in vessels or other == name:
        return f"there is no other vessel {quoted(other)}. {suggestion(other, (v for v in vessels if v != name))}"
    if key == "mother":
        return None if vessels[other].at_sea_h is not None else f"{other} does not live in the farm. Add its at_sea_h."
    if hired := [each for each in (name, other) if vessels[each].is_chartered]:
        return f"only vessels that carry the farm's crews share jobs, and {hired[0]} is hired for work of its own."
    if further := vessels[other].helps or vessels[other].mother:
        return f"{other} itself helps {further}. Name that one."
    return None
