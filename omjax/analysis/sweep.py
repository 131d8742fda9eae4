"""Many designs at once."""

import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias, overload

import numpy as np
import pandas as pd

from omjax._version import __version__
from omjax.engine.blocks import block_size, run_blocks
from omjax.engine.compiled import BlockRunner, Columns, Precision, metric_names, select_metrics
from omjax.engine.designs import Designs, Grid, Rows, Sobol, whole_option
from omjax.engine.result_files import check_target, write_results
from omjax.errors import InputError
from omjax.models import case_of, with_weather
from omjax.scenario import Scenario
from omjax.weather.reading import WeatherSource

DesignSource: TypeAlias = Mapping[str, Any] | pd.DataFrame | str | os.PathLike[str]

_MOST_BYTES_IN_MEMORY = 4 * 10**9


class Sweep:
    """A checked sweep that is ready to run."""

    def __init__(
        self,
        scenario: Scenario,
        source: DesignSource,
        samples: int | None,
        metrics: Sequence[str] | None,
        model: str | None,
        precision: Precision,
        seed: int,
        weather: WeatherSource | None = None,
    ) -> None:
        seed = whole_option("seed", seed, 0)
        self.designs = _designs(with_weather(scenario, weather), source, samples, seed)
        case = case_of(scenario, model, weather, self.designs.bounds, seed)
        available = metric_names(case)
        wanted = [metrics] if isinstance(metrics, str) else metrics
        self.metrics = available if wanted is None else select_metrics(wanted, available)
        if isinstance(self.designs, Rows) and (taken := set(self.designs.columns) & set(self.metrics)):
            raise InputError(f"designs: {', '.join(sorted(taken))} is the name of a metric. Rename the column.")
        self._runner = BlockRunner(
            case, tuple(self.metrics), precision, block_size(self.designs.count, case.model.block)
        )
        self.record = {
            "format": 1,
            "version": __version__,
            "model": model or scenario.model,
            "seed": seed,
            "precision": precision,
            "varied": self.designs.paths,
            "weather": case.weather,
            "scenario": case.scenario._to_data(),
        }

    def blocks(self) -> Iterator[Columns]:
        """The inputs and metrics, a block at a time."""
        return run_blocks(self._runner, self.designs, lambda _, block: block)

    def table(self) -> pd.DataFrame:
        """All the results, in memory."""
        count, dtype = self.designs.count, self._runner.dtype
        inputs = next(self.designs.blocks(1))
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

        for _ in run_blocks(self._runner, self.designs, store):
            pass
        return pd.DataFrame(targets, copy=False)


@overload
def sweep(
    scenario: Scenario,
    designs: DesignSource,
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
    designs: DesignSource,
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
    designs: DesignSource,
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

    `metrics` narrows the columns; the name of a group, such as `cost`, stands for all its lines. With
    `out`, the table is streamed to that Parquet, CSV or xlsx file, whose path is returned.
    """
    run = Sweep(scenario, designs, samples, metrics, model, precision, seed, weather)
    if out is not None:
        check_target(Path(out), run.designs.count)
        write_results(Path(out), run.blocks(), run.record)
        return Path(out)
    table = run.table()
    return table.set_axis(designs.index) if isinstance(designs, pd.DataFrame) else table


def _designs(scenario: Scenario, source: DesignSource, samples: int | None, seed: int) -> Designs:
    if isinstance(source, Mapping):
        if not source:
            raise InputError("there is nothing to vary. Give a path and its values.")
        return Grid(scenario, source) if samples is None else Sobol(scenario, source, samples, seed)
    if not isinstance(source, pd.DataFrame | str | os.PathLike):
        raise InputError("designs: expected {path: values}, a DataFrame, or the path of a table.")
    if samples is not None:
        raise InputError("samples: these are drawn between bounds, and do not go with a table of designs.")
    return Rows(scenario, source)
