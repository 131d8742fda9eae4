"""The file, the picture and the JSON of an analysis."""

import contextlib
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

import omjax
from omjax.cli import options
from omjax.cli.printing import print_json, records
from omjax.report.targets import check_plot_target, check_table_target

if TYPE_CHECKING:
    import pandas as pd

Out = Annotated[Path | None, typer.Option("--out", metavar="FILE", help="Write the table: .parquet, .csv or .xlsx.")]
Plot = Annotated[Path | None, typer.Option("--plot", metavar="FILE", help="Draw it: .png, .svg, .pdf or .jpg.")]


@contextlib.contextmanager
def progress_bar(doing: str) -> Iterator[Callable[[int, int, str], None]]:
    """A function that shows a bar in a terminal. In a log, each new stage is a line."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

    console, said = Console(stderr=True), {""}
    columns = "{task.description}", BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bars:
        bar = bars.add_task(doing, total=None)

        def show(done: int, total: int, message: str) -> None:
            bars.update(bar, description=message or doing, total=total, completed=done)
            if not console.is_terminal and message not in said:
                said.add(message)
                print(f"{message}.", file=sys.stderr)

        yield show


class Outputs(NamedTuple):
    """What is asked for, beside the printed table."""

    scenario: "omjax.Scenario"
    out: Path | None
    plot: Path | None
    as_json: bool

    @contextlib.contextmanager
    def working(self, doing: str, *inputs: Path | str | None) -> Iterator[None]:
        """Refuse files that cannot be written, and then show that work goes on."""
        from rich.console import Console

        if self.out:
            options.check_not_an_input(self.out, *inputs, *self.scenario._files)
            check_table_target(self.out)
        if self.plot:
            check_plot_target(self.plot)
        with Console(stderr=True).status(doing):
            yield

    def deliver(self, table: "pd.DataFrame") -> None:
        """Write and draw the table, and print any JSON: its `rows`, and its `attrs`."""
        if self.out:
            omjax.write_table(table, self.out, scenario=self.scenario)
            print(f"Written to {self.out}.", file=sys.stderr)
        if self.plot:
            omjax.plot(table, self.plot)
        if self.as_json:
            print_json({"rows": records(table), **{str(key): value for key, value in table.attrs.items()}})
