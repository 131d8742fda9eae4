"""Tables from delimited text, spreadsheets and Parquet, as people and their programs save them."""

import collections
import csv
import io
import itertools
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from omjax.errors import InputError, notify, quoted
from omjax.files.numbers import parse_number
from omjax.files.text import decode, read_bytes

_LIMIT_MB = 2000
_HEAD_ROWS = 100
_SEPARATORS = ",;\t|"
_SPREADSHEET_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_THOUSANDS_SPACE = r"(?<=\d)[ '\u00a0\u202f](?=\d{3}\b)"
_TOTAL = re.compile(r"(grand )?totals?:?|sum:?", re.IGNORECASE)

HeaderScore = Callable[[Sequence[str]], int]
"""How many of a row's cells look like the column names that the caller expects."""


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
    import pyarrow as pa

    numeric = text.str.fullmatch(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
    digits = pa.array(text.where(numeric, None), pa.large_string(), from_pandas=True)
    return np.asarray(digits.cast(pa.float64()).to_numpy(zero_copy_only=False))


def read_table(path: Path, header_score: HeaderScore) -> Table:
    """Read a table, whose kind is told from its content. Title rows and blank rows are skipped."""
    data = read_bytes(path, _LIMIT_MB)
    if data.startswith(b"PAR1"):
        return frame_table(_read_parquet(data, path), str(path), first_row=1)
    if data.startswith(_SPREADSHEET_MARKS):
        return _under_header(_read_sheet(data, path, header_score), str(path), header_score)
    grid, separator = _read_delimited(decode(data, str(path)), path, header_score)
    return _under_header(grid, str(path), header_score, separator)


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


def _read_parquet(data: bytes, path: Path) -> pd.DataFrame:
    import pyarrow as pa

    try:
        return pd.read_parquet(io.BytesIO(data))
    except (pa.ArrowException, OSError, ValueError) as error:
        raise InputError(f"{path}: the Parquet file is damaged: {error}") from None


def _read_sheet(data: bytes, path: Path, header_score: HeaderScore) -> pd.DataFrame:
    """The first of the sheets whose header fits best."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names]
    except CalamineError as error:
        raise InputError(f"{path}: cannot be read as a spreadsheet: {error}.") from None
    rows = max(sheets, key=lambda rows: (_find_header(rows, header_score)[1], bool(rows)), default=[])
    return pd.DataFrame([[_cell_text(cell) for cell in row] for row in rows], dtype=str)


def _cell_text(cell: Any) -> str:
    return repr(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)


def _read_delimited(text: str, path: Path, header_score: HeaderScore) -> tuple[pd.DataFrame, str]:
    head = text.split("\n", _HEAD_ROWS)[:_HEAD_ROWS]

    def split(separator: str) -> list[list[str]]:
        return list(csv.reader(head, delimiter=separator, skipinitialspace=True))

    def fit(separator: str) -> tuple[int, int]:
        rows = split(separator)
        header, score = _find_header(rows, header_score)
        width = len(rows[header])
        return score, sum(len(row) == width > 1 for row in rows[header:])

    try:
        separator = max(_SEPARATORS, key=fit)
        width = max(map(len, split(separator))) + 1
        if width <= 2 or fit(separator)[1] == 0:
            # One column: a comma in it is a decimal mark.
            separator = "\x1f"
        grid = pd.read_csv(
            io.StringIO(text),
            sep=separator,
            header=None,
            names=range(width),
            index_col=False,
            dtype=str,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        )
    except (csv.Error, pd.errors.ParserError) as error:
        reason = str(error).rpartition("C error: ")[2].strip()
        raise InputError(f"{path}: cannot be read as a table: {reason}.") from None
    return grid, separator


def _find_header(rows: Sequence[Sequence[Any]], header_score: HeaderScore) -> tuple[int, int]:
    """The position and score of the header: the best-scoring row, and among equals the fullest."""
    ranks = []
    for row in rows[:_HEAD_ROWS]:
        names = [name for cell in row if (name := _column_name(cell))]
        ranks.append((header_score(names), len(names)))
    best = max(ranks, default=(0, 0))
    return ranks.index(best) if ranks else 0, best[0]


def _column_name(cell: Any) -> str:
    return re.sub(r"\s+", " ", str(cell)).strip()


def _under_header(grid: pd.DataFrame, name: str, header_score: HeaderScore, separator: str = "") -> Table:
    grid = grid.fillna("").apply(lambda column: column.str.strip())
    grid.index = pd.RangeIndex(1, len(grid) + 1)
    filled = grid != ""
    grid = grid.loc[filled.any(axis=1), filled.any(axis=0)]
    if grid.empty:
        raise InputError(f"{name}: the file is empty.")
    header, _ = _find_header(grid.iloc[:_HEAD_ROWS].to_numpy().tolist(), header_score)
    names = [_column_name(cell) for cell in grid.iloc[header]]
    body = grid.iloc[header + 1 :]
    body = body[~body.iloc[:, 0].str.startswith("# ") & (body != grid.iloc[header]).any(axis=1)]
    if len(body) and _TOTAL.fullmatch(label := body.iloc[-1, 0]):
        notify(f"{name} row {body.index[-1]}: the row {quoted(label)} sums up the others, and is left out.")
        body = body.iloc[:-1]
    named = [bool(column) for column in names]
    # Unnamed columns on the left are row numbers. On the right they mean that a row was split wrongly.
    for position in itertools.compress(range(len(names)), (not flag for flag in named)):
        stray = body.iloc[:, position] != ""
        if any(named[:position]) and stray.any():
            raise InputError(
                f"{name} row {stray.idxmax()}: {quoted(body.iloc[:, position][stray].iloc[0])} is in a column "
                "with no name. Name the column, or check the row for a stray separator or a decimal comma."
            )
    body = body.loc[:, named].set_axis(_unique([column for column in names if column], name), axis=1)
    return Table(name, body, separator)
