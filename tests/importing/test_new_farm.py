"""`omjax new` with answers."""

import itertools
import math

import pytest

import omjax

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")


@pytest.mark.parametrize("kind", ["fixed", "floating"])
def test_with_no_answers_it_is_the_example(tmp_path, kind):
    omjax.new_farm(tmp_path / "farm.yaml", floating=kind == "floating")
    assert (tmp_path / "farm.yaml").read_text() == omjax.example_files()[f"{kind}-1gw"].read_text()


@pytest.mark.parametrize(
    ("turbines", "rating_mw", "distance_km", "floating"),
    [(1, 2, 0, False), (3, 15, 250, True), (40, 9.5, 30, False), (300, 20, 120, True)],
)
def test_any_answers_give_a_farm_that_works_and_so_do_its_alternatives(
    tmp_path, turbines, rating_mw, distance_km, floating
):
    farm = omjax.new_farm(
        tmp_path / "f.yaml", turbines=turbines, rating_mw=rating_mw, distance_km=distance_km, floating=floating
    )
    assert (farm.farm.turbines, farm.site.distance_km) == (turbines, distance_km)
    assert max(kw for _, kw in farm.farm.power_curve) == 1000 * rating_mw
    places = farm.farm.layout.km[farm.farm.layout.turbines]
    assert all(math.dist(*pair) > 0.5 for pair in itertools.combinations(places, 2))
    results = omjax.sweep(farm.replace({"farm.life_years": 3, "simulation.histories": 4}), {})
    assert (results["availability"] > 0.75).all() and results["service_done.annual"][0] > 0.9


def test_the_command_takes_flags_with_or_without_a_name(run):
    run("new a.yaml --turbines 12 --rating 8 --distance 35 --floating")
    run("new --turbines 12 --rating-mw 8 --distance-km 35 floating b.yaml")
    farm = omjax.load("a.yaml")
    assert farm == omjax.load("b.yaml") and (farm.farm.turbines, farm.failures["replacement"].location) == (12, "port")
    assert "exists already" in run("new a.yaml --fixed", 2).stderr
    assert "--rating-mw: 15000 is past the limit" in run("new c.yaml --rating 15000", 2).stderr
    assert "do not change owez" in run("new owez c.yaml --turbines 3", 2).stderr
