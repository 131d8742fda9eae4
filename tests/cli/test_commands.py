import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import pytest
import xlsxwriter

import omjax


def test_examples_new_and_check(run, owez):
    assert set(json.loads(run("examples --json").stdout)) >= {"owez", "dinwoodie"}
    run("new owez farm.yaml")
    assert omjax.load("farm.yaml") == owez
    assert "exists already" in run("new dinwoodie farm.yaml", 2).stderr
    assert omjax.load("farm.yaml") == owez
    listed = json.loads(run("check farm.yaml --json").stdout)
    assert listed["paths"]["failures.lifting.rate_per_year"] == pytest.approx(0.6)
    assert listed["metrics"] == list(omjax.evaluate(owez).index)
    assert "vessels.ctv.count" in run("check dinwoodie").stdout


def test_evaluate_prints_the_metrics_of_the_changed_scenario(run, owez):
    result = run("evaluate owez --set stock=null --set crew.technicians=15 --json")
    assert json.loads(result.stdout) == omjax.evaluate(owez.replace({"stock": None, "crew.technicians": 15})).to_dict()
    assert result.stderr == ""
    table = run("evaluate owez --set 'name=A [bold]farm'").stdout
    assert all(text in table for text in ("A [bold]farm", "catch_up", "technicians", "1,800,000", "EUR/MWh"))


def test_notices_go_to_standard_error(run):
    result = run("evaluate owez --set crew.technicians=3 --json")
    assert result.stderr.count("Note: Not all the work can be done") == 1
    assert json.loads(result.stdout)["cost.deferred"] > 0


def test_sweep_writes_the_grid_prints_the_best_and_draws_it(run):
    result = run(
        "sweep owez --vary crew.technicians=6:24:4 --vary site.distance_km=0.1:0.5:5 --out r.csv --plot r.svg --json"
    )
    table, summary = pd.read_csv("r.csv"), json.loads(result.stdout)
    assert table["crew.technicians"].unique().tolist() == [6, 12, 18, 24]
    assert table["site.distance_km"].unique().tolist() == [0.1, 0.2, 0.3, 0.4, 0.5]
    assert [row["lcoe"] for row in summary["best"]] == pytest.approx(table.lcoe.nsmallest(10).tolist())
    assert all(label in Path("r.svg").read_text() for label in ("site.distance_km (km)", "lcoe (EUR/MWh)"))


def test_sweep_of_samples_and_of_a_table(run):
    run("sweep owez --vary site.distance_km=10:60 --samples 100 --metrics availability --out r.parquet --plot r.png")
    table = pd.read_parquet("r.parquet").sort_values("site.distance_km")
    assert table.shape == (100, 2)
    assert table.availability.is_monotonic_decreasing
    assert Path("r.png").read_bytes().startswith(b"\x89PNG")
    Path("d.csv").write_text("Case;site.distance_km\nfar;55,5\nnear;12\n")
    printed = run("sweep owez --designs d.csv --metrics availability --top 1").stdout
    assert "near" in printed and "far" not in printed
    assert "is an input" in run("sweep owez --designs d.csv --out d.csv", 2).stderr


