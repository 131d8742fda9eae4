"""A project of NREL's WOMBAT, version 0.13, as a scenario. WOMBAT need not be installed."""

import os
from pathlib import Path
from typing import Any

from omjax.files.atomic import check_writable
from omjax.importing.imported import Imported, write_import
from omjax.importing.wombat.costs import fixed_costs
from omjax.importing.wombat.layout import farm_of, layout_of
from omjax.importing.wombat.port import port_of
from omjax.importing.wombat.project import Project
from omjax.importing.wombat.vessels import Vessels
from omjax.importing.wombat.weather import weather_keys
from omjax.importing.wombat.work import Work
from omjax.scenario.contents import FORMAT
from omjax.scenario.saving import plain_text
from omjax.scenario.weather_file import relative_to

_PRICE_PER_MWH = 100
_ANY_HEIGHT_M = 100


def import_wombat(config: str | os.PathLike[str], out: str | os.PathLike[str]) -> Imported:
    """Write the scenario of a WOMBAT config file, which lies in `project/config` of its library.

    The scenario names the project's weather file where it is, and holds everything else.
    """
    target, project = Path(out), Project(Path(config))
    check_writable(target)
    data = _scenario_data(project)
    data["site"]["weather"]["file"] = relative_to(data["site"]["weather"]["file"], target.parent)
    return write_import(target, plain_text(data), "WOMBAT project", project.files, project.notes())


def _scenario_data(project: Project) -> dict[str, Any]:
    config, (assets, rows) = project.config, layout_of(project)
    turbines = [asset for asset in assets if asset.kind == "turbine"]
    weather, years, has_wind = _weather(project)
    farm = farm_of(project, turbines, _ANY_HEIGHT_M, has_wind) | {"layout": rows}
    port = project.section("port", "project/port")
    vessels = Vessels(project, port, sum(asset.number for asset in turbines), years)
    work = Work(project, assets, vessels, years[0])
    capacity_kw = sum(asset.number * asset.entry.amount("capacity_kw") for asset in turbines)
    labour, other_fixed = fixed_costs(project.section("fixed_costs", "project/config"), capacity_kw)
    crew, vessel_keys, distance_km = vessels.sections(labour)
    config.skip("library", "project_capacity", "random_seed")
    site = {"distance_km": distance_km, "weather": weather} | port_of(project, port, work.tows)
    finance = {"price_per_mwh": _PRICE_PER_MWH, "fixed_cost_per_year": round(other_fixed, 2)}
    if inflation := config.amount("inflation_rate", 0):
        finance["inflation"] = inflation
        project.note("As in WOMBAT, costs rise from the second year. `omjax cashflow` has them so, and `opex` has not.")
    project.note(f"Assumed: {_PRICE_PER_MWH} for a MWh, and no capex or discount rate. Set them in finance.")
    return {
        "format": FORMAT,
        "name": config.text("name", ""),
        "model": "simulation",
        "site": site,
        "crew": crew,
        "vessels": vessel_keys,
        "failures": work.failures,
        "service": work.service,
        "finance": finance,
        "simulation": {"first_year": years[0]},
        "farm": {"turbines": farm["turbines"], "life_years": len(years)} | farm,
    }


def _weather(project: Project) -> tuple[dict[str, Any], range, bool]:
    """The section, the years that are simulated, and whether there is any wind."""
    config = project.config
    path = project.path("weather", config.text("weather"))
    keys, years, has_wind = weather_keys(project, path, _ANY_HEIGHT_M)
    first, last = int(config.amount("start_year", years[0])), int(config.amount("end_year", years[-1]))
    first, last = max(first, years[0]), min(last, years[-1])
    if first > last:
        raise config.error("start_year", f"the weather is of {years[0]} to {years[-1]}, which leaves no year to run.")
    project.note(
        "Assumed: the heights of the hub and of the wind. As in WOMBAT, one wind serves for power and for limits, so "
        "the shear is 0."
    )
    return {"file": str(path), **keys, "shear": 0}, range(first, last + 1), has_wind
