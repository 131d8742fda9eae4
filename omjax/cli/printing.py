"""Tables and JSON on standard output."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from omjax.report.labels import format_metric

if TYPE_CHECKING:
    import pandas as pd

HEADLINES = ("availability", "teams", "opex", "total_cost", "lcoe", "benefit", "life_cycle_cost")
"""The metrics that a table of designs shows, of those that the model has."""


def print_json(value: Any) -> None:
    """Print one JSON value."""
    print(json.dumps(value, indent=2, allow_nan=False))


def records(table: "pd.DataFrame") -> list[dict[Any, Any]]:
    """The rows as plain data, with any index that has a name, and None for an empty cell."""
    flat = table.reset_index(drop=table.index.names == [None])
    return flat.astype(object).where(flat.notna(), None).to_dict("records")


def _shown(value: Any, form: str) -> str:
    """A cell in a format, or a dash if it has no value."""
    return "-" if value is None or value != value else format(value, form)


def print_records(title: str, columns: Mapping[str, tuple[str, str]], rows: Iterable[Mapping[Any, Any]]) -> None:
    """Print some keys of each row, each with its heading and format. Text, which has the format `s`, is set left."""
    cells = ([_shown(row[key], form) for key, (_, form) in columns.items()] for row in rows)
    align = "".join("l" if form == "s" else "r" for _, form in columns.values())
    print_table(title, [heading for heading, _ in columns.values()], cells, align)


def print_designs(title: str, table: "pd.DataFrame", metrics: Sequence[str]) -> None:
    """Print a design a row. The columns that are no metrics are its inputs and labels."""

    def cell(name: str, value: Any) -> str:
        if name in metrics:
            return format_metric(name, value)
        return f"{value:.6g}" if isinstance(value, float) else str(value)

    rows = ([cell(str(name), value) for name, value in row.items()] for row in table.to_dict("records"))
    print_table(title, list(table.columns), rows, "".join("l" if name == "alternative" else "r" for name in table))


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
