"""The compiled kernel. Numba is imported only when a history is wanted."""

import functools
import logging
import threading
from typing import Any

import numpy as np

_LOCK = threading.Lock()
_READY: set[tuple[str, bool | None]] = set()


def call(name: str, world: Any, *others: Any) -> None:
    """Call an entry of `omjax_kernels.simulation.life`, with a line that says so if it must be compiled first."""
    import numba
    from numba.core import event

    from omjax_kernels.simulation import life

    entry, arguments, kind = getattr(life, name), (world, *others), (name, world.has_extras)

    if kind not in _READY and not numba.config.DISABLE_JIT:

        class Announcer(event.Listener):  # type: ignore[misc]
            def on_start(self, _: Any) -> None:
                _announce(is_kept=entry.stats.cache_path is not None)

            def on_end(self, _: Any) -> None:
                pass

        with _LOCK, event.install_listener("numba:compile", Announcer()):
            entry.compile(tuple(map(numba.typeof, arguments)))
            _READY.add(kind)
    # As plain Python, the random streams would warn of the overflow that they are made of.
    with np.errstate(over="ignore"):
        entry(*arguments)


@functools.cache
def _announce(is_kept: bool) -> None:
    once = "The result is kept for later runs."
    each_time = "No folder can keep the result: set NUMBA_CACHE_DIR to one that you can write to."
    logging.getLogger("omjax").warning(
        "Compiling the simulation, which takes a minute or two. %s", once if is_kept else each_time
    )
