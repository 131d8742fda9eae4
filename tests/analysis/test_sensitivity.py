"""Indices against Ishigami's function, and elasticities against finite differences."""

import json
import math

import jax.numpy as jnp
import numpy as np
import pandas as pd
import pytest

import omjax
from omjax.models.model import Batching, Gradient

X, Y, Z, N = "finance.capex", "finance.decommissioning", "finance.fixed_cost_per_year", "crew.technicians"
BY_DIFFERENCES = {"batching": Batching(block=16), "gradient": Gradient(by_differences=True)}


def ishigami(x, y, z, n):
    x, y, z = x - math.pi, y - math.pi, z - math.pi
    return {"lcoe": jnp.sin(x) + 7 * jnp.sin(y) ** 2 + 0.1 * z**4 * jnp.sin(x)}


def test_sobol_indices_of_ishigamis_function(formula, tmp_path):
    first, second, crossed = (1 + 0.1 * math.pi**4 / 5) ** 2 / 2, 49 / 8, 0.01 * math.pi**8 * 8 / 225
    variance, ranges = first + second + crossed, dict.fromkeys([X, Y, Z], (0, 2 * math.pi))
    table = omjax.sensitivity(farm := formula(ishigami), ranges, samples=16384)
    for name, expected in (("first_order", [first, second, 0]), ("total", [first + crossed, second, crossed])):
        expected = np.array(expected) / variance
        np.testing.assert_allclose(table[name], expected, atol=0.005)
        assert (table[f"{name}_low"] < expected).all() and (expected < table[f"{name}_high"]).all()
        assert (table[f"{name}_high"] - table[f"{name}_low"] < 0.08).all()
    assert list(table.index) == [X, Y, Z]
    pd.testing.assert_frame_equal(omjax.sensitivity(farm, ranges, samples=16384), table)
    omjax.plot(table, tmp_path / "sobol.svg")
    assert (tmp_path / "sobol.svg").stat().st_size > 5000


def test_sobol_indices_follow_the_scenarios_distributions(formula):
    farm = formula(lambda x, y, z, n: {"lcoe": x + y + n})
    farm = farm.replace({"uncertainty": {X: "normal(50, 3)", Y: "triangular(0, 3, 6)", N: "discrete(2, 6)"}})
    table = omjax.sensitivity(farm, method="sobol")
    assert table.total.to_dict() == pytest.approx({X: 9 / 14.5, Y: 1.5 / 14.5, N: 4 / 14.5}, abs=0.01)


def test_morris_finds_the_effects_of_a_sum_and_the_spread_of_a_curve(formula):
    farm = formula(lambda x, y, z, n: {"lcoe": 3 * x - 2 * y + z**2})
    table = omjax.sensitivity(farm, {X: (0, 10), Y: (1, 2), Z: (0, 3)}, method="morris", precision="double")
    assert list(table.index) == [X, Z, Y]
    assert table.loc[[X, Y], ["mu_star", "mu", "sigma"]].values.ravel() == pytest.approx(
        [30, 30, 0, 2, -2, 0], abs=1e-9
    )
    # Its two steps, from 0 to 2 and from 1 to 3, are effects of 6 and 12 over the range.
    assert table.sigma[Z] == pytest.approx(3, rel=0.05)


@pytest.mark.parametrize(("traits", "tolerance"), [({}, 1e-12), (BY_DIFFERENCES, 3e-3)])
def test_the_elasticities_of_a_power_law_are_its_exponents(formula, traits, tolerance):
    table = omjax.sensitivity(formula(lambda x, y, z, n: {"lcoe": x**0.5 * y**2 * n / z**1.1}, **traits))
    assert table.elasticity.head(5).tolist() == pytest.approx([2, -1.1, 1, 0.5, 0], rel=tolerance)
    assert list(table.index[:4]) == [Y, Z, N, X]


@pytest.mark.filterwarnings("ignore::omjax.Notice")
def test_a_farms_elasticities_match_finite_differences(run):
    rows = json.loads(run("sensitivity huang --json --plot tornado.png --out all.xlsx").stdout)["rows"]
    table, farm = pd.DataFrame(rows).set_index("input"), omjax.load("huang")
    base = omjax.evaluate(farm).lcoe
    exact = table[(table.method == "exact") & (table.elasticity != 0) & (table.value != 1)]
    exact = exact[[not omjax.scenario.paths.parameters(farm)[path].range.whole for path in exact.index]]
    exact = exact.drop("crew.shift_h", errors="ignore")
    assert len(exact) > 25
    for path, row in exact.iterrows():
        low, high = (omjax.evaluate(farm.replace({path: row.value * f})).lcoe for f in (1 - 1e-6, 1 + 1e-6))
        assert row.elasticity == pytest.approx((high - low) / 2e-6 / base, rel=1e-4, abs=1e-8), path
    assert table.elasticity.abs().is_monotonic_decreasing
    assert table.elasticity["vessels.supply_boat.count"] < 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"metric": "lcoee"}, 'Did you mean "lcoe"'),
        ({"method": "sobel"}, 'Did you mean "sobol"'),
        ({"method": "morris"}, "needs ranges"),
        ({"ranges": {X: (3, 1)}}, "must rise"),
        ({"ranges": {Y: (1, 3)}}, "all over these ranges"),
        ({"ranges": {X: (1, 3)}, "samples": 10**9}, "fewer samples"),
    ],
)
def test_a_mistake_is_named(formula, arguments, message):
    with pytest.raises(omjax.InputError, match=message):
        omjax.sensitivity(formula(lambda x, y, z, n: {"lcoe": x}), **arguments)
