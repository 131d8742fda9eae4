"""The calendar of operations and the totals by subsystem, on a farm with every kind of event."""

import json

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

import omjax
from omjax.cli import app

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

FARM = """
format: 1
model: operations
farm: {devices: 6, life_years: 3.5, rated_power_kw: 200, capacity_factor: 0.25}
site: {distance_km: 15}
vessels:
  boat: {hire: on_request, speed_km_h: 30, power_kw: 400, day_rate: 2400}
failures:
  valve: {subsystem: pto, rate_per_year: 40, detection: 0.3, repair_h: 5, vessel: boat, parts_cost: 700}
  seal: {subsystem: pto, rate_per_year: 25, uncertainty_level: 3, interval_h: 365, repair_h: 2, vessel: boat}
service:
  look: {interval_h: 4380, duration_h: 4, vessel: boat}
finance: {price_per_mwh: 100}
simulation: {histories: 2}
"""


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    (path := tmp_path_factory.mktemp("calendar") / "farm.yaml").write_text(FARM)
    return path


@pytest.fixture(scope="module")
def metrics(file):
    return omjax.evaluate(omjax.load(file), seed=5)


def test_calendars_hold_the_operations_and_costs_of_the_histories_that_evaluate_draws(file, metrics):
    both = pd.concat([omjax.calendar(omjax.load(file), number, 5) for number in (0, 1)])
    failed = both[both.kind == "corrective"]
    for name, count in failed.name.value_counts().items():
        assert count / 2 / 3.5 == pytest.approx(metrics[f"drawn.by_operation.corrective_per_year.{name}"])
    for year in (1, 2, 3):
        assert both.cost[both.year == year].sum() / 2 == pytest.approx(metrics[f"drawn.by_year.opex.{year:02}"])
    assert len(both) - len(failed) == pytest.approx(2 * 3.5 * metrics["drawn.preventive_per_year"])


def test_dates_follow_the_hours_and_planned_work_its_interval(file):
    table = omjax.calendar(omjax.load(file), start_year=2031)
    assert table.date.is_monotonic_increasing and set(table.unit) == set(range(1, 7))
    looks = table[(table.name == "look") & (table.unit == 1)]
    # 2032 is a leap year.
    assert looks.date.tolist()[:5] == ["2031-07-02", "2031-12-31", "2032-07-02", "2032-12-31", "2033-07-02"]
    assert looks.due_h.tolist() == [4380 * n for n in range(1, 8)]
    seals = table[(table.name == "seal") & (table.unit == 2)]
    gaps, planned = np.diff(seals.due_h, prepend=0), seals.kind == "planned"
    assert gaps[planned] == pytest.approx(365) and (gaps[~planned] < 365).all()


def test_subsystems_add_up_to_the_farm(metrics):
    assert metrics["by_subsystem.preventive_per_year.other"] == pytest.approx(6 * 2)
    assert metrics["by_subsystem.corrective_per_year.other"] == 0
    wholes = {"cost": metrics.opex, "co2_kg": metrics.co2_kg, "downtime_h": 8760 * (1 - metrics.availability)}
    for name, whole in wholes.items():
        assert metrics[f"by_subsystem.{name}.pto"] + metrics[f"by_subsystem.{name}.other"] == pytest.approx(whole)


def test_the_command_gives_the_same_table(file):
    done = CliRunner().invoke(app, ["calendar", str(file), "--history", "1", "--start-year", "2040", "--json"])
    rows = pd.DataFrame(json.loads(done.stdout)["rows"])
    pd.testing.assert_frame_equal(rows, omjax.calendar(omjax.load(file), 1, start_year=2040), check_dtype=False)


def test_what_cannot_be_listed_is_refused_by_name(file):
    farm = omjax.load(file)
    with pytest.raises(omjax.InputError, match=r"^start_year: "):
        omjax.calendar(farm, start_year=30)
    with pytest.raises(omjax.InputError, match="past the limit of 2,000,000"):
        omjax.calendar(farm.replace({"farm.devices": 5000, "farm.life_years": 30}))
