"""Running the projects that come with the wombat package of the `bench` extra."""

import contextlib
import importlib.metadata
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
def one_history(library: str, config: str, seed: int = 1) -> Iterator[tuple[Any, float]]:
    """WOMBAT's metrics, and the seconds that it took, set-up aside. It writes logs, so it runs on a copy."""
    from wombat import Simulation

    with tempfile.TemporaryDirectory() as folder:
        simulation = Simulation(
            shutil.copytree(library_folder(library), Path(folder, "library")), config, random_seed=seed
        )
        started = time.perf_counter()
        simulation.run()
        yield simulation.metrics, time.perf_counter() - started
