"""Three strategies for a blade, beside section 4.3 of Besnard (2013): python -m studies.blades [PICTURE]

F. Besnard, On maintenance optimization for offshore wind farms, Chalmers, 2013. All inputs are those of the `blades`
example, where the costs and the chances of detection are assumed. docs/validation.md says which patterns hold.
"""

import sys

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

import omjax

BLADE = omjax.load("blades")
INTERVAL, TO_FAILURE = "blade_inspection.interval_h", "blade_inspection.crack_to_failure_years"
MONTH_H = 730
PUBLISHED = pd.DataFrame({"rank": [3, 2, 1], "months": [3, 6, None]}, ["visual", "instrumented", "online"])
COLOURS = {"visual": "#E69F00", "instrumented": "#009E73", "online": "#0072B2"}
YEARS = [0.1, 0.15, 0.25, 0.35, 0.5, 0.7, 1, 1.5, 2, 3, 4, 5, 7, 10]


def costs() -> pd.DataFrame:
    """That of each strategy, by the time from crack to failure and the months between inspections."""
    grid = {TO_FAILURE: YEARS, INTERVAL: np.geomspace(0.25, 60, 4000) * MONTH_H}
    table = omjax.sweep(BLADE, grid, metrics="life_cycle_cost_with", precision="double")
    table = table.set_index([table[TO_FAILURE].rename("years"), (table[INTERVAL] / MONTH_H).rename("months")])
    return table.drop(columns=list(grid)).rename(columns=lambda name: name.partition(".")[2])


def spread() -> pd.DataFrame:
    """Of each strategy in 200,000 lives, at its best interval."""
    rows = {}
    for name in COLOURS:
        blade = BLADE.replace({"blade_inspection.strategy": name})
        if name != "online":
            blade = blade.replace(omjax.tune(blade, {INTERVAL: (168, 43_800)}, minimize="life_cycle_cost").values)
        metrics = omjax.evaluate(blade.replace({"simulation.histories": 200_000}))
        statistics = ("drawn", "standard_error", "sd", "p10", "p50", "p90")
        rows[name] = {"exact": metrics["life_cycle_cost"]} | {s: metrics[f"{s}.life_cycle_cost"] for s in statistics}
    return pd.DataFrame(rows).T


def main() -> None:
    table = costs()
    lowest = table.groupby("years").min()
    months = table.groupby("years").idxmin().drop(columns="online").map(lambda place: place[1])
    ours = pd.DataFrame({"rank": lowest.loc[1].rank(), "months": months.loc[1], "cost": lowest.loc[1]})
    print(
        "With a year from crack to failure",
        pd.concat({"published": PUBLISHED, "omjax": ours}, axis=1).round(1),
        sep="\n",
    )
    both = pd.concat({"lowest cost, EUR": lowest.round(), "months": months.round(1)}, axis=1)
    print("\nBy the years from crack to failure", both, sep="\n")
    print("\nThe spread of the cost between lives, EUR", spread().round(), sep="\n")

    figure = Figure(figsize=(11, 4.2), dpi=120, layout="constrained")
    left, right = figure.subplots(1, 2)
    for name, colour in COLOURS.items():
        left.plot(table.loc[1].loc[0.5:24, name] / 1000, color=colour, label=name)
        right.plot(lowest[name] / 1000, "o-", color=colour, label=name)
    left.set(xlabel="Interval between inspections (months)", ylabel="Life-cycle cost of a blade (EUR thousand)")
    right.set(xlabel="Mean time from crack to failure (years)", ylabel="The same at the best interval (EUR thousand)")
    left.legend()
    figure.savefig(sys.argv[1] if sys.argv[1:] else "blades.png")


if __name__ == "__main__":
    main()
