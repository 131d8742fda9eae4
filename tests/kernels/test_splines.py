import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage

from omjax_kernels.maths.splines import spline

TABLE = np.random.default_rng(0).random((7, 5))


@given(st.floats(-3, 10), st.floats(-3, 8))
def test_the_spline_equals_scipys(double, row, column):
    expected = ndimage.map_coordinates(np.pad(TABLE, 6, "edge"), [[row + 6], [column + 6]], order=3, prefilter=False)
    assert spline(TABLE, row, column) == pytest.approx(expected[0], abs=1e-12)
