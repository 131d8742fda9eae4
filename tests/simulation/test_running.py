"""How the simulation is run: threads, batches, pools that fill up, and its compilation."""

import ast
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import omjax
import omjax_kernels
from omjax.models import case_of
from omjax.models.simulation import design, running, summary

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

SMALL = {"model": "simulation", "farm.turbines": 6, "farm.life_years": 0.3, "simulation.histories": 2}
KERNELS = Path(omjax_kernels.__file__).parent


def each(changes, seed=0):
    case = case_of(omjax.load("dinwoodie").replace(SMALL | changes), seed=seed)
    drawn = summary.each_history(case.scenario, case.tables)
    return dict(zip(drawn.names, drawn.values, strict=True))


def python(code, **settings):
    ran = subprocess.run([sys.executable, "-W", "ignore", "-c", code], env=os.environ | settings, capture_output=True)
    assert ran.returncode == 0, ran.stderr.decode()[-2000:]
    return ran.stdout.decode(), ran.stderr.decode()


@pytest.mark.parametrize("years", ["in_order", "resampled"])
def test_threads_batches_and_the_number_of_histories_change_no_history(monkeypatch, years):
    many = each({"simulation.histories": 50, "simulation.weather_years": years})
    monkeypatch.setattr(running, "cores", lambda: 1)
    monkeypatch.setattr(running, "_BATCH", 7)
    few = each({"simulation.histories": 20, "simulation.weather_years": years})
    assert len(set(few["availability"])) == 20
    assert all(np.array_equal(values, many[name][:20]) for name, values in few.items())


def test_statistics_over_batches_are_those_of_all_the_histories(monkeypatch):
    monkeypatch.setattr(running, "_BATCH", 7)
    lives = each({"simulation.histories": 30})["total_cost"]
    metrics = omjax.evaluate(omjax.load("dinwoodie").replace(SMALL | {"simulation.histories": 30}))
    found = metrics[["total_cost", "standard_error.total_cost", "p90.total_cost"]]
    assert found.tolist() == pytest.approx([lives.mean(), lives.std(ddof=1) / 30**0.5, np.percentile(lives, 90)])


def test_a_full_pool_loses_nothing(monkeypatch):
    roomy, room = each({"simulation.histories": 9}), design.Design.room
    monkeypatch.setattr(design.Design, "room", lambda self: dict.fromkeys(room(self), 1))
    assert all(np.array_equal(values, roomy[name]) for name, values in each({"simulation.histories": 9}).items())


def test_work_that_is_out_of_all_scale_is_refused(monkeypatch):
    with pytest.raises(omjax.InputError, match="far out of scale"):
        each({"farm.life_years": 200, "service.annual.interval_h": 0.01, "service.annual.duration_h": 0})
    monkeypatch.setattr(running, "_MOST_ROWS", 500)
    monkeypatch.setattr(design, "_MOST_RESERVED", 0)
    with pytest.raises(omjax.InputError, match="over 500 jobs open at once"):
        each({"crew.technicians": 0, "failures.reset.power_loss": 0, "failures.reset.rate_per_year": 5000})


def test_a_class_keeps_its_luck_when_the_design_changes_around_it():
    """With no loss of power and no work, nothing stops a turbine."""
    idle = {"crew.technicians": 0, "service": None, "simulation.histories": 20}
    idle |= {f"failures.{name}.power_loss": 0 for name in omjax.load("dinwoodie").failures}
    alone = {path: value for path, value in idle.items() if "reset" not in path} | {"failures.reset": None}
    minor = each(idle)["failures_per_year.minor"]
    assert np.array_equal(each(alone)["failures_per_year.minor"], minor)
    assert not np.array_equal(each(idle, seed=1)["failures_per_year.minor"], minor)


def test_plain_python_gives_the_same_lives_and_a_new_farm_compiles_nothing():
    expected = omjax.evaluate(omjax.load("owez").replace(SMALL)).to_dict()
    code = f"import omjax, json; print(json.dumps(omjax.evaluate(omjax.load('owez').replace({SMALL})).to_dict()))"
    assert json.loads(python(code, NUMBA_DISABLE_JIT="1")[0]) == pytest.approx(expected, rel=1e-9)
    assert "Compiling" not in python(code.replace("owez", "dinwoodie"))[1]


@pytest.mark.parametrize(("home", "line"), [("home", "kept for later runs"), ("file/home", "NUMBA_CACHE_DIR")])
def test_an_installation_that_cannot_be_written_to(tmp_path, home, line):
    """A file in the place of a folder stops even root. The spells alone are compiled, which is quick."""
    copy = shutil.copytree(KERNELS, tmp_path / "omjax_kernels", ignore=shutil.ignore_patterns("__pycache__"))
    (copy / "simulation/__pycache__").touch()
    (tmp_path / "file").touch()
    settings = {"PYTHONPATH": str(tmp_path), "XDG_CACHE_HOME": str(tmp_path / home), "HOME": str(tmp_path / home)}
    code = "import omjax; from omjax.models import case_of; case_of(omjax.load('dinwoodie'), 'simulation')"
    said = python(code, **settings, NUMBA_CACHE_DIR="")[1]
    assert said.count("Compiling the simulation") == 1 and line in said
    if home == "home":
        assert "Compiling" not in python(code, **settings, NUMBA_CACHE_DIR="")[1]
        with (copy / "simulation/spells.py").open("a") as file:
            file.write("# changed\n")
        assert "Compiling" in python(code, **settings, NUMBA_CACHE_DIR="")[1]


def test_the_rules_are_short_and_share_nothing_with_the_other_kernels():
    for file in (KERNELS / "simulation").rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.FunctionDef):
                assert node.end_lineno - node.lineno < 60 and len(node.args.args) < 10, node.name
            elif isinstance(node, ast.ImportFrom) and node.module.startswith("omjax"):
                assert node.module.startswith("omjax_kernels.simulation"), file


@pytest.mark.parametrize("name", ["dinwoodie", "besnard", "owez"])
def test_the_rules_of_tows_and_ships_change_nothing_in_a_farm_that_has_none(name, monkeypatch):
    farm = omjax.load(name).replace({"farm.life_years": 2, "simulation.histories": 2})
    farm = farm.alternative(next(iter(farm.alternatives))) if farm.alternatives else farm
    without = omjax.evaluate(farm, model="simulation")
    monkeypatch.setattr("omjax.models.simulation.design.has_extras", lambda _: True)
    assert omjax.evaluate(farm, model="simulation").equals(without)
