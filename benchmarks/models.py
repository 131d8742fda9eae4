"""One model's column of the table, as JSON: python -m benchmarks.models MODEL

It has a process of its own, so that nothing is compiled yet and the peak memory is the model's.
"""

import functools
import json
import sys
import warnings
from collections.abc import Callable
from typing import Any

import jax
import numpy as np

import omjax
from benchmarks import agreement, limit
from benchmarks.cases import CASES, Case
from benchmarks.interpreted import Interpreted
from benchmarks.timing import in_turns, peak_mb, seconds
from omjax.models import model_named
from studies.wombat_rules import run_wombat

Figures = dict[str, float]

_TYPES = {"double": np.float64, "single": np.float32}
STEPPING = ("simulation", "backlog")
"""They step through the days of a life."""


def _sweeping(case: Case, count: int, precision: str = "single") -> Callable[[], Any]:
    return functools.partial(omjax.sweep, case.farm, case.designs(count), weather=case.weather(), precision=precision)


def _by_columns(case: Case) -> Callable[[dict[str, Any]], dict[str, Any]]:
    """The model over columns of designs, as a sweep runs it."""
    function = omjax.function(case.farm, weather=case.weather(), bounds=case.bounds)
    return function if model_named(case.farm.model).batching.takes_columns else jax.vmap(function)


def _interpreted(case: Case, count: int, precision: str, counts: bool = False) -> tuple[Interpreted, Callable[[], Any]]:
    """One block of designs by NumPy."""
    columns = {path: column.to_numpy(_TYPES[precision]) for path, column in case.designs(count).items()}
    with jax.enable_x64(precision == "double"):
        traced, shapes = jax.make_jaxpr(_by_columns(case), return_shape=True)(columns)
    program = Interpreted(traced, counts)

    def run() -> dict[str, Any]:
        with jax.enable_x64(precision == "double"), np.errstate(all="ignore"):
            return dict(zip(shapes, program(*jax.tree.leaves(columns)), strict=True))

    return program, run


def _rivals(case: Case, precisions: list[str]) -> dict[str, tuple[Callable[[], Any], int]]:
    """Each way to run the model, with the designs that it runs."""
    columns = {path: column.to_numpy() for path, column in case.designs(case.count).items()}
    rivals = {}
    for precision in precisions:
        if case.baseline:
            runs = [
                functools.partial(case.baseline, case.farm, columns, _TYPES[precision], 2**p) for p in range(12, 17)
            ]
            rivals[f"NumPy, {precision}"] = min(runs, key=lambda run: min(seconds(run), seconds(run))), case.count
        else:
            rivals[f"NumPy, {precision}"] = _interpreted(case, 1024, precision)[1], 1024
    if case.farm.model == "storm-cycle":
        from benchmarks import numba_storm_cycle

        names = list(rivals["NumPy, double"][0]())
        rivals["Numba, double"] = functools.partial(numba_storm_cycle.sweep, case.farm, columns, names), case.count
        rivals["NumPy from the trace, double"] = _interpreted(case, 8192, "double")[1], 8192
    return rivals


def throughput(case: Case) -> Figures:
    """All sides return every metric on the host, and must agree."""
    precisions = ["single", "double"]
    runs = {f"omjax, {precision}": (_sweeping(case, case.count, precision), case.count) for precision in precisions}
    first_s, peak = seconds(runs["omjax, single"][0]), peak_mb()
    rivals, taken_s = _rivals(case, precisions), {}
    if case.farm.model in STEPPING:
        # NumPy takes a minute to step through the days, so it runs once.
        rivals = {name: (functools.cache(run), count) for name, (run, count) in rivals.items()}
        taken_s = {name: seconds(run) for name, (run, _) in rivals.items()}
    runs |= rivals
    figures = agreement.check(case, {name: run for name, (run, _) in runs.items()})
    taken_s |= in_turns({name: run for name, (run, _) in runs.items() if name not in taken_s})
    figures |= {name: count / taken_s[name] for name, (_, count) in runs.items()}
    if case.farm.model in STEPPING:
        figures["WOMBAT"] = 1 / run_wombat()[1]
    return figures | {"compiling": first_s - taken_s["omjax, single"], "peak": peak}


def nearness(case: Case, rate: float) -> Figures:
    """Every exponential, logarithm and division counts as one operation, though it costs several."""
    program, run = _interpreted(case, 32_768, "single", counts=True)
    size = 4 * len(run()) + 2 * 8 * len(case.bounds)
    by_arithmetic, by_memory = limit.designs_a_second(operations := program.operations / 32_768, size)
    return {"operations": operations, "bytes": size, "arithmetic": rate / by_arithmetic, "memory": rate / by_memory}


def gradient(case: Case) -> Figures:
    """A cost with its ten slopes by `jax.value_and_grad`, over that cost alone, for a block of designs."""
    case, model = case.with_ten_inputs(), model_named(case.farm.model)
    count = 32 if case.farm.model in STEPPING else 2048 if model.batching.takes_columns else 8192
    columns = {path: jax.numpy.asarray(column, np.float32) for path, column in case.designs(count).items()}
    function, cost = _by_columns(case), "lcoe" if model.is_farm else "life_cycle_cost"
    assert len(columns) == 10

    def total(values: dict[str, Any]) -> Any:
        return function(values)[cost].sum()

    compiled = {"value": jax.jit(total), "gradient": jax.jit(jax.value_and_grad(total))}
    assert all(np.isfinite(slope).all() for slope in compiled["gradient"](columns)[1].values())
    taken_s = in_turns({name: lambda f=f: jax.block_until_ready(f(columns)) for name, f in compiled.items()}, 15)
    return {"gradient": taken_s["gradient"] / taken_s["value"]}


def growth(case: Case) -> Figures:
    """The time at ten times something, over that at once."""
    model = model_named(case.farm.model)
    count = case.count // 4
    pairs = {"years": (case.with_years(4), case.with_years(40))}
    if model.is_farm:
        pairs |= {"turbines": (case, case.with_ten_times_the_turbines())}
        pairs |= {"classes": (case.with_classes(3), case.with_classes(30))}
    runs = {(name, side): _sweeping(pair[side], count) for name, pair in pairs.items() for side in (1, 0)}
    runs |= {("designs", 0): _sweeping(case, case.count // 10), ("designs", 1): _sweeping(case, case.count)}
    first_s = {key: seconds(run) for key, run in runs.items()}
    taken_s = in_turns(runs, 3 if case.farm.model in STEPPING else 5)
    figures = {f"more {name}": taken_s[name, 1] / taken_s[name, 0] for name, _ in runs}
    return figures | ({"compiling 30": first_s["classes", 1] - taken_s["classes", 1]} if model.is_farm else {})


def main(name: str) -> None:
    warnings.simplefilter("ignore")
    case = CASES[name]
    figures = throughput(case)
    figures |= nearness(case, figures["omjax, single"]) if name == "storm-cycle" else {}
    figures |= {} if model_named(name).gradient.is_noisy else gradient(case)
    print(json.dumps(figures | growth(case)))


if __name__ == "__main__":
    main(sys.argv[1])
