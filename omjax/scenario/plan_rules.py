"""The rules that tie together the keys of the `fleet` and `schedule` sections.

Values that failed their own checks are NaN or None here.
"""

from collections.abc import Iterator

from omjax.errors import quoted, suggestion
from omjax.scenario.document import Problem
from omjax.scenario.fleet import Fleet, Hired
from omjax.scenario.schedule import Schedule


def fleet_problems(fleet: Fleet) -> Iterator[Problem]:
    """Every rule that the section breaks."""
    kinds: dict[str, dict[str, Hired]] = {"technicians": {**fleet.technicians}, "vessels": {**fleet.vessels}}
    for name, category in fleet.categories.items():
        keys = ("fleet", "categories", name)
        for key, known in kinds.items():
            for other in getattr(category, key) or ():
                if other not in known:
                    yield Problem(
                        (*keys, key), f"there is no {quoted(other)} in fleet.{key}. {suggestion(other, known)}"
                    )
        if (chance := sum(other.probability for other in category.other_rates.values())) > 1 + 1e-9:
            yield Problem(
                (*keys, "other_rates"), f"the probabilities add up to {chance:g}. They may add up to 1 at most."
            )
    for key, known in kinds.items():
        for name, kind in known.items():
            keys = ("fleet", key, name)
            if kind.max_count is not None and kind.min_count > kind.max_count:
                yield Problem((*keys, "min_count"), "it is above max_count.", ((*keys, "max_count"),))
    for name, vessel in fleet.vessels.items():
        keys = ("fleet", "vessels", name)
        if vessel.workable_days is not None and vessel.workable_days > vessel.lease_days:
            message = f"{vessel.workable_days:g} days do not fit in a lease of {vessel.lease_days:g}."
            yield Problem((*keys, "workable_days"), message, ((*keys, "lease_days"),))
        if vessel.shift_h * vessel.shifts_per_day > 24:
            message = f"{vessel.shifts_per_day:g} shifts of {vessel.shift_h:g} h do not fit in a day."
            yield Problem((*keys, "shifts_per_day"), message, ((*keys, "shift_h"),))


def schedule_problems(schedule: Schedule, turbines: float) -> Iterator[Problem]:
    """Every rule that the section breaks, in a farm of so many turbines."""
    shift = ("schedule", "shift_h")
    if schedule.shift_h + schedule.overtime_h > 24:
        yield Problem(("schedule", "overtime_h"), "the shift and its overtime do not fit in a day.", (shift,))
    if 2 * schedule.access_h >= schedule.shift_h:
        yield Problem(("schedule", "access_h"), "it must be less than half of shift_h.", (shift,))
    too_high = f"the farm has {turbines:g} turbines, so there is no turbine"
    for name, task in schedule.tasks.items():
        keys = ("schedule", "tasks", name)
        if sum(key in task.model_fields_set or bool(getattr(task, key)) for key in ("deadline", "deadline_day")) != 1:
            yield Problem(keys, 'give one of "deadline", a date, and "deadline_day", which counts today as 1.')
        if (last := max(task.turbines or (), default=0)) > turbines:
            yield Problem((*keys, "turbines"), f"{too_high} {last}.", (("farm", "turbines"),))
    first_on: dict[int, str] = {}
    for name, failure in schedule.failures.items():
        keys = ("schedule", "failures", name)
        if failure.turbine > turbines:
            yield Problem((*keys, "turbine"), f"{too_high} {failure.turbine}.", (("farm", "turbines"),))
        if failure.turbine >= 1 and (other := first_on.setdefault(failure.turbine, name)) != name:
            yield Problem(
                keys, f"{quoted(other)} is on turbine {failure.turbine} too. Add up their hours in one entry."
            )
