"""Small farms worked by hand. Services fall due at known hours, so every event can be written down."""

import math

import pytest

import omjax
from tests.simulation.small_farm import check, sea, small_farm

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

DIAGONAL = math.sqrt(0.5)
CRANE = {"hire": "on_request", "round_the_clock": True, "count": 1, "wave_limit_m": 2, "mobilisation_h": 100}
CRANE |= {"mobilisation_cost": 1000, "day_rate": 240, "charter_h": 48}
LIFTS = {"vessels.crane": CRANE, "service.check.vessel": "crane", "service.check.duration_h": 30, "farm.turbines": 2}
HELICOPTER = {"kind": "helicopter", "speed_km_h": 120, "transfer_h": 0.1, "passengers": 1, "hour_rate": 50}


@pytest.fixture(scope="module")
def farm():
    return small_farm()


@pytest.fixture(scope="module")
def live(farm):
    return lambda changes, *storms: omjax.history(farm.replace(changes), weather=sea(*storms))


def test_four_turbines_event_for_event(live):
    """Two teams do the first two turbines. The boat then has time to set one down again, but not both.

    The second day is calm from noon. The team that is set down last is fetched first, and finishes on the third day.
    """
    life = live({}, (24, 36))
    again = 15.25 + DIAGONAL + 0.25
    done = 37.25 + 6 - (17.75 - again)
    visits = [(1, 8.25, 14.25, 14.5), (2, 9, 15, 15.25), (3, again, 17.75, 18)]
    visits += [(3, 37.25, done, 42), (4, 38, 41, 41.25), (4, 56.25, 59.25, 59.5)]
    check(life.visits, "job start_h end_h fetched_h", visits)
    check(life.trips, "start_h end_h", [(7, 19), (36, 43), (55, 60.5)])
    check(life.jobs, "finished_h downtime_h cost", [(14.25, 6, 10), (15, 6, 10), (done, 6, 10), (59.25, 6, 10)])
    check(life.turbines, "availability energy_mwh jobs", [(1 - 6 / 8760, 8754, 1)] * 4)
    assert life.metrics["opex"] == pytest.approx(36500 + 40) and life.metrics["lost_revenue"] == pytest.approx(2400)


def test_a_turbine_that_stays_stopped_is_down_through_nights_and_storms(live):
    changes = {"farm.turbines": 1, "service.check.duration_h": 12, "service.check.stays_stopped": True}
    check(live(changes, (24, 48)).jobs, "started_h finished_h downtime_h", [(8.25, 58.75, 50.5)])


@pytest.mark.parametrize(("minimum_h", "first_h"), [(1, 8.25), (1.5, 8.25), (1.6, 32.25)])
def test_a_boat_sails_only_if_the_spell_holds_the_least_work(live, minimum_h, first_h):
    """Four calm hours leave 1.5 on the turbine."""
    assert live({"crew.minimum_work_h": minimum_h}, (11, 24)).visits.start_h[0] == first_h


def test_less_than_the_least_work_will_do_if_it_finishes_the_job(live):
    life = live({"crew.minimum_work_h": 5, "service.check.duration_h": 1, "farm.turbines": 1}, (11, 24))
    check(life.visits, "start_h end_h", [(8.25, 9.25)])


