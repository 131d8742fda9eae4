import jax.numpy as jnp
import numpy as np
import pytest
from scipy import stats

from omjax_kernels.daily.access import in_long_spells, windows
from omjax_kernels.daily.crowding import demand
from omjax_kernels.daily.renewal import failures_by, renewal_function
from omjax_kernels.daily.rings import recall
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


def test_each_unbroken_spell_of_a_shift_works_its_length_less_the_voyages(double):
    """The days are calm, calm from hour 5, calm for one hour, and calm but for hour 4."""
    calm = np.ones((24, 4, 1))
    calm[:5, 1], calm[1:, 2], calm[4, 3] = 0, 0, 0
    starts = np.array([[0.0], [10.5]])
    found = windows(jnp.asarray(calm).__getitem__, starts, starts + 10.5, np.array([1.0]))
    np.testing.assert_allclose(found.hours[..., 0].T, [[8.5, 3.5, 0, 2 + 3.5], [8.5, 8.5, 0, 8.5]], atol=1e-3)
    np.testing.assert_allclose(found.start_h[:2, :, 0], [[1, 11.5], [6, 11.5]], atol=1e-3)


def test_a_lift_has_only_the_spells_that_are_long_enough(double):
    """One spell of 30 h runs through midnight, and another has 29 h."""
    calm = np.zeros(24 * 4)
    calm[10:40] = calm[50:79] = 1
    usable = in_long_spells(jnp.asarray(calm.reshape(4, 24).T[..., None]).__getitem__, np.array([30.0]))
    assert sum(usable(hour)[:, 0] for hour in range(24)).tolist() == [14, 16, 0, 0]


@pytest.mark.parametrize("room", [-2.0, 2.5, 6.0, 30.0])
def test_the_demand_beyond_some_room_is_that_of_a_beta_distribution(double, room):
    shape = stats.beta(2, 7)
    beta = stats.beta(2, 7, loc=3 - 2 * shape.mean() / shape.std(), scale=2 / shape.std())
    found, beyond = (
        demand(np.float64(3), np.float64(4)),
        np.maximum(beta.ppf(np.arange(0.5, 20_000) / 20_000) - room, 0),
    )
    assert found.excess(room) == pytest.approx(beyond.mean(), abs=1e-3)
    assert found.excess_variance(room) == pytest.approx(beyond.var(), abs=5e-3)
    assert found.chance_above(room) == pytest.approx(beta.sf(room))


@pytest.mark.parametrize("days_ago", [[2.25], [[1.0], [2.5]], [0.5, 3.0, 1.0], [[[1.5]], [[3.0]]], [[[1.0, 2.0, 0.5]]]])
def test_a_ring_recalls_what_was_noted_so_many_days_ago(days_ago):
    """A day's value is its number, plus a hundred for each row and a thousand for each lane."""
    marks = 100 * np.arange(2.0)[:, None] + 1000 * np.arange(3.0)
    past = jnp.asarray(np.roll(np.arange(3.0, 11.0), 3)[:, None, None] + marks)
    np.testing.assert_allclose(recall(past, jnp.int32(10), jnp.asarray(days_ago)), 10 - np.array(days_ago) + marks)
