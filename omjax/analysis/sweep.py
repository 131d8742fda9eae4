"""Many designs at once."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias, TypeVar, overload

import numpy as np
import pandas as pd

from omjax._version import __version__
from omjax.analysis.alternatives import COLUMN, each_alternative, naming, note_displaced, shared_metrics
from omjax.engine.blocks import block_size, run_blocks
from omjax.engine.compiled import BlockRunner, Columns, Precision, metric_names, select_metrics
from omjax.engine.designs import Designs, Grid, Rows, Sobol, check_count, whole_option
from omjax.engine.result_files import check_target, write_results
from omjax.errors import InputError
from omjax.models import case_of, with_weather
from omjax.scenario import Scenario
from omjax.weather.reading import WeatherSource

DesignSource: TypeAlias = Mapping[str, Any] | pd.DataFrame | str | os.PathLike[str]

_MOST_BYTES_IN_MEMORY = 4 * 10**9

_Result = TypeVar("_Result")


class _Part(NamedTuple):
    """The designs of one alternative, or of a scenario that lists none."""

    name: str | None
    designs: Designs
    runner: BlockRunner


class Sweep:
    """A checked sweep that is ready to run."""

    def __init__(
        self,
        scenario: Scenario,
        source: DesignSource | None,
        samples: int | None,
        metrics: Sequence[str] | None,
        model: str | None,
        precision: Precision,
        seed: int,
        weather: WeatherSource | None = None,
    ) -> None:
        seed = whole_option("seed", seed, 0)
        source = {} if source is None else source
        if isinstance(source, Mapping) and not source and (samples is not None or not scenario.alternatives):
            raise InputError("there is nothing to vary. Give a path and its values.")
        cases = {}
        for name, each in each_alternative(scenario).items():
            with naming(name):
                designs = _designs(with_weather(each, weather), source, samples, seed)
                cases[name] = designs, case_of(each, model, weather, designs.bounds, seed)
        self.designs = designs
        """Those of each alternative."""
        self.alternatives = list(scenario.alternatives or ())
        self.count = check_count(designs.count * len(cases))
        note_displaced(scenario, designs.paths, weather is not None)
        own = {name: metric_names(case) for name, (_, case) in cases.items()}
        available, wanted = shared_metrics(list(own.values())), [metrics] if isinstance(metrics, str) else metrics
        self.metrics = available if wanted is None else select_metrics(wanted, available)
        if isinstance(designs, Rows):
            _check_labels(designs, self.metrics, bool(self.alternatives))
        self._parts = []
        for name, (designs, case) in cases.items():
            names = tuple(metric for metric in self.metrics if metric in own[name]) or (own[name][0],)
            runner = BlockRunner(case, names, precision, block_size(designs.count, case.model.block))
            self._parts.append(_Part(name, designs, runner))
        self.record = {
            "format": 1,
            "version": __version__,
            "model": model or scenario.model,
            "seed": seed,
            "precision": precision,
            "varied": designs.paths,
            "weather": ", ".join(dict.fromkeys(case.weather for _, case in cases.values() if case.weather)),
            "scenario": with_weather(scenario, weather)._to_data(),
        }

    def blocks(self) -> Iterator[Columns]:
        """The inputs and metrics, a block at a time. Each block is of one alternative."""
        return self._run(lambda _, block: block)

    def table(self) -> pd.DataFrame:
        """All the results, in memory."""
        count, dtype = self.count, self._parts[0].runner.dtype
        inputs = ({COLUMN: np.empty(0, object)} if self.alternatives else {}) | next(self.designs.blocks(1))
        size = count * (8 * len(inputs) + np.dtype(dtype).itemsize * len(self.metrics))
        if size > _MOST_BYTES_IN_MEMORY:
            raise InputError(
                f"{size / 1e9:,.1f} GB of results are past the limit of 4 GB in memory. "
                "Name an output file, or ask for fewer metrics."
            )
        metrics = np.empty((len(self.metrics), count), dtype)
        columns = {name: np.empty(count, column.dtype) for name, column in inputs.items()}
        targets = columns | dict(zip(self.metrics, metrics, strict=True))

        def store(start: int, block: Columns) -> None:
            for name, column in block.items():
                targets[name][start : start + len(column)] = column

        for _ in self._run(store):
            pass
        return pd.DataFrame(targets, copy=False)

    def _run(self, finish: Callable[[int, Columns], _Result]) -> Iterator[_Result]:
        """Call `finish` with the first row's number and the columns of each block."""

        def label(part: _Part, first: int, start: int, block: Columns) -> _Result:
            if part.name is not None:
                nothing = np.zeros_like(block[part.runner.metrics[0]])
                inputs = {name: column for name, column in block.items() if name not in part.runner.metrics}
                metrics = {name: block.get(name, nothing) for name in self.metrics}
                block = {COLUMN: np.full(len(nothing), part.name, object), **inputs, **metrics}
            return finish(first + start, block)

        for index, part in enumerate(self._parts):
            with naming(part.name):
                yield from run_blocks(part.runner, part.designs, partial(label, part, index * part.designs.count))


