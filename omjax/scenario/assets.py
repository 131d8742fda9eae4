"""What a job is on: turbines, cables or substations, and the turbines that depend on each."""

import collections
from collections.abc import Iterator
from typing import Any

from omjax.errors import quoted, suggestion
from omjax.scenario.document import Keys, Problem
from omjax.scenario.layout import SHORE, SUBSTATION, Layout
from omjax.scenario.schema import Farm, Job

STRING = 6
"""The turbines on one string, where no layout gives the cables."""


def is_on_the_grid(job: Job) -> bool:
    """Whether it is on a substation or a cable."""
    return job.units is not None or job.asset != "turbine"


def rows_of(farm: Farm, job: Job) -> list[int] | None:
    """The rows of the layout that have the job, if it is the layout that says. A cable is that of its outer end."""
    layout = farm.layout
    if layout is None or job.units is not None or (job.asset != "turbine" and layout.feeds is None):
        return None
    rows = layout.turbines if job.asset in ("turbine", "array_cable") else layout.substations
    if job.asset == "export_cable" and not rows:
        rows = [row for row, fed in enumerate(layout.feeds or ()) if fed == SHORE]
    chosen = set(job.applies_to or ())
    return [row for row in rows if not chosen or layout.names[row] in chosen or layout.types[row] in chosen]


def units_of(farm: Farm, job: Job) -> Any:
    """How many of them there are. It may be a tracer."""
    if job.units is not None:
        return job.units
    if job.asset in ("turbine", "array_cable") and not job.applies_to:
        return farm.turbines
    if (rows := rows_of(farm, job)) is not None:
        return len(rows)
    return max(len(farm.layout.substations), 1) if farm.layout else 1


def turbines_behind(farm: Farm, job: Job) -> Any:
    """The mean number that one job on the grid affects. It may be a tracer."""
    if job.units is not None and job.turbines_stopped is not None:
        return job.turbines_stopped
    if farm.layout and (rows := rows_of(farm, job)):
        counts = [farm.layout.behind[row] for row in rows]
        return sum(at_most(count, job.turbines_stopped) * counts.count(count) for count in set(counts)) / len(rows)
    if job.units is None and job.asset == "array_cable":
        return at_most((at_most(farm.turbines, STRING) + 1) / 2, job.turbines_stopped)
    units = units_of(farm, job)
    return at_most(farm.turbines / (units + (units == 0)), job.turbines_stopped)


def at_most(value: Any, limit: Any) -> Any:
    """For numbers and tracers alike. A limit of None is none."""
    return value if limit is None else value + (limit - value) * (limit < value)


def type_counts(farm: Farm) -> dict[str, int]:
    """The turbines of each of `farm.types` that has any, and under "" those of none."""
    layout = farm.layout
    return collections.Counter(layout.types[row] for row in layout.turbines) if layout and farm.types else {}


def by_type(farm: Farm) -> list[tuple[Farm, float]]:
    """The farm as if all its turbines were of one type, for each type that it has, with the share that are."""
    counts = type_counts(farm) or {"": 1}
    return [(_of_type(farm, name), count / sum(counts.values())) for name, count in counts.items()]


def _of_type(farm: Farm, name: str) -> Farm:
    if (kind := farm.types.get(name)) is None:
        return farm
    own = {key: value for key, value in kind if value is not None and key != "failure_factor"}
    own |= {"rated_power_kw": None} if kind.power_curve and kind.rated_power_kw is None else {}
    return farm.model_copy(update=own)


def failure_factor(farm: Farm, job: Job | None = None) -> Any:
    """The mean over the turbines that have a job, or over all, of the factors of their types."""
    if not (farm.layout and farm.types) or (job and is_on_the_grid(job)):
        return 1.0
    kinds = [farm.layout.types[row] for row in (job and rows_of(farm, job)) or farm.layout.turbines]
    factors = (kinds.count(name) * (kind.failure_factor - 1) for name, kind in farm.types.items())
    return 1 + sum(factors) / len(kinds)


def share_of_turbines(farm: Farm, job: Job) -> float:
    """That on which a job on turbines occurs."""
    rows = rows_of(farm, job) if job.applies_to and not is_on_the_grid(job) else None
    return len(rows) / len(farm.layout.turbines) if farm.layout and rows else 1.0


def type_problems(farm: Farm) -> Iterator[Problem]:
    """The types that the layout and the farm do not agree on."""
    if farm.types and "layout" not in farm.model_fields_set:
        yield Problem(("farm", "types"), 'they need a farm.layout, whose column "type" says which turbine is which.')
    if SUBSTATION in farm.types:
        yield Problem(("farm", "types", SUBSTATION), "that is no type of turbine. Give it another name.")
    if farm.power_matrix and any(kind.power_curve for kind in farm.types.values()):
        yield Problem(("farm", "types"), 'a type cannot have a "power_curve" in a farm with a "power_matrix".')
    if isinstance(layout := farm.layout, Layout) and farm.types:
        unknown = {layout.types[row]: row for row in reversed(layout.turbines)}
        for name in sorted(unknown.keys() - farm.types.keys() - {""}):
            hint = suggestion(name, [*farm.types, SUBSTATION])
            message = f"{layout.place(unknown[name])}: there is no type {quoted(name)} in farm.types. {hint}"
            yield Problem(("farm", "layout"), message)


def asset_problems(keys: Keys, farm: Farm | None, job: Job) -> Iterator[Problem]:
    """Why the things that a job is on cannot be found. A layout that failed its own check is not tried."""
    if job.turbines_stopped is not None and not is_on_the_grid(job):
        message = 'this is for a substation or a cable. Add "units": how many there are.'
        yield Problem((*keys, "turbines_stopped"), message)
    if farm is None or ("layout" in farm.model_fields_set and not isinstance(farm.layout, Layout | None)):
        return
    layout, rows = farm.layout, rows_of(farm, job)
    if job.applies_to and job.units is not None:
        yield Problem(keys, 'give "applies_to" or "units", not both.')
    elif job.applies_to and rows is None:
        cables = ' with a column "feeds"' * (job.asset != "turbine")
        yield Problem((*keys, "applies_to"), f"it names rows or types of a farm.layout{cables}. Add one.")
    elif layout and rows is not None:
        every = rows_of(farm, job.model_copy(update={"applies_to": None})) or []
        known = dict.fromkeys(filter(None, [*(layout.types[r] for r in every), *(layout.names[r] for r in every)]))
        if not every:
            yield Problem((*keys, "asset"), 'the layout has no substation. Add a row of that type, or give "units".')
        for name in (name for name in job.applies_to or () if every and name not in known):
            what = job.asset.replace("_", " ")
            yield Problem(
                (*keys, "applies_to"), f"no {what} has the name or type {quoted(name)}. {suggestion(name, known)}"
            )
