"""Distributions against SciPy's, and their statistics and optima against closed forms."""

import json

import jax.numpy as jnp
import numpy as np
import pytest
from scipy import stats

import omjax
from omjax.analysis.risk import worst_tenth

X, Y, Z, N = "finance.capex", "finance.decommissioning", "finance.fixed_cost_per_year", "crew.technicians"
LOG_SD = np.sqrt(np.log(1.09))


def plain(x, y, z, n):
    return {"lcoe": x, "availability": x, "teams": n}


@pytest.mark.parametrize(
    ("text", "known"),
    [
        ("uniform(2, 6)", stats.uniform(2, 4)),
        ((2, 6), stats.uniform(2, 4)),
        ("2:6", stats.uniform(2, 4)),
        ("triangular(1, 2, 5)", stats.triang(0.25, 1, 4)),
        ("Normal(10, 2)", stats.norm(10, 2)),
        ("log-normal(10, 3)", stats.lognorm(LOG_SD, scale=10 / np.sqrt(1.09))),
    ],
)
def test_the_statistics_are_those_of_the_distribution(formula, text, known):
    table = omjax.uncertainty(formula(plain), {X: text}, samples=8192)
    low, high = known.ppf([0.1, 0.9])
    expected = [known.mean(), known.std(), low, known.median(), high, known.expect(lb=high, conditional=True)]
    assert table.loc["lcoe"].tolist() == pytest.approx(expected, rel=2e-3)
    assert table.worst_tenth["availability"] == pytest.approx(known.expect(ub=low, conditional=True), rel=2e-3)


@pytest.mark.parametrize(
    ("text", "mean", "p10", "p90"),
    [
        ("discrete(9=0.25, 3=0.75, 50=0)", 4.5, 3, 9),
        ("discrete(2, 4)", 3, 2, 4),
        ("1:4", 2.5, 1, 4),
        ("normal(7, 0)", 7, 7, 7),
        ("triangular(7, 7, 7)", 7, 7, 7),
    ],
)
def test_whole_numbers(formula, text, mean, p10, p90):
    assert omjax.uncertainty(formula(plain), {N: text}).loc["teams", ["mean", "p10", "p90"]].tolist() == [
        mean,
        p10,
        p90,
    ]


def test_a_normal_is_cut_to_the_inputs_range_with_a_notice(formula):
    with pytest.warns(omjax.Notice, match=r"15\.9% of normal"):
        table = omjax.uncertainty(formula(plain), {X: "normal(1, 1)"}, samples=8192)
    assert table["mean"]["lcoe"] == pytest.approx(stats.truncnorm(-1, np.inf, 1, 1).mean(), rel=1e-3)


def test_a_value_on_the_edge_of_the_tenth_counts_in_part():
    assert worst_tenth("opex", np.arange(1.0, 16)) == pytest.approx((15 + 14 / 2) / 1.5)


def test_tuning_the_mean_and_the_tail_over_the_same_draws(formula):
    # Each unit short costs 3 and each unit over 1. For demand that is even from 0 to 8, the mean is least at its upper
    # quartile, 6. So is the tail, whose 0.8 of demand lies a quarter above, for a mean cost of 6 less 0.3.
    farm = formula(lambda x, y, z, n: {"lcoe": jnp.maximum(3 * (y - x), x - y), "squared": (x - y**2) ** 2})
    farm = farm.replace({"uncertainty": {Y: "uniform(0, 8)"}})
    tail = omjax.tune(farm, {X: (0, 10)}, minimize="worst_tenth.lcoe", require="mean.lcoe<=4")
    assert (tail.values[X], tail.metrics["worst_tenth.lcoe"]) == pytest.approx((6, 5.7), abs=0.03)
    drawn = omjax.uncertainty(tail.scenario).loc["lcoe"]
    assert tail.metrics[["mean.lcoe", "worst_tenth.lcoe"]].tolist() == pytest.approx([drawn["mean"], drawn.worst_tenth])
    assert tail.metrics["lcoe"] == pytest.approx(tail.values[X] - 2)
    assert omjax.tune(farm, {X: (0, 60)}, minimize="mean.squared").values[X] == pytest.approx(64 / 3, rel=1e-3)


def test_the_scenarios_distributions_are_saved_and_the_command_adds_to_them(run, formula, tmp_path):
    farm = formula(lambda x, y, z, n: {"lcoe": x + y}).replace({f"uncertainty.{X}": "discrete(1=0.25, 5=0.75)"})
    farm.save(tmp_path / "farm.yaml")
    assert omjax.load(tmp_path / "farm.yaml") == farm
    found = json.loads(
        run(f"uncertainty farm.yaml --uncertain {Y}=10:20 --json --plot risk.png --out risk.parquet").stdout
    )
    assert found["rows"][0]["mean"] == pytest.approx(19, rel=1e-3)
    assert "90% of outcomes are below" in run("uncertainty farm.yaml").stdout
    assert "no input is uncertain" in run(f"uncertainty farm.yaml --set uncertainty.{X}=null", status=2).stderr


@pytest.mark.parametrize(
    ("path", "text", "message"),
    [
        (X, "gaussian(1, 2)", "no distribution"),
        (X, "normal(1)", r"normal\(mean, sd\)"),
        (X, "normal(1, -2)", "cannot be negative"),
        (X, "lognormal(0, 1)", "not of its logarithm"),
        (X, "triangular(1, 9, 5)", "must rise"),
        (X, "discrete(1=0.5, 2=0.1)", "add up to 0.6"),
        (X, 3, "expected a distribution"),
        (N, "discrete(2.5, 3)", "not a whole number"),
        ("stock.availability", "uniform(90, 99)", "write 0.9"),
        ("finance.capx", "1:2", 'Did you mean "finance.capex"'),
    ],
)
def test_a_mistake_is_named_in_a_scenario_and_in_a_call(owez, path, text, message):
    with pytest.raises(omjax.InputError, match=message):
        owez.replace({"uncertainty": {path: text}})
    with pytest.raises(omjax.InputError, match=message):
        omjax.uncertainty(owez, {path: text})


def test_an_input_is_not_both_tuned_and_uncertain(owez):
    with pytest.raises(omjax.InputError, match="cannot be tuned too"):
        omjax.tune(owez, {N: (3, 9)}, minimize="mean.lcoe", uncertain={N: "3:9"})
