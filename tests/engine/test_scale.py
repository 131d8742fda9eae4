"""One sweep in memory, in a folder, on four devices and on a cluster, with processes killed and the disk full."""

import errno
import importlib
import json
import os
import signal
import subprocess
import sys

import distributed
import numpy as np
import pandas as pd
import psutil
import pytest
from pyarrow import parquet
from scipy.stats import qmc

import omjax
from omjax.engine import cluster, hardware
from omjax.engine.compiled import BlockRunner
from omjax.engine.sobol_sequence import SobolSequence

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

SWEEPING = importlib.import_module("omjax.analysis.sweep")
FARM = omjax.load("huang")
BOUNDS = {"farm.failure_factor": (0.5, 2), "vessels.small_boat.count": (1, 6)}
OPTIONS = {"samples": 8000, "metrics": ["availability", "lcoe"]}
SCRIPT = f"""
import importlib, os, signal, sys, jax, omjax
from pyarrow import parquet
sweeping = importlib.import_module("omjax.analysis.sweep")
sweeping.LARGE_BLOCK, sweeping.BLOCKS_IN_A_PART = 1000, 1
assert jax.local_device_count() == 4
close, closed = parquet.ParquetWriter.close, []

def die_in_the_fourth(writer):
    closed.append(writer)
    if len(closed) == 4:
        os.kill(os.getpid(), signal.SIGKILL)
    close(writer)

parquet.ParquetWriter.close = die_in_the_fourth
omjax.sweep(omjax.load("huang"), {BOUNDS}, **{OPTIONS}, out=sys.argv[1])
"""


@pytest.fixture(scope="module")
def expected():
    return omjax.sweep(FARM, BOUNDS, **OPTIONS)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """For eight parts of a thousand rows."""
    monkeypatch.setattr(SWEEPING, "LARGE_BLOCK", 1000)
    monkeypatch.setattr(SWEEPING, "BLOCKS_IN_A_PART", 1)
    return tmp_path / "runs"


def assert_same(table, expected):
    pd.testing.assert_frame_equal(table[list(BOUNDS)], expected[list(BOUNDS)], check_exact=True)
    pd.testing.assert_frame_equal(table, expected, rtol=1e-5)


def is_complete(folder):
    return json.loads((folder / "_manifest.json").read_text())["complete"]


def test_any_stretch_of_the_sequence_is_scipys():
    points = qmc.Sobol(5, bits=52, rng=3).random(4096).T
    for start, stop in ((0, 4096), (1, 2), (1023, 1030), (2731, 4096)):
        np.testing.assert_array_equal(SobolSequence(5, 3).points(start, stop), points[:, start:stop])
    # Far along, each aligned run of 256 points still has one in every 256th of each axis.
    far = SobolSequence(5, 3).points(2**33, 2**33 + 256)
    np.testing.assert_array_equal(np.sort((far * 256).astype(int)), np.tile(np.arange(256), (5, 1)))


def test_a_sweep_on_four_devices_is_killed_and_then_finished_on_one(expected, folder, monkeypatch):
    four = os.environ | {"JAX_NUM_CPU_DEVICES": "4", "JAX_PLATFORMS": "cpu"}
    killed = subprocess.run([sys.executable, "-c", SCRIPT, folder], env=four, capture_output=True, timeout=200)
    assert killed.returncode == -signal.SIGKILL, killed.stderr.decode()
    assert list(folder.glob(".*.part")) and not is_complete(folder)
    assert_same(pd.read_parquet(folder), expected.head(3000))

    ran, run = [], BlockRunner.__call__
    monkeypatch.setattr(BlockRunner, "__call__", lambda self, values: ran.append(values) or run(self, values))
    omjax.sweep(FARM, BOUNDS, **OPTIONS, out=folder)
    assert sum(len(values["farm.failure_factor"]) for values in ran) == 5000
    assert_same(pd.read_parquet(folder), expected)
    assert is_complete(folder) and not list(folder.glob(".*"))


def test_a_full_disk_keeps_the_finished_parts(expected, folder, monkeypatch):
    write, written = parquet.ParquetWriter.write_table, []

    def fill_up(writer, table):
        written.append(write(writer, table))
        if len(written) == 3:
            raise OSError(errno.ENOSPC, "Error writing bytes to file")

    monkeypatch.setattr(parquet.ParquetWriter, "write_table", fill_up)
    with pytest.raises(omjax.InputError, match=r"(?s)No space left on device.*keeps 2 of 8 parts"):
        omjax.sweep(FARM, BOUNDS, **OPTIONS, out=folder)
    assert_same(pd.read_parquet(folder), expected.head(2000))
    (folder / "part-0000001.parquet").write_bytes(b"PAR1 cut short")
    assert_same(pd.read_parquet(omjax.sweep(FARM, BOUNDS, **OPTIONS, out=folder)), expected)


