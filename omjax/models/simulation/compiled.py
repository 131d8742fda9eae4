"""The compiled kernel. Numba is imported only when a history is wanted."""

import functools
import logging
import sys
import threading
from collections.abc import Callable
from typing import Any

import numpy as np

_LOCK = threading.Lock()
_READY: set[str] = set()


def call(name: str, *arguments: Any) -> None:
    """Call an entry of `omjax_kernels.simulation.life`, with a line of warning if it must be compiled first."""
    from numba.core import event

    from omjax_kernels.simulation import life

    entry: Callable[..., Any] = getattr(life, name)
    if name not in _READY and hasattr(entry, "compile"):
        with _LOCK, event.install_listener("numba:compile", _listener()):
            entry.compile(tuple(map(sys.modules["numba"].typeof, arguments)))
            _READY.add(name)
    # As plain Python, the random streams would warn of the overflow that they are made of.
    with np.errstate(over="ignore"):
        entry(*arguments)


def _listener() -> Any:
    from numba.core.event import Listener

    class Announcer(Listener):  # type: ignore[misc]
        def on_start(self, event: Any) -> None:
            _announce()

        def on_end(self, event: Any) -> None:
            pass

    return Announcer()


@functools.cache
def _announce() -> None:
    from omjax_kernels.simulation import life

    is_kept = life.live.stats.cache_path is not None
    logging.getLogger("omjax").warning(
        "Compiling the simulation, which takes up to a minute. %s",
        "This happens once for an installation."
        if is_kept
        else "No folder can keep the result: set NUMBA_CACHE_DIR to one that you can write to.",
    )
