"""The expected counts of the operations model against its generator, and tuning a planned interval."""

import jax
import numpy as np
import pytest
from scipy import integrate, stats

import omjax

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

HISTORIES = 2000
LAWS = {
    "one": {"uncertainty_level": 1, "rate_per_year": 0.5},
    "one_planned": {"uncertainty_level": 1, "rate_per_year": 0.4, "interval_h": 21900},
    "two": {"uncertainty_level": 2, "rate_per_year": 0.55, "interval_h": 15000, "detection": 0.3},
    "three": {"uncertainty_level": 3, "rate_per_year": 0.27},
    "three_planned": {"uncertainty_level": 3, "rate_per_year": 0.27, "interval_h": 26280, "tolerance": 0.1},
    "four": {"uncertainty_level": 4, "rate_per_year": 0.77, "detection": 0.5},
    "four_planned": {"uncertainty_level": 4, "rate_per_year": 0.3, "interval_h": 17520},
}


def farm_of(failures, life_years):
    work = {"repair_h": 10, "vessel": "boat"}
    changes = {"failures": {name: work | law for name, law in failures.items()}, "service": None}
    return omjax.load("opera").replace(changes | {"farm.devices": 10, "farm.life_years": life_years})


@pytest.fixture(scope="module")
def drawn():
    return farm_of(LAWS, 12.3).replace({"simulation.histories": HISTORIES})


def test_expected_counts_are_the_generators_mean_at_all_four_levels(drawn):
    metrics = omjax.evaluate(drawn)
    names = [name.removeprefix("drawn.") for name in metrics.index if name.startswith("drawn.") and "lcoe" not in name]
    errors, gaps = metrics.filter(like="standard_error."), []
    for name in names:
        gap, error = metrics[f"drawn.{name}"] - metrics[name], errors[f"standard_error.{name}"]
        assert abs(gap) <= 3.5 * error + 1e-9, name
        gaps += [gap / error] if error > 1e-12 else []
    assert len(gaps) > 60 and 0.6 < np.sqrt(np.mean(np.square(gaps))) < 1.3
    # Half of the events are due a hair before their plan, and a Poisson count has its mean as its variance.
    assert metrics["by_operation.corrective_per_year.one_planned"] * 12.3 == pytest.approx(10 * 4 / 2)
    assert metrics["sd.by_operation.corrective_per_year.four"] == pytest.approx((3.85 / 12.3) ** 0.5, rel=0.06)
    assert metrics["p90.opex"] - metrics["p10.opex"] == pytest.approx(2.563 * metrics["sd.opex"], rel=0.1)


def test_steady_costs_do_not_move_with_the_life():
    farm = farm_of({"four": LAWS["four"]}, 20).replace(
        {"service.look": {"interval_h": 8760, "duration_h": 2, "vessel": "boat"}}
    )
    opex = omjax.function(farm, relaxed=True)
    value, slope = jax.jit(jax.value_and_grad(lambda life: opex({"farm.life_years": life})["opex"]))(20.0)
    assert abs(slope * 20 / value) < 1e-4


def test_a_varied_shape_is_refused_beside_a_level(drawn):
    with pytest.raises(omjax.InputError, match=r"failures\.two: give .* not both"):
        omjax.sweep(drawn, {"failures.two.weibull_shape": [1, 2]})


def test_the_seed_moves_only_what_is_drawn(drawn):
    first, again, other = (omjax.evaluate(drawn, seed=seed) for seed in (1, 1, 2))
    assert first.equals(again) and first["opex"] == other["opex"] and first["drawn.opex"] != other["drawn.opex"]


def test_tuning_finds_the_best_interval_for_a_part_that_wears_out():
    part = {
        "weibull_shape": 3,
        "rate_per_year": 0.5,
        "interval_h": 20000,
        "parts_cost": 40000,
        "early_parts_cost": 4000,
    }
    farm, path = farm_of({"seal": part}, 25), "failures.seal.interval_h"
    best = omjax.tune(farm, {path: (4000, 40000)}, minimize="opex")
    grid = omjax.sweep(farm, {path: np.geomspace(4000, 40000, 1024)}, precision="double")
    lowest = grid.loc[grid["opex"].idxmin()]
    assert best.metrics["opex"] == pytest.approx(lowest["opex"], rel=1e-3) and best.metrics["opex"] <= lowest["opex"]
    assert best.values[path] == pytest.approx(lowest[path], rel=0.01)
    # Over an endless life, the cost of a cycle over its mean length (Barlow and Hunter 1960).
    life = stats.weibull_min(3, scale=17520 / stats.weibull_min(3).mean())
    failed, planned = (lowest[f"operation_cost.{kind}.seal"] for kind in ("corrective", "planned"))
    ages = np.linspace(0, 40000, 4001)
    rates = (failed * life.cdf(ages) + planned * life.sf(ages))[1:] / integrate.cumulative_trapezoid(
        life.sf(ages), ages
    )
    assert best.values[path] == pytest.approx(ages[1:][rates.argmin()], rel=0.06)
    assert best.metrics["opex"] == pytest.approx(10 * 8760 * rates.min(), rel=0.04)
