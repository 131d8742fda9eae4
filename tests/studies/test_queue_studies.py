"""The published figures of the queue models."""

import pytest

import omjax
from studies import besnard_2013, huang

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")


def test_huangs_availability_with_repairs_alone_to_four_places():
    assert round(huang.four_availabilities(huang.FARM)["repairs only"], 4) == 0.9935


def test_the_example_holds_the_fitted_closed_season():
    assert huang.fitted(huang.FARM.site.access.good_days) == huang.FARM


def test_components_add_up_to_the_rates_by_category():
    result = omjax.evaluate(huang.FARM)
    rates = [result[f"failures_per_year.{name}"] / result.availability for name in huang.FARM.failures]
    assert rates == pytest.approx([0.0117, 0.1107, 0.3621, 1.0655])


def test_small_boats_dominate_and_more_than_three_add_little():
    table = huang.by_number_of_vessels()
    gains = table[6] - table[1]
    assert gains["small_boat"] > 10 * gains.drop("small_boat").sum()
    assert table[6]["small_boat"] - table[3]["small_boat"] < 0.002


def test_the_patterns_of_besnards_own_tables_are_those_that_he_states():
    found = besnard_2013.patterns(besnard_2013.PUBLISHED)
    assert found["Availability, %"] == "95.7 to 98.1"
    assert found["The best"] == "offshore_24h_ctv2"
    assert found["Queue less simulation, points"] == "-0.9 to -0.3"
