"""Several tables that belong together, as the sheets of a workbook or the CSV files of a folder."""

import contextlib
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

import pandas as pd

from omjax.engine.result_files import XLSX_ROWS, as_table, write_csv, write_sheets
from omjax.errors import InputError
from omjax.files.atomic import check_writable, replacing

_OTHER_FILES = (".csv", ".tsv", ".txt", ".parquet", ".xls", ".xlsm", ".ods", ".json", ".yaml", ".png", ".svg", ".pdf")


def _is_workbook(target: Path) -> bool:
    return target.suffix.lower() == ".xlsx"


@contextlib.contextmanager
def prepared(target: Path, first_columns: Mapping[str, Sequence[str]]) -> Iterator[None]:
    """Refuse a target that cannot take the tables, before they are computed. A new folder stays only if it is used."""
    is_new = False
    try:
        if _is_workbook(target):
            check_writable(target)
        elif target.is_dir():
            for name, columns in first_columns.items():
                _check_replaceable(target / f"{name}.csv", columns)
        elif target.exists() or target.suffix.lower() in _OTHER_FILES:
            raise InputError(f"{target}: there are {len(first_columns)} tables. Name a folder, or an .xlsx file.")
        else:
            check_writable(target)
            target.mkdir()
            is_new = True
    except OSError as error:
        raise InputError(f"{target}: cannot be written: {error.strerror}.") from None
    try:
        yield
    finally:
        if is_new:
            with contextlib.suppress(OSError):
                target.rmdir()


def _check_replaceable(file: Path, columns: Sequence[str]) -> None:
    """Only the folder was named, so a file in it may be the user's own, such as a layout in turbines.csv."""
    check_writable(file)
    if file.is_file() and file.stat().st_size:
        with file.open(encoding="utf-8", errors="replace") as text:
            if re.findall(r"\w+", text.readline(1000))[: len(columns)] != list(columns):
                raise InputError(f"{file}: this file holds something else. Move it, or write to another folder.")


def write_tables(target: Path, frames: Mapping[str, pd.DataFrame]) -> None:
    """Write to a target that is `prepared`. No old file is replaced until all the new ones are whole."""
    if not _is_workbook(target):
        with contextlib.ExitStack() as files:
            for name, frame in frames.items():
                table = as_table(frame)
                write_csv(files.enter_context(replacing(target / f"{name}.csv")), table.schema, iter([table]))
        return
    for name, frame in frames.items():
        if len(frame) > XLSX_ROWS:
            raise InputError(
                f"{target}: the {len(frame):,} rows of {name} are past a sheet's limit of {XLSX_ROWS:,}. Nothing is "
                "written. Name a folder, for CSV files."
            )
    tables = {name: as_table(frame) for name, frame in frames.items()}
    with replacing(target) as partial:
        write_sheets(partial, {name: (table.schema, iter([table])) for name, table in tables.items()})
