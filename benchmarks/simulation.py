"""The simulation: its speed beside WOMBAT, its growth, its memory and its compilation."""

import functools
import os
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable
from typing import Any

import omjax
from benchmarks.timing import in_turns, seconds
from studies.long_series import read_site
from studies.reference_cases import FITTED
from studies.wombat_rules import alpha_ventus, matching_farm, run_wombat

FARM = omjax.load("dinwoodie").replace({"model": "simulation"})
_HISTORIES = 2048
_NEVER_STOPS = {f"failures.{name}.power_loss": 0.001 for name in FARM.failures}


def _evaluating(farm: omjax.Scenario, histories: int, weather: Any) -> Callable[[], Any]:
    return functools.partial(omjax.evaluate, farm.replace({"simulation.histories": histories}), weather=weather)


def beside_wombat() -> None:
    """Whole calls of `evaluate`, in turns with WOMBAT, whose set-up is not counted."""
    calm, rough = alpha_ventus(), read_site("Atlantic, 40°N 72.5°W")
    runs = {
        "WOMBAT's case, with its practices and weather": (matching_farm().replace({"model": "simulation"}), calm),
        "the example, on 1.5 m waves": (FARM, rough),
        "the example with default practices, on 1.5 m waves": (FARM.replace(FITTED), rough),
    }
    calls = {name: _evaluating(farm, _HISTORIES, weather) for name, (farm, weather) in runs.items()}
    _evaluating(FARM, 2, rough)()
    turns = [(run_wombat()[1], in_turns(calls, 1)) for _ in range(3)]
    wombat_s = sorted(taken for taken, _ in turns)[1]
    print(f"WOMBAT: {wombat_s:.1f} s for ten years of the Dinwoodie case")
    for name in calls:
        each_s = sorted(ours[name] for _, ours in turns)[1] / _HISTORIES
        print(f"{name}: {1000 * each_s:.2f} ms, {wombat_s / each_s:,.0f} times as fast")


def each_job() -> None:
    """The farms of a gigawatt, with their layouts, ships and tows, beside the Dinwoodie case."""
    farms = {"dinwoodie": FARM} | {name: omjax.load(name) for name in ("fixed-1gw", "floating-1gw")}
    lives = {name: [omjax.history(farm, number) for number in range(4)] for name, farm in farms.items()}
    jobs, visits = (
        {name: sum(len(one[t]) for one in each) / 4 for name, each in lives.items()} for t in ("jobs", "visits")
    )
    histories = {name: round(4e6 / count) for name, count in jobs.items()}
    taken_s = in_turns({name: _evaluating(farm, histories[name], None) for name, farm in farms.items()}, 5)
    job_s = {name: taken_s[name] / histories[name] / jobs[name] for name in farms}
    for name in farms:
        print(
            f"{name}: {1000 * job_s[name] * jobs[name]:.1f} ms for {jobs[name]:,.0f} jobs and "
            f"{visits[name]:,.0f} visits, {job_s[name] / job_s['dinwoodie']:.2f} times as long for each job"
        )


def growth() -> None:
    """The time for a turbine-year, over that of 80 turbines and ten years. Each run has 400,000 turbine-years."""
    sizes = [(80, 10), (80, 100), (500, 10), (2000, 10), (5000, 10), (5000, 40)]

    def in_step(turbines: int) -> dict[str, Any]:
        return {"crew.technicians": turbines // 4, "vessels.ctv.count": round(3 * turbines / 80)}

    kinds: dict[str, Callable[[int], dict[str, Any]]] = {
        "crews in step with the farm": in_step,
        "a quarter of those crews, and a backlog that only grows": lambda n: in_step(max(n // 4, 20)) | _NEVER_STOPS,
    }
    for kind, changes in kinds.items():
        runs = {
            (turbines, years): _evaluating(
                FARM.replace({"farm.turbines": turbines, "farm.life_years": years} | changes(turbines)),
                400_000 // (turbines * years),
                None,
            )
            for turbines, years in sizes
        }
        taken_s = in_turns(runs, 3)
        print(
            kind,
            *(f"  {n:,} turbines, {y} years: {s / taken_s[sizes[0]]:.2f}" for (n, y), s in taken_s.items()),
            sep="\n",
        )


def memory() -> None:
    """A process starts with its parent's peak, so a small one stands between."""
    between = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], capture_output=True, check=True); "
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    command = "-m omjax.cli evaluate dinwoodie --model simulation --set farm.turbines=8 --histories"
    for histories in (1000, 30_000, 120_000):
        words = [sys.executable, "-c", between, sys.executable, *command.split(), str(histories)]
        peak = int(subprocess.check_output(words)) * (1 if sys.platform == "darwin" else 1024) / 1e6
        print(f"{histories:,} histories of 8 turbines: peak memory {peak:.0f} MB")


def starts() -> None:
    """Python keeps its bytecode meanwhile, as it does for an installed package."""
    with tempfile.TemporaryDirectory() as folder:
        kept = dict.fromkeys(("PYTHONPYCACHEPREFIX", "JAX_COMPILATION_CACHE_DIR", "NUMBA_CACHE_DIR"), folder)

        def run(command: str) -> None:
            words = [sys.executable, "-m", "omjax.cli", "evaluate", *command.split()]
            subprocess.run(
                words, env=os.environ | kept | {"PYTHONDONTWRITEBYTECODE": ""}, capture_output=True, check=True
            )

        runs = {command: functools.partial(run, command) for command in ("owez", "dinwoodie --model simulation")}
        first_s = [seconds(run) for run in runs.values()][1]
        formula_s, simulation_s = in_turns(runs, 7).values()
        print(f"The one compilation: {first_s - simulation_s:.0f} s")
        print(f"A repeated evaluate: {simulation_s:.2f} s, {simulation_s / formula_s:.2f} times that of owez")


def main() -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    for part in (beside_wombat, each_job, growth, memory, starts):
        if not sys.argv[1:] or part.__name__ in sys.argv[1:]:
            part()


if __name__ == "__main__":
    main()
