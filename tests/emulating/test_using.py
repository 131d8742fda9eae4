"""A stored emulator of the real simulation, in every analysis, and all that it refuses."""

import dataclasses
import json
import pickle
import shutil

import jax
import jax.numpy as jnp
import numpy as np
import pandas as pd
import pytest
from pyarrow import parquet

import omjax
from omjax.models import case_of
from omjax.models.emulator import stored as files
from omjax_kernels.access.days import MONTH_DAYS

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

CREW, BOATS, WAVES, RATE = (
    "crew.technicians",
    "vessels.ctv.count",
    "vessels.ctv.wave_limit_m",
    "failures.minor.rate_per_year",
)
FEW = ["availability", "total_cost"]


@pytest.fixture(scope="module")
def emulator(stored):
    return omjax.load_emulator(stored)


def test_an_evaluation_says_how_good_it_is_and_the_simulation_agrees(small, stored):
    with pytest.warns(omjax.Notice, match="These results are emulated. Nine designs in ten are within 0.17 points"):
        found = omjax.evaluate(small, emulator=stored)
    simulated = omjax.evaluate(small.replace({"simulation.histories": 2048}), model="simulation")
    for name in (*FEW, "opex", "lcoe", "downtime_h.storm", "fill_rate.pump", "cost.vessels"):
        allowed = 1.5 * found[f"emulator_error.{name}"] + 2 * simulated.get(f"standard_error.{name}", 0)
        assert abs(found[name] - simulated[name]) <= allowed, name
    assert found.attrs["emulator"]["errors"]["availability"]["error"] == found["emulator_error.availability"]


@pytest.mark.parametrize("wildness", [1, 30])
def test_results_are_possible_and_add_up_whatever_the_weights(small, emulator, wildness):
    wild = tuple(network._replace(scale=wildness * network.scale) for network in emulator._networks)
    options = {"samples": 512, "metrics": list(emulator.errors.index), "precision": "double"}
    table = omjax.sweep(small, emulator.bounds, emulator=dataclasses.replace(emulator, _networks=wild), **options)
    assert (table >= 0).all(axis=None)
    assert (table.filter(regex="availability|fill_rate|service_done|_use") <= 1).all(axis=None)

    def lines(group):
        return table.filter(regex=rf"^{group}\.")

    down_h = 8760 * (1 - table["availability"])
    for total, parts in (
        (table["opex"], lines("cost")),
        (table["total_cost"], table[["opex", "lost_revenue"]]),
        (down_h, lines("downtime_h")),
        (down_h - table["downtime_h.service"] - table["downtime_h.spares"], lines("failure_downtime_h")),
        (table["energy_mwh"], lines("by_month.energy_mwh")),
        (table["availability"], lines("by_month.availability") * np.array(MONTH_DAYS) / 365),
        (table["availability"], lines("by_year.availability") / 2),
        (table["opex"], lines("by_year.opex") / 2),
    ):
        np.testing.assert_allclose(parts.sum(axis=1), total, rtol=1e-7, atol=1e-6)
    np.testing.assert_allclose(table["energy_mwh"] + table["lost_revenue"] / 90, 20 * 5 * 0.4 * 8760)


def test_large_blocks_in_single_precision_give_what_single_designs_give(small, emulator):
    table = omjax.sweep(small, emulator.bounds, samples=10_000, metrics=FEW, emulator=emulator)
    for row in table.iloc[[0, 777, 9999]].to_dict("records"):
        alone = omjax.evaluate(small.replace({path: row[path] for path in emulator.bounds}), emulator=emulator)
        assert [row[name] for name in FEW] == pytest.approx(list(alone[FEW]), rel=1e-5)


