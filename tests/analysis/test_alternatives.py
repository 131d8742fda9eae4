"""Alternatives, and the comparison of models. Each is held to `evaluate` on the scenario that it stands for."""

import json

import pandas as pd
import pytest

import omjax

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

CHANGES = {
    "as_is": {},
    "better_boat": {"vessels.small_boat.accessibility": 1, "vessels.small_boat.day_rate": 1100},
    "far": {"site.distance_km": 80},
}
PLAIN = omjax.load("huang")
FARM = PLAIN.replace({"alternatives": CHANGES})
BOATS = "vessels.small_boat.count"


def test_a_sweep_runs_every_design_of_every_alternative():
    table = omjax.sweep(FARM, {BOATS: [2, 4]}, precision="double")
    assert table[["alternative", BOATS]].values.tolist() == [[name, boats] for name in CHANGES for boats in (2, 4)]
    for _, row in table.iterrows():
        expected = omjax.evaluate(PLAIN.replace(CHANGES[row.alternative] | {BOATS: row[BOATS]}))
        assert row[expected.index].to_dict() == pytest.approx(expected.to_dict(), rel=1e-9)


def test_a_varied_path_displaces_an_alternatives_own_with_a_notice():
    with pytest.warns(omjax.Notice, match=r"site\.distance_km is varied, in place of its value in far"):
        table = omjax.sweep(FARM, {"site.distance_km": [30]}, metrics=["opex"]).set_index("alternative")
    assert table.opex["far"] == table.opex["as_is"]


def test_tuning_ranks_each_at_its_own_optimum():
    farm = FARM.replace({"alternatives.better_boat": None})
    grid = omjax.sweep(farm, {BOATS: range(1, 9)}, precision="double")
    best = grid.loc[grid.groupby("alternative").total_cost.idxmin()].sort_values("total_cost")
    tuned = omjax.tune(farm, {BOATS: (1, 8)}, minimize="total_cost", starts=4, steps=20)
    assert (tuned.alternative, tuned.values[BOATS]) == (best.alternative.iloc[0], best[BOATS].iloc[0])
    assert tuned.ranking.total_cost.tolist() == pytest.approx(best.total_cost.tolist())
    assert not tuned.scenario.alternatives


def test_a_section_in_an_alternative_changes_only_the_keys_that_it_names():
    farm = omjax.load("besnard").alternative("offshore_24h_ctv1")
    assert (farm.crew.shifts_per_day, farm.crew.technicians, farm.vessels["ctv"].passengers) == (2, 24, 12)


def test_alternatives_and_components_survive_saving(tmp_path):
    for farm in (FARM, omjax.load("besnard").replace({"crew.technicians": 9})):
        farm.save(tmp_path / "farm.yaml")
        assert omjax.load(tmp_path / "farm.yaml") == farm


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"alternatives.far": {"site.distanse_km": 3}}, r"(?s)alternatives\.far.*distance_km"),
        ({"alternatives.far": {"site.distance_km": -3}}, r"alternatives\.far.*site\.distance_km"),
        ({"components.shaft.shares": {"external_crane": 0.5}}, r"components\.shaft\.shares"),
        ({"components.shaft.shares": {"outer_crane": 1}}, r"outer_crane"),
        ({"alternatives.fra": None}, r"no .fra. in alternatives"),
    ],
)
def test_a_mistake_is_named(changes, message):
    with pytest.raises(omjax.InputError, match=message):
        FARM.replace(changes)


def test_the_command_ranks_and_plots_the_alternatives(run, tmp_path):
    FARM.save(tmp_path / "farm.yaml")
    printed = run(f"sweep farm.yaml --vary {BOATS}=2,4 --minimize total_cost --out all.csv --plot all.png").stdout
    ranked = pd.read_csv(tmp_path / "all.csv").groupby("alternative").total_cost.min().sort_values().index
    assert sorted(CHANGES, key=printed.index) == list(ranked)
    assert (tmp_path / "all.png").stat().st_size > 10_000
    assert "better_boat" in run("evaluate farm.yaml --alternative beter_boat", status=2).stderr


def test_compare_gives_each_models_own_result_and_its_gap(run):
    farm = omjax.load("dinwoodie").replace({"farm.life_years": 1, "simulation.histories": 16})
    farm.save("farm.yaml")
    found = json.loads(run("compare farm.yaml --model vessel-queue --json").stdout)["models"]
    queue, simulated = (omjax.evaluate(farm, model=model) for model in ("vessel-queue", "simulation"))
    assert list(found) == ["vessel-queue", "simulation"]
    assert found["vessel-queue"]["availability_gap"] == pytest.approx(queue.availability - simulated.availability)
    assert found["vessel-queue"]["opex_gap"] == pytest.approx(queue.opex / simulated.opex - 1)
    assert found["simulation"]["repeat_s"] > 0
    assert "standard error" in run("compare farm.yaml --model vessel-queue").stdout


def test_compare_names_the_keys_that_no_model_can_do_without():
    with pytest.raises(omjax.InputError, match="finance"):
        omjax.compare(PLAIN.replace({"finance": None}))
