"""Splitting text into rows and cells, at whichever separator it uses."""

import csv
import io
import re
import statistics
from collections.abc import Sequence

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import compute

from omjax.errors import InputError
from omjax.files.headers import HEAD_ROWS, HeaderScore, find_header

SPACES = " "
"""The separator of a table whose cells are set apart by any white space."""

_SEPARATORS = ",;\t|"
_NO_SEPARATOR = "\x1f"
_CLOCK = r"\d\d?:\d\d\S*"


def split_text(text: str, name: str, header_score: HeaderScore) -> tuple[pd.DataFrame, str]:
    """The cells as text, a row for each line, and the separator."""
    head = text[: 10_000 * HEAD_ROWS].split("\n", HEAD_ROWS + 20)[: HEAD_ROWS + 20]

    def fit(separator: str) -> tuple[bool, int, int]:
        rows = _split_head(head, separator)
        header, score = find_header(rows, header_score)
        width = len(rows[header])
        below = [len(row) for row in rows[header + 1 :] if row]
        return width > 1 and (not below or max(below) > 1), score, below.count(width)

    try:
        fits = {separator: fit(separator) for separator in (*_SEPARATORS, SPACES)}
        separator = max(_SEPARATORS, key=fits.__getitem__)
        splits, score, _ = fits[separator]
        if fits[SPACES][0] and (not splits or score < min(2, fits[SPACES][1] - 1)):
            return _split_at_spaces(text, head, header_score), SPACES
        if not splits or (score == 0 and find_header([[line] for line in head], header_score)[1]):
            # One column: a comma in it is a decimal mark.
            separator = _NO_SEPARATOR
        return _split(text, separator, max(map(len, _split_head(head, separator))) + 1), separator
    except (csv.Error, pd.errors.ParserError) as error:
        reason = str(error).rpartition("C error: ")[2].strip()
        raise InputError(f"{name}: cannot be read as a table: {reason}.") from None


def _split_head(head: Sequence[str], separator: str) -> list[list[str]]:
    if separator == SPACES:
        return [_words(line) for line in head]
    return list(csv.reader(head, delimiter=separator, skipinitialspace=True))


def _words(line: str) -> list[str]:
    """A unit in brackets stays with the word before it."""
    words = re.findall(r'"[^"]*"|[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])*|\S+', re.sub(r"^\s*[#%]+\s", "", line))
    return [word.strip('"') for word in words]


def _split(text: str, separator: str, width: int) -> pd.DataFrame:
    """The first `width` cells of each row. Arrow is several times faster than pandas, but knows no quotes here."""
    if '"' in text:
        return pd.read_csv(
            io.StringIO(text),
            sep=r"\s+" if separator == SPACES else separator,
            header=None,
            names=range(width),
            index_col=False,
            dtype=str,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        )
    lines = compute.split_pattern(pa.array([text], pa.large_string()), "\n").flatten()
    if separator == SPACES:
        rows = compute.utf8_split_whitespace(compute.utf8_trim_whitespace(lines), max_splits=width - 1)
    else:
        rows = compute.split_pattern(lines, separator, max_splits=width - 1)
    offsets, columns = np.asarray(rows.offsets), {}
    for position in range(width):
        index = offsets[:-1] + position
        columns[position] = rows.values.take(pa.array(index, mask=index >= offsets[1:])).fill_null("").to_pandas()
    return pd.DataFrame(columns, copy=False)


def _split_at_spaces(text: str, head: Sequence[str], header_score: HeaderScore) -> pd.DataFrame:
    """Names and times may hold spaces themselves, so the header is fitted to the rows below it."""
    rows = _split_head(head, SPACES)
    header, _ = find_header(rows, header_score)
    below = [row for row in rows[header + 1 :] if row] or [rows[header]]
    width = statistics.mode(map(len, below))
    typical = next(row for row in reversed(below) if len(row) == width)
    clock = next((i for i, cell in enumerate(typical) if i and re.fullmatch(_CLOCK, cell)), None)
    widths = (width, width - 1) if clock else (width,)
    readings = rows[header], re.split(r"\s{2,}|\t", head[header].strip(" #%"))
    names = next((names for names in readings if len(names) in widths), rows[header])
    grid = _split(text, SPACES, max(map(len, rows)) + 2).fillna("")
    if clock and len(names) == width - 1:
        grid[clock - 1] = grid[clock - 1] + " " + grid[clock]
        grid = grid.drop(columns=clock).set_axis(range(grid.shape[1] - 1), axis=1)
    for position in grid.columns:
        grid.loc[header, position] = names[int(position)] if int(position) < len(names) else ""
    return grid
