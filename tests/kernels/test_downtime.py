"""Storms, catch-up and lifting, against brute force."""

import math
from decimal import Decimal

import jax
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from omjax_kernels.access import storms
from omjax_kernels.logistics import lifting, repairs
from omjax_kernels.maths import numerics

pytestmark = pytest.mark.usefixtures("double")


@pytest.mark.parametrize(("dtype", "tolerance"), [(np.float64, 1e-10), (np.float32, 1e-5)])
@given(power=st.floats(-9, 4))
def test_shares_before_and_after_a_failure_keep_their_digits(dtype, tolerance, power):
    x = dtype(10**power)
    exact = Decimal(float(x))
    before = (1 - (-exact).exp()) / exact
    expected = [float(share) for share in (before, 1 - before, before * exact, (1 - before) * exact)]
    np.testing.assert_allclose([*numerics.mean_survival(x), *numerics.first_failure(x)], expected, rtol=tolerance)


@given(shape=st.floats(0.5, 5), power=st.floats(-6, -1.5), turbines=st.integers(1, 5000), crews=st.integers(1, 60))
def test_storm_averages_equal_a_fine_sum_over_storm_lengths(shape, power, turbines, crews):
    hazard = 10**power
    length = np.geomspace(1e-7, 19.5 * 60 ** (1 / shape), 20_000)
    weight = stats.weibull_min.pdf(length, shape, scale=19.5) * length
    failed = -np.expm1(-hazard * length)
    n = turbines * failed
    full = np.floor(n / crews)
    result = storms.storm_averages(19.5, shape, hazard, turbines, crews)
    assert result.running == pytest.approx(weight @ failed / hazard / (weight @ length), rel=1e-5)
    assert result.down == pytest.approx(weight @ (length - failed / hazard) / (weight @ length), rel=1e-5)
    assert result.rounds == pytest.approx(weight @ ((n - crews * full / 2) * (full + 1)) / (weight @ n), rel=0.01)


@pytest.mark.parametrize("hazard", [1e-5, 1e-3, 0.05])
def test_the_slopes_of_storm_averages_equal_their_differences(hazard):
    point = np.array([19.5, 0.65, hazard, 36, 5.5])

    def averages(logs):
        return storms.storm_averages(*jax.numpy.exp(logs))

    steps = [np.subtract(averages(np.log(point) + h), averages(np.log(point) - h)) / 2e-6 for h in 1e-6 * np.eye(5)]
    np.testing.assert_allclose(jax.jacrev(averages)(np.log(point)), np.transpose(steps), rtol=1e-5, atol=1e-9)


@given(limit=st.floats(0.1, 10), fraction=st.floats(0.001, 0.999))
def test_storm_fraction_is_equation_4_8(limit, fraction):
    expected = 1 / (1 + (limit / 1.5) ** 2.3 * (1 / fraction - 1))
    assert storms.storm_fraction(limit, 1.5, fraction, 2.3) == pytest.approx((expected, 1 - expected))


def test_twice_the_wave_limit_halves_storms_at_a_power_of_minus_one():
    assert storms.storm_scale(3.0, 1.5, 20.0, -1.0) == pytest.approx(10)


@given(failures=st.integers(0, 200), crews=st.integers(1, 20))
def test_batch_downtime_equals_counting_the_rounds(failures, crews):
    expected = sum(position // crews + 1 for position in range(failures))
    assert crews * repairs.batch_downtime(failures / crews) == pytest.approx(expected)


@given(stormy=st.floats(0, 0.999), load=st.floats(0, 3))
def test_catch_up_adds_batch_after_batch_until_the_calm_is_used(stormy, load):
    batch, total = stormy, 0.0
    for _ in range(20_000):
        batch = min(batch * load, 1e9)
        total += batch
    if stormy > 0.01 or load < 0.9:
        assert repairs.catch_up_share(stormy, 1 - stormy, load) == pytest.approx(min(total, 1 - stormy), abs=1e-9)


@given(turbines=st.integers(1, 300), hazard=st.floats(0, 0.01), arrival=st.floats(0, 2000), repair=st.floats(0, 500))
def test_the_wait_for_lifting_equals_the_first_line_of_equation_3_24(turbines, hazard, arrival, repair):
    sizes = np.arange(1, turbines + 1)
    chance = stats.binom.pmf(sizes - 1, turbines - 1, 1 - math.exp(-hazard * (arrival + repair)))
    waits = [arrival + sum(arrival + (i - 1) * repair for i in range(2, n + 1)) / 2 for n in sizes]
    expected = (chance @ sizes, chance @ waits / (chance @ sizes))
    assert lifting.lifting_batch(turbines, hazard, arrival, repair) == pytest.approx(expected, rel=1e-9, abs=1e-9)


@pytest.mark.parametrize(("work_h", "charter_h"), [(10, 672), (700, 672), (9000, 168)])
def test_chartered_hours_equal_whole_charters_of_sampled_work(work_h, charter_h):
    lengths = stats.expon.ppf((np.arange(200_000) + 0.5) / 200_000, scale=work_h)
    expected = charter_h * np.ceil(lengths / charter_h).mean()
    assert lifting.chartered_hours(work_h, charter_h) == pytest.approx(expected, rel=1e-4)


def test_productive_hours_and_preparation():
    assert repairs.productive_hours(1, 12, 15 / 30 + 0.25, 0.8) == pytest.approx(8.4)
    assert [repairs.preparation_time(*np.roll([5.0, 1.0, 2.0], i)) for i in range(3)] == [5, 5, 5]
