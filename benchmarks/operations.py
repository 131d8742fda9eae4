"""The operations model on its example: a sweep of expected values, and the event generator."""

import functools
import warnings

import omjax
from benchmarks.race import in_turns, random_designs, seconds

FARM = omjax.load("opera")
# These reach every renewal count, the travel and the wait of every operation, and the groups.
BOUNDS = {
    "farm.failure_factor": (0.5, 2),
    "site.distance_km": (5, 40),
    "failures.turbine.interval_h": (8000, 20000),
    "failures.generator.wave_limit_m": (1.25, 2.5),
    "operations.group_size": (1, 8),
}
HEADLINES = ["availability", "opex", "lcoe", "fuel_kg", "co2_kg"]
DESIGNS, HISTORIES = 262_144, 10_000


def main() -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    grouped = FARM.replace({"operations.grouping": "sequence"})
    designs = random_designs(grouped, BOUNDS, DESIGNS)
    sweeps = {
        "five headline metrics": functools.partial(omjax.sweep, grouped, designs, metrics=HEADLINES),
        "every metric": functools.partial(omjax.sweep, grouped, designs),
    }
    drawing = {
        count: functools.partial(omjax.evaluate, FARM.replace({"simulation.histories": count}))
        for count in (HISTORIES, HISTORIES // 10)
    }
    runs = {**sweeps, **drawing}
    first_s = {key: seconds(run) for key, run in runs.items()}
    taken_s = in_turns(runs)
    for name in sweeps:
        rate, compiling_s = DESIGNS / taken_s[name], first_s[name] - taken_s[name]
        print(f"Expected values, {name}: {rate:,.0f} designs a second, after {compiling_s:.1f} s of compiling.")
    took_s = taken_s[HISTORIES]
    print(f"{HISTORIES:,} histories: {took_s:.2f} s, after {first_s[HISTORIES] - took_s:.1f} s of compiling.")
    print(f"That is {took_s / taken_s[HISTORIES // 10]:.1f} times a tenth as many.")
    print(f"A history takes as long as {took_s / HISTORIES / taken_s['every metric'] * DESIGNS:.0f} designs.")


if __name__ == "__main__":
    main()
