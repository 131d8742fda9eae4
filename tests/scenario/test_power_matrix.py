"""A power matrix whose header is damaged, or has a further column before the heights."""

import pytest

import omjax
from omjax.scenario.power_matrix import _read_cells


@pytest.mark.parametrize("period", ["", "#DIV/0!", "n/a"])
def test_powers_are_never_taken_for_the_heights(period, tmp_path):
    (path := tmp_path / "matrix.csv").write_text(f"Hs,{period},8,10\n1,10,20,30\n2,20,80,120\n")
    with pytest.raises(omjax.InputError, match=r"row 1: .* is not a period"):
        _read_cells(path)


def test_a_column_of_row_numbers_is_passed_over(tmp_path):
    (path := tmp_path / "matrix.csv").write_text(",Hs (m),8,10\n0,1,20,30\n1,2,80,120\n")
    assert _read_cells(path) == {1: {8: 20, 10: 30}, 2: {8: 80, 10: 120}}
