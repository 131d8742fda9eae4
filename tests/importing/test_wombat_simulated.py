"""Imported projects in the simulation, in a calm sea and with one kind of job, so that they can be worked by hand."""

import pandas as pd
import pytest

import omjax
from tests.importing.editing import CONFIG, edited

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

BOAT, CRANE, CABLE = "vessels/ctv.yaml", "vessels/crane.yaml", "cables/array.yaml"
TURBINE = "turbines/five_mw.yaml"


@pytest.fixture
def calm(project):
    weather = pd.read_csv(project / "weather/site.csv")
    weather.assign(windspeed=weather["windspeed"] - 2, waveheight=0.5 + weather["waveheight"] / 10).to_csv(
        project / "weather/site.csv", index=False
    )
    return project


def alone(imported, *names, changes=()):
    """The metrics with no other work."""
    scenario = imported.scenario
    kept = {
        section: {
            name: job.model_dump(exclude_unset=True)
            for name, job in getattr(scenario, section).items()
            if name in names
        }
        for section in ("failures", "service")
    }
    return omjax.evaluate(scenario.replace(kept).replace(dict(changes)))


def test_a_job_longer_than_the_charter_takes_one_mobilisation(calm):
    edits = [(TURBINE, "time: 60", "time: 600"), (TURBINE, "shape: 2", "shape: 1")]
    edits += [(CRANE, "threshold: 2", "threshold: 1"), (CRANE, "days: 20", "days: 10"), (CRANE, "days: 45", "days: 5")]
    one_turbine = {
        "farm.layout": None,
        "farm.turbines": 1,
        "farm.life_years": 200,
        "failures.new_gearbox.rate_per_year": 1,
    }
    metrics = alone(edited(calm, *edits), "new_gearbox", changes=one_turbine)
    cycle_h = 8760 + 5 * 24 + 600
    assert metrics["availability"] == pytest.approx(8760 / cycle_h, abs=0.002)
    assert metrics["cost.mobilisation"] == pytest.approx(400_000 * metrics["failures_per_year.new_gearbox"], rel=0.01)
    assert metrics["cost.charter"] == pytest.approx(120_000 * 600 / 24 * 8760 / cycle_h, rel=0.02)


def test_work_on_a_cable_stops_no_turbine_unless_it_has_failed_outright(calm):
    survey = "maintenance:\n  - {description: survey, time: 50, materials: 100, service_equipment: CTV, frequency: 90}"
    edits = [(CABLE, "maintenance: []", survey), (CABLE, "scale: 200", "scale: 0.5"), (CABLE, "tion: 1", "tion: 0.5")]
    imported = edited(calm, *edits)
    metrics = alone(imported, "survey", "array_fault")
    assert (metrics["availability"], metrics["energy_availability"]) == pytest.approx((1, 1))
    assert min(metrics["cost.parts"], metrics["cost.service"]) > 0
    assert any("operation_reduction below 1" in note and "array_fault" in note for note in imported.notes)


def test_a_boat_works_and_is_paid_in_its_own_years_only(calm):
    edits = [(CONFIG, "start_year: 2011", "start_year: 2010"), (BOAT, "onsite: true", "onsite: true\nend_year: 2010")]
    edits += [(TURBINE, "reduction: 0.3", "reduction: 1")]
    metrics = alone(edited(calm, *edits), "oil_leak")
    # A year in which four leaks stop a turbine for about a day each, and then a quarter of a year until the next.
    assert metrics["availability"] == pytest.approx((1 - 4 / 365 + 0.25) / 3, abs=0.01)
    assert metrics["cost.vessels"] == pytest.approx(2 * 3100 * 365 / 3)


def test_a_sea_that_is_always_above_the_limit_for_transport_stops_no_repair(calm):
    edits = [(BOAT, "waveheight_transport: 2", "waveheight_transport: 0.1"), (TURBINE, "tion: 0.3", "tion: 1")]
    # Half a day until the next shift, the voyage, two transfers and the work.
    down_h = 12 + 30 / 40 + 2 * 0.25 + 6
    assert alone(edited(calm, *edits), "oil_leak")["availability"] == pytest.approx(2190 / (2190 + down_h), abs=5e-4)
