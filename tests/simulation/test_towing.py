"""Work in port, worked by hand."""

import pytest

import omjax
from tests.simulation.small_farm import check, fails_at, live, sea, small_farm

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

# A tug takes 1 h alone and 4 h in a tow. Each mounting takes 3 h, and the port works from 07 to 19.
TUG = {"speed_km_h": 12, "towing_speed_km_h": 3, "wave_limit_m": 1.5, "round_the_clock": True}
IN_PORT = {"vessel": "tug", "location": "port", "mounting_h": 6, "technicians": 0}
REFIT = IN_PORT | {"interval_h": 8760, "duration_h": 18}
FARM = {"farm.turbines": 1, "vessels.tug": TUG, "service": {"refit": REFIT}}
TIMES = "booked_h sailed_h stopped_h towed_h at_quay_h repaired_h left_quay_h running_h"


def test_two_turbines_and_one_berth():
    """The first has 11 h of work on day 0 and 7 on day 1. The second's berth is free when the first leaves the quay,
    and its tug when that is home again. It has 12 h of work on day 2 and 6 on day 3."""
    port = {"berths": 1, "day_rate": 240, "cost_per_year": 1000}
    life = live(FARM | {"farm.turbines": 2, "site.port": port})
    check(life.tows, TIMES, [(0, 0, 1, 4, 8, 38, 38, 45), (38, 46, 47, 50, 54, 85, 85, 92)])
    check(life.jobs, "started_h finished_h downtime_h", [(1, 45, 44), (47, 92, 45)])
    assert life.metrics["cost.port"] == pytest.approx(1000 + 10 * (30 + 31))
    assert (life.metrics["tows_per_year"], life.metrics["at_quay"]) == pytest.approx((2, 61 / 8760))
    assert life.visits.empty


def test_with_two_berths_the_tug_fetches_the_second_meanwhile():
    life = live(FARM | {"farm.turbines": 2, "site.port": {"berths": 2}})
    check(life.tows, "sailed_h at_quay_h repaired_h left_quay_h", [(0, 8, 38, 38), (8, 16, 58, 58)])


def test_the_disconnection_and_the_tow_need_one_spell():
    """Six calm hours would hold the tow alone. The tug sails out in the last of them, and stands by."""
    check(live(FARM, (7, 20), (26, 30)).tows, "sailed_h stopped_h towed_h at_quay_h", [(25, 30, 33, 37)])


def test_a_tug_sails_out_in_weather_in_which_it_cannot_tow():
    life = live(FARM | {"vessels.tug": TUG | {"sailing_wave_limit_m": 3}}, (0, 30))
    check(life.tows, "sailed_h stopped_h at_quay_h", [(29, 30, 37)])


def test_the_jobs_own_wave_limit_holds_too():
    life = live(FARM | {"service": {"refit": REFIT | {"wave_limit_m": 1.1}}}, (0, 30, 1.2))
    check(life.tows, "sailed_h stopped_h", [(29, 30)])


@pytest.mark.parametrize(("one_window", "stopped_h"), [(False, 4822), (True, 4849)])
def test_a_long_disconnection_can_break_off_before_its_last_twelve_hours(one_window, stopped_h):
    """Of 20 h, eight are done before the storm. The rest and the tow fill the 16 h after it."""
    failure = fails_at(4800, **IN_PORT | {"mounting_h": 40, "power_loss": 0, "one_window": one_window})
    storms = [(4790, 4821), (4830, 4832), (4848, 4849)]
    life = live(FARM | {"service": None, "failures.gearbox": failure}, *storms)
    check(life.tows, "stopped_h", [(stopped_h,)])


@pytest.mark.parametrize(("power_loss", "down_h"), [(1, 145), (0, 44)])
def test_whether_the_turbine_runs_while_it_waits(power_loss, down_h):
    """A tug on request comes after 96 h, and a storm holds it for 5 more."""
    tug = TUG | {"hire": "on_request", "mobilisation_h": 96}
    failure = fails_at(4800, **IN_PORT | {"repair_h": 18, "power_loss": power_loss})
    life = live(FARM | {"vessels.tug": tug, "service": None, "failures.gearbox": failure}, (4890, 4900))
    check(life.tows, "sailed_h at_quay_h repaired_h running_h", [(4900, 4908, 4938, 4945)])
    check(life.jobs, "downtime_h", [(down_h,)], 0.2)
    causes = {"lifting": 96 * power_loss, "storm": 4 * power_loss, "towing": 14 + power_loss, "repair": 18, "shift": 12}
    assert {cause: life.metrics[f"downtime_h.{cause}"] for cause in causes} == pytest.approx(causes, abs=0.2)


