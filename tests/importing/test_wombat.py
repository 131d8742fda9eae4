"""The project in skerry/ is made up. Every expected value is worked out from its files."""

import json
import math
import re
from pathlib import Path

import pytest

import omjax
from tests.importing.editing import CONFIG, edited


def test_the_farm_its_years_and_its_weather(imported, original):
    farm, site = imported.scenario.farm, imported.scenario.site
    assert (farm.turbines, farm.life_years, imported.scenario.simulation.first_year) == (4, 2, 2011)
    assert farm.power_curve == ((4, 200), (8, 2200), (12, 5000), (25, 5000))
    assert (site.distance_km, Path(site.weather.file)) == (30, (original / "weather/site.csv").resolve())
    assert "file: skerry/weather/site.csv" in (original.parent / "farm.yaml").read_text()


def test_a_weibull_scale_becomes_a_rate_and_a_share_of_capex_a_price(imported):
    leak, gearbox = (imported.scenario.failures[name] for name in ("oil_leak", "new_gearbox"))
    assert (leak.rate_per_year, leak.repair_h, leak.parts_cost, leak.power_loss, leak.vessel) == (4, 6, 800, 0.3, "ctv")
    assert gearbox.rate_per_year == pytest.approx(1 / (12 * math.sqrt(math.pi) / 2), rel=1e-5)
    assert (gearbox.weibull_shape, gearbox.parts_cost, gearbox.vessel) == (2, 0.05 * 5000 * 1200, "large_crane")
    assert gearbox.priority < leak.priority
    (service,) = imported.scenario.service.values()
    assert (service.interval_h, service.duration_h, service.parts_cost) == (8760, 40, 9000)


def test_a_cable_or_substation_stops_the_turbines_behind_it(imported):
    failures = imported.scenario.failures
    assert set(failures) == {"oil_leak", "new_gearbox", "cooling_fault", "array_fault"}
    assert (failures["cooling_fault"].asset, failures["array_fault"].asset) == ("substation", "array_cable")
    rows = imported.scenario.farm.layout.as_data()
    assert {name: row["feeds"] for name, row in rows.items()} == {
        "OSS": "",
        "A1": "OSS",
        "A2": "A1",
        "A3": "A2",
        "B1": "OSS",
    }
    assert rows["B1"] == {"longitude": 1.5, "latitude": 54.51, "feeds": "OSS"}


def test_a_second_kind_of_cable_has_its_own_faults(project):
    (project / "cables/thick.yaml").write_text((project / "cables/array.yaml").read_text())
    layout = "project/plant/layout.csv"
    failures = edited(project, (layout, "0,0,0,five_mw.yaml,array", "0,0,0,five_mw.yaml,thick")).scenario.failures
    assert {one.applies_to for name, one in failures.items() if "array" in name} == {("A1",), ("A2", "A3", "B1")}


def test_costs_rise_with_the_projects_inflation(imported, original):
    assert f"inflation_rate: {imported.scenario.finance.inflation}" in (original / CONFIG).read_text()
    assert imported.scenario.finance.inflation > 0


def test_vessels_and_their_crews(imported):
    boat, crane, cable = imported.scenario.vessels.values()
    assert (boat.count, boat.hire, boat.wave_limit_m, boat.wind_limit_m_s) == (2, "permanent", 1.5, None)
    assert (boat.day_rate, boat.passengers, boat.speed_km_h) == (2500 + 50 * 12, 3, 40)
    assert (crane.mobilisation_h, crane.charter_h, crane.mobilisation_cost) == (45 * 24, 20 * 24, 400_000)
    assert (crane.request_threshold, crane.round_the_clock, crane.wind_limit_m_s, crane.renews) == (2, True, 12, False)
    assert cable.request_threshold == (1 - 0.75) * 4
    crew = imported.scenario.crew
    assert (crew.technicians, crew.shift_start_h, crew.shift_h) == (6, 6, 12 + 30 / 40)


@pytest.mark.filterwarnings("ignore::omjax.Notice")
def test_it_runs_with_the_fixed_costs_of_the_project(imported):
    """Insurance is given as a total, so the broker's fee within it is not added."""
    metrics = omjax.evaluate(imported.scenario, model="storm-cycle")
    assert metrics["cost.technicians"] == pytest.approx(12 * 20_000)
    assert metrics["cost.fixed"] == pytest.approx((2 + 5 + 1.5 + 0.5) * 20_000)
    assert metrics["cost.vessels"] == pytest.approx(2 * 3100 * 365)


@pytest.mark.parametrize(
    "words",
    [
        "costs rise from the second year",
        "Left out, from crane.yaml: non_operational_start, non_operational_end.",
        "other open jobs. (new_gearbox)",
        "the shift is 0.75 h longer",
        "that many turbines waiting for the vessel. (Cable ship)",
        "Assumed: 100 for a MWh",
    ],
)
def test_the_notes_and_the_file_list_what_is_not_carried_over(imported, original, words):
    assert any(words in note for note in imported.notes)
    assert words in " ".join((original.parent / "farm.yaml").read_text().replace("#", "").split())


def test_two_kinds_of_turbine_keep_their_own_failures_and_power(project):
    text = (project / "turbines/five_mw.yaml").read_text()
    (project / "turbines/small.yaml").write_text(text.replace("scale: 0.25", "scale: 0.5").replace("five_mw", "small"))
    (project / "turbines/small.csv").write_text("windspeed_ms,power_kw\n4,100\n12,1000\n25,1000\n")
    scenario = edited(project, ("project/plant/layout.csv", "1,0,0,five_mw", "1,0,0,small")).scenario
    leaks = {
        one.applies_to: one.rate_per_year for name, one in scenario.failures.items() if name.startswith("oil_leak")
    }
    assert leaks == {("five_mw",): 4, ("small",): 2}
    assert {name: dict(kind.power_curve)[12] for name, kind in scenario.farm.types.items()} == {
        "five_mw": 5000,
        "small": 1000,
    }
    assert scenario.farm.layout.types == ("substation", "five_mw", "five_mw", "five_mw", "small")


