"""The figures of Cao (2015) for Egmond aan Zee, beside those of omjax.

J. Cao, Operation & Maintenance of Offshore Wind Farms: Model Validation and Expansion, TU Delft, 2015.
All inputs are those of the `owez` example. docs/validation.md explains the differences.
"""

import math
import warnings

import jax
import numpy as np
import pandas as pd
from scipy.special import gamma, ndtr

import omjax
from omjax_kernels.access import storms
from omjax_kernels.distributions import binomial
from omjax_kernels.logistics import flights
from omjax_kernels.maths import numerics

YEAR_H = 8760
CLASSES = ["lifting", "diagnosis", "minor", "proactive"]
PARTS = ["gearbox", "generator", "blade", "emc_filter", "anemometer"]
INTERVALS_H = [730, 1460, 2190, 4380, 8760]
AVAILABILITIES = [0.97, 0.98, 0.99, 0.999, 0.9999]
TABLE_F1_Z = [1.88, 2.05, 2.33, 3.09, 4.00]
FITTED_LPC = 0.16223
"""The cost of energy without stock, in EUR/kWh: the one constant fitted to Appendix G."""

# By interval, then part, then spares availability.
APPENDIX_H = np.array(
    [
        [[1, 1, 1, 1, 2], [1, 1, 1, 1, 2], [1, 1, 1, 2, 2], [0, 0, 0, 1, 1], [1, 1, 1, 1, 1]],
        [[2, 2, 2, 2, 3], [2, 2, 2, 2, 3], [2, 2, 2, 3, 3], [1, 1, 1, 1, 1], [2, 2, 2, 2, 2]],
        [[2, 3, 3, 3, 3], [2, 3, 3, 3, 3], [3, 3, 3, 4, 4], [1, 1, 1, 1, 1], [2, 2, 2, 3, 3]],
        [[4, 5, 5, 5, 6], [4, 5, 5, 5, 6], [6, 6, 6, 6, 7], [1, 2, 2, 2, 2], [4, 4, 4, 5, 5]],
        [[8, 8, 8, 9, 10], [8, 8, 8, 9, 10], [11, 11, 11, 12, 13], [3, 3, 3, 3, 4], [7, 7, 7, 8, 9]],
    ]
)
# By interval, then spares availability.
APPENDIX_G = np.array(
    [
        [0.16301, 0.16278, 0.16254, 0.16234, 0.16237],
        [0.16309, 0.16285, 0.16261, 0.16241, 0.16244],
        [0.16310, 0.16291, 0.16268, 0.16248, 0.16246],
        [0.16326, 0.16307, 0.16283, 0.16262, 0.16266],
        [0.16355, 0.16331, 0.16307, 0.16293, 0.16296],
    ]
)

OWEZ = omjax.load("owez")
YEAR_2010 = OWEZ.replace({"stock": None})
YEAR_2009 = YEAR_2010.replace({"failures.proactive.rate_per_year": 1.168})
COMBINED_ACCESS = {"vessels.helicopter.count": 1}

Row = tuple[str, float, float]


def headline_figures() -> list[Row]:
    """Availability, failures, downtime and energy."""
    y2009, y2010 = omjax.evaluate(YEAR_2009), omjax.evaluate(YEAR_2010)
    flown = omjax.evaluate(YEAR_2010.replace(COMBINED_ACCESS))
    down = {name: y2009[f"failure_downtime_h.{name}"] for name in CLASSES}
    return [
        ("Availability 2009, % (two inputs fitted to it)", 84.6, 100 * y2009.availability),
        ("Availability 2010, %", 94.4, 100 * y2010.availability),
        ("Availability 2010 with a helicopter, %", 94.76, 100 * flown.availability),
        *(
            (f"Failures a turbine-year 2009, {name}", published, y2009[f"failures_per_year.{name}"])
            for name, published in zip(CLASSES, [0.567, 1.357, 0.636, 1.102], strict=True)
        ),
        ("Downtime 2009, lifting classes, h", 1165.0, down["lifting"] + down["proactive"]),
        ("Downtime 2009, other classes, h", 136.4, down["diagnosis"] + down["minor"]),
        ("Downtime 2009, service, h", 46.0, y2009["downtime_h.service"]),
        ("Energy 2010, GWh (farm.efficiency fitted to it)", 322.6, y2010.energy_mwh / 1000),
        ("Cost of energy 2010, EUR/MWh (prices assumed)", 157.6, y2010.lcoe),
    ]


