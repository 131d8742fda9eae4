"""Five turbines over 60 days, beside chapter 6 of Besnard (2013): python -m studies.summer_service [SEEDS]

F. Besnard, On maintenance optimization for offshore wind farms, Chalmers, 2013. The thesis gives the tasks and the
failures. The prices, the shift and the weather are assumed: each seed has its own summer, failures and forecasts.
"""

import sys
import warnings

import pandas as pd

import omjax

FARM = omjax.load("summer-service").replace({"schedule.failures": None})
PUBLISHED = {"planned": 15_172, "early": 22_342}
SEEDS = 40


def one_summer(seed: int) -> dict[str, float]:
    """The first of five synthetic years. The others give the seasons."""
    replayed = omjax.plan_schedule(FARM, replay=True, weather=omjax.generate_weather(years=5, seed=seed), seed=seed)
    by_policy = replayed.cost.stack()
    return {f"{policy} {line}": value for (policy, line), value in by_policy.items()} | {"saving": replayed.saving}


def main() -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    runs = pd.DataFrame([one_summer(seed) for seed in range(int(sys.argv[1]) if sys.argv[1:] else SEEDS)])
    means = runs.drop(columns="saving").mean()
    means.index = pd.MultiIndex.from_tuples(name.split() for name in means.index)
    table = means.unstack(0, sort=False)
    table.loc["published service_cost"] = PUBLISHED
    print(f"Means of {len(runs)} summers, in EUR", table.round(2), sep="\n")
    for line in ("service_cost", "total_cost"):
        saved, early = runs[f"early {line}"] - runs[f"planned {line}"], runs[f"early {line}"]
        share = saved.mean() / early.mean()
        error = (saved - share * early).sem() / early.mean()
        print(f"Saved of {line}: {share:.1%}, with a standard error of {error:.1%}.")
    low, high = runs["saving"].quantile([0.1, 0.9])
    published = 1 - PUBLISHED["planned"] / PUBLISHED["early"]
    print(f"One summer saves {low:.0%} to {high:.0%} of service_cost (P10 to P90).")
    worse, as_good = (runs["saving"] < 0).sum(), (runs["saving"] >= published).sum()
    print(f"The published one saves {published:.0%}. Of ours, {as_good} save as much, and {worse} lose.")


if __name__ == "__main__":
    main()
