import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from omjax_kernels.economics import energy, finance

pytestmark = pytest.mark.usefixtures("double")

CURVE = ((3.0, 50.0), (7.5, 900.0), (12.0, 3000.0), (22.0, 3000.0), (28.0, 1000.0))


@given(scale=st.floats(3, 20), shape=st.floats(1, 6))
def test_mean_power_equals_the_integral_over_the_wind(scale, shape):
    speeds, powers = np.array(CURVE).T
    wind = np.linspace(3, 28, 5001)
    expected = integrate.simpson(
        np.interp(wind, speeds, powers) * stats.weibull_min.pdf(wind, shape, scale=scale), x=wind
    )
    assert energy.mean_power(CURVE, scale, shape) == pytest.approx(expected, rel=1e-5)


def test_the_gross_energy_of_egmond_aan_zee(owez):
    speeds, powers = np.array(owez.farm.power_curve).T
    wind = stats.weibull_min(2.31, scale=9.6)
    expected = wind.expect(lambda speed: np.interp(speed, speeds, powers), lb=speeds[0], ub=speeds[-1], points=speeds)
    assert energy.mean_power(owez.farm.power_curve, 9.6, 2.31) == pytest.approx(expected, rel=1e-5)


def test_wind_follows_the_power_law():
    assert energy.wind_at_height(8.0, 10.0, 160.0, 0.25) == pytest.approx(16)


@given(rate=st.floats(0, 1), years=st.integers(1, 60))
def test_levelised_cost_is_discounted_cost_over_discounted_energy(rate, years):
    discount = (1 + rate) ** -np.arange(1.0, years + 1)
    expected = (2e8 + 1e7 * discount.sum() + 3e7 * discount[-1]) / (3e5 * discount.sum())
    assert finance.levelised_cost(2e8, 1e7, 3e7, 3e5, rate, years) == pytest.approx(expected, rel=1e-10)
