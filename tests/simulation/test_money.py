"""Cash flows against numpy-financial, prices and warranties by hand."""

import json

import numpy as np
import numpy_financial as npf
import pandas as pd
import pytest

import omjax
from tests.simulation.small_farm import sea, small_farm

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

FINANCE = {"price_per_mwh": 100, "capex": 9e6, "decommissioning": 5e5, "discount_rate": 0.06, "inflation": 0.03}
FARM = {"farm.life_years": 5, "finance": FINANCE}
# Four turbines of 1 MW each stop for 6 h a year. The boat and the parts cost the same each year.
MWH, OPEX = 4 * 8754, 36_500 + 40
GROWTH = 1.03 ** np.arange(5)
RATE = 1.06 * 1.03 - 1


def flows(prices):
    return np.array([-9e6, *(MWH * prices - OPEX * GROWTH)]) - np.eye(6)[5] * 5e5 * GROWTH[4]


CASES = {
    "indexed": ({}, 100 * GROWTH),
    "fixed price": ({"price_indexation": 0}, np.full(5, 100.0)),
    "half indexed": ({"price_indexation": 0.5}, 100 * 1.015 ** np.arange(5)),
    "by year": ({"price_by_year": {2030: 150, 2031: 120, 2032: 60}}, np.array([150, 120, 60, 100, 100]) * GROWTH),
    "at a loss": ({"price_per_mwh": 20}, 20 * GROWTH),
}


@pytest.mark.parametrize(("keys", "prices"), CASES.values(), ids=CASES)
def test_a_cash_flow_against_numpy_financial(keys, prices):
    farm, expected = small_farm().replace(FARM | {"finance": FINANCE | keys}), flows(prices)
    table, metrics = omjax.cashflow(farm, weather=sea()), omjax.evaluate(farm, weather=sea())
    assert table["net"].to_numpy() == pytest.approx(expected)
    assert table["opex"].to_numpy()[1:] == pytest.approx(OPEX * GROWTH) and metrics["opex"] == pytest.approx(OPEX)
    for found in (metrics, table.attrs):
        assert (found["npv"], found["irr"]) == pytest.approx((npf.npv(RATE, expected), npf.irr(expected)))
    assert table["discounted"].sum() == pytest.approx(metrics["npv"])
    assert metrics["lost_revenue"] == pytest.approx(24 * (prices / GROWTH).mean())
    assert metrics["opex_per_kw"] == pytest.approx(OPEX / 8000)


@pytest.mark.parametrize(("keys", "prices"), [CASES["by year"], CASES["at a loss"], CASES["half indexed"]])
def test_a_closed_form_gives_the_same_from_its_own_mean_year(keys, prices):
    metrics = omjax.evaluate(small_farm().replace(FARM | {"finance": FINANCE | keys}), model="storm-cycle")
    expected = np.array([-9e6, *(metrics["energy_mwh"] * prices - metrics["opex"] * GROWTH)])
    expected[5] -= 5e5 * GROWTH[4]
    assert (metrics["npv"], metrics["irr"]) == pytest.approx((npf.npv(RATE, expected), npf.irr(expected)))
    assert metrics["lost_revenue"] == pytest.approx((4 * 8760 - metrics["energy_mwh"]) * (prices / GROWTH).mean())


def test_at_its_cost_of_energy_a_farm_just_earns_its_discount_rate():
    farm = small_farm().replace(FARM | {"finance.inflation": 0})
    at_cost = farm.replace({"finance.price_per_mwh": omjax.evaluate(farm, weather=sea())["lcoe"]})
    metrics = omjax.evaluate(at_cost, weather=sea())
    assert (metrics["npv"], metrics["irr"]) == pytest.approx((0, 0.06), abs=1e-6)


def test_a_farm_that_never_pays_has_minus_one_and_one_without_capex_no_rate():
    farm = small_farm().replace(FARM)
    assert omjax.evaluate(farm.replace({"finance.price_per_mwh": 0}), weather=sea())["irr"] == -1
    assert "irr" not in omjax.evaluate(farm.replace({"finance.capex": 0}), weather=sea())


def test_the_last_part_of_a_year_is_discounted_from_its_own_end():
    table = omjax.cashflow(small_farm().replace(FARM | {"farm.life_years": 1.5}), weather=sea())
    last = 1.03 * (100 * 4 * (4380 - 6) - 36_500 / 2 - 40 - 5e5)
    assert table["discounted"].iloc[-1] == pytest.approx(last / (1 + RATE) ** 1.5)


