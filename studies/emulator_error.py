"""An emulator's stated error beside an independent check: python -m studies.emulator_error [HISTORIES]

Each is trained for a minute, or on so many histories. The check is a sweep of the simulation itself.
"""

import sys
import time
import warnings
from typing import Any

import pandas as pd

import omjax
from studies.reference_cases import FITTED

BOUNDS = {
    "crew.technicians": (10, 40),
    "vessels.ctv.count": (1, 5),
    "vessels.ctv.wave_limit_m": (1.25, 2.5),
    "site.distance_km": (15, 80),
    "farm.failure_factor": (0.6, 1.4),
    "vessels.ctv.speed_km_h": (30, 50),
    "vessels.heavy_lift.mobilisation_h": (500, 2200),
    "vessels.heavy_lift.charter_h": (336, 1000),
}
PRACTICES = {"strict, as in the example": {}, "default": FITTED}
METRICS = ["availability", "total_cost"]


def simulated(farm: omjax.Scenario) -> pd.DataFrame:
    """Those of 192 fresh designs that are above 80%. Their noise is about 0.04 points and 0.6%, and is left in."""
    farm = farm.replace({"simulation.histories": 64})
    table = omjax.sweep(farm, BOUNDS, samples=192, metrics=METRICS, model="simulation", seed=99)
    return table[table["availability"] > 0.8]


def checked(farm: omjax.Scenario, truth: pd.DataFrame, histories: int | None) -> dict[str, Any]:
    started = time.perf_counter()
    emulator = omjax.emulate(farm, BOUNDS, histories=histories)
    seconds, stated = time.perf_counter() - started, 100 * emulator.errors["error"]
    found = omjax.sweep(farm, truth[list(BOUNDS)], metrics=METRICS, emulator=emulator)
    return {
        "seconds": seconds,
        "histories": emulator.histories,
        "designs checked": len(truth),
        "availability, points: stated": stated["availability"],
        "found": 100 * (found["availability"] - truth["availability"]).abs().quantile(0.9),
        "total cost, %: stated": stated["total_cost"],
        "found ": 100 * (found["total_cost"] / truth["total_cost"] - 1).abs().quantile(0.9),
    }


def main(histories: int | None) -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    farms = {name: omjax.load("dinwoodie").replace(changes) for name, changes in PRACTICES.items()}
    rows = {name: checked(farm, simulated(farm), histories) for name, farm in farms.items()}
    print(pd.DataFrame.from_dict(rows, orient="index").round(2).to_string())


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else None)
