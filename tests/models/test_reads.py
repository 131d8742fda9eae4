"""A number changes a result or is reported as unused, and never both."""

import re

import jax
import jax.numpy as jnp
import numpy as np
import pytest

import omjax
from omjax.engine.compiled import run_one
from omjax.errors import collected_notices
from omjax.models import case_of, farm_models, reading_of
from omjax.scenario.paths import with_values
from omjax.scenario.rules import margins
from tests.models.full_farms import FARMS, SERVICE, full_farm, numbers_of

OTHER_SECTIONS = ("fleet.", "schedule.", "condition_monitoring.", "blade_inspection.")
"""Those of the planners and of the component models are tried with them."""


def others(farm, path, number):
    """Valid values that are ever further from its own."""
    value, valid = number
    tried = [value + 1, value - 1] * valid.whole + [value * factor for factor in (0.8, 1.5, 0.3, 4, 40, 0)]
    for other in dict.fromkeys(map(round, tried) if valid.whole else tried):
        if other != value and valid.holds(other) and keeps_the_rules(with_values(farm, {path: other})):
            yield other


def keeps_the_rules(farm):
    return all(margin.value >= 0 for margin in margins(farm))


def tabulated(farm):
    """The ranges that a model must know of before it is traced."""
    ends = {"shifts_per_day": (1, 2), "wind_limit_m_s": (8, 11), "start_month": (4, 5), "end_month": (9, 10)}
    ends["request_threshold"] = 1, 3
    return {path: ends[key] for path in numbers_of(farm) for key in ends if path.endswith(key)}


def runner(case, numbers):
    """From changed numbers to all the results. It compiles once, and keeps the tables as they are."""

    def run(case, values):
        return jnp.stack(list(run_one(case, dict(zip(numbers, values, strict=True))).values()))

    def run_on_host(case, values):
        design = with_values(case.scenario, dict(zip(numbers, values, strict=True)))
        return list(case.model.run(design, case.tables, False).values())

    compute = run_on_host if case.model.host else jax.jit(run)
    case = case if case.model.host else jax.device_put(case.in_type(np.float64))

    def results(changes):
        return np.asarray(compute(case, np.array([changes.get(path, v) for path, (v, _) in numbers.items()], float)))

    return results


# What a capacity factor displaces is declared once for all the models, so one of each kind of runner tries it.
CASES = [(model, name) for model in farm_models() for name in ("statistics", "series")]
CASES += [("storm-cycle", "capacity"), ("simulation", "capacity")]
CASES += [(model, "today") for model in ("storm-cycle", "operations", "simulation", "backlog")]


@pytest.mark.parametrize(("model", "name"), CASES)
def test_each_number_changes_a_result_or_is_reported(model, name, double):
    farm = full_farm(name)
    with collected_notices():
        case, unused = case_of(farm, model, bounds=tabulated(farm)), reading_of(farm, model).unused()
    numbers = numbers_of(farm)
    results = runner(case, numbers)
    own = results({})

    def moves(path):
        found = (results({path: value}) for value in others(farm, path, numbers[path]))
        return any(np.isfinite(one).all() and (one != own).any() for one in found)

    assert [path for path in numbers if path not in unused and not moves(path)] == []
    in_vain = {path: list(others(farm, path, numbers[path])) for path in numbers if path in unused}
    for turn in (0, 1):
        changes = {path: values[turn % len(values)] for path, values in in_vain.items()}
        assert (results(changes) == own).all(), [path for path in in_vain if moves(path)]


def test_the_farms_set_every_number():
    def numbers_in(kind, path):
        for key in kind.model_fields:
            if inner := kind._section_type(key):
                yield from numbers_in(inner, f"{path}{key}.{'*.' * kind._holds_names(key)}")
            elif kind._number_range(key):
                yield path + key

    named = r"^(vessels|failures|components|service|installation|decommissioning|stock\.parts|farm\.types)\.\w+"
    given = {re.sub(named, r"\1.*", path) for name in FARMS for path in numbers_of(full_farm(name))}
    of_a_farm = {path for path in numbers_in(omjax.Scenario, "") if not path.startswith(OTHER_SECTIONS)}
    assert of_a_farm - given == set()


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("simulation.histories", 3),
        ("simulation.first_year", 2005),
        ("failures.minor.priority", 3),
        ("failures.minor.uncertainty_level", 2),
        ("farm.period_ratio", 0.7),
        ("site.weather.wind_height_m", 20),
    ],
)
@pytest.mark.parametrize("model", ["storm-cycle", "simulation"])
def test_a_number_that_goes_into_the_tables_or_the_structure_does_too(model, path, value):
    farm = full_farm("capacity").replace({"site.weather": "north-sea", "vessels.boat.wind_limit_m_s": 9})
    farm = farm.replace({"service.annual": SERVICE | {"vessel": "boat"}, "failures.minor.priority": 1, "stock": None})
    with collected_notices():
        own, changed = (omjax.evaluate(one, model=model) for one in (farm, farm.replace({path: value})))
        unused = reading_of(farm.replace({path: value}), model).unused()
    assert changed.equals(own) == (path in unused)
