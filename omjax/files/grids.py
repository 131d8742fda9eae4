"""The cells of a spreadsheet or of delimited text, before any row is taken for the header."""

import contextlib
import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from omjax.errors import InputError, notify, quoted
from omjax.files.delimited import Split, split_text, trimmed
from omjax.files.headers import HEAD_ROWS, HeaderScore, find_header
from omjax.files.text import Content, decode, decode_blocks

_SPREADSHEET_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class Grid(NamedTuple):
    """Trimmed text, without empty rows and columns. The index holds the row numbers that the user sees."""

    cells: pd.DataFrame
    header: int
    """The position of the row that is most like a header."""
    separator: str
    header_width: int = 0
    """In text with separators, the number of cells on the header's line. A row with more was split wrongly."""
    rest: Iterable[pd.DataFrame] = ()
    """The further blocks of rows, which keep their empty columns. They can be gone through once."""


def read_grid(data: Content, name: str, header_score: HeaderScore, in_blocks: bool = False) -> Grid:
    """The cells of a file, whose kind is told from its content. `in_blocks` leaves most of a long text to `rest`."""
    if data.startswith(_SPREADSHEET_MARKS):
        split = Split(iter([trimmed(_read_sheet(data[:], name, header_score))]), "", 0)
    else:
        split = split_text(decode_blocks(data, name) if in_blocks else iter([decode(data, name)]), name, header_score)
    blocks = _numbered(split.blocks)
    cells = next(blocks)
    cells = cells[[name for name, column in cells.items() if any(column.head(3)) or (column != "").any()]]
    if cells.empty:
        raise InputError(f"{name}: the file is empty.")
    header, _ = find_header(cells.iloc[:HEAD_ROWS].to_numpy().tolist(), header_score)
    return Grid(cells, header, split.separator, split.header_width, blocks)


def _numbered(blocks: Iterator[pd.DataFrame]) -> Iterator[pd.DataFrame]:
    """Cells under the numbers of their rows, without the empty rows."""
    first = 1
    for cells in blocks:
        cells.index = pd.RangeIndex(first, first := first + len(cells))
        empty = np.ones(len(cells), bool)
        for _, column in cells.items():
            empty &= (column == "").to_numpy(bool)
            if not empty.any():
                break
        yield cells[~empty] if empty.any() else cells


def _read_sheet(data: bytes, name: str, header_score: HeaderScore) -> pd.DataFrame:
    """The first of the sheets whose header fits best."""
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [book.get_sheet_by_name(sheet).to_python(skip_empty_area=False) for sheet in book.sheet_names]
    except CalamineError as error:
        raise InputError(f"{name}: cannot be read as a spreadsheet: {error}.") from None
    if _is_uncalculated(data):
        raise InputError(f"{name}: its formulas have never been calculated. Open it in a spreadsheet, and save it.")
    ranks = [(find_header(rows, header_score)[1], bool(rows)) for rows in sheets]
    best = [position for position, rank in enumerate(ranks) if rank == max(ranks)]
    if len(best) > 1 and max(ranks)[0]:
        used, *others = (book.sheet_names[position] for position in best)
        notify(f"{name}: only the sheet {quoted(used)} was read, and not {', '.join(map(quoted, others))}.")
    return pd.DataFrame([[_cell_text(cell) for cell in row] for row in sheets[best[0]]] if best else [], dtype=str)


def _is_uncalculated(data: bytes) -> bool:
    """A script that writes a formula stores zero or nothing as its result, and asks for it to be worked out later."""
    with (
        contextlib.suppress(zipfile.BadZipFile, zlib.error, KeyError, ValueError, EOFError, RuntimeError),
        zipfile.ZipFile(io.BytesIO(data)) as book,
    ):
        if b'fullCalcOnLoad="1"' in book.read("xl/workbook.xml"):
            sheets = (book.read(part) for part in book.namelist() if part.startswith("xl/worksheets/sheet"))
            results = {result for sheet in sheets for result in re.findall(rb"</f>(?:<v>([^<]*))?", sheet)}
            return bool(results) and results <= {b"", b"0"}
    return False


def _cell_text(cell: Any) -> str:
    return repr(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)
