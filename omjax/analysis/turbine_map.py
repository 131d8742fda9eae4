"""Availability and energy, turbine by turbine."""

from typing import Any

import pandas as pd

from omjax.analysis.history import simulated
from omjax.models.simulation.turbines import mean_turbines
from omjax.scenario import Scenario
from omjax.scenario.arguments import takes_a_scenario
from omjax.scenario.layout import SHORE, Layout
from omjax.weather.reading import WeatherSource


@takes_a_scenario
def turbine_map(scenario: Scenario, *, weather: WeatherSource | None = None, seed: int = 0) -> pd.DataFrame:
    """A row for each turbine, by `simulation` whatever the scenario's model. `omjax.plot` draws it as a map.

    It has `x_km` and `y_km`, any `name` and `type` from the layout, and as means over the histories `availability`,
    with its `standard_error`, and `energy_mwh` in a year. `attrs` holds the layout's `substations` and `cables`.
    """
    case = simulated(scenario, "A map", weather, seed)
    assert case.scenario.farm
    table = mean_turbines(case.scenario, case.tables).set_index("turbine")
    table.attrs = {"analysis": "turbine_map", "name": scenario.name, "weather": case.weather}
    table.attrs.update(_network(case.scenario.farm.layout).items())
    return table


def _network(layout: Layout | None) -> dict[str, Any]:
    """The positions of the substations, and those of both ends of each cable within the farm."""
    if layout is None:
        return {"substations": {}, "cables": []}
    km = layout.km.tolist()
    return {
        "substations": {layout.names[row]: km[row] for row in layout.substations},
        "cables": [[km[row], km[fed]] for row, fed in enumerate(layout.feeds or ()) if fed != SHORE],
    }
