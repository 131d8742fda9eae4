"""The binomial and Poisson sums, against SciPy."""

import jax
import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy import integrate, stats

from omjax_kernels.distributions import poisson
from omjax_kernels.logistics import flights
from omjax_kernels.logistics.repairs import turbines_waiting

pytestmark = pytest.mark.usefixtures("double")

turbine_counts = st.integers(1, 5000)
chances = st.sampled_from([0.0, 1.0]) | st.floats(1e-9, 1)
means = st.floats(-6, 4.5).map(lambda power: 10**power)
confidences = st.floats(0.001, 0.5) | st.floats(-6, -0.3).map(lambda power: 1 - 10**power)


def waiting_by_scipy(turbines, crews, p_down):
    down = np.arange(turbines + 1)
    return np.maximum(down - crews, 0) @ stats.binom.pmf(down, turbines, p_down)


@given(turbines=turbine_counts, crews=st.floats(0, 200), p_down=chances)
def test_turbines_waiting_equals_the_binomial_tail_sum(turbines, crews, p_down):
    expected = waiting_by_scipy(turbines, crews, p_down)
    assert turbines_waiting(turbines, crews, p_down) == pytest.approx(expected, rel=1e-9, abs=1e-20)


@given(turbines=turbine_counts, deviations=st.floats(-3, 4), p_down=st.floats(1e-4, 0.9))
@example(turbines=5000, deviations=3.0, p_down=0.5)
def test_turbines_waiting_keeps_its_digits_in_single_precision(turbines, deviations, p_down):
    crews = np.float32(max(turbines * p_down + deviations * (turbines * p_down * (1 - p_down)) ** 0.5, 0))
    result = turbines_waiting(np.float32(turbines), crews, np.float32(p_down))
    assert result.dtype == np.float32
    assert result == pytest.approx(
        waiting_by_scipy(turbines, float(crews), float(np.float32(p_down))), rel=1e-4, abs=1e-9
    )


@given(turbines=st.integers(2, 5000), crews=st.integers(1, 60), p_down=st.just(0.0) | st.floats(1e-6, 0.999))
def test_the_gradient_of_waiting_has_its_closed_form(turbines, crews, p_down):
    slope = jax.grad(turbines_waiting, argnums=2)(float(turbines), float(crews), p_down)
    assert slope == pytest.approx(turbines * stats.binom.sf(crews - 1, turbines - 1, p_down), rel=1e-7, abs=1e-9)


def test_arrays_and_nested_vmaps_give_what_scalars_give():
    p_down, crews = np.linspace(0, 0.9, 2048), np.array([2.0, 40.0])
    nested = jax.vmap(lambda c: jax.vmap(lambda p: turbines_waiting(500, c, p))(p_down))(crews)
    expected = [[waiting_by_scipy(500, c, p) for p in p_down[::97]] for c in crews]
    np.testing.assert_allclose(nested[:, ::97], expected, rtol=1e-9, atol=1e-20)
    np.testing.assert_allclose(turbines_waiting(500, crews[:, None], p_down), nested, rtol=1e-12, atol=1e-20)


@given(turbines=st.integers(1, 400), p_fail=st.floats(1e-6, 0.999), aboard=st.integers(1, 6))
def test_flights_per_failure_equals_all_flights_over_all_failures(turbines, p_fail, aboard):
    size = np.arange(turbines + 1)
    expected = 2 * np.ceil(size / aboard) @ stats.binom.pmf(size, turbines, p_fail) / (turbines * p_fail)
    assert flights.flights_per_failure(turbines, p_fail, aboard) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(("seats", "team", "crews"), [(6, 3, 2), (8, 3, 2), (49, 7, 7), (2, 4, 0.5), (4, 0, 4)])
def test_only_whole_crews_share_a_flight(seats, team, crews):
    assert flights.crews_per_flight(seats, team) == crews


@given(mean=means, deviations=st.floats(-4, 6))
def test_poisson_probability(mean, deviations):
    count = max(round(mean + deviations * mean**0.5), 0)
    assert poisson.probability(count, mean) == pytest.approx(stats.poisson.pmf(count, mean), rel=1e-9)


def test_poisson_quantile_is_exact():
    random = np.random.default_rng(0)
    mean = np.append(10 ** random.uniform(-7, 5, 20_000), [0.0] * 5)
    confidence = np.where(random.random(mean.size) < 0.7, 1 - 10 ** random.uniform(-6, -0.3, mean.size), 0.001)
    np.testing.assert_array_equal(jax.vmap(poisson.quantile)(mean, confidence), stats.poisson.ppf(confidence, mean))


@given(mean=st.floats(0.5, 1e4), confidence=st.floats(0.5, 0.9999))
def test_the_smooth_quantile_runs_through_the_steps(mean, confidence):
    assert poisson.smooth_quantile(mean, stats.norm.ppf(confidence)) == pytest.approx(
        stats.poisson.ppf(confidence, mean), abs=1
    )


@given(mean=means, confidence=confidences, growing=st.sampled_from([0, 1e-4, 0.3, 1]), extra=st.floats(0, 0.99))
def test_mean_excess_equals_the_integral_over_the_cycle(mean, confidence, growing, extra):
    whole = stats.poisson.ppf(confidence, mean)

    def excess(m):
        return m * stats.poisson.sf(whole - 1, m) - (whole + extra) * stats.poisson.sf(whole, m)

    first = mean * (1 - growing)
    start = max(first, mean - 20 * mean**0.5 - 30)
    expected = integrate.quad(excess, start, mean, epsabs=0)[0] / (mean * growing) if growing else excess(mean)
    assert poisson.mean_tail(whole + extra, first, mean * growing).excess == pytest.approx(expected, rel=1e-7)


@given(mean=means, confidence=confidences, growing=st.sampled_from([0, 1e-9, 0.01, 0.3, 1]), extra=st.floats(0, 0.99))
def test_the_slopes_of_mean_excess_equal_the_integrals_of_the_tail(mean, confidence, growing, extra):
    whole, first, growth = stats.poisson.ppf(confidence, mean), mean * (1 - growing), mean * growing
    start = max(0, 1 - (20 * mean**0.5 + 30) / growth) if growth else 0

    def over_the_cycle(slope):
        return integrate.quad(lambda share: slope(share, first + share * growth), start, 1, epsabs=0)[0]

    def by_mean(m):
        return stats.poisson.sf(whole, m) + (1 - extra) * stats.poisson.pmf(whole, m)

    expected = [
        over_the_cycle(lambda _, m: -stats.poisson.sf(whole, m)),
        over_the_cycle(lambda _, m: by_mean(m)),
        over_the_cycle(lambda share, m: share * by_mean(m)),
    ]
    assert _excess_slopes(whole + extra, first, growth) == pytest.approx(expected, rel=1e-5)


_excess_slopes = jax.jit(jax.grad(lambda *arguments: poisson.mean_tail(*arguments).excess, (0, 1, 2)))
