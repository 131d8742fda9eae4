"""Where blocks run: on this machine's devices, or on a cluster."""

import contextlib
import dataclasses
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from omjax.engine.blocks import Job, block_size, run_blocks, split
from omjax.engine.cluster import connected, run_on_cluster
from omjax.engine.designs import Designs
from omjax.engine.devices import check_kind
from omjax.engine.runner import Columns, Precision, Runner
from omjax.engine.runners import runner_for, runner_kind
from omjax.errors import notify
from omjax.models import Case, model_named
from omjax.models.model import Choice

_Result = TypeVar("_Result")


class Hardware(NamedTuple):
    """With a cluster, the kind of device is that of its workers."""

    device: str | None = None
    cluster: Any = None

    def suited_to(self, model: Choice) -> "Hardware":
        """The same, or with a notice the CPU, if that model can use no other device."""
        if check_kind(self.device) == "gpu" and not runner_kind(model_named(model)).can_use_gpu:
            notify(f"The model {model} runs on the CPU, so no GPU is used.")
            return self._replace(device="cpu")
        return self

    def job(self, case: Case, metrics: Sequence[str], precision: Precision, designs: Designs) -> Job:
        """The designs, with a runner whose blocks suit their number."""
        device = check_kind(self.device)
        devices = runner_kind(case.model).devices(device) if self.cluster is None else 1
        size = block_size(designs.count, case.model.batching.block, devices)
        return Job(runner_for(case, metrics, precision, size, device), designs)

    @contextlib.contextmanager
    def ready(self) -> Iterator["Hardware"]:
        """The same, with any cluster started and connected."""
        with contextlib.nullcontext() if self.cluster is None else connected(self.cluster) as client:
            yield self._replace(cluster=client)

    def run(self, job: Job, spans: Iterable[range], finish: Callable[[int, Columns], _Result]) -> Iterator[_Result]:
        """Call `finish` with the first row's number and the columns of each block of some stretches of rows."""
        blocks = (block for span in spans for block in split(span, job.runner.size))
        if self.cluster is None:
            yield from run_blocks(job, blocks, finish)
        else:
            with connected(self.cluster) as client:
                yield from (finish(*result) for result in run_on_cluster(client, job, blocks))

    def compute_here(self, runner: Runner, values: Columns) -> Columns:
        """A few designs on this machine, which need not have the devices of a cluster's workers."""
        own = runner if self.cluster is None else dataclasses.replace(runner, device=None)
        return dict(zip(own.metrics, own.compute(values), strict=True))

    def metrics(self, case: Case, metrics: Sequence[str], precision: Precision, designs: Designs) -> Columns:
        """Some metrics of all the designs, in memory."""
        table: Columns = {name: np.empty(designs.count) for name in metrics}

        def store(start: int, block: Columns) -> None:
            for name, column in table.items():
                column[start : start + len(block[name])] = block[name]

        for _ in self.run(self.job(case, metrics, precision, designs), [range(designs.count)], store):
            pass
        return table
