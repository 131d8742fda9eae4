"""The rules of the simulation, checked from the tables of random farms."""

import collections
import copy
import functools
import math
from types import SimpleNamespace

import pytest

from tests.simulation import account_rules, dispatch_rules, shelf_rules, visit_rules
from tests.simulation.lives import Life
from tests.simulation.random_farms import history_of, random_farm, weather

MODULES = visit_rules, account_rules, dispatch_rules, shelf_rules
RULES = {rule.__name__: rule for module in MODULES for rule in module.RULES}
SEEDS = range(100)


@functools.cache
def lived(seed):
    farm = random_farm(seed)
    return farm, *history_of(farm, seed)


@functools.cache
def life_of(seed):
    farm, history, notices = lived(seed)
    return Life(farm, weather(), history, notices)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_farm_keeps_every_rule(seed):
    for rule in RULES.values():
        rule(life_of(seed))


def test_failures_come_at_their_rate_for_each_running_hour():
    found, mean = map(sum, zip(*(account_rules.failures_and_their_mean(life_of(seed)) for seed in SEEDS), strict=True))
    assert mean > 3000
    assert abs(found - mean) < 4 * math.sqrt(mean)


def test_failures_need_parts_by_their_shares():
    off, variance = collections.Counter(), collections.Counter()
    for seed in SEEDS:
        more = shelf_rules.parts_needed_and_their_variance(life_of(seed))
        off.update(more[0])
        variance.update(more[1])
    assert variance.total() > 500
    assert all(abs(off[key]) <= 4 * math.sqrt(max(variance[key], 1)) for key in off), (off, variance)


def told(section, **changes):
    """The rules are given another scenario than the one that was run. A change is a value or a function of the old."""

    def doctor(case):
        stock = case.farm.get("stock", {})
        entries = stock.get("parts", {}) if section == "parts" else case.farm.get(section, {})
        for keys in entries.values() if section in ("vessels", "failures", "service", "parts") else [entries]:
            for key, change in changes.items():
                if not callable(change):
                    keys[key] = change
                elif key in keys:
                    keys[key] = change(keys[key])

    return doctor


def moved(table, **changes):
    """So much is added to some columns of a table, or to some metrics."""

    def doctor(case):
        for column, change in changes.items():
            getattr(case, table)[column] += change

    return doctor


def second_team(case):
    case.visits = case.visits.loc[case.visits.index.repeat(2)]


def said(*notices):
    return lambda case: setattr(case, "notices", notices)


