"""Small farms whose answers can be worked by hand."""

import math

import jax
import numpy as np
import pytest

import omjax
from omjax.registry import BUILT_IN

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

# One turbine, no storms and 12 productive hours a day: a repair of 10 h is in progress for 20 h.
SIMPLE = omjax.load("owez").replace(
    {
        "farm.turbines": 1,
        "site.distance_km": 0,
        "site.storms.fraction": 0,
        "crew.efficiency": 1,
        "vessels.boat.transfer_h": 0,
        "failures": {"only": {"mtbf_h": 1000, "repair_h": 10, "technicians": 3, "vessel": "boat", "parts_cost": 50}},
        "service": None,
        "stock": None,
    }
)
LIFTED = {"failures.only.vessel": "jack_up"}


def run(changes, base=SIMPLE):
    return omjax.evaluate(base.replace(changes))


def test_one_turbine_alternates_between_running_and_repair():
    result = run({})
    assert result.availability == pytest.approx(1000 / 1020)
    assert result["failures_per_year.only"] == pytest.approx(8760 / 1020)
    assert result["cost.parts"] == pytest.approx(50 * 8760 / 1020)
    assert result["cost.vessels"] == 2 * 2000 * 365


def test_a_second_shift_halves_the_repair_and_doubles_the_wages():
    result = run({"crew.shifts_per_day": 2})
    assert result.availability == pytest.approx(1000 / 1010)
    assert result["cost.technicians"] == 2 * 18 * 100_000


def test_storms_of_exponential_length_have_a_closed_form():
    result = run({"site.storms.fraction": 0.3, "site.storms.weibull_shape": 1, "failures.only.repair_h": 0})
    assert result.availability == pytest.approx(0.7 + 0.3 / (1 + 19.5 / 1000), rel=1e-8)


@pytest.mark.parametrize(("lead_h", "preparation_h", "longest_h"), [(0, 0, 90), (200, 150, 200), (20, 150, 150)])
def test_preparation_is_the_longest_of_parts_vessel_and_diagnosis(lead_h, preparation_h, longest_h):
    waits = {"failures.only.lead_time_h": lead_h, "failures.only.preparation_h": preparation_h}
    result = run(LIFTED | waits | {"vessels.jack_up.collection_h": 30})
    assert result.availability == pytest.approx(1000 / (1020 + longest_h))


def test_a_vessel_on_request_is_paid_for_the_work_or_for_whole_charters():
    result = run(LIFTED)
    lifts = result["failures_per_year.only"]
    assert result["cost.charter"] == pytest.approx(lifts * 20 / 24 * 50_000)
    assert result["cost.mobilisation"] == pytest.approx(lifts * 100_000)
    assert run(LIFTED | {"vessels.jack_up.charter_h": 720})["cost.charter"] == pytest.approx(lifts * 30 * 50_000)


def test_a_crew_commutes_to_a_vessel_on_request_unless_it_works_round_the_clock():
    far = LIFTED | {"site.distance_km": 90, "vessels.jack_up.mobilisation_h": 0}
    assert run(far).availability == pytest.approx(1000 / 1040)
    assert run(far | {"vessels.jack_up.round_the_clock": True}).availability == pytest.approx(1000 / 1010)


def test_a_partial_loss_stops_the_turbine_only_for_the_work():
    result = run({"failures.only.power_loss": 0.3, "failures.only.lead_time_h": 100})
    assert result.availability == pytest.approx(1000 / 1010)
    assert result.energy_availability == pytest.approx(1000 / (1010 + 0.3 * 110))


def test_with_no_boat_the_helicopter_does_all_the_work():
    result = run({"failures.only.backup": "helicopter", "vessels.boat.count": 0, "vessels.helicopter.count": 1})
    assert result["flights_per_year.helicopter"] == pytest.approx(2 * result["failures_per_year.only"])
    assert result["cost.flights"] == pytest.approx(4000 * result["flights_per_year.helicopter"])
    assert result["downtime_h.overload"] == 0


def test_a_helicopter_with_a_count_of_zero_is_no_helicopter(owez):
    without = {"failures.minor.backup": None, "failures.diagnosis.backup": None, "vessels.helicopter": None}
    expected = run(without, owez)
    np.testing.assert_allclose(run({}, owez)[expected.index], expected, rtol=1e-12)


@pytest.mark.parametrize("lack", [{"crew.technicians": 2}, {"vessels.boat.count": 0}, {"vessels.boat.passengers": 1}])
def test_a_repair_that_cannot_be_done_stops_the_turbine_for_life(lack):
    assert run(lack).availability == pytest.approx(1000 / (20 * 8760))


