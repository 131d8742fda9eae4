"""The two queue models on farms that can be worked out by hand, and their properties on any farm."""

import functools
import itertools
import math

import jax
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import omjax
from omjax.engine.compiler import compiler_options

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

HOURS = pd.date_range("2021", periods=8760, freq="h")
CALM = pd.DataFrame({"wave_height_m": 0.3, "wind_speed_m_s": 9.0}, HOURS)
BOAT = {"count": 2, "passengers": 12, "speed_km_h": 30, "wave_limit_m": 1.5, "day_rate": 1000}
SMALL = omjax.load("besnard").replace(
    {
        "alternatives": None,
        "farm.turbines": 30,
        "crew.technicians": 6,
        "vessels": {"boat": BOAT},
        "failures": {"minor": {"rate_per_year": 10, "repair_h": 10, "technicians": 3, "vessel": "boat"}},
        "service.annual.duration_h": 0,
        "service.annual.vessel": "boat",
        "service.annual.season_start_month": 6,
    }
)


def mean_down(turbines, *stations):
    """The mean number at each station of a closed network, from its product form. A station is (load, servers)."""
    states = [s for s in itertools.product(range(turbines + 1), repeat=len(stations)) if sum(s) <= turbines]
    weights = [
        math.perm(turbines, sum(state))
        * math.prod(load / min(i + 1, c) for n, (load, c) in zip(state, stations, strict=True) for i in range(n))
        for state in states
    ]
    return np.average(states, axis=0, weights=weights)


def test_team_queue_in_calm_weather_is_the_shift_delay_and_one_queue():
    # Work goes on for 8 h a day. A failure in those hours meets 1.25 nights, and any other waits 8 h and meets one.
    delay_h = 10 + 8 / 24 * 1.25 * 16 + 16 / 24 * (8 + 16)
    result = omjax.evaluate(SMALL, weather=CALM)
    assert result["by_season.delay_h.dec_feb"] == pytest.approx(delay_h, rel=1e-6)
    assert result.availability == pytest.approx(1 - mean_down(30, (10 / 8760 * delay_h, 2))[0] / 30, rel=1e-6)
    assert (result.teams, result["boats_needed.boat"]) == (2, 1)


def test_a_base_offshore_shortens_the_voyage_and_is_paid_for():
    base = {"location": "offshore", "distance_km": 0, "cost_per_year": 4e6}
    result = omjax.evaluate(SMALL.replace({"site.base": base, "crew.shifts_per_day": 2}), weather=CALM)
    assert result["by_season.delay_h.jun_aug"] == pytest.approx(10, rel=1e-6)
    assert result.organisation_cost == pytest.approx(4e6 + 2 * 6 * 120_000 + 2 * 365 * 1000)


def test_storms_delay_only_their_season():
    winter = CALM.assign(wave_height_m=np.where((HOURS.month == 1) & (HOURS.day < 21), 4.0, 0.3))
    calm, rough = (omjax.evaluate(SMALL, weather=weather) for weather in (CALM, winter))
    added_h = (rough - calm).filter(like="by_season.delay_h").to_numpy()
    # Of the 2,160 h of winter, 480 h wait half the storm, and the jobs in progress at its start wait all of it.
    assert added_h[0] == pytest.approx(480 * (240 + calm["by_season.delay_h.dec_feb"]) / 2160, rel=0.01)
    assert added_h[1:] == pytest.approx(0, abs=1e-6)


def test_extra_technicians_do_the_service_that_the_crew_cannot():
    farm = SMALL.replace({"farm.turbines": 100, "failures.minor.rate_per_year": 0, "service.annual.duration_h": 60})
    result = omjax.evaluate(farm, weather=CALM)
    needed = 100 * 60 * 3 / (365 / 4 * 8)
    assert result["extra_technicians.annual"] == math.ceil(needed - 6) == 19
    assert result["extra_boats.annual"] == math.ceil((needed - 24) / 12) == 1
    assert result["cost.extra_technicians"] == pytest.approx(19 * 180_000 / 4)
    assert result["cost.extra_boats"] == pytest.approx(1000 * 365 / 4)


def test_vessel_queues_in_turn_are_near_the_exact_network():
    farm = omjax.load("huang").replace({"farm.turbines": 24})
    for boats in (1, 3):
        result = omjax.evaluate(farm.replace({"vessels.small_boat.count": boats}))
        stations = []
        for name, failure in farm.failures.items():
            per_year = result[f"failures_per_year.{name}"]
            free_h = result[f"failure_downtime_h.{name}"] / per_year - result[f"queue_h.{failure.vessel}"]
            stations.append((per_year / result.availability * free_h / 8760, result[f"jobs_at_once.{failure.vessel}"]))
        assert result.availability == pytest.approx(1 - mean_down(24, *stations).sum() / 24, abs=1e-3)


def test_logistics_is_the_longest_wait_and_not_their_sum():
    def waited_h(mobilisation_h):
        result = omjax.evaluate(omjax.load("huang").replace({"vessels.crane_ship.mobilisation_h": mobilisation_h}))
        return (result["downtime_h.lifting"] + result["downtime_h.preparation"]) / result.availability

    assert waited_h(400) == pytest.approx(waited_h(0))
    assert waited_h(800) - waited_h(0) == pytest.approx(0.0117 * 300)


def test_a_closed_season_is_measured_from_a_series():
    closed = CALM.assign(wave_height_m=np.where(HOURS.month.isin([1, 2]), 4.0, 0.3))
    result = omjax.evaluate(omjax.load("huang"), weather=closed)
    assert result["closed_season_h.small_boat"] == pytest.approx(59 * 24, rel=0.01)
    # The sea stops no other day, which leaves the paper's days of fog and thunder.
    assert result["good_days.small_boat"] == pytest.approx(1 - (23.2 + 20.2) / 365, rel=0.01)


