"""The rules by which WOMBAT works, as keys of a scenario. Every expected value is worked out from skerry/."""

import pandas as pd
import pytest

import omjax
from tests.importing.editing import CONFIG, edited

BOAT, CRANE, LAYOUT = "vessels/ctv.yaml", "vessels/crane.yaml", "project/plant/layout.csv"
TURBINE = "turbines/five_mw.yaml"


def visit(first, last):
    (start_month, start_day), (end_month, end_day) = first, last
    return f"strategy: scheduled\n{start_month=}\n{start_day=}\n{end_month=}\n{end_day=}".replace("=", ": ")


def place(project, positions):
    """The north and the east of each turbine."""
    layout = pd.read_csv(project / LAYOUT, dtype=str)
    layout.loc[layout["type"] == "turbine", ["latitude", "longitude"]] = [list(map(str, one)) for one in positions]
    layout.to_csv(project / LAYOUT, index=False)


def test_a_boat_has_one_job_and_keeps_to_it(imported):
    boat, crew = imported.scenario.vessels["ctv"], imported.scenario.crew
    assert (boat.teams, boat.sails, boat.transfer_h) == (1, "shift_start", 0.25)
    # A job is begun with four transfers left in the shift, and two of them are spent on transfers.
    assert (crew.unfinished_first, crew.minimum_work_h) == (True, 2 * 0.25)


def test_a_turbine_or_substation_is_stopped_until_its_job_ends(imported):
    failures, service = imported.scenario.failures, imported.scenario.service["yearly_service"]
    assert [job.stays_stopped for job in (failures["oil_leak"], failures["cooling_fault"], service)] == [True] * 3


def test_the_highest_level_goes_first_and_services_last(imported):
    jobs = imported.scenario.failures | imported.scenario.service
    order = ["array_fault", "new_gearbox", "cooling_fault", "oil_leak", "yearly_service"]
    assert [jobs[name].priority for name in order] == [1, 2, 3, 4, 5]


def test_remote_resets_are_made_one_at_a_time_with_no_technicians(project):
    (project / "vessels/desk.yaml").write_text(
        "capability: RMT\nstrategy: scheduled\nonsite: true\nequipment_rate: 0\nspeed: 1\nn_crews: 4\n"
    )
    reset = (TURBINE, "800, service_equipment: CTV", "0, service_equipment: RMT")
    scenario = edited(project, (CONFIG, "  - crane.yaml", "  - desk.yaml\n  - crane.yaml"), reset).scenario
    desk, leak = scenario.vessels["remote"], scenario.failures["oil_leak"]
    assert (desk.count, desk.teams, leak.vessel, leak.technicians, scenario.crew.technicians) == (1, 1, "remote", 0, 6)


@pytest.mark.parametrize(
    ("timing", "interval_h", "first_due_h"),
    [
        ("frequency: 1, frequency_basis: years", 8760, 8760),
        ("frequency: 91.9", 91 * 24, 91 * 24),
        ("frequency: 1, frequency_basis: date-years, start_date: 2011-06-01", 8760, 151 * 24),
        ("frequency: 1, frequency_basis: date-years, start_date: 2/1/2008", 8760, 31 * 24),
        ("frequency: 6, frequency_basis: months, start_date: 2012-01-02", 4380, 366 * 24),
    ],
)
def test_when_a_service_first_falls_due(project, timing, interval_h, first_due_h):
    (service,) = edited(project, (TURBINE, "frequency: 1, frequency_basis: years", timing)).scenario.service.values()
    assert (service.interval_h, service.first_due_h) == (interval_h, first_due_h)


@pytest.mark.parametrize(
    ("system", "positions", "spacing_km"),
    [
        ("distance", [(0, 0), (0, 800), (800, 0), (800, 800)], 0.8),
        # A row has 10 km between its six pairs, and a square of side 1 km has four sides and two diagonals.
        ("distance", [(0, 0), (0, 1000), (0, 2000), (0, 3000)], 10 / (4 + 2 * 2**0.5)),
        # At 60 degrees on WGS 84, a minute of latitude is 1,857 m and two of longitude are 1,860.
        ("wgs-84", [(60, 0), (60, 2 / 60), (60 + 1 / 60, 0), (60 + 1 / 60, 2 / 60)], 1.8585),
        ("wgs-84", [(0, 0)] * 4, 0),
        ("wgs-84", [("", "")] * 4, 0),
    ],
)
def test_the_layout_keeps_the_distances_between_turbines(project, system, positions, spacing_km):
    place(project, positions)
    layout = edited(project, (CONFIG, "layout:", f"layout_coords: {system}\nlayout:")).scenario.farm.layout
    assert 6 * layout.mean_move_km == pytest.approx(spacing_km * (4 + 2 * 2**0.5), rel=2e-3)


