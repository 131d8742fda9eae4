"""The error that is stated, on errors and noise whose sizes are known."""

import numpy as np
import pytest

from omjax.analysis.emulating.judging import nine_in_ten
from omjax.analysis.emulating.simulator import as_plain_means
from omjax.analysis.tuning.samples import samples_of, standard_error

SHAPES = {
    "normal": lambda random, count: random.normal(size=count),
    "heavy": lambda random, count: random.standard_t(2, count),
    "biased": lambda random, count: 1 + 0.3 * random.normal(size=count),
    "cliffs": lambda random, count: random.normal(size=count) * np.where(random.random(count) < 0.2, 5, 0.3),
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("noise", [0.0, 0.5, 3.0])
def test_the_true_error_is_seldom_past_one_and_a_half_times_the_stated(shape, noise):
    random = np.random.default_rng(1)
    true = np.quantile(np.abs(SHAPES[shape](random, 100_000)), 0.9)
    noises = noise * true * random.uniform(0.5, 1.5, (40, 120))
    stated = [nine_in_ten(SHAPES[shape](random, 120) + n * random.normal(size=120), n, np.ones(120)) for n in noises]
    assert np.mean(true > 1.5 * np.array(stated)) <= 0.075
    # With the most noise, the gaps themselves would give five times the truth.
    assert np.median(stated) < (2.5 if noise > 1 else 1.6) * true


def test_weights_undo_a_biased_choice_of_designs():
    random = np.random.default_rng(2)
    errors = random.normal(size=4000) * np.repeat([1, 4], 2000)
    chances = np.repeat([1, 0.1], 2000)
    kept = random.random(4000) < chances
    found = nine_in_ten(errors[kept], np.zeros(kept.sum()), 1 / chances[kept])
    assert found == pytest.approx(np.quantile(np.abs(errors), 0.9), rel=0.15)


def test_values_are_turned_so_that_their_plain_mean_is_the_metric():
    values, weights = np.array([[1.0], [0.5], [0.0]]), np.array([[0.0], [2], [1]])
    assert as_plain_means(values, weights).mean() == pytest.approx(1 / 3)
    assert as_plain_means(values, 0 * weights).mean() == pytest.approx(0.5)
    normal = np.random.default_rng(3).normal(size=(40_000, 1))
    samples = samples_of(["p90.x"], ["x"], normal, np.ones_like(normal))
    assert samples.mean() == pytest.approx(np.percentile(normal, 90))
    assert standard_error(samples)[0] == pytest.approx(0.3 / 0.1755 / 200, rel=0.25)
