"""Running the projects that come with the wombat package of the `bench` extra."""

import contextlib
import importlib.metadata
import re
import shutil
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any


def library_folder(name: str) -> Path:
    """One of WOMBAT's own libraries, such as `default`."""
    return Path(str(importlib.metadata.distribution("wombat").locate_file(f"library/{name}")))


@contextlib.contextmanager
def one_history(library: str, config: str, replaces: bool = True) -> Iterator[tuple[Any, float]]:
    """WOMBAT's metrics, and the seconds that it took, set-up aside. It writes logs, so it runs on a copy.

    Without `replaces`, the copy has `replacement: false` throughout.
    """
    from wombat import Simulation

    with tempfile.TemporaryDirectory() as folder:
        copy = shutil.copytree(library_folder(library), Path(folder, "library"))
        for file in () if replaces else copy.rglob("*.yaml"):
            file.write_bytes(re.sub(rb"(?i)replacement: *true", b"replacement: false", file.read_bytes()))
        simulation = Simulation(copy, config, random_seed=1)
        started = time.perf_counter()
        simulation.run()
        yield simulation.metrics, time.perf_counter() - started
