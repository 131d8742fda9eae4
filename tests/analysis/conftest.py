import dataclasses

import jax.numpy as jnp
import pytest

import omjax
from omjax.models import Model
from omjax.models.catalogue import LOADED
from omjax.models.reads import read


@pytest.fixture
def formula(monkeypatch):
    """A scenario whose model is a formula of the numbers x, y and z, and of the whole number n."""

    def scenario_of(function, **traits):
        def run(scenario, tables, relaxed):
            finance = scenario.finance
            inputs = finance.capex, finance.decommissioning, finance.fixed_cost_per_year, scenario.crew.technicians
            return function(*map(jnp.asarray, inputs))

        model = Model(
            run, lambda _: iter(()), lambda _: (), read("farm site crew vessels failures service finance simulation")
        )
        monkeypatch.setitem(LOADED, "storm-cycle", dataclasses.replace(model, **traits))
        changes = {"finance.capex": 1, "finance.decommissioning": 2, "finance.fixed_cost_per_year": 3}
        return omjax.load("owez").replace(changes | {"stock": None, "crew.technicians": 4})

    return scenario_of
