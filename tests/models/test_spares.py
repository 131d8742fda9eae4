"""Failures that draw on the stock, and vessels that are paid less while they wait, in every model."""

import numpy as np
import pytest
from scipy import stats

import omjax
from omjax.errors import collected_notices
from omjax.models import farm_models

WITH_A_STOCK = [name for name in farm_models() if name != "operations"]
TURBINES, PER_H, SHARE, LEAD_H, INTERVAL_H = 200, 0.05 / 8760, 0.4, 1500, 1000
PART = "stock.parts.gearbox"

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")


@pytest.fixture(scope="module")
def farm(owez):
    """Failures are so rare that nearly every turbine runs, and a life so long that its start hardly counts."""
    empty = dict.fromkeys(("farm", "site", "crew", "vessels", "failures", "service", "stock"))
    crane = {"hire": "on_request", "round_the_clock": True, "mobilisation_h": 400, "accessibility": 0.75}
    gearbox = {"used_by": {"lift": SHARE}, "price": 1000, "lead_time_h": LEAD_H}
    return owez.replace(empty).replace(
        {
            "farm": {"turbines": TURBINES, "life_years": 20, "capacity_factor": 0.4, "rated_power_kw": 5000},
            "site": {"distance_km": 10, "weather": "north-sea"},
            "crew": {"technicians": 50},
            "vessels": {"crane": crane | {"day_rate": 1000, "waiting_day_rate": 1000}},
            "failures": {"lift": {"rate_per_year": 0.05, "repair_h": 24, "technicians": 0, "vessel": "crane"}},
            "stock": {"interval_h": INTERVAL_H, "availability": 0.9, "parts": {"gearbox": gearbox}},
            "simulation": {"histories": 128},
        }
    )


@pytest.fixture(scope="module", params=WITH_A_STOCK)
def changed(request, farm):
    """The metrics after some changes of numbers. Each model compiles once."""
    rushed = farm.replace({f"{PART}.emergency_lead_time_h": 1e6, f"{PART}.emergency_cost": 70})
    return lambda changes: omjax.evaluate(rushed.replace(changes), model=request.param)


EMPTY = {"stock.availability": 0.001}


def test_with_an_empty_shelf_a_job_waits_for_the_longest_of_part_and_vessel(changed):
    found = changed(EMPTY)
    wanted = SHARE * found["failures_per_year.lift"]
    assert (found["stock.gearbox"], found["stock_value"], found["fill_rate.gearbox"]) == (0, 0, 0)
    assert found["stock_wait_h.gearbox"] == pytest.approx(LEAD_H + INTERVAL_H / 2, rel=0.01)
    assert found["downtime_h.spares"] == pytest.approx(wanted * (LEAD_H + INTERVAL_H / 2 - 400), rel=0.03)
    assert changed(EMPTY | {"vessels.crane.mobilisation_h": LEAD_H + INTERVAL_H})["downtime_h.spares"] == 0
    prepared = changed(EMPTY | {"failures.lift.preparation_h": LEAD_H})
    assert prepared["downtime_h.spares"] == pytest.approx(wanted * INTERVAL_H / 2, rel=0.05)


def test_the_level_and_the_fill_rate_are_poisson(changed):
    found, per_h = changed({}), TURBINES * PER_H * SHARE
    level = stats.poisson.ppf(0.9, per_h * (LEAD_H + INTERVAL_H))
    means = per_h * found["availability"] * (LEAD_H + INTERVAL_H * np.linspace(0, 1, 1001))
    assert (found["stock.gearbox"], found["stock_value"]) == (level, 1000 * level)
    assert found["fill_rate.gearbox"] == pytest.approx(stats.poisson.cdf(level - 1, means).mean(), abs=0.01)


def test_a_part_is_rushed_only_if_that_helps_its_job(changed):
    found = changed(EMPTY | {f"{PART}.emergency_lead_time_h": 500})
    wanted = SHARE * found["failures_per_year.lift"]
    assert found["stock_wait_h.gearbox"] == pytest.approx(500, rel=1e-3)
    assert found["downtime_h.spares"] == pytest.approx(wanted * 100, rel=0.03)
    assert found["cost.stock_emergency"] == pytest.approx(70 * TURBINES * wanted, rel=0.03)
    slow = {"vessels.crane.mobilisation_h": LEAD_H + INTERVAL_H, f"{PART}.emergency_lead_time_h": 500}
    assert changed(EMPTY | slow)["cost.stock_emergency"] == 0


