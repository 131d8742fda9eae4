"""Condition monitoring and blade inspection, against closed forms and simulations of their own."""

import math
from random import Random

import jax
import numpy as np
import pytest
from scipy import linalg, stats

import omjax
from omjax_kernels.reliability.weibull_renewals import weibull_renewals

DRIVE_TRAIN, BLADES = omjax.load("drive-train"), omjax.load("blades")
PARTS = DRIVE_TRAIN.condition_monitoring.components
INTERVAL = "blade_inspection.interval_h"
renewals = jax.jit(weibull_renewals)


def test_random_lives_renew_at_their_rate(double):
    ages = np.geomspace(1e-3, 1e3, 50)
    np.testing.assert_allclose(renewals(1.0, ages), ages, rtol=1e-6, atol=1e-6)


@pytest.mark.parametrize("shape", [0.5, 0.8, 1.7, 3.5, 10])
def test_renewals_match_a_simulation_and_approach_their_asymptote(double, shape):
    life = stats.weibull_min(shape, scale=1 / math.gamma(1 + 1 / shape))
    ages = np.array([0.02, 0.6, 1.0, 2.5, 80.0])
    found = renewals(shape * 1.0, ages)
    assert found[-1] == pytest.approx(80 + (life.var() - 1) / 2, abs=2e-3)
    counts = (life.rvs((100_000, 30), random_state=0).cumsum(axis=1)[..., None] <= ages[:-1]).sum(axis=1)
    assert (abs(found[:-1] - counts.mean(axis=0)) <= 3.5 * stats.sem(counts) + 2e-5).all()


def test_renewals_have_the_slopes_of_their_differences(double):
    slopes = jax.jit(jax.grad(lambda at: weibull_renewals(at[0], at[1:])[0]))
    at = np.array([2.7, 1.3])
    for step in 1e-5 * np.eye(2):
        above, below = (renewals(one[0], one[1:])[0] for one in (at + step, at - step))
        assert float(slopes(at) @ step) == pytest.approx(float(above - below) / 2, rel=1e-5)


def test_the_cost_of_random_failures_is_an_annuity():
    metrics = omjax.evaluate(
        DRIVE_TRAIN.replace({f"condition_monitoring.components.{n}.weibull_shape": 1 for n in PARTS})
    )
    annuity, per_h = (1 - 1.06**-20) / 0.06, 1.2 * 60
    repairs = annuity * (400_000 / 10 + 200_000 / 20 + 300_000 / 30)
    work, waits = (
        annuity * per_h * (120 / 10 + 72 / 20 + 120 / 30),
        annuity * per_h * (1000 / 10 + 700 / 20 + 1000 / 30),
    )
    lines = [100_000, 2000 * annuity, 0.9 * 0.5 * repairs, 0.1 * repairs, work + 0.1 * waits]
    assert metrics.filter(regex=r"^life_cost\.").tolist() == pytest.approx(lines, rel=1e-5)
    assert metrics["life_cycle_cost_without"] == pytest.approx(repairs + work + waits, rel=1e-5)
    assert metrics["benefit"] == pytest.approx(repairs + work + waits - sum(lines), rel=1e-5)
    assert metrics.filter(like="renewals_by_year.gearbox").tolist() == pytest.approx([0.1] * 20, rel=1e-4)


def test_histories_have_the_expected_costs_as_their_means():
    changes = {"simulation.histories": 20_000, "condition_monitoring.life_years": 17.5}
    metrics = omjax.evaluate(DRIVE_TRAIN.replace(changes | {"condition_monitoring.components.gearbox.detection": 0.4}))
    for name in ("benefit", "life_cycle_cost", "life_cycle_cost_without", *(f"renewals.{name}" for name in PARTS)):
        assert metrics[f"drawn.{name}"] == pytest.approx(metrics[name], abs=3 * metrics[f"standard_error.{name}"])
    benefits = np.array(metrics.attrs["percentiles"]["benefit"])
    assert metrics["chance_of_benefit"] == pytest.approx((benefits > 0).mean(), abs=0.02)
    assert (
        benefits[90] == metrics["p90.benefit"] and metrics["sd.life_cycle_cost"] < metrics["sd.life_cycle_cost_without"]
    )


