import json
from pathlib import Path

import pandas as pd
import pytest

import omjax
from omjax.engine import table_sets

TABLES = ["jobs", "visits", "trips", "turbines"]
SMALL = "history dinwoodie --set farm.turbines=6 --set farm.life_years=2"


def files():
    return {str(path): path.read_bytes() if path.is_file() else None for path in Path().rglob("*")}


@pytest.fixture
def never_runs(monkeypatch):
    monkeypatch.setattr("omjax.analysis.history.case_of", lambda *_, **__: pytest.fail("it ran"))


@pytest.mark.filterwarnings("ignore::omjax.Notice")
def test_a_folder_and_a_workbook_hold_the_tables_of_the_function(run):
    run(f"{SMALL} --history 2 --seed 5 --out life --plot life/timeline.png")
    run(f"{SMALL} --history 2 --seed 5 --out life.xlsx")
    life = omjax.history(omjax.load("dinwoodie").replace({"farm.turbines": 6, "farm.life_years": 2}), 2, 5)
    sheets = pd.read_excel("life.xlsx", sheet_name=None, engine="calamine")
    assert list(sheets) == TABLES and len(list(Path("life").iterdir())) == 5
    assert Path("life/timeline.png").read_bytes().startswith(b"\x89PNG")
    for name in TABLES:
        for read in (pd.read_csv(f"life/{name}.csv"), sheets[name]):
            pd.testing.assert_frame_equal(read.astype(life[name].dtypes), life[name])


def test_the_summary_adds_up_to_the_metrics(run):
    found = json.loads(run(f"{SMALL} --json").stdout)
    metrics, jobs = found["metrics"], pd.DataFrame(found["jobs"])
    assert jobs["downtime_h"].sum() == pytest.approx((1 - metrics["availability"]) * 6 * 2 * 8760)
    assert jobs.set_index("name").loc["annual", "opened"] == 6 * 2
    hired = 2 * (metrics["cost.charter"] + metrics["cost.mobilisation"])
    assert sum(row["cost"] for row in found["vessels"]) == pytest.approx(hired)
    printed = run(f"{SMALL} --model backlog")
    assert f"Availability is {metrics['availability']:.2%}" in printed.stdout and "heavy_lift" in printed.stdout
    assert "--model is not used" in printed.stderr and files() == {}


@pytest.mark.parametrize("change", ["crew.technicians=0", "farm.failure_factor=0 --set service=null"])
def test_a_life_with_no_visits_has_empty_tables_with_headers(run, change):
    run(f"{SMALL} --set {change} --out life --plot life.svg")
    run(f"{SMALL} --set {change} --out life.xlsx --json")
    for visits in (pd.read_csv("life/visits.csv"), pd.read_excel("life.xlsx", "visits", engine="calamine")):
        assert visits.empty and "technicians" in visits


def test_an_earlier_history_is_replaced_and_other_files_stay(run):
    run(f"{SMALL} --out life")
    Path("life/notes.txt").write_text("mine")
    run(f"{SMALL} --set farm.turbines=3 --out life")
    assert len(pd.read_csv("life/turbines.csv")) == 3 and Path("life/notes.txt").read_text() == "mine"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--out .", "turbines.csv: this file holds something else"),
        ("--out life.csv", "Name a folder, or an .xlsx file"),
        ("--out notes", "Name a folder, or an .xlsx file"),
        ("--out no/life.xlsx", "there is no folder no"),
        ("--out no/life", "there is no folder no"),
        ("--out waves.xlsx --weather waves.xlsx", "is an input of the command"),
        ("--out life --plot life/timeline.gif", "the ending picks the format"),
        ("--out life --plot t.png --plot-start 3", "runs from 1 Jan of year 1 to 31 Dec of year 2"),
        ("--plot t.png --plot-start 1-02-29", "is no date of the farm's life"),
        ("--plot t.png --plot-days 0", "--plot-days: 0 is out of range"),
        ("--plot t.png --plot-turbines 2:7", "--plot-turbines: expected the first and the last from 1 to 6"),
        ("--plot-days 7", "Add --plot FILE"),
        ("--out life --history -1", "history: -1 is negative"),
    ],
)
def test_bad_options_are_refused_before_the_run_and_leave_nothing(run, never_runs, options, message):
    for name in ("turbines.csv", "notes", "waves.xlsx"):
        Path(name).write_text("turbine,latitude,longitude\n1,54,6\n")
    before = files()
    assert message in run(f"{SMALL} {options}", 2).stderr
    assert files() == before


def test_a_scenario_that_is_no_farm_leaves_no_folder(run):
    assert "component model" in run("history drive-train --out life --plot life/t.png", 2).stderr
    assert files() == {}


def test_a_table_too_long_for_a_sheet_leaves_the_old_workbook(run):
    Path("life.xlsx").write_text("old")
    frames = {"jobs": pd.DataFrame({"job": [1]}), "visits": pd.DataFrame({"job": range(2**20)})}
    with pytest.raises(omjax.InputError, match="1,048,576 rows of visits are past a sheet's limit of 1,048,575"):
        table_sets.write_tables(Path("life.xlsx"), frames)
    assert files() == {"life.xlsx": b"old"}


def test_a_full_disk_leaves_all_the_old_tables(run, monkeypatch):
    run(f"{SMALL} --out life")
    before, write = files(), table_sets.write_csv

    def fails_at_the_third(path, *table):
        write(path, *table)
        if "trips" in path.name:
            raise OSError(28, "")

    monkeypatch.setattr(table_sets, "write_csv", fails_at_the_third)
    assert "trips.csv: cannot be written: No space" in run(f"{SMALL} --seed 1 --out life", 2).stderr
    assert files() == before
