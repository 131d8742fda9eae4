import jax
import numpy as np
import pytest
from scipy import integrate, stats

from omjax_kernels.distributions import poisson
from omjax_kernels.logistics.spares import Shelf, Use, outcome
from omjax_kernels.logistics.stock import Confidence, Periodic, Published, Reordered, normal_level, poisson_level

pytestmark = pytest.mark.usefixtures("double")


@jax.jit
def held(policy, demand_per_h, ready_h=0.0, emergency_h=None):
    kind = Reordered if "reorder_point" in policy else Periodic
    return outcome(Shelf(kind(**policy), emergency_h, [Use(demand_per_h, 0.0, ready_h, 1.0, 0.0)], None), 1.0)


@pytest.mark.parametrize(
    ("policy", "ready_h", "emergency_h"),
    [
        ({"level": 7, "interval_h": 30, "lead_time_h": 70}, 20, None),
        ({"level": 3, "interval_h": 100, "lead_time_h": 10}, 40, 60),
        ({"level": 0, "interval_h": 50, "lead_time_h": 30}, 45, 5),
        ({"level": 6, "reorder_point": 2, "lead_time_h": 80}, 15, None),
        ({"level": 2, "reorder_point": 0, "lead_time_h": 40}, 5, 25),
    ],
)
def test_a_shelf_matches_a_list_of_its_demands_and_deliveries(policy, ready_h, emergency_h):
    demands = np.random.default_rng(0).exponential(20, 1_200_000).cumsum()
    if "reorder_point" in policy:
        batch = policy["level"] - policy["reorder_point"]
        ordered = demands[batch - 1 :: batch].repeat(batch)
    else:
        ordered = np.ceil(demands / policy["interval_h"]) * policy["interval_h"]
    supplies = np.append(np.zeros(policy["level"]), ordered + policy["lead_time_h"])[: len(demands)]
    waits = np.maximum(supplies - demands, 0)
    is_rushed = waits > (np.inf if emergency_h is None else max(emergency_h, ready_h))
    waited = np.where(is_rushed, emergency_h or 0, waits)
    expected = {
        "fill_rate": (waits == 0).mean(),
        "wait_h": waited.mean(),
        "on_hand": np.maximum(demands - supplies, 0).sum() / demands[-1],
        "orders_per_h": len(np.unique(ordered)) / demands[-1],
        "emergencies_per_h": is_rushed.sum() / demands[-1],
        "stopped": np.maximum(waited - ready_h, 0).sum() / demands[-1],
        "derated": 0,
    }
    assert held(policy, 0.05, ready_h, emergency_h)._asdict() == pytest.approx(expected, rel=0.015)


@pytest.mark.parametrize(("point", "batch", "mean"), [(0, 1, 0.3), (3, 5, 3), (20, 4, 31), (40, 30, 25), (2, 3, 150)])
def test_a_reorder_point_costs_what_stockpyl_says(point, batch, mean):
    rq = pytest.importorskip("stockpyl.rq", reason="`make test` installs stockpyl")
    found = held({"level": point + batch, "reorder_point": point, "lead_time_h": 100}, mean / 100)
    cost = 2 * found.on_hand + 150 * found.stopped + 700 * found.orders_per_h
    assert cost == pytest.approx(rq.r_q_cost_poisson(point, batch, 2, 150, 700, mean / 100, 100), rel=1e-9)


def test_a_repairable_part_is_a_pipeline_with_no_orders():
    level, in_repair = poisson_level(3.36, Confidence.of(0.95)), np.arange(100)
    found = held({"level": level, "interval_h": 0, "lead_time_h": 1680}, 0.002)
    chance = stats.poisson.pmf(in_repair, 3.36)
    assert level == stats.poisson.ppf(0.95, 3.36) == 7
    assert found.stopped == pytest.approx(np.maximum(in_repair - 7, 0) @ chance)
    assert found.on_hand == pytest.approx(np.maximum(7 - in_repair, 0) @ chance)
    assert found.fill_rate == pytest.approx(stats.poisson.cdf(6, 3.36))
    assert found.orders_per_h == 0


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_any_level_has_its_tail_however_far_below_the_demand(dtype):
    random = np.random.default_rng(0)
    last = 10 ** random.uniform(-3, 3.5, 300)
    level = np.floor(np.where(random.random(300) < 0.5, last * random.random(300) ** 2, last + 3 * last**0.5))
    first = last * random.choice([0, 0.5, 0.99], 300)
    level, first, last = (values.astype(np.float32).astype(float) for values in (level, first, last))

    def excess(mean):
        return mean * stats.poisson.sf(level - 1, mean) - level * stats.poisson.sf(level, mean)

    reached = (excess(last) - excess(first)) / (last - first)
    shares = np.linspace(0, 1, 2001)[:, None]
    expected = integrate.simpson(excess(first + shares * (last - first)), x=shares[:, 0], axis=0)
    with jax.enable_x64(dtype is np.float64):
        found = jax.vmap(poisson.mean_tail)(*(values.astype(dtype) for values in (level, first, last - first)))
    np.testing.assert_allclose(found.excess, expected, rtol=1e-4)
    np.testing.assert_allclose(found.reached, reached, rtol=1e-4)


@pytest.mark.parametrize(
    "policy",
    [
        {"level": 4.3, "interval_h": 30.0, "lead_time_h": 70.0},
        {"level": 6.2, "reorder_point": 2.6, "lead_time_h": 80.0},
    ],
)
def test_the_slopes_are_those_of_differences(policy):
    def results(numbers):
        *own, demand_per_h, ready_h, emergency_h = numbers
        return jax.numpy.stack(held(dict(zip(policy, own, strict=True)), demand_per_h, ready_h, emergency_h))

    numbers = np.array([*policy.values(), 0.05, 12, 40])
    steps = 1e-6 * np.diag(numbers)
    expected = [(results(numbers + step) - results(numbers - step)) / (2 * step.sum()) for step in steps]
    np.testing.assert_allclose(jax.jit(jax.jacfwd(results))(numbers).T, expected, rtol=1e-5, atol=1e-8)


@pytest.mark.parametrize("relaxed", [False, True])
def test_a_part_that_is_never_wanted_is_not_stocked(relaxed):
    sure = Confidence.of(0.999)
    assert poisson_level(0.0, sure, relaxed) == normal_level(0.0, sure, 2.0, relaxed) == 0
    assert held({"level": 0, "interval_h": 730, "lead_time_h": 100}, 0.0) == (1, 0, 0, 0, 0, 0, 0)


def test_the_normal_rule_holds_one_gearbox_which_covers_nine_months_in_ten():
    demand_per_h = 36 / 48670
    level = normal_level(demand_per_h * 730, Confidence.of(0.999), 0.33)
    found = outcome(Shelf(Published(level, 0.001, 1680.0), None, [Use(demand_per_h, 0.0, None, 1.0, 0.0)], None), 1.0)
    assert level == found.on_hand == 1
    assert found.stopped / 36 == pytest.approx(1680 * 0.001 / 48670)
    assert stats.poisson.cdf(level, demand_per_h * 730) == pytest.approx(0.897, abs=5e-4)