FRAGILE = BLADES.replace(
    {
        "blade_inspection.crack_rate_per_year": 0.3,
        "blade_inspection.lightning_rate_per_year": 0.05,
        "blade_inspection.life_years": 12,
        "blade_inspection.visual.inspection_h": 3,
        "blade_inspection.online.minor.detection": 0.4,
        "blade_inspection.online.advanced.detection": 0.5,
        "blade_inspection.online.major.detection": 0.6,
        INTERVAL: 3000,
    }
)


def one_blade(random, section, name):
    """Its discounted cost, from one event to the next."""
    strategy, per_h = section.strategies[name], 2 * 60
    interval = math.inf if name == "online" else section.interval_h / 8760
    look = strategy.inspection_cost + strategy.inspection_h * per_h
    damages = strategy.damages
    time, state, looks, cost = 0.0, 0, 0, 0.0
    while True:
        onward = 3 / section.crack_to_failure_years if state else section.crack_rate_per_year
        worse, struck = (time + random.expovariate(rate) for rate in (onward, section.lightning_rate_per_year))
        due = (looks + 1) * interval
        if (time := min(worse, struck, due)) >= section.life_years:
            return cost
        looks, state, paid = looks + (time == due), state + (time == worse), look * (time == due)
        if time == struck or state == 4:
            state, paid = 0, section.failure_cost + section.failure_h * per_h
        elif state and (time == due or name == "online") and random.random() < (damage := damages[state - 1]).detection:
            state, paid = 0, look + damage.repair_cost + damage.repair_h * per_h
        cost += paid / 1.06**time


@pytest.mark.parametrize("name", ["visual", "instrumented", "online"])
def test_the_blade_chain_matches_a_simulation(name):
    random, section = Random(0), FRAGILE.blade_inspection
    costs = [one_blade(random, section, name) for _ in range(12_000 if name == "online" else 5000)]
    fixed = 5000 + 200 * (1 - 1.06**-12) / math.log(1.06) if name == "online" else 0
    expected = omjax.evaluate(FRAGILE)[f"life_cycle_cost_with.{name}"]
    assert stats.sem(costs) < 0.015 * expected
    assert expected == pytest.approx(fixed + np.mean(costs), abs=3 * stats.sem(costs))


@pytest.mark.parametrize("changes", [{}, {INTERVAL: 24, "finance.discount_rate": 0}])
def test_blade_histories_have_the_exact_costs_as_their_means(changes):
    metrics = omjax.evaluate(FRAGILE.replace(changes | {"simulation.histories": 4096}))
    for name, exact in metrics.filter(regex="^life_c").items():
        assert metrics[f"drawn.{name}"] == pytest.approx(exact, abs=3.5 * metrics[f"standard_error.{name}"] + 1e-6)


def test_the_spread_of_a_blade_that_only_lightning_harms_is_that_of_a_poisson_count():
    changes = {"blade_inspection.crack_rate_per_year": 0, "finance.discount_rate": 0, "simulation.histories": 4096}
    metrics = omjax.evaluate(FRAGILE.replace(changes))
    assert metrics["sd.life_cost.corrective"] == pytest.approx(400_000 * math.sqrt(0.05 * 12), rel=0.05)
    assert metrics["p90.life_cost.corrective"] == 400_000 * stats.poisson.ppf(0.9, 0.05 * 12)


