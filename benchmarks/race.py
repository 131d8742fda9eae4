"""A table of designs through `omjax.sweep`, beside a NumPy baseline.

Both sides get the same table and return every metric on the host. They take turns, so that a busy machine slows
both, and each rate is the median of the turns.
"""

import functools
import statistics
import time
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import numpy as np
import pandas as pd

import omjax
from omjax.scenario.paths import parameters

TOLERANCE = {"double": 1e-9, "single": 1e-4}
TURNS = 9

_Key = TypeVar("_Key")


def random_designs(farm: omjax.Scenario, bounds: Mapping[str, tuple[float, float]], count: int) -> pd.DataFrame:
    """Designs in which no two rows share any work."""
    random, known = np.random.default_rng(0), parameters(farm)
    columns = {path: random.uniform(*ends, count) for path, ends in bounds.items()}
    return pd.DataFrame({p: c.round().astype(int) if known[p].range.whole else c for p, c in columns.items()})


def disagreement(results: Any, reference: Mapping[str, Any]) -> tuple[float, int]:
    """The largest relative difference where whole numbers agree, and the designs in which they do not.

    Lines that start from zero, at a threshold or in the tail of a queue, are measured against their totals.
    """
    whole = [name for name in reference if name.startswith(("stock.", "extra_technicians.", "extra_boats."))]
    same = np.all([np.asarray(results[name]) == reference[name] for name in whole], axis=0)
    same = np.broadcast_to(same, len(reference["opex"]))
    downtime_h = 8760 * (1 - reference["availability"])
    totals = {"downtime_h.overload": downtime_h, "cost.deferred": reference["opex"]}
    errors = (
        np.abs(np.asarray(results[name]) - values) / np.maximum(totals.get(name, values), 1e-3)
        for name, values in reference.items()
    )
    return max(float(error[same].max()) for error in errors), int((~same).sum())


def seconds(run: Callable[[], Any]) -> float:
    """The time of one run."""
    start = time.perf_counter()
    run()
    return time.perf_counter() - start


def in_turns(runs: Mapping[_Key, Callable[[], Any]]) -> dict[_Key, float]:
    """The median time of each run."""
    turns = [{key: seconds(run) for key, run in runs.items()} for _ in range(TURNS)]
    return {key: statistics.median(turn[key] for turn in turns) for key in runs}


def race(farm: omjax.Scenario, designs: pd.DataFrame, baseline: Callable[..., Mapping[str, Any]]) -> None:
    """Print the rates, and stop if the results differ. The baseline takes a farm, columns, a type and a block size."""
    columns = {path: designs[path].to_numpy() for path in designs}

    def at_best_block_size(dtype: type) -> Callable[[], Any]:
        runs = [functools.partial(baseline, farm, columns, dtype, 2**power) for power in (12, 13, 14, 15, 16)]
        return min(runs, key=lambda run: min(seconds(run), seconds(run)))

    runs: dict[tuple[str, str], Callable[[], Any]] = {
        ("NumPy", "double"): at_best_block_size(np.float64),
        ("NumPy", "single"): at_best_block_size(np.float32),
        ("omjax", "double"): lambda: omjax.sweep(farm, designs, precision="double"),
        ("omjax", "single"): lambda: omjax.sweep(farm, designs),
    }
    first_s = {key: seconds(run) for key, run in runs.items()}
    taken_s, reference = in_turns(runs), runs["NumPy", "double"]()
    print(f"{farm.model}: {len(designs):,} designs, {len(reference)} metrics, median of {TURNS} turns")
    print("              M designs/s  x NumPy double  x NumPy, same  compiling, s  difference  other whole number")
    for (tool, precision), run in runs.items():
        took = taken_s[tool, precision]
        error, ties = disagreement(run(), reference)
        compiling = f"{first_s[tool, precision] - took:.1f}" if tool == "omjax" else ""
        print(
            f"{tool} {precision:7}{len(designs) / took / 1e6:12.2f}{taken_s['NumPy', 'double'] / took:16.1f}"
            f"{taken_s['NumPy', precision] / took:15.1f}{compiling:>14}{error:12.0e}{ties:20}"
        )
        if tool == "omjax" and (error > TOLERANCE[precision] or ties > len(designs) / 10_000):
            raise SystemExit("The two implementations disagree.")
