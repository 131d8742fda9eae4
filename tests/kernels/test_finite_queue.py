"""The queue against a direct solution of its generator matrix, and against its chain in logarithms."""

import itertools

import jax
import numpy as np
import pytest
from scipy.special import softmax

from omjax_kernels.logistics.finite_queue import steady_state, waiting_ratio

pytestmark = pytest.mark.usefixtures("double")


def by_generator(turbines, servers, hazard, holding):
    down = np.arange(turbines + 1)
    rates = np.diag((turbines - down[:-1]) * hazard, 1) + np.diag(np.minimum(down[1:], servers) / holding, -1)
    balance = (rates - np.diag(rates.sum(axis=1))).T
    balance[-1] = 1
    chances = np.linalg.solve(balance, np.eye(turbines + 1)[-1])
    running, waiting = chances @ (turbines - down), chances @ np.maximum(down - servers, 0)
    return running, chances @ np.minimum(down, servers), waiting, waiting / (running * hazard)


def by_logarithms(turbines, servers, load):
    down = np.arange(1, turbines + 1)
    busy = np.minimum(down, servers)
    chances = softmax(np.cumsum(np.log((turbines - down + 1) * load / busy)))
    return chances @ (down - busy) / (chances @ busy)


@pytest.mark.parametrize("turbines", [1, 2, 7, 8, 9, 50, 200])
def test_the_steady_state_is_that_of_the_generator_matrix(turbines):
    for servers, hazard in itertools.product([0.4, 1, 2.5, 3, 12, 300], [1e-4, 1e-3, 0.02, 0.5]):
        ours = steady_state(float(turbines), float(servers), hazard, 40.0)
        np.testing.assert_allclose(ours, by_generator(turbines, servers, hazard, 40.0), rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize(("dtype", "tolerance"), [(np.float32, 2e-4), (np.float64, 1e-9)])
@pytest.mark.parametrize("turbines", [3, 100, 5000])
def test_large_farms_and_overload_keep_their_digits(turbines, dtype, tolerance):
    for servers, load in itertools.product([0.25, 1, 7, 64, 2500], [1e-9, 1e-4, 1 / 77, 0.3, 1, 50, 1e4, 1e9]):
        ours = waiting_ratio(dtype(turbines), dtype(servers), dtype(load))
        assert ours.dtype == dtype
        assert ours == pytest.approx(by_logarithms(turbines, servers, float(dtype(load))), tolerance, tolerance / 100)


def test_a_batch_gives_what_each_design_gives_alone():
    random = np.random.default_rng(0)
    designs = random.integers(1, 400, 1024), random.uniform(0.5, 40, 1024), 10 ** random.uniform(-4, 1, 1024)
    expected = [by_logarithms(*design) for design in zip(*designs, strict=True)]
    np.testing.assert_allclose(jax.vmap(waiting_ratio)(*designs), expected, rtol=1e-9, atol=1e-12)


def test_no_load_has_no_wait_and_the_slope_of_one_other_turbine_down():
    value, slope = jax.value_and_grad(waiting_ratio, 2)(50.0, 1.0, 0.0)
    assert (value, slope) == (0, pytest.approx(49))


@pytest.mark.parametrize(("dtype", "tolerance"), [(np.float32, 2e-3), (np.float64, 1e-5)])
@pytest.mark.parametrize("design", [(50, 2.5, 0.04), (50, 0.5, 3), (5000, 60.3, 0.012), (5000, 4.5, 0.5)])
def test_gradients_in_servers_and_load(design, dtype, tolerance):
    turbines, servers, load = design
    up, down = 1 + 1e-6, 1 - 1e-6
    expected = (
        (by_logarithms(turbines, servers * up, load) - by_logarithms(turbines, servers * down, load)) / 2e-6,
        (by_logarithms(turbines, servers, load * up) - by_logarithms(turbines, servers, load * down)) / 2e-6,
    )
    slopes = jax.grad(waiting_ratio, (1, 2))(*map(dtype, design))
    assert (slopes[0] * servers, slopes[1] * load) == pytest.approx(expected, abs=tolerance * abs(expected[0]))
