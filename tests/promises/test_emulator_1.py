"""An emulator's file of format 1 opens in every later version, and gives what it gave."""

import json
from pathlib import Path

import pytest

import omjax

FOLDER = Path(__file__).with_name("emulator_1")


@pytest.mark.filterwarnings("ignore::omjax.Notice")
def test_guard_it_gives_the_same_results_and_errors():
    pinned = json.loads((FOLDER / "metrics.json").read_text())
    found = omjax.evaluate(omjax.load(FOLDER / "farm.yaml"), emulator=FOLDER / "farm.emulator")
    assert found[list(pinned)].to_dict() == pytest.approx(pinned, rel=1e-6)
