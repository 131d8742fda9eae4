"""The model of docs/own-model.md, from a package that is installed beside omjax."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import omjax
from omjax import registry
from omjax.models import catalogue

PAGE = (Path(__file__).parents[2] / "docs/own-model.md").read_text(encoding="utf-8")
MODEL = "rule-of-thumb"

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")


def block(language):
    return re.search(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)[1]


@pytest.fixture(scope="module")
def packages(tmp_path_factory):
    source, target = tmp_path_factory.mktemp("source"), tmp_path_factory.mktemp("packages")
    (source / "rule_of_thumb.py").write_text(block("python"), encoding="utf-8")
    (source / "pyproject.toml").write_text(block("toml"), encoding="utf-8")
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-index", "--no-build-isolation", "--target", target]
    subprocess.run([*pip, source], check=True, capture_output=True)
    return target


@pytest.fixture
def offer(monkeypatch):
    """Puts a folder of packages on the path, as if the process had started so."""

    def add(folder):
        monkeypatch.syspath_prepend(folder)
        registry._offered.cache_clear()

    monkeypatch.setattr(catalogue, "LOADED", dict(catalogue.LOADED))
    yield add
    registry._offered.cache_clear()


@pytest.fixture
def farm(packages, offer, owez):
    offer(packages)
    return owez.replace({"model": MODEL, "failures.lifting": None, "failures.proactive": None, "stock": None})


def by_hand(calm, factor=1):
    """The two classes that are left both take 5 h of a 12 h shift."""
    return 1 / (1 + factor * (1 / 6100 + 1 / 13000) * 5 * 2 / calm)


def test_the_command_of_the_manual_sweeps_it(packages, tmp_path):
    command = block("console").splitlines()[-1].split()[1:]
    settings = os.environ | {"PYTHONPATH": str(packages), "XDG_CACHE_HOME": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, "-m", "omjax.cli", *command], cwd=tmp_path, env=settings, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    assert f"{MODEL} does not use" in done.stderr and "crew.technicians" in done.stderr
    table, waves = pd.read_csv(tmp_path / "limits.csv"), omjax.read_weather("north-sea")["wave_height_m"]
    lifts = 95 * 2 / 14600 / (waves <= 1.5).mean()
    expected = [1 / (1 / by_hand((waves <= limit + 1e-9).mean()) + lifts) for limit in np.linspace(1, 2.5, 16)]
    assert table["availability"].tolist() == pytest.approx(expected, rel=1e-4)
    assert len(block("python").splitlines()) <= 30


def test_it_gets_the_weather_and_the_whole_rates(farm):
    hours = pd.date_range("2020", periods=8, freq="h")
    weather = pd.DataFrame({"wave_height_m": [1, 1, 3, 3, 3, 3, 3, 3.0]}, hours)
    found = omjax.evaluate(farm.replace({"farm.failure_factor": 3}), weather=weather)
    assert found["availability"] == pytest.approx(by_hand(0.25, 3))
    assert not {"farm.failure_factor", "failures.minor.mtbf_h"} & omjax.check(farm).unused[MODEL].keys()


def test_it_is_tuned_and_saved(farm, tmp_path):
    tuned = omjax.tune(farm, {"crew.shift_h": (6, 16)}, maximize="availability", starts=2, steps=10)
    assert tuned.values == {"crew.shift_h": 16}
    tuned.scenario.save(tmp_path / "farm.yaml")
    assert omjax.load(tmp_path / "farm.yaml").model == MODEL


def test_it_is_set_beside_the_simulation(farm, run):
    changes = "--set simulation.histories=2 --set farm.life_years=1"
    assert MODEL in run(f"compare owez --model {MODEL} {changes}").stdout
    assert MODEL in json.dumps(json.loads(run(f"compare owez --model {MODEL} {changes} --json").stdout))


def test_what_it_needs_and_a_misspelt_name_are_named(farm):
    with pytest.raises(omjax.InputError, match="crew: this model needs it"):
        omjax.evaluate(farm.replace({"crew": None}))
    with pytest.raises(omjax.InputError, match=f'Did you mean "{MODEL}"'):
        farm.replace({"model": "rule-of-tumb"})
    with pytest.raises(omjax.InputError, match=r'no key "repair"\. Did you mean "repair_h"'):
        omjax.make_model(print, reads=["failures.*.repair"])


def test_a_broken_package_spoils_only_its_own_model(offer, tmp_path, owez):
    (record := tmp_path / "broken-1.0.dist-info").mkdir()
    (record / "METADATA").write_text("Name: broken\nVersion: 1.0\n")
    (record / "entry_points.txt").write_text("[omjax.models]\ngone = gone:MODEL\nodd = math:pi\nbacklog = math:e\n")
    offer(tmp_path)
    with pytest.raises(omjax.InputError, match=r"gone cannot be loaded from gone:MODEL\. ModuleNotFoundError"):
        omjax.evaluate(owez, model="gone")
    with pytest.raises(omjax.InputError, match="odd is a float"):
        omjax.evaluate(owez, model="odd")
    assert registry.registered("backlog") is catalogue.model_named("backlog")
