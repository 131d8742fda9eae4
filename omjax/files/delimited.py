"""Splitting text into rows and cells, at whichever separator it uses."""

import contextlib
import csv
import io
import itertools
import re
import statistics
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import compute

from omjax.errors import InputError
from omjax.files.headers import COMMENT, HEAD_ROWS, HeaderScore, find_header
from omjax.files.units import unit_named

SPACES = " "
"""The separator of a table whose cells are set apart by any white space."""

_SEPARATORS = ",;\t|"
_NO_SEPARATOR = "\x1f"
_CLOCK = r"\d\d?:\d\d\S*"


class Split(NamedTuple):
    """Text as trimmed cells, a row for each line."""

    blocks: Iterator[pd.DataFrame]
    separator: str
    header_width: int
    """The number of cells on the header's line, with the empty ones."""


def split_text(blocks: Iterator[str], name: str, header_score: HeaderScore) -> Split:
    """The cells of each block of lines. The first block tells how all are split."""
    text = next(blocks)
    head = text[: 10_000 * HEAD_ROWS].split("\n", HEAD_ROWS + 20)[: HEAD_ROWS + 20]
    blocks = itertools.chain([text], blocks)

    def fit(separator: str) -> tuple[bool, bool, int, int]:
        rows = _split_head(head, separator)
        header, score = find_header(rows, header_score)
        width = len(rows[header])
        below = [len(row) for row in rows[header + 1 :] if row]
        # A legend above the table may have a separator of its own, which the rows of data do not have.
        data = [len(row) for row in rows[header + 1 :] if row and not COMMENT.match(row[0])]
        splits = width > 1 and (not below or max(below) > 1)
        return splits, 2 * data.count(1) <= len(data), score, below.count(width)

    with _refusing(name):
        fits = {separator: fit(separator) for separator in (*_SEPARATORS, SPACES)}
        separator = max(_SEPARATORS, key=fits.__getitem__)
        splits, splits_data, score, _ = fits[separator]
        is_legend = fits[SPACES][1] and not splits_data and fits[SPACES][2] > 1
        if fits[SPACES][0] and (not splits or is_legend or score < min(2, fits[SPACES][2] - 1)):
            return Split(_split_at_spaces(blocks, head, name, header_score), SPACES, 0)
        if not splits or (score == 0 and find_header([[line] for line in head], header_score)[1]):
            # One column: a comma in it is a decimal mark.
            separator = _NO_SEPARATOR
        rows = _split_head(head, separator)
    cells = (_split(block, separator, max(map(len, rows)) + 1, name) for block in blocks)
    return Split(cells, separator, len(rows[find_header(rows, header_score)[0]]))


@contextlib.contextmanager
def _refusing(name: str) -> Iterator[None]:
    try:
        yield
    except (csv.Error, pd.errors.ParserError) as error:
        reason = str(error).rpartition("C error: ")[2].strip()
        raise InputError(f"{name}: cannot be read as a table: {reason}.") from None


def trimmed(cells: pd.DataFrame) -> pd.DataFrame:
    """Text with no space around it, and empty where there is none."""
    return cells.fillna("").apply(lambda column: column.str.strip())


def _split_head(head: Sequence[str], separator: str) -> list[list[str]]:
    if separator == SPACES:
        return [_words(line) for line in head]
    return list(csv.reader(head, delimiter=separator, skipinitialspace=True))


def _words(line: str) -> list[str]:
    """A unit in brackets stays with the word before it."""
    words = re.findall(r'"[^"]*"|[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])*|\S+', COMMENT.sub("", line))
    return [word.strip('"') for word in words]


def _split(text: str, separator: str, width: int, name: str) -> pd.DataFrame:
    """The first `width` cells of each row, trimmed. Arrow is much faster than pandas, but knows no quotes here."""
    if '"' in text:
        with _refusing(name):
            cells = pd.read_csv(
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
        return trimmed(cells)
    lines = compute.split_pattern(pa.array([text.removesuffix("\n")], pa.large_string()), "\n").flatten()
    if separator == SPACES:
        rows = compute.utf8_split_whitespace(compute.utf8_trim_whitespace(lines), max_splits=width - 1)
    else:
        rows = compute.split_pattern(lines, separator, max_splits=width - 1)
    values = pa.concat_arrays([compute.utf8_trim_whitespace(rows.values), pa.array([""], pa.large_string())])
    offsets, columns = np.asarray(rows.offsets), {}
    for position in range(width):
        index = offsets[:-1] + position
        columns[position] = values.take(np.where(index < offsets[1:], index, len(values) - 1)).to_pandas()
    return pd.DataFrame(columns, copy=False)


def _split_at_spaces(
    blocks: Iterator[str], head: Sequence[str], name: str, header_score: HeaderScore
) -> Iterator[pd.DataFrame]:
    """Names, units and times may hold spaces themselves, so the header is fitted to the rows below it."""
    rows = _split_head(head, SPACES)
    header, _ = find_header(rows, header_score)
    lines = list(enumerate(head))[header + 1 :]
    below = [rows[number] for number, line in lines if rows[number] and not COMMENT.match(line)] or [rows[header]]
    width = statistics.mode(map(len, below))
    typical = next(row for row in reversed(below) if len(row) == width)
    clock = next((i for i, cell in enumerate(typical) if i and re.fullmatch(_CLOCK, cell)), None)
    widths = (width, width - 1) if clock else (width,)
    readings = rows[header], re.split(r"\s{2,}|\t", COMMENT.sub("", head[header]).strip())
    names = next((names for names in readings if len(names) in widths), rows[header])
    headings = {header: names}
    for number, line in itertools.takewhile(lambda line: not re.match(r'\s*"?\d', line[1]), lines[:3]):
        units = re.findall(r"[(\[][^)\]]*[)\]]|\S+", COMMENT.sub("", line))
        if len(units) == len(names) and any(map(unit_named, units)):
            headings[number] = units
    for block in blocks:
        grid = _split(block, SPACES, max(map(len, rows)) + 2, name)
        if clock and len(names) == width - 1:
            grid[clock - 1] = (grid[clock - 1] + " " + grid[clock]).str.strip()
            grid = grid.drop(columns=clock).set_axis(range(grid.shape[1] - 1), axis=1)
        while headings:
            number, cells = headings.popitem()
            grid.loc[number] = [*map(str.strip, cells), *[""] * grid.shape[1]][: grid.shape[1]]
        yield grid
