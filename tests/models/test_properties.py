"""What holds for any farm. One scenario with every feature is compiled once, and all its numbers move."""

import jax
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import omjax
from omjax.engine.compiler import compiler_options

FARM = omjax.load("owez").replace(
    {
        "vessels.jack_up.charter_h": 672,
        "vessels.jack_up.count": 2,
        "vessels.crane": {"hire": "on_request", "round_the_clock": True, "wave_limit_m": 2, "day_rate": 5e4},
        "failures.proactive.vessel": "crane",
        "stock.parts.anemometer.turnaround_h": 1344,
        **{f"stock.parts.{name}.rate_per_year": 0.15 for name in ("gearbox", "anemometer")},
        # A level that follows the rate of failures would step, either way.
        **{f"stock.parts.{name}.level": level for name, level in (("generator", 2), ("blade", 0), ("emc_filter", 1))},
    }
)


def decades(low, high):
    return st.floats(low, high).map(lambda power: 10**power)


rates = st.just(0.0) | decades(-3, 1.5)
hours = st.just(0.0) | decades(-1, 3)
PART_RATES = [f"stock.parts.{name}.rate_per_year" for name, part in FARM.stock.parts.items() if not part.used_by]
INPUTS = {
    **dict.fromkeys(PART_RATES, st.just(0.0) | decades(-3, 0)),
    "farm.turbines": st.integers(1, 5000) | st.integers(1, 100),
    "farm.failure_factor": st.just(0.0) | decades(-2, 1),
    "site.distance_km": st.floats(0, 100),
    "site.storms.fraction": st.sampled_from([0, 1e-6, 0.999]) | st.floats(0.001, 0.99),
    "site.storms.weibull_scale_h": decades(0, 2.5),
    "site.storms.weibull_shape": st.floats(0.4, 4),
    "crew.technicians": st.integers(0, 40) | st.integers(0, 5000),
    "crew.efficiency": st.floats(0.3, 1),
    "vessels.boat.count": st.integers(0, 5) | st.integers(0, 400),
    "vessels.boat.wave_limit_m": st.floats(0.5, 4),
    "vessels.helicopter.count": st.integers(0, 1),
    "vessels.jack_up.count": st.integers(0, 100),
    "vessels.jack_up.mobilisation_h": hours,
    "vessels.crane.mobilisation_h": hours,
    "service.routine.duration_h": st.just(0.0) | decades(-1, 2.5),
    "stock.interval_h": decades(1, 4),
    "stock.availability": st.floats(0.3, 0.9999),
    **{f"failures.{name}.rate_per_year": rates for name in FARM.failures},
    **{f"failures.{name}.repair_h": hours for name in FARM.failures},
    **{f"failures.{name}.technicians": st.integers(1, 6) for name in FARM.failures},
    "failures.minor.lead_time_h": hours,
    "failures.minor.power_loss": st.just(1.0),
}
designs = st.fixed_dictionaries(INPUTS)
partial_losses = st.fixed_dictionaries(INPUTS | {"failures.minor.power_loss": st.floats(0, 1)})
RATES = [path for path in INPUTS if path.endswith(("rate_per_year", "failure_factor")) and path not in PART_RATES]
SMOOTH = [
    *RATES,
    *PART_RATES,
    "site.distance_km",
    "site.storms.fraction",
    "crew.efficiency",
    "vessels.boat.wave_limit_m",
    "vessels.jack_up.mobilisation_h",
    "failures.lifting.repair_h",
    "stock.interval_h",
    "stock.availability",
]


def compiled(function):
    quick = jax.jit(function, compiler_options=compiler_options("few"))

    def run(design, dtype=np.float64):
        with jax.enable_x64(dtype is np.float64):
            return jax.tree.map(float, quick({path: dtype(value) for path, value in design.items()}))

    return run


exact = compiled(omjax.function(FARM))
relaxed_function = omjax.function(FARM, relaxed=True)
relaxed = compiled(relaxed_function)
gradient = compiled(jax.grad(lambda design: jax.numpy.log(relaxed_function(design)["lcoe"])))


def total(metrics, group):
    return sum(value for name, value in metrics.items() if name.startswith(f"{group}."))


@given(partial_losses, st.sampled_from([np.float64, np.float32]))
def test_results_are_finite_and_in_range(design, dtype):
    metrics = exact(design, dtype)
    assert np.isfinite(list(metrics.values())).all()
    assert min(value for name, value in metrics.items() if name not in ("npv", "irr")) >= 0
    assert 0 < metrics["energy_availability"] <= metrics["availability"] <= 1
    for name in FARM.failures:
        nominal = design[f"failures.{name}.rate_per_year"] * design["farm.failure_factor"]
        assert nominal * metrics["availability"] * 0.9999 <= metrics[f"failures_per_year.{name}"] <= nominal * 1.0001


