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


def disagreement(results: Any, reference: Mapping[str, Any], on_a_step: Any = False) -> tuple[float, int]:
    """The largest relative difference, and the ties left out of it: designs on a step, or with another whole number."""
    whole = [name for name in reference if name.startswith(("stock.", "extra_technicians.", "extra_boats."))]
    errors = _errors(results, reference)
    tied = np.any([np.asarray(results[name]) != reference[name] for name in whole], axis=0)
    tied = tied | (on_a_step & (errors > TOLERANCE["single"]))
    return float(errors[~tied].max()), int(tied.sum())


def _errors(results: Any, reference: Mapping[str, Any]) -> Any:
    """The worst of each design. Lines that start from zero, and differences, are measured against their totals."""
    totals = {name: reference[f"renewals.{name.split('.')[1]}"] for name in reference if name.startswith("renewals_by")}
    if "availability" in reference:
        totals |= {"downtime_h.overload": 8760 * (1 - reference["availability"]), "cost.deferred": reference["opex"]}
    if "benefit" in reference:
        totals["benefit"] = reference["life_cycle_cost_without"]
    errors = (
        np.abs(np.asarray(results[name]) - values) / np.maximum(totals.get(name, values), 1e-3)
        for name, values in reference.items()
    )
    return functools.reduce(np.maximum, errors)


def _on_a_step(farm: omjax.Scenario, columns: Mapping[str, Any], baseline: Callable[..., Mapping[str, Any]]) -> Any:
    """Where the baseline itself jumps within the rounding of single precision, as a job takes one more day."""
    low, high = (
        baseline(farm, {p: c * nudge if c.dtype.kind == "f" else c for p, c in columns.items()}, np.float64)
        for nudge in (1 - 5e-7, 1 + 5e-7)
    )
    return _errors(low, high) > TOLERANCE["single"]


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
    on_a_step = _on_a_step(farm, columns, baseline)
    print(f"{farm.model}: {len(designs):,} designs, {len(reference)} metrics, median of {TURNS} turns")
    print("              M designs/s  x NumPy double  x NumPy, same  compiling, s  difference  ties")
    for (tool, precision), run in runs.items():
        took = taken_s[tool, precision]
        error, ties = disagreement(run(), reference, on_a_step & (precision == "single"))
        compiling = f"{first_s[tool, precision] - took:.1f}" if tool == "omjax" else ""
        print(
            f"{tool} {precision:7}{len(designs) / took / 1e6:12.2f}{taken_s['NumPy', 'double'] / took:16.1f}"
            f"{taken_s['NumPy', precision] / took:15.1f}{compiling:>14}{error:12.0e}{ties:6}"
        )
        if tool == "omjax" and (error > TOLERANCE[precision] or ties > len(designs) / 10_000):
            raise SystemExit("The two implementations disagree.")
