"""Streaming blocks of results to Parquet, CSV or xlsx."""

import itertools
import json
import math
import re
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from omjax.engine.runner import Columns
from omjax.errors import InputError
from omjax.files.atomic import check_writable, replacing

XLSX_ROWS = 1_048_575


def check_target(path: Path, rows: int) -> None:
    """Refuse a file that cannot take the results, before they are computed."""
    if path.suffix.lower() not in _WRITERS:
        raise InputError(f"{path}: the ending picks the format. Use .parquet, .csv or .xlsx.")
    if path.suffix.lower() == ".xlsx" and rows > XLSX_ROWS:
        raise InputError(f"{path}: {rows:,} rows are past a sheet's limit of {XLSX_ROWS:,}. Use .parquet or .csv.")
    check_writable(path)


def write_results(path: Path, blocks: Iterator[Columns], record: Mapping[str, Any]) -> None:
    """Write the blocks as one table. Parquet keeps `record` as JSON under the key `omjax`."""
    tables = (pa.table(block) for block in blocks)
    first = next(tables)
    schema = first.schema.with_metadata({"omjax": json.dumps(record)})
    with replacing(path) as partial:
        _WRITERS[path.suffix.lower()](partial, schema, itertools.chain([first], tables))


def write_frame(path: Path, frame: pd.DataFrame, record: Mapping[str, Any]) -> None:
    """Write a table that is in memory. NaN is an empty cell, and outside Parquet a time is ISO text."""
    table = as_table(frame, keeps_times=path.suffix.lower() == ".parquet")
    write_results(path, iter([dict(zip(table.column_names, table.columns, strict=True))]), record)


def as_table(frame: pd.DataFrame, keeps_times: bool = False) -> pa.Table:
    """A frame in the types that the writers take."""
    table = pa.Table.from_pandas(frame, preserve_index=False)
    for position, column in enumerate(table.schema):
        if pa.types.is_timestamp(column.type) and not keeps_times:
            text = np.datetime_as_string(table[position].to_numpy(), "s", "UTC")
            table = table.set_column(position, column.name, pa.array(text))
        elif column.type == pa.large_string():
            table = table.set_column(position, column.name, table[position].cast(pa.string()))
    return table


def _write_parquet(path: Path, schema: pa.Schema, tables: Iterator[pa.Table]) -> None:
    from pyarrow import parquet

    # The writer holds the description of every row group until the end, so the groups are made large.
    with parquet.ParquetWriter(path, schema, use_dictionary=False) as writer:
        while group := list(itertools.islice(tables, 2)):
            writer.write_table(pa.concat_tables(group))


def write_csv(path: Path, schema: pa.Schema, tables: Iterator[pa.Table]) -> None:
    """Write some blocks as one file."""
    from pyarrow import compute, csv

    # A spreadsheet takes a cell that starts like a formula for one, unless an apostrophe comes first.
    formula, as_text = r"^([=+\-@\t\r])", r"'\1"
    names = [re.sub(formula, as_text, name) for name in schema.names]
    header = pa.schema(zip(names, schema.types, strict=True))
    with csv.CSVWriter(path, header) as writer:
        for table in tables:
            columns = [
                compute.replace_substring_regex(column, formula, as_text) if column.type == pa.string() else column
                for column in table.columns
            ]
            writer.write_table(pa.table(columns, header))


def _write_xlsx(path: Path, schema: pa.Schema, tables: Iterator[pa.Table]) -> None:
    write_sheets(path, {"results": (schema, tables)})


def write_sheets(path: Path, sheets: Mapping[str, tuple[pa.Schema, Iterator[pa.Table]]]) -> None:
    """Write a workbook, with the blocks of each sheet under its name."""
    import tempfile

    import xlsxwriter

    with tempfile.TemporaryDirectory() as scratch:
        book = xlsxwriter.Workbook(path, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True})
        for name, (schema, tables) in sheets.items():
            _fill(book.add_worksheet(name), schema, tables)
        try:
            book.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise OSError(str(error)) from None


def _fill(sheet: Any, schema: pa.Schema, tables: Iterator[pa.Table]) -> None:
    sheet.freeze_panes(1, 0)
    for column, name in enumerate(schema.names):
        sheet.set_column(column, column, max(12, len(name) + 2))
        sheet.write_string(0, column, name)
    writers = [sheet.write_string if kind == pa.string() else sheet.write_number for kind in schema.types]
    batches = (batch for table in tables for batch in table.to_batches(4096))
    rows = (row for batch in batches for row in zip(*batch.to_pydict().values(), strict=True))
    for number, row in enumerate(rows, 1):
        for column, (write, value) in enumerate(zip(writers, row, strict=True)):
            if isinstance(value, float) and not math.isfinite(value):
                # A cell holds no such number, so it is text as in a CSV file, or empty for NaN.
                if math.isinf(value):
                    sheet.write_string(number, column, str(value))
            elif value is not None:
                write(number, column, value)


_WRITERS: dict[str, Callable[[Path, pa.Schema, Iterator[pa.Table]], None]] = {
    ".parquet": _write_parquet,
    ".csv": write_csv,
    ".xlsx": _write_xlsx,
}