def test_metres_that_are_read_as_degrees_are_refused(project):
    place(project, [(0, 0), (0, 800), (800, 0), (800, 800)])
    with pytest.raises(omjax.InputError, match=r"row 5  latitude: 800 is past 90 degrees.*layout_coords: distance"):
        edited(project)


def test_two_visits_a_year_are_one_vessel_with_two_bookings(project):
    text = (project / CRANE).read_text()
    (project / "vessels/autumn.yaml").write_text(text.replace("strategy: requests", visit((9, 1), (9, 10))))
    both = (CONFIG, "  - crane.yaml", "  - crane.yaml\n  - autumn.yaml")
    crane = edited(project, both, (CRANE, "strategy: requests", visit((6, 1), (6, 30)))).scenario.vessels["large_crane"]
    assert (crane.count, crane.booked_dates) == (1, ("06-01 to 06-30", "09-01 to 09-10"))
    # For the models that ignore dates: as many days, in at most as many visits.
    assert (crane.charter_h, crane.charter_h + crane.mobilisation_h + crane.collection_h) == (20 * 24, 8760 / 2)


@pytest.mark.parametrize(
    ("years", "keys"),
    [
        ("start_year: 2012", (2, 2, None)),
        ("start_year: 2000\nend_year: 2011", (2, None, 1)),
        ("start_year: 2000\nend_year: 2030", (2, None, None)),
        ("start_year: 2020\nend_year: 2030", (0, None, None)),
    ],
)
def test_a_boats_years_count_from_the_farms_first(project, years, keys):
    boat = edited(project, (BOAT, "onsite: true", f"onsite: true\n{years}")).scenario.vessels["ctv"]
    assert (boat.count, boat.from_year, boat.until_year) == keys


def test_a_limit_for_transport_bars_no_work(project):
    low = (BOAT, "max_waveheight_transport: 2", "max_waveheight_transport: 0.1")
    assert edited(project, low).scenario.vessels["ctv"].wave_limit_m == 1.5
    notes = edited(project, (BOAT, "speed: 40", "speed: 40\nspeed_reduction_factor: 0.5")).notes
    assert any("sails more slowly" in note and "Transfer boat" in note for note in notes)


def test_a_power_curve_may_have_a_column_with_no_name(project):
    (project / "turbines/five_mw.csv").write_text("windspeed_ms,power_kw,,Cp\n4,100,0.2,0.3\n12,5000,0.4,0.5\n")
    assert edited(project).scenario.farm.power_curve == ((4, 100), (12, 5000))


@pytest.mark.parametrize("table", ["windspeed_ms,power_kw,\n4,100,5\n12,5000,5\n", "v,,power_kw\n4,,100\n12,5,5000\n"])
def test_a_power_curve_whose_rows_may_be_split_is_still_refused(project, table):
    (project / "turbines/five_mw.csv").write_text(table)
    with pytest.raises(omjax.InputError, match="column with no name"):
        edited(project)


def test_weather_may_have_the_winds_direction_at_two_heights(project):
    weather = pd.read_csv(project / "weather/site.csv")
    weather.assign(wind_direction_10m=240, wind_direction_50m=243).to_csv(project / "weather/site.csv", index=False)
    assert edited(project).scenario.farm.life_years == 2


def test_a_substation_cuts_off_those_that_feed_through_it_and_a_note_says_so(project):
    chained = "FAR,OSS,Far,substation,1.4,54.5,,,,platform.yaml,export.yaml\nB1,FAR"
    imported = edited(project, (LAYOUT, "B1,OSS", chained))
    rows = imported.scenario.farm.layout.as_data()
    assert (rows["B1"]["feeds"], rows["FAR"]["feeds"], rows["OSS"]["feeds"]) == ("FAR", "OSS", "")
    assert any(note.startswith("Unlike in WOMBAT") and note.endswith("(FAR)") for note in imported.notes)


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        (BOAT, "onsite: true", "onsite: true\nstart_year: 2012\nend_year: 2011", "end_year: 2011 is before"),
        (CRANE, "strategy: requests", visit((6, 31), (7, 1)), "crane.yaml:4  start_month: .*make no dates"),
        (TURBINE, "basis: years", "basis: years, start_date: soon", "start_date: expected a date.*soon"),
        (TURBINE, "basis: years", "basis: weeks", "frequency_basis: expected days, months or years.*weeks"),
        (CONFIG, "layout:", "layout_coords: utm\nlayout:", "layout_coords: expected wgs-84 or distance.*utm"),
        (LAYOUT, "1.52,54.5", "1.52,north", "row 4  latitude: .*north"),
    ],
)
def test_a_fault_in_a_date_or_a_position_is_named(project, file, old, new, message):
    with pytest.raises(omjax.InputError, match=message):
        edited(project, (file, old, new))