def test_percentiles_are_those_of_the_histories():
    failure = {"rate_per_year": 9, "repair_h": 30, "technicians": 2, "vessel": "boat", "parts_cost": 5000}
    farm = small_farm().replace({"failures.trip": failure, "farm.life_years": 2, "simulation.histories": 12})
    each = pd.DataFrame([omjax.history(farm, number, weather=sea()).metrics for number in range(12)])
    net = 100 * each["by_year.energy_mwh.02"] - each["by_year.opex.02"]
    found = omjax.cashflow(farm, weather=sea()).loc[2, ["p10.net", "net", "p90.net"]]
    assert found.tolist() == pytest.approx([net.quantile(0.1), net.mean(), net.quantile(0.9)])


def hourly(path, first_year, years):
    """Each year's price is ten times its number, but from 08 to 15 h of its first day it is 1,000."""
    times = pd.date_range(str(first_year), str(first_year + years), freq="h", inclusive="left")
    prices = np.where(
        (times.day_of_year == 1) & (times.hour >= 8) & (times.hour < 15), 1000, 10 * (times.year - first_year + 1)
    )
    pd.DataFrame({"time": times, "Price (EUR/MWh)": prices}).to_csv(path, index=False)
    return path


@pytest.mark.parametrize(("first_year", "prices"), [(2031, [10, 20, 30, 10]), (2000, [20, 30, 20, 30])])
def test_prices_by_the_hour_follow_the_life_unless_they_are_those_of_the_weathers_years(tmp_path, first_year, prices):
    """The weather is of 2001 and 2002. The one turbine is stopped for six of the seven dear hours of the first day."""
    changes = {"farm.turbines": 1, "farm.life_years": 4, "service.check.interval_h": 1e6}
    farm = small_farm().replace(changes | {"finance.price_by_hour": hourly(tmp_path / "prices.csv", first_year, 3)})
    expected = np.array(prices) * 8753 + 7000 - np.array([6000, 0, 0, 0])
    assert omjax.cashflow(farm, weather=sea(years=2))["revenue"].to_numpy()[1:] == pytest.approx(expected)
    assert omjax.evaluate(farm, weather=sea(years=2))["lost_revenue"] == pytest.approx(6000 / 4)


@pytest.mark.parametrize(("damages_are", "sign"), [("apart", 0), ("received", 1), ("paid", -1)])
def test_a_warranty_is_settled_year_by_year(damages_are, sign):
    """A service of 876 h in every other year takes ten points of it."""
    warranty = {"availability": 0.95, "damages_per_point": 1000, "years": 3, "damages_are": damages_are}
    changes = {
        "farm.turbines": 1,
        "farm.life_years": 6,
        "service.check.duration_h": 876,
        "service.check.interval_h": 17520,
    }
    farm = small_farm().replace(changes | {"finance.warranty": warranty})
    table, metrics = omjax.cashflow(farm, weather=sea()), omjax.evaluate(farm, weather=sea())
    assert table["damages"].to_numpy() == pytest.approx([0, 5000, 0, 5000, 0, 0, 0])
    assert table["net"].to_numpy() == pytest.approx(
        (table["revenue"] - table["opex"] + sign * table["damages"]).to_numpy()
    )
    names = ["warranty_damages", "chance_of_missing_warranty", "chance_of_ever_missing_warranty"]
    assert metrics[names].tolist() == pytest.approx([10_000 / 3, 2 / 3, 1])


def test_the_command_prints_draws_and_writes_the_years(run, tmp_path):
    short = "fixed-1gw --histories 4 --set farm.life_years=3"
    printed = run(f"cashflow {short} --out cash.csv --plot cash.svg").stdout
    facts = json.loads(run(f"cashflow {short} --json").stdout)
    net = pd.read_csv(tmp_path / "cash.csv")["net"]
    assert npf.npv(facts["nominal_discount_rate"], net) == pytest.approx(facts["npv"])
    assert f"{facts['npv']:,.0f} EUR" in printed and "chance of missing the warranty" in printed
    assert "P10 to P90" in (tmp_path / "cash.svg").read_text()


def test_hourly_prices_with_signs_and_a_short_gap_give_the_same_revenue(tmp_path):
    farm = small_farm().replace({"finance.price_by_hour": hourly(path := tmp_path / "prices.csv", 2001, 1)})
    clean, table = omjax.cashflow(farm, weather=sea()), pd.read_csv(path, dtype=str)
    table.iloc[:, 1] = "€" + table.iloc[:, 1]
    table.iloc[500:503, 1] = "N/A"
    table.to_csv(path, index=False)
    with pytest.warns(omjax.Notice, match="3 h have no price"):
        assert omjax.cashflow(farm, weather=sea()).equals(clean)