def test_it_is_a_jax_function_that_lowers_for_cuda_and_can_be_sent_to_a_worker(small, emulator, double):
    function = omjax.function(small, emulator=emulator, relaxed=True)

    def availability(waves):
        return function({WAVES: waves})["availability"]

    slope = jax.jit(jax.grad(availability))(1.8)
    higher, lower = (omjax.evaluate(small.replace({WAVES: m}), model="simulation")["availability"] for m in (1.9, 1.7))
    assert slope == pytest.approx((higher - lower) / 0.2, rel=0.25)
    assert np.isnan(jax.jit(jax.vmap(availability))(jnp.array([1.4, 2.5]))).tolist() == [False, True]
    with pytest.raises(omjax.InputError, match=r"2\.5 is outside the emulator's bounds, 1\.4 to 2\.4"):
        availability(2.5)
    with pytest.raises(omjax.InputError, match="not among the emulator's inputs"):
        jax.jit(function)({"site.distance_km": 30.0})
    case = case_of(small, emulator)
    assert pickle.loads(pickle.dumps(case.model.run)) == case.model.run
    assert jax.export.export(jax.jit(availability), platforms=["cuda"])(jnp.full(8192, 2.0)).platforms == ("cuda",)


def test_tuning_on_it_finds_the_best_of_a_grid_from_a_start_that_it_does_not_cover(small, emulator):
    bounds, farm = {CREW: (4, 16), BOATS: (1, 3)}, small.replace({CREW: 30})
    with pytest.warns(omjax.Notice, match="does not cover the scenario's crew.technicians, so the start has 16"):
        tuned = omjax.tune(farm, bounds, minimize="total_cost", emulator=emulator, starts=2, steps=5)
    grid = omjax.sweep(farm, {CREW: range(4, 17), BOATS: [1, 2, 3]}, metrics=FEW, emulator=emulator)
    assert tuned.values == grid.loc[grid["total_cost"].idxmin(), list(bounds)].to_dict()
    assert "emulator" in tuned.metrics.attrs


def test_the_other_analyses_run_on_it_and_say_so(small, emulator):
    options = {"emulator": emulator}
    observed = omjax.evaluate(small.replace({RATE: 8}), model="simulation")["failures_per_year.minor"]
    fitted = omjax.calibrate(small, {RATE: (2, 10)}, {"failures_per_year.minor": observed}, **options)
    assert fitted.attrs["values"][RATE] == pytest.approx(8, rel=0.02)
    spread = omjax.uncertainty(small, {CREW: "uniform(4, 16)"}, metrics=["cost.technicians"], **options)
    assert spread["mean"].item() == pytest.approx(10 * 80_000, rel=0.01)
    elasticity = omjax.sensitivity(small, metric="cost.vessels", **options)
    assert elasticity["elasticity"].to_dict() == pytest.approx({BOATS: 1, CREW: 0, WAVES: 0, RATE: 0})
    shares = omjax.sensitivity(small, metric="cost.vessels", method="sobol", samples=256, **options)
    assert shares["total"][BOATS] == pytest.approx(1, abs=0.05)
    front = omjax.pareto(small, {CREW: range(4, 17), BOATS: [1, 2, 3]}, **options)
    assert front.iloc[0][[CREW, BOATS]].tolist() == [4, 1]
    for table in (fitted, spread, elasticity, shares, front):
        assert table.attrs["model"] == "emulator" and table.attrs["emulator"]["errors"]


