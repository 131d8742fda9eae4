"""The published figures that the model is held to, and the benchmark's second implementation."""

import numpy as np
import pytest
from scipy.special import ndtr
from scipy.stats import binom

import omjax
from studies import cao_2015

pytestmark = pytest.mark.filterwarnings("ignore::omjax.Notice")


def test_availability_in_both_years_from_one_set_of_inputs():
    assert omjax.evaluate(cao_2015.YEAR_2009).availability == pytest.approx(0.846, abs=0.006)
    assert omjax.evaluate(cao_2015.YEAR_2010).availability == pytest.approx(0.944, abs=0.006)


def test_failures_are_within_two_percent_of_table_4_8():
    rows = [row for row in cao_2015.headline_figures() if row[0].startswith("Failures")]
    assert [ours for *_, ours in rows] == pytest.approx([0.567, 1.357, 0.636, 1.102], rel=0.02)


def test_table_5_5():
    ours = [value for *_, value in cao_2015.table_5_5()]
    assert ours[:3] == pytest.approx([0.812, 0.170, 0.017], abs=6e-4)
    # The thesis weights the sizes of groups by group. By failure, it is all the flights over all the failures.
    p_fail, sizes = -np.expm1(-24 * (1 / 6100 + 1 / 13000)), np.arange(37)
    by_failure = 915 * 2 * np.ceil(sizes / 2) @ binom.pmf(sizes, 36, p_fail) / (36 * p_fail)
    assert [round(flights) for flights in ours[3:]] == [1742, round(by_failure)]


def test_appendix_h_is_exact():
    np.testing.assert_array_equal(cao_2015.appendix_h(list(ndtr(cao_2015.TABLE_F1_Z))), cao_2015.APPENDIX_H)


def test_appendix_g_by_the_lcoe_of_a_sweep():
    """The cells span 0.0012. What is missed comes from the weight of a shortage, and goes when that is the thesis's."""
    costs = cao_2015.appendix_g()
    np.testing.assert_allclose(costs, cao_2015.APPENDIX_G, atol=1e-4, rtol=0)
    assert np.unravel_index(costs.argmin(), costs.shape) == (0, 3)
    np.testing.assert_allclose(cao_2015.appendix_g(cao_2015.waits_as_in_6_9()), cao_2015.APPENDIX_G, atol=2e-5, rtol=0)


def test_the_fitted_waiting_rate_brings_the_cost_of_energy_near_the_thesis():
    assert omjax.evaluate(cao_2015.YEAR_2010).lcoe == pytest.approx(157.6, rel=0.1)


def test_the_designs_of_table_5_6_start_from_owez_and_rank_the_tuned_ones_first():
    same = {"name": cao_2015.OWEZ.name, "alternatives": None}
    assert cao_2015.ACCESS.replace(same) == cao_2015.YEAR_2010.replace({"failures.proactive": None})
    ours, published = cao_2015.table_5_6(), cao_2015.TABLE_5_6
    assert set(ours.lcoe.nsmallest(2).index) == set(published.lcoe.nsmallest(2).index)
    guesses = ["boats", "combined"]
    np.testing.assert_allclose(ours.availability[guesses], published.availability[guesses], atol=0.006)


def test_no_design_on_a_grid_beats_the_tuned_alternatives():
    grid = {path: np.linspace(low, high, min(high - low + 1, 28)) for path, (low, high) in cao_2015.KNOBS.items()}
    table = omjax.sweep(cao_2015.ACCESS, grid, metrics=["lcoe", "workload"], precision="double")
    lowest = table[table.workload <= 0.8].groupby("alternative", observed=True).lcoe.min()
    tuned = ["boats_tuned", "combined_tuned"]
    np.testing.assert_allclose(cao_2015.table_5_6().lcoe[tuned], lowest[tuned])


def test_the_six_checks_of_logic():
    assert [holds for _, holds, _ in cao_2015.logic_checks()] == [True] * 6
