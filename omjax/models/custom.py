"""A user's own formula as a model."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from omjax.errors import InputError, quoted, suggestion
from omjax.models.model import Metrics, Model, Setting
from omjax.models.rates import hazard_per_h
from omjax.models.reads import Reads, read
from omjax.scenario import Scenario
from omjax.scenario.document import Keys, Problem
from omjax.scenario.paths import with_values
from omjax.scenario.schema import HOURS_PER_YEAR
from omjax.scenario.section import Section

_RATE = "failures.*.rate_per_year"
_BEHIND_THE_RATE = read("failures.*.mtbf_h components farm.failure_factor")
_SERIES = read("site.weather", "file day_order time_zone missing latitude longitude columns units")


def make_model(
    run: Callable[[Scenario, Any], Mapping[str, Any]],
    *,
    needs: Sequence[str] = (),
    reads: Sequence[str] = (),
    measure: Callable[[pd.DataFrame], Any] | None = None,
    revision: int = 1,
) -> Model:
    """A model for a package to offer as an entry point in the group `omjax.models`.

    `run(scenario, measured)` gives `{metric: number}` for one design. JAX traces it, so it uses `jax.numpy` and cannot
    branch on a number. Each failure's `rate_per_year` is its whole rate there, however the scenario gives it.

    `needs` holds the paths that a scenario must give, and `reads` the others that count, with `*` for any name. All
    else is reported as unused. `measure` turns the hourly weather into the arrays that `run` gets, once for all
    designs. Raise `revision` whenever the results change, so that no sweep folder mixes the old with the new.
    """
    needed, optional = ([paths] if isinstance(paths, str) else list(paths) for paths in (needs, reads))
    if problems := [problem for path in (*needed, *optional) if (problem := _unknown(path))]:
        raise InputError(*problems)
    declared = Reads({tuple(path.split(".")): ((),) for path in (*needed, *optional)})
    if declared.ways_of(tuple(_RATE.split("."))):
        declared |= _BEHIND_THE_RATE
    formula = _Formula(run, tuple(path for path in needed if path != _RATE), measure)
    return Model(
        formula, formula.lacks, formula.tabulate, declared | _SERIES if measure else declared, revision=revision
    )


@dataclass(frozen=True)
class _Formula:
    """Unlike a closure, it stays equal when a cluster pickles it, so that a worker compiles once."""

    run: Callable[[Scenario, Any], Mapping[str, Any]]
    needs: tuple[str, ...]
    measure: Callable[[pd.DataFrame], Any] | None

    def __call__(self, scenario: Scenario, tables: Any, relaxed: bool) -> Metrics:
        names = scenario.failures if scenario.farm else ()
        rates = {f"failures.{name}.rate_per_year": hazard_per_h(scenario, name) * HOURS_PER_YEAR for name in names}
        return dict(self.run(with_values(scenario, rates), tables))

    def lacks(self, scenario: Scenario) -> Iterator[Problem]:
        needs = [*self.needs, *["farm"] * bool(scenario.failures)]
        for keys in dict.fromkeys(keys for path in needs for keys in _missing(scenario, path.split("."))):
            yield Problem(keys, "this model needs it. Add it.")

    def tabulate(self, setting: Setting) -> Any:
        if self.measure is None:
            return None
        return self.measure((setting.weather.given or setting.weather.stand_in("weather series")).frame())


def _missing(node: Any, pattern: Sequence[str], keys: Keys = ()) -> Iterator[Keys]:
    if node is None:
        yield keys
    elif pattern:
        inside: dict[str, Any] = node if isinstance(node, dict) else node.__dict__
        for key in inside if pattern[0] == "*" else pattern[:1]:
            yield from _missing(inside.get(key), pattern[1:], (*keys, key))


def _unknown(path: str) -> str | None:
    """What is wrong with a pattern that no scenario can hold."""
    kind: type[Section] | None = Scenario
    keys = str(path).split(".")
    while keys:
        key = keys.pop(0)
        if kind is None or key not in kind.model_fields:
            return f"{path}: there is no key {quoted(key)}. {suggestion(key, kind.model_fields if kind else ())}"
        keys = keys[kind._holds_names(key) :]
        kind = kind._section_type(key)
    return None
