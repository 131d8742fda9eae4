"""Service operation vessels, daughter craft, seasons of hire and limits for sailing, worked by hand."""

import pytest

import omjax
from tests.simulation.small_farm import check, live, sea, small_farm

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

# It is at the farm from 1 h to 37 h, and again from 61 h.
SHIP = {"at_sea_h": 38, "port_call_h": 22, "speed_km_h": 12, "transfer_h": 0.25, "wave_limit_m": 2.5, "day_rate": 1000}
BY_SHIP = {"vessels": {"ship": SHIP}, "service.check.vessel": "ship"}
DAUGHTER = {"mother": "ship", "speed_km_h": 24, "transfer_h": 0.25, "wave_limit_m": 1.2, "passengers": 2}
MAY_H, JULY_H = 120 * 24, 181 * 24


def test_a_port_call_during_a_repair():
    """A shift holds 11.5 h of work. The second ends when the ship leaves at 13:00, and the third on its return."""
    life = live(BY_SHIP | {"farm.turbines": 1, "service.check.duration_h": 20})
    check(life.visits, "start_h end_h fetched_h", [(7.25, 18.75, 19), (31.25, 36.75, 37), (61.25, 64.25, 64.5)])
    check(life.trips[:2], "start_h end_h", [(1, 37), (61, 97)])
    assert life.metrics["cost.vessels"] == 365_000


def test_a_ship_sets_its_teams_down_one_after_another():
    check(live(BY_SHIP).visits[:2], "start_h", [(7.25,), (8,)])


def test_two_ships_call_at_port_in_turn_and_each_has_its_own_technicians():
    life = live(BY_SHIP | {"vessels": {"ship": SHIP | {"count": 2, "at_sea_h": 74}}})
    stays = life.trips.groupby("vessel_number")["end_h"].first()
    assert stays.to_dict() == {1: 73, 2: 25}
    check(life.visits[:2], "vessel_number start_h", [(1, 7.25), (2, 7.25)])


@pytest.mark.parametrize(("waves_m", "second"), [(1, "daughter"), (2, "ship")])
def test_a_daughter_craft_shares_its_mothers_jobs_when_the_sea_allows(waves_m, second):
    """Two turbines stand 6 km apart, so it needs a quarter of an hour from its mother."""
    life = live(BY_SHIP | {"farm.turbines": 2, "vessels": {"ship": SHIP, "daughter": DAUGHTER}}, (0, 100, waves_m))
    assert life.visits["vessel"].tolist() == ["ship", second]
    check(life.visits, "start_h", [(7.25,), (7.5 if second == "daughter" else 8,)])


def test_a_daughter_craft_is_away_with_its_mother():
    changes = {"farm.turbines": 1, "service.check.duration_h": 20, "service.check.vessel": "daughter"}
    life = live({"vessels": {"ship": SHIP, "daughter": DAUGHTER}} | changes)
    check(life.visits, "start_h end_h", [(7.25, 18.75), (31.25, 36.75), (61.25, 64.25)])


def test_a_boat_from_port_helps_with_the_technicians_who_are_ashore():
    """Two live on the ship, so the second team can only come by boat."""
    life = live({"vessels.ship": SHIP, "vessels.boat.helps": "ship", "service.check.vessel": "ship"})
    assert life.visits["vessel"][:2].tolist() == ["ship", "boat"]
    check(life.visits[:2], "start_h", [(7.25,), (8.25,)])


def test_a_boat_with_nobody_ashore_is_named():
    farm = small_farm().replace({"vessels.ship": SHIP | {"technicians": 3}})
    with pytest.warns(omjax.Notice, match="service.check can never be done: a team is 2 technicians, and 1 are ashore"):
        omjax.evaluate(farm, weather=sea())


def test_the_technicians_of_a_ship_go_by_boat_outside_its_season():
    winter = SHIP | {"hire": "seasonal", "season_start_month": 1, "season_end_month": 4, "technicians": 4}
    assert live({"vessels.ship": winter}).visits["start_h"][0] == MAY_H + 8.25


def test_a_ship_burns_fuel_on_its_voyages_and_while_it_stands_by():
    """A year is 146 cycles of 60 h."""
    metrics = live(BY_SHIP | {"vessels": {"ship": SHIP | {"power_kw": 1000}}}).metrics
    assert metrics["fuel_kg"] == pytest.approx(146 * 1000 * 0.2 * (0.8 * 2 + 0.2 * 36))


SUMMER = {"hire": "seasonal", "season_start_month": 5, "season_end_month": 6, "day_rate": 100, "mobilisation_cost": 70}


@pytest.mark.parametrize(
    ("vessel", "start_h"),
    [({"speed_km_h": 12, "transfer_h": 0.25, "passengers": 12}, MAY_H + 8.25), ({"round_the_clock": True}, MAY_H)],
    ids=["crew boat", "jack-up"],
)
def test_a_vessel_that_is_hired_by_season_works_and_is_paid_then(vessel, start_h):
    changes = {"vessels": {"boat": SUMMER | vessel}, "farm.life_years": 2, "service.check.duration_h": 2000}
    life = live(changes)
    assert life.visits["start_h"].min() == start_h and (life.visits["end_h"] % 8760).between(MAY_H, JULY_H).all()
    expected = {"cost.charter": 6100, "cost.mobilisation": 70, "cost.vessels": 0, "on_hire.boat": 61 / 365}
    assert life.metrics[list(expected)].to_dict() == pytest.approx(expected)


def test_a_season_that_runs_through_the_new_year_is_under_way_at_the_start():
    winter = SUMMER | {"season_start_month": 12, "season_end_month": 1, "round_the_clock": True}
    check(live({"vessels": {"boat": winter}}).trips, "start_h end_h", [(0, 31 * 24), (8760 - 31 * 24, 8760)])


@pytest.mark.parametrize(("sailing_m", "visit"), [(None, (11.25, 13.75)), (2, (10.25, 14.75)), (0.9, None)])
def test_a_boat_sails_out_and_home_in_a_sea_in_which_it_cannot_work(sailing_m, visit):
    """It can work from 10 to 15 h."""
    life = live({"farm.turbines": 1, "vessels.boat.sailing_wave_limit_m": sailing_m}, (0, 10, 2), (15, 24, 2))
    check(life.visits[:1], "start_h end_h", [visit]) if visit else check(life.jobs.isna(), "started_h", [(1,)])


def test_a_jack_up_moves_only_in_a_calm_sea_and_then_works_in_any():
    """The first lift lasts through the storm. The move to the second takes 0.5 h, and the jacking 2."""
    jack_up = {"hire": "on_request", "round_the_clock": True, "count": 1, "speed_km_h": 12, "transfer_h": 2}
    changes = {"farm.turbines": 2, "service.check.duration_h": 30}
    life = live(changes | {"vessels": {"boat": jack_up | {"sailing_wave_limit_m": 2}}}, (5, 40), (42, 50))
    check(life.visits, "start_h end_h", [(2, 32), (52.5, 82.5)])


def test_the_ship_loses_close_in_and_wins_far_out_and_a_sweep_finds_where():
    changes = {"farm.life_years": 5, "simulation.histories": 16, "alternatives.jack_up_by_season": None}
    farm = omjax.load("fixed-1gw").replace(changes | {"alternatives.daughter_craft": None})
    best = omjax.best_designs(farm, {"site.distance_km": [5, 60, 150]}, minimize="total_cost", plottable=False)
    ((distance_km, below, above),) = best.crossings.itertuples(index=False)
    assert (below, above) == ("boats", "as_planned") and 5 < distance_km < 150
