"""Whether the sides of a benchmark give the same results."""

import functools
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

import omjax
from benchmarks.cases import Case

TOLERANCE = {"double": 1e-9, "single": 1e-4}
_HEADLINES = ["availability", "energy_mwh", "opex"]


def check(case: Case, runs: Mapping[str, Callable[[], Any]]) -> dict[str, float]:
    """Stop if a side differs from NumPy. Gives the largest difference of a sweep in single precision, and its ties."""
    if case.baseline:
        reference = runs["NumPy, double"]()
        on_a_step = _on_a_step(case)
        results = {name: run() for name, run in runs.items() if name.startswith(("omjax", "Numba"))}
    else:
        reference, on_a_step = runs["NumPy, double"](), False
        designs, weather = case.designs(len(reference["opex"])), case.weather()
        reference = {name: reference[name] for name in _HEADLINES}
        results = {f"omjax, {p}": omjax.sweep(case.farm, designs, weather=weather, precision=p) for p in TOLERANCE}
    found = {name: disagreement(table, reference, on_a_step & ("single" in name)) for name, table in results.items()}
    for name, (error, ties) in found.items():
        assert error < TOLERANCE[name.split()[-1]] and ties <= case.count / 10_000, f"{name}: {error:.0e}, {ties} ties."
    return dict(zip(("difference", "ties"), found["omjax, single"], strict=True))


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


def _on_a_step(case: Case) -> Any:
    """Where the baseline itself jumps within the rounding of single precision, as a job takes one more day."""
    columns = {path: column.to_numpy() for path, column in case.designs(case.count).items()}
    low, high = (
        case.baseline(case.farm, {p: c * nudge if c.dtype.kind == "f" else c for p, c in columns.items()}, np.float64)
        for nudge in (1 - 5e-7, 1 + 5e-7)
    )
    return _errors(low, high) > TOLERANCE["single"]
