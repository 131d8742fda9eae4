"""The plants here are made up, in the forms that windIO's schema and its older files have."""

import json
import math

import pytest
from ruamel.yaml import YAML

import omjax

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

BY_CURVE = {"name": "Big 8.0", "hub_height": 110, "rotor_diameter": 164}
BY_CURVE["performance"] = {"power_curve": {"power_wind_speeds": [4, 12, 25], "power_values": [1e5, 8e6, 8e6]}}
BY_CP = BY_CURVE | {"name": "Cp", "performance": {"Cp_curve": {"Cp_wind_speeds": [5, 10], "Cp_values": [0.4, 0.5]}}}
RATINGS = {"rated_power": 5e6, "cutin_wind_speed": 4, "rated_wind_speed": 11, "cutout_wind_speed": 25}
POINTS = {"x": [1000, 2000, 3000, 0], "y": [0, 0, 0, 1500]}
SUBSTATION = {"coordinates": {"x": [0], "y": [0]}}
FARM = {
    "name": "Skerry",
    "layouts": {"coordinates": POINTS},
    "turbines": BY_CURVE,
    "electrical_substations": [{"electrical_substation": SUBSTATION}],
    "electrical_collection_array": {"edges": [[1, 2, 0], [1, 0, 0], [-1, 0, 1], [3, -1, 0]]},
}
FEEDS = {"T1": "OSS1", "T2": "T1", "T3": "T2", "T4": "OSS1", "OSS1": ""}


@pytest.fixture
def imported(tmp_path):
    def of(plant, **options):
        (tmp_path / "plant.yaml").write_text(json.dumps(plant))
        return omjax.import_windio(tmp_path / "plant.yaml", tmp_path / "farm.yaml", **options)

    return of


def feeds(scenario):
    return {name: row["feeds"] for name, row in scenario.farm.layout.as_data().items()}


def test_edges_in_any_direction_become_strings_toward_the_substation(imported):
    scenario = imported(FARM, distance_km=40).scenario
    assert feeds(scenario) == FEEDS and scenario.farm.layout.points[3] == (0, 1500)
    assert scenario.farm.power_curve == ((4, 100), (12, 8000), (25, 8000))
    assert (scenario.name, scenario.farm.hub_height_m, scenario.site.distance_km) == ("Skerry", 110, 40)
    assert 0.7 < omjax.evaluate(scenario.replace({"simulation.histories": 2}))["availability"] < 1


def test_the_older_form_gives_the_same(imported):
    older = {"layouts": {"initial_layout": {"coordinates": POINTS}}, "electrical_substations": SUBSTATION}
    assert imported(FARM | older).scenario == imported(FARM).scenario


def test_a_ring_is_opened_and_a_note_says_so(imported):
    ring = imported(FARM | {"electrical_collection_array": {"edges": [[0, 1], [1, 2], [2, 3], [3, 4], [4, 0]]}})
    assert feeds(ring.scenario) == FEEDS | {"T3": "T4"} and any("close a ring" in note for note in ring.notes)


def test_the_three_forms_of_power(imported):
    layout = {"coordinates": POINTS, "turbine_types": [0, 1, 2, 0], "turbine_identifiers": ["a", "b", "c", "d"]}
    kinds = {0: BY_CURVE, 1: BY_CP, 2: BY_CURVE | {"name": "Rated", "performance": RATINGS}}
    farm = imported(FARM | {"layouts": [layout], "turbine_types": kinds}).scenario.farm
    assert dict(zip(farm.layout.names, farm.layout.types, strict=True)) == {
        "a": "big_8_0",
        "b": "cp",
        "c": "rated",
        "d": "big_8_0",
        "OSS1": "substation",
    }
    assert dict(farm.types["cp"].power_curve)[10] == pytest.approx(0.5 * 1.225 * math.pi * 82**2 * 0.5, abs=0.1)
    rated = dict(farm.types["rated"].power_curve)
    assert (rated[4], rated[7.5], rated[11], rated[25]) == (0, 5000 / 8, 5000, 5000)


def test_includes_are_relative_to_their_file_and_read_only_if_needed(tmp_path):
    (tmp_path / "farms").mkdir()
    YAML().dump(BY_CURVE, tmp_path / "turbine.yaml")
    (tmp_path / "farms/one.yaml").write_text(
        f"layouts: {{coordinates: {POINTS}}}\nturbines: !include ../turbine.yaml\n"
    )
    (tmp_path / "system.yaml").write_text("site: !include lost.nc\nwind_farm: !include farms/one.yaml\n")
    assert omjax.import_windio(tmp_path / "system.yaml", tmp_path / "farm.yaml").scenario.farm.hub_height_m == 110
    with pytest.raises(omjax.InputError, match="part of the project"):
        omjax.import_windio(tmp_path / "system.yaml", tmp_path / "turbine.yaml")


def test_several_farms_are_one_unless_one_is_picked(imported):
    system = {"name": "Both", "wind_farm": [FARM, FARM | {"name": "Other", "turbines": BY_CP}]}
    both = imported(system).scenario
    assert (both.farm.turbines, feeds(both)["F2-T2"], list(both.farm.types)) == (8, "F2-T1", ["big_8_0", "cp"])
    assert imported(system, farm="Other").scenario.farm == imported(system, farm=2).scenario.farm != both.farm


def test_mercators_metres_shrink_with_the_latitude(imported):
    """At 60 degrees north, which is 8,399,738 m up the map, they are half a true one."""
    points = {"x": POINTS["x"], "y": [8_399_738] * 4, "crs": "+proj=merc +lon_0=0 +k=1"}
    layout = imported({"layouts": {"coordinates": points}, "turbines": BY_CURVE}).scenario.farm.layout
    assert layout.points[0][0] == pytest.approx(500)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"layouts": None}, "this is no windIO plant"),
        ({"layouts": {"coordinates": {"x": [0, 900], "y": [0]}}}, "layouts.coordinates.y: it has 1 values"),
        ({"electrical_collection_array": {"edges": [[0, 9, 0]]}}, 'edges.0.1: there is no node "9"'),
        ({"electrical_collection_array": {"edges": [[0, -1, 0]]}}, r"no edge joins turbine 1 \(T2\)"),
        ({"turbines": BY_CURVE | {"hub_height": "tall"}}, "turbines.hub_height: .*tall"),
        ({"turbines": {"performance": {}}}, 'no "cutin_wind_speed"'),
    ],
)
def test_a_fault_is_named_and_nothing_is_written(imported, tmp_path, changes, message):
    with pytest.raises(omjax.InputError, match=f"plant.yaml.*{message}"):
        imported(FARM | changes)
    assert not (tmp_path / "farm.yaml").exists()


def test_the_command(run, tmp_path):
    (tmp_path / "plant.yaml").write_text(json.dumps(FARM))
    assert "floating foundations" in run("import-windio plant.yaml --out farm.yaml --floating").stdout
    assert omjax.load("farm.yaml").failures["replacement"].location == "port"
