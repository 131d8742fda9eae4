"""Every metric against the versions that the benchmarks have in NumPy."""

import numpy as np
import pytest

import omjax
from benchmarks.agreement import TOLERANCE, disagreement
from benchmarks.cases import CASES


@pytest.mark.filterwarnings("ignore::omjax.Notice")
@pytest.mark.parametrize(
    ("model", "precision"),
    [
        *((model, "double") for model in ("storm-cycle", "vessel-queue", "team-queue")),
        *((model, "single") for model in ("storm-cycle", "condition-monitoring", "blade-inspection")),
    ],
)
def test_every_metric_agrees_with_numpy(model, precision):
    case = CASES[model]
    designs = case.designs(2000)
    expected = case.baseline(case.farm, {path: designs[path].to_numpy() for path in designs}, np.float64)
    results = omjax.sweep(case.farm, designs, precision=precision)
    assert list(results) == [*designs, *expected]
    error, ties = disagreement(results, expected)
    assert error < TOLERANCE[precision] and ties <= (precision == "single")
