"""The case study of Huang et al., beside the vessel-queue model.

L. Huang, J. Cao, Y. Fu and S. Wei, Modeling of Operational Availability of Offshore Wind Turbines.
All inputs are those of the `huang` example. docs/validation.md explains the differences.
Two are fitted: `crew.whole_days` to the availability with repairs alone, and the closed season to that with no queue.
"""

import itertools
import warnings

import pandas as pd
from scipy.optimize import brentq

import omjax

FARM = omjax.load("huang")
PUBLISHED = {"repairs only": 0.9935, "no queue": 0.9579, "one of each": 0.8815, "three boats": 0.9499}
TARGET = 0.95
SIZES = [50, 100, 300, 500, 1000, 2000]
COUNTS = {name: f"vessels.{name}.count" for name in FARM.vessels}


def fitted(good_days: float) -> omjax.Scenario:
    """The farm with the closed season that gives the published availability with no queue."""

    def with_season(closed_h: float) -> omjax.Scenario:
        return FARM.replace({"site.access.good_days": good_days, "site.access.closed_season_h": closed_h})

    def excess(closed_h: float) -> float:
        return float(omjax.evaluate(with_season(closed_h))["availability_with.no_queue"]) - PUBLISHED["no queue"]

    return with_season(round(brentq(excess, 0, 4000, xtol=0.01)))


def four_availabilities(farm: omjax.Scenario) -> dict[str, float]:
    """In the order of `PUBLISHED`."""
    one, three = (omjax.evaluate(farm.replace({COUNTS["small_boat"]: boats})) for boats in (1, 3))
    ours = (
        one["availability_with.repairs_only"],
        one["availability_with.no_queue"],
        one.availability,
        three.availability,
    )
    return dict(zip(PUBLISHED, ours, strict=True))


def by_number_of_vessels() -> pd.DataFrame:
    """Availability with more of one kind, and one of each other kind."""
    grid = omjax.sweep(FARM, dict.fromkeys(COUNTS.values(), range(1, 7)), metrics=["availability"], precision="double")
    alone = {
        name: grid[(grid[[p for p in COUNTS.values() if p != path]] == 1).all(axis=1)] for name, path in COUNTS.items()
    }
    return pd.DataFrame({name: rows.set_index(COUNTS[name]).availability for name, rows in alone.items()}).T


def vessels_needed() -> pd.DataFrame:
    """The fewest of each kind that keep `TARGET` when the others have no queue."""
    ample = dict.fromkeys(COUNTS.values(), 400) | {"crew.technicians": 2000}
    needed = {}
    for name, path in COUNTS.items():
        grid = omjax.sweep(FARM.replace(ample), {"farm.turbines": SIZES, path: range(1, 201)}, metrics=["availability"])
        needed[name] = grid[grid.availability >= TARGET].groupby("farm.turbines")[path].min()
    table = pd.DataFrame(needed)
    return table.assign(turbines_a_boat=table.index / table.small_boat).T


def sensitivities(section: str, key: str) -> pd.DataFrame:
    """Points of availability gained when each input is 30% lower, and 30% higher. The paper does not give its fleet."""
    values, gains = {name: getattr(item, key) for name, item in getattr(FARM, section).items()}, {}
    for boats, change in itertools.product((1, 3), (-0.3, 0.3)):
        farm = FARM.replace({COUNTS["small_boat"]: boats})
        changed = {name: farm.replace({f"{section}.{name}.{key}": v * (1 + change)}) for name, v in values.items()}
        availability = pd.Series({name: omjax.evaluate(other).availability for name, other in changed.items()})
        gains[f"small boats: {boats}", f"{change:+.0%}"] = 100 * (availability - omjax.evaluate(farm).availability)
    return pd.DataFrame(gains).sort_values(("small boats: 1", "+30%"))


def main() -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    ours = {}
    for good_days in (0.5, 0.8, 1.0):
        farm = fitted(good_days)
        label = f"good days {good_days} (assumed), closed season {farm.site.access.closed_season_h:.0f} h (fitted)"
        ours[label] = four_availabilities(farm)
    ours["the example without whole_days"] = four_availabilities(FARM.replace({"crew.whole_days": False}))
    rates, leads = sensitivities("components", "rate_per_year"), sensitivities("failures", "lead_time_h")
    for title, table, digits in (
        ("Availability of 50 turbines, with whole_days fitted", pd.DataFrame({"published": PUBLISHED} | ours).T, 4),
        ("Availability by the number of one kind of vessel, with one of each other", by_number_of_vessels(), 4),
        (f"Vessels for an availability of {TARGET}. Published: a boat for 15 to 20 turbines", vessels_needed(), 0),
        ("Points gained by a failure rate. Published: inverter, gearbox and electrical lead", rates, 3),
        ("Points gained by a lead time. Published: that of internal_crane leads", leads, 3),
    ):
        print(f"\n{title}\n{table.to_string(float_format=f'{{:.{digits}f}}'.format)}")


if __name__ == "__main__":
    main()
