"""The backlog model beside the simulation on 200 random designs: python -m studies.backlog_against_simulation"""

import sys
import warnings

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

import omjax
from studies.long_series import NORTH_SEA, read_site
from studies.reference_cases import FITTED

SITES = {"calm": "Horns Rev 3", "rough": NORTH_SEA}
DESIGNS_A_SITE = 100
HISTORIES = 128
METRICS = ["availability", "opex"]


def random_designs(count: int, seed: int) -> pd.DataFrame:
    """Variations on the Dinwoodie farm. Its own 20 technicians are one for every four turbines."""
    random = np.random.default_rng(seed)

    def spread(low: float, high: float) -> np.ndarray:
        return np.exp(random.uniform(np.log(low), np.log(high), count))

    turbines, factor = spread(20, 200).round(), spread(0.5, 2)
    technicians = np.maximum((turbines * np.sqrt(factor) * spread(0.1, 0.5)).round(), 5)
    return pd.DataFrame(
        {
            "farm.turbines": turbines,
            "farm.failure_factor": factor,
            "crew.technicians": technicians,
            "site.distance_km": random.uniform(10, 70, count),
            "vessels.ctv.count": np.maximum((technicians / 12 * spread(0.7, 2)).round(), 1),
            "vessels.ctv.wave_limit_m": random.uniform(1.2, 2.5, count),
            "vessels.field_support.mobilisation_h": spread(100, 1000),
            "vessels.field_support.charter_h": spread(100, 1000),
            "vessels.heavy_lift.mobilisation_h": spread(300, 2200),
            "vessels.heavy_lift.charter_h": spread(170, 1400),
            "vessels.heavy_lift.request_threshold": random.integers(1, 4, count),
        }
    )


def both_models(site: str, designs: pd.DataFrame) -> pd.DataFrame:
    """Each design by each model, with default practices. The wind of Horns Rev 3 is at hub height."""
    weather = read_site(site)
    weather.attrs["wind_height_m"] = weather.attrs["wind_height_m"] or 90
    farm = omjax.load("dinwoodie").replace(FITTED | {"simulation.histories": HISTORIES})
    errors = [f"standard_error.{metric}" for metric in METRICS]
    simulated = omjax.sweep(farm, designs, metrics=METRICS + errors, model="simulation", weather=weather)
    return simulated.join(omjax.sweep(farm, designs, metrics=METRICS, weather=weather)[METRICS].add_prefix("backlog."))


def plot(table: pd.DataFrame, path: str) -> None:
    figure = Figure(figsize=(11, 8), dpi=120, layout="constrained")
    (availability, opex), (points, percent) = figure.subplots(2, 2, sharex="col", height_ratios=[2, 1])
    for site, rows in table.groupby("site"):
        availability.scatter(100 * rows["availability"], 100 * rows["backlog.availability"], s=12, label=f"{site} site")
        opex.scatter(rows["opex"] / 1e6, rows["backlog.opex"] / 1e6, s=12)
        points.scatter(100 * rows["availability"], rows["points"], s=12)
        percent.scatter(rows["opex"] / 1e6, rows["percent"], s=12)
    for above, below, name, target, unit in (
        (availability, points, "availability (%)", 0.5, "points"),
        (opex, percent, "opex (£m a year)", 3, "%"),
    ):
        above.axline((above.get_xlim()[0],) * 2, slope=1, color="0.6", linewidth=0.8, zorder=0)
        above.set_ylabel(f"backlog: {name}")
        below.axhspan(-target, target, color="0.9", zorder=0)
        below.set(xlabel=f"simulation: {name}", ylabel=f"backlog less simulation ({unit})")
    availability.legend()
    figure.savefig(path)


def main() -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    tables = [
        both_models(site, random_designs(DESIGNS_A_SITE, seed)).assign(site=name)
        for seed, (name, site) in enumerate(SITES.items())
    ]
    table = pd.concat(tables, ignore_index=True)
    table["points"] = 100 * (table["backlog.availability"] - table["availability"])
    table["percent"] = 100 * (table["backlog.opex"] / table["opex"] - 1)
    close = (table["points"].abs() <= 0.5) & (table["percent"].abs() <= 3)
    print(
        f"{len(table)} designs, with availability from "
        f"{table['availability'].min():.1%} to {table['availability'].max():.1%}."
    )
    print(f"Within 0.5 points and 3% of opex: {close.mean():.1%}.")
    worst = table["points"][table["availability"] > 0.7].abs().max()
    print(f"Largest difference where availability is above 70%: {worst:.2f} points.")
    noise = {
        "noise, points": 100 * table["standard_error.availability"],
        "noise, %": 100 * table["standard_error.opex"] / table["opex"],
    }
    print(table[["points", "percent"]].assign(**noise).describe(percentiles=[0.05, 0.5, 0.95]).round(2).to_string())
    print(table.groupby("site")[["points", "percent"]].quantile([0.05, 0.5, 0.95]).round(2).to_string())
    path = sys.argv[1] if sys.argv[1:] else "backlog_against_simulation.png"
    plot(table, path)
    print(f"The plot is in {path}.")


if __name__ == "__main__":
    main()
