import dataclasses
import itertools
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import omjax
from omjax.analysis.stock_plan.knapsack import best_steps, cheapest_within
from omjax.engine.runners import metric_names, runner_for
from omjax.errors import collected_notices
from omjax.models import case_of, model_named
from omjax.models.catalogue import LOADED

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

PARTS = {
    "gearbox": {"used_by": {"major": 0.1}, "price": 410_000, "lead_time_h": 6000, "level": 1},
    "generator": {"used_by": {"major": 0.15}, "price": 233_000, "lead_time_h": 3000, "level": 4},
    "bearing": {"used_by": {"major": 0.3}, "price": 67_000, "lead_time_h": 1500, "level": 0},
    "pump": {"used_by": {"major": 0.2}, "price": 29_500, "lead_time_h": 700, "level": 2, "reorder_point": 0},
}
LEVELS = [f"stock.parts.{name}.level" for name in PARTS]
MOST = 11


@pytest.fixture(scope="module")
def farm():
    """Scenarios that differ from it only in numbers need no compiling."""
    changes = {"failures.minor": None, "failures.replacement": None, "vessels.jack_up": None, "service": None}
    return omjax.load("spares").replace(changes | {"farm.turbines": 20, "stock.interval_h": 700, "stock.parts": PARTS})


@pytest.fixture(scope="module")
def every(farm):
    """Brute force, in blocks of the plan's size, which saves compiling again. Pumps come in twos."""
    designs = pd.DataFrame(itertools.product(*[range(MOST + 1)] * 3, range(2, MOST + 1)), columns=LEVELS)
    designs["stock.parts.pump.reorder_point"] = designs[LEVELS[3]] - 2
    case = case_of(farm)
    runner = runner_for(case, metric_names(case), "double", 256)
    return designs.assign(**runner.all({path: column.to_numpy() for path, column in designs.items()}))


@pytest.fixture(scope="module")
def plan(farm):
    return omjax.plan_stock(farm)


def planned(farm, **options):
    with collected_notices() as notices:
        return omjax.plan_stock(farm, **options), " ".join(notices)


def assert_is(plan, row):
    assert list(plan.levels.values()) == row[LEVELS].tolist()
    assert max(plan.levels.values()) < MOST, "brute force must reach beyond it"
    assert plan.metrics["total_cost"] == pytest.approx(row["total_cost"], rel=1e-10)


def test_the_cheapest_is_that_of_brute_force(plan, every):
    assert_is(plan, every.loc[every["total_cost"].idxmin()])


@pytest.mark.parametrize("budget", [59_000, 450_000, 1_500_000, 2_222_000])
def test_a_budget_buys_what_brute_force_does(farm, every, budget):
    within = every[every["stock_value"] <= budget]
    assert_is(planned(farm, budget=budget)[0], within.loc[within["energy_availability"].idxmax()])


@pytest.mark.parametrize(
    "require",
    [
        ["availability>=0.9"],
        ["`downtime_h.spares`<=20"],
        ["`fill_rate.gearbox`>=0.95"],
        ["`stock_wait_h.pump`<=1", "availability>=0.93"],
        ["availability>=0.9", "`cost.stock_holding`<=75000"],
    ],
)
def test_requirements_take_the_least_money_that_brute_force_does(farm, every, require):
    meeting = every.query(" and ".join(require))
    found, _ = planned(farm, require=[text.replace("`", "") for text in require])
    assert found.feasible
    assert_is(found, meeting.loc[meeting["stock_value"].idxmin()])


def test_brute_force_beats_no_point_of_the_curve(plan, every):
    curve = plan.curve
    best = [every["energy_availability"][every["stock_value"] <= value].max() for value in curve["stock_value"]]
    assert (curve["energy_availability"] >= np.array(best) - 1e-12).all()
    assert curve["stock_value"][0] == 2 * PARTS["pump"]["price"]
    assert (np.diff(curve["energy_availability"]) > 0).all()
    assert curve["energy_availability"].iloc[-1] > every["energy_availability"].max() - 1.1e-5
    last = curve.dropna().groupby("part")["level"].last()
    assert curve["stock_value"].iloc[-1] == sum(PARTS[name]["price"] * level for name, level in last.items())


def test_the_last_and_the_next_are_differences_within_brute_force(plan, every):
    at, own = every.set_index(LEVELS), np.array(list(plan.levels.values()))
    for step, (_, row) in zip(np.eye(4, dtype=int), plan.parts.iterrows(), strict=True):
        for which, upper in (("last", own), ("next", own + step)):
            gain = at.loc[tuple(upper)] - at.loc[tuple(upper - step)]
            expected = [
                -20 * gain.filter(regex=r"^downtime_h\.").sum(),
                gain["energy_availability"],
                -gain["total_cost"],
            ]
            assert row.filter(like=f"{which}_").tolist() == pytest.approx(expected, rel=1e-6)
    assert plan.parts["now"].tolist() == [part["level"] for part in PARTS.values()]
    assert plan.start_metrics["total_cost"] == pytest.approx(at.loc[tuple(plan.parts["now"]), "total_cost"])


