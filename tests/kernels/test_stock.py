import numpy as np
import pytest
from scipy import stats

from omjax_kernels.logistics import stock

pytestmark = pytest.mark.usefixtures("double")


@pytest.mark.parametrize(("interval", "lead", "availability"), [(30, 70, 0.9), (100, 10, 0.6), (10, 0, 0.99)])
def test_periodic_review_matches_a_store_run_day_by_day(interval, lead, availability):
    demand = np.random.default_rng(0).poisson(0.05, 3_000_000)
    held = stock.periodic_review(0.05, interval, lead, availability)
    used = np.concatenate([[0], demand.cumsum()])
    day = np.arange(lead, len(demand))
    last_order_delivered = (day - lead) // interval * interval
    # The stock in the middle of a day is taken as the mean of that at its two ends.
    net = float(held.level) - (np.stack([used[day], used[day + 1]]) - used[last_order_delivered])
    assert held.level == stats.poisson.ppf(availability, 0.05 * (interval + lead))
    assert held.on_hand == pytest.approx(np.maximum(net, 0).mean(), rel=0.01)
    assert held.backorders == pytest.approx(np.maximum(-net, 0).mean(), rel=0.05, abs=2e-4)
    assert held.orders_per_h == pytest.approx((np.diff(used[::interval]) > 0).sum() / len(demand), rel=0.01)


def test_a_repairable_part_is_a_pipeline_with_no_orders():
    held = stock.periodic_review(0.002, 0.0, 1680.0, 0.95)
    in_repair = np.arange(100)
    chance = stats.poisson.pmf(in_repair, 3.36)
    assert held.level == stats.poisson.ppf(0.95, 3.36) == 7
    assert held.backorders == pytest.approx(np.maximum(in_repair - 7, 0) @ chance)
    assert held.on_hand == pytest.approx(np.maximum(7 - in_repair, 0) @ chance)
    assert held.orders_per_h == 0


@pytest.mark.parametrize("relaxed", [False, True])
def test_a_part_that_never_fails_is_not_stocked(relaxed):
    assert stock.periodic_review(0.0, 730.0, 100.0, 0.999, relaxed) == (0, 0, 0, 0)
    assert stock.normal_rule(0.0, 730.0, 100.0, 0.999, 2.0, relaxed) == (0, 0, 0, 0)


def test_the_normal_rule_holds_one_gearbox_which_covers_nine_months_in_ten():
    demand_per_h = 36 / 48670
    held = stock.normal_rule(demand_per_h, 730.0, 1680.0, 0.999, 0.33)
    assert held.level == held.on_hand == 1
    assert held.backorders / 36 == pytest.approx(1680 * 0.001 / 48670)
    assert stats.poisson.cdf(held.level, demand_per_h * 730) == pytest.approx(0.897, abs=5e-4)
