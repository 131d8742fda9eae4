"""Failures over time: seasons, ages, faults that are left, and renewals by plan."""

import math

import numpy as np
import pandas as pd
import pytest

import omjax
from tests.simulation.small_farm import check, fails_at, live, sea, small_farm

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

ONE = {"farm.turbines": 1, "service": None}
# It stops no turbine, and no boat ever goes to it.
COUNTED = {"rate_per_year": 10, "repair_h": 1, "technicians": 9, "vessel": "boat", "power_loss": 0}
DAYS = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])


def test_the_rate_follows_its_factors_by_month_and_by_age():
    by_month, by_age = np.array([3, 1, 1, 1, 0, 0.5, 1, 1, 1, 1, 1, 2]), np.array([2, 0.5, 0.5, 1.5])
    failure = COUNTED | {"by_month": {"jan": 3, 5: 0, "June": 0.5, 12: 2}, "by_age": {0: 2, 1: 0.5, 3: 1.5}}
    jobs = live({"farm.turbines": 500, "farm.life_years": 4, "service": None, "failures.trip": failure}).jobs
    found = np.histogram(jobs["opened_h"], 24 * np.cumsum([0, *np.tile(DAYS, 4)]))[0]
    expected = 500 * 10 * np.outer(by_age, by_month * DAYS / 365).ravel()
    assert (np.abs(found - expected) <= 4 * np.sqrt(expected)).all()


def test_a_life_is_used_up_at_the_pace_of_the_factors():
    """January counts twice and February not at all, which leaves 512 h of March."""
    life = live(ONE | {"failures.trip": fails_at(2000, by_month={1: 2, 2: 0})})
    check(life.jobs[:1], "opened_h", [(59 * 24 + 512,)], 0.1)


EARLY = fails_at(4800, detection=1, early_repair_h=2, parts_cost=900, early_parts_cost=100, grace_h=30)


@pytest.mark.parametrize(
    ("calm_from_h", "row"),
    [(4824, (np.nan, 4834.25, 2, 100)), (4848, (4830, 4862.25, 32.25, 900))],
    ids=["in time", "too late"],
)
def test_a_fault_that_was_caught_early_breaks_down_if_it_is_left(calm_from_h, row):
    life = live(ONE | {"failures.bearing": EARLY | {"grace_h": 32 if row[3] == 100 else 30}}, (4790, calm_from_h))
    check(life.jobs, "broke_down_h finished_h downtime_h cost", [row], 0.2)
    assert life.metrics["failures_per_year.bearing"] == 1


def test_the_oldest_fault_keeps_its_turn_when_it_breaks_down():
    life = live({"service": None, "crew.technicians": 2, "failures.bearing": EARLY | {"grace_h": 1}})
    assert life.jobs["broke_down_h"].notna().all() and life.jobs["started_h"].is_monotonic_increasing


PLANNED = fails_at(5000, interval_h=2400, early_repair_h=2, parts_cost=900, early_parts_cost=100, lead_time_h=50)


def test_a_part_is_renewed_by_plan_and_starts_a_new_interval():
    """It is due at midnight of day 100, and done from 08:15. The next is due 2,400 running hours later."""
    life = live(ONE | {"failures.seal": PLANNED})
    assert life.jobs["kind"].tolist() == ["renewal"] * 3
    check(life.jobs[:2], "opened_h finished_h downtime_h cost", [(2400, 2410.25, 2, 100), (4810.25, 4813.5, 2, 100)])
    assert (life.metrics["failures_per_year.seal"], life.metrics["renewals_per_year.seal"]) == (0, 3)


def test_a_part_whose_renewal_is_left_fails_all_the_same():
    life = live(ONE | {"failures.seal": PLANNED}, (2000, 6000))
    assert life.jobs["kind"][0] == "failure"
    check(life.jobs[:1], "opened_h broke_down_h finished_h cost", [(2400, 5000, 6014.25, 900)], 0.2)


@pytest.mark.parametrize(("tolerance", "kind"), [(0, "failure"), (0.1, "renewal")])
def test_a_part_within_its_tolerance_lasts_until_the_plan(tolerance, kind):
    assert live(ONE | {"failures.seal": PLANNED | {"mtbf_h": 2300, "tolerance": tolerance}}).jobs["kind"][0] == kind


@pytest.mark.parametrize("life", [{"weibull_shape": 3}, {"uncertainty_level": 3}, {}])
def test_renewal_by_age_gives_the_counts_of_the_operations_model(life):
    """That model solves the renewal equation. Here the work is over in minutes, so running hours are the calendar's."""
    failure = {"rate_per_year": 2, "interval_h": 3000, "repair_h": 0.01, "technicians": 0, "vessel": "boat"} | life
    changes = {"farm.turbines": 400, "farm.life_years": 10, "service": None, "failures.seal": failure}
    farm = small_farm().replace(changes | {"vessels": {"boat": {"round_the_clock": True, "teams": 400}}})
    ours, exact = (omjax.evaluate(farm, model=model, weather=sea()) for model in ("simulation", "operations"))
    found = pd.Series([ours["failures_per_year.seal"], ours["renewals_per_year.seal"]])
    expected = exact[["corrective_per_year", "preventive_per_year"]].to_numpy() / 400
    assert found.to_numpy() == pytest.approx(expected, abs=4 * math.sqrt(2 / 8000))
