"""Tables from delimited text, spreadsheets and Parquet, as people and their programs save them."""

import collections
import contextlib
import io
import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from omjax.errors import InputError, notify, quoted
from omjax.files.delimited import SPACES
from omjax.files.grids import Grid, read_grid
from omjax.files.headers import HeaderScore, column_name
from omjax.files.numbers import parse_number
from omjax.files.text import read_bytes

LIMIT_MB = 2000
PARQUET_MARK = b"PAR1"
_THOUSANDS_SPACE = r"(?<=\d)[ '\u00a0\u202f](?=\d{3}\b)"
_TOTAL = re.compile(r"(grand )?totals?:?|sum:?", re.IGNORECASE)


@dataclass(frozen=True)
class Table:
    """Cells under a header. The index holds the row numbers that the user sees."""

    name: str
    cells: pd.DataFrame
    separator: str = ""

    def locate(self, position: int, column: str) -> str:
        """The start of a message about one cell."""
        return f"{self.name} row {self.cells.index[position]}  {column}"

    def numbers(self, column: str) -> NDArray[Any]:
        """A column of finite numbers, or an error that names the rows that are not."""
        cells = self.cells[column]
        if isinstance(cells.dtype, np.dtype) and cells.dtype.kind in "iuf":
            values = cells.to_numpy()
        else:
            values = to_floats(self._with_points(column))
        problems = []
        for position in np.flatnonzero(~np.isfinite(values))[:5]:
            cell = cells.iloc[position]
            try:
                parse_number("" if pd.isna(cell) else cell)
                problem = f"{quoted(cell)} is not a number."
            except ValueError as error:
                problem = str(error)
            problems.append(f"{self.locate(position, column)}: {problem}")
        if problems:
            raise InputError(*problems)
        return values

    def units_row(self, columns: Sequence[str]) -> tuple["Table", dict[str, str]]:
        """The table without a first row that has words and no digit in these columns, and those words."""
        first = self.cells[list(columns)].head(1).astype("string").fillna("")
        words = {name: "".join(first[name]).strip("()[] ") for name in columns}
        if len(self.cells) < 2 or not any(words.values()) or re.search(r"\d", "".join(words.values())):
            return self, dict.fromkeys(columns, "")
        return Table(self.name, self.cells.iloc[1:], self.separator), words

    def _with_points(self, column: str) -> "pd.Series[str]":
        """The column's text with decimal points and no thousands separators."""
        text = self.cells[column].astype(str).str.strip().str.replace("\u2212", "-")
        if text.str.contains("[ '_\u00a0\u202f]").any():
            text = text.str.replace(_THOUSANDS_SPACE + r"|(?<=\d)_(?=\d)", "", regex=True)
        # Semicolons are the sign of a locale in which 1.500 may be fifteen hundred.
        doubtful = text.str.fullmatch(rf"[+-]?[1-9]\d{{0,2}}[{',.' if self.separator == ';' else ','}]\d{{3}}")
        if not doubtful.any() and not text.str.contains(",").any() and not (text.str.count(r"\.") > 1).any():
            return text
        mark = self._decimal_mark()
        if mark is None:
            position = int(np.argmax(doubtful | text.str.contains(",")))
            raise InputError(
                f"{self.locate(position, column)}: in {quoted(text.iloc[position])} the mark could be for "
                "decimals or for thousands. Save the table without thousands separators and with one "
                "decimal mark."
            )
        grouping = "." if mark == "," else ","
        valid = ~text.str.contains(grouping, regex=False) | text.str.fullmatch(
            rf"[+-]?\d{{1,3}}(\{grouping}\d{{3}})+(\{mark}\d*)?"
        )
        return text.str.replace(grouping, "").str.replace(mark, ".").where(valid, "")

    def _decimal_mark(self) -> str | None:
        """The mark that the table's unambiguous numbers agree on."""
        text = pd.concat([self.cells[name].astype(str).str.strip() for name in self.cells.columns])
        text = text[~text.str.fullmatch(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")]
        marks = [
            mark
            for mark, other in (".,", ",.")
            if text.str.fullmatch(
                rf"[+-]?(\d*|\d{{1,3}}([{other} '\xa0]\d{{3}})+)\{mark}\d+([eE][+-]?\d+)?"
                rf"|[+-]?\d{{1,3}}(\{other}\d{{3}}){{2,}}"
            ).any()
        ]
        return marks[0] if len(marks) == 1 else None


def to_floats(text: "pd.Series[str]") -> NDArray[np.float64]:
    """Correctly rounded numbers, with NaN where the text is none."""
    with contextlib.suppress(pa.ArrowInvalid):
        return plain_floats(text)
    numeric = text.str.fullmatch(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
    return plain_floats(text.where(numeric, None))


def plain_floats(text: "pd.Series[str]") -> NDArray[np.float64]:
    """The same for text that is all plain numbers. Any other raises `ArrowInvalid`, and slowly."""
    digits = pa.array(text, pa.large_string(), from_pandas=True)
    return np.asarray(digits.cast(pa.float64()).to_numpy(zero_copy_only=False))


def read_table(path: Path, header_score: HeaderScore, spare_columns: bool = False) -> Table:
    """Read a table, whose kind is told from its content. Title rows and blank rows are skipped.

    With `spare_columns`, so are columns with no name that no split row can have made, and repeats of an unknown name.
    """
    return table_of(read_bytes(path, LIMIT_MB), str(path), header_score, spare_columns)


def table_of(data: bytes, name: str, header_score: HeaderScore, spare_columns: bool = False) -> Table:
    """The same from a file's content."""
    if data.startswith(PARQUET_MARK):
        return frame_table(read_parquet(data, name), name, first_row=1)
    grid = read_grid(data, name, header_score)
    names = [column_name(cell) for cell in grid.cells.iloc[grid.header]]
    body = rows_under(grid.cells, grid.header, name)
    if spare_columns:
        kept = [not _is_spare(grid, body, names, at, header_score) for at in range(len(names))]
        body, names = body.loc[:, kept], list(itertools.compress(names, kept))
    check_unnamed(body, names, name)
    # Unnamed columns on the left are row numbers.
    body = body.loc[:, list(map(bool, names))].set_axis(_unique(list(filter(None, names)), name), axis=1)
    return Table(name, body, grid.separator)


def _is_spare(grid: Grid, body: pd.DataFrame, names: list[str], at: int, header_score: HeaderScore) -> bool:
    """A decimal comma or a comma for thousands, in text with commas, moves digits into the next column."""
    if names[at]:
        return names[at] in names[:at] and not header_score([names[at]])
    cells = body.iloc[:, at]
    if grid.separator not in (",", SPACES) or (any(names[at:]) and (cells != "").all()):
        return True
    has_a_place = int(body.columns[at]) < grid.header_width
    return not cells.str.fullmatch(r"\d+" if has_a_place else r"[+-]?[\d.]+").any()


def frame_table(frame: pd.DataFrame, name: str, first_row: int | None = None) -> Table:
    """A DataFrame as a table. Messages use its own index unless `first_row` is given."""
    frame = frame.set_axis(_unique([str(column).strip() for column in frame.columns], name), axis=1)
    if first_row is not None:
        frame.index = pd.RangeIndex(first_row, first_row + len(frame))
    return Table(name, frame)


def _unique(names: list[str], name: str) -> list[str]:
    repeated = [column for column, count in collections.Counter(names).items() if count > 1]
    if repeated:
        raise InputError(*(f"{name}: two columns are named {quoted(column)}. Keep one." for column in repeated))
    return names


def read_parquet(data: bytes, name: str) -> pd.DataFrame:
    """The content of a Parquet file."""
    try:
        return pd.read_parquet(io.BytesIO(data))
    except (pa.ArrowException, OSError, ValueError, LookupError, TypeError, AttributeError) as error:
        raise InputError(f"{name}: the Parquet file is damaged: {error}") from None


def rows_under(cells: pd.DataFrame, header: int, name: str) -> pd.DataFrame:
    """The rows under a header, without comments, repeats of the header and a last row of totals."""
    body = cells.iloc[header + 1 :]
    first = body.iloc[:, 0]
    skipped = first.str.startswith("# ") | first.str.startswith("```")
    if header >= 0 and (first == cells.iloc[header, 0]).any():
        skipped |= (body == cells.iloc[header]).all(axis=1)
    body = body[~skipped] if skipped.any() else body
    if len(body) and _TOTAL.fullmatch(label := str(body.iloc[-1, 0])):
        notify(f"{name} row {body.index[-1]}: the row {quoted(label)} sums up the others, and is left out.")
        body = body.iloc[:-1]
    return body


def check_unnamed(body: pd.DataFrame, names: Sequence[str], name: str) -> None:
    """Refuse values with no name to the right of a named column: they mean that a row was split wrongly."""
    for position, column in enumerate(names):
        if not column and any(names[:position]) and (stray := body.iloc[:, position] != "").any():
            raise InputError(
                f"{name} row {stray.idxmax()}: {quoted(body.iloc[:, position][stray].iloc[0])} is in a column "
                "with no name. Name the column, or check the row for a stray separator or a decimal comma."
            )
