"""A column as text or as numbers, whatever type it came in."""

import contextlib
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from omjax.files.tables import plain_floats, to_floats


def holds_numbers(cells: "pd.Series[Any]") -> bool:
    """Whether the column's type is a number."""
    return cells.dtype.kind in "iuf"


def as_text(cells: "pd.Series[Any]") -> "pd.Series[str]":
    """Trimmed text, empty where there is no value."""
    return cells.astype("string[pyarrow]").fillna("").str.strip()


def is_blank(cells: "pd.Series[Any]") -> NDArray[np.bool_]:
    """Where there is no value."""
    return (cells.isna() if cells.dtype.kind in "iufM" else as_text(cells) == "").to_numpy(bool)


def numbers(cells: "pd.Series[Any]") -> NDArray[np.float64]:
    """NaN where a cell holds no number. No weather runs to thousands, so a comma is a decimal mark."""
    if not holds_numbers(cells):
        with contextlib.suppress(pa.ArrowException):
            plain_floats(cells.iloc[:: len(cells) // 50 + 1])
            return np.array(plain_floats(cells))
        text = as_text(cells)
        for mark, plain in ((",", "."), ("\u2212", "-")):
            text = text.str.replace(mark, plain) if text.str.contains(mark, regex=False).any() else text
        return np.array(to_floats(text))
    if cells.dtype == np.float32:
        # By way of its digits, so that 1.1 is not above a limit of 1.1.
        return np.array(pa.array(cells.to_numpy()).cast(pa.string()).cast(pa.float64()))
    return cells.to_numpy(np.float64, na_value=np.nan, copy=True)