@overload
def sweep(
    scenario: Scenario,
    designs: DesignSource | None = ...,
    *,
    samples: int | None = ...,
    metrics: Sequence[str] | None = ...,
    out: None = ...,
    model: str | None = ...,
    weather: WeatherSource | None = ...,
    precision: Precision = ...,
    seed: int = ...,
) -> pd.DataFrame: ...


@overload
def sweep(
    scenario: Scenario,
    designs: DesignSource | None = ...,
    *,
    samples: int | None = ...,
    metrics: Sequence[str] | None = ...,
    out: str | os.PathLike[str],
    model: str | None = ...,
    weather: WeatherSource | None = ...,
    precision: Precision = ...,
    seed: int = ...,
) -> Path: ...


def sweep(
    scenario: Scenario,
    designs: DesignSource | None = None,
    *,
    samples: int | None = None,
    metrics: Sequence[str] | None = None,
    out: str | os.PathLike[str] | None = None,
    model: str | None = None,
    weather: WeatherSource | None = None,
    precision: Precision = "single",
    seed: int = 0,
) -> pd.DataFrame | Path:
    """Evaluate many designs, and return a table with a column for each varied path and each metric.

    `designs` is one of:

    - `{path: values}`, for a grid of every combination;
    - `{path: (low, high)}` with `samples`, for that many Sobol points, fixed by `seed`;
    - a DataFrame, or the path of a CSV, xlsx or Parquet table, with a design a row.

    If the scenario lists alternatives, each runs all the designs, or with none given runs once, and a first column
    names it.

    `metrics` narrows the columns; the name of a group, such as `cost`, stands for all its lines. With
    `out`, the table is streamed to that Parquet, CSV or xlsx file, whose path is returned.
    """
    run = Sweep(scenario, designs, samples, metrics, model, precision, seed, weather)
    if out is not None:
        check_target(Path(out), run.count)
        write_results(Path(out), run.blocks(), run.record)
        return Path(out)
    table = run.table()
    if isinstance(designs, pd.DataFrame):
        return table.set_axis(
            designs.index.take(np.arange(run.count) % len(designs)) if run.alternatives else designs.index
        )
    return table


def _check_labels(designs: Rows, metrics: Sequence[str], has_alternatives: bool) -> None:
    if taken := set(designs.columns) & set(metrics):
        raise InputError(f"designs: {', '.join(sorted(taken))} is the name of a metric. Rename the column.")
    if has_alternatives and COLUMN in designs.columns:
        raise InputError(f"designs: every alternative runs every design. Remove or rename the column {COLUMN}.")


def _designs(scenario: Scenario, source: DesignSource, samples: int | None, seed: int) -> Designs:
    if isinstance(source, Mapping):
        return Grid(scenario, source) if samples is None else Sobol(scenario, source, samples, seed)
    if not isinstance(source, pd.DataFrame | str | os.PathLike):
        raise InputError("designs: expected {path: values}, a DataFrame, or the path of a table.")
    if samples is not None:
        raise InputError("samples: these are drawn between bounds, and do not go with a table of designs.")
    return Rows(scenario, source)
