import json
import subprocess
import sys

import jax
import numpy as np
import pandas as pd
import pytest
from pyarrow import parquet

import omjax
from omjax.analysis.summary import BestRows, Surface
from omjax.analysis.sweep import Sweep

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

GRID = {"crew.technicians": [9, 12], "site.distance_km": [15.1, 40]}


def test_each_row_is_the_evaluation_of_its_design(owez):
    axes = {"farm.turbines": [5, 80], "failures.minor.rate_per_year": [0, 3], "vessels.jack_up.count": [1, 4]}
    table = omjax.sweep(owez, axes, precision="double")
    for row in table.to_dict("records"):
        expected = omjax.evaluate(owez.replace({path: row[path] for path in axes}))
        assert list(row) == [*axes, *expected.index]
        np.testing.assert_allclose([row[name] for name in expected.index], expected, rtol=1e-11)


@pytest.mark.parametrize("model", ["storm-cycle", "simulation"])
@pytest.mark.parametrize(
    ("path", "value", "metric"),
    [("farm.capacity_factor", 0.4, "energy_mwh"), ("vessels.boat.power_kw", 900, "fuel_kg")],
)
def test_a_key_with_no_value_gives_what_it_gives_once_it_is_set(owez, model, path, value, metric):
    farm = owez.replace({"stock": None, "farm.life_years": 1, "simulation.histories": 2, "model": model})
    row = omjax.sweep(farm, {path: [value]}, precision="double").drop(columns=path).iloc[0]
    expected = omjax.evaluate(farm.replace({path: value}))
    assert row[metric] > 0 and row.to_dict() == pytest.approx(expected.to_dict(), rel=1e-9)


def test_inputs_come_back_exactly_with_the_index_and_labels(owez):
    designs = pd.DataFrame({"name": ["a", "b"], **GRID}, index=[7, 3])
    table = omjax.sweep(owez, designs)
    pd.testing.assert_frame_equal(table[designs.columns], designs)
    assert table["lcoe"].dtype == np.float32


def test_many_blocks_compile_once_and_other_numbers_do_not_compile_again(owez, compilations, tmp_path):
    axes = {"crew.technicians": range(1, 151), "finance.capex": np.linspace(0, 1e9, 1001)}
    table = omjax.sweep(owez, axes, metrics=["lcoe", "cost.technicians"])
    omjax.sweep(owez.replace({"site.distance_km": 30}), axes, metrics=["lcoe", "cost.technicians"])
    omjax.sweep(owez, axes, metrics=["lcoe", "cost.technicians"], out=tmp_path / "r.parquet")
    assert len(compilations) == 1
    np.testing.assert_allclose(table["cost.technicians"], table["crew.technicians"] * 1e5, rtol=1e-6)
    pd.testing.assert_frame_equal(pd.read_parquet(tmp_path / "r.parquet"), table)


def test_a_group_stands_for_its_lines(owez):
    table = omjax.sweep(owez, GRID, metrics=["opex", "cost"])
    np.testing.assert_allclose(table.filter(like="cost.").sum(axis=1), table["opex"], rtol=1e-6)
    with pytest.raises(omjax.InputError, match='Did you mean "lcoe"'):
        omjax.sweep(owez, GRID, metrics=["lcoee"])


def test_every_format_holds_the_same_table_and_text_stays_text(owez, tmp_path):
    designs = pd.DataFrame({"name": ["=1+1", "b"], **GRID})
    table = omjax.sweep(owez, designs)
    for ending, read, name in (
        ("csv", pd.read_csv, "'=1+1"),
        ("xlsx", lambda p: pd.read_excel(p, engine="calamine"), "=1+1"),
    ):
        written = read(omjax.sweep(owez, designs, out=tmp_path / f"r.{ending}"))
        pd.testing.assert_frame_equal(written, table.assign(name=[name, "b"]), check_dtype=False, rtol=1e-7)


def test_parquet_carries_the_scenario_model_seed_and_version(owez, tmp_path):
    omjax.sweep(owez, GRID, out=tmp_path / "r.parquet", seed=5)
    record = json.loads(parquet.read_schema(tmp_path / "r.parquet").metadata[b"omjax"])
    assert (record["model"], record["seed"], record["version"]) == ("storm-cycle", 5, omjax.__version__)
    (tmp_path / "farm.yaml").write_text(json.dumps(record["scenario"]))
    assert omjax.load(tmp_path / "farm.yaml") == owez


@pytest.mark.parametrize(
    ("out", "message"),
    [(None, "limit of 4 GB"), ("r.xlsx", "a sheet's limit"), ("r.txt", "Use .parquet"), ("no/r.csv", "no folder")],
)
def test_results_with_nowhere_to_go_are_refused_before_the_run(owez, tmp_path, compilations, out, message):
    with pytest.raises(omjax.InputError, match=message):
        omjax.sweep(owez, {"site.distance_km": (1, 50)}, samples=10**9, out=out and tmp_path / out)
    assert not compilations


def test_a_result_that_is_not_finite_is_an_error_that_names_the_design(owez):
    becalmed = owez.replace({"site.wind.weibull_shape": 10})
    with pytest.raises(omjax.InputError, match=r"lcoe has no finite value at site\.wind\.weibull_scale_m_s=1\."):
        omjax.sweep(becalmed, {"site.wind.weibull_scale_m_s": [9, 1]})


@pytest.mark.parametrize("maximize", [False, True])
def test_summaries_of_the_stream_equal_those_of_the_whole_table(owez, maximize):
    axes = {"crew.technicians": range(3, 20), "site.distance_km": np.linspace(1, 90, 50), "farm.turbines": [9, 36, 70]}
    run = Sweep(owez, axes, None, ["lcoe"], None, "single", 0)
    best, surface = BestRows("lcoe", maximize, 5), Surface(run.designs, "lcoe", maximize)
    for block in run.blocks():
        best.add(block)
        surface.add(block)
    table = run.table()
    expected = table.sort_values("lcoe", ascending=not maximize, kind="stable").head(5)
    np.testing.assert_array_equal(best.table(), expected)
    cells = table.pivot_table("lcoe", "crew.technicians", "site.distance_km", "max" if maximize else "min")
    np.testing.assert_array_equal(surface.values, cells)


def test_function_is_the_model_and_takes_any_transformation(owez):
    f = omjax.function(owez)
    with jax.enable_x64(True):
        slope = jax.grad(lambda capex: f({"finance.capex": capex})["lcoe"])(2e8)
    annuity = (1 - 1.0732**-20) / 0.0732
    assert slope == pytest.approx(1 / (annuity * omjax.evaluate(owez).energy_mwh), rel=1e-10)
    with pytest.raises(omjax.InputError, match=r'Did you mean "finance\.capex"'):
        f({"finance.capx": 1.0})


def test_importing_is_light_and_using_changes_no_global_setting():
    program = """
import sys, omjax, omjax.cli
assert not {"jax", "pandas", "pydantic"} & set(sys.modules)
import jax, os
before = dict(jax.config.values), dict(os.environ)
omjax.evaluate(omjax.load("owez"))
assert before == (dict(jax.config.values), dict(os.environ))
"""
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
