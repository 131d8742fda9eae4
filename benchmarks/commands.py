"""Whole commands from a cold start: first results, the memory of a sweep to Parquet, and tuning against a grid."""

import json
import os
import subprocess
import sys
import tempfile
import time
from typing import Any

from benchmarks.cases import CASES
from benchmarks.timing import in_turns, peak_mb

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
        peak = peak_mb(os.wait4(process.pid, 0)[2])
        return output, time.perf_counter() - start, peak


def starts() -> None:
    """Python keeps its bytecode meanwhile, as it does for an installed package."""
    with tempfile.TemporaryDirectory() as folder:
        settings = os.environ | {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": folder}

        def run(command: str, cache: str) -> None:
            words, own = [sys.executable, "-m", "omjax.cli", *command.split()], {"JAX_COMPILATION_CACHE_DIR": cache}
            subprocess.run(words, env=settings | own, capture_output=True, check=True)

        runs = {
            "omjax --help": lambda: run("--help", folder),
            "a first omjax evaluate owez": lambda: run("evaluate owez", tempfile.mkdtemp(dir=folder)),
            "a repeated one": lambda: run("evaluate owez", folder),
        }
        run("evaluate owez", folder)
        print(*(f"{name}: {seconds:.2f} s" for name, seconds in in_turns(runs).items()), sep="\n")


def main() -> None:
    starts()
    vary = [f"--vary={path}={low}:{high}" for path, (low, high) in CASES["storm-cycle"].bounds.items()]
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
