import itertools

import numpy as np
import pandas as pd
import pytest
from scipy.stats import qmc

import omjax
from omjax.engine.blocks import split
from omjax.engine.compiler import _is_known
from omjax.engine.designs import Grid, Rows, Sobol
from omjax.engine.sobol_sequence import SobolSequence


def collect(designs, size):
    return pd.concat(
        [pd.DataFrame(designs.rows(r.start, r.stop)) for r in split(range(designs.count), size)], ignore_index=True
    )


@pytest.mark.parametrize("size", [1, 4, 7, 100])
def test_a_grid_is_the_product_of_its_axes_whatever_the_block_size(owez, size):
    axes = {"crew.technicians": [9, 3, 12], "site.distance_km": [0.1, 40], "farm.failure_factor": [1, 2, 3, 4, 5]}
    assert list(collect(Grid(owez, axes), size).itertuples(index=False)) == list(itertools.product(*axes.values()))


def test_sobol_points_are_even_seeded_and_whole_where_they_must_be(owez):
    bounds = {"crew.technicians": (5, 8), "farm.failure_factor": (0, 1), "crew.cost_per_year": (0, 1)}
    points = collect(Sobol(owez, bounds, 1024, 1), 256)
    assert points["crew.technicians"].value_counts().to_dict() == dict.fromkeys([5, 6, 7, 8], 256)
    assert qmc.discrepancy(points.iloc[:, 1:]) < qmc.discrepancy(np.random.default_rng(0).random((1024, 2))) / 20
    assert points.equals(collect(Sobol(owez, bounds, 1024, 1), 4096))
    assert not points.equals(collect(Sobol(owez, bounds, 1024, 2), 256))


@pytest.mark.parametrize(("dimensions", "power"), [(1, 12), (3, 18), (40, 16)])
def test_any_stretch_of_sobol_points_is_scipys(dimensions, power):
    expected = qmc.Sobol(dimensions, bits=52, rng=7).random_base2(power)[-3000:]
    np.testing.assert_array_equal(SobolSequence(dimensions, 7).points(2**power - 3000, 2**power).T, expected)


@pytest.mark.parametrize(
    ("axes", "message"),
    [
        ({"stock.availability": [0.9, 99.9]}, "stock.availability: 99.9 is out of range.* write 0.999"),
        ({"crew.technicians": [9.5]}, "9.5 is not a whole number"),
        ({"crew.technicians": []}, "no values"),
        ({"crew.technicians": np.array([np.nan])}, "not a finite number"),
        ({"crew.techs": [9]}, 'Did you mean "crew.technicians"'),
        ({"crew": [9]}, "a section, not a number"),
        (
            {"site.distance_km": [100, 10], "crew.shift_h": [12, 6]},
            "at site.distance_km=100 and crew.shift_h=6, a shift",
        ),
        ({f"finance.{key}": range(3000) for key in ("capex", "decommissioning", "price_per_mwh")}, "past the limit"),
    ],
)
def test_a_grid_with_any_invalid_design_is_refused(owez, axes, message):
    with pytest.raises(omjax.InputError, match=message):
        Grid(owez, axes)


def test_rows_are_judged_one_by_one_and_not_by_their_corners(owez, tmp_path):
    (tmp_path / "d.csv").write_text("site.distance_km,Crew.Shift_h\n100,12\n10,6\n")
    assert Rows(owez, tmp_path / "d.csv").count == 2
    (tmp_path / "d.csv").write_text("site.distance_km,crew.shift_h\n100,12\n100,6\n")
    with pytest.raises(omjax.InputError, match=r"d\.csv row 3  crew\.shift_h: a shift of 6 h is too short"):
        Rows(owez, tmp_path / "d.csv")


@pytest.mark.parametrize("header", ["technicians", "crew.technician", "people"])
def test_a_column_of_numbers_is_never_taken_for_a_label(owez, header):
    with pytest.raises(omjax.InputError, match="no such number"):
        Rows(owez, pd.DataFrame({"site.distance_km": [1], header: [9]}))


def test_an_unknown_compiler_option_is_told_from_a_known_one():
    assert _is_known("xla_backend_optimization_level", 0)
    assert not _is_known("xla_no_such_option", 0)
