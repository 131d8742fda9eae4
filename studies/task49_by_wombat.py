"""Why WOMBAT finds the Task 49 farm so much less available: python -m studies.task49_by_wombat

It writes the rebuilt case as a WOMBAT project, runs that, and counts the turbines that stand still at the end behind a
request that WOMBAT never took up. It imports the project too. Each seed takes about five minutes.
"""

import shutil
import tempfile
import warnings
from pathlib import Path
from typing import Any

import pandas as pd
from ruamel.yaml import YAML

import omjax
from omjax.scenario.turbines import TURBINES
from studies.new_farms import figures, task_49
from studies.wombat_runs import jobs_of

SEEDS = (1, 2)
CODES = {"ctv": "CTV", "cable_ship": "CAB", "diving": "DSV", "anchor_handler": "AHV", "tugs": "TOW"}
CREW = {"day_rate": 0, "n_day_rate": 5, "hourly_rate": 0, "n_hourly_rate": 0}


def part(farm: omjax.Scenario, asset: str) -> dict[str, Any]:
    """All the work on one kind of asset, as one subassembly."""

    def job(name: str, one: Any, hours: float) -> dict[str, Any]:
        return {"description": name, "time": hours, "materials": one.parts_cost, "service_equipment": CODES[one.vessel]}

    failures = [
        job(name, one, one.repair_h)
        | {"scale": 1 / one.rate_per_year, "shape": 1, "operation_reduction": one.power_loss}
        | {"level": 4 - (one.priority or 1)}
        for name, one in farm.failures.items()
        if one.asset == asset
    ]
    dated = {"frequency_basis": "date-years", "start_date": "1999-04-01"}
    services = [
        job(name, one, one.duration_h) | {"frequency": round(one.interval_h / 8760)} | dated
        for name, one in farm.service.items()
        if one.asset == asset
    ]
    return {"name": asset, "failures": failures, "maintenance": services}


def equipment(name: str, vessel: Any) -> dict[str, Any]:
    """One kind of vessel."""
    keys = {"name": name, "capability": CODES[name], "equipment_rate": vessel.day_rate, "speed": vessel.speed_km_h}
    keys |= {"n_crews": 1, "crew": CREW, "crew_transfer_time": 0.25}
    keys |= {f"max_windspeed_{use}": vessel.wind_limit_m_s for use in ("transport", "repair")}
    keys |= {"max_waveheight_repair": vessel.wave_limit_m}
    keys |= {"max_waveheight_transport": vessel.sailing_wave_limit_m or vessel.wave_limit_m}
    if name == "ctv":
        dates = {"start_month": 1, "start_day": 1, "end_month": 12, "end_day": 31, "start_year": 1999, "end_year": 2018}
        return keys | {"strategy": "scheduled", "onsite": True} | dates
    keys |= {"strategy": "requests", "strategy_threshold": 1, "charter_days": 1, "workday_start": 0, "workday_end": 24}
    keys |= {"mobilization_days": int(vessel.mobilisation_h / 24), "mobilization_cost": vessel.mobilisation_cost}
    return keys | ({"tow_speed": 5.556, "unmoor_hours": 60, "reconnection_hours": 60} if name == "tugs" else {})


