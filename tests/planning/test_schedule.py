import json
import math

import numpy as np
import pandas as pd
import pytest

import omjax
from omjax.planning.schedule import moves
from tests.planning.schedule_rules import Rules, random_morning, site_weather

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

SUMMER = omjax.load("summer-service")
SITE = site_weather()
SMALL = SUMMER.replace(
    {
        "farm": {"turbines": 1, "power_curve": {0: 0, 30: 3000}},
        "schedule.today": None,
        "schedule.tasks": {"oil": {"duration_h": 3, "deadline_day": 3}},
        "schedule.failures": None,
    }
)


def forecast_of(power_mw, waves=1.0):
    return pd.DataFrame({"day": range(1, len(power_mw) + 1), "power_mw": power_mw, "wave_height_m": waves})


def test_the_program_equals_exhaustive_search_and_keeps_the_rules():
    seen = set()
    for seed in range(40):
        scenario, forecast = random_morning(np.random.default_rng(seed), *((2, 2), (1, 4), (4, 1))[seed % 3])
        rules = Rules(scenario, forecast)
        best = rules.cheapest()
        try:
            plan = omjax.plan_schedule(scenario, forecast, weather=SITE, gap=0)
        except omjax.InputError as error:
            assert best == math.inf
            seen.add("refused" if "cannot be served" in str(error) else pytest.fail(str(error)))
            continue
        assert plan.at_risk.empty == (best < math.inf)
        if best < math.inf:
            assert plan.total_cost == pytest.approx(best, rel=1e-6) == rules.cost_of(plan)
            assert plan.is_optimal and plan.gap == 0
        seen |= {plan.transport, "overtime" * bool(plan.overtime_h), "at risk" * bool(len(plan.at_risk))}
        seen |= {"later" * bool(plan.cost["long_horizon"]), "teams" * bool(plan.today["team"].nunique() > 1)}
    assert seen >= {"refused", "boat", "helicopter", None, "overtime", "at risk", "later", "teams"}


@pytest.fixture(scope="module")
def large():
    scenario, forecast = random_morning(np.random.default_rng(1), turbines=40, members=5, days=7)
    tasks = {f"t{hours}": {"duration_h": hours, "deadline_day": 10 * hours} for hours in (1, 2, 3, 5)}
    return scenario.replace({"schedule.tasks": tasks, "schedule.teams": 4, "schedule.access_h": 0.5}), forecast


def test_a_large_plan_keeps_the_rules_and_a_time_limit_gives_a_dearer_one_with_its_gap(large):
    best = omjax.plan_schedule(*large, weather=SITE)
    with pytest.warns(omjax.Notice, match="time limit"):
        hurried = omjax.plan_schedule(*large, weather=SITE, time_limit_s=1e-6)
    for plan in (best, hurried):
        assert plan.total_cost == pytest.approx(Rules(*large).cost_of(plan))
    assert best.is_optimal and best.gap <= 0.001 and not hurried.is_optimal
    assert hurried.total_cost * (1 - hurried.gap) <= best.total_cost < hurried.total_cost


def test_too_many_ways_to_join_tasks_leave_those_in_order_of_deadline(large, monkeypatch):
    monkeypatch.setattr(moves, "_MOST_FREE", 10)
    with pytest.warns(omjax.Notice, match="in the order of their deadlines"):
        plan = omjax.plan_schedule(*large, weather=SITE)
    assert plan.total_cost == pytest.approx(Rules(*large).cost_of(plan))


def test_service_waits_for_the_calm_day_unless_a_repair_pays_the_boat():
    forecast = forecast_of([2.0, 0.5, 1.0])
    alone = omjax.plan_schedule(SMALL, forecast)
    assert alone.transport is None and list(alone.outlook["service_h"]) == [0, 3, 0]
    assert alone.total_cost == pytest.approx(1000 + 3 * 0.5 * 100)
    joined = omjax.plan_schedule(SMALL.replace({"schedule.failures.trip": {"turbine": 1, "repair_h": 5}}), forecast)
    assert list(joined.today["job"]) == ["trip", "oil"] and joined.overtime_h == 0.5
    assert joined.cost_today == pytest.approx(
        {"service_loss": 600, "repair_loss": 1100, "transport": 1000, "overtime": 250}
    )


