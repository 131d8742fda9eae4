"""Rare meetings of two rules, each on a small farm in a flat calm that is worked by hand."""

import pytest

from tests.simulation.random_farms import history_of, weather

CALM = weather().assign(wave_height_m=0.5)
BOAT = {"speed_km_h": 20}
CRANE = {"hire": "on_request", "day_rate": 2400, "mobilisation_cost": 1000}


def lived(vessels, service, series=CALM, turbines=1, life_years=1, spacing_km=0, **crew):
    """The farm is 20 km out. Its one service is due at the start, and its shift is from 0 h to 12 h."""
    farm = {
        "format": 1,
        "model": "simulation",
        "farm": {"turbines": turbines, "life_years": life_years, "capacity_factor": 0.4, "rated_power_kw": 3000},
        "site": {"distance_km": 20, "spacing_km": spacing_km},
        "crew": {"technicians": 12, "shift_start_h": 0} | crew,
        "vessels": vessels,
        "failures": {"none": {"rate_per_year": 0, "repair_h": 9, "technicians": 2, "vessel": service["vessel"]}},
        "service": {"check": {"interval_h": 8760, "technicians": 2} | service},
        "finance": {"price_per_mwh": 80},
    }
    return history_of(farm, series=series)


def hires(history):
    return history.trips.query("vessel == 'crane'")[["start_h", "end_h"]].to_numpy().tolist()


@pytest.mark.parametrize(
    ("dates", "days"),
    [
        (["01-11 to 01-31", "01-15 to 01-20"], [(10, 31), (375, 396)]),
        (["01-11 to 01-20", "01-21 to 01-31"], [(10, 31), (375, 396)]),
        (["01-01 to 01-05", "12-22 to 12-31"], [(0, 5), (355, 370), (720, 730)]),
        (["01-01 to 12-31"], [(0, 730)]),
    ],
)
def test_bookings_that_overlap_or_meet_are_one_stay(dates, days):
    history, _ = lived({"crane": CRANE | {"booked_dates": dates}}, {"vessel": "crane", "duration_h": 2}, life_years=2)
    assert hires(history) == [[24 * first, 24 * last] for first, last in days]
    assert history.metrics["cost.mobilisation"] == 1000 * len(days) / 2


def test_a_helicopter_has_time_to_fly_home_and_back_before_the_shift_ends():
    """A flight is 1 h each way. The first team is fetched at 3 h; a second would be home at 8 h, after the shift."""
    helicopter = {"kind": "helicopter", "speed_km_h": 20, "teams": 1}
    history, _ = lived({"air": helicopter}, {"vessel": "air", "duration_h": 1}, turbines=2, shift_h=7.5)
    assert history.visits[["start_h", "fetched_h"]].to_numpy().tolist() == [[1, 3], [25, 27]]


def test_a_shift_too_short_for_both_flights_is_said_to_be_so():
    helicopter = {"kind": "helicopter", "speed_km_h": 20}
    history, notices = lived({"air": helicopter}, {"vessel": "air", "duration_h": 1}, shift_h=3.5)
    assert history.visits.empty
    assert any("service.check can never be done" in notice and "the 4 h" in notice for notice in notices)


def test_a_backup_goes_when_the_lifts_of_a_helicopter_do_not_fit_in_what_is_left_of_the_calm():
    """Two lifts each way take 8 h, and the calm lasts 6 h."""
    helicopter = {"kind": "helicopter", "speed_km_h": 20, "passengers": 1, "wave_limit_m": 1}
    waves = CALM.assign(wave_height_m=[2.0 if 6 <= hour < 12 else 0.5 for hour in range(len(CALM))])
    history, _ = lived({"air": helicopter, "boat": BOAT}, {"vessel": "air", "backup": "boat", "duration_h": 2}, waves)
    assert history.visits[["vessel", "start_h"]].to_numpy().tolist() == [["boat", 1]]


def test_a_backup_that_works_by_night_goes_when_the_shift_ends():
    """At 11 h it is too late for the boat, which is not kept in until 12 h."""
    service = {"vessel": "boat", "backup": "ship", "duration_h": 2, "first_due_h": 11}
    history, _ = lived({"boat": BOAT, "ship": {"round_the_clock": True}}, service)
    assert history.visits[["vessel", "start_h"]].to_numpy().tolist() == [["ship", 12]]


def test_finishes_job_changes_nothing_for_a_vessel_that_renews():
    """The service takes longer than January, which is its season."""
    crane = CRANE | {"round_the_clock": True, "charter_h": 100, "finishes_job": True}
    service = {"vessel": "crane", "duration_h": 900, "season_start_month": 1, "season_end_month": 1}
    history, notices = lived({"crane": crane}, service)
    assert any("does not use" in notice and "finishes_job" in notice for notice in notices)
    assert hires(history) == [[0, 800]]
    assert history.visits.end_h.tolist() == [744]


def test_a_hire_ends_on_time_when_several_teams_stop_work_at_once():
    crane = CRANE | {"count": 1, "teams": 3, "transfer_h": 0.5, "charter_h": 8, "renews": False}
    history, _ = lived({"boat": BOAT, "crane": crane}, {"vessel": "crane", "duration_h": 20}, turbines=3)
    assert history.visits.end_h.tolist()[:3] == [7.5, 7.5, 7.5]
    assert hires(history)[0] == [0, 8]


def test_no_job_is_begun_by_a_team_that_arrives_after_the_hire_is_up():
    """The boat takes 2 h to come."""
    crane = CRANE | {"charter_h": 1.5, "renews": False, "finishes_job": True}
    history, _ = lived(
        {"boat": {"speed_km_h": 10}, "crane": crane}, {"vessel": "crane", "duration_h": 3}, life_years=0.01
    )
    assert hires(history)[0] == [0, 1.5]


def test_a_vessel_is_not_hired_in_years_without_the_boat_that_brings_its_crews():
    boat = BOAT | {"from_year": 2, "until_year": 2}
    history, _ = lived({"boat": boat, "crane": CRANE}, {"vessel": "crane", "duration_h": 3}, life_years=3)
    assert hires(history) == [[8760, 8784]]


def test_a_vessel_that_stays_at_the_farm_moves_while_it_waits():
    """The move takes 2 h. If it had to come out of the shift, the second turbine would never have its 11 h."""
    crane, service = CRANE | {"count": 1, "speed_km_h": 1}, {"vessel": "crane", "duration_h": 11}
    history, _ = lived({"crane": crane}, service, turbines=2, spacing_km=2, minimum_work_h=11)
    assert history.visits.start_h.tolist() == [0, 24]
    assert hires(history) == [[0, 48]]


def test_no_more_vessels_are_hired_than_there_are_teams_for():
    """The work would keep three busy, and there are two teams."""
    crane = CRANE | {"round_the_clock": True}
    history, _ = lived({"crane": crane}, {"vessel": "crane", "duration_h": 500}, turbines=40, technicians=5)
    assert set(history.trips.vessel_number) == {1, 2}