def test_too_small_a_budget_gives_the_closest(farm, every):
    found, said = planned(farm, budget=900_000, require="availability>=0.96")
    within = every[every["stock_value"] <= 900_000]
    assert_is(found, within.loc[within["availability"].idxmax()])
    assert not found.feasible
    assert "No levels within the budget meet the requirements. The closest plan misses availability>=0.96" in said


def test_it_is_said_when_a_budget_does_not_pay(farm, plan):
    assert "rest of the budget does not pay" in planned(farm, budget=2 * plan.metrics["stock_value"])[1]


def test_free_parts_are_never_short_and_unused_ones_are_not_held(farm):
    found, said = planned(farm.replace({"stock.parts.pump.price": 0}), budget=0)
    assert found.metrics["fill_rate.pump"] > 0.9999
    assert (found.metrics["stock_value"], "price of pump is 0" in said) == (0, True)
    found, said = planned(farm.replace({"failures.major.rate_per_year": 0}), budget=1e6)
    assert (list(found.levels.values()), len(found.curve)) == ([0, 0, 0, 2], 1)
    assert "Nothing ever waits for gearbox" in said


def test_a_part_that_is_used_by_the_hundred_keeps_its_batch(farm):
    changes = {"price": 5, "level": 350, "reorder_point": 50, "lead_time_h": 3e5}
    farm = farm.replace({f"stock.parts.pump.{key}": value for key, value in changes.items()})
    found, _ = planned(farm)
    pump, row = found.scenario.stock.parts["pump"], found.parts.loc["pump"]
    assert (pump.level - pump.reorder_point, row["reorder_point"]) == (300, pump.reorder_point)
    demand = 20 * 0.2 * 1.062 * 3e5 / 8760 * found.metrics["availability"]
    assert demand < pump.reorder_point < demand + 6 * demand**0.5
    assert row["last_saving"] > 0 > row["next_saving"]
    found, said = planned(farm, budget=1000)
    assert (found.feasible, list(found.levels.values())) == (False, [0, 0, 0, 300])
    assert "already worth 1,500 EUR" in said


def test_a_slow_model_runs_only_the_start_and_the_plan(farm, plan, monkeypatch):
    def run(scenario, tables, relaxed):
        return {"availability": 0.5, "stock.pump": scenario.stock.parts["pump"].level}

    quick = model_named("storm-cycle")
    monkeypatch.setitem(
        LOADED, "backlog", dataclasses.replace(quick, run=run, batching=model_named("backlog").batching)
    )
    found, said = planned(farm, model="backlog", require=["availability>=0.9", "stock.pump>=40"])
    assert (found.searched_by, found.scenario.model) == ("storm-cycle", "backlog")
    assert (found.start_metrics["stock.pump"], found.metrics["stock.pump"]) == (2, 40)
    assert "found by storm-cycle" in said
    assert "By backlog, the plan misses availability>=0.9 (it has 0.5)" in said


def test_the_knapsack_equals_enumeration_on_rungs_that_are_not_convex():
    random = np.random.default_rng(0)
    rows = np.array(list(itertools.product(range(5), repeat=5)))
    for limit in np.linspace(1.5, 4, 20):
        costs, weights = random.random((2, 5, 5))
        cost, weight = (table[range(5), rows].sum(axis=1) for table in (costs, weights))
        best = rows[np.where(weight <= limit, cost, np.inf).argmin()]
        assert cheapest_within(costs, weights, limit)[0].tolist() == best.tolist()


def test_parts_that_pay_only_together_are_one_step():
    steps = best_steps([np.array([10.0, 9, 2, 1]), np.array([5.0, 2])], [np.arange(4.0), np.arange(2.0)])
    assert list(zip(steps.part, steps.rung, strict=True)) == [(0, 2), (1, 1), (0, 3)]


def test_the_command_prints_writes_and_saves_unless_nothing_is_feasible(run, farm, plan):
    farm.save("farm.yaml")
    text = run("stock farm.yaml --out plan.yaml --parts parts.csv --curve curve.csv --plot curve.png").stdout
    assert f"{plan.metrics['total_cost']:,.0f}" in text
    assert {name: part.level for name, part in omjax.load("plan.yaml").stock.parts.items()} == plan.levels
    assert pd.read_csv("parts.csv", index_col="part")["level"].to_dict() == plan.levels
    assert len(pd.read_csv("curve.csv")) == len(plan.curve)
    assert Path("curve.png").read_bytes().startswith(b"\x89PNG")
    result = run("stock farm.yaml --require 'availability>=0.9999' --out none.yaml --json", 1)
    assert (json.loads(result.stdout)["feasible"], Path("none.yaml").exists()) == (False, False)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--budget -1", "--budget: "),
        ("--set stock=null", "no parts to plan"),
        ("--model operations", "operations has no stock"),
        ("--require 'fill_rate.gerbox>=0.9'", 'Did you mean "fill_rate.gearbox"'),
        ("--require 'fill_rate.pump>=95'", "write 0.95"),
        ("--out plan.csv", "--parts or --curve"),
    ],
)
def test_bad_input_is_refused(run, farm, flags, message):
    farm.save("farm.yaml")
    assert message in run(f"stock farm.yaml {flags}", 2).stderr
