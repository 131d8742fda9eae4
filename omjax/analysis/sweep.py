"""Many designs at once."""

import contextlib
import itertools
import os
from collections.abc import Callable, Collection, Generator, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias, TypeVar, overload

import numpy as np
import pandas as pd

from omjax._version import __version__
from omjax.analysis.alternatives import COLUMN, as_covered, each_alternative, naming, note_displaced, shared_metrics
from omjax.analysis.identity import identity_of
from omjax.analysis.metric_kinds import group_of
from omjax.engine.blocks import LARGE_BLOCK, Job, split
from omjax.engine.designs import Designs, Grid, Rows, Sobol, check_count, whole_option
from omjax.engine.hardware import Hardware
from omjax.engine.metric_choice import select_metrics
from omjax.engine.result_files import check_target, write_results
from omjax.engine.result_folder import ResultFolder, metrics_held, names_a_folder
from omjax.engine.runner import Columns, Precision
from omjax.engine.runners import metric_names
from omjax.engine.spot_check import spot_check
from omjax.errors import InputError, collected_notices, notify
from omjax.models import Case, case_of, cash, model_named, with_weather
from omjax.models.catalogue import name_of
from omjax.models.emulator import EmulatorSource, chosen_model, emulated
from omjax.models.model import Choice
from omjax.scenario import Scenario
from omjax.scenario.arguments import takes_a_scenario
from omjax.weather.reading import WeatherSource

DesignSource: TypeAlias = Mapping[str, Any] | pd.DataFrame | str | os.PathLike[str]

BLOCKS_IN_A_PART = 32
_MOST_BYTES_IN_MEMORY = 4 * 10**9
_LATER_METRICS = {"fill_rate", "stock_wait_h", "stock_value", *cash.METRICS}
"""The groups that some released version did not give."""

_Result = TypeVar("_Result")


class _Part(NamedTuple):
    """The designs of one alternative, or of a scenario that lists none."""

    name: str | None
    job: Job


