"""From the cells of a text file or a spreadsheet to its columns, by its header and the lines around that."""

import datetime
import itertools
import re
from collections.abc import Iterable, Iterator, Sequence

import pandas as pd

from omjax.errors import InputError
from omjax.files.delimited import SPACES
from omjax.files.grids import Grid, read_grid
from omjax.files.headers import COMMENT, HEAD_ROWS, HeaderScore, column_name
from omjax.files.tables import check_unnamed, rows_under
from omjax.files.text import Content
from omjax.files.units import unit_named
from omjax.weather.quantities import QUANTITIES
from omjax.weather.reading.legend import with_legend
from omjax.weather.reading.names import meaning_of
from omjax.weather.reading.options import Options, zone_in
from omjax.weather.reading.sheet import NoWeatherError, Sheet, distinct

_OFFSET = re.compile(r"(?i)utc.?offset.?seconds")
_MOST_NOTE_ROWS = 3
_DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d\d")
_NO_NAME = re.compile(r"[-+\d.,;: \t]*$|[^(\[]*(=| : )")
"""Numbers, or a line of a legend."""
_NUMBER = re.compile(r"[+-]?[.,]?\d+($|[^\sa-zA-Z])")


def sheet_of_table(data: Content, name: str, options: Options) -> Sheet:
    """The columns of delimited text or of a spreadsheet."""
    named = {column.lower() for _, columns in options.columns for column in columns if not column.isdecimal()}

    def header_score(names: Sequence[str]) -> int:
        """The number of different things that a row names. A row of data names none, though MM is a month."""
        if any(map(_DATE.match, names)):
            return 0
        names = [name for name in names if len(name) < 150]
        meanings = (meaning_of(name) for name in names if not _NO_NAME.match(name))
        things = {(meaning.kind, meaning.height_m) for meaning in meanings if meaning.kind}
        if sum(bool(_NUMBER.match(name)) for name in names[:3]) > 1 or (names and _NUMBER.match(names[0])):
            things = things if sum(kind in QUANTITIES for kind, _ in things) and len(things) > 1 else set()
        return len(things) + len(named & {name.lower() for name in names if not meaning_of(name).kind})

    try:
        grid = read_grid(data, name, header_score, in_blocks=True)
    except InputError as error:
        raise NoWeatherError(*error.problems) from None
    try:
        return _sheet_of_grid(grid._replace(header=_fitting_header(grid, header_score)), name)
    except InputError as error:
        if options.columns or _names_a_quantity(grid.cells.iloc[grid.header]):
            raise
        raise NoWeatherError(*error.problems) from None


def offset_zone(seconds: str | float) -> datetime.tzinfo:
    """The zone that is so far ahead of UTC."""
    return datetime.timezone(datetime.timedelta(seconds=float(seconds)))


def _names_a_quantity(row: Iterable[str]) -> bool:
    return any(meaning_of(cell).kind in QUANTITIES for cell in row)


def _is_data(row: Iterable[str]) -> bool:
    return any(_NUMBER.match(cell) and not unit_named(cell) for cell in row)


def _fitting_header(grid: Grid, header_score: HeaderScore) -> int:
    """A title may name more than the header does, but only the header is as wide as the data."""
    rows = grid.cells.iloc[grid.header : grid.header + HEAD_ROWS].to_numpy().tolist()
    widths = [max(at for at, cell in enumerate(row) if cell) for row in rows]
    first = next((at for at, row in enumerate(rows) if at and _is_data(row) and not COMMENT.match(row[0])), 0)
    width = max(widths[first : first + 20])
    scores = {at: header_score(list(filter(None, rows[at]))) for at in range(first) if widths[at] == width}
    fitting = [at for at, score in scores.items() if score and (_names_a_quantity(rows[at]) or widths[0] < width)]
    return grid.header + (0 if 0 in scores else max(fitting, key=scores.__getitem__, default=0))


def _sheet_of_grid(grid: Grid, name: str) -> Sheet:
    cells, header, separator, _, rest = grid
    above: list[list[str]] = cells.iloc[:header].to_numpy().tolist()
    if any(_OFFSET.fullmatch(cell) for row in above for cell in row):
        (cells, rest), header = _longest_table(cells, header, rest), 0
    names = [column_name(cell) for cell in cells.iloc[header]]
    if not any(re.search(r"[^\W\d_]{2}", cell) or meaning_of(cell).kind for cell in names):
        header, names = -1, [""] * len(names)
    heading = cells.iloc[max(header, 0) : header + 1]
    body, notes, remarks = _take_notes(cells.iloc[header + 1 :], names, separator, name)
    if above and all(unit_named(cell) for cell in above[-1] if cell):
        notes = {position: [cell.strip("()[]")] for position, cell in enumerate(above[-1]) if cell} | notes
    body = _data_rows(heading, body, name)
    if _mark_is_a_cell(names, body):
        names, notes = [*names[1:], ""], {position - 1: words for position, words in notes.items() if position}
    # NDBC has short rows, but they lack only the tide.
    must_be_full = separator == SPACES and "WVHT" not in map(str.upper, names)
    check_unnamed(body, names, name)
    counts = _full_rows(pd.Series(), body, name) if must_be_full else None
    while not names[-1] and not (body.iloc[:, -1] != "").any() and len(names) > 1:
        names, body = names[:-1], body.iloc[:, :-1]
    titles, places = distinct(COMMENT.sub("", column).strip() for column in names), body.columns

    def later(counts: "pd.Series[int] | None") -> Iterator[pd.DataFrame]:
        for block in rest:
            rows = _data_rows(heading, block[[*cells.columns, *block.columns.difference(cells.columns)]], name)
            check_unnamed(rows, [*names, *[""] * (rows.shape[1] - len(names))], name)
            counts = None if counts is None else _full_rows(counts, rows, name)
            yield rows[places].set_axis(titles, axis=1)

    joint = separator if separator in (",", ";", SPACES) else ";"
    lines = [joint.join(filter(None, row)) for row in [*remarks, *above]]
    sheet = Sheet(
        name,
        body.set_axis(titles, axis=1),
        {titles[at]: "; ".join(filter(None, words)) for at, words in notes.items() if at < len(titles)},
        zone=_zone_above(above),
        rest=later(counts),
    )
    return with_legend(sheet, lines)


