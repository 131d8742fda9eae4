"""The operations of one random history, each with its time. They are those that `histories` counts."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import jax
import numpy as np
import pandas as pd
from jax import Array

from omjax.errors import InputError
from omjax.models.histories import keys_of
from omjax.models.operations.counts import EVENT_KINDS, Part, draw_sizes, part_of
from omjax.models.operations.each import each_of
from omjax.models.operations.layout import rows_of, units_of
from omjax.models.operations.tables import Tables
from omjax.scenario import Scenario
from omjax.scenario.schema import HOURS_PER_YEAR, Failure, Service
from omjax_kernels.maths.lanes import total
from omjax_kernels.reliability.events import date_events, draw_poisson_events
from omjax_kernels.reliability.renewals import ON_TIME

_MOST_OPERATIONS = 2_000_000
_STEPS = 64
_FIGURES = ("wait_h", "operation_h", "downtime_h", "cost", "fuel_kg", "co2_kg")
_poisson_counts = jax.jit(draw_poisson_events, static_argnames="width")


class _Dated(NamedTuple):
    """Some events of one job. Times are in years."""

    time: Any
    year: Any
    """From 1. Planned work at the very end of a year belongs to it."""
    unit: Any
    kind: Any
    """Its place in `EVENT_KINDS`."""


def calendar_of(scenario: Scenario, tables: Tables, number: int) -> pd.DataFrame:
    """A row for each operation of the history of that number, in order of time."""
    assert scenario.farm
    life, rows = scenario.farm.life_years, rows_of(scenario)
    _check_size(scenario, life)
    with jax.enable_x64(True):
        key = keys_of(tables.seed, np.array([number], np.uint32))[0]
        found = {("service", name): _rounds(scenario, job, life) for name, job in scenario.service.items()}
        for i, ((name, job), size) in enumerate(zip(scenario.failures.items(), draw_sizes(scenario), strict=True)):
            part, own, units = part_of(scenario, name), jax.random.fold_in(key, i), int(units_of(scenario, job))
            drawn = (
                _scattered(own, part, job, units, life, size)
                if part.is_poisson
                else _renewed(own, part, job, units, life)
            )
            found["failures", name] = _joined(drawn)
        figures = jax.device_get(_figures(jax.tree.map(lambda leaf: np.asarray(leaf, float), scenario), tables))
    places = {(row.keys, str(row.kind)): i for i, row in enumerate(rows)}
    # From here on, an event's kind is its place among the rows.
    events = _joined(
        own._replace(kind=np.array([places.get((keys, kind), -1) for kind in EVENT_KINDS])[own.kind])
        for keys, own in found.items()
    )
    each = pd.DataFrame(
        [(row.label, row.job.subsystem, row.kind) for row in rows], columns=["name", "subsystem", "kind"]
    )
    each = each.assign(**{name: figures[name][:, 0] for name in _FIGURES})
    table = each.iloc[events.kind].reset_index(drop=True)
    table.insert(0, "year", events.year.astype(int))
    table.insert(1, "due_h", events.time * HOURS_PER_YEAR)
    table.insert(5, "unit", events.unit + 1)
    return table.sort_values(["year", "due_h"], kind="stable", ignore_index=True)


@jax.jit
def _figures(scenario: Scenario, tables: Tables) -> dict[str, Array]:
    each = each_of(scenario, tables.waits, rows_of(scenario), False)
    sums = (total(list(values)) for values in (each.lost_h.values(), each.costs.values(), each.fuel_kg))
    return dict(zip(_FIGURES, (each.wait_h, each.time_h, *sums, each.co2_kg), strict=True))


def _check_size(scenario: Scenario, life: float) -> None:
    rates: list[tuple[Failure | Service, float]] = [
        (job, float(part_of(scenario, name).rate)) for name, job in scenario.failures.items()
    ]
    rates += [(job, HOURS_PER_YEAR / job.interval_h) for job in scenario._jobs if job.interval_h]
    if (count := life * sum(units_of(scenario, job) * rate for job, rate in rates)) > _MOST_OPERATIONS:
        raise InputError(
            f"The calendar would have about {count:,.0f} operations, which is past the limit of {_MOST_OPERATIONS:,}. "
            "Shorten farm.life_years."
        )


def _joined(parts: Iterator[_Dated]) -> _Dated:
    none = _Dated(*[np.zeros(0, int)] * 4)
    return _Dated(*map(np.concatenate, zip(none, *parts, strict=True)))


def _rounds(scenario: Scenario, job: Service, life: float) -> _Dated:
    interval, units = job.interval_h / HOURS_PER_YEAR, int(units_of(scenario, job))
    rounds, unit = np.divmod(np.arange(math.floor(life / interval * ON_TIME) * units), max(units, 1))
    time = (rounds + 1) * interval
    return _Dated(time, np.ceil(time / ON_TIME), unit, np.full(len(time), EVENT_KINDS.index("planned")))


def _renewed(key: Array, part: Part, job: Failure, units: int, life: float) -> Iterator[_Dated]:
    numbers, last = np.arange(_STEPS, dtype=np.uint32), np.zeros(units)
    while (last < life).any():
        time, date, kind = jax.device_get(
            date_events(key, part.law, part.rate, part.plan, job.detection, numbers, last)
        )
        kept = date <= life
        yield _Dated(time[kept], np.ceil(date[kept]), kept.nonzero()[1], kind[kept])
        numbers, last = numbers + _STEPS, time[-1]


def _scattered(key: Array, part: Part, job: Failure, units: int, life: float, width: int) -> Iterator[_Dated]:
    """Given their number in a year, the events of a Poisson process fall evenly over it and over the units."""
    spans = np.minimum(life - np.arange(math.ceil(life - 1e-9)), 1.0)
    counts = _poisson_counts(key, units * part.rate * spans, job.detection, width)
    random = np.random.default_rng(np.asarray(jax.random.key_data(key)))
    for kind, by_year in enumerate(counts):
        year = np.repeat(np.arange(len(spans)), np.asarray(by_year))
        time = year + spans[year] * random.random(len(year))
        yield _Dated(time, year + 1, random.integers(max(units, 1), size=len(year)), np.full(len(year), kind))
