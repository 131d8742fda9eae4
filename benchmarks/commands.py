"""Whole commands from a cold start: peak memory of a sweep to Parquet, and tuning against a grid."""

import json
import os
import subprocess
import sys
import tempfile
import time
from typing import Any

from benchmarks.storm_cycle import BOUNDS

STOCK = {"stock.interval_h": ("24:8760", 200), "stock.availability": ("0.5:0.9999", 200)}
CREW = {"crew.technicians": ("3:30", 28), "vessels.boat.count": ("1:4", 4)}


def cold(*arguments: str) -> tuple[Any, float, float]:
    """A command's JSON, seconds and peak megabytes, in a new process with no compiled code to reuse."""
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        process = subprocess.Popen(
            [sys.executable, "-m", "omjax.cli", *arguments, "--json"],
            cwd=folder,
            env=os.environ | {"JAX_COMPILATION_CACHE_DIR": folder},
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        output = json.load(process.stdout)
        peak = os.wait4(process.pid, 0)[2].ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        return output, time.perf_counter() - start, peak / 1e6


def main() -> None:
    vary = [f"--vary={path}={low}:{high}" for path, (low, high) in BOUNDS.items()]
    for samples in (1_000_000, 10_000_000):
        _, seconds, peak = cold("sweep", "owez", *vary, f"--samples={samples}", "--out=results.parquet")
        print(f"sweep of {samples:>10,} designs to Parquet: {seconds:5.1f} s, peak memory {peak:,.0f} MB")
    for inputs in (STOCK, STOCK | CREW):
        tuned, seconds, _ = cold(
            "tune", "owez", *(f"--vary={p}={b}" for p, (b, _) in inputs.items()), "--minimize=lcoe"
        )
        grid, *_ = cold("sweep", "owez", *(f"--vary={p}={b}:{n}" for p, (b, n) in inputs.items()), "--precision=double")
        gap = tuned["metrics"]["lcoe"] / grid["best"][0]["lcoe"] - 1
        print(f"tune of {len(inputs)} inputs: {seconds:4.1f} s, LCOE {gap:+.1e} from the best of {grid['designs']:,}")


if __name__ == "__main__":
    main()