class Sweep:
    """A checked sweep that is ready to run."""

    def __init__(
        self,
        scenario: Scenario,
        source: DesignSource | None,
        samples: int | None,
        metrics: Sequence[str] | None,
        model: Choice | None,
        precision: Precision,
        seed: int,
        weather: WeatherSource | None = None,
        hardware: Hardware | None = None,
        also: Collection[str | None] = (),
    ) -> None:
        """With no `metrics` it has the usual ones, and of those that it gives only if they are named, `also`."""
        scenario, chosen = as_covered(scenario, model), model_named(model or scenario.model)
        self._hardware, self._weather = (hardware or Hardware()).suited_to(model or scenario.model), weather
        seed = whole_option("seed", seed, 0)
        source = {} if source is None else source
        if isinstance(source, Mapping) and not source and (samples is not None or not scenario.alternatives):
            raise InputError("there is nothing to vary. Give a path and its values.")
        cases = {}
        for name, each in each_alternative(scenario).items():
            with naming(name):
                designs = _designs(
                    with_weather(each, weather), source, samples, seed, partial(_metrics, each, model, weather)
                )
                cases[name] = designs, case_of(each, model, weather, designs.bounds, seed)
        self.designs = designs
        """Those of each alternative."""
        self.alternatives = list(scenario.alternatives or ())
        self.count = check_count(designs.count * len(cases))
        note_displaced(scenario, designs.paths, weather is not None)
        own = {name: metric_names(case, precision) for name, (_, case) in cases.items()}
        self._wants_all = metrics is None
        self.metrics = select_metrics(metrics, shared_metrics(list(own.values())))
        if self._wants_all:
            self.metrics = [name for name in self.metrics if name in also or not name.startswith(chosen.on_request)]
        if isinstance(designs, Rows):
            _check_labels(designs, self.metrics, bool(self.alternatives))
        self._parts = []
        for name, (designs, case) in cases.items():
            names = tuple(metric for metric in self.metrics if metric in own[name]) or (own[name][0],)
            self._parts.append(_Part(name, self._hardware.job(case, names, precision, designs)))
        self.record = {
            "format": 1,
            "version": __version__,
            "model": name_of(model or scenario.model),
            "revision": chosen.revision,
            "seed": seed,
            "precision": precision,
            "varied": designs.paths,
            "weather": ", ".join(dict.fromkeys(case.weather for _, case in cases.values() if case.weather)),
            "scenario": with_weather(scenario, weather)._to_data(),
            **emulated(model, self.metrics),
        }

    @property
    def cases(self) -> dict[str | None, Case]:
        """That of each alternative."""
        return {part.name: part.job.runner.case for part in self._parts}

    @property
    def emulated(self) -> dict[str, Any]:
        """What its record says of an emulator, if it has one."""
        return {key: value for key, value in self.record.items() if key == "emulator"}

    def blocks(self) -> Generator[Columns, None, None]:
        """The inputs and metrics, a block at a time. Each block is of one alternative."""
        return self._run(lambda _, block: block)

    def table(self) -> pd.DataFrame:
        """All the results, in memory."""
        count, dtype = self.count, self._parts[0].job.runner.dtype
        inputs = ({COLUMN: np.empty(0, object)} if self.alternatives else {}) | self.designs.rows(0, 1)
        size = count * (8 * len(inputs) + np.dtype(dtype).itemsize * len(self.metrics))
        check_memory(size, "Name an output file, or ask for fewer metrics.")
        metrics = np.empty((len(self.metrics), count), dtype)
        columns = {name: np.empty(count, column.dtype) for name, column in inputs.items()}
        targets = columns | dict(zip(self.metrics, metrics, strict=True))

        def store(start: int, block: Columns) -> None:
            for name, column in block.items():
                targets[name][start : start + len(column)] = column

        for _ in self._run(store):
            pass
        table = pd.DataFrame(targets, copy=False)
        table.attrs.update(self.emulated.items())
        return table

    def target(self, out: str | os.PathLike[str]) -> ResultFolder | Path:
        """The folder or the file of that name, once it is known that it can take the results."""
        if names_a_folder(out):
            return self.folder(Path(out))
        check_target(Path(out), self.count)
        return Path(out)

    def stream(self, target: ResultFolder | Path | None, watch: Callable[[Columns], object] | None = None) -> None:
        """Run all the designs and keep none in memory. `watch` is shown the blocks in order."""
        if isinstance(target, ResultFolder):
            self.fill(target, watch)
            return
        with contextlib.closing(self.blocks()) as blocks:
            if target:
                write_results(target, _watched(blocks, watch), self.record)
            else:
                for _ in _watched(blocks, watch):
                    pass

    def folder(self, path: Path) -> ResultFolder:
        """The folder for these results, which may hold some already, if they are of the same rules."""
        self._keep_to(metrics_held(path), path)
        identity = identity_of(self.record, self.cases, self.designs, self.metrics, self._weather)
        sizes = [len(span) for span in self._spans]
        folder = ResultFolder(path, self.record, identity | {"part_rows": sizes[0]}, sizes * len(self._parts))
        for index, part in enumerate(self._parts if folder.missing else ()):
            with naming(part.name):
                spot_check(folder, range(index * len(sizes), (index + 1) * len(sizes)), part.job, self._hardware)
        folder.claim()
        return folder

    def fill(self, folder: ResultFolder, watch: Callable[[Columns], object] | None = None) -> None:
        """Write the parts that it lacks. `watch` is shown all the blocks in order, those of finished parts too."""
        spans = self._spans
        files = list(itertools.product(range(len(self._parts)), spans))
        wanted: list[list[range]] = [[] for _ in self._parts]
        for index in sorted(folder.missing):
            wanted[files[index][0]].append(files[index][1])

        with contextlib.closing(self._run(lambda _, block: block, wanted)) as blocks:
            for index, (part, span) in enumerate(files):
                if index in folder.missing:
                    count = -(-len(span) // self._parts[part].job.runner.size)
                    folder.write(index, _watched(itertools.islice(blocks, count), watch))
                elif watch:
                    for block in folder.read(index):
                        watch(block)

    def _keep_to(self, held: list[str], path: Path) -> None:
        """A folder that was begun with all the metrics is finished without those that the models have gained since."""
        gained = [name for name in self.metrics if name not in held]
        if held and gained and self._wants_all and {group_of(name) for name in gained} <= _LATER_METRICS:
            notify(f"{path} was begun without {', '.join(dict.fromkeys(map(group_of, gained)))}, and goes on so.")
            self.metrics = [name for name in self.metrics if name in held]
            for index, (name, job) in enumerate(self._parts):
                names = tuple(metric for metric in job.runner.metrics if metric in held)
                self._parts[index] = _Part(
                    name, self._hardware.job(job.runner.case, names, job.runner.precision, job.designs)
                )

    @property
    def _spans(self) -> list[range]:
        """The rows of each file of an alternative. They do not depend on the hardware."""
        block = self._parts[0].job.runner.case.model.batching.block or LARGE_BLOCK
        return list(split(range(self.designs.count), BLOCKS_IN_A_PART * block))

    def _run(
        self, finish: Callable[[int, Columns], _Result], spans: Sequence[Sequence[range]] | None = None
    ) -> Generator[_Result, None, None]:
        """Call `finish` with the first row's number and the columns of each block, or of some of each alternative."""

        def label(part: _Part, first: int, start: int, block: Columns) -> _Result:
            if part.name is not None:
                nothing = np.zeros_like(block[part.job.runner.metrics[0]])
                inputs = {name: column for name, column in block.items() if name not in part.job.runner.metrics}
                metrics = {name: block.get(name, nothing) for name in self.metrics}
                block = {COLUMN: np.full(len(nothing), part.name, object), **inputs, **metrics}
            return finish(first + start, block)

        count = self.designs.count
        with self._hardware.ready() as hardware:
            for index, part in enumerate(self._parts):
                with naming(part.name):
                    rows = [range(count)] if spans is None else spans[index]
                    yield from hardware.run(part.job, rows, partial(label, part, index * count))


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
    device: str | None = ...,
    cluster: Any = ...,
    emulator: EmulatorSource | None = ...,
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
    device: str | None = ...,
    cluster: Any = ...,
    emulator: EmulatorSource | None = ...,
) -> Path: ...


