"""The figures of Cao (2015) for Egmond aan Zee, beside those of omjax.

J. Cao, Operation & Maintenance of Offshore Wind Farms: Model Validation and Expansion, TU Delft, 2015.
All inputs are those of the `owez` and `owez-access` examples. docs/validation.md explains the differences.
"""

import itertools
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
TABLE_6_1_MTBF_H = dict(zip(PARTS, [48670, 48670, 36500, 182000, 57000], strict=True))
TABLE_5_6 = pd.DataFrame(
    {
        "lcoe": [157.6, 153.0, 162.2, 154.0],
        "energy_gwh": [322.6, 332.0, 322.9, 338.2],
        "availability": [0.9440, 0.9274, 0.9476, 0.9518],
    },
    ["boats", "boats_tuned", "combined", "combined_tuned"],
)
KNOBS = {
    "crew.technicians": (3, 30),
    "crew.shifts_per_day": (1, 2),
    "vessels.boat.count": (1, 4),
    "vessels.jack_up.collection_h": (0, 2190),
}
"""Assumed. A longer shift or a higher wave limit has no price here, so a tuner would take them for nothing."""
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
ACCESS = omjax.load("owez-access")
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
        ("Cost of energy 2010, EUR/MWh (waiting rate fitted)", 157.6, y2010.lcoe),
        *(
            (f"The same with a waiting rate of {rate:,} a day", 157.6, omjax.evaluate(farm).lcoe)
            for rate in (0, 50_000)
            for farm in [YEAR_2010.replace({"vessels.jack_up.waiting_day_rate": rate})]
        ),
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


def table_5_6() -> pd.DataFrame:
    """The four designs by omjax, as in `TABLE_5_6`."""
    table = omjax.sweep(ACCESS, metrics=["lcoe", "energy_mwh", "availability"], precision="double")
    table = table.set_index(table["alternative"].astype(str)).assign(energy_gwh=lambda t: t["energy_mwh"] / 1000)
    return table.loc[TABLE_5_6.index, TABLE_5_6.columns]


def tuned(design: str, knobs: dict[str, tuple[int, int]]) -> omjax.Tuned:
    """The lowest cost of energy from one of the first guesses."""
    return omjax.tune(ACCESS.alternative(design), knobs, minimize="lcoe", require="workload<=0.8")


def chapter_6() -> omjax.Scenario:
    """The farm with the conventions of the thesis's stock model, and its fixed cost fitted to `FITTED_LPC`."""
    bare = YEAR_2010.replace(COMBINED_ACCESS)
    base, finance, years = omjax.evaluate(bare), bare.finance, bare.farm.life_years
    # Eq. 6-5 discounts 20 payments from the start of each year, and eq. 6-10 spreads them over undiscounted energy.
    mean_worth = np.mean((1 + finance.discount_rate) ** -np.arange(years))
    return OWEZ.replace(
        {
            **COMBINED_ACCESS,
            **{f"stock.parts.{part}.mtbf_h": hours for part, hours in TABLE_6_1_MTBF_H.items()},
            **{f"stock.parts.{part}.used_by": None for part in PARTS},
            "stock.method": "normal",
            "stock.order_cost": 0,
            "stock.holding_rate": 0.1 * mean_worth,
            "finance.fixed_cost_per_year": finance.fixed_cost_per_year
            + (1000 * FITTED_LPC - base.lcoe) * base.energy_mwh,
        }
    )


def _stock_sweep(availabilities: list[float], changes: dict[str, float] | None = None) -> pd.DataFrame:
    grid = {"stock.interval_h": INTERVALS_H, "stock.availability": availabilities}
    return omjax.sweep(chapter_6().replace(changes or {}), grid, precision="double")


def appendix_h(availabilities: list[float]) -> np.ndarray:
    """Stock levels in the order of `APPENDIX_H`."""
    levels = _stock_sweep(availabilities)[[f"stock.{part}" for part in PARTS]]
    return levels.to_numpy().reshape(5, 5, 5).transpose(0, 2, 1)


def appendix_g(changes: dict[str, float] | None = None) -> np.ndarray:
    """The `lcoe` column of a sweep, in EUR/kWh and in the order of `APPENDIX_G`."""
    return _stock_sweep(list(ndtr(TABLE_F1_Z)), changes)["lcoe"].to_numpy().reshape(5, 5) / 1000


def waits_as_in_6_9() -> dict[str, float]:
    """Lead times that make a shortage weigh as in the thesis. They explain the miss, and are not the parts' own.

    A share s of waiting for each running hour takes about s times the availability from omjax's energy. Eq. 6-7 lets
    parts fail in every hour, and eq. 6-9 takes s over the availability.
    """
    weight = TABLE_5_6.availability["combined"] ** -2
    return {f"stock.parts.{name}.lead_time_h": weight * part.lead_time_h for name, part in OWEZ.stock.parts.items()}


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


def _show_table_5_6() -> None:
    sides = {"published": TABLE_5_6, "ours": table_5_6()}
    for name, side in sides.items():
        sides[name] = side.assign(rank=side.lcoe.rank(), gross_gwh=side.energy_gwh / side.availability)
    print("\nTable 5-6. Our tuned designs are our own", pd.concat(sides, axis=1).round(4).to_string(), sep="\n")
    one_shift = {path: ends for path, ends in KNOBS.items() if path != "crew.shifts_per_day"}
    for design, knobs in itertools.product(("boats", "combined"), (KNOBS, one_shift)):
        best = tuned(design, knobs)
        print(f"  {design}: {best.metrics['lcoe']:.1f} EUR/MWh and {best.metrics['availability']:.2%} at {best.values}")


def main() -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    _show("Egmond aan Zee, without the stock model", headline_figures())
    _show("Table 5-5", table_5_5())
    _show_table_5_6()
    same = [(appendix_h(list(shares)) == APPENDIX_H).sum() for shares in (ndtr(TABLE_F1_Z), AVAILABILITIES)]
    _show("Appendix H", [("Levels equal, with the z of Table F-1", 125, same[0]), ("With exact z", 125, same[1])])
    costs, weighed, in_full = (appendix_g(one) for one in ({}, waits_as_in_6_9(), {"stock.holding_rate": 0.1}))
    row, column = np.unravel_index(costs.argmin(), costs.shape)
    _show(
        f"Appendix G, EUR/kWh, with {FITTED_LPC} fitted as the cost without stock",
        [
            ("Lowest cost", APPENDIX_G.min(), costs.min()),
            ("Its interval, h", 730, INTERVALS_H[row]),
            ("Its spares availability", 0.999, AVAILABILITIES[column]),
            ("Largest difference in the 25 cells", 0, np.abs(costs - APPENDIX_G).max()),
            ("The same, with shortages weighed as in eq. 6-9", 0, np.abs(weighed - APPENDIX_G).max()),
            ("The same, with the whole holding rate of 10%", 0, np.abs(in_full - APPENDIX_G).max()),
        ],
    )
    for number, (claim, holds, rows) in enumerate(logic_checks(), 1):
        _show(f"Section 4.4, check {number}. {claim}: {'holds' if holds else 'FAILS'}", rows)


if __name__ == "__main__":
    main()