def test_a_repair_takes_the_helicopter_only_if_waiting_loses_more():
    down = SMALL.replace({"schedule.tasks": None, "schedule.failures.trip": {"turbine": 1, "repair_h": 4}})
    # It costs 2,000 more than the boat, and a day loses 2,400 for each MW.
    chosen = [omjax.plan_schedule(down, forecast_of([mw, mw], [2.0, 1.0])).transport for mw in (0.8, 0.9)]
    assert chosen == [None, "helicopter"]


def test_what_cannot_be_done_is_named():
    no_helicopter = SMALL.replace({"schedule.transport.helicopter": None})
    with pytest.raises(omjax.InputError, match=r"tasks.oil: it cannot be served by day 3 on turbine 1: no transport"):
        omjax.plan_schedule(no_helicopter, forecast_of([1, 1, 1], 2.0))
    with pytest.raises(
        omjax.InputError, match=r"tasks.oil: it cannot be served by day 3 on 2 turbines: .* too few hours"
    ):
        omjax.plan_schedule(SMALL.replace({"farm.turbines": 8}), forecast_of([1, 1, 1]))
    members = pd.concat([forecast_of([1, 1, 1], [2.0, 2.0, last]).assign(member=last) for last in (1.0, 2.0)])
    with pytest.warns(omjax.Notice, match="oil misses its deadline in 1 of the 2 members"):
        plan = omjax.plan_schedule(no_helicopter, members)
    assert plan.at_risk.to_dict("records") == [{"job": "oil", "turbine": 1, "share": 0.5}]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"schedule.tasks.oil.duration_h": 10}, "oil.duration_h: it cannot be served: with its access it takes 10.5 h"),
        ({"schedule.tasks.oil.turbines": "1-3"}, "there is no turbine 3"),
        ({"schedule.tasks.oil.turbines": ["A1"]}, "numbers of turbines"),
        ({"schedule.tasks.oil.deadline": "2026-06-03"}, "give one of"),
        ({"schedule.tasks.oil": {"duration_h": 1, "deadline": "2026-06-03"}}, "a date needs a today"),
        (
            {"schedule.tasks.oil": {"duration_h": 1, "deadline": "2026-06-03"}, "schedule.today": "2026-06-04"},
            "has passed",
        ),
        ({"schedule.today": "3/6/2026"}, "expected a date, as"),
        ({"schedule.failures": {name: {"turbine": 1, "repair_h": 1} for name in "ab"}}, "Add up their hours"),
        ({"schedule.access_h": 4}, "less than half"),
        ({"schedule": None}, "omjax new summer-service"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(omjax.InputError, match=message):
        omjax.plan_schedule(SMALL.replace(changes), forecast_of([1, 1, 1]))


def test_an_hour_that_is_not_known_is_never_calm():
    hours = pd.DataFrame({"day": np.arange(72) // 24 + 1, "hour": np.arange(72) % 24, "power_mw": 1.0, "Hs": 1.0})
    assert len(omjax.plan_schedule(SMALL, hours).outlook) == 3
    with pytest.warns(omjax.Notice, match="lacks a value in the shift of day 2"):
        assert (
            len(
                omjax.plan_schedule(
                    SMALL.replace({"schedule.tasks.oil.deadline_day": 1}),
                    hours.assign(Hs=hours["Hs"].mask(hours.index.isin(range(37, 46)))),
                ).outlook
            )
            == 1
        )
    with pytest.raises(omjax.InputError, match="missing within the shift or overtime of today"):
        omjax.plan_schedule(SMALL, hours.assign(Hs=hours["Hs"].mask(hours.index.isin(range(13, 22)))))
    with pytest.raises(omjax.InputError, match="of today, 2026-06-13"):
        omjax.plan_schedule(
            SMALL, pd.DataFrame({"date": ["2026-06-13", "2026-06-14"], "power_mw": 1.0, "Hs": [None, 1.0]})
        )


def test_a_saved_scenario_finds_its_forecast_and_keeps_its_dates(tmp_path):
    (tmp_path / "copy").mkdir()
    (tmp_path / "week.csv").write_text(
        "date,power_mw,Hs\n2026-05-31,0,1\n2026-06-01,2,1\n2026-06-02,1,1\n2026-06-03,0,1\n"
    )
    task = {"duration_h": 3, "deadline": "2026-06-02", "turbines": [1]}
    SMALL.replace(
        {"schedule.forecast": str(tmp_path / "week.csv"), "schedule.today": "2026-06-01", "schedule.tasks.oil": task}
    ).save(tmp_path / "a.yaml")
    omjax.load(tmp_path / "a.yaml").save(tmp_path / "copy" / "b.yaml")
    assert "file: ../week.csv" in (tmp_path / "copy" / "b.yaml").read_text()
    assert list(omjax.plan_schedule(omjax.load(tmp_path / "copy" / "b.yaml")).outlook["service_h"]) == [0, 3, 0]


REPLAYED = SMALL.replace(
    {
        "farm.turbines": 2,
        "schedule.today": "2001-06-01",
        "schedule.shift_start_h": 0,
        "schedule.forecast_days": 4,
        "schedule.tasks.oil": {"duration_h": 7, "deadline_day": 12},
        "schedule.replay": {"members": 2},
    }
)


def summer(winds):
    weather = SITE.copy()
    weather.iloc[24 * 151 : 24 * (151 + len(winds)), 0] = np.repeat(winds, 24)
    return weather


def test_a_replay_with_perfect_forecasts_takes_the_calmest_days():
    perfect = REPLAYED.replace(
        {"schedule.replay.wind_error_m_s": 0, "schedule.replay.wave_error": 0, "schedule.forecast_days": 12}
    )
    result = omjax.plan_schedule(perfect, replay=True, weather=summer([10, 9, 8, 3, 7, 6, 11, 1, 5, 9, 9, 9]))
    assert result.jobs.groupby("policy")["day"].agg(list).to_dict() == {"early": [1, 2], "planned": [4, 8]}
    early, planned = 2000 + 7 * 100 * (1.0 + 0.9), 2000 + 7 * 100 * (0.3 + 0.1)
    assert list(result.cost["total_cost"]) == pytest.approx([planned, early])
    assert result.saving == pytest.approx(1 - planned / early)


def test_a_replay_cannot_see_beyond_its_forecast():
    winds = [6, 4, 7, 5, 6, 6, 8, 5]
    failing = REPLAYED.replace({"schedule.replay.failures_per_year": 40})
    calm, stormy = (
        omjax.plan_schedule(failing, replay=True, weather=summer([*winds, *[end] * 8]), seed=3) for end in (0, 29)
    )
    first, second = (result.days[result.days["day"] <= len(winds) - 3] for result in (calm, stormy))
    pd.testing.assert_frame_equal(first, second)
    assert first["repair_h"].sum() > 0 and not calm.days.equals(stormy.days)


def test_a_replay_counts_the_days_of_a_standstill_and_the_tasks_that_are_late():
    down = REPLAYED.replace(
        {
            "farm.turbines": 1,
            "schedule.failures.trip": {"turbine": 1, "repair_h": 2},
            "schedule.tasks.oil": {"duration_h": 3, "deadline_day": 2},
            "schedule.replay.days": 4,
        }
    )
    cost = omjax.plan_schedule(down, replay=True, weather=summer([20, 20, 10, 10])).cost
    for policy in ("planned", "early"):
        assert cost.loc[policy, "repair_loss"] == pytest.approx(100 * (2 * 24 * 2.0 + 2.5 * 1.0))
        assert cost.loc[policy, "service_cost"] == pytest.approx(300) and cost.loc[policy, "late_tasks"] == 1


def test_the_command_prints_writes_and_draws(run, tmp_path):
    (tmp_path / "week.csv").write_text("day;wind (m/s);Hs (m)\n1;3,5;0,5\n2;11;1,2\n")
    plan = json.loads(
        run("schedule summer-service --forecast week.csv --failure 4=3.5 --json --plot week.png --out jobs.csv").stdout
    )
    assert {row["job"] for row in plan["today"]} == {"pitch_alarm", "failure_4"} and plan["date"] == "2026-06-01"
    assert len(pd.read_csv(tmp_path / "jobs.csv")) >= 2 and (tmp_path / "week.png").exists()
    result = run("schedule summer-service")
    assert "made up" in result.stderr and "Outlook" in result.stdout
    result = run("schedule summer-service --replay --set schedule.replay.days=3 --plot replay.png")
    assert "still open" in result.stderr and "saves" not in result.stdout and (tmp_path / "replay.png").exists()
    assert "is an input" in run("schedule summer-service --forecast week.csv --out week.csv", 2).stderr
