"""Running an analysis on each of a scenario's alternatives."""

import contextlib
from collections.abc import Iterable, Iterator, Sequence

from omjax.errors import InputError, notify, quoted
from omjax.models.emulator import Emulator
from omjax.models.model import Choice
from omjax.scenario import Scenario
from omjax.scenario.overlaps import changing

COLUMN = "alternative"

# An alternative without one of these lines has none of that amount.
_AMOUNTS = (
    *("cost", "downtime_h", "failure_downtime_h", "failures_per_year", "stock", "stock_value"),
    *("flights_per_year", "on_hire", "mobilisations_per_year", "extra_technicians", "extra_boats"),
)


def each_alternative(scenario: Scenario) -> dict[str | None, Scenario]:
    """The alternatives by name, or the scenario itself under None if it lists none."""
    return {name: scenario.alternative(name) for name in scenario.alternatives or ()} or {None: scenario}


def as_covered(scenario: Scenario, choice: Choice | None) -> Scenario:
    """Without its alternatives, if an emulator was trained on the scenario itself and they are other farms."""
    if not isinstance(choice, Emulator) or choice._changes(scenario):
        return scenario
    if not any(choice._changes(each) for each in each_alternative(scenario).values()):
        return scenario
    notify("The emulator does not cover the scenario's alternatives, so they are left out. Train one for each.")
    return scenario.replace({"alternatives": None})


@contextlib.contextmanager
def naming(name: str | None) -> Iterator[None]:
    """Say which alternative bad input is about."""
    try:
        yield
    except InputError as error:
        if name is None:
            raise
        raise InputError(*(f"alternative {quoted(name)}: {problem}" for problem in error.problems)) from None


def note_displaced(scenario: Scenario, varied: Iterable[str], has_weather: bool) -> None:
    """Say where what is asked for takes the place of an alternative's own change."""
    for path, names in changing(scenario, varied):
        notify(f"{path} is varied, in place of its value in {names}.")
    for _, names in changing(scenario, ["site.weather.file"] * has_weather):
        notify(f"The weather that is given takes the place of that of {names}.")


def shared_metrics(each: Sequence[Sequence[str]]) -> list[str]:
    """The metrics that all the alternatives have, or that are zero in those that lack them."""
    every = dict.fromkeys(name for names in each for name in names)
    groups = list(dict.fromkeys(name.partition(".")[0] for name in every))
    common = set(every).intersection(*each)
    kept = [name for name in every if name in common or name.partition(".")[0] in _AMOUNTS]
    return kept if len(kept) == len(common) else sorted(kept, key=lambda name: groups.index(name.partition(".")[0]))