def test_a_class_that_never_fails_holds_no_part_and_waits_for_none(changed):
    found = changed({"failures.lift.rate_per_year": 0, "stock.holding_rate": 0.1, "stock.order_cost": 9})
    nothing = ["stock.gearbox", "stock_value", "downtime_h.spares", "cost.stock_holding", "cost.stock_orders"]
    assert found[nothing].tolist() == [0] * 5 and found["availability"] == pytest.approx(1)


def test_the_stormy_share_of_a_hire_is_paid_at_the_waiting_rate(changed):
    long_hire = {"failures.lift.repair_h": 500}
    full, free, half = (changed(long_hire | {"vessels.crane.waiting_day_rate": rate}) for rate in (1000, 0, 500))
    assert full["cost.charter"] == pytest.approx(1000 * 365 * full["on_hire.crane"])
    assert free["cost.charter"] / full["cost.charter"] == pytest.approx(0.75, abs=0.06)
    assert half["cost.charter"] == pytest.approx((free["cost.charter"] + full["cost.charter"]) / 2)
    assert half["availability"] == full["availability"]


@pytest.mark.parametrize("model", ["storm-cycle", "simulation"])
def test_a_partial_failure_loses_energy_while_it_waits_and_no_hours(farm, model):
    partial = farm.replace(EMPTY | {"failures.lift.power_loss": 0.5})
    short, stocked = (
        omjax.evaluate(one, model=model) for one in (partial, partial.replace({"stock.availability": 0.9999}))
    )
    assert short["downtime_h.spares"] == 0
    lost = stocked["energy_availability"] - short["energy_availability"]
    assert lost == pytest.approx(0.5 * PER_H * SHARE * (LEAD_H + INTERVAL_H / 2 - 400), rel=0.1)


def test_a_parts_own_policy_displaces_the_common_one(farm):
    own = farm.replace({f"{PART}.availability": 0.99, f"{PART}.interval_h": 200})
    common = farm.replace({"stock.availability": 0.99, "stock.interval_h": 200})
    assert omjax.evaluate(own).to_dict() == pytest.approx(omjax.evaluate(common).to_dict())


def test_turbines_that_wait_ease_the_shelf_as_in_the_simulation(farm):
    """A third of this farm stands still for its part, where demand at the full rate would give 15% more hours."""
    starved = farm.replace({"failures.lift.rate_per_year": 8, "failures.lift.repair_h": 2, f"{PART}.level": 30})
    starved = starved.replace({"simulation.histories": 8, "vessels.crane.mobilisation_h": 0})
    formula, simulated = (omjax.evaluate(starved, model=model) for model in ("storm-cycle", "simulation"))
    assert simulated["downtime_h.spares"] > 2500
    assert formula["downtime_h.spares"] == pytest.approx(simulated["downtime_h.spares"], rel=0.05)


def test_owez_spends_less_than_it_earns_and_is_near_the_thesis(owez):
    with collected_notices() as notices:
        found = omjax.evaluate(owez)
    assert found.opex < found.energy_mwh * owez.finance.price_per_mwh
    assert found.lcoe == pytest.approx(157.6, rel=0.1)
    assert omjax.evaluate(owez.replace({"crew.technicians": 3})).total_cost > found.total_cost
    assert not any("exceeds revenue" in notice for notice in notices)
    with collected_notices() as notices:
        omjax.evaluate(owez.replace({"finance.price_per_mwh": 0.99 * found.opex / found.energy_mwh}))
    assert any("Opex exceeds revenue" in notice for notice in notices)


def test_a_class_in_three_pieces_needs_what_it_needed_whole(farm):
    whole = farm.replace({f"{PART}.emergency_lead_time_h": 700, f"{PART}.emergency_cost": 70})
    lift = farm.failures["lift"].model_dump(exclude_unset=True)
    pieces = {name: lift | {"rate_per_year": rate} for name, rate in zip("abc", (0.01, 0.015, 0.025), strict=True)}
    split = whole.replace({"failures": pieces, f"{PART}.used_by": dict.fromkeys(pieces, SHARE)})
    names = ["stock.gearbox", "fill_rate.gearbox", "stock_wait_h.gearbox", "downtime_h.spares", "cost.stock_emergency"]
    assert omjax.evaluate(split)[names].tolist() == pytest.approx(omjax.evaluate(whole)[names].tolist())
