"""However a design reaches the simulation, it gives what it gives alone."""

import jax
import jax.numpy as jnp
import numpy as np
import pandas as pd
import pytest

import omjax
from omjax.engine import cluster

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

SMALL = {"model": "simulation", "farm.turbines": 10, "farm.life_years": 2, "simulation.histories": 4}
FARM = omjax.load("dinwoodie").replace(SMALL)
DESIGNS = pd.DataFrame({"vessels.ctv.wave_limit_m": [1.1, 1.7, 2.3], "crew.technicians": [0, 5, 9]})


@pytest.fixture(scope="module")
def alone():
    return pd.DataFrame([omjax.evaluate(FARM.replace(design), seed=7) for design in DESIGNS.to_dict("records")])


@pytest.mark.parametrize(("precision", "dtype"), [("single", np.float32), ("double", np.float64)])
def test_in_a_sweep(alone, precision, dtype):
    table = omjax.sweep(FARM, DESIGNS, precision=precision, seed=7, device="gpu").drop(columns=list(DESIGNS))
    assert list(table) == list(alone)
    np.testing.assert_array_equal(table, alone.astype(dtype))


def test_under_jit_and_vmap(alone):
    function = jax.jit(jax.vmap(omjax.function(FARM, seed=7)))
    found = function({path: jnp.asarray(column) for path, column in DESIGNS.items()})
    np.testing.assert_array_equal(pd.DataFrame(found)[list(alone)], alone.astype(np.float32))


def test_the_slope_of_a_wage_is_the_number_of_technicians(double):
    function = omjax.function(FARM.replace({"crew.technicians": 6}))
    assert jax.grad(lambda wage: function({"crew.cost_per_year": wage})["cost.technicians"])(8e4) == pytest.approx(6)


def test_in_a_folder_that_a_cluster_finishes(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "cores", lambda: 1)
    designs, options = {"site.distance_km": np.arange(10, 46)}, {"metrics": ["availability", "opex"]}
    folder = omjax.sweep(FARM, designs, **options, out=tmp_path / "runs")
    (folder / "part-0000001.parquet").unlink()
    table = pd.read_parquet(omjax.sweep(FARM, designs, **options, out=folder, cluster="local"))
    last = omjax.evaluate(FARM.replace({"site.distance_km": 45}))
    assert len(table) == 36 and list(table.iloc[-1]) == [45, *last[options["metrics"]].astype(np.float32)]


def test_calibration_finds_the_wage_that_gave_a_cost():
    observed = {"cost.technicians": FARM.crew.technicians * 55_000}
    fitted = omjax.calibrate(FARM, {"crew.cost_per_year": (1e4, 1e5)}, observed)
    assert fitted.attrs["values"] == pytest.approx({"crew.cost_per_year": 55_000}, rel=1e-4)


def test_a_verified_gain_is_that_between_two_evaluations():
    bounds = {"vessels.ctv.wave_limit_m": (1, 2.5)}
    tuned = omjax.tune(FARM, bounds, minimize="total_cost", model="storm-cycle", starts=1, steps=2, seed=7, verify=True)
    start, end = (omjax.evaluate(FARM.replace(values), seed=7)["total_cost"] for values in ({}, tuned.values))
    assert start != end and tuned.verified.gain == pytest.approx(start - end)
