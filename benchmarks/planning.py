"""The two programs at the size of a real farm, from the scenario to the plan."""

import functools
import time
import warnings

import numpy as np

import omjax
from benchmarks.timing import in_turns

RAMPION = omjax.load("rampion")
FIVE = omjax.load("summer-service")
EIGHTY = FIVE.replace(
    {
        "farm.turbines": 80,
        "schedule.teams": 6,
        "schedule.failures": {f"down_{turbine}": {"turbine": turbine, "repair_h": turbine} for turbine in (2, 4, 5)},
    }
)
SEEDS = range(10)


def mid_campaign(seed: int) -> omjax.Scenario:
    """Six tasks of different lengths and deadlines, each still open on a random half of the turbines."""
    random = np.random.default_rng(seed)
    tasks = {
        f"task_{place}": {
            "duration_h": hours,
            "deadline_day": day,
            "turbines": (np.flatnonzero(random.random(80) < share) + 1).tolist(),
        }
        for place, (hours, day, share) in enumerate(
            [(1, 7, 0.1), (1.5, 20, 0.5), (2, 30, 0.5), (3, 30, 0.5), (4, 50, 0.5), (5.5, 60, 0.5)]
        )
    }
    return EIGHTY.replace({"schedule.tasks": tasks})


def fleets() -> None:
    # A range of one value solves the program alone, without the strategies and the worth of knowing the rates.
    alone = {"farm.turbines": [RAMPION.farm.turbines]}
    runs = {
        name: functools.partial(omjax.plan_fleet, RAMPION, alone, program=name)
        for name in ("deterministic", "two-stage", "mean-fleet")
    }
    gaps = {name: run()["gap"].item() for name, run in runs.items()}
    taken_s = in_turns(runs | {"report": functools.partial(omjax.plan_fleet, RAMPION)})
    for name, gap in gaps.items():
        ratio = taken_s[name] / taken_s["deterministic"]
        print(f"Rampion, {name}: {taken_s[name]:.2f} s to a gap of {gap:.4%}, {ratio:.0f} times the deterministic.")
    print(f"Two-stage with the strategies and the worth of knowing the rates: {taken_s['report']:.1f} s.")


def schedules() -> None:
    cases = {
        "5 turbines, 1 team": lambda seed: FIVE,
        "80 turbines, 6 teams": lambda seed: EIGHTY,
        "80 turbines in mid-campaign": mid_campaign,
    }
    omjax.plan_schedule(FIVE)
    medians = []
    for name, case in cases.items():
        taken_s, gaps = [], []
        for seed in SEEDS:
            scenario = case(seed).replace({"schedule.today": f"{2001 + seed}-06-01"})
            start = time.perf_counter()
            gaps.append(omjax.plan_schedule(scenario, seed=seed, gap=0.01).gap)
            taken_s.append(time.perf_counter() - start)
        medians.append(np.median(taken_s))
        print(
            f"{name}, 10 members: {medians[-1]:.2f} s in the median of {len(SEEDS)} mornings, "
            f"{medians[-1] / medians[0]:.1f} times the first case. The slowest took {max(taken_s):.2f} s, "
            f"and the widest gap was {max(gaps):.2%}."
        )


def main() -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    fleets()
    schedules()


if __name__ == "__main__":
    main()