def test_a_folder_records_it_and_is_not_finished_by_another(small, emulator, tmp_path):
    options = {"metrics": FEW, "out": tmp_path / "runs"}
    omjax.sweep(small, {CREW: [4, 9]}, emulator=emulator, **options)
    record = json.loads(parquet.read_schema(tmp_path / "runs" / "part-0000000.parquet").metadata[b"omjax"])
    assert list(record["emulator"]["errors"]) == FEW
    other = dataclasses.replace(emulator, _networks=jax.tree.map(lambda leaf: leaf * 0.99, emulator._networks))
    with pytest.raises(omjax.InputError, match="They differ in: emulator"):
        omjax.sweep(small, {CREW: [4, 9]}, emulator=other, **options)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({CREW: 17}, "crew.technicians=17 is outside the emulator's bounds, 4 to 16"),
        ({"failures.minor.mtbf_h": 8760}, "rate_per_year=1 is outside"),
        ({WAVES: None}, "wave_limit_m has no value"),
        ({"site.distance_km": 31}, "site.distance_km was 30, and is now 31"),
        ({"crew.jobs_per_shift": 1}, "crew.jobs_per_shift was not set, and is now 1"),
        ({"simulation.weather_years": "resampled"}, "weather_years was not set"),
        ({"service": None}, r'service was \["annual"\], and is now not set\. Undo'),
        ({"site.weather": "north-sea"}, "holds another series"),
    ],
)
def test_another_scenario_is_refused_with_the_cause(small, emulator, changes, cause):
    with pytest.raises(omjax.InputError, match=cause):
        omjax.evaluate(small.replace(changes), emulator=emulator)


def test_other_designs_and_models_are_refused(small, emulator):
    for designs, cause in (({CREW: [4, 20]}, "=20 is outside"), ({"farm.turbines": [20]}, "not among the emulator's")):
        with pytest.raises(omjax.InputError, match=cause):
            omjax.sweep(small, designs, emulator=emulator)
    with pytest.raises(omjax.InputError, match="does not go with the model backlog"):
        omjax.evaluate(small, model="backlog", emulator=emulator)
    reordered = small.replace({"failures": dict(reversed(small._to_data()["failures"].items()))})
    with pytest.raises(omjax.InputError, match=r'failures was \["minor", "major"\]'):
        omjax.evaluate(reordered, emulator=emulator)


def test_what_changes_no_result_is_no_other_scenario(small, emulator):
    same = {
        "name": "Renamed",
        "model": "backlog",
        "simulation.histories": 9,
        "crew.shifts_per_day": 1,
        "failures.minor.mtbf_h": 1460,
    }
    np.testing.assert_allclose(*(omjax.evaluate(farm, emulator=emulator) for farm in (small, small.replace(same))))
    listing = small.replace({"alternatives": {"far": {"site.distance_km": 60}}})
    with pytest.warns(omjax.Notice, match="does not cover the scenario's alternatives"):
        assert len(omjax.sweep(listing, {CREW: [4, 9]}, metrics=FEW, emulator=emulator)) == 2


def test_the_weather_is_known_by_its_content(small, emulator, tmp_path):
    from omjax.models.emulator.origin import Origin
    from omjax.models.site_weather import SiteWeather

    hours = pd.date_range("2001-01-01", periods=8760, freq="h")
    weather = pd.DataFrame({"time": hours, "wave_height_m": np.random.default_rng(0).uniform(0.5, 2, 8760).round(2)})
    origin = Origin.of(small, SiteWeather(small, weather).given, "hindcast", emulator._origin.revision)
    own = dataclasses.replace(emulator, _origin=origin)
    weather.to_csv(tmp_path / "moved.csv", index=False, sep=";", decimal=",")
    assert omjax.evaluate(small, weather=tmp_path / "moved.csv", emulator=own).attrs["weather"] == "hindcast"
    weather.loc[4000, "wave_height_m"] += 0.01
    for other, cause in ((weather, "holds another series"), (None, "no weather is given")):
        with pytest.raises(omjax.InputError, match=f"the weather of hindcast, and .*{cause}"):
            omjax.evaluate(small, weather=other, emulator=own)


def test_one_of_older_rules_still_runs_and_says_so(small, emulator):
    older = dataclasses.replace(emulator, _origin=dataclasses.replace(emulator._origin, revision=1))
    with pytest.warns(omjax.Notice, match="trained on revision 1 of the simulation"):
        omjax.evaluate(small, emulator=older)


