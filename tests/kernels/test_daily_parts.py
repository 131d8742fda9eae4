import jax.numpy as jnp
import numpy as np
import pytest
from scipy import stats

from omjax_kernels.daily.access import windows
from omjax_kernels.daily.renewal import failures_by, renewal_function
from omjax_kernels.distributions.normal import mean_excess


@pytest.mark.parametrize("shape", [0.8, 1, 2, 5])
def test_renewals_near_their_asymptote(double, shape):
    variation = stats.weibull_min(shape).var() / stats.weibull_min(shape).mean() ** 2
    found = failures_by(renewal_function(np.array([shape], float)), np.array([20.0]))
    assert found[0] == pytest.approx(20 + (variation - 1) / 2, abs=0.01)


@pytest.mark.parametrize("mean", [-3.0, -0.5, 0.0, 2.0])
def test_the_mean_excess_of_a_normal(double, mean):
    assert mean_excess(np.float64(mean), np.float64(4)) == pytest.approx(
        stats.norm(mean, 2).expect(lambda x: x, lb=0), abs=1e-6
    )


def test_each_shift_works_its_calm_hours_less_the_voyages(double):
    calm = np.ones((24, 3, 1))
    calm[:5, 1], calm[1:, 2] = 0, 0
    day, night = (
        windows(jnp.asarray(calm).__getitem__, np.array([n]), 2, np.array([10.5]), np.array([1.0]), np.array([0.8]))
        for n in (1.0, 2.0)
    )
    np.testing.assert_allclose(day.hours[:, 0], [0.8 * 8.5, 0.8 * 3.5, 0])
    np.testing.assert_allclose(day.start_h[:2, 0], [1, 6])
    np.testing.assert_allclose(night.hours[:, 0], [0.8 * 17, 0.8 * 12, 0])