@pytest.mark.parametrize(("limit", "days"), [(1, [0, 1, 2, 3]), (2, [0, 0, 1, 1]), (3, [0, 0, 0, 1]), (None, [0] * 4)])
def test_jobs_per_shift(live, limit, days):
    life = live({"crew.technicians": 2, "service.check.duration_h": 1, "crew.jobs_per_shift": limit})
    assert (life.jobs.finished_h // 24).tolist() == days


@pytest.mark.parametrize("changes", [{"vessels.boat.teams": 1}, {"vessels.boat.passengers": 3}])
def test_a_boat_with_room_for_one_team_waits_for_it(live, changes):
    assert live(changes).visits.start_h[:2].tolist() == [8.25, 15.25]


def test_a_second_boat_sets_its_team_down_at_the_same_time(live):
    check(live({"vessels.boat.count": 2}).visits[:2], "vessel_number start_h", [(1, 8.25), (2, 8.25)])


@pytest.mark.parametrize(("sails", "start_h"), [("any_time", 10.25), ("shift_start", 32.25)])
def test_work_that_comes_up_after_the_shift_has_started(live, sails, start_h):
    assert live({"service.check.first_due_h": 9, "vessels.boat.sails": sails}).visits.start_h[0] == start_h


@pytest.mark.parametrize(("first", "order"), [(False, [1, 2, 1, 1]), (True, [1, 1, 2, 2])])
def test_an_urgent_job_displaces_one_that_is_begun_unless_that_is_the_practice(live, first, order):
    urgent = {"interval_h": 8760, "first_due_h": 20, "duration_h": 6, "technicians": 2, "vessel": "boat", "priority": 1}
    changes = {"farm.turbines": 1, "crew.technicians": 2, "service.check.duration_h": 15, "service.urgent": urgent}
    assert live(changes | {"crew.unfinished_first": first}).visits.job.tolist() == order


def test_a_helicopter_lifts_a_team_one_seat_at_a_time_when_the_boat_is_kept_in(live):
    """A round trip is 0.3 h. Each is paid as one hour."""
    life = live({"vessels.heli": HELICOPTER, "service.check.backup": "heli", "farm.turbines": 1}, (0, 24))
    check(life.visits, "start_h end_h", [(7.5, 13.5)])
    check(life.trips, "start_h end_h cost", [(7, 7.3, 50), (7.3, 7.6, 50), (13.4, 13.7, 50), (13.7, 14, 50)])
    assert set(live({"vessels.heli": HELICOPTER, "service.check.backup": "heli"}).visits.vessel) == {"boat"}


@pytest.mark.parametrize(
    ("practice", "hires", "done_h"),
    [
        ({}, [(100, 196)], 160),
        ({"charter_h": None}, [(100, 172)], 160),
        ({"renews": False}, [(100, 148), (248, 296)], 260),
        ({"renews": False, "finishes_job": True}, [(100, 160)], 160),
        ({"collection_h": 10}, [(110, 206)], 170),
        ({"count": 2}, [(100, 148), (100, 148)], 130),
        ({"booked_dates": ["01-11 to 01-12", "02-01 to 02-03"]}, [(240, 288), (744, 816)], 756),
        ({"booked_dates": ["12-31 to 01-03"]}, [(0, 72), (8736, 8760)], 60),
    ],
)
def test_two_lifts_of_thirty_hours(live, practice, hires, done_h):
    life = live(LIFTS | {"vessels.crane": {k: v for k, v in (CRANE | practice).items() if v is not None}})
    check(life.trips, "start_h end_h cost", [(start, end, 1000 + 10 * (end - start)) for start, end in hires])
    assert life.jobs.finished_h.max() == pytest.approx(done_h) and life.jobs.ready_h.tolist() == [hires[0][0]] * 2
    assert life.metrics["cost.charter"] + life.metrics["cost.mobilisation"] == pytest.approx(life.trips.cost.sum())


def test_the_crew_of_a_hired_vessel_commutes_by_boat_and_needs_its_weather(live):
    crane = CRANE | {"round_the_clock": False, "wave_limit_m": 5, "mobilisation_h": 24}
    life = live(LIFTS | {"vessels.crane": crane, "farm.turbines": 1, "service.check.duration_h": 6}, (24, 48))
    check(life.visits, "start_h end_h", [(56.25, 62.25)])
    assert (life.visits.vessel[0], life.visits.carrier[0]) == ("crane", "boat")


def test_a_team_goes_to_the_hired_vessel_that_will_still_be_there(live):
    """Both are idle at 31 h. The first leaves at 33 h, too soon for a team that cannot be there before 32.25 h."""
    crane = CRANE | {"round_the_clock": False, "count": 2, "mobilisation_h": 0, "charter_h": 13, "renews": False}
    later = {"interval_h": 8760, "first_due_h": 30, "duration_h": 2, "technicians": 2, "vessel": "crane"}
    changes = {"vessels.crane": crane, "farm.turbines": 1, "service.check.first_due_h": 20, "service.later": later}
    check(live(LIFTS | changes).visits[:1], "job vessel_number start_h", [(1, 2, 32.25)])


def test_a_vessel_is_ordered_ahead_of_the_season(live):
    life = live(LIFTS | {"service.check.season_start_month": 2, "service.check.season_end_month": 3})
    assert life.trips.start_h.tolist() == [744] and life.jobs.started_h[0] == 744


def test_a_boat_works_and_is_paid_only_in_its_years(farm):
    years = {"farm.life_years": 3, "vessels.boat.from_year": 2, "vessels.boat.until_year": 2}
    life = omjax.history(farm.replace(years), weather=sea())
    assert set(life.visits.start_h // 8760) == {1} and life.metrics["service_done.check"] == pytest.approx(1 / 3)
    assert life.metrics["cost.vessels"] == pytest.approx(36500 / 3)


@pytest.mark.parametrize("one_window", [False, True])
def test_failures_wait_for_their_part_their_shift_and_their_window(farm, one_window):
    """One turbine, so each failure's course follows from the hour at which it came."""
    failure = {"rate_per_year": 40, "repair_h": 8, "lead_time_h": 5, "preparation_h": 3, "technicians": 2}
    changes = {"failures.fault": failure | {"vessel": "boat", "one_window": one_window}, "service": None}
    jobs = omjax.history(farm.replace(changes | {"farm.turbines": 1}), weather=sea()).jobs.dropna(subset="finished_h")
    assert len(jobs) > 20
    for job in jobs.itertuples():
        day, hour = divmod(job.opened_h + 5, 24)
        start, left = max(hour, 7) + 1.25, 8
        if 17.75 - start < (8 if one_window else 1):
            day, start = day + 1, 8.25
        assert job.started_h == pytest.approx(24 * day + start)
        if start + left > 17.75:
            day, start, left = day + 1, 8.25, left - (17.75 - start)
        assert job.finished_h == pytest.approx(24 * day + start + left)
        assert job.downtime_h == pytest.approx(job.finished_h - job.opened_h)


def test_the_second_lift_waits_for_its_part_and_its_crane_comes_with_it(farm):
    """The turbine fails almost at once, and again as soon as it is repaired. The one gearbox goes to the first job.

    Two are ordered at 500 h and come at 700 h, so the crane is ordered at 600 h. It stands by for five hours of storm.
    """
    changes = {
        "farm.turbines": 1,
        "farm.life_years": 714 / 8760,
        "service": None,
        "vessels.crane": CRANE | {"charter_h": 24, "waiting_day_rate": 96},
        "failures.lift": {"rate_per_year": 8760, "repair_h": 10, "technicians": 2, "vessel": "crane"},
        "stock": {"interval_h": 500, "availability": 0.5, "holding_rate": 0.5, "order_cost": 70},
        "stock.parts.gearbox": {"used_by": {"lift": 1}, "price": 17_520, "lead_time_h": 200, "level": 1},
    }
    life = omjax.history(farm.replace(changes), weather=sea((700, 705)))
    first, second = life.jobs.opened_h
    check(life.jobs, "ready_h started_h", [(first + 100, first + 100), (700, 705)])
    check(life.trips, "start_h end_h cost", [(first + 100, first + 124, 1240), (700, 714, 1000 + 5 * 4 + 9 * 10)])
    assert life.jobs.part.tolist() == ["gearbox"] * 2 and life.metrics["fill_rate.gearbox"] == 0.5
    assert life.metrics["stock_wait_h.gearbox"] == pytest.approx((700 - second) / 2)
    totals = life.metrics[["downtime_h.spares", "failure_downtime_h.lift", "cost.stock_holding", "cost.stock_orders"]]
    assert list(totals * 714 / 8760) == pytest.approx([600 - second, 110 + 114, first + 14, 70])

    # The order brings it in about 589 h, and it is rushed only if that gains time.
    for rushed_h, ready_h, cost in ((580, second + 580, 900), (595, 700, 0)):
        rush = {"stock.parts.gearbox.emergency_lead_time_h": rushed_h, "stock.parts.gearbox.emergency_cost": 900}
        life = omjax.history(farm.replace(changes).replace(rush), weather=sea((690, 705)))
        assert (life.jobs.ready_h[1], life.trips.start_h[1]) == pytest.approx((ready_h, ready_h))
        assert life.metrics["cost.stock_emergency"] * 714 / 8760 == pytest.approx(cost)


def test_a_stormy_day_is_lost_with_its_night_and_only_the_last_night_is_the_shifts(farm):
    """The turbine fails at once, and is reached on the fourth day. The life ends before it can be reached again."""
    failure = {"rate_per_year": 8760, "repair_h": 9, "technicians": 2, "vessel": "boat"}
    changes = {"failures.fault": failure, "service": None, "farm.turbines": 1, "farm.life_years": 91 / 8760}
    life = omjax.history(farm.replace(changes), weather=sea((0, 72)))
    hours = life.metrics.filter(like="downtime_h.") * 91 / 8760
    again_h = life.jobs.downtime_h[1:].sum()
    assert hours["downtime_h.storm"] == pytest.approx(67 - life.jobs.opened_h[0])
    assert hours["downtime_h.repair"] == pytest.approx(9)
    assert hours["downtime_h.shift"] == pytest.approx(12 + 1.25 + again_h)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"crew.technicians": 0}, "a team is 2 technicians, and the crew has 0"),
        ({"vessels.boat.count": 0}, "there is no boat"),
        ({"vessels.boat.passengers": 1}, "a team of 2 does not fit in the 1 seats of one boat"),
        ({"vessels.boat.wave_limit_m": 0.5}, "no spell within the limits of boat and within a shift holds the 3.5 h"),
        ({"site.distance_km": 66}, "no spell .* holds the 12.5 h"),
        (LIFTS | {"vessels.crane": CRANE | {"wave_limit_m": 0.5}}, "no spell within the limits of crane holds the 1 h"),
    ],
)
def test_a_job_that_can_never_be_done_is_named_and_hires_nothing(farm, changes, reason):
    with pytest.warns(omjax.Notice, match=f"service.check can never be done: {reason}"):
        metrics = omjax.evaluate(farm.replace(changes), weather=sea())
    assert metrics["service_done.check"] == metrics["cost.charter"] == 0 < metrics["cost.deferred"]


def test_resampled_years_are_drawn_evenly_and_widen_the_percentiles(farm):
    """Of two years, one cannot be worked at all. The service of a year is done if that year is the other."""
    weather = sea((8760, 2 * 8760), years=2)
    changes = {"farm.life_years": 4, "simulation.histories": 2000, "simulation.weather_years": "resampled"}
    drawn = omjax.evaluate(farm.replace(changes), weather=weather)
    in_order = omjax.evaluate(farm.replace(changes | {"simulation.weather_years": "in_order"}), weather=weather)
    assert in_order["p10.cost.service"] == in_order["p90.cost.service"] == 20
    assert (drawn["p10.cost.service"], drawn["p90.cost.service"]) == (10, 30)
    assert drawn["standard_error.cost.service"] == pytest.approx(10 / math.sqrt(2000), rel=0.06)
    assert drawn["cost.service"] == pytest.approx(20, abs=3 * 10 / math.sqrt(2000))
