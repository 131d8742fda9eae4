"""The file, the picture and the JSON of an analysis."""

import contextlib
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

from omjax.cli import options
from omjax.cli.printing import print_json

if TYPE_CHECKING:
    import pandas as pd

    from omjax.scenario import Scenario

Out = Annotated[Path | None, typer.Option("--out", metavar="FILE", help="Write the table: .parquet, .csv or .xlsx.")]
Plot = Annotated[Path | None, typer.Option("--plot", metavar="FILE", help="Draw it: .png, .svg, .pdf or .jpg.")]


class Outputs(NamedTuple):
    """What is asked for, beside the printed table."""

    scenario: "Scenario"
    out: Path | None
    plot: Path | None
    as_json: bool

    @contextlib.contextmanager
    def working(self, doing: str, *inputs: Path | str | None) -> Iterator[None]:
        """Refuse files that cannot be written, and then show that work goes on."""
        from rich.console import Console

        from omjax.engine.result_files import check_target

        if self.out:
            options.check_not_an_input(self.out, *inputs, self.scenario._weather_file)
            check_target(self.out, 0)
        if self.plot:
            from omjax.report.pictures import check_plot_target

            check_plot_target(self.plot)
        with Console(stderr=True).status(doing):
            yield

    def deliver(self, table: "pd.DataFrame") -> None:
        """Write and draw the table, and print any JSON: its `rows`, and its `attrs`."""
        from omjax.engine.result_files import write_frame

        flat = table.reset_index(drop=table.index.name is None)
        details = {str(key): value for key, value in table.attrs.items()}
        if self.out:
            write_frame(self.out, flat, {"format": 1, **details, "scenario": self.scenario._to_data()})
            print(f"Written to {self.out}.", file=sys.stderr)
        if self.plot:
            from omjax.report.analysis_plots import plot

            plot(table, self.plot)
        if self.as_json:
            print_json({"rows": flat.astype(object).where(flat.notna(), None).to_dict("records"), **details})
