"""A sweep folder is finished only by the rules that it was begun with."""

import dataclasses
import json
import warnings

import numpy as np
import pandas as pd
import pytest
from pyarrow import parquet

import omjax
from omjax.models import model_named
from omjax.models.catalogue import LOADED
from omjax.models.model import Batching

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

X = "site.distance_km"
DISTANCES = np.arange(1.0, 97)
"""Three parts."""


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "runs"


@pytest.fixture
def sweep(on_host, folder):
    """Sweep into the folder with a model that multiplies the distance, and give the notices."""

    def by(factor, changes=None, **traits):
        count = len(traits.get("names", "f"))
        farm = on_host(lambda x, y, n: (x * (factor(x, n) if callable(factor) else factor),) * count, **traits)
        with warnings.catch_warnings(record=True, action="always") as caught:
            omjax.sweep(farm.replace(changes or {}), {X: DISTANCES}, out=folder)
        return " ".join(str(one.message) for one in caught)

    return by


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def manifest(folder):
    return json.loads((folder / "_manifest.json").read_text())


def lose(folder, *parts):
    for part in parts:
        (folder / f"part-{part:07}.parquet").unlink()
    (folder / "_manifest.json").write_text(json.dumps(manifest(folder) | {"complete": False}))


def test_the_same_rules_finish_a_folder_in_silence(sweep, folder):
    sweep(2, revision=3)
    lose(folder, 1)
    assert str(folder) not in sweep(2, revision=3)
    assert list(pd.read_parquet(folder)["f"]) == list(2 * DISTANCES)
    record = json.loads(parquet.read_schema(folder / "part-0000001.parquet").metadata[b"omjax"])
    assert record["revision"] == manifest(folder)["revision"] == 3 and manifest(folder)["complete"]


@pytest.mark.parametrize("names", [("f",), ("f", "g")])
@pytest.mark.parametrize("revision", [1, 3])
def test_another_revision_does_not_finish_a_folder(sweep, folder, revision, names):
    sweep(2, revision=2)
    lose(folder, 2)
    before = contents(folder)
    with pytest.raises(omjax.InputError, match=f"begun with revision 2 of the model simulation.*revision {revision}"):
        sweep(2, revision=revision, names=names)
    assert contents(folder) == before


def test_another_revision_does_not_mend_a_damaged_part(sweep, folder):
    sweep(2)
    (folder / "part-0000001.parquet").write_bytes(b"PAR1 cut short")
    with pytest.raises(omjax.InputError, match="two sets of rules"):
        sweep(3, revision=2)


def test_a_complete_folder_of_another_revision_opens_with_a_notice(sweep, folder):
    sweep(2)
    before = contents(folder)
    for _ in range(2):
        assert "is complete, with results of revision 1" in sweep(3, revision=2)
        assert contents(folder) == before


def test_a_folder_with_no_parts_is_taken_over_by_another_revision(sweep, folder):
    sweep(2)
    lose(folder, 0, 1, 2)
    with pytest.raises(omjax.InputError, match="different sweep"):
        sweep(3, {"crew.technicians": 9}, revision=2)
    sweep(3, revision=2, names=("f", "g"))
    assert list(pd.read_parquet(folder)["g"]) == list(3 * DISTANCES) and manifest(folder)["revision"] == 2


def test_rules_that_changed_under_the_same_revision_are_found_out(sweep, folder):
    sweep(2)
    lose(folder, 1)
    before = contents(folder)
    with pytest.raises(omjax.InputError, match=f"2 of 2 stored designs.*f was 64 and is now 64.32 at {X}=32"):
        sweep(2.01)
    assert contents(folder) == before
    assert str(folder) not in sweep(2.00001)


def test_every_alternative_is_checked(sweep, folder):
    two = {"alternatives": {"few": {}, "many": {"crew.technicians": 9}}}
    sweep(2, two)
    lose(folder, 5)
    with pytest.raises(omjax.InputError, match=r'alternative "many".*two sets of rules'):
        sweep(lambda x, n: 3 if n == 9 else 2, two)


def test_a_model_that_jax_runs_is_checked_too(monkeypatch, folder):
    farm, own = omjax.load("huang"), model_named("vessel-queue")
    monkeypatch.setattr("omjax.analysis.sweep.BLOCKS_IN_A_PART", 1)

    def sweep(longer_than):
        def run(scenario, tables, relaxed):
            return {"f": scenario.site.distance_km * (1.0 + (scenario.site.distance_km > longer_than))}

        monkeypatch.setitem(LOADED, "vessel-queue", dataclasses.replace(own, run=run, batching=Batching(block=32)))
        omjax.sweep(farm, {X: DISTANCES}, out=folder)

    sweep(longer_than=100)
    lose(folder, 2)
    with pytest.raises(omjax.InputError, match="54 of 64 stored designs"):
        sweep(longer_than=10)
    with pytest.warns(omjax.Notice, match="1 of 64 stored designs.*may be rounding"):
        sweep(longer_than=63)
    assert manifest(folder)["complete"]
