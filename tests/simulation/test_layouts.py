"""Layouts, worked by hand."""

import numpy as np
import pandas as pd
import pytest

import omjax
from omjax.report.timeline import spans
from tests.simulation.small_farm import check, fails_at, live, sea, small_farm

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

# The rows are not in the order of their strings. A1 to A4 run east from the substation, and B1 lies north of it.
ROWS = {
    "A3": {"x_m": 9000, "y_m": 0, "feeds": "A2"},
    "B1": {"x_m": 0, "y_m": 12000, "feeds": "OSS"},
    "A1": {"x_m": 3000, "y_m": 0, "feeds": "OSS"},
    "OSS": {"x_m": 0, "y_m": 0, "type": "substation"},
    "A4": {"x_m": 12000, "y_m": 0, "feeds": "A3"},
    "A2": {"x_m": 6000, "y_m": 0, "feeds": "A1"},
}
FARM = {"farm.turbines": 5, "farm.layout": ROWS, "service": None}
# It breaks at midnight of day 200. The boat has a team there at 08:15, and the work ends at 14:15.
CABLE = fails_at(4800, asset="array_cable", applies_to=["A3"])
DOWN_H = 14.25


def hours_down(life):
    return dict(zip(life.turbines["name"], (8760 * (1 - life.turbines["availability"])).round(0), strict=True))


def test_a_cable_fault_in_the_middle_of_a_string_stops_what_lies_behind_it():
    life = live(FARM | {"failures.cable": CABLE})
    check(life.jobs, "opened_h started_h finished_h turbines", [(4800, 4808.25, 4814.25, 2)], 0.2)
    assert life.jobs["place"].tolist() == ["A3"]
    assert hours_down(life) == {"A3": 14, "B1": 0, "A1": 0, "A4": 14, "A2": 0}
    assert life.metrics["downtime_h.grid"] == pytest.approx(2 * DOWN_H / 5, abs=0.1)
    assert life.metrics["lost_revenue"] == pytest.approx(2 * DOWN_H * 100, rel=0.02)
    assert sorted(spans.stops(life)["row"]) == [1, 4]


def test_a_cable_fault_that_halves_the_capacity_costs_energy():
    """Half of the output is lost until the team comes, and all of it during the work."""
    life = live(FARM | {"failures.cable": CABLE | {"power_loss": 0.5}})
    assert hours_down(life) == {"A3": 6, "B1": 0, "A1": 0, "A4": 6, "A2": 0}
    assert 5 * 8760 - life.metrics["energy_mwh"] == pytest.approx(2 * (8.25 / 2 + 6), abs=0.2)


@pytest.mark.parametrize(
    ("asset", "place", "stopped"),
    [("substation", "FAR", {"B1"}), ("export_cable", "FAR", {"B1"}), ("export_cable", "OSS", set(ROWS) - {"OSS"})],
)
def test_a_substation_that_feeds_through_another(asset, place, stopped):
    rows = ROWS | {"FAR": {"x_m": 0, "y_m": 9000, "type": "substation", "feeds": "OSS"}}
    rows["B1"] = rows["B1"] | {"feeds": "FAR"}
    life = live(FARM | {"farm.layout": rows, "failures.grid": CABLE | {"asset": asset, "applies_to": [place]}})
    assert {name for name, hours in hours_down(life).items() if hours} == stopped


def test_moves_take_their_real_distance():
    """One team does a string from the substation outward, and then crosses to the other, at 12 km/h."""
    service = {"interval_h": 8760, "duration_h": 0.5, "technicians": 4, "vessel": "boat"}
    life = live(FARM | {"service": {"check": service}})
    assert life.jobs["place"].tolist() == ["B1", "A1", "A2", "A3", "A4"]
    moves_h = life.visits["start_h"].to_numpy()[1:] - life.visits["fetched_h"].to_numpy()[:-1] - 0.25
    assert 12 * moves_h == pytest.approx([np.hypot(3, 12), 3, 3, 3])


def test_without_a_layout_the_export_cable_has_the_whole_farm_and_the_array_cables_strings_of_six():
    fault = CABLE | {"applies_to": None}
    export = live({"farm.turbines": 8, "service": None, "failures.cable": fault | {"asset": "export_cable"}})
    assert export.jobs["turbines"].tolist() == [8]
    array = live({"farm.turbines": 8, "service": None, "failures.cable": fault})
    assert array.jobs.sort_values("unit")["turbines"].tolist() == [6, 5, 4, 3, 2, 1, 2, 1]


TYPED = FARM | {
    "farm.layout": ROWS | {name: ROWS[name] | {"type": "big"} for name in ("A1", "B1")},
    "farm.capacity_factor": None,
    "farm.rated_power_kw": None,
    "farm.power_curve": {0: 0, 20: 2000},
    "farm.hub_height_m": 10,
    "farm.types": {"big": {"power_curve": {0: 0, 20: 6000}, "hub_height_m": 160, "failure_factor": 3}},
    "site.weather": {"wind_height_m": 10, "shear": 0.25},
}


def test_each_type_has_its_own_curve_and_height():
    """A wind of 5 m/s is 10 at sixteen times the height, so the big ones make 3 MW and the others 0.5."""
    farm = small_farm().replace(TYPED | {"failures.trip": fails_at(3 * 4800, applies_to=["big"])})
    life = omjax.history(farm, weather=sea().assign(wind_speed_m_s=5.0))
    turbines = life.turbines.set_index("name")
    assert turbines["jobs"].to_dict() == {"A3": 0, "B1": 1, "A1": 1, "A4": 0, "A2": 0}
    power_mw = turbines["energy_mwh"] / turbines["availability"] / 8760
    assert power_mw.to_dict() == pytest.approx({"A3": 0.5, "B1": 3, "A1": 3, "A4": 0.5, "A2": 0.5}, rel=1e-4)
    assert life.metrics["energy_mwh"] == pytest.approx(turbines["energy_mwh"].sum())
    assert life.metrics["lost_revenue"] == pytest.approx(life.jobs["downtime_h"].sum() * 3 * 100, rel=1e-4)
    assert life.metrics["opex_per_kw"] == pytest.approx(life.metrics["opex"] / (2 * 6000 + 3 * 2000))


def test_the_map_is_the_mean_of_the_histories_and_falls_along_a_string(tmp_path):
    fault = {"asset": "array_cable", "rate_per_year": 5, "repair_h": 50, "technicians": 2, "vessel": "boat"}
    farm = small_farm().replace(FARM | {"failures.cable": fault, "simulation.histories": 8})
    table = omjax.turbine_map(farm, weather=sea())
    each = pd.concat([omjax.history(farm, number, weather=sea()).turbines for number in range(8)]).groupby("turbine")
    assert table["availability"].to_numpy() == pytest.approx(each["availability"].mean().to_numpy())
    assert table["standard_error"].to_numpy() == pytest.approx(each["availability"].sem().to_numpy())
    assert table.set_index("name")["availability"][["A1", "A2", "A3", "A4"]].is_monotonic_decreasing
    omjax.plot(table, tmp_path / "map.svg")
    assert "OSS" in (tmp_path / "map.svg").read_text()
