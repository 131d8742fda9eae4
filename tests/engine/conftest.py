import dataclasses

import pytest

import omjax
from omjax.models import Model
from omjax.models.catalogue import LOADED
from omjax.models.model import FRUGAL, Batching, Gradient, Host
from omjax.models.reads import read


@pytest.fixture
def on_host(monkeypatch):
    """A scenario whose `simulation` is a plain Python function of the numbers x and y, and of the whole number n."""

    def scenario_of(function, names=("f",), each_history=None, **traits):
        def run(scenario, tables, relaxed):
            values = function(scenario.site.distance_km, scenario.finance.capex, scenario.crew.technicians)
            return dict(zip(names, values if isinstance(values, tuple) else [values], strict=True))

        host = Host(lambda *_: list(names), each_history)
        model = Model(
            run,
            lambda _: iter(()),
            lambda _: object(),
            read("farm site crew vessels failures service finance simulation"),
            host=host,
            gradient=Gradient(True, True),
            effort=FRUGAL,
        )
        monkeypatch.setitem(LOADED, "simulation", dataclasses.replace(model, batching=Batching(block=1), **traits))
        changes = {"site.distance_km": 2, "finance.capex": 3, "crew.technicians": 4}
        return omjax.load("owez").replace(changes | {"stock": None, "model": "simulation"})

    return scenario_of
