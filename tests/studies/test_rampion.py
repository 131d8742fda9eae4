"""The reference farm as a fleet, beside Table 6 and Figure 11 of Li et al. (2016)."""

import pytest

from studies import rampion

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")


def test_table_6_with_the_assumed_hour_rates():
    ours = rampion.reference_costs({})
    assert ours[["parts", "technicians"]].tolist() == pytest.approx([4.50, 1.60], abs=0.005)
    assert ours["vessels"] == pytest.approx(10.73, rel=0.1)


def test_the_variants_of_figure_11_cost_what_they_add():
    table = rampion.figure_11()
    more = table["direct"] - table["direct"]["base"]
    assert more["5 boats"] == pytest.approx(2 * 1750 * 365 / 1e6)
    assert more["30 technicians"] == pytest.approx(10 * 0.08)
    # The paper's own cheapest crew is 11, so 10 are too few there as well.
    assert table["technician"]["10 technicians"] > 10
    assert more.idxmax() == "twice the failures" and more.idxmin() == "half the failures"
