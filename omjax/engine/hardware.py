"""Where blocks run: on this machine's devices, or on a cluster."""

import contextlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from omjax.engine.blocks import Job, block_size, run_blocks, split
from omjax.engine.cluster import connected, run_on_cluster
from omjax.engine.compiled import BlockRunner, Columns, Precision
from omjax.engine.designs import Designs
from omjax.engine.devices import check_kind, local_devices
from omjax.models import Case

_Result = TypeVar("_Result")


class Hardware(NamedTuple):
    """With a cluster, the kind of device is that of its workers."""

    device: str | None = None
    cluster: Any = None

    def job(self, case: Case, metrics: Sequence[str], precision: Precision, designs: Designs) -> Job:
        """The designs, with a runner whose blocks suit their number."""
        device = check_kind(self.device)
        devices = len(local_devices(device)) if self.cluster is None else 1
        size = block_size(designs.count, case.model.block, devices)
        return Job(BlockRunner(case, tuple(metrics), precision, size, device), designs)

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

    def metrics(self, case: Case, metrics: Sequence[str], precision: Precision, designs: Designs) -> Columns:
        """Some metrics of all the designs, in memory."""
        table: Columns = {name: np.empty(designs.count) for name in metrics}

        def store(start: int, block: Columns) -> None:
            for name, column in table.items():
                column[start : start + len(block[name])] = block[name]

        for _ in self.run(self.job(case, metrics, precision, designs), [range(designs.count)], store):
            pass
        return table