def test_tune_saves_what_it_reports_unless_nothing_is_feasible(run):
    command = "tune owez --set stock=null --vary crew.technicians=3:30 --minimize lcoe --out best.yaml"
    assert "No feasible design" in run(f"{command} --require 'availability>=0.99'", 1).stderr
    assert not Path("best.yaml").exists()
    tuned = json.loads(run(f"{command} --require 'workload<=0.8' --json").stdout)
    assert omjax.load("best.yaml").crew.technicians == tuned["values"]["crew.technicians"]
    assert tuned["metrics"] == pytest.approx(omjax.evaluate(omjax.load("best.yaml")).to_dict())


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("evaluate nothing.yaml", "no such file"),
        ("evaluate owez --model storm", "storm-cycle"),
        ("evaluate dinwoodie --model operation", 'Did you mean "operations"'),
        ("tune opera --vary farm.devices=1:9 --minimize lcoe --verify", "does not follow the rules of operations"),
        ("evaluate dinwoodie --model blade-inspection", "blade_inspection: this model needs this section"),
        ("evaluate owez --set crew.technicians", "expected PATH=VALUE"),
        ("evaluate owez --set stock.availability=99.9%", "0.999 for 99.9%"),
        ("sweep owez", "--vary"),
        ("sweep owez --vary site.distance_km=1:50", "say how many values"),
        ("sweep owez --vary site.distance_km=1:50:0", "N is the number of values"),
        ("sweep owez --vary site.distance_km=-5:50:3", "site.distance_km: -5 is negative"),
        ("sweep owez --vary site.distance_km=1,2 --vary site.distance_km=3", "varied twice"),
        ("sweep owez --vary site.distance_km=1:50:3 --samples 8", "expected two bounds"),
        ("sweep owez --vary site.distance_km=1,2 --plot r.doc", "Use .png"),
        ("tune owez --vary stock.availability=50:99.9 --minimize lcoe", "write 0.5"),
        ("tune owez --vary stock.interval_h=1:9 --minimize lcoe --out r.csv", ".yaml"),
    ],
)
def test_bad_input_exits_with_status_2_and_a_message(run, command, message):
    result = run(command, 2)
    assert message in result.stderr
    assert result.stdout == ""


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_stopping_a_sweep_leaves_the_old_file_whole(tmp_path_factory, tmp_path, stop):
    (tmp_path / "r.parquet").write_text("old")
    arguments = "sweep owez --set stock=null --vary site.distance_km=1:50 --samples 1e9 --metrics lcoe --out r.parquet"
    # A test run in the background hands down a SIGINT that is ignored.
    start = "import signal, omjax.cli; signal.signal(signal.SIGINT, signal.default_int_handler); omjax.cli.main()"
    with subprocess.Popen(
        [sys.executable, "-c", start, *arguments.split()],
        cwd=tmp_path,
        env=os.environ | {"XDG_CACHE_HOME": str(tmp_path_factory.getbasetemp())},
        stderr=subprocess.PIPE,
    ) as process:
        while len(list(tmp_path.iterdir())) < 2 and process.poll() is None:
            time.sleep(0.05)
        process.send_signal(stop)
        assert b"Traceback" not in process.communicate()[1]
    assert process.returncode == 128 + stop
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_results_can_be_run_again_as_designs(run):
    run("sweep owez --vary crew.technicians=12,18 --out first.csv")
    assert "columns are results" in run("sweep owez --designs first.csv --out again.csv").stderr
    assert Path("again.csv").read_text() == Path("first.csv").read_text()


@pytest.mark.parametrize(("result", "status"), [(0, 2), (24, 0)])
def test_formulas_are_read_only_once_they_are_calculated(run, result, status):
    with xlsxwriter.Workbook("designs.xlsx") as book:
        book.add_worksheet().write_column(0, 0, ["crew.technicians", 12])
        book.worksheets()[0].write_formula(2, 0, "=2*A2", None, result)
    assert ("never been calculated" in run("sweep owez --designs designs.xlsx", status).stderr) == bool(status)


AS_A_COMMAND = """
import gc, signal, time
from omjax.cli import process

def command():
{}

signal.signal(signal.SIGINT, signal.default_int_handler)
process.prepare()
try:
    process.guarded(command)()
except Exception as end:
    raise SystemExit(end.exit_code)
"""


@pytest.mark.parametrize(
    "body",
    [
        " gc.callbacks.append(lambda *_: (gc.callbacks.clear(), signal.raise_signal(2))); gc.collect()\n"
        " for _ in range(500): time.sleep(0.01)",
        " try: signal.raise_signal(2)\n except BaseException: raise ImportError('in an extension')",
    ],
    ids=["while collecting garbage", "while importing"],
)
def test_an_interrupt_is_not_lost_or_disguised(body):
    done = subprocess.run([sys.executable, "-c", AS_A_COMMAND.format(body)], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "Interrupted. No file is left half-written.\n")


def test_a_command_goes_on_when_its_reader_has_left(tmp_path):
    program = AS_A_COMMAND.format(" print('a' * 10**6); open('saved', 'w').close()")
    with subprocess.Popen([sys.executable, "-c", program], cwd=tmp_path, stdout=subprocess.PIPE) as command:
        command.stdout.close()
    assert command.returncode == 0 and (tmp_path / "saved").exists()
