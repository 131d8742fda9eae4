"""The files in format_1/ were written by omjax 0.1.0. They never change, and every later version opens them."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest
from pyarrow import parquet
from ruamel.yaml import YAML

import omjax
from docs.make_pages import metrics_of

STORED = Path(__file__).with_name("format_1")
DESIGNS = {"crew.technicians": [12, 18], "site.distance_km": [15, 40]}

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")


def leaves(data, keys=()):
    for key, value in data.items():
        is_nested = isinstance(value, dict) and key not in ("power_curve", "shares", "alternatives", "uncertainty")
        yield from leaves(value, (*keys, key)) if is_nested else [((*keys, key), value)]


@pytest.mark.parametrize("file", sorted(STORED.glob("*.yaml")), ids=lambda file: file.name)
def test_a_scenario_keeps_every_number_and_saves_again(file, tmp_path):
    scenario, numbers = omjax.load(file), 0
    for keys, value in leaves(YAML(typ="safe").load(file)):
        if type(value) in (int, float) and keys != ("farm", "devices"):
            found, numbers = scenario, numbers + 1
            for key in keys:
                found = found[key] if isinstance(found, dict) else getattr(found, key)
            assert found == value, keys
    scenario.save(tmp_path / "again.yaml")
    assert numbers > 15 and omjax.load(tmp_path / "again.yaml") == scenario


def test_a_result_file_holds_what_it_takes_to_run_it_again(tmp_path):
    record = json.loads(parquet.read_schema(STORED / "results.parquet").metadata[b"omjax"])
    (tmp_path / "farm.yaml").write_text(json.dumps(record["scenario"]))
    stored, options = (
        pd.read_parquet(STORED / "results.parquet"),
        {k: record[k] for k in ("model", "seed", "precision")},
    )
    omjax.sweep(omjax.load(tmp_path / "farm.yaml"), stored[record["varied"]], out=tmp_path / "new.parquet", **options)
    # The figures may move if a model is corrected, but not their names or types.
    assert pd.read_parquet(tmp_path / "new.parquet").dtypes[stored.columns].equals(stored.dtypes)
    written = json.loads(parquet.read_schema(tmp_path / "new.parquet").metadata[b"omjax"])
    assert record["format"] == 1 and {k: written[k] for k in record} == record | {"version": omjax.__version__}


def test_a_sweep_folder_is_taken_as_its_own_and_resumed(tmp_path):
    folder, farm = shutil.copytree(STORED / "runs", tmp_path / "runs"), omjax.load(STORED / "wind.yaml")
    (part,) = folder.glob("*.parquet")
    before, stored = part.read_bytes(), pd.read_parquet(folder)
    omjax.sweep(farm, DESIGNS, out=folder)
    assert part.read_bytes() == before
    part.unlink()
    assert pd.read_parquet(omjax.sweep(farm, DESIGNS, out=folder))[list(DESIGNS)].equals(stored[list(DESIGNS)])


def test_every_metric_keeps_its_name():
    for model, names in json.loads((STORED / "metrics.json").read_text()).items():
        assert not set(names) - set(metrics_of(model))
