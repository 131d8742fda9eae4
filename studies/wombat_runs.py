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
def one_history(library: str, config: str, replaces: bool = True, seed: int = 1) -> Iterator[tuple[Any, float]]:
    """WOMBAT's metrics, and the seconds that it took, set-up aside. It writes logs, so it runs on a copy.

    Without `replaces`, the copy has `replacement: false` throughout.
    """
    from wombat import Simulation

    with tempfile.TemporaryDirectory() as folder:
        copy = shutil.copytree(library_folder(library), Path(folder, "library"))
        for file in () if replaces else copy.rglob("*.yaml"):
            file.write_bytes(re.sub(rb"(?i)replacement: *true", b"replacement: false", file.read_bytes()))
        simulation = Simulation(copy, config, random_seed=seed)
        started = time.perf_counter()
        simulation.run()
        yield simulation.metrics, time.perf_counter() - started


def figures_of(metrics: Any) -> dict[str, float]:
    """Those of one history, with energy, money and failures for a year."""
    years, opex = len(metrics.operations) / 8766, metrics.opex("project", by_category=True).iloc[0]
    # A cable's failure logs a row for each turbine and cable that it cuts off.
    requests = metrics.events.loc[metrics.events["action"] == "repair request", "request_id"]
    return {
        "availability, %": 100 * metrics.time_based_availability("project", "windfarm").iloc[0, 0],
        "energy availability, %": 100 * metrics.production_based_availability("project", "windfarm").iloc[0, 0],
        "energy, GWh": metrics.power_production("project", "windfarm", "gwh").iloc[0, 0] / years,
        "opex, m": opex["OpEx"] / years / 1e6,
        "vessels, m": opex["equipment_cost"] / years / 1e6,
        "parts, m": opex["materials_cost"] / years / 1e6,
        "failures": requests.nunique() / years,
    }