FAULTS = [
    ("vessels_keep_to_their_limits_shifts_and_years", told("vessels", wave_limit_m=lambda m: m - 0.02)),
    ("vessels_keep_to_their_limits_shifts_and_years", told("vessels", wind_limit_m_s=lambda m_s: m_s - 0.1)),
    ("vessels_keep_to_their_limits_shifts_and_years", told("vessels", accessibility=lambda share: share - 0.02)),
    ("vessels_keep_to_their_limits_shifts_and_years", told("vessels", until_year=1)),
    ("vessels_keep_to_their_limits_shifts_and_years", told("crew", shift_h=lambda h: h - 0.01)),
    ("jobs_get_their_own_vessels_and_teams", told("failures", backup=None)),
    ("jobs_get_their_own_vessels_and_teams", moved("visits", technicians=1)),
    ("visits_lie_within_trips_and_hires", moved("trips", end_h=-0.01)),
    ("services_keep_to_their_seasons", told("service", season_start_month=lambda month: month % 12 + 1)),
    ("no_more_technicians_are_out_than_exist", told("crew", technicians=lambda count: max(count - 1, 0))),
    ("vessels_keep_to_their_seats_and_teams", told("vessels", passengers=lambda seats: max(seats - 1, 1))),
    ("vessels_keep_to_their_seats_and_teams", told("vessels", teams=lambda teams: max(teams - 1, 1))),
    ("technicians_keep_to_their_jobs_per_shift", told("crew", jobs_per_shift=lambda jobs: max(jobs - 1, 1))),
    ("a_vessel_is_in_one_place_at_a_time", told("site", spacing_km=lambda km: km * 1.01)),
    ("helicopters_fly_each_team_out_and_back", told("vessels", passengers=100)),
    ("no_job_has_two_teams", second_team),
    ("visits_add_up_to_the_work", moved("visits", end_h=-0.001)),
    ("no_visit_is_too_short", told("crew", minimum_work_h=lambda h: h + 0.2)),
    ("no_visit_is_too_short", told("failures", one_window=True)),
    ("no_team_leaves_before_its_job_is_ready", told("failures", lead_time_h=lambda h: h + 1)),
    ("boats_that_sail_at_shift_start_do_so", told("vessels", sails="shift_start")),
    ("backups_go_only_when_the_first_vessel_cannot", told("vessels", wave_limit_m=lambda m: m + 0.5)),
    ("downtime_counts_once_for_the_oldest_job", moved("jobs", downtime_h=0.001)),
    ("downtime_counts_once_for_the_oldest_job", moved("metrics", availability=1e-5)),
    ("downtime_counts_once_for_the_oldest_job", told("service", stays_stopped=False)),
    ("energy_is_that_of_the_hours_run", told("failures", power_loss=lambda loss: loss * 0.99)),
    ("causes_add_up_to_the_downtime", moved("metrics", **{"downtime_h.storm": 0.01})),
    ("causes_add_up_to_the_downtime", moved("metrics", **{"downtime_h.storm": -0.01, "downtime_h.repair": 0.01})),
    ("jobs_and_trips_cost_their_prices", told("vessels", hour_rate=lambda rate: rate + 1)),
    ("jobs_and_trips_cost_their_prices", told("vessels", mobilisation_cost=lambda cost: cost + 1)),
    ("costs_add_up_to_opex", moved("jobs", cost=1)),
    ("costs_add_up_to_opex", told("vessels", day_rate=lambda rate: rate + 1)),
    ("nothing_fails_while_it_is_stopped", told("failures", power_loss=1)),
    ("nothing_fails_while_it_is_stopped", told("failures", weibull_shape=2)),
    ("jobs_open_where_and_when_they_should", told("service", first_due_h=1)),
    ("no_ready_job_is_left_while_a_team_and_a_vessel_are_idle", told("vessels", wave_limit_m=lambda m: m + 0.1)),
    ("no_ready_job_is_left_while_a_team_and_a_vessel_are_idle", told("vessels", sails="any_time")),
    ("no_ready_job_is_left_while_a_team_and_a_vessel_are_idle", told("crew", technicians=lambda count: count + 3)),
    ("no_boat_goes_home_while_its_team_could_do_a_ready_job", told("crew", jobs_per_shift=math.inf)),
    ("jobs_are_taken_by_priority_and_then_by_age", told("failures", priority=lambda priority: -priority)),
    ("jobs_are_taken_by_priority_and_then_by_age", told("failures", priority=1)),
    ("jobs_are_taken_by_priority_and_then_by_age", told("crew", unfinished_first=True)),
    ("booked_vessels_come_on_their_dates", moved("trips", start_h=1)),
    ("vessels_are_ordered_when_enough_jobs_wait", told("vessels", mobilisation_h=lambda h: h + 1)),
    ("vessels_are_ordered_when_enough_jobs_wait", told("vessels", mobilisation_h=lambda h: h - 1)),
    ("vessels_are_ordered_when_enough_jobs_wait", told("vessels", request_threshold=1)),
    ("hires_last_whole_periods_and_end_with_the_work", told("vessels", charter_h=lambda h: h - 1)),
    ("hires_last_whole_periods_and_end_with_the_work", told("vessels", finishes_job=False)),
    ("jobs_that_can_never_be_done_are_named", said()),
    ("jobs_that_can_never_be_done_are_named", said("failures.fault_0 can never be done: there is no boat.")),
    ("failures_need_only_the_parts_that_they_use", told("parts", used_by=lambda shares: dict.fromkeys(shares, 0))),
    ("no_team_leaves_before_its_job_is_ready", told("parts", lead_time_h=lambda h: h + 5)),
    ("vessels_are_ordered_when_enough_jobs_wait", told("parts", lead_time_h=lambda h: h + 1)),
    ("jobs_are_ready_when_they_have_their_preparation_part_and_vessel", told("parts", turnaround_h=lambda h: h * 0.99)),
    ("jobs_are_ready_when_they_have_their_preparation_part_and_vessel", told("parts", emergency_lead_time_h=math.inf)),
    ("a_part_with_its_own_rate_stops_a_turbine_until_it_comes", told("parts", emergency_lead_time_h=10)),
    ("levels_fill_rates_and_waits_are_those_of_the_shelves", told("parts", reorder_point=lambda n: max(n - 1, 0))),
    ("levels_fill_rates_and_waits_are_those_of_the_shelves", told("parts", interval_h=lambda h: h + 0.1)),
    ("holding_orders_and_emergencies_are_those_of_the_shelves", told("stock", holding_rate=lambda rate: rate * 0.99)),
    ("holding_orders_and_emergencies_are_those_of_the_shelves", told("stock", order_cost=lambda cost: cost * 0.99)),
    ("holding_orders_and_emergencies_are_those_of_the_shelves", told("parts", emergency_cost=lambda cost: cost * 0.99)),
    ("causes_add_up_to_the_downtime", told("parts", lead_time_h=lambda h: h + 0.1)),
    ("jobs_and_trips_cost_their_prices", told("vessels", waiting_day_rate=lambda rate: rate + 1)),
]


def is_caught(rule, doctor, seed):
    farm, history, notices = lived(seed)
    tables = {name: getattr(history, name).copy() for name in ("jobs", "visits", "trips", "turbines", "metrics")}
    case = SimpleNamespace(**tables, weather_years=history.weather_years, farm=copy.deepcopy(farm), notices=notices)
    doctor(case)
    is_same = (case.farm, case.notices) == (farm, notices)
    if is_same and all(getattr(case, name).equals(getattr(history, name)) for name in tables):
        return False
    life = Life(case.farm, weather(), case, case.notices)
    try:
        rule(life)
    except AssertionError:
        return True
    return False


@pytest.mark.parametrize(("name", "doctor"), FAULTS, ids=[name for name, _ in FAULTS])
def test_a_rule_catches_a_history_that_breaks_it(name, doctor):
    assert any(is_caught(RULES[name], doctor, seed) for seed in SEEDS)


def test_every_rule_is_tried_on_a_fault():
    assert {name for name, _ in FAULTS} == set(RULES)
