"""half_done/runs is a sweep by `simulation` that omjax 0.1.0 left with one part of two. It never changes."""

import shutil
from pathlib import Path

import pandas as pd
import pytest

import omjax

STORED = Path(__file__).with_name("half_done")
DESIGNS = {"site.distance_km": list(range(10, 50))}

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(STORED / "runs", tmp_path / "runs")


def test_it_is_not_finished_by_other_rules_and_still_opens(folder):
    before = {file.name: file.read_bytes() for file in folder.iterdir()}
    with pytest.raises(omjax.InputError, match=r"begun with revision 1 of the model simulation \(omjax 0.1.0\)"):
        omjax.sweep(omjax.load(STORED / "farm.yaml"), DESIGNS, out=folder)
    assert {file.name: file.read_bytes() for file in folder.iterdir()} == before
    assert list(pd.read_parquet(folder)["site.distance_km"]) == list(range(10, 42))


def test_without_its_part_it_is_run_anew_and_no_metric_is_lost(folder):
    stored = pd.read_parquet(folder)
    (folder / "part-0000000.parquet").unlink()
    table = pd.read_parquet(omjax.sweep(omjax.load(STORED / "farm.yaml"), DESIGNS, out=folder))
    assert len(table) == 40 and table.dtypes[stored.columns].equals(stored.dtypes)