def write_project(farm: omjax.Scenario, library: Path) -> Path:
    """The library's files. This gives its config."""
    layout, capital = farm.farm.layout, {"capacity_kw": 15_000, "capex_kw": 1}
    port = {"name": "port", "tugboats": [["tugs.yaml", 2]], "max_operations": 2, "n_crews": 3, "crew": CREW}
    files = {
        "turbines/turbine.yaml": capital | {"power_curve": {"file": "curve.csv"}, "turbine": part(farm, "turbine")},
        "substations/substation.yaml": capital | {"transformer": part(farm, "substation")},
        **{f"cables/{asset}.yaml": part(farm, asset) for asset in ("array_cable", "export_cable")},
        **{f"vessels/{name}.yaml": equipment(name, vessel) for name, vessel in farm.vessels.items()},
        "project/port/port.yaml": port
        | {"site_distance": 53, "workday_start": 0, "workday_end": 24, "annual_fee": 1e7},
        "project/config/fixed.yaml": {"labor": 5.97, "operating_facilities": 53.53},
        "project/config/base.yaml": {
            "name": "task49",
            "weather": "era5.pqt",
            "layout": "layout.csv",
            "layout_coords": "distance",
            "service_equipment": [[f"{name}.yaml", one.count] for name, one in farm.vessels.items() if name != "tugs"],
            "port": "port.yaml",
            "port_distance": 53,
            "fixed_costs": "fixed.yaml",
            "inflation_rate": 0,
            "workday_start": 6,
            "workday_end": 22,
            "start_year": 1999,
            "end_year": 2018,
            "project_capacity": 1005,
        },
    }
    for name in (*files, "weather/", "project/plant/", "results/"):
        (library / name.rpartition("/")[0]).mkdir(parents=True, exist_ok=True)
    for name, data in files.items():
        YAML().dump(data, library / name)
    shutil.copy(farm.site.weather.file, library / "weather/era5.pqt")
    curve = pd.Series(TURBINES["iea-15mw"], name="power_kw").rename_axis("windspeed_ms")
    curve.to_csv(library / "turbines/curve.csv")
    rows = pd.DataFrame(layout.points, columns=["longitude", "latitude"])
    rows = rows.assign(id=layout.names, name=layout.names, substation_id="OSS", type="turbine", distance=0)
    rows = rows.assign(subassembly="turbine.yaml", upstream_cable="array_cable.yaml")
    rows["string"], rows["order"] = rows["id"].str[0].map(ord) - ord("A"), rows.groupby(rows["id"].str[0]).cumcount()
    rows.loc[0, ["type", "subassembly", "upstream_cable"]] = "substation", "substation.yaml", "export_cable.yaml"
    rows.to_csv(library / "project/plant/layout.csv", index=False)
    return library / "project/config/base.yaml"


def by_wombat(library: Path, seed: int) -> dict[str, float]:
    """One history. A turbine is dead if it never runs in the last two years."""
    from wombat import Simulation

    simulation = Simulation(library, "base.yaml", random_seed=seed)
    simulation.run()
    metrics = simulation.metrics
    runs = metrics.operations[list(simulation.windfarm.turbine_id)] > 0
    is_dead = ~runs.iloc[-2 * 8760 :].any()
    dead_h = (~runs.loc[:, is_dead].iloc[::-1].cummax()).to_numpy().sum()
    jobs, hours = jobs_of(metrics.events), len(runs)
    is_stopping = jobs["name"].isin(["array_replacement", "mooring_replacement", "replacement", "buoyancy"])
    forgotten = jobs[is_stopping & jobs["finished_h"].isna() & (jobs["opened_h"] < hours - 2 * 8760)]
    print(f"Seed {seed}, never mended: {forgotten['name'].value_counts().to_dict()}")
    return {
        "availability, %": 100 * runs.to_numpy().mean(),
        "opex per kW": float(metrics.opex("project").iloc[0, 0]) / 20 / 1_005_000,
        "turbines dead at the end": is_dead.sum(),
        "points lost to them": 100 * dead_h / runs.size,
    }


def main() -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    with tempfile.TemporaryDirectory() as folder:
        config = write_project(task_49(), library := Path(folder, "library"))
        rows = {"omjax, imported": figures(omjax.import_wombat(config, Path(folder, "farm.yaml")).scenario)}
        for seed in SEEDS:
            rows[f"WOMBAT, seed {seed}"] = by_wombat(library, seed)
            print(pd.DataFrame(rows).T.round(1).to_string(na_rep=""), flush=True)


if __name__ == "__main__":
    main()
