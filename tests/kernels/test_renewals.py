import math

import jax
import numpy as np
import pytest
from scipy import stats

from omjax_kernels.economics.fuel import boats_out
from omjax_kernels.reliability.lives import Normal, Weibull
from omjax_kernels.reliability.renewals import MOST_PERIODS, Plan, certain_renewals, expected_renewals, shared_grids

pytestmark = pytest.mark.usefixtures("double")

YEARS = np.arange(1.0, 26)[:, None]


@jax.jit
def weibull(shape, rate, interval, tolerance=0.0):
    return expected_renewals(Weibull(shape), rate, Plan(interval, tolerance), YEARS, MOST_PERIODS)


@pytest.mark.parametrize(("rate", "interval"), [(0.3, 2.0), (4.0, 0.7), (0.0, 1.0), (0.01, 1 / 12), (0.3, 40.0)])
def test_random_failures_take_no_notice_of_the_plan(rate, interval):
    """The start and each failure begin a run, whose k-th planned renewal comes with the chance exp(-k rate T)."""
    failures, planned = weibull(1.0, rate, interval)
    due = interval * np.arange(1, 400)
    expected = (np.exp(-rate * due) * (1 + rate * (YEARS - due)) * (due <= YEARS + 1e-9)).sum(axis=1)
    np.testing.assert_allclose(failures, rate * YEARS, rtol=1e-6)
    np.testing.assert_allclose(planned[:, 0], expected, rtol=1e-4, atol=1e-9)


def test_lives_that_are_nearly_normal_add_up_as_normal_ones():
    failures = jax.jit(lambda: expected_renewals(Normal(0.1), 0.55, None, YEARS, 10).failures)()
    events = np.arange(1, 40)
    expected = stats.norm.cdf(0.55 * YEARS, events, 0.1 * np.sqrt(events)).sum(axis=1)
    np.testing.assert_allclose(failures[:, 0], expected, atol=3e-4)


@pytest.mark.parametrize(("shape", "rate", "interval", "tolerance"), [(3.0, 0.4, 2.0, 0.1), (0.7, 0.2, 6.0, 0.0)])
def test_the_rule_of_annex_one_in_a_plain_loop(shape, rate, interval, tolerance):
    lives = stats.weibull_min(shape, scale=1 / rate / math.gamma(1 + 1 / shape)).rvs((50_000, 60), random_state=0)
    failed = lives < interval - tolerance / rate
    dates = np.where(failed, lives, interval).cumsum(axis=1)
    for found, kind in zip(weibull(shape, rate, interval, tolerance), (failed, ~failed), strict=True):
        for year in (2, 7, 25):
            counts = (kind & (dates <= year + 1e-9)).sum(axis=1)
            assert found[year - 1, 0] == pytest.approx(counts.mean(), abs=3.5 * stats.sem(counts) + 1e-9)


@pytest.mark.parametrize(
    ("plan", "failures", "planned"), [(None, 7, 0), (Plan(3.0), 0, 8), (Plan(3.5), 7, 0), (Plan(3.5, 0.1), 0, 7)]
)
def test_a_certain_life_ends_in_a_failure_or_in_the_plan(plan, failures, planned):
    found = jax.jit(certain_renewals, static_argnums=4)(Normal(1e-5), 0.3, plan, YEARS, False)
    assert (found.failures[-1, 0], found.planned[-1, 0]) == pytest.approx((failures, planned))


@pytest.mark.parametrize("law", [Normal(0.1), Weibull(2.0)])
def test_shared_grids_give_what_each_design_gives_alone(law):
    @jax.jit
    def both(rate, interval, tolerance):
        shared = shared_grids(law, 0.0, 520, 32)
        return [expected_renewals(law, rate, Plan(interval, tolerance), YEARS, grid) for grid in (shared, 32)]

    rate, interval = np.random.default_rng(0).uniform([0, 1], [1, 9], (64, 2)).T
    np.testing.assert_allclose(*both(rate, interval, 0.0), atol=3e-5)
    assert np.isnan(both(rate, interval, 0.1)[0].failures).all()


def test_a_grid_that_is_too_short_gives_no_number():
    assert np.isnan(jax.jit(lambda: expected_renewals(Normal(0.5), 1.0, Plan(1.0), YEARS, 4).failures)()).all()


@pytest.mark.parametrize("room", [1, 2, 4, 6])
def test_the_boats_that_sail_are_near_the_sum_over_poisson_teams(room):
    means, teams = np.geomspace(0.01, 20, 30), np.arange(100)[:, None]
    exact = (stats.poisson.pmf(teams, means) * np.ceil(teams / room)).sum(axis=0)
    np.testing.assert_allclose(boats_out(means, room, 100), exact, rtol=0.07)
