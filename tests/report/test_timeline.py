import numpy as np
import pandas as pd
import pytest

import omjax
from omjax.report.timeline import lanes, spans
from omjax.report.timeline.figure import shown_hours
from omjax.report.timeline.view import View, calendar_ticks, chosen_view

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")

CABLE = {"units": 3, "turbines_stopped": 7, "rate_per_year": 2, "repair_h": 30, "technicians": 3, "vessel": "boat"}


@pytest.fixture(scope="module")
def life(owez):
    """With every way of stopping a turbine, and more jobs than colours."""
    changes = {
        "farm.turbines": 12,
        "farm.life_years": 6,
        "simulation.weather_years": "resampled",
        "failures.cable": CABLE,
        "failures.minor.power_loss": 0.3,
        "failures.diagnosis.detection": 0.5,
        "service.routine.stays_stopped": True,
        "stock.availability": 0.5,
        "vessels.helicopter.count": 1,
    }
    return omjax.history(owez.replace(changes), 1)


def frame(*rows):
    return pd.DataFrame(rows, columns=["row", "start_h", "end_h"], dtype=float)


def test_the_stops_drawn_are_the_downtime_of_each_turbine(life):
    stops = spans.stops(life)
    down_h = (stops["end_h"] - stops["start_h"]).groupby(stops["row"]).sum()
    np.testing.assert_allclose(1 - down_h / (6 * 8760), life.turbines["availability"], rtol=1e-9)


def test_no_work_is_drawn_in_a_storm_of_resampled_weather(life):
    assert life.weather_years != [1, 2, 3, 4, 5, 6]
    for visit in life.visits.itertuples():
        assert life._calm[visit.vessel][int((visit.start_h + visit.end_h) / 2)]


def test_overlaps_count_once():
    found = spans.apart(frame((1, 8, 12), (2, 1, 3), (1, 0, 10), (1, 2, 4)))
    assert found.to_numpy().tolist() == [[1, 0, 10], [1, 10, 12], [2, 1, 3]]
    assert spans.mean_count(found, np.array([0.0, 4, 8, 16])).tolist() == [1.5, 1, 0.5]


def test_the_span_shown_is_the_worst_unless_it_is_given(life):
    stops, rows = frame((1, 0, 30), (1, 240, 288), (2, 250, 280)), range(1, 13)
    assert shown_hours(life, stops, View(None, 48.0, rows)) == (240, 288)
    assert shown_hours(life, stops, View(24.0, 48.0, rows)) == (24, 72)
    assert shown_hours(life, stops, View(8760.0, 1e6, rows)) == (8760, 6 * 8760)
    assert shown_hours(life, stops, View(None, 1e6, rows)) == (0, 6 * 8760)


def test_options_are_dates_of_the_life_and_ranges_of_turbines(owez):
    assert chosen_view(owez, "3-03-02", 7, (5, 9)) == (2 * 8760 + 24 * (31 + 28 + 1), 168, range(5, 10))
    assert chosen_view(owez, 2, "all", 4) == (8760, 20 * 8760, range(4, 5))
    large = owez.replace({"farm.turbines": 1000})
    assert [chosen_view(large, None, None, rows).turbines for rows in (None, "all")] == [range(1, 101), range(1, 1001)]


def test_the_axis_is_a_calendar():
    assert calendar_ticks(8760 - 24, 8760 + 24 * 4) == {
        8736: "31 Dec\nyear 1",
        8760: "1 Jan\nyear 2",
        8784: "2 Jan",
        8808: "3 Jan",
        8832: "4 Jan",
    }
    assert calendar_ticks(0, 8760)[24 * (31 + 28)] == "Mar"
    for days in (0.25, 1, 4, 16, 45, 130, 730, 1460, 25 * 365, 200 * 365):
        assert 3 <= len(calendar_ticks(0, 24 * days)) <= 25


def test_a_large_fleet_shares_a_lane(owez, tmp_path):
    life = omjax.history(owez.replace({"farm.turbines": 300, "farm.life_years": 1, "vessels.boat.count": 9}))
    assert lanes.fleets_of(life)[0] == ("boat", 9, True)
    omjax.plot(life, tmp_path / "all.png", days="all", turbines="all")


def test_the_picture_names_its_jobs_vessels_and_days(life, tmp_path):
    omjax.plot(life, tmp_path / "t.svg", start="2-06", days=30)
    text = (tmp_path / "t.svg").read_text()
    for words in ("1 Jun of year 2 to 30 Jun of year 2", "lifting", "boat 2", "helicopter", "reduced output"):
        assert words in text


def test_only_a_history_has_a_span(life, tmp_path):
    with pytest.raises(omjax.InputError, match="or a whole history"):
        omjax.plot(life.jobs, tmp_path / "t.png")
    with pytest.raises(omjax.InputError, match="for the timeline of a history"):
        omjax.plot(life.jobs, tmp_path / "t.png", days=7)
