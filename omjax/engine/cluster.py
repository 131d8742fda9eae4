"""Spreading blocks over Dask workers, which get the job once and then only the numbers of rows."""

import contextlib
import functools
import logging
import pickle
import threading
import time
import warnings
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError
from typing import Any

from omjax._version import __version__
from omjax.engine.blocks import Job, in_order
from omjax.engine.runner import Columns
from omjax.errors import InputError, quoted
from omjax.models.cores import cores

_PATIENCE_S = 30
_AHEAD_PER_THREAD = 4

_loading = threading.Lock()


@contextlib.contextmanager
def connected(cluster: Any) -> Iterator[Any]:
    """A client for an address, or for `local`, which lasts as long as the context. A client stays its owner's."""
    try:
        import distributed
    except ImportError:
        raise InputError("cluster: this needs Dask. Install it with: pip install 'omjax[cluster]'") from None
    with contextlib.ExitStack() as stack:
        if isinstance(cluster, distributed.Client):
            client = cluster
        elif isinstance(cluster, str):
            address = stack.enter_context(_local_cluster()) if cluster == "local" else cluster
            try:
                client = stack.enter_context(distributed.Client(address, timeout=_PATIENCE_S / 3, set_as_default=False))
            except (OSError, ValueError) as error:
                raise InputError(
                    f"cluster: no Dask scheduler answers at {quoted(cluster)} ({error}). "
                    'Give the address that "dask scheduler" prints, such as tcp://HOST:8786, or "local".'
                ) from None
        else:
            raise InputError(f'cluster: expected an address, "local" or a Dask client, but found {quoted(cluster)}.')
        try:
            client.wait_for_workers(1, _PATIENCE_S)
        except TimeoutError:
            raise InputError('cluster: it has no workers. Start some with "dask worker ADDRESS".') from None
        yield client


def _local_cluster() -> Any:
    import distributed

    return distributed.LocalCluster(
        n_workers=cores(),
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        silence_logs=logging.CRITICAL,
    )


def run_on_cluster(client: Any, job: Job, blocks: Iterable[range]) -> Iterator[tuple[int, Columns]]:
    """The first row's number and the columns of each block, in order. Dask runs again those of a worker that dies."""
    import distributed

    # As a task, and not scattered, the job stays with the scheduler and outlives any worker.
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        shared = client.submit(bytes, _pickled(job), pure=False)

    @functools.lru_cache(maxsize=1)
    def threads(second: int) -> int:
        return max(sum(client.nthreads().values()), 1)

    futures = (client.submit(_run_block, shared, __version__, rows.start, rows.stop, pure=False) for rows in blocks)
    try:
        yield from in_order(futures, lambda: _AHEAD_PER_THREAD * threads(int(time.monotonic())))
    except distributed.KilledWorker:
        raise InputError("cluster: several workers died on the same block. Give them more memory.") from None
    except ImportError as error:
        raise InputError(f"cluster: a worker lacks omjax {__version__} ({error}). Install it on each.") from None
    except (CancelledError, OSError) as error:
        raise InputError(f"cluster: the scheduler was lost ({error}).") from None


def _run_block(job: bytes, version: str, start: int, stop: int) -> tuple[int, Columns]:
    if version != __version__:
        raise InputError(f"cluster: a worker has omjax {__version__}, and this machine {version}. Use one version.")
    with _loading:
        loaded = _loaded(job)
    return start, loaded.run(range(start, stop))


def _pickled(job: Job) -> bytes:
    """A model holds functions that have no name to be imported by."""
    from distributed.protocol.pickle import dumps

    return dumps(job)


@functools.lru_cache(maxsize=2)
def _loaded(job: bytes) -> Job:
    """A worker's threads share one, and so compile once."""
    loaded: Job = pickle.loads(job)
    return loaded