def test_a_folder_of_another_sweep_is_refused_and_kept(folder):
    omjax.sweep(FARM, BOUNDS, **OPTIONS, out=folder)
    before = {file.name: file.read_bytes() for file in folder.iterdir()}
    same = {"scenario": FARM, "designs": BOUNDS, **OPTIONS, "out": folder}
    for differing, change in (
        ("scenario", {"scenario": FARM.replace({"crew.technicians": 25})}),
        ("designs", {"samples": 8001}),
        ("designs", {"designs": BOUNDS | {"farm.failure_factor": (0.5, 2.1)}}),
        ("seed", {"seed": 1}),
        ("metrics", {"metrics": ["lcoe"]}),
        ("precision", {"precision": "double"}),
        ("weather", {"weather": omjax.generate_weather(years=1)}),
    ):
        with pytest.raises(omjax.InputError, match=f"different sweep. They differ in: {differing}"):
            omjax.sweep(**same | change)
    omjax.sweep(**same | {"scenario": FARM.replace({"name": "Renamed"})})
    assert {name: (folder / name).read_bytes() for name in before if "part" in name}.items() <= before.items()
    with pytest.raises(omjax.InputError, match="holds other files"):
        omjax.sweep(**same | {"out": folder.parent})


def test_the_command_ranks_the_finished_parts_with_the_new_ones(run, folder):
    FARM.replace({"alternatives": {"near": {}, "far": {"site.distance_km": 70}}}).save("farm.yaml")
    command = "sweep farm.yaml --vary farm.failure_factor=0.5:2 --vary vessels.small_boat.count=1:6 --samples 1500"
    command += " --metrics availability,lcoe --json --out"
    whole = json.loads(run(f"{command} all.parquet").stdout)
    run(f"{command} runs/")
    (folder / "part-0000002.parquet").unlink()
    again = run(f"{command} runs/")
    assert "already holds 3 of 4 parts" in again.stderr
    assert json.loads(again.stdout) == whole | {"out": "runs"}
    pd.testing.assert_frame_equal(pd.read_parquet(folder), pd.read_parquet("all.parquet"))


def test_a_cluster_on_loopback_loses_a_worker_and_no_row(expected, folder, monkeypatch):
    monkeypatch.setattr(cluster, "cores", lambda: 2)
    monkeypatch.setattr(cluster, "_AHEAD_PER_THREAD", 1)
    spread, killed = cluster.run_on_cluster, []

    def kill_one_part_way(client, job, blocks):
        for count, result in enumerate(spread(client, job, blocks)):
            if count == 1:
                killed.append(next(iter(client.run(os.getpid).values())))
                os.kill(killed[0], signal.SIGKILL)
            yield result

    with cluster.connected("local") as client:
        processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
        listening = {c.laddr.ip for p in processes for c in p.net_connections() if c.status == psutil.CONN_LISTEN}
        assert listening == {"127.0.0.1"}
        assert_same(omjax.sweep(FARM, BOUNDS, **OPTIONS, cluster=client.scheduler.address), expected)
        monkeypatch.setattr(hardware, "run_on_cluster", kill_one_part_way)
        omjax.sweep(FARM, BOUNDS, **OPTIONS, out=folder, cluster=client)
        assert client.status == "running"
    assert killed
    assert_same(pd.read_parquet(folder), expected)


def test_a_cluster_without_workers_is_named(monkeypatch):
    monkeypatch.setattr(cluster, "_PATIENCE_S", 1.5)
    settings = {"host": "127.0.0.1", "scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"}}
    with distributed.LocalCluster(n_workers=0, dashboard_address=None, **settings) as empty:
        address = empty.scheduler_address
        with pytest.raises(omjax.InputError, match="no workers"):
            omjax.sweep(FARM, BOUNDS, **OPTIONS, cluster=address)
    with pytest.raises(omjax.InputError, match="no Dask scheduler answers"):
        omjax.sweep(FARM, BOUNDS, **OPTIONS, cluster=address)


def test_a_missing_device_is_named(monkeypatch):
    def only_cpu(backend):
        raise RuntimeError(f"Unknown backend {backend}")

    with pytest.raises(omjax.InputError, match='"cpu" or "gpu"'):
        omjax.sweep(FARM, BOUNDS, **OPTIONS, device="tpu")
    monkeypatch.setattr("jax.local_devices", only_cpu)
    with pytest.raises(omjax.InputError, match=r"no GPU.*omjax\[cuda\]"):
        omjax.sweep(FARM, BOUNDS, **OPTIONS, device="gpu")