def _data_rows(heading: pd.DataFrame, block: pd.DataFrame, name: str) -> pd.DataFrame:
    """Without comments, repeats of the header and a last row of totals."""
    if len(heading) and (block.iloc[:, 0] == heading.iloc[0, 0]).any():
        block = block[~(block[heading.columns] == heading.iloc[0]).all(axis=1)]
    # With a look ahead for #N/A, pandas would leave Arrow and match each cell in Python.
    comments = block.iloc[:, 0].str.match(r"(#($|[^N]|N[^/])|[%!]|//)")
    return rows_under(block[~comments] if comments.any() else block, -1, name)


def _mark_is_a_cell(names: list[str], body: pd.DataFrame) -> bool:
    """A separator after the header's comment mark moves each name one column on, unless # heads the rows' numbers."""
    if len(names) < 3 or not names[0] or COMMENT.sub("", names[0]) or body.empty:
        return False
    last = max(position for position, name in enumerate(names) if name)
    counts = pd.to_numeric(body.iloc[:2, 0], errors="coerce").tolist()
    return counts not in ([0, 1], [1, 2]) and not (body.iloc[:, last] != "").any()


def _take_notes(
    body: pd.DataFrame, names: list[str], separator: str, name: str
) -> tuple[pd.DataFrame, dict[int, list[str]], list[list[str]]]:
    """The rows of data, by column what the rows of text above them say, which is mostly a unit, and any comments."""
    notes: dict[int, list[str]] = {}
    remarks, taken, left = [], 0, _MOST_NOTE_ROWS
    for row in body.iloc[:HEAD_ROWS].to_numpy().tolist():
        cells = {at: COMMENT.sub("", cell).strip("()[] ") for at, cell in enumerate(row) if cell}
        fits = separator != SPACES or len(cells) == sum(map(bool, names))
        has_units = any(map(unit_named, cells.values()))
        if COMMENT.match(row[0]) and not (has_units and (fits or not _is_prose(cells.values()))):
            remarks.append(row)
        elif _is_data(row) or not left:
            break
        elif fits:
            left -= 1
            for position, cell in cells.items():
                notes.setdefault(position, []).append(cell)
        elif has_units:
            raise InputError(
                f"{name} row {body.index[taken]}: it has {len(cells)} units for {sum(map(bool, names))} columns, so "
                "they cannot be matched. Write - for a column that has none."
            )
        taken += 1
    return body.iloc[taken:], notes, remarks


def _is_prose(words: Iterable[str]) -> bool:
    are_units = [bool(unit_named(word)) for word in words if word]
    return 2 * sum(are_units) < len(are_units)


def _longest_table(
    cells: pd.DataFrame, header: int, rest: Iterable[pd.DataFrame]
) -> tuple[pd.DataFrame, Iterable[pd.DataFrame]]:
    """Open-Meteo writes a table each for its current, hourly and daily values."""

    def starts_in(block: pd.DataFrame) -> list[int]:
        return (block.iloc[:, 0].str.lower() == "time").to_numpy(bool).nonzero()[0].tolist()

    def up_to_the_next() -> Iterator[pd.DataFrame]:
        for block in rest:
            yield block.iloc[: min(ends := starts_in(block), default=None)]
            if ends:
                return

    starts = starts_in(cells) or [header]
    start, stop = max(zip(starts, [*starts[1:], len(cells)], strict=True), key=lambda ends: ends[1] - ends[0])
    return cells.iloc[start:stop], up_to_the_next() if stop == len(cells) else ()


def _full_rows(earlier: "pd.Series[int]", block: pd.DataFrame, name: str) -> "pd.Series[int]":
    """How many values the last two rows have. Between spaces an empty cell leaves no trace, so rows must be alike.

    The last row of a file may be cut short.
    """
    own = (block != "").sum(axis=1)
    counts = pd.concat([earlier, own]) if len(earlier) else own
    whole = counts.iloc[:-1]
    if len(whole) and (short := whole < whole.max()).any():
        raise InputError(
            f"{name} row {short.idxmax()}: it has {whole[short].iloc[0]} values where others have {whole.max()}, "
            "so they cannot be matched to the columns. Write NaN for a missing value."
        )
    return counts.iloc[-2:]


def _zone_above(above: list[list[str]]) -> datetime.tzinfo | None:
    """The zone in Open-Meteo's first rows, or in a line such as "Time zone: UTC+1"."""
    for row, below in itertools.pairwise(above):
        for name, offset in zip(row, below, strict=True):
            if _OFFSET.fullmatch(name) and re.fullmatch(r"[+-]?\d{1,5}([.,]0)?", offset):
                return offset_zone(offset.replace(",", "."))
    # NREL's WIND Toolkit gives the zone of the site before that of the data.
    titles = "\n".join(" ".join(row) for row in above)
    stated = re.search(r"(?i)(?<!site )(?:time ?zone|zeitzone)[ :=]*(\S+(?: ?[+\u2212-] ?[\d:.]+)?)", titles)
    return zone_in(stated[1]) if stated else None