def table_5_5() -> list[Row]:
    """Flights for the thesis's 915 failures, with a visit every 24 h and two crews to a flight."""
    p_fail = -math.expm1(-24 * (1 / 6100 + 1 / 13000))
    chances = [float(binomial.expectation(lambda count, n: 1.0 * (count == n), 36, p_fail, n)) for n in range(3)]
    return [
        *((f"Chance of {n} failures in a day", p, chances[n]) for n, p in enumerate([0.812, 0.170, 0.017])),
        ("Flights, weighted as published", 1742, 915 * float(flights.flights_per_failure_as_published(36, p_fail, 2))),
        ("Flights, weighted by failure as omjax does", 1742, 915 * float(flights.flights_per_failure(36, p_fail, 2))),
    ]


def _stock_sweep(availabilities: list[float]) -> pd.DataFrame:
    farm = OWEZ.replace({"stock.method": "normal", "stock.order_cost": 0} | COMBINED_ACCESS)
    grid = {"stock.interval_h": INTERVALS_H, "stock.availability": availabilities}
    return omjax.sweep(farm, grid, precision="double")


def appendix_h(availabilities: list[float]) -> np.ndarray:
    """Stock levels in the order of `APPENDIX_H`."""
    levels = _stock_sweep(availabilities)[[f"stock.{part}" for part in PARTS]]
    return levels.to_numpy().reshape(5, 5, 5).transpose(0, 2, 1)


def appendix_g() -> np.ndarray:
    """Costs of energy by eq. 6-10 as printed, from our holding cost and our downtime for want of parts."""
    stocked, short = _stock_sweep(list(ndtr(TABLE_F1_Z))), _stock_sweep(AVAILABILITIES)
    rate, years, energy_kwh, availability = 1.1 / 1.025 - 1, 20, 3.229e8, 0.9476
    holding = stocked["cost.stock_holding"] * sum((1 + rate) ** -year for year in range(years))
    shortage = short["downtime_h.spares"] / (YEAR_H * short.availability)
    return ((FITTED_LPC + holding / (years * energy_kwh)) / (1 - shortage / availability)).to_numpy().reshape(5, 5)


