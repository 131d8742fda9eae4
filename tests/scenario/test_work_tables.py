"""Vessels, operations and power matrices in tables, and `farm.devices`."""

import pandas as pd
import pytest

import omjax

HEAD = """
format: 1
model: operations
farm: {devices: 8, rated_power_kw: 100, capacity_factor: 0.3}
site: {distance_km: 15}
finance: {price_per_mwh: 100}
"""
INLINE = """
vessels:
  "Tug #1": {hire: on_request, power_kw: 770, speed_km_h: 12, towing_speed_km_h: 11.11, day_rate: 6000, deck_m2: 50}
  Boat: {hire: on_request, power_kw: 130, speed_km_h: 46.3, day_rate: 1000, waiting_day_rate: 500}
operations: {}
failures:
  PTO:
    {interval_h: 17520, uncertainty_level: 2, rate_per_year: 0.26, power_loss: 0.5, repair_h: 16, location: port,
     vessel: "Tug #1", second_vessel: Boat, personnel_cost_per_h: 120, parts_cost: 8000, wave_limit_m: 1.5, towed: true,
     mounting_h: 6, detection: 1}
service:
  PTO: {interval_h: 8760, power_loss: 0, duration_h: 2.5, location: site, vessel: Boat, towed: false}
installation:
  Hook-up: {duration_h: 12, vessel: "Tug #1"}
"""
VESSELS = """\
Name;Power (kW);Normal speed (km/h);Towing speed (km/h);Deck (m^2);Day rate cost (€);Waiting Day rate cost (€);Notes
Tug #1;770;12,00;11,11;50;€ 6.000,00;;quoted
Boat;130;46,30;;-;1000;500;
"""
OPERATIONS = """\
Item ref no.,Planned operation (1/years),Uncertainty level,Mean time between failures (1/ years),\
Failure effect on the power production (0% -100%),Est. duration (hours),Location,Vessels,Vessel aux 1,\
Personnel cost (€/h),Parts/consumables cost (€),Hs(m),Towing required,Mounting time (h),Plannable,Phase
PTO,0.5,2,0.26,50%,16,Port,Tug #1,Boat,120,8000,1.5,YES,6,YES,
PTO,1,1,0,0,2.5,On site,Boat,,,,,NO,,NO,
Hook-up,,,,,12,,Tug #1,,,,,,,,Installation
"""
TABLES = "vessels: vessels.csv\noperations: operations.csv\n"


@pytest.fixture
def load(tmp_path):
    def load(text, vessels=VESSELS, operations=OPERATIONS):
        for name, content in (("farm.yaml", HEAD + text), ("vessels.csv", vessels), ("operations.csv", operations)):
            (tmp_path / name).write_text(content, encoding="utf-8")
        return omjax.load(tmp_path / "farm.yaml")

    return load


def test_the_tables_of_the_paper_give_the_scenario_that_its_keys_do(load):
    assert load(TABLES) == load(INLINE)


def test_a_workbook_can_hold_both_under_their_keys(load, tmp_path):
    data = load(INLINE)._to_data()
    work = [
        {"name": name, "phase": phase, **row}
        for phase in ("failures", "service", "installation")
        for name, row in data[phase].items()
    ]
    with pd.ExcelWriter(tmp_path / "farm.xlsx") as book:
        pd.DataFrame(data["vessels"]).T.rename_axis("name").to_excel(book, sheet_name="Fleet", startrow=2)
        pd.DataFrame(work).to_excel(book, sheet_name="Work", index=False)
    assert load("vessels: farm.xlsx\noperations: {table: farm.xlsx}") == load(INLINE)


