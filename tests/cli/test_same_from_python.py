"""What a command does, a program can do with `omjax.*` alone."""

import inspect
import json
import os
import socket
import threading
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pyarrow import parquet

import omjax
from omjax.cli.windows import windows
from omjax.weather.summary import REFERENCE_M

pytestmark = [pytest.mark.filterwarnings("ignore::omjax.Notice"), pytest.mark.usefixtures("run")]

DISTANCES = {"site.distance_km": [40, 10, 30, 20]}
IN_CM = {"units": {"wave_height_m": "cm"}, "wind_height_m": 90}


def is_png(file):
    return Path(file).read_bytes().startswith(b"\x89PNG")


@pytest.fixture
def site(run):
    """A year in which every fourth day is a storm of 250 cm, with two hours missing."""
    hours = np.arange(364 * 24)
    waves = np.where(hours // 24 % 4 == 3, 250.0, 50.0)
    waves[[5, 6]] = np.nan
    times = pd.date_range("2001-01-01", periods=len(hours), freq="h")
    pd.DataFrame({"Hs": waves, "Wind speed": 5 + hours % 7}, times).to_csv("site.csv")
    return "site.csv"


def test_the_best_designs_are_the_top_of_the_whole_table(owez):
    best = omjax.best_designs(owez, DISTANCES, maximize="opex", top=2, out="all.parquet")
    expected = pd.read_parquet("all.parquet").nlargest(2, "opex").reset_index(drop=True)
    pd.testing.assert_frame_equal(best.table, expected)
    assert (best.count, best.ranked_by, best.highest_first, best.ranking) == (4, "opex", True, None)
    assert ["site.distance_km", *best.metrics] == list(expected)
    omjax.plot(best, "best.png")
    assert is_png("best.png")


def test_alternatives_are_ranked_each_at_its_best(owez):
    farm = owez.replace({"alternatives": {"worse": {"farm.failure_factor": 2}, "better": {"farm.failure_factor": 0.5}}})
    best = omjax.best_designs(farm, DISTANCES, plottable=False)
    assert best.ranking[["alternative", "site.distance_km"]].to_numpy().tolist() == [["better", 10], ["worse", 10]]
    with pytest.raises(omjax.InputError, match="plottable=False"):
        omjax.plot(best, "best.png")


def test_progress_ends_once_all_is_written_and_tells_of_a_resumed_folder(owez):
    calls = []
    omjax.best_designs(owez, DISTANCES, out="a.csv", progress=lambda *c: calls.append((*c, Path("a.csv").exists())))
    assert calls == [(0, 4, "", False), (4, 4, "", True)]
    omjax.sweep(owez, DISTANCES, out="runs/")
    omjax.best_designs(owez, DISTANCES, out="runs/", progress=lambda *call: calls.append(call))
    assert calls[2:] == [(0, 4, "runs already holds 1 of 1 parts."), (4, 4, "")]


def test_pareto_draws_the_documented_number_when_asked(owez):
    bounds = {"site.distance_km": (10, 60)}
    assert omjax.pareto(owez, bounds, samples="auto", refine=False).attrs["designs"] == 8192


def test_a_file_is_described_drawn_and_written(site, run):
    summary = omjax.describe_weather(site, wave_limit_m=1.5, reading=IN_CM)
    facts = summary.to_dict()
    assert (facts["access"][0]["access"], facts["access"][0]["mean_storm_h"]) == (0.75, 24)
    assert facts["columns"]["wave_height_m"]["interpolated_h"] == 2
    omjax.plot(summary, "site.png")
    omjax.write_table(summary.hours, "hours.csv")
    again = omjax.read_weather("hours.csv")
    pd.testing.assert_frame_equal(again, summary.hours)
    assert is_png("site.png") and again.attrs["wind_height_m"] == 90
    assert f"Access at {REFERENCE_M:g} m" in run("weather hours.csv").stdout


def test_generated_weather_is_like_the_file_as_it_is_read(site):
    made = omjax.generate_weather(site, years=1, seed=2, reading=IN_CM)
    assert made["wave_height_m"].between(0.5, 2.5).all() and made.attrs["wind_height_m"] == 90
    pd.testing.assert_frame_equal(omjax.describe_weather(site, generate=1, seed=2, reading=IN_CM).hours, made)


def test_windows_are_drawn_by_month(site):
    whole = omjax.weather_windows(site, wave_limit_m=1, window_h=6, reading=IN_CM)
    assert whole["waiting_share"].item() == pytest.approx(0.25)
    with pytest.raises(omjax.InputError, match="seasons=12"):
        omjax.plot(whole, "windows.png")
    omjax.plot(omjax.weather_windows(site, wave_limit_m=1, window_h=6, seasons=12, reading=IN_CM), "windows.png")
    assert is_png("windows.png")
    ours, theirs = (inspect.signature(f).parameters["shear"].default for f in (windows, omjax.weather_windows))
    assert ours == theirs


def test_windows_of_a_pipe_are_counted_and_drawn(site, run):
    os.mkfifo("pipe")
    threading.Thread(target=Path("pipe").resolve().write_bytes, args=[Path(site).read_bytes()], daemon=True).start()
    flags = "--unit wave_height_m=cm --wave-limit 1 --window 6 --json"
    assert run(f"windows pipe {flags} --plot w.png").stdout == run(f"windows {site} {flags}").stdout and is_png("w.png")


def test_a_table_keeps_its_labels_its_text_and_where_it_came_from(owez):
    table = pd.DataFrame({"opex": [1.5, np.nan]}, index=["=near", "far"])
    table.attrs = {"seed": 3}
    for name in ("t.parquet", "t.xlsx", "t.csv"):
        omjax.write_table(table, name, scenario=owez)
    for read in (pd.read_parquet("t.parquet"), pd.read_excel("t.xlsx", engine="calamine")):
        pd.testing.assert_frame_equal(read, table.reset_index())
    assert pd.read_csv("t.csv")["index"].tolist() == ["'=near", "far"]
    record = json.loads(parquet.read_schema("t.parquet").metadata[b"omjax"])
    assert (record["seed"], record["scenario"]["name"]) == (3, owez.name)
    omjax.write_table(pd.Series({"lcoe": 0.25}), "one.csv")
    assert pd.read_csv("one.csv").to_dict("records") == [{"metric": "lcoe", "value": 0.25}]


def test_a_history_is_written_and_summed_up():
    life = omjax.history(omjax.load("dinwoodie").replace({"farm.turbines": 6, "farm.life_years": 2}))
    omjax.write_table(life, "life")
    assert life.by_job()["opened"].sum() == len(pd.read_csv("life/jobs.csv"))
    assert life.by_job()["downtime_h"].sum() == pytest.approx((1 - life.metrics["availability"]) * 6 * 2 * 8760)
    assert life.by_vessel()["trips"].sum() == len(pd.read_csv("life/trips.csv"))


def test_an_example_is_copied_and_never_over_a_file():
    omjax.copy_example("owez", "mine.yaml")
    with pytest.raises(omjax.InputError, match="exists already"):
        omjax.copy_example("dinwoodie", "mine.yaml")
    assert Path("mine.yaml").read_bytes() == omjax.example_files()["owez"].read_bytes()


def test_the_explorer_refuses_a_port_that_is_taken():
    with (
        socket.create_server(("127.0.0.1", 0)) as taken,
        pytest.raises(omjax.InputError, match=r"^port \d+: it cannot"),
    ):
        omjax.explore(port=taken.getsockname()[1], browser=False)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda farm: omjax.best_designs(farm, DISTANCES, minimize="opex", maximize="opex"), "give minimize or max"),
        (lambda farm: omjax.best_designs(farm, DISTANCES, top=0), "top: "),
        (lambda farm: omjax.best_designs(farm, DISTANCES, progress=True), "progress: expected a function"),
        (lambda _: omjax.describe_weather("north-sea", wave_limit_m=200), "wave_limit_m: 200 is out of range"),
        (lambda _: omjax.describe_weather("north-sea", reading={"unit": {}}), 'Did you mean "units"'),
        (lambda _: omjax.describe_weather("north-sea", reading={"day_order": "x"}), "^day_order: expected"),
        (lambda _: omjax.weather_windows("north-sea", reading="dmy"), "reading: expected"),
        (lambda _: omjax.generate_weather(reading=IN_CM), "how to read `like`"),
        (lambda farm: omjax.write_table(farm, "t.csv"), "expected a DataFrame, a Series or a History"),
        (lambda _: omjax.write_table(pd.DataFrame({"a": [1]}), "t.txt"), "the ending picks the format"),
        (lambda _: omjax.write_table(pd.DataFrame({"a": [1, "b"]}), "t.csv"), "this table cannot be written"),
        (lambda _: omjax.copy_example("owz", "t.yaml"), 'Did you mean "owez"'),
        (lambda _: omjax.explore(port=70_000), "port: expected a whole number"),
    ],
)
def test_bad_input_is_named_as_python_spells_it(owez, call, message):
    with pytest.raises(omjax.InputError, match=message):
        call(owez)
    assert list(Path().iterdir()) == []
