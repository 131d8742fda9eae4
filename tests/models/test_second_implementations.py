"""Every metric against the versions that the benchmarks have in NumPy."""

import numpy as np
import numpy_financial as npf
import pytest

import omjax
from benchmarks.agreement import TOLERANCE, disagreement
from benchmarks.cases import CASES


def cash_flows(farm, designs, expected, count=50):
    """The metrics of the first designs by numpy-financial, each with the error that is allowed near zero."""
    found = {"npv": [], "irr": [], "opex_per_kw": []}
    for row in range(count):
        one = farm.replace(designs.iloc[row].to_dict())
        money, opex = one.finance, expected["opex"][row]
        flows = [-money.capex] + [expected["energy_mwh"][row] * money.price_per_mwh - opex] * round(one.farm.life_years)
        flows[-1] -= money.decommissioning
        found["npv"].append(npf.npv(money.discount_rate, flows))
        found["irr"].append(np.nan_to_num(npf.irr(flows), nan=-1))
        found["opex_per_kw"].append(opex / one.farm.turbines / max(kw for _, kw in one.farm.power_curve))
    floors = {"npv": 1e-5 * farm.finance.capex, "irr": 1e-5, "opex_per_kw": 0}
    return {name: (values, floors[name]) for name, values in found.items() if name != "irr" or farm.finance.capex}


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
    cash = cash_flows(case.farm, designs, expected) if "opex" in expected else {}
    assert list(results) == [*designs, *expected, *cash]
    for name, (values, floor) in cash.items():
        assert results[name][: len(values)].to_numpy() == pytest.approx(values, rel=TOLERANCE[precision], abs=floor)
    error, ties = disagreement(results, expected)
    assert error < TOLERANCE[precision] and ties <= (precision == "single")