@pytest.mark.parametrize(("mobilisation_cost", "hires"), [(10_000, [(10, 82)]), (100, [(10, 34), (56, 80)])])
def test_a_tug_on_request_is_let_go_during_the_repair_if_that_is_cheaper(mobilisation_cost, hires):
    """It is paid by the day, and for 16 h at sea at its full rate. The repair ends at 56 h."""
    tug = TUG | {"hire": "on_request", "mobilisation_h": 10, "day_rate": 2400, "waiting_day_rate": 240}
    life = live(
        FARM
        | {"vessels.tug": tug | {"mobilisation_cost": mobilisation_cost}, "service.refit": REFIT | {"duration_h": 14}}
    )
    check(life.trips, "start_h end_h", hires)
    hired_h = sum(end - start for start, end in hires)
    assert life.metrics["cost.charter"] == pytest.approx(100 * 16 + 10 * (hired_h - 16))
    assert life.trips["cost"].sum() == pytest.approx(life.metrics["cost.charter"] + len(hires) * mobilisation_cost)


def test_a_second_vessel_is_waited_for_and_sets_the_pace():
    escort = {"hire": "on_request", "mobilisation_h": 100, "speed_km_h": 6, "day_rate": 24}
    life = live(FARM | {"vessels.escort": escort, "service": {"refit": REFIT | {"second_vessel": "escort"}}})
    check(life.tows, "sailed_h stopped_h towed_h at_quay_h", [(100, 102, 105, 109)])


def test_a_part_that_is_not_towed_goes_at_the_vessels_speed():
    check(live(FARM | {"service": {"refit": REFIT | {"towed": False}}}).tows, "towed_h at_quay_h", [(4, 5)])


def test_wages_and_fuel_are_those_of_the_hours_at_sea_and_at_the_quay():
    costs = {"personnel_cost_per_h": 10, "equipment_cost_per_h": 5, "preparation_h": 2}
    metrics = live(FARM | {"vessels.tug": TUG | {"power_kw": 1000}, "service": {"refit": REFIT | costs}}).metrics
    assert metrics["cost.port"] == pytest.approx(15 * (2 + 2 * 8 + 18))
    assert metrics["fuel_kg"] == pytest.approx(1000 * 0.2 * 2 * (0.8 * 1 + 0.7 * 4 + 0.2 * 3))


def test_all_of_a_turbines_jobs_in_port_share_one_stay():
    life = live(FARM | {"service": {"refit": REFIT, "paint": REFIT | {"duration_h": 3}}})
    check(life.tows, "at_quay_h repaired_h", [(8, 41)])
    check(life.jobs, "finished_h", [(48,), (48,)])


def test_no_team_goes_to_a_turbine_that_is_away():
    check_up = {"interval_h": 8760, "duration_h": 2, "technicians": 2, "vessel": "boat"}
    check(live(FARM | {"service": {"refit": REFIT, "check": check_up}}).visits, "start_h", [(56.25,)])


@pytest.mark.parametrize("turbines", [1, 2, 3, 4])
@pytest.mark.parametrize("hire", ["permanent", "on_request"])
def test_farms_of_one_to_four_turbines_tow_repair_and_finish(turbines, hire):
    failure = IN_PORT | {"rate_per_year": 2, "repair_h": 40}
    changes = {"farm.turbines": turbines, "farm.life_years": 20, "site.port": {"berths": 1}, "service": None}
    life = omjax.history(
        small_farm().replace(FARM | changes | {"vessels.tug": TUG | {"hire": hire}, "failures.gearbox": failure}),
        weather="north-sea",
    )
    jobs = life.jobs[life.jobs["opened_h"] < 19.5 * 8760]
    assert len(jobs) > 20 * turbines and jobs["finished_h"].notna().all() and life.metrics["availability"] > 0.9


@pytest.mark.parametrize(
    ("changes", "storms", "reason"),
    [
        ({"site.port": {"berths": 0}}, [], "the port has no berth"),
        ({"vessels.tug": TUG | {"count": 0}}, [], "there is no tug"),
        ({}, [(hour, hour + 1) for hour in range(0, 8760, 6)], "no spell within the limits of tug holds the 7 h"),
    ],
)
def test_a_tow_that_can_never_be_made_is_named(changes, storms, reason):
    with pytest.warns(omjax.Notice, match=f"service.refit can never be done: {reason}"):
        omjax.evaluate(small_farm().replace(FARM | changes), weather=sea(*storms))