def test_a_visit_on_fixed_dates_is_as_long_and_at_most_yearly(project):
    dates = "strategy: scheduled\nstart_month: 6\nstart_day: 1\nend_month: 6\nend_day: 30"
    crane = edited(project, ("vessels/crane.yaml", "strategy: requests", dates)).scenario.vessels["large_crane"]
    assert (crane.charter_h, crane.charter_h + crane.mobilisation_h + crane.collection_h) == (30 * 24, 8760)


def test_a_repair_in_port_keeps_its_tug_and_its_port(project):
    (project / "vessels/tug.yaml").write_text(
        "capability: TOW\nstrategy: tow\nequipment_rate: 30000\nspeed: 20\ntow_speed: 6\nunmoor_hours: 3\n"
        "reconnection_hours: 5\nworkday_start: 0\nworkday_end: 24\n"
    )
    keys = "tugboats: [tug.yaml], site_distance: 60, annual_fee: 1000, max_operations: 3, daily_use_fee: 50"
    port = f"port: {{{keys}}}\nport_distance"
    scenario = edited(project, (CONFIG, "port_distance", port), ("turbines/five_mw.yaml", "LCN", "TOW")).scenario
    gearbox = scenario.failures["new_gearbox"]
    assert (gearbox.vessel, gearbox.location, gearbox.repair_h, gearbox.mounting_h) == ("tug", "port", 60, 3 + 5)
    assert (scenario.vessels["tug"].speed_km_h, scenario.vessels["tug"].towing_speed_km_h) == (20, 6)
    port = {"distance_km": 60, "berths": 3, "hours_per_day": 12, "day_rate": 50, "cost_per_year": 1000}
    assert dict(scenario.site.port) == port and scenario.finance.fixed_cost_per_year == 9 * 20_000


def test_a_boat_for_the_summer_is_hired_by_season_and_helps_the_others(project):
    dates = "onsite: false\nstart_month: 5\nstart_day: 1\nend_month: 9\nend_day: 30"
    (project / "vessels/summer.yaml").write_text(
        (project / "vessels/ctv.yaml").read_text().replace("onsite: true", dates)
    )
    boat = edited(project, (CONFIG, "  - cable_ship.yaml", "  - cable_ship.yaml\n  - summer.yaml")).scenario.vessels[
        "ctv_2"
    ]
    assert (boat.hire, boat.season, boat.helps, boat.passengers) == ("seasonal", (5, 9), "ctv", 3)


def test_work_that_no_vessel_can_do_is_named(project):
    imported = edited(project, (CONFIG, "  - cable_ship.yaml\n", ""))
    assert imported.scenario.vessels["cable_layer"].count == 0
    assert any(note.startswith("No vessel can do") and note.endswith("(CAB)") for note in imported.notes)


def test_files_saved_on_windows_give_the_same_scenario(imported, original, project):
    for file in [*project.rglob("*.yaml"), *project.rglob("*.csv")]:
        text = file.read_text()
        if file.name == "layout.csv":
            text = re.sub(r"\.(?=\d)", ",", text.replace(",", ";")).replace("substation_id", "Substation_ID")
            text += ";" * 10 + "\n"
        file.write_text(text, encoding="utf-8-sig", newline="\r\n")
    edited(project)
    assert (project.parent / "farm.yaml").read_text() == (original.parent / "farm.yaml").read_text()


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        (CONFIG, "crane.yaml", "crain.yaml", "no file .crain.yaml.*crane.yaml"),
        (CONFIG, "workday_start: 6\n", "", "base.yaml.*workday_start: this key is missing"),
        (CONFIG, "start_year: 2011", "start_year: 2031", "weather is of 2010 to 2012"),
        ("vessels/ctv.yaml", "speed: 40", "speed: fast", r"ctv.yaml:6  speed: .*fast"),
        ("vessels/crane.yaml", "requests", "sometimes", r"crane.yaml:3  strategy: .*sometimes"),
        ("turbines/five_mw.yaml", "LCN", "LNC", r"five_mw.yaml:17  .*expected one of CTV.*LNC"),
        ("turbines/five_mw.yaml", "scale: 12", "scale: -12", r"five_mw.yaml:13  .*scale: -12 is negative"),
        ("project/plant/layout.csv", "A2,OSS", "A2,OSX", "layout.csv.*4.*OSX.*no such substation"),
        ("project/plant/layout.csv", "A2,OSS", "A1,OSS", "A1.*given twice"),
        ("project/plant/layout.csv", "upstream_cable", "ID", 'two columns are named "id"'),
        ("project/plant/layout.csv", "upstream_cable", "cable", "needs the columns upstream_cable"),
    ],
)
def test_a_fault_is_named_and_nothing_is_written(project, file, old, new, message):
    with pytest.raises(omjax.InputError, match=message):
        edited(project, (file, old, new))
    assert not (project.parent / "farm.yaml").exists()


def test_the_command_lists_the_notes_and_spares_the_project(run, project, imported):
    printed = json.loads(run(f"import-wombat skerry/{CONFIG} --out farm.yaml --json").stdout)
    assert tuple(printed["notes"]) == imported.notes
    assert omjax.load("farm.yaml").failures == imported.scenario.failures
    before = (project / "vessels/ctv.yaml").read_text()
    assert "part of the project" in run(f"import-wombat skerry/{CONFIG} --out skerry/vessels/ctv.yaml", 2).stderr
    assert (project / "vessels/ctv.yaml").read_text() == before
