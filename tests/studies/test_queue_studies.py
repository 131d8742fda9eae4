"""The published figures of the queue models."""

import pytest

import omjax
from studies import besnard_2013, huang

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")


def test_the_fitted_whole_days_give_huangs_availability_with_repairs_alone():
    assert round(huang.four_availabilities(huang.FARM)["repairs only"], 4) == 0.9935


def test_the_example_holds_the_fitted_closed_season():
    assert huang.fitted(huang.FARM.site.access.good_days) == huang.FARM


def test_components_add_up_to_the_rates_by_category():
    result = omjax.evaluate(huang.FARM)
    rates = [result[f"failures_per_year.{name}"] / result.availability for name in huang.FARM.failures]
    assert rates == pytest.approx([0.0117, 0.1107, 0.3621, 1.0655])


def test_guard_small_boats_dominate_and_more_than_three_add_little():
    """The paper finds this pattern. The two margins are omjax's own, and guard against change."""
    table = huang.by_number_of_vessels()
    gains = table[6] - table[1]
    assert gains["small_boat"] > 10 * gains.drop("small_boat").sum()
    assert table[6]["small_boat"] - table[3]["small_boat"] < 0.002


def test_the_better_boat_and_work_round_the_clock_help_as_in_besnards_tables():
    """The inputs are assumed and the built-in sea is rougher than his, so only the directions are held to his."""
    names = ["offshore_ctv1", "offshore_ctv2", "offshore_24h_ctv2"]
    others = {f"alternatives.{name}": None for name in besnard_2013.FARM.alternatives if name not in names}
    ours = besnard_2013.at_their_best(besnard_2013.FARM.replace(others), None)
    ours["total"], published = ours.organisation_cost + ours.lost_revenue, besnard_2013.PUBLISHED.loc[names]
    for column in ("teams", "availability", "total"):
        assert ours[column].rank().to_dict() == published[column].rank().to_dict(), column