def test_no_failures_leave_only_service(owez):
    result = run({"farm.failure_factor": 0}, owez)
    assert result.availability == pytest.approx(1 - 23 / 4380, abs=1e-15)
    assert result.filter(like="stock").sum() == 0


def test_overloaded_crews_keep_as_many_turbines_running_as_they_can_repair():
    # Six crews finish 0.3 repairs an hour, which is the failures of 300 turbines.
    result = run({"farm.turbines": 5000, "crew.technicians": 18})
    assert result.availability == pytest.approx(300 / 5000)


@pytest.mark.parametrize(
    "neglect",
    [
        {"crew.technicians": 3},
        {"crew.technicians": 0},
        {"vessels.jack_up.count": 1},
        {"vessels.jack_up.count": 0},
        {"vessels.boat.count": 0},
    ],
)
def test_neglect_never_looks_cheap(owez, neglect):
    base, result = run({}, owez), run(neglect, owez)
    assert result["downtime_h.overload"] > 0
    assert result.lcoe > base.lcoe
    assert result.total_cost > base.total_cost


def test_service_alone_can_overload_the_crews(owez):
    calm_farm = {"farm.failure_factor": 0, "crew.technicians": 3}
    hours_needed = 36 * 2 * 23 * 24 / 8.4
    assert run(calm_farm, owez).availability == pytest.approx(0.4 * 8760 / hours_needed)


def test_splitting_a_class_into_thirty_changes_nothing(owez):
    minor = owez.failures["minor"].model_dump(exclude_none=True) | {"mtbf_h": 13000 * 30}
    pieces = [f"minor_{i}" for i in range(30)]
    shares = {"emc_filter": 0.0714, "anemometer": 0.228}
    users = {f"stock.parts.{part}.used_by": dict.fromkeys(pieces, share) for part, share in shares.items()}
    split = run({"failures.minor": None} | {f"failures.{name}": minor for name in pieces} | users, owez)
    for metric in ("availability", "opex", "lcoe"):
        assert split[metric] == pytest.approx(run({}, owez)[metric], rel=1e-10)


def test_a_farm_with_nothing_to_do_is_always_available():
    result = run({"failures": None, "vessels": None})
    assert (result.availability, result.opex) == (1, 18 * 100_000 + 3_000_000)


def test_a_service_by_a_vessel_on_request_is_one_campaign(owez):
    result = run({"farm.failure_factor": 0, "service.routine.vessel": "jack_up"}, owez)
    assert result["cost.mobilisation"] == pytest.approx(2 * 100_000)
    assert result["cost.charter"] == pytest.approx(2 * 36 * 23 / 8.4 / 0.4 * (0.4 * 50_000 + 0.6 * 20_000))


def test_stock_costs_follow_from_the_level():
    part = {"rate_per_year": 8.76, "price": 1000, "lead_time_h": 0}
    policy = {"interval_h": 100, "availability": 0.99, "holding_rate": 0.2, "order_cost": 7, "parts": {"p": part}}
    result = run({"stock": policy})
    # One part is held, and is there at time t with chance exp(-t / 1000).
    assert result["stock.p"] == 1
    assert result["cost.stock_holding"] == pytest.approx(200 * (1 - math.exp(-0.1)) / 0.1)
    assert result["cost.stock_orders"] == pytest.approx(7 * 87.6 * (1 - math.exp(-0.1)))


def test_an_ignored_input_is_named(owez):
    with pytest.warns(omjax.Notice, match="storm-cycle does not use vessels.boat.wind_limit_m_s"):
        run({"vessels.boat.wind_limit_m_s": 12}, owez)


def test_a_scenario_is_told_every_key_that_the_model_lacks(owez):
    with pytest.raises(omjax.InputError) as error:
        run({"farm.power_curve": None, "finance": None, "vessels.boat.speed_km_h": None}, owez)
    assert [problem.partition(":")[0] for problem in sorted(error.value.problems)] == [
        "farm.power_curve",
        "finance",
        "vessels.boat.speed_km_h",
    ]


@pytest.mark.parametrize("model", sorted(set(BUILT_IN) - {"simulation"}))
def test_the_model_lowers_for_cuda(example_for, model):
    path = {"condition-monitoring": "finance.discount_rate", "blade-inspection": "blade_inspection.interval_h"}
    batched = jax.jit(jax.vmap(omjax.function(example_for(model), model=model)))
    exported = jax.export.export(batched, platforms=["cuda"])(
        {path.get(model, "farm.failure_factor"): np.ones(1024, np.float32)}
    )
    assert "callback" not in exported.mlir_module()
