"""The results of each turbine, in the order of the layout's file."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.models.simulation.design import Design, design_of
from omjax.models.simulation.memory import WITH_UNITS
from omjax.models.simulation.results import Totals
from omjax.models.simulation.running import tallies_of
from omjax.models.simulation.tables import Tables
from omjax.scenario import Scenario


def _in_order(design: Design) -> NDArray[np.intp]:
    assert design.scenario.farm
    return np.argsort(design.units.numbers[: round(design.scenario.farm.turbines)])


def places_of(design: Design) -> pd.DataFrame:
    """The number and the position of each, with its name and its type if there is a layout."""
    order, farm = _in_order(design), design.scenario.farm
    assert farm
    columns: dict[str, Any] = {axis: design.units.units[axis][order] for axis in ("x_km", "y_km")}
    if layout := farm.layout:
        for column, texts in (("name", layout.names), ("type", layout.types)):
            columns[column] = pd.array([texts[row] or "turbine" for row in layout.turbines], "str")
    return pd.DataFrame({"turbine": np.arange(1, len(order) + 1), **columns})


def of_each_turbine(design: Design, totals: Totals, units: Any, meters: Any) -> tuple[Any, Any]:
    """Availability and energy in a year, as (history, turbine), from the tables at the end of some histories."""
    units = units[:, _in_order(design)]
    down_h = units["idle_h"] + np.where(units["stops"] > 0, totals.life_h - units["stopped_h"], 0.0)
    possible = meters["month_from_made"][:, units["meter"][0]]
    made = np.maximum(possible * (1 - units["loss"]) - units["lost"], 0.0)
    return np.clip(1 - down_h / totals.life_h, 0.0, 1.0), made * totals.mwh_per_hour[:, None] / totals.life_years


def mean_turbines(scenario: Scenario, tables: Tables) -> pd.DataFrame:
    """Over all the histories."""
    design, count, sums = design_of(scenario, tables), 0, np.zeros((3, 1))
    for tallies in tallies_of(design, WITH_UNITS):
        totals = Totals(scenario, tables, tallies)
        availability, energy_mwh = of_each_turbine(design, totals, tallies["units"], tallies["meters"])
        count, sums = count + len(tallies), sums + np.sum([availability, availability**2, energy_mwh], axis=1)
    mean, squares, energy_mwh = sums / count
    error = np.sqrt(np.maximum(squares - mean**2, 0.0) / (count - 1))
    return places_of(design).assign(availability=mean, standard_error=error, energy_mwh=energy_mwh)