@takes_a_scenario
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
    device: str | None = None,
    cluster: Any = None,
    emulator: EmulatorSource | None = None,
) -> pd.DataFrame | Path:
    """Evaluate many designs, and return a table with a column for each varied path and each metric.

    `designs` is one of:

    - `{path: values}`, for a grid of every combination;
    - `{path: (low, high)}` with `samples`, for that many Sobol points, fixed by `seed`;
    - a DataFrame, or the path of a CSV, xlsx or Parquet table, with a design a row.

    If the scenario lists alternatives, each runs all the designs, or with none given runs once, and a first column
    names it.

    `metrics` narrows the columns; the name of a group, such as `cost`, stands for all its lines. With
    `out`, the table is streamed to that Parquet, CSV or xlsx file, whose path is returned. If `out` is a folder,
    written as `"runs/"`, it gets Parquet parts, and a second call writes only those that are missing. A folder
    that was begun by other rules of the model is not finished by these.

    `device` is `"cpu"` or `"gpu"`. `cluster` is a Dask client, a scheduler's address or `"local"`.

    With an `emulator`, the table's `attrs` and a Parquet file's record have its errors under `emulator`.
    """
    choice = chosen_model(model, emulator)
    run = Sweep(scenario, designs, samples, metrics, choice, precision, seed, weather, Hardware(device, cluster))
    if out is not None:
        run.stream(run.target(out))
        return Path(out)
    table = run.table()
    if isinstance(designs, pd.DataFrame):
        return table.set_axis(
            designs.index.take(np.arange(run.count) % len(designs)) if run.alternatives else designs.index
        )
    return table


def check_memory(size: int, remedy: str) -> None:
    """Refuse to hold so many bytes, if they are too many."""
    if size > _MOST_BYTES_IN_MEMORY:
        raise InputError(f"{size / 1e9:,.1f} GB of results are past the limit of 4 GB in memory. {remedy}")


def _watched(blocks: Iterator[Columns], watch: Callable[[Columns], object] | None) -> Iterator[Columns]:
    for block in blocks:
        if watch:
            watch(block)
        yield block


def _check_labels(designs: Rows, metrics: Sequence[str], has_alternatives: bool) -> None:
    if taken := set(designs.columns) & set(metrics):
        raise InputError(f"designs: {', '.join(sorted(taken))} is the name of a metric. Rename the column.")
    if has_alternatives and COLUMN in designs.columns:
        raise InputError(f"designs: every alternative runs every design. Remove or rename the column {COLUMN}.")


def _metrics(scenario: Scenario, model: Choice | None, weather: WeatherSource | None) -> list[str]:
    with contextlib.suppress(InputError), collected_notices():
        return metric_names(case_of(scenario, model, weather))
    return []


def _designs(
    scenario: Scenario, source: DesignSource, samples: int | None, seed: int, metrics: Callable[[], list[str]]
) -> Designs:
    if isinstance(source, Mapping):
        return Grid(scenario, source) if samples is None else Sobol(scenario, source, samples, seed)
    if not isinstance(source, pd.DataFrame | str | os.PathLike):
        raise InputError("designs: expected {path: values}, a DataFrame, or the path of a table.")
    if samples is not None:
        raise InputError("samples: these are drawn between bounds, and do not go with a table of designs.")
    return Rows(scenario, source, metrics)
