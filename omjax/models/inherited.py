"""What a model or a planner reads of the farm, in order to complete a section of its own."""

import functools
from collections.abc import Callable, Mapping
from typing import TypeVar

from omjax.errors import notify
from omjax.models.reads import Place, Reads, When, read
from omjax.scenario import Scenario
from omjax.scenario.inheriting import assumptions, sources

_Found = TypeVar("_Found")


def taken_by(section: str, keys_by_sections: Mapping[str, str], otherwise: str = "") -> Reads:
    """Keys of the farm, as `read` takes them. Each is read just when a silent key is worked out from it."""
    found = for_last(lambda scenario: sources(scenario, section))

    def is_source(pattern: str, key: str, at: Place) -> bool:
        return (*(at.name if part == "*" else part for part in pattern.split(".")), key) in found(at.scenario)

    reads = Reads({})
    for patterns, keys in keys_by_sections.items():
        for pattern in patterns.split():
            for key in keys.split():
                reads |= read(pattern, key, When(functools.partial(is_source, pattern, key), otherwise))
    return reads


def only(reads: Reads, *when: When) -> Reads:
    """The same keys, on some conditions that are tried before their own."""
    return Reads({keys: tuple((*when, *way) for way in ways) for keys, ways in reads.ways.items()})


def for_last(work: Callable[[Scenario], _Found]) -> Callable[[Scenario], _Found]:
    """Remembers its last answer, as the condition of every key asks about the same scenario."""
    last: tuple[Scenario, _Found] | None = None

    def remembered(scenario: Scenario) -> _Found:
        nonlocal last
        if (known := last) is None or known[0] is not scenario:
            known = last = scenario, work(scenario)
        return known[1]

    return remembered


def note_assumptions(scenario: Scenario, section: str) -> None:
    """One notice, if the farm did not say all that the section needs."""
    if assumed := assumptions(scenario, section):
        notify(f"Where {section} is silent, it follows the farm. {' '.join(assumed)}")
