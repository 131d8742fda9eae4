"""The keys of working practices, as they are read and as the other models meet them."""

import pytest

import omjax
from omjax.scenario.dates import days_of


@pytest.mark.parametrize(
    ("stretch", "days"),
    [("01-01 to 12-31", (0, 364)), ("6-1/6-30", (151, 180)), ("11-01 to 02-29", (304, 58))],
)
def test_booked_dates_are_days_of_a_year_of_365(stretch, days):
    assert days_of(stretch) == days


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"vessels.jack_up.booked_dates": ["30-06 to 31-07"]}, "The month is first"),
        ({"vessels.jack_up.booked_dates": ["June"]}, "expected months and days"),
        ({"vessels.jack_up.booked_dates": []}, "empty"),
        ({"vessels.boat.from_year": 5, "vessels.boat.until_year": 4}, "until_year"),
        ({"vessels.boat.sails": "at_dawn"}, "shift_start"),
    ],
)
def test_a_practice_that_makes_no_sense_is_refused(owez, changes, message):
    with pytest.raises(omjax.InputError, match=message):
        owez.replace(changes)


def test_practices_are_saved_and_read_again(owez, tmp_path):
    changed = owez.replace({"vessels.jack_up.booked_dates": "06-01 to 06-30", "crew.jobs_per_shift": 2})
    changed.save(tmp_path / "farm.yaml")
    again = omjax.load(tmp_path / "farm.yaml")
    assert again.vessels["jack_up"].booked_dates == ("06-01 to 06-30",) and again.crew.jobs_per_shift == 2


@pytest.mark.filterwarnings("ignore::omjax.Notice")
@pytest.mark.parametrize(
    ("model", "path", "value"),
    [
        *((model, "crew.jobs_per_shift", 1) for model in ("storm-cycle", "vessel-queue", "team-queue")),
        ("backlog", "simulation.weather_years", "resampled"),
        ("simulation", "vessels.boat.finishes_job", True),
        ("simulation", "vessels.jack_up.sails", "shift_start"),
    ],
)
def test_a_model_that_cannot_honour_a_practice_says_so(owez, model, path, value):
    from omjax.models import case_of

    with pytest.warns(omjax.Notice, match=f"{model} does not use .*{path}"):
        case_of(owez.replace({path: value}), model)
