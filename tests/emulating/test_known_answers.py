"""Training and searching, on a noisy model whose true means are known."""

import itertools

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm

import omjax
from tests.emulating.known_farm import BOUNDS, CREW, DISTANCE, DOWN_NOISE, WAVES, down, means

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

GRID = pd.DataFrame(itertools.product(range(3, 21), np.linspace(1, 3, 2001), [10]), columns=list(BOUNDS))
QUICK = {"histories": 2400}


def truth(table):
    return pd.DataFrame(means(*(table[path] for path in BOUNDS)))


@pytest.fixture(scope="module")
def trained(known):
    calls = []
    with pytest.warns(omjax.Notice, match="tolerance was missed: total_cost is within .*, not 1e-05.*more histories"):
        emulator = omjax.emulate(
            known,
            BOUNDS,
            tolerance={"availability": 0.01, "total_cost": 1e-5},
            progress=lambda *call: calls.append(call),
            **QUICK,
        )
    return emulator, omjax.sweep(known, BOUNDS, samples=2048, emulator=emulator, precision="double"), calls


def test_it_is_nearer_the_truth_than_one_history_is_and_its_stated_error_is_honest(trained):
    emulator, table, _ = trained
    true, errors = truth(table), emulator.errors
    working = true["availability"] > emulator.above
    gaps = {
        "availability": table["availability"] - true["availability"],
        "total_cost": table["total_cost"] / true["total_cost"] - 1,
    }
    for name, gap in gaps.items():
        found = gap[working].abs().quantile(0.9)
        assert found < errors["noise"][name] / 2
        assert errors["error"][name] / 4 < found < 1.5 * errors["error"][name]
    assert errors["noise"]["availability"] == pytest.approx(DOWN_NOISE * (1 - true["availability"]).median(), rel=0.2)
    assert emulator.missed == ["total_cost"]


def test_wages_are_exact_a_mean_over_events_is_weighted_and_a_new_metric_may_be_negative(trained):
    table = trained[1]
    np.testing.assert_allclose(table["cost.technicians"], 80_000 * table[CREW], rtol=1e-12)
    # The plain mean over histories would be 0.75, as those with no demand count as filled.
    assert table["fill_rate.pump"].mean() == pytest.approx(0.6, abs=0.04)
    assert (table["npv"] - 1e6 * (table[WAVES] - 2)).abs().quantile(0.9) < 5e4


def test_progress_only_rises_and_the_histories_are_kept_to(trained):
    emulator, _, calls = trained
    done = [done for done, _, _ in calls]
    assert done == sorted(done) and len(set(done)) > 20 and calls[-1][0] == calls[-1][1]
    assert emulator.histories == pytest.approx(QUICK["histories"], rel=0.02)


def test_a_seed_fixes_it_and_a_file_keeps_it(known, trained, tmp_path):
    omjax.emulate(known, BOUNDS, tolerance=trained[0].tolerance, out=tmp_path / "again.emulator", **QUICK)
    trained[0].save(tmp_path / "first.emulator")
    assert (tmp_path / "again.emulator").read_bytes() == (tmp_path / "first.emulator").read_bytes()
    again = omjax.sweep(known, BOUNDS, samples=2048, emulator=tmp_path / "again.emulator", precision="double")
    pd.testing.assert_frame_equal(again, trained[1])


def test_work_ends_once_the_tolerance_is_met(known):
    emulator = omjax.emulate(known, BOUNDS, tolerance=0.05, histories=10**7)
    assert emulator.histories < 10_000 and not emulator.missed


@pytest.fixture(scope="module")
def cheapest(known):
    return omjax.tune(known, BOUNDS, minimize="total_cost", seed=3, **QUICK)


def test_tuning_ends_within_half_a_per_cent_of_the_true_optimum(cheapest):
    assert means(*cheapest.values.values())["total_cost"] < 1.005 * truth(GRID)["total_cost"].min()
    assert cheapest.values[CREW] % 2 == 0 and cheapest.on_bounds.get(DISTANCE, "lower") == "lower"


def test_its_figures_are_those_of_an_evaluation_and_its_runners_up_are_level(known, cheapest):
    for scenario, metrics in ((cheapest.scenario, cheapest.metrics), (known, cheapest.start_metrics)):
        pd.testing.assert_series_equal(metrics, omjax.evaluate(scenario, seed=3))
    assert cheapest.verified.confirmed
    assert cheapest.verified.gain == cheapest.start_metrics["total_cost"] - cheapest.metrics["total_cost"]
    assert len(cheapest.runners_up)
    for row in cheapest.runners_up.to_dict("records"):
        cost = omjax.evaluate(known.replace({path: row[path] for path in BOUNDS}), seed=3)["total_cost"]
        assert row["behind"] == pytest.approx(cost - cheapest.metrics["total_cost"])
        assert abs(row["behind"]) <= 2 * row["standard_error"]


