"""The words and numbers that stand for a missing value."""

import numpy as np
from numpy.typing import NDArray

from omjax.weather.quantities import Quantity

MISSING_WORDS = ("", "nan", "na", "n/a", "n.a.", "#n/a", "#nv", "null", "none", "nil", "mm", "m", "missing", "?", "nd")
_NINES = np.array([9.9, 9.99, 9.999, 99, 99.9, 99.99, 99.999, 999, 999.9, 999.99, 999.999, 9999, 9999.9, 9999.99])
_LONG = np.array([10.0**digits - 1 for digits in range(5, 10)])
CODES = np.concatenate([_NINES, -_NINES, _LONG, -_LONG, [-9, 32_767, -32_767, -32_768]])
_LONG_RUN = 24


def find_codes(
    written: NDArray[np.float64], scale: float, quantity: Quantity, own: tuple[float, ...] | None
) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The positions of the numbers that are codes, and of those that may be but are kept.

    99 is a code among metres, but not among degrees or centimetres. Nines that could be real are one only if the
    values around them do not lead up to them, and never in a format that has its `own` codes.
    """
    is_code = np.isin(written, [*CODES, *(own or ())]) | (
        np.isfinite(written) & ((written >= 1e19) | (written <= -1e19))
    )
    at = np.flatnonzero(is_code)
    if not len(at):
        return at, at
    is_other = np.isfinite(written) & ~is_code
    least, most = (scale * end(written, where=is_other, initial=0.0) for end in (np.min, np.max))
    values, size = written[at] * scale, np.abs(written[at])
    impossible = (values < (quantity.low if least < 0 else 0.0)) | (values > quantity.high)
    if own is not None:
        return at[impossible | np.isin(written[at], own)], at[:0]

    starts = np.flatnonzero(np.append(True, (np.diff(at) > 1) | (np.diff(values) != 0)))
    lengths = np.diff(starts, append=len(at))
    sides = np.clip([at[starts] - 1, at[starts] + lengths], 0, len(written) - 1)
    beside = np.repeat(scale * np.where(is_other[sides], np.abs(written[sides]), 0).max(axis=0), lengths)
    repeats, values = np.repeat(lengths, lengths), np.abs(values)
    rare = values > quantity.rare
    alone = rare & (values > 1.5 * max(most, -least))
    is_long = (repeats >= _LONG_RUN) & (rare | ~np.isin(size, (9, 9.9, 99)))
    stuck = (rare & (repeats >= 3) & (values > 1.5 * beside)) | (is_long & ((values > 1.1 * beside) | ~rare))
    # One decimal is how a real wave is written too.
    doubtful = alone & ~stuck & ~impossible & (size == 9.9)
    return at[impossible | stuck | (alone & ~doubtful)], at[doubtful]