def logic_checks() -> list[tuple[str, bool, list[Row]]]:
    """The six checks of section 4.4: the claim, whether it holds here, and the figures."""
    base = omjax.evaluate(YEAR_2009)
    rates = np.array([YEAR_H / 14600, YEAR_H / 6100, YEAR_H / 13000, 1.168])
    hazard_per_h, mean_storm_h = rates.sum() / YEAR_H, 19.5 * gamma(1 + 1 / 0.65)

    def failures(result: pd.Series) -> np.ndarray:
        return result[[f"failures_per_year.{name}" for name in CLASSES]].to_numpy()

    def with_changes(changes: dict[str, float]) -> pd.Series:
        return omjax.evaluate(YEAR_2009.replace(changes))

    def class_downtime(result: pd.Series) -> float:
        return sum(result[f"downtime_h.{cause}"] for cause in ("storm", "catch_up", "repair", "crew"))

    def down_in_a_storm_h(mtbf_h: float) -> float:
        return float(mean_storm_h * storms.storm_averages(19.5, 0.65, 1 / mtbf_h + hazard_per_h, 36, 6).down)

    def after_storms(fraction: float) -> np.ndarray:
        running = float(storms.storm_averages(19.5, 0.65, hazard_per_h, 36, 6).running)
        in_calm = (1 - fraction) / (fraction * running + 1 - fraction)
        return 36 * 20 * in_calm * failures(with_changes({"site.storms.fraction": fraction}))

    density = jax.grad(lambda hours: numerics.first_failure(hazard_per_h * hours)[0])
    at_start, much_later = (float(density(hours)) / hazard_per_h for hours in (0.0, 1e5))
    downtime = [
        class_downtime(base),
        class_downtime(with_changes({"crew.technicians": 60, "vessels.boat.count": 5})),
        class_downtime(with_changes({"site.storms.fraction": 0.001})),
        rates @ [103, 6, 5, 95],
    ]
    far = with_changes({"site.distance_km": 30})
    stormy, calm = after_storms(0.6), after_storms(0.05)
    return [
        (
            "In a storm, the density of failure starts at the hazard and falls to zero",
            math.isclose(at_start, 1, rel_tol=1e-6) and much_later < 1e-6,
            [("Density over hazard at the start", 1, at_start), ("The same after 100,000 h", 0, much_later)],
        ),
        (
            "There are fewer failures than at a constant rate, 3.88 a year",
            bool((failures(base) < rates).all()),
            [("Failures a turbine-year", 3.66, failures(base).sum())],
        ),
        (
            "Downtime falls towards the bare repair time with more crews and with fewer storms",
            bool((np.diff(downtime) < 0).all()),
            list(
                zip(
                    ["Four classes, h", "With 20 crews", "With storm fraction 0.001", "Bare repair time"],
                    [933.9, 783.9, 483.6, 184.7],
                    downtime,
                    strict=True,
                )
            ),
        ),
        (
            "As the time between failures shrinks, downtime in a storm nears the storm's length",
            down_in_a_storm_h(30) < down_in_a_storm_h(3) < mean_storm_h < 1.05 * down_in_a_storm_h(1),
            [
                ("Mean storm, h", 26.6, mean_storm_h),
                ("Down in one storm with an MTBF of 30 h", 23.8, down_in_a_storm_h(30)),
                ("The same with 3 h, against the figure for 30 h", 23.8, down_in_a_storm_h(3)),
            ],
        ),
        (
            "At 30 km, availability is lower, and downtime in storms is almost the same",
            far.availability < base.availability and abs(far["downtime_h.storm"] / base["downtime_h.storm"] - 1) < 0.05,
            [("Change in storm downtime, minutes", 10, 60 * abs(far["downtime_h.storm"] - base["downtime_h.storm"]))],
        ),
        (
            "With few storms, the failures outside them near those at a constant rate",
            bool((stormy < calm).all() and np.allclose(calm, 36 * 20 * rates, rtol=0.15)),
            [
                (f"{name}, storm fraction {fraction}", figure, value)
                for fraction, published, ours in (
                    (0.6, [162, 389, 183, 317], stormy),
                    (0.05, [388, 927, 435, 754], calm),
                )
                for name, figure, value in zip(CLASSES, published, ours, strict=True)
            ],
        ),
    ]


def _show(title: str, rows: list[Row]) -> None:
    print(f"\n{title}\n  {'':52}{'published':>11}{'ours':>11}{'difference':>12}")
    for name, published, ours in rows:
        print(f"  {name:52}{published:11.5g}{ours:11.5g}{ours - published:+12.3g}")


def main() -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    _show("Egmond aan Zee, without the stock model", headline_figures())
    _show("Table 5-5", table_5_5())
    same = [(appendix_h(list(shares)) == APPENDIX_H).sum() for shares in (ndtr(TABLE_F1_Z), AVAILABILITIES)]
    _show("Appendix H", [("Levels equal, with the z of Table F-1", 125, same[0]), ("With exact z", 125, same[1])])
    costs = appendix_g()
    row, column = np.unravel_index(costs.argmin(), costs.shape)
    _show(
        f"Appendix G, EUR/kWh, with {FITTED_LPC} fitted as the cost without stock",
        [
            ("Lowest cost", APPENDIX_G.min(), costs.min()),
            ("Its interval, h", 730, INTERVALS_H[row]),
            ("Its spares availability", 0.999, AVAILABILITIES[column]),
            ("Largest difference in the 25 cells", 0, np.abs(costs - APPENDIX_G).max()),
        ],
    )
    for number, (claim, holds, rows) in enumerate(logic_checks(), 1):
        _show(f"Section 4.4, check {number}. {claim}: {'holds' if holds else 'FAILS'}", rows)


if __name__ == "__main__":
    main()
