import dataclasses
from pathlib import Path

import pytest

import omjax
from omjax.models.catalogue import LOADED, model_named
from tests.emulating import known_farm

STORED = Path(__file__).parents[1] / "promises" / "emulator_1"


@pytest.fixture(scope="session")
def small():
    return omjax.load(STORED / "farm.yaml")


@pytest.fixture(scope="session")
def stored():
    return STORED / "farm.emulator"


@pytest.fixture(scope="module")
def known(small):
    """A scenario whose `simulation` is `known_farm`."""
    model = dataclasses.replace(
        model_named("simulation"),
        run=known_farm.run,
        tabulate=lambda setting: setting.seed,
        host=known_farm.HOST,
        vet=None,
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(LOADED, "simulation", dataclasses.replace(model, reads=known_farm.READS))
        yield small.replace({"model": "simulation", "stock": None})
