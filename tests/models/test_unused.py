"""What the user is told of keys that a model does not read."""

import json

import pytest

import omjax
from omjax.errors import collected_notices
from omjax.models import case_of

IN_VAIN = "storm-cycle does not use crew.shift_start_h. Varying it changes nothing."


@pytest.fixture
def farm(owez):
    return owez.replace({"stock": None})


def notices(call, *arguments, **options):
    with collected_notices() as found:
        call(*arguments, **options)
    return found


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"simulation.histories": 256, "simulation.first_year": 2001}, "simulation"),
        ({"vessels.boat.sailing_load": 0.5}, "vessels.boat.sailing_load, as power_kw is not set"),
        ({"vessels.boat.deck_m2": 40, "vessels.boat.base_port": "IJmuiden"}, "vessels.boat.deck_m2"),
        ({"vessels.spare": {"wave_limit_m": 2}}, "vessels.spare.wave_limit_m, as no job needs that vessel"),
        ({f"failures.{name}.priority": 1 for name in ("lifting", "minor", "diagnosis")}, "failures.*.priority"),
        (
            {"crew.whole_days": True, "finance.price_indexation": 0.5},
            "crew.whole_days; nor finance.price_indexation, as there is no inflation",
        ),
    ],
)
def test_what_is_set_in_vain_is_named(farm, changes, said):
    assert notices(case_of, farm.replace(changes)) == [f"storm-cycle does not use {said}."]


def test_a_choice_or_a_zero_that_repeats_the_default_is_not(farm):
    assert notices(case_of, farm.replace({"crew.whole_days": False, "service.routine.first_due_h": 0})) == []


def test_a_pattern_never_covers_a_key_that_is_read(farm):
    boats = {f"vessels.{name}": {"mobilisation_h": 5} for name in "abc"}
    (notice,) = notices(case_of, farm.replace(boats))
    assert "vessels.a.mobilisation_h, vessels.b.mobilisation_h, vessels.c.mobilisation_h" in notice


def test_variation_counts_under_the_normal_method_alone(owez):
    varied = owez.replace({"stock.parts.blade.variation": 0.5})
    assert "variation, as stock.method is poisson" in "".join(notices(case_of, varied))
    assert "variation" not in "".join(notices(case_of, varied.replace({"stock.method": "normal"})))


def test_varying_tuning_and_calibrating_in_vain_are_said(farm):
    bounds = {"crew.shift_start_h": (4, 9)}
    assert notices(omjax.sweep, farm, bounds, samples=2) == [IN_VAIN]
    assert IN_VAIN in notices(omjax.tune, farm, bounds, minimize="lcoe", starts=1, steps=1)
    assert IN_VAIN in notices(omjax.calibrate, farm, bounds, {"availability": 0.9})
    assert notices(omjax.function(farm), {"crew.shift_start_h": 5.0}) == [IN_VAIN]


def test_a_key_counts_once_another_that_is_varied_brings_it_in(farm):
    bounds = {"vessels.boat.sailing_load": (0.5, 0.9), "vessels.boat.power_kw": (500, 900)}
    assert not [notice for notice in notices(case_of, farm, bounds=bounds) if "does not use" in notice]


def test_check_shows_it_for_each_model(run):
    shown = json.loads(run("check dinwoodie --model storm-cycle --json").stdout)
    assert "crew.jobs_per_shift" in shown["unused"]["team-queue"]
    assert shown["unused"]["simulation"] == shown["unused"]["backlog"] == {}
    assert set(shown["lacks"]) >= {"blade-inspection"}
    lines = [line.split() for line in run("check dinwoodie --model storm-cycle").stdout.splitlines()]
    reads = {line[0]: line[-1] for line in lines if line}
    assert (reads["crew.shift_start_h"], reads["crew.shift_h"], reads["simulation"]) == ("no", "yes", "nothing")