@pytest.mark.parametrize(("metric", "deviations"), [("availability", 0), ("p10.availability", norm.ppf(0.9))])
def test_a_binding_requirement_truly_holds_and_costs_little_more_than_it_must(known, metric, deviations):
    def level(*design):
        return 1 - down(*design) * (1 + deviations * DOWN_NOISE)

    tuned = omjax.tune(known, BOUNDS, minimize="total_cost", require=f"{metric}>=0.953", **QUICK)
    costs = truth(GRID)["total_cost"]
    allowed = costs[level(*(GRID[path] for path in BOUNDS)) >= 0.953]
    assert allowed.min() > 1.02 * costs.min()
    assert tuned.feasible and level(*tuned.values.values()) >= 0.953
    assert means(*tuned.values.values())["total_cost"] < 1.03 * allowed.min()


def test_a_few_whole_designs_are_all_raced_and_an_impossible_requirement_is_said(known):
    true = means(np.arange(8, 20), 1.8, 30)["total_cost"]
    assert omjax.tune(known, {CREW: (8, 19)}, minimize="total_cost").values == {CREW: 8 + true.argmin()}
    with pytest.warns(omjax.Notice, match="No feasible design"):
        closest = omjax.tune(known, {CREW: (2, 8)}, minimize="opex", require="availability>0.99")
    assert not closest.feasible and closest.values == {CREW: 8}


def test_it_says_when_the_margin_on_a_requirement_is_dear(known):
    farm = known.replace({"simulation.histories": 64})
    reached = 1 - down(12, 1.8, 30)
    with pytest.warns(omjax.Notice, match=f"margin on availability>=.* is dear. {CREW}=12 is \\d+% better in opex"):
        tuned = omjax.tune(farm, {CREW: (10, 14)}, minimize="opex", require=f"availability>={reached - 4e-4}")
    assert tuned.values == {CREW: 14}


def test_the_front_is_simulated_and_lies_on_the_true_one(known):
    front = omjax.pareto(known, BOUNDS, samples="auto", require="availability>=0.88")
    grid, true = truth(GRID), truth(front)
    assert len(front) >= 12 and np.ptp(front["availability"]) > 0.06 and front["availability"].min() >= 0.88
    best = [grid["availability"][grid["opex"] <= opex * (1 + 1e-3)].max() for opex in true["opex"]]
    assert (best - true["availability"]).quantile(0.8) < 0.003
    row = front.iloc[3]
    alone = omjax.evaluate(known.replace(row[list(BOUNDS)].to_dict()))
    assert row[["opex", "standard_error.opex"]].tolist() == alone[["opex", "standard_error.opex"]].tolist()


def test_sobol_indices_are_the_shares_of_a_sum(known):
    table = omjax.sensitivity(known, BOUNDS, metric="availability")
    parts = 0.12 / (np.arange(3, 21) // 2), 0.08 / np.linspace(1, 3, 9999) ** 2, 2e-4 * np.linspace(10, 60, 9999)
    variances = np.array([part.var() for part in parts])
    assert table["total"][list(BOUNDS)].tolist() == pytest.approx(variances / variances.sum(), abs=0.03)
    assert table.attrs["emulator"]["errors"]["availability"]["error"] < 0.005


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda farm: omjax.emulate(farm, {}), "nothing to emulate"),
        (lambda farm: omjax.emulate(farm, BOUNDS, seconds=0), "seconds: 0 is out of range"),
        (lambda farm: omjax.emulate(farm, BOUNDS, tolerance=2), "For 2%, write 0.02"),
        (lambda farm: omjax.emulate(farm, BOUNDS, tolerance={"availabilty": 0.1}), 'Did you mean "availability"'),
        (lambda farm: omjax.emulate(farm, BOUNDS, out="nowhere/farm.emulator"), "there is no folder"),
        (lambda farm: omjax.tune(farm, BOUNDS, minimize="standard_error.opex"), "means and percentiles"),
        (
            lambda farm: omjax.tune(farm, BOUNDS, minimize="mean.opex", uncertain={"farm.turbines": "uniform(9, 30)"}),
            "omjax emulate",
        ),
        (lambda farm: omjax.tune(farm, BOUNDS, minimize="opex", model="backlog", histories=9), "go with the model sim"),
    ],
)
def test_bad_input_is_refused_before_any_work(known, call, cause):
    with pytest.raises(omjax.InputError, match=cause):
        call(known)