def rewritten(data, change):
    """With a checksum that fits."""
    head = json.loads(data)
    change(head["content"])
    return json.dumps(head | {"checksum": files.checksum(head["content"])}).encode()


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda data: data[:5000], "damaged: it is cut short"),
        (lambda data: data.replace(b'"high":16.0', b'"high":60.0'), "does not match its checksum"),
        (lambda data: data.replace(b'"format":1', b'"format":2'), "has format 2, and this omjax reads 1"),
        (lambda data: rewritten(data, lambda content: content.pop("form")), "form is missing"),
        (lambda data: rewritten(data, lambda content: content["networks"].pop()), "networks do not fit"),
        (lambda data: rewritten(data, lambda content: content["networks"][0]["curves"].pop()), "networks do not fit"),
        (lambda data: pickle.dumps({"kind": 1}), "not an emulator"),
        (lambda data: b"", "not an emulator"),
        (lambda data: b"format: 1", "not an emulator"),
    ],
)
def test_a_damaged_file_is_refused_with_the_cause(stored, tmp_path, spoil, cause):
    (file := tmp_path / "farm.emulator").write_bytes(spoil(stored.read_bytes()))
    with pytest.raises(omjax.InputError, match=f"farm.emulator: .*{cause}"):
        omjax.load_emulator(file)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_that_an_editor_has_saved_again_is_the_same(stored, emulator, tmp_path, encoding):
    text = json.dumps(json.loads(stored.read_text()), indent=2, sort_keys=True)
    (file := tmp_path / "farm.emulator").write_text(text, encoding, newline="\r\n")
    again = omjax.load_emulator(file)
    assert again._described([]) == emulator._described([])
    pd.testing.assert_frame_equal(again.errors, emulator.errors)


def test_the_commands_take_it_and_never_write_over_it(run, stored, emulator, tmp_path):
    shutil.copytree(stored.parent, tmp_path, dirs_exist_ok=True)
    shown = run("evaluate farm.yaml --emulator farm.emulator")
    assert "by an emulator of the simulation" in shown.stdout and "These results are emulated" in shown.stderr
    swept = run(f"sweep farm.yaml --emulator farm.emulator --vary {CREW}=4,9 --metrics {','.join(FEW)} --json")
    assert list(json.loads(swept.stdout)["emulator"]["errors"]) == FEW
    for command in ("tune --minimize opex", "pareto", "sensitivity", "uncertainty", "calibrate --observed opex=3e6"):
        assert "=30 is outside" in run(f"{command} farm.yaml --emulator farm.emulator --vary {CREW}=4:30", 2).stderr
    assert "is an input" in run(f"emulate farm.yaml --vary {CREW}=4:9 --out farm.yaml", 2).stderr
    omjax.plot(emulator, "error.svg")
    assert (tmp_path / "error.svg").stat().st_size


def test_the_commands_train_on_the_real_simulation_and_tune_it(run, stored, tmp_path):
    shutil.copy(stored.with_name("farm.yaml"), tmp_path)
    shown = run(f"emulate farm.yaml --vary {CREW}=4:16 --histories 1 --tolerance 0.00001 --out new.emulator")
    assert "MISSED" in shown.stdout and "downtime_h.storm" in shown.stdout and "tolerance was missed" in shown.stderr
    assert omjax.load_emulator("new.emulator").errors["error"]["availability"] < 0.01
    tuning = f"tune farm.yaml --model simulation --vary {CREW}=2:9 --minimize total_cost"
    assert "on 256 fresh histories" in run(f"{tuning} --out best.yaml").stdout
    tuned = json.loads(run(f"{tuning} --json").stdout)
    assert tuned["metrics"] == json.loads(run("evaluate best.yaml --json").stdout)
    swept = omjax.sweep(omjax.load("best.yaml"), {CREW: range(2, 10)}, metrics=["total_cost"], seed=5)
    assert swept.set_index(CREW)["total_cost"][tuned["values"][CREW]] < 1.005 * swept["total_cost"].min()