@given(partial_losses)
def test_the_breakdowns_add_up(design):
    metrics = exact(design)
    assert total(metrics, "downtime_h") == pytest.approx(8760 * (1 - metrics["availability"]), abs=1e-8)
    assert total(metrics, "cost") == pytest.approx(metrics["opex"], rel=1e-12)
    assert metrics["total_cost"] == pytest.approx(metrics["opex"] + metrics["lost_revenue"], rel=1e-12)
    possible_mwh = metrics["energy_mwh"] / metrics["energy_availability"]
    assert metrics["lost_revenue"] == pytest.approx(230 * (possible_mwh - metrics["energy_mwh"]), abs=1e-3)
    others = sum(metrics[f"downtime_h.{cause}"] for cause in ("spares", "service", "overload"))
    assert total(metrics, "failure_downtime_h") + others == pytest.approx(total(metrics, "downtime_h"), abs=1e-8)


@given(designs, st.integers(0, 30), st.integers(0, 3))
def test_more_crews_never_lower_availability(design, technicians, boats):
    design["vessels.boat.count"] = max(design["vessels.boat.count"], design["vessels.helicopter.count"])
    more = design | {
        "crew.technicians": design["crew.technicians"] + technicians,
        "vessels.boat.count": design["vessels.boat.count"] + boats,
    }
    assert exact(more)["availability"] >= exact(design)["availability"] * (1 - 1e-12)


@given(designs, st.sampled_from(RATES), st.floats(0, 1))
def test_fewer_failures_never_lower_availability(design, path, factor):
    if path == "farm.failure_factor":
        # The factor scales the demand for parts too, and a whole stock level can step either way.
        design |= dict.fromkeys(PART_RATES, 0.0)
    fewer = design | {path: design[path] * factor}
    assert exact(fewer)["availability"] >= exact(design)["availability"] * (1 - 1e-12)


@given(partial_losses)
def test_single_precision_agrees_with_double(design):
    # Both get the same inputs: next to a storm fraction of 1, rounding it is a large change of the calm.
    design = {path: float(np.float32(value)) for path, value in design.items()}
    single, double = exact(design, np.float32), exact(design)
    if total(single, "stock") != total(double, "stock"):
        # A near tie: a nudge of the last single-precision digits must step the level in double too.
        nudged = [exact(design | {"stock.interval_h": design["stock.interval_h"] * f}) for f in (0.999, 1.001)]
        assert total(nudged[0], "stock") <= total(single, "stock") <= total(nudged[1], "stock")
        return
    for name, value in double.items():
        group = name.partition(".")[0]
        floor = 1e-6 * total(double, group) if group in ("cost", "downtime_h") else 0
        # A fill rate is one less the chance of a shortage, and has the rounding of that.
        floor += 1e-5 * (group == "fill_rate")
        assert single[name] == pytest.approx(value, rel=1e-4, abs=floor + 1e-9), name


@given(partial_losses, st.sampled_from(SMOOTH))
def test_gradients_agree_with_finite_differences(design, path):
    slopes = gradient(design)
    assert np.isfinite([*slopes.values(), *gradient(design, np.float32).values()]).all()
    if design[path] == 0:
        return
    step = 1e-6 * min(design[path], 1 - design[path] if path.endswith(("fraction", "availability")) else np.inf)
    below, at, above = (np.log(relaxed(design | {path: design[path] + i * step})["lcoe"]) for i in (-1, 0, 1))
    # At a kink, such as the onset of overload, the gradient lies between the slopes on its two sides.
    low, high = sorted([at - below, above - at])
    slack = 1e-4 * max(abs(low), abs(high)) + 1e-12
    assert low - slack <= slopes[path] * step <= high + slack


@pytest.mark.parametrize("name", ["proactive", "minor"])
def test_the_gradient_at_a_rate_of_zero_is_the_slope_just_above_it(name):
    path = f"failures.{name}.rate_per_year"
    known = omjax.scenario.paths.parameters(FARM)
    design = {key: known[key].value for key in INPUTS} | {path: 0.0}
    rise = np.log(relaxed(design | {path: 1e-7})["lcoe"] / relaxed(design)["lcoe"])
    assert gradient(design)[path] == pytest.approx(rise / 1e-7, rel=1e-4)