@pytest.mark.parametrize(("interval_h", "to_failure", "rate"), [(4380, 1, 0.06), (24, 0.001, 0), (1e9, 30, 0.5)])
def test_it_equals_scipys_exponential_taken_an_interval_at_a_time(interval_h, to_failure, rate):
    changes = {
        INTERVAL: interval_h,
        "blade_inspection.crack_to_failure_years": to_failure,
        "finance.discount_rate": rate,
    }
    metrics = omjax.evaluate(FRAGILE.replace(changes))
    onward = np.array([0.3, *[3 / to_failure] * 3])
    # The fifth state counts the discounted failures.
    rates = np.diag(onward, 1) - np.diag([*(onward + 0.05 + math.log1p(rate)), 0])
    rates[:4, [0, 4]] += 0.05
    rates[3, 0] += onward[3]
    looks, state, repairs = math.ceil(12 * 8760 / interval_h) - 1, np.eye(5)[0], 0
    step = linalg.expm(rates * interval_h / 8760)
    for _ in range(looks):
        found = (state := state @ step) * [0, 0.9, 1, 1, 0]
        state, repairs = state - found + np.eye(5)[0] * found.sum(), repairs + found @ [0, 3500, 35_000, 350_000, 0]
    failures = (state @ linalg.expm(rates * (12 - looks * interval_h / 8760)))[4]
    assert (metrics["life_cost.corrective"], metrics["life_cost.preventive"]) == pytest.approx(
        (400_000 * failures, repairs)
    )


def test_the_tuned_interval_is_that_of_a_fine_grid():
    best = omjax.tune(BLADES, {INTERVAL: (168, 43_800)}, minimize="life_cycle_cost")
    grid = omjax.sweep(BLADES, {INTERVAL: np.geomspace(168, 43_800, 8000)}, precision="double")
    lowest = grid.loc[grid["life_cycle_cost"].idxmin()]
    assert best.metrics["life_cycle_cost"] == pytest.approx(lowest["life_cycle_cost"], rel=1e-5)
    assert best.values[INTERVAL] == pytest.approx(lowest[INTERVAL], rel=0.02)


def test_sensitivity_and_uncertainty_take_the_first_metric():
    elasticities = omjax.sensitivity(DRIVE_TRAIN)
    base = elasticities.attrs["base"]
    assert elasticities.loc["condition_monitoring.investment", "elasticity"] == pytest.approx(-100_000 / base)
    uncertain = {"condition_monitoring.investment": "uniform(50000, 150000)"}
    spread = omjax.uncertainty(DRIVE_TRAIN, uncertain, samples=1024, metrics=["benefit"]).loc["benefit"]
    assert (spread["mean"], spread["worst_tenth"]) == pytest.approx((base, base - 45_000), rel=2e-3)


@pytest.mark.parametrize(
    ("farm", "path", "value"),
    [
        (DRIVE_TRAIN, "condition_monitoring.detection", 1.2),
        (DRIVE_TRAIN, "condition_monitoring.components.gearbox.damage_share", -0.1),
        (DRIVE_TRAIN, "condition_monitoring.components.gearbox.mean_life_years", 0),
        (DRIVE_TRAIN, "condition_monitoring.life_years", -5),
        (BLADES, "blade_inspection.visual.major.detection", 80),
        (BLADES, "blade_inspection.crack_to_failure_years", 0),
        (BLADES, INTERVAL, 0),
    ],
)
def test_impossible_chances_lives_and_intervals_are_refused_by_name(farm, path, value):
    with pytest.raises(omjax.InputError, match=f"^{path}: "):
        farm.replace({path: value})
    with pytest.raises(omjax.InputError, match=path):
        omjax.sweep(farm, {path: [value]})


def test_a_strategy_that_is_not_described_cannot_be_chosen():
    with pytest.raises(omjax.InputError, match=r"blade_inspection\.instrumented: this is the strategy that is chosen"):
        omjax.evaluate(BLADES.replace({"blade_inspection.instrumented": None}))
    with pytest.raises(omjax.InputError, match="no farm model"):
        omjax.compare(BLADES, model="blade-inspection")
