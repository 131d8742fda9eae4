"""The daily models beside WOMBAT, on its ten-year Dinwoodie case: python -m benchmarks.wombat_peer"""

import statistics
import time
import warnings
from collections.abc import Callable
from typing import Any

import omjax
from studies.long_series import read_site
from studies.wombat_runs import one_history

HISTORIES = 256
DESIGNS = 2048

# WOMBAT's rules. Its port is at the farm. Each boat has one crew, of whatever size, and serves the worst failure
# first. A vessel on request has its own crew, comes for three jobs, and leaves after one period.
MATCHING = {
    "site.distance_km": 0,
    "vessels.ctv.passengers": 1,
    "vessels.heavy_lift.charter_h": 720,
    "service.annual.technicians": 1,
    **{f"failures.{name}.technicians": 1 for name in ("reset", "minor", "medium")},
    **{f"failures.{name}.priority": place for place, name in enumerate(("medium", "minor", "reset"), 1)},
    **{f"failures.{name}.technicians": 0 for name in ("major", "replacement")},
    **{f"vessels.{name}.request_threshold": 3 for name in ("field_support", "heavy_lift")},
    **{f"vessels.{name}.renews": False for name in ("field_support", "heavy_lift")},
    "simulation": {"histories": HISTORIES, "first_year": 2003},
}
# WOMBAT's case of major repairs alone does not stop the turbines, so it is left out.
ALONE = {
    "service": "annual_service",
    "reset": "manual_resets",
    "minor": "minor_repairs",
    "medium": "medium_repairs",
    "replacement": "major_replacements",
}


def run_wombat(config: str) -> tuple[float, float]:
    """The availability of one history, and the seconds that it took, set-up aside."""
    with one_history("code_comparison/dinwoodie", f"{config}.yaml") as (metrics, seconds):
        return metrics.time_based_availability("project", "windfarm").iloc[0, 0], seconds


def timed(work: Callable[[], Any]) -> tuple[Any, float, float]:
    """The result, the seconds of compiling, and the median seconds after that."""
    times = []
    for _ in range(4):
        started = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - started)
    return result, times[0] - statistics.median(times[1:]), statistics.median(times[1:])


def trace(farm: omjax.Scenario, weather: Any) -> None:
    """Each kind of job alone, by WOMBAT's one history and by the backlog model."""
    for name, config in ALONE.items():
        others = {f"failures.{other}.rate_per_year": 0 for other in farm.failures if other != name}
        others |= {} if name == "service" else {"service.annual.duration_h": 0}
        ours = omjax.evaluate(farm.replace(others), weather=weather)["availability"]
        theirs = run_wombat(f"{config}_only_100pct_reduction")[0]
        print(f"{name} alone: WOMBAT {theirs:.2%}, ours {ours:.2%}, {100 * (ours - theirs):+.2f} points.", flush=True)


def main() -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    farm, weather = omjax.load("dinwoodie").replace(MATCHING), read_site("Alpha Ventus")
    # WOMBAT holds wind limits against the series as it is.
    weather.attrs["wind_height_m"] = 10
    theirs, wombat_s = run_wombat("base_100pct_reduction")
    print(f"WOMBAT: availability {theirs:.2%}, {wombat_s:.0f} s for one history.")

    ours, compile_s, seconds = timed(lambda: omjax.evaluate(farm, model="simulation", weather=weather))
    each_s = seconds / HISTORIES
    print(
        f"simulation: availability {ours['availability']:.2%} (P10 {ours['p10.availability']:.2%}, P90 "
        f"{ours['p90.availability']:.2%}), {1e3 * each_s:.2f} ms a history: {wombat_s / each_s:,.0f} times WOMBAT. "
        f"Compiling {compile_s:.0f} s."
    )
    bounds = {
        "farm.failure_factor": (0.5, 2),
        "crew.technicians": (2, 6),
        "vessels.ctv.count": (2, 6),
        "vessels.ctv.wave_limit_m": (1, 2.5),
        "vessels.heavy_lift.charter_h": (240, 1200),
    }
    _, compile_s, seconds = timed(lambda: omjax.sweep(farm, bounds, samples=DESIGNS, weather=weather))
    alone, _, alone_s = timed(lambda: omjax.evaluate(farm, weather=weather))
    each_s = seconds / DESIGNS
    print(
        f"backlog: availability {alone['availability']:.2%}, {1e3 * each_s:.2f} ms a design in a sweep: "
        f"{wombat_s / each_s:,.0f} times WOMBAT. Compiling {compile_s:.0f} s. One design alone takes {alone_s:.2f} s."
    )

    trace(farm, weather)


if __name__ == "__main__":
    main()