def test_a_scenario_with_tables_is_saved_whole_in_any_folder(load, tmp_path):
    farm = load(TABLES)
    (tmp_path / "other").mkdir()
    for changes, path in [({"farm.turbines": 3}, "a"), ({"failures.PTO.repair_h": 1}, "b"), ({}, "other/c")]:
        farm.replace(changes).save(tmp_path / path)
        assert omjax.load(tmp_path / path) == farm.replace(changes)
    assert all(text in (tmp_path / "a").read_text() for text in ("devices: 3", "vessels.csv"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (",16,", ",long,", r"operations.csv row 2  Est. duration \(hours\): expected a number"),
        (",16,", ",-1,", r"operations.csv row 2  failures.PTO.repair_h: -1 is negative"),
        ("Port,Tug #1", "Port,Tug 1", r'row 2  failures.PTO.vessel: there is no vessel "Tug 1". Did you mean "Tug #1"'),
        ("(hours)", "(days)", "not in the unit of duration_h"),
        ("failures (1/ years)", "failures (years)", "not in the unit of mtbf_h"),
        ("Location", "Locaton", 'there is no such key. Did you mean "location"'),
        ("Hook-up,", ",", "row 4: it has no name"),
        ("Item ref no.", "Action", 'there is no column "name"'),
        ("Installation", "Instalation", 'row 4  phase: .* Did you mean "installation"'),
    ],
)
def test_a_bad_table_is_refused_at_its_row(load, old, new, message):
    with pytest.raises(omjax.InputError, match=message):
        load(TABLES, operations=OPERATIONS.replace(old, new))


def test_each_of_a_number_of_operations_stops_one_device(load):
    work = load(TABLES, operations="name,failure rate,duration,vessel,N operations\nSeal,0.5,3,Boat,2\n").failures[
        "Seal"
    ]
    assert (work.units, work.turbines_stopped) == (2, 1)


def test_a_name_that_is_taken_loses_no_row(load):
    with pytest.warns(omjax.Notice, match='named "Hook-up 2"'):
        assert len(load(TABLES, operations=OPERATIONS + OPERATIONS.splitlines()[-1]).installation) == 2
    with pytest.raises(omjax.InputError, match=r"vessels.Boat: .*row 4 gives it again"):
        load(TABLES, vessels=VESSELS + VESSELS.splitlines()[-1])


def test_devices_is_another_name_for_turbines(owez, load):
    assert load(INLINE).farm.turbines == 8
    assert owez.replace({"farm.devices": 5}) == owez.replace({"farm.turbines": 5})
    for changes in ({"farm.devices": 5, "farm.turbines": 5}, {"farm": {"devices": 5, "turbines": 5}}):
        with pytest.raises(omjax.InputError, match=r"same input|another name"):
            owez.replace(changes)
    with pytest.raises(omjax.InputError, match=r"^farm\.devices: 0 is out of range"):
        owez.replace({"farm.devices": 0})


@pytest.mark.filterwarnings("ignore::omjax.Notice")
@pytest.mark.parametrize(
    "text",
    [
        "Hs\\Tp,6,8,10\n1,10,20,\n2,40,80.5,60\n",
        "Power in MW;;;\n;6 s;8 s;10 s\n0,5-1,5;0,01;0,02;0\n1,5-2,5;0,04;0,0805;0,06\n",
        "Tp\\Hs,1,2\n6,10,40\n8,20,80.5\n10,-,60\n",
    ],
)
def test_a_power_matrix_is_read_as_people_lay_it_out(owez, tmp_path, text):
    (tmp_path / "matrix.csv").write_text(text)
    read = owez.replace({"farm.power_curve": None, "farm.power_matrix": tmp_path / "matrix.csv"})
    assert read.farm.power_matrix == ((1, 2), (6, 8, 10), ((10, 20, 0), (40, 80.5, 60)))
    read.save(tmp_path / "farm.yaml")
    assert omjax.load(tmp_path / "farm.yaml") == read


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("hs,tp,kw\n1,6,10\n1,8,20\n2,6,40\n2,8,80\n", "expected a row of periods"),
        (",6,#REF!,10\n1,10,20,30\n2,40,80,60\n", 'row 1: "#REF!" is not a period'),
    ],
)
def test_a_matrix_that_would_be_misread_is_refused(owez, tmp_path, text, message):
    (tmp_path / "matrix.csv").write_text(text)
    with pytest.raises(omjax.InputError, match=message):
        owez.replace({"farm.power_curve": None, "farm.power_matrix": tmp_path / "matrix.csv"})
