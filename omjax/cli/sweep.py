"""`omjax sweep`."""

import enum
import sys
import time
from collections.abc import Generator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from omjax.cli import options
from omjax.cli.printing import print_json, print_table
from omjax.errors import InputError
from omjax.report.labels import format_metric, more_is_better

if TYPE_CHECKING:
    import pandas as pd

    from omjax.analysis.summary import BestRows, Surface
    from omjax.analysis.sweep import DesignSource, Sweep
    from omjax.engine.compiled import Columns
    from omjax.scenario import Scenario

_HEADLINES = ("availability", "opex", "total_cost", "lcoe")
_MOST_SHOWN = 6


class Precision(enum.StrEnum):
    SINGLE = "single"
    DOUBLE = "double"


def sweep(
    source: options.Source,
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="PATH=VALUES", help="LO:HI:N or A,B,C for a grid; LO:HI with --samples. Repeatable."),
    ] = None,
    samples: Annotated[str | None, typer.Option(metavar="N", help="Draw this many Sobol points.")] = None,
    designs: Annotated[Path | None, typer.Option(metavar="TABLE", help="CSV, xlsx or Parquet, a design a row.")] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write all rows: .parquet, .csv or .xlsx.")] = None,
    metrics: Annotated[list[str] | None, typer.Option(metavar="A,B", help="Keep only these metrics.")] = None,
    minimize: Annotated[str | None, typer.Option(metavar="METRIC", help="Rank and plot by it; default lcoe.")] = None,
    maximize: Annotated[str | None, typer.Option(metavar="METRIC", help="The same, highest first.")] = None,
    top: Annotated[int, typer.Option(metavar="N", min=1, help="How many of the best rows to print.")] = 10,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help="Draw a line or a heat map.")] = None,
    precision: Annotated[Precision, typer.Option(help="Double is slower.")] = Precision.SINGLE,
    model: options.ModelName = None,
    weather: options.Weather = None,
    changes: options.Changes = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Evaluate a grid, a Sobol sample or a table of designs."""
    from omjax.analysis.summary import BestRows, Surface
    from omjax.analysis.sweep import Sweep
    from omjax.engine.compiled import unknown_metric
    from omjax.engine.designs import whole_option
    from omjax.engine.result_files import check_target, write_results

    scenario = options.scenario_from(source, changes, model, weather)
    if minimize and maximize:
        raise InputError("give --minimize or --maximize, not both.")
    wanted = [name.strip() for names in metrics or () for name in names.split(",") if name.strip()]
    run = Sweep(
        scenario,
        _designs(scenario, vary, samples, designs),
        None if samples is None else whole_option("--samples", samples, 1),
        [*wanted, *filter(None, [minimize, maximize])] if metrics else None,
        None,
        "double" if precision is Precision.DOUBLE else "single",
        seed,
    )
    metric = minimize or maximize or ("lcoe" if "lcoe" in run.metrics else run.metrics[0])
    if metric not in run.metrics:
        raise InputError(unknown_metric(metric, run.metrics))
    highest = bool(maximize) or (not minimize and more_is_better(metric))
    if out:
        options.check_not_an_input(out, designs, source, scenario._weather_file)
        check_target(out, run.designs.count)
    if plot:
        from omjax.report.pictures import check_plot_target
        from omjax.report.plots import plot_surface

        check_plot_target(plot)

    best, surface = BestRows(metric, highest, top), Surface(run.designs, metric, highest) if plot else None
    started = time.perf_counter()
    blocks = _watched(run, [best, surface] if surface else [best])
    try:
        if out:
            write_results(out, blocks, run.record)
        for _ in blocks:
            pass
    finally:
        blocks.close()
    written = f", written to {out}" if out else ". Name a file with --out to keep them all"
    print(f"{run.designs.count:,} designs in {time.perf_counter() - started:.1f} s{written}.", file=sys.stderr)
    if plot and surface:
        plot_surface(surface, scenario, plot)
    if as_json:
        summary = {"designs": run.designs.count, "ranked_by": metric, "out": out and str(out)}
        print_json(summary | {"best": best.table().to_dict("records")})
    else:
        _print_best(best.table(), run.metrics, metric, highest)


def _designs(scenario: "Scenario", vary: list[str] | None, samples: str | None, table: Path | None) -> "DesignSource":
    from omjax.cli import ranges

    if bool(vary) == bool(table):
        raise InputError("give either --vary PATH=VALUES, once for each input, or --designs TABLE.")
    return table or (ranges.grid if samples is None else ranges.bounds)(scenario, vary)


def _watched(run: "Sweep", summaries: "Sequence[BestRows | Surface]") -> "Generator[Columns, None, None]":
    """The sweep's blocks, each shown to the summaries and counted on the progress bar."""
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as progress:
        bar = progress.add_task("Compiling", total=None)
        for block in run.blocks():
            for summary in summaries:
                summary.add(block)
            done = len(block[run.metrics[0]])
            progress.update(bar, description=f"{run.designs.count:,} designs", total=run.designs.count, advance=done)
            yield block


def _print_best(table: "pd.DataFrame", metrics: list[str], ranked_by: str, highest: bool) -> None:
    shown = metrics if len(metrics) <= _MOST_SHOWN else [m for m in metrics if m in (*_HEADLINES, ranked_by)]
    names = [name for name in table.columns if name not in metrics] + shown

    def cell(name: str, value: Any) -> str:
        return (
            format_metric(name, value)
            if name in metrics
            else f"{value:.6g}"
            if isinstance(value, float)
            else str(value)
        )

    rows = ([cell(name, row[name]) for name in names] for row in table.to_dict("records"))
    print_table(f"The {'highest' if highest else 'lowest'} {ranked_by}", names, rows, "r" * len(names))
