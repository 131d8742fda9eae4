"""Tables and JSON on standard output."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any


def print_json(value: Any) -> None:
    """Print one JSON value."""
    print(json.dumps(value, indent=2, allow_nan=False))


def _shown(value: Any, form: str) -> str:
    """A cell in a format, or a dash if it has no value."""
    return "-" if value is None or value != value else format(value, form)


def print_records(title: str, columns: Mapping[str, tuple[str, str]], rows: Iterable[Mapping[Any, Any]]) -> None:
    """Print some keys of each row, each with its heading and format. Text, which has the format `s`, is set left."""
    cells = ([_shown(row[key], form) for key, (_, form) in columns.items()] for row in rows)
    align = "".join("l" if form == "s" else "r" for _, form in columns.values())
    print_table(title, [heading for heading, _ in columns.values()], cells, align)


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]], align: str) -> None:
    """Print columns, aligned by one letter each, `l` or `r`. No cell is ever cut or read as markup."""
    from rich import box
    from rich.console import Console
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, show_header=any(header), show_edge=False, pad_edge=False)
    for name, side in zip(header, align, strict=True):
        table.add_column(name, justify="right" if side == "r" else "left", no_wrap=True)
    for row in rows:
        table.add_row(*row)
    console = Console(width=100_000, markup=False, emoji=False, highlight=False)
    if title:
        console.print(title, style="bold")
    console.print(table)
    console.print()
