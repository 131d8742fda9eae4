"""Where a scenario's alternatives change what is set or varied in another way too."""

from collections.abc import Iterable, Iterator

from omjax.scenario.scenario import Scenario


def changing(scenario: Scenario, paths: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Each of some paths that alternatives change, with their names."""
    changes = {name: scenario._changes_of(name) for name in scenario.alternatives or ()}
    for path in paths:
        if names := [name for name, own in changes.items() if any(_overlap(path, other) for other in own)]:
            yield path, ", ".join(names)


def _overlap(one: str, other: str) -> bool:
    return f"{one}.".startswith(f"{other}.") or f"{other}.".startswith(f"{one}.")
