"""Calibration recovers what made the data, and says what the data cannot fix."""

import json

import numpy as np
import pandas as pd
import pytest

import omjax
from omjax.models.model import Batching, Gradient

X, Y, Z, N = "finance.capex", "finance.decommissioning", "finance.fixed_cost_per_year", "crew.technicians"
BY_DIFFERENCES = {"batching": Batching(block=16), "gradient": Gradient(by_differences=True)}


@pytest.mark.filterwarnings("ignore::omjax.Notice")
def test_a_farms_inputs_are_recovered_from_its_results(run):
    true = {"farm.failure_factor": 1.37, "site.access.good_days": 0.62, "vessels.small_boat.count": 5}
    result = omjax.evaluate(omjax.load("huang").replace(true))
    seen = result[["availability", "downtime_h.storm", "downtime_h.vessel", "failures_per_year.small_parts"]]
    seen.rename_axis("Metric").rename("Value").to_csv("seen.csv", sep=";", decimal=",")
    vary = "--vary farm.failure_factor=0.3:4 --vary site.access.good_days=0.3:1 --vary vessels.small_boat.count=1:8"
    found = json.loads(run(f"calibrate huang {vary} --observed seen.csv --json --out fit.yaml --plot fit.png").stdout)
    assert found["values"] == pytest.approx(true, rel=1e-5)
    assert found["chi_squared"] < 1e-6
    assert omjax.load("fit.yaml") == omjax.load("huang").replace(found["values"])


@pytest.mark.parametrize("traits", [{}, BY_DIFFERENCES])
def test_a_line_has_the_fit_and_the_errors_of_weighted_least_squares(formula, traits):
    farm = formula(lambda x, y, z, n: {f"at{t}": x + y * t for t in (0, 1, 2, 4)}, **traits)
    values, errors = np.array([3.1, 4.9, 7.2, 10.8]), np.array([0.1, 0.2, 0.2, 0.4])
    observed = {"at0": "3.1±0.1", "at1": "4.9+-0.2", "at2": (7.2, 0.2), "at4": [10.8, 0.4]}
    table = omjax.calibrate(farm, {X: (0, 10), Y: (0.01, 100)}, observed)
    line, covariance = np.polyfit([0, 1, 2, 4], values, 1, w=1 / errors, cov="unscaled")
    assert table.fitted[[Y, X]].tolist() == pytest.approx(line, rel=1e-5)
    assert table.error[[Y, X]].tolist() == pytest.approx(np.sqrt(covariance.diagonal()), rel=5e-3)
    assert table.residual[list(observed)].tolist() == pytest.approx(np.polyval(line, [0, 1, 2, 4]) - values, abs=1e-4)


def test_inputs_that_the_data_cannot_tell_apart_or_see_are_named(formula):
    farm = formula(lambda x, y, z, n: {"a": x * y, "b": 2 * x * y, "c": z})
    with pytest.warns(omjax.Notice) as notices:
        table = omjax.calibrate(farm, {X: (0.5, 9), Y: (0.5, 9), Z: (0, 9), N: (1, 9)}, {"a+b": 18, "a": 6, "c": 5})
    first, second = (str(notice.message) for notice in notices)
    assert f"cannot tell {X} and {Y} apart" in first
    assert f"almost nothing of {N}" in second
    assert table.confounded_with[[X, Y, Z]].tolist() == [Y, X, ""]
    assert table.error[[X, Y, N]].isna().all()
    assert (table.fitted[X] * table.fitted[Y], table.fitted[Z], table.fitted[N]) == pytest.approx((6, 5, 4), rel=1e-5)


def test_data_out_of_reach_are_reported(run, formula):
    formula(lambda x, y, z, n: {"opex": x})
    result = run(f"calibrate owez --vary {X}=0:10 --observed opex=20")
    assert "ended on a bound, 10" in result.stderr and "misses opex" in result.stderr
    assert "-10" in result.stdout


@pytest.mark.parametrize(
    ("observed", "message"),
    [
        ({"availability": 93}, "write 0.93"),
        ({"availabilty": 0.9}, 'Did you mean "availability"'),
        ({"opex": 0}, "needs an error"),
        ({}, "nothing is observed"),
        (pd.DataFrame({"metric": ["opex", "opex"], "value": [1, 2]}), "observed twice"),
        (pd.DataFrame({"name": ["opex"], "value": [1]}), "expected the columns"),
    ],
)
def test_a_mistake_is_named(formula, observed, message):
    with pytest.raises(omjax.InputError, match=message):
        omjax.calibrate(formula(lambda x, y, z, n: {"availability": x, "opex": y}), {X: (0, 1)}, observed)
