"""Farms of today beside published results: python -m studies.new_farms

It imports and runs every project that comes with WOMBAT, sets NREL's two reference plants and the Task 49 case beside
their published figures, and finds the distance from which a ship beats boats.
"""

import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import omjax
from studies.wombat_imports import imported
from studies.wombat_runs import library_folder

PUBLISHED = {
    "base_osw_fixed.yaml": {"availability, %": 94.3, "by energy, %": 93.9, "opex per kW": 123.0},
    "base_osw_floating.yaml": {"availability, %": 92.0, "by energy, %": 92.0, "opex per kW": 144.6},
    "task49": {"availability, %": 79.6, "by energy, %": 77.7, "opex per kW": 96.5},
}
"""WOMBAT's means over 50, 50 and 20 seeds, from NREL's Cost of Wind Energy Review and its WAVES library."""
TASK_49_CHANGES = {
    "as rebuilt": {},
    "tugs that work in any weather": {
        f"vessels.tugs.{key}": None for key in ("wave_limit_m", "sailing_wave_limit_m", "wind_limit_m_s")
    },
    "tugs that work up to their limit for sailing": {"vessels.tugs.wave_limit_m": 3},
    "mooring in any weather": {"failures.replacement.mounting_h": 0, "failures.replacement.repair_h": 177.8 + 120},
    "no limit on berths": {"site.port.berths": None},
}


def figures(farm: omjax.Scenario) -> dict[str, float]:
    """Those that are published."""
    metrics = omjax.evaluate(farm)
    return {
        "availability, %": 100 * metrics["availability"],
        "by energy, %": 100 * metrics["energy_availability"],
        "opex per kW": metrics["opex_per_kw"],
        "of which undone work": metrics["opex_per_kw"] * metrics["cost.deferred"] / metrics["opex"],
    }


def task_49() -> omjax.Scenario:
    """On its own weather, which comes with WOMBAT. The layout is assumed, and is that of `floating-1gw`."""
    weather = {
        "file": library_folder("default") / "weather/era5_41.0N_125.0W_1989_2019.pqt",
        "columns": {"time": "datetime", "wind_speed_m_s": "windspeed", "wave_height_m": "waveheight"},
        "wind_height_m": 100,
        "shear": 0,
    }
    weather["columns"]["wind_direction_deg"] = "none"
    changes = {"site.weather": weather, "farm.layout": omjax.load("floating-1gw").farm.layout}
    return omjax.load(Path(__file__).with_name("task49.yaml")).replace(changes)


def every_project() -> Iterator[tuple[str, str]]:
    """Each config of WOMBAT's libraries, with the availability of its import or the reason that it has none."""
    for config in sorted(library_folder("").glob("**/project/config/*.yaml")):
        if "fixed_costs" not in config.name:
            name = f"{config.parents[2].name}/{config.name}"
            try:
                with tempfile.TemporaryDirectory() as folder:
                    farm = omjax.import_wombat(config, Path(folder, "farm.yaml")).scenario
                yield name, f"{omjax.evaluate(farm.replace({'simulation.histories': 2}))['availability']:.1%}"
            except omjax.InputError as error:
                yield name, f"refused: {error.problems[0].rpartition('/')[2]}"


def crossing() -> pd.DataFrame:
    """The total cost of `fixed-1gw` with its ship and with boats, in millions, by the distance from port."""
    others = {f"alternatives.{name}": None for name in ("daughter_craft", "jack_up_by_season")}
    farm, distances = omjax.load("fixed-1gw").replace(others), {"site.distance_km": np.arange(10, 170, 30)}
    best = omjax.best_designs(farm, distances, minimize="total_cost", top=100)
    print(best.crossings.round().to_string(index=False))
    return best.table.pivot_table("total_cost", "site.distance_km", "alternative") / 1e6


def main() -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    for name, published in PUBLISHED.items():
        if name == "task49":
            ours = {label: figures(task_49().replace(changes)) for label, changes in TASK_49_CHANGES.items()}
        else:
            ours = {"imported": figures(imported("default", name))}
        print(name, pd.DataFrame({"published": published} | ours).T.round(1).to_string(na_rep=""), "", sep="\n")
    print(crossing().round(1).to_string(), end="\n\n")
    for name, outcome in every_project():
        print(f"{name:70} {outcome}", flush=True)


if __name__ == "__main__":
    main()
