"""The worth of condition monitoring, beside section 4.2 of Besnard (2013): python -m studies.drive_train [PICTURE]

F. Besnard, On maintenance optimization for offshore wind farms, Chalmers, 2013. All inputs are those of the
`drive-train` example, where most are assumed. docs/validation.md says which patterns hold.
"""

import sys

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

import omjax

TURBINE = omjax.load("drive-train")
LIFE = "condition_monitoring.components.gearbox.mean_life_years"
PUBLISHED = {"life_cycle_cost_without": 710_000, "life_cycle_cost": 520_000, "benefit": 190_000, "break_even": 18}
COSTS = {
    "life_cycle_cost_without": ("Without monitoring", "#E69F00"),
    "life_cycle_cost": ("With monitoring", "#0072B2"),
}


def main() -> None:
    metrics = omjax.evaluate(TURBINE.replace({"simulation.histories": 200_000}))
    by_life = omjax.sweep(TURBINE, {LIFE: np.linspace(4, 40, 361)}, metrics="benefit", precision="double")
    metrics["break_even"] = np.interp(0, -by_life["benefit"], by_life[LIFE], right=np.nan)
    table = pd.DataFrame({"published": PUBLISHED, "omjax": metrics[list(PUBLISHED)]})
    print("EUR, and the gearbox's mean life in years", table.round(1), sep="\n")
    shares = table.loc["benefit"] / table.loc["life_cycle_cost_without"]
    print("Share saved: {:.0%} published, {:.0%} here".format(*shares))
    spread = {
        name: {s: metrics[f"{s}.{name}"] for s in ("drawn", "standard_error", "sd", "p10", "p90")} for name in COSTS
    }
    print("\nThe distributions, from 200,000 histories", pd.DataFrame(spread).round(), sep="\n")
    print(f"Monitoring pays in {metrics['chance_of_benefit']:.1%} of them.")

    figure = Figure(figsize=(11, 4.2), dpi=120, layout="constrained")
    left, right = figure.subplots(1, 2)
    left.plot(by_life[LIFE], by_life["benefit"] / 1000, color="#0072B2", label="omjax")
    left.plot([PUBLISHED["break_even"]], [0], "o", color="black", label="Published break-even")
    left.axhline(0, color="grey", linewidth=0.8)
    left.set(xlabel="Mean life of the gearbox (years)", ylabel="Benefit of monitoring (EUR thousand)")
    for name, (label, colour) in COSTS.items():
        right.plot(
            np.array(metrics.attrs["percentiles"][name][:-1]) / 1000, 100 - np.arange(100), color=colour, label=label
        )
    right.set(xlabel="Life-cycle cost (EUR thousand)", ylabel="Chance of a higher cost (%)")
    for axes in (left, right):
        axes.legend()
    figure.savefig(sys.argv[1] if sys.argv[1:] else "drive_train.png")


if __name__ == "__main__":
    main()
