"""Running the projects that come with the wombat package of the `bench` extra."""

import contextlib
import importlib.metadata
import json
import re
import shutil
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, NamedTuple
from unittest import mock

import pandas as pd

KEPT = Path("demo/wombat_runs")
"""The results of each run, so that a study can be stopped and taken up again."""

Variant = Literal["as_shipped", "no_replacement", "no_lost_time"]
"""The second has `replacement: false`. The third has that too, and runs under `_no_lost_time`."""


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


@contextlib.contextmanager
def _no_lost_time() -> Iterator[None]:
    """WOMBAT without the two ways in which its vessels lose workable hours. Only its availability is meant for use.

    A vessel that resumes a job wakes a moment before its shift, finds that hour closed, and waits out the next. And a
    team that the weather has caught on a turbine is taken off on the next workable day, which is then given up.
    """
    from wombat.core import ServiceEquipment, WombatEnvironment

    until_shift, transfer = WombatEnvironment.hours_to_next_shift, ServiceEquipment.crew_transfer

    def into_the_shift(environment: Any, workday_start: int = -1) -> float:
        return until_shift(environment, workday_start) + 2 / 3600

    def off_in_any_weather(vessel: Any, *job: Any, to_system: bool) -> Iterator[Any]:
        if to_system:
            yield from transfer(vessel, *job, to_system=True)
        else:
            yield vessel.env.timeout(vessel.settings.crew_transfer_time)

    with (
        mock.patch.object(WombatEnvironment, "hours_to_next_shift", into_the_shift),
        mock.patch.object(ServiceEquipment, "crew_transfer", off_in_any_weather),
    ):
        yield


class Run(NamedTuple):
    """One history, by WOMBAT."""

    figures: dict[str, float]
    """Energy and money are for a year."""
    jobs: pd.DataFrame


def runs(library: str, config: str, seeds: int, variant: Variant = "no_replacement") -> list[Run]:
    """One for each seed from 1."""
    folder, found = KEPT / importlib.metadata.version("wombat") / library, []
    folder.mkdir(parents=True, exist_ok=True)
    for seed in range(1, seeds + 1):
        figures = folder / f"{Path(config).stem}_{variant}_{seed}.json"
        jobs = figures.with_suffix(".parquet")
        if not figures.exists():
            rules = _no_lost_time() if variant == "no_lost_time" else contextlib.nullcontext()
            with rules, one_history(library, config, variant == "as_shipped", seed) as (metrics, _):
                jobs_of(metrics.events).to_parquet(jobs)
                figures.write_text(json.dumps(_figures_of(metrics)))
        found.append(Run(json.loads(figures.read_text()), pd.read_parquet(jobs)))
    return found


def _figures_of(metrics: Any) -> dict[str, float]:
    years, opex = len(metrics.operations) / 8766, metrics.opex("project", by_category=True).iloc[0]
    return {
        "availability, %": 100 * float(metrics.time_based_availability("project", "windfarm").iloc[0, 0]),
        "energy, GWh": float(metrics.power_production("project", "windfarm", "gwh").iloc[0, 0]) / years,
        "opex, m": float(opex["OpEx"]) / years / 1e6,
        "vessels, m": float(opex["equipment_cost"]) / years / 1e6,
        "parts, m": float(opex["materials_cost"]) / years / 1e6,
    }


def jobs_of(events: pd.DataFrame) -> pd.DataFrame:
    """WOMBAT's log as a row for each request. A cable's failure logs one for all that it cuts off, under one id."""

    def first(*actions: str) -> pd.DataFrame:
        return events[events["action"].isin(actions)].drop_duplicates("request_id").set_index("request_id")

    filed = first("repair request", "maintenance request")
    columns = {
        "kind": filed["action"].map({"repair request": "failure", "maintenance request": "service"}),
        "name": filed["reason"].map(lambda reason: re.sub(r"\W+", "_", reason.lower()).strip("_")),
        "system": filed["system_id"],
        "opened_h": filed["env_time"],
        "reached_h": first("complete travel")["env_time"],
        "started_h": first("repair", "maintenance")["env_time"],
        "finished_h": first("repair complete", "maintenance complete")["env_time"],
    }
    return pd.DataFrame(columns, index=filed.index)
