"""Tuning the simulation beside brute force, on ten farms: python -m studies.simulated_tuning [FOLDER]

Brute force takes about half an hour. A folder keeps what it found, for the next run.
"""

import json
import sys
import time
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

import omjax

TECHNICIANS, BOATS, SHIFT = "crew.technicians", "vessels.ctv.count", "crew.shift_h"
CHARTER, THRESHOLD = "vessels.heavy_lift.charter_h", "vessels.heavy_lift.request_threshold"
LENIENT = dict.fromkeys(("crew.jobs_per_shift", "crew.unfinished_first", "service.annual.stays_stopped"))
SEEDS = {"brute force": 101, "judging": 202}
JUDGING = 2048


class Farm(NamedTuple):
    source: str
    turbines: int
    years: int
    changes: Mapping[str, Any]
    knobs: dict[str, tuple[float, float]]
    least: Mapping[str, float] = {}
    """The requirements."""

    def scenario(self, histories: int = 256) -> omjax.Scenario:
        size = {"farm.turbines": self.turbines, "farm.life_years": self.years, "simulation.histories": histories}
        return omjax.load(self.source).replace({**size, **self.changes, "model": "simulation", "alternatives": None})


FARMS = {
    "Dinwoodie": Farm("dinwoodie", 80, 3, {}, {TECHNICIANS: (8, 60), BOATS: (1, 6), CHARTER: (96, 1344)}),
    "Dinwoodie, lenient": Farm(
        "dinwoodie",
        40,
        3,
        LENIENT | {"vessels.ctv.wave_limit_m": 2},
        {TECHNICIANS: (5, 30), BOATS: (1, 4), CHARTER: (96, 1344), THRESHOLD: (1, 4)},
        {"availability": 0.935},
    ),
    "Dinwoodie, far out": Farm(
        "dinwoodie",
        30,
        4,
        {"site.distance_km": 90, "vessels.ctv.wave_limit_m": 1.8},
        {
            TECHNICIANS: (5, 36),
            BOATS: (1, 5),
            "crew.shift_start_h": (4, 12),
            CHARTER: (96, 1344),
            THRESHOLD: (1, 4),
            "vessels.field_support.charter_h": (48, 1000),
        },
    ),
    "Besnard": Farm("besnard", 100, 2, {}, {TECHNICIANS: (6, 48), BOATS: (1, 5), "vessels.helicopter.count": (0, 2)}),
    "Besnard, offshore base": Farm(
        "besnard",
        100,
        2,
        {"site.base.location": "offshore", "site.base.distance_km": 4, "crew.cost_per_year": 160_000},
        {
            TECHNICIANS: (3, 30),
            BOATS: (1, 4),
            "crew.shifts_per_day": (1, 2),
            "service.annual.season_start_month": (1, 6),
            "service.annual.season_end_month": (7, 12),
        },
        {"service_done.annual": 0.98},
    ),
    "Egmond aan Zee": Farm(
        "owez",
        36,
        5,
        {},
        {
            TECHNICIANS: (3, 24),
            "vessels.boat.count": (1, 3),
            "stock.interval_h": (168, 4380),
            "stock.availability": (0.7, 0.9999),
        },
    ),
    "Egmond aan Zee, stock levels": Farm(
        "owez",
        36,
        5,
        {},
        {TECHNICIANS: (3, 24), "vessels.helicopter.count": (0, 2)}
        | {f"stock.parts.{part}.level": (0, 12) for part in ("gearbox", "generator", "blade")},
    ),
    "Huang": Farm(
        "huang",
        50,
        5,
        {},
        {TECHNICIANS: (2, 24), "vessels.small_boat.count": (1, 4), "vessels.supply_boat.count": (1, 3), SHIFT: (8, 12)},
    ),
    "840 MW": Farm(
        "spares",
        70,
        2,
        {},
        {
            TECHNICIANS: (12, 72),
            BOATS: (1, 6),
            "stock.interval_h": (168, 4380),
            "stock.availability": (0.5, 0.999),
            "vessels.jack_up.request_threshold": (1, 5),
        },
    ),
    "Task 26": Farm(
        str(Path(__file__).with_name("iea26.yaml")),
        40,
        2,
        {"failures.export_cable.rate_per_year": 0.05, "failures.array_cable.units": 40},
        {
            TECHNICIANS: (4, 30),
            BOATS: (1, 4),
            "vessels.jack_up.charter_h": (120, 960),
            "vessels.jack_up.request_threshold": (1, 5),
        },
        {"service_done.annual": 0.95},
    ),
}


def simulated(farm: Farm, designs: Any, histories: int, seed: int, **options: Any) -> pd.DataFrame:
    """From the best design: first those that meet the requirements."""
    metrics = ["total_cost", *farm.least]
    table = omjax.sweep(farm.scenario(histories), designs, metrics=metrics, precision="double", seed=seed, **options)
    short = sum(((bound - table[name]).clip(lower=0) for name, bound in farm.least.items()), 0.0)
    return table.assign(short=short).sort_values(["short", "total_cost"])


def brute_force(farm: Farm) -> dict[str, Any]:
    """1,024 designs, 256 more around the best of those, and then the best on more and more histories."""
    knobs, seed = list(farm.knobs), SEEDS["brute force"]
    wide = simulated(farm, farm.knobs, 64, seed, samples=1024)
    around = {path: (wide[path].head(12).min(), wide[path].head(12).max()) for path in knobs}
    table = pd.concat([wide, simulated(farm, around, 64, seed, samples=256)]).sort_values(["short", "total_cost"])
    histories = 64 * len(table)
    for count, each in ((24, 512), (4, 2048)):
        table = simulated(farm, table[knobs].drop_duplicates().head(count), each, seed)
        histories += each * len(table)
    return {"values": table[knobs].head(1).to_dict("records")[0], "histories": histories}


def compared(farm: Farm, brute: Mapping[str, Any]) -> dict[str, Any]:
    """Both answers on the same histories, which neither search has seen."""
    started, require = time.perf_counter(), [f"{name}>={bound}" for name, bound in farm.least.items()]
    tuned = omjax.tune(farm.scenario(), farm.knobs, minimize="total_cost", require=require)
    seconds = time.perf_counter() - started
    both = simulated(farm, pd.DataFrame([tuned.values, brute["values"]]), JUDGING, SEEDS["judging"]).sort_index()
    return {
        "knobs": len(farm.knobs),
        "above brute force, %": 100 * (both["total_cost"][0] / both["total_cost"][1] - 1),
        "histories": tuned.histories,
        "of brute force's, %": 100 * tuned.histories / brute["histories"],
        "seconds": seconds,
        "requirement holds": ("yes" if both["short"][0] == 0 else "no") if require else "",
    }


def kept(name: str, folder: Path | None) -> dict[str, Any]:
    file = folder / f"{name}.json" if folder else None
    if file and file.exists():
        return json.loads(file.read_text())
    found = brute_force(FARMS[name])
    if file:
        file.write_text(json.dumps(found))
    return found


def main(folder: Path | None) -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    rows = {name: compared(farm, kept(name, folder)) for name, farm in FARMS.items()}
    print(pd.DataFrame.from_dict(rows, orient="index").round(2).to_string())


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else None)
