"""A model that JAX cannot trace, with formulae in its place whose results are known."""

import math

import jax
import jax.numpy as jnp
import numpy as np
import pytest

import omjax
from omjax.models.histories import Drawn

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

X, Y, N = "site.distance_km", "finance.capex", "crew.technicians"


def polynomial(x, y, n):
    return x * x * y + n


def test_evaluate_leaves_jax_alone(on_host):
    farm, events = on_host(polynomial), []

    def note(event, duration, **details):
        events.append(event)

    jax.monitoring.register_event_duration_secs_listener(note)
    try:
        assert omjax.evaluate(farm).to_dict() == {"f": 16}
    finally:
        jax.monitoring.unregister_event_duration_listener(note)
    assert events == []


def test_a_sweep_gives_the_model_exact_plain_numbers_and_rounds_only_its_results(on_host):
    seen = []
    farm = on_host(lambda *design: seen.append(design) or design[0])
    table = omjax.sweep(farm, {X: [0.1, 1 / 3], N: [5]})
    assert sorted(seen) == [(0.1, 3, 5), (1 / 3, 3, 5)]
    assert {(type(x), type(n)) for x, _, n in seen} == {(float, int)}
    assert list(table["f"]) == [np.float32(0.1), np.float32(1 / 3)] and table["f"].dtype == np.float32
    assert list(omjax.sweep(farm, {X: [0.1, 1 / 3]}, precision="double")["f"]) == [0.1, 1 / 3]


def test_a_design_that_the_model_refuses_or_cannot_value_is_named(on_host):
    def choosy(x, y, n):
        if x == 7:
            raise omjax.InputError("too far.")
        return math.inf if x == 8 else x

    farm = on_host(choosy)
    with pytest.raises(omjax.InputError, match=f"^at {X}=7: too far"):
        omjax.sweep(farm, {X: [6, 7]})
    with pytest.raises(omjax.InputError, match=f"^f has no finite value at {X}=8"):
        omjax.sweep(farm, {X: [6, 8]})
    with pytest.raises(omjax.InputError, match=r"^too far"):
        omjax.evaluate(farm.replace({X: 7}))


@pytest.mark.parametrize(
    "command",
    [
        f"sweep farm.yaml --vary {X}=1,2",
        f"pareto farm.yaml --vary {X}=1:2 --minimize f --maximize g --samples 4",
        "sensitivity farm.yaml",
        f"sensitivity farm.yaml --vary {X}=1:2 --samples 4",
        f"uncertainty farm.yaml --uncertain {X}=uniform(1,2) --samples 4",
    ],
)
def test_a_command_that_asks_for_a_gpu_is_told_and_goes_on(on_host, run, command):
    on_host(lambda x, y, n: (x, x * y), ("f", "g")).save("farm.yaml")
    assert run(f"{command} --device gpu").stderr.count("simulation runs on the CPU") == 1
    assert "CPU" not in run(f"{command} --device cpu").stderr
    assert "cpu" in run(f"{command} --device tpu", 2).stderr


def test_the_analyses_find_what_a_formula_gives(on_host):
    farm = on_host(polynomial)
    elasticity = omjax.sensitivity(farm)["elasticity"]
    assert elasticity[[X, Y, N]].tolist() == pytest.approx([24 / 16, 12 / 16, 4 / 16])
    spread = omjax.uncertainty(farm, {Y: "uniform(1, 3)"}, samples=64)
    assert spread.loc["f", "mean"] == pytest.approx(4 * 2 + 4, rel=0.01)
    fitted = omjax.calibrate(farm, {X: (1, 10)}, {"f": 3 * 25 + 4})
    assert fitted.attrs["values"][X] == pytest.approx(5, rel=1e-4)


def test_the_function_runs_under_jit_and_vmap(on_host):
    function = omjax.function(on_host(polynomial))
    assert function({})["f"] == jax.jit(function)({X: 2.0})["f"] == 16
    batch = jax.jit(jax.vmap(function))({X: jnp.array([1.0, 2, 3]), N: jnp.array([1.4, 1.6, 7])})
    assert batch["f"].tolist() == [3 + 1, 12 + 2, 27 + 7] and batch["f"].dtype == np.float32
    grid = jax.vmap(jax.vmap(lambda x, y: function({X: x, Y: y})["f"], (0, None)), (None, 0))
    assert grid(jnp.array([1, 2]), jnp.array([10, 20])).tolist() == [[14, 44], [24, 84]]


def test_the_function_reads_a_single_as_its_decimal_and_keeps_a_double_whole(on_host):
    seen = []
    function = omjax.function(on_host(lambda x, y, n: seen.append(x) or x))
    assert function({X: 0.1})["f"] == np.float32(0.1)
    with jax.enable_x64(True):
        assert float(jax.jit(function)({X: 1 / 3})["f"]) == 1 / 3
        assert float(function({X: np.float32(0.7)})["f"]) == 0.7
    assert seen == [0.1, 1 / 3, 0.7]


def test_the_function_gives_nan_for_a_design_that_cannot_be(on_host):
    def choosy(x, y, n):
        if x == 7:
            raise omjax.InputError("too far.")
        return x

    function = omjax.function(on_host(choosy))
    found = jax.vmap(function)({X: jnp.array([1, -1, jnp.nan, jnp.inf, 7])})["f"]
    np.testing.assert_array_equal(found, [1, *[np.nan] * 4])
    assert np.isnan(function({"crew.shift_h": 13, "crew.shifts_per_day": 2})["f"])
    assert np.isnan(jax.grad(lambda x: function({X: x})["f"])(-1.0))
    with pytest.raises(omjax.InputError, match="expected one number"):
        function({X: jnp.ones(2)})
    with pytest.raises(omjax.InputError, match="no such number"):
        function({"site.distance": 1})


def test_the_function_has_slopes_by_differences(on_host, double):
    function = omjax.function(on_host(polynomial))

    def f(values):
        return function(values)["f"]

    design = {X: 2.0, Y: 3.0, N: 4.0}
    for differentiate in (jax.grad, jax.jacfwd):
        assert jax.jit(differentiate(f))(design) == pytest.approx({X: 12, Y: 4, N: 1})
    assert jax.grad(jax.grad(lambda x: f({X: x})))(2.0) == pytest.approx(6)
    assert jax.grad(f)({Y: 0.0}) == pytest.approx({Y: 4})


def test_tuning_is_verified_on_the_difference_in_each_history(on_host):
    def each_history(scenario, tables):
        luck = np.array([1000.0, 2000, 3000, 4000])
        return Drawn(("total_cost",), np.array([luck + scenario.site.distance_km * np.array([1, 1, 3, 3])]))

    farm = on_host(polynomial, each_history=each_history)
    verified = omjax.tune(farm, {X: (1, 2)}, minimize="total_cost", model="storm-cycle", starts=1, verify=True).verified
    assert (verified.gain, verified.histories) == (2, 4)
    assert verified.standard_error == pytest.approx(math.sqrt(4 / 3) / 2)
