"""Fronts against brute force, and against one that is known in closed form."""

import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import omjax
from omjax.analysis.pareto.front import unbeaten

X, Y, Z, N = "finance.capex", "finance.decommissioning", "finance.fixed_cost_per_year", "crew.technicians"

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")


def by_brute_force(costs):
    return np.array([not any((other <= row).all() and (other < row).any() for other in costs) for row in costs], bool)


@given(st.integers(2, 3), st.lists(st.tuples(*[st.integers(0, 4)] * 3), max_size=30))
def test_the_unbeaten_rows_with_ties(count, rows):
    costs = np.array(rows, float).reshape(-1, 3)[:, :count]
    np.testing.assert_array_equal(unbeaten(costs), by_brute_force(costs))


def test_a_farms_front_is_that_of_brute_force(run):
    grid = {"vessels.small_boat.count": range(1, 7), "vessels.supply_boat.count": range(1, 4), N: [2, 4, 8, 16]}
    every = omjax.sweep(omjax.load("huang"), grid, metrics=["opex", "availability"], precision="double")
    expected = every[by_brute_force(every[["opex", "availability"]].to_numpy() * [1, -1])]
    vary = " ".join(f"--vary {path}={','.join(map(str, values))}" for path, values in grid.items())
    found = pd.DataFrame(json.loads(run(f"pareto huang {vary} --json --plot front.png --out front.csv").stdout)["rows"])
    assert 3 < len(found) < len(every)
    pd.testing.assert_frame_equal(found, expected.sort_values("opex", ignore_index=True))
    pd.testing.assert_frame_equal(pd.read_csv("front.csv"), found)
    assert "unbeaten designs" in run(f"pareto huang {vary}").stdout
    run(f"pareto huang {vary} --require 'availability>=0.999'", status=1)


def two_bowls(x, y, z, n):
    """The front has y = 2, z = 1 and n = 3, with x from 1 to 3, and there the roots of the costs add up to 2."""
    off = (y - 2) ** 2 + (z - 1) ** 2 + (n - 3) ** 2
    return {"opex": (x - 1) ** 2 + off, "availability": -((x - 3) ** 2) - off, "x": x}


BOUNDS = {X: (0, 5), Y: (0, 5), Z: (0, 5), N: (2, 4)}


def distances(table):
    return np.sqrt(table.opex) + np.sqrt(-table.availability) - 2


def test_refining_reaches_the_true_front_and_its_ends(formula):
    farm = formula(two_bowls)
    sampled, refined = (omjax.pareto(farm, BOUNDS, samples=2048, refine=refine) for refine in (False, True))
    assert distances(refined).max() < 0.01 < distances(sampled).min()
    assert (refined[X].min(), refined[X].max()) == pytest.approx((1, 3), abs=0.02)
    assert (refined[N] == 3).all()


def test_refining_keeps_to_requirements_and_alternatives(formula):
    farm = formula(two_bowls).replace({"alternatives": {"good": {N: 3}, "poor": {N: 9}}})
    table = omjax.pareto(farm, {path: BOUNDS[path] for path in (X, Y, Z)}, samples=1024, require="x<=2")
    assert set(table.alternative) == {"good"}
    assert table[X].max() <= 2
    assert distances(table).median() < 0.01


def test_three_metrics_across_blocks(formula, tmp_path):
    farm = formula(lambda x, y, z, n: {"a": x + z, "b": y + z, "c": x + y - z})
    table = omjax.pareto(farm, {Z: range(60, -1, -1), X: range(10), Y: range(10)}, minimize=["a", "b"], maximize="c")
    assert (len(table), set(table[Z])) == (100, {0})
    omjax.plot(table, tmp_path / "front.png")


def test_one_metric_is_no_trade_off(owez):
    with pytest.raises(omjax.InputError, match="two or three"):
        omjax.pareto(owez, {N: [9, 12]}, minimize="opex")
