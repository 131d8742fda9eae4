"""Quality flags. Those whose meaning is known make values missing, and the others are mentioned."""

import collections
import re

import numpy as np
from numpy.typing import NDArray

from omjax.errors import notify, quoted
from omjax.weather import quantities as q
from omjax.weather.reading.cells import as_text
from omjax.weather.reading.sheet import Sheet

BAD_WORDS = re.compile(
    r"(?i)(?<![a-z])(?<!not.)(bad|fail|suspect|questionable|invalid|erroneous|missing|hiaat|rejected)"
)
"""In a flag that is a word, or in what a NetCDF file says that a number means."""

_FLAG = re.compile(r"(?i)(?<![a-z])(q?flags?|qc|qa|qual(ity)?|kwaliteit[a-z]*|qn)(?![a-z])|(?<=[a-z])(Flag|QC)")
_OF_THE_ROW = re.compile(r"(?i)(\W|_|\d|code|data|record|row|primary|value|control|check|level|status|agg|\bq(?=_))*")
# Copernicus Marine and IOOS: good, probably good or not evaluated, changed, and interpolated.
_GOOD_FLAGS = {"1", "2", "5", "8"}
# The Channel Coastal Observatory: 1 fails all, 2 the period and what follows from it, 3 the direction; 9 is missing.
_CCO_BAD = {q.WAVE_HEIGHT: {"1", "9"}, q.PEAK_PERIOD: {"1", "2", "9"}, q.WAVE_DIRECTION: {"1", "2", "3", "9"}}
_CCO_KNOWN = {"0", "1", "2", "3", "4", "5", "6", "8", "9"}


class Flags:
    """The columns of flags that bear on the chosen quantities, and what they have held so far."""

    def __init__(self, sheet: Sheet, chosen: dict[str, str]) -> None:
        self._name, self._chosen = sheet.name, chosen
        names = [name for name in sheet.cells.columns if name not in chosen.values()]
        is_cco = any(re.match(r"(?i)dirp[ _]?\(|tz[ _]?\(tm\)", name) for name in sheet.cells.columns)
        self._of_cco = next((name for name in names if is_cco and name.lower() == "flag"), None)
        bearing = {name: [key for key, column in chosen.items() if _bears_on(name, column, key)] for name in names}
        self.columns = {name: keys for name, keys in bearing.items() if keys}
        self._seen = {name: collections.Counter[str]() for name in self.columns}
        self._dropped = collections.Counter[str]()

    def apply(self, part: Sheet, written: dict[str, NDArray[np.float64]]) -> None:
        """Make missing the values of these rows that are flagged as bad."""
        for name, keys in self.columns.items():
            codes, found = as_text(part.cells[name]).factorize()
            flags = [str(flag).removesuffix(".0") for flag in found]
            has_value, dropped = np.zeros((2, len(codes)), bool)
            for key in written.keys() & set(keys):
                is_bad = np.array([self._is_bad(name, key, flag) for flag in flags], bool)[codes]
                dropped |= is_bad & np.isfinite(written[key])
                written[key][is_bad] = np.nan
                has_value |= np.isfinite(written[key])
            self._dropped[name] += int(dropped.sum())
            for flag, count in zip(flags, np.bincount(codes[has_value], minlength=len(flags)).tolist(), strict=True):
                self._seen[name] += collections.Counter({flag: count})

    def report(self) -> None:
        """Say what was left out by a flag of the whole row, and which flags were not understood."""
        for name, seen in self._seen.items():
            if (dropped := self._dropped[name]) and not self._is_standard(name):
                notify(f"{self._name}: {quoted(name)} marks {dropped:,} rows as bad, so their values are missing.")
            known = _CCO_KNOWN if name == self._of_cco else _GOOD_FLAGS if self._is_standard(name) else set()
            if len(seen) > 1 and seen.keys() - known - ({""} if known else set()):
                counts = ", ".join(f"{count:,} with {quoted(flag)}" for flag, count in seen.most_common(5))
                notify(
                    f"{self._name}: {quoted(name)} holds quality flags that omjax does not apply, so these rows "
                    f"are all read: {counts}. Remove any that are bad."
                )

    def _is_standard(self, name: str) -> bool:
        return name.lower() == "value_qc" or any(
            name.lower() in (f"{column.lower()}_qc", f"{column.lower()}_qc_agg") for column in self._chosen.values()
        )

    def _is_bad(self, name: str, key: str, flag: str) -> bool:
        if name == self._of_cco:
            return flag in _CCO_BAD.get(key, ())
        return bool(BAD_WORDS.match(flag)) or (self._is_standard(name) and flag in map(str, q.BAD_FLAGS))


def _bears_on(name: str, column: str, key: str) -> bool:
    """Whether a column is of flags, and those are of the whole row, of all its wind or waves, or of this column."""
    if not _FLAG.search(name):
        return False
    rest = _OF_THE_ROW.sub("", name := _FLAG.sub("", re.sub(r"[(\[].*", "", name)))
    stem = re.sub(r"[\W_]", "", re.sub(r"[(\[].*", "", column)).lower()
    own = re.sub(r"[\W_]|agg$", "", name).lower()
    return (
        not rest
        or own == stem
        or rest.lower() in ("wind" if key.startswith("wind") else "wave", key[:-2].replace("_", ""))
    )
