import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import omjax
from omjax.models import case_of

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

TABLES = ("jobs", "visits", "trips", "turbines")


@pytest.fixture(scope="module")
def farm():
    return omjax.load("dinwoodie").replace({"farm.turbines": 12, "farm.life_years": 3, "simulation.histories": 3})


def test_two_services_after_a_stormy_day_are_as_worked_by_hand():
    hours = pd.date_range("2001-01-01", periods=8760, freq="h", tz="UTC")
    weather = pd.DataFrame({"time": hours, "wave_height_m": np.where(np.arange(8760) < 24, 3.0, 0.5)})
    life = omjax.history(omjax.load(Path(__file__).with_name("two_turbines.yaml")), weather=weather)
    # The boat leaves at 07:00 on the second and third days.
    assert life.visits[["job", "start_h", "end_h"]].to_numpy().tolist() == [[1, 32, 36], [2, 56, 60]]
    assert life.trips[["start_h", "end_h", "cost"]].to_numpy().tolist() == [[31, 37, 0], [55, 61, 0]]
    assert life.jobs[["turbine", "downtime_h", "cost"]].to_numpy().tolist() == [[1, 4, 500], [2, 4, 500]]
    assert life.metrics["availability"] == pytest.approx(1 - 4 / 8760)
    assert repr(life) == "<History 0, seed 0: 2 jobs, 2 visits, 2 trips, 2 turbines; availability 99.95%>"


@pytest.mark.parametrize("years", ["in_order", "resampled"])
def test_a_history_is_the_life_of_that_number_in_evaluate(farm, years):
    farm = farm.replace({"simulation.weather_years": years})
    lives = pd.DataFrame([omjax.history(farm, number, 7).metrics for number in range(3)])
    means = omjax.evaluate(farm, model="simulation", seed=7)
    for name in ("availability", "opex", "energy_mwh", "by_year.availability.02"):
        assert lives[name].mean() == pytest.approx(means[name], rel=1e-12)
    case = case_of(farm, "simulation", seed=7)
    each = case.model.host.each_history(case.scenario, case.tables)
    np.testing.assert_allclose(lives[list(each.names)].to_numpy().T, each.values, rtol=1e-12)
    assert lives["availability"].nunique() == 3


def test_the_scenarios_model_makes_no_difference_and_the_seed_does(farm):
    life = omjax.history(farm)
    pd.testing.assert_frame_equal(life.jobs, omjax.history(farm.replace({"model": "storm-cycle"})).jobs)
    assert not life.jobs.equals(omjax.history(farm, seed=1).jobs)
    assert life.weather_years == [1, 2, 3]


def test_tables_are_found_by_name(farm):
    life = omjax.history(farm)
    assert isinstance(life, omjax.History) and all(life[name] is getattr(life, name) for name in TABLES)
    with pytest.raises(KeyError, match='Did you mean "visits"'):
        life["visit"]


def test_the_manual_lists_every_column_in_order(farm):
    life, page = omjax.history(farm), (Path(__file__).parents[2] / "docs/history.md").read_text(encoding="utf-8")
    for name in TABLES:
        section = page.partition(f"### {name}\n")[2].partition("\n##")[0]
        cells = re.findall(r"^\| (`[^|]*)\|", section, re.MULTILINE)
        assert re.findall(r"`(\w+)`", " ".join(cells)) == list(life[name].columns)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"history": -1}, "history: -1 is negative"),
        ({"history": 1.5}, "history: 1.5 is not a whole number"),
        ({"history": 10**6}, "history: .* is past the limit"),
        ({"history": "first"}, "history: "),
        ({"history": None}, "history: "),
        ({"seed": -1}, "seed: -1 is negative"),
    ],
)
def test_a_bad_number_is_refused(farm, options, message):
    with pytest.raises(omjax.InputError, match=message):
        omjax.history(farm, **options)


@pytest.mark.parametrize(("example", "message"), [("blades", "component model"), ("rampion", "is for `omjax fleet`")])
def test_a_scenario_that_is_no_farm_is_refused(example, message):
    with pytest.raises(omjax.InputError, match=message):
        omjax.history(omjax.load(example))


def test_a_name_is_no_scenario():
    with pytest.raises(omjax.InputError, match="expected a Scenario"):
        omjax.history("dinwoodie")