@pytest.mark.parametrize("model", ["vessel-queue", "team-queue"])
def test_missing_keys_are_named(model):
    with pytest.raises(omjax.InputError, match=r"(?s)crew.*finance"):
        omjax.evaluate(omjax.load("huang").replace({"crew": None, "finance": None}), model=model)


def test_a_closed_season_needs_good_days():
    with pytest.raises(omjax.InputError, match=r"site\.access\.good_days"):
        omjax.evaluate(omjax.load("huang").replace({"site.access.good_days": None}))


def decades(low, high):
    return st.floats(low, high).map(lambda power: 10**power)


INPUTS = {
    "farm.turbines": st.integers(1, 5000) | st.integers(1, 100),
    "farm.failure_factor": st.just(0.0) | decades(-2, 1),
    "site.distance_km": st.floats(0, 100),
    "crew.technicians": st.integers(0, 40) | st.integers(0, 5000),
    "vessels.boat.count": st.integers(0, 5) | st.integers(0, 400),
    "vessels.boat.wave_limit_m": st.floats(0.3, 4),
    "vessels.helicopter.count": st.integers(0, 1),
    "vessels.jack_up.count": st.integers(0, 100),
    "service.routine.duration_h": st.just(0.0) | decades(-1, 2.5),
    "failures.minor.rate_per_year": st.just(0.0) | decades(-3, 1.5),
    "failures.minor.repair_h": st.just(0.0) | decades(-1, 3),
    "failures.lifting.repair_h": decades(0, 3),
    "failures.diagnosis.technicians": st.integers(1, 6),
}
designs = st.fixed_dictionaries(INPUTS)
each_model = pytest.mark.parametrize("model", ["vessel-queue", "team-queue"])


@functools.cache
def compiled(model, gradient=False):
    farm = omjax.load("owez").replace({"vessels.jack_up.count": 2, "stock": None})
    function = omjax.function(farm, model=model, weather=omjax.generate_weather(years=1), relaxed=gradient)

    def with_slope(design, step):
        return jax.jvp(function, (design,), (step,))

    quick = jax.jit(with_slope if gradient else function, compiler_options=compiler_options("few"))

    def run(*arguments, dtype=np.float64):
        with jax.enable_x64(dtype is np.float64):
            return jax.tree.map(float, quick(*jax.tree.map(dtype, arguments)))

    return run


def total(metrics, group):
    return sum(value for name, value in metrics.items() if name.startswith(f"{group}."))


@each_model
@given(designs, st.sampled_from([np.float64, np.float32]))
def test_results_are_finite_and_add_up(model, design, dtype):
    metrics, tolerance = compiled(model)(design, dtype=dtype), 1e-9 if dtype is np.float64 else 1e-4
    assert np.isfinite(list(metrics.values())).all()
    assert min(value for name, value in metrics.items() if name not in ("npv", "irr")) >= 0
    assert 0 < metrics["availability"] <= 1
    assert 0 < metrics["energy_availability"] <= 1 + tolerance
    assert total(metrics, "downtime_h") / 8760 == pytest.approx(1 - metrics["availability"], abs=tolerance)
    assert total(metrics, "cost") == pytest.approx(metrics["opex"], rel=tolerance)


@each_model
@given(designs, st.integers(0, 30), st.integers(0, 3))
def test_more_crews_never_lower_availability(model, design, technicians, boats):
    design["vessels.boat.count"] = max(design["vessels.boat.count"], design["vessels.helicopter.count"])
    more = design | {
        "crew.technicians": design["crew.technicians"] + technicians,
        "vessels.boat.count": design["vessels.boat.count"] + boats,
    }
    assert compiled(model)(more)["availability"] >= compiled(model)(design)["availability"] * (1 - 1e-9)


@each_model
@given(designs)
@settings(max_examples=30)
def test_a_farm_with_no_work_always_runs(model, design):
    idle = {"farm.failure_factor": 0, "service.routine.duration_h": 0, "crew.technicians": 6, "vessels.boat.count": 1}
    metrics = compiled(model)(design | idle)
    assert metrics["availability"] == pytest.approx(1, abs=1e-12)


@each_model
@given(designs, st.sampled_from(["farm.failure_factor", "vessels.boat.wave_limit_m", "crew.technicians"]))
@settings(max_examples=60)
def test_slopes_agree_with_finite_differences(model, design, path):
    step = dict.fromkeys(design, 0.0) | {path: 1e-6 * design[path]}
    (below, _), (at, slopes), (above, _) = (
        compiled(model, True)(design | {path: design[path] + i * step[path]}, step) for i in (-1, 0, 1)
    )
    assert np.isfinite(list(slopes.values())).all()
    # At a kink, the slope lies between those on its two sides.
    low, high = sorted([at["lcoe"] - below["lcoe"], above["lcoe"] - at["lcoe"]])
    slack = 1e-3 * max(abs(low), abs(high)) + 1e-11 * at["lcoe"]
    assert low - slack <= slopes["lcoe"] <= high + slack


def test_a_fleet_of_none_has_no_servers():
    assert omjax.evaluate(SMALL.replace({"vessels.boat.count": 0}), weather=CALM).teams == 0
    assert omjax.evaluate(omjax.load("huang").replace({"vessels.crane_ship.count": 0}))["jobs_at_once.crane_ship"] == 0


def test_a_team_that_is_larger_than_its_boat_is_noted():
    with pytest.warns(omjax.Notice, match="team of 3 does not fit in one boat"):
        omjax.evaluate(SMALL.replace({"vessels.boat.passengers": 2}), weather=CALM)
