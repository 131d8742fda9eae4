import dataclasses

import pytest

import omjax
from omjax.models import MODELS, Model
from omjax.models.model import Host


@pytest.fixture
def on_host(monkeypatch):
    """A scenario whose `simulation` is a plain Python function of the numbers x and y, and of the whole number n."""

    def scenario_of(function, names=("f",), each_history=None, **traits):
        def run(scenario, tables, relaxed):
            values = function(scenario.site.distance_km, scenario.finance.capex, scenario.crew.technicians)
            return dict(zip(names, values if isinstance(values, tuple) else [values], strict=True))

        host = Host(lambda *_: list(names), each_history)
        model = Model(run, lambda _: iter(()), lambda _: object(), lambda *_: iter(()), host=host, effort=None)
        monkeypatch.setitem(MODELS, "simulation", dataclasses.replace(model, block=1, is_slow=True, **traits))
        changes = {"site.distance_km": 2, "finance.capex": 3, "crew.technicians": 4}
        return omjax.load("owez").replace(changes | {"stock": None, "model": "simulation"})

    return scenario_of
