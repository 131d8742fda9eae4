"""A million designs of the whole storm-cycle model: `omjax.sweep` beside blocked NumPy.

Both sides get the same table of designs and return every metric on the host. They take turns, so that a
busy machine slows both, and each rate is the median of the turns.
"""

import functools
import statistics
import time
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

import omjax
from benchmarks import numpy_storm_cycle

FARM = omjax.load("owez").replace({"vessels.helicopter.count": 1})
BOUNDS = {
    "farm.failure_factor": (0.5, 2),
    "crew.technicians": (6, 30),
    "vessels.boat.wave_limit_m": (1, 2.5),
    "site.distance_km": (10, 60),
    "stock.interval_h": (168, 8760),
    "stock.availability": (0.9, 0.9999),
}
TOLERANCE = {"double": 1e-9, "single": 1e-4}
TURNS = 9


def random_designs(count: int) -> pd.DataFrame:
    """Designs in which no two rows share any work."""
    random = np.random.default_rng(0)
    designs = pd.DataFrame({path: random.uniform(*bounds, count) for path, bounds in BOUNDS.items()})
    return designs.assign(**{"crew.technicians": designs["crew.technicians"].round().astype(int)})


def disagreement(results: Any, reference: Mapping[str, Any]) -> tuple[float, int]:
    """The largest relative difference where stock levels agree, and the designs in which they do not.

    The two lines of overload start from zero at a threshold, so they are measured against their totals.
    """
    levels = [name for name in reference if name.startswith("stock.")]
    same = np.all([np.asarray(results[name]) == reference[name] for name in levels], axis=0)
    totals = {"downtime_h.overload": 8760 * (1 - reference["availability"]), "cost.deferred": reference["opex"]}
    errors = (
        np.abs(np.asarray(results[name]) - values) / np.maximum(totals.get(name, values), 1e-3)
        for name, values in reference.items()
    )
    return max(float(error[same].max()) for error in errors), int((~same).sum())


def _seconds(run: Callable[[], Any]) -> float:
    start = time.perf_counter()
    run()
    return time.perf_counter() - start


def _at_best_block_size(columns: Mapping[str, Any], dtype: type) -> Callable[[], Any]:
    runs = [functools.partial(numpy_storm_cycle.sweep, FARM, columns, dtype, 2**power) for power in (13, 14, 15, 16)]
    return min(runs, key=lambda run: min(_seconds(run), _seconds(run)))


def main() -> None:
    designs = random_designs(1_000_000)
    columns = {path: designs[path].to_numpy() for path in designs}
    runs: dict[tuple[str, str], Callable[[], Any]] = {
        ("NumPy", "double"): _at_best_block_size(columns, np.float64),
        ("NumPy", "single"): _at_best_block_size(columns, np.float32),
        ("omjax", "double"): lambda: omjax.sweep(FARM, designs, precision="double"),
        ("omjax", "single"): lambda: omjax.sweep(FARM, designs),
    }
    first_s = {key: _seconds(run) for key, run in runs.items()}
    turns = [{key: _seconds(run) for key, run in runs.items()} for _ in range(TURNS)]
    seconds = {key: statistics.median(turn[key] for turn in turns) for key in runs}

    reference = runs["NumPy", "double"]()
    print(f"{len(designs):,} designs, {len(reference)} metrics, median of {TURNS} turns")
    print("              M designs/s  x NumPy double  x NumPy, same  compiling, s  difference  other stock level")
    for (tool, precision), run in runs.items():
        took = seconds[tool, precision]
        error, ties = disagreement(run(), reference)
        compiling = f"{first_s[tool, precision] - took:.1f}" if tool == "omjax" else ""
        print(
            f"{tool} {precision:7}{len(designs) / took / 1e6:12.2f}{seconds['NumPy', 'double'] / took:16.1f}"
            f"{seconds['NumPy', precision] / took:15.1f}{compiling:>14}{error:12.0e}{ties:19}"
        )
        if tool == "omjax" and (error > TOLERANCE[precision] or ties > len(designs) / 10_000):
            raise SystemExit("The two implementations disagree.")


if __name__ == "__main__":
    main()
