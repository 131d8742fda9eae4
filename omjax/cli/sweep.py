"""`omjax sweep`."""

import enum
import sys
import time
from collections.abc import Generator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from omjax.cli import options
from omjax.cli.printing import HEADLINES, print_designs, print_json
from omjax.errors import InputError
from omjax.report.labels import more_is_better

if TYPE_CHECKING:
    import pandas as pd

    from omjax.analysis.summary import BestRows, Curves, Ranking, Surface
    from omjax.analysis.sweep import DesignSource, Sweep
    from omjax.engine.compiled import Columns
    from omjax.scenario import Scenario

_MOST_SHOWN = 6
_MOST_CURVES = 16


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
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help="Draw lines, a heat map or a ranking.")] = None,
    precision: Annotated[Precision, typer.Option(help="Double is slower.")] = Precision.SINGLE,
    model: options.ModelName = None,
    weather: options.Weather = None,
    alternative: options.Alternative = None,
    changes: options.Changes = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Evaluate a grid, a Sobol sample or a table of designs, and rank any alternatives."""
    from omjax.analysis.summary import BestRows, Ranking
    from omjax.analysis.sweep import Sweep
    from omjax.engine.compiled import unknown_metric
    from omjax.engine.designs import whole_option
    from omjax.engine.result_files import check_target, write_results

    scenario = options.scenario_from(source, changes, model, weather, alternative)
    if minimize and maximize:
        raise InputError("give --minimize or --maximize, not both.")
    wanted = [name.strip() for names in metrics or () for name in names.split(",") if name.strip()]
    run = Sweep(
        scenario,
        _designs(scenario, changes, vary, samples, designs),
        None if samples is None else whole_option("--samples", samples, 1),
        [*wanted, *filter(None, [minimize, maximize])] if metrics else None,
        None,
        "double" if precision is Precision.DOUBLE else "single",
        seed,
        weather,
    )
    metric = minimize or maximize or ("lcoe" if "lcoe" in run.metrics else run.metrics[0])
    if metric not in run.metrics:
        raise InputError(unknown_metric(metric, run.metrics))
    highest = bool(maximize) or (not minimize and more_is_better(metric))
    if out:
        options.check_not_an_input(out, designs, source, scenario._weather_file)
        check_target(out, run.count)
    if plot:
        from omjax.report.pictures import check_plot_target

        check_plot_target(plot)

    best, ranking = BestRows(metric, highest, top), Ranking(run.alternatives, metric, highest)
    drawn = _to_draw(run, ranking) if plot else None
    started = time.perf_counter()
    blocks = _watched(run, list(dict.fromkeys([best, *[ranking] * bool(run.alternatives), *filter(None, [drawn])])))
    try:
        if out:
            write_results(out, blocks, run.record)
        for _ in blocks:
            pass
    finally:
        blocks.close()
    written = f", written to {out}" if out else ". Name a file with --out to keep them all"
    print(f"{run.count:,} designs in {time.perf_counter() - started:.1f} s{written}.", file=sys.stderr)
    if plot and drawn:
        from omjax.report.plots import plot_sweep

        plot_sweep(drawn, scenario, plot)
    if as_json:
        summary = {"designs": run.count, "ranked_by": metric, "out": out and str(out)}
        ranked = {"alternatives": ranking.table().to_dict("records")} if run.alternatives else {}
        print_json(summary | {"best": best.table().to_dict("records")} | ranked)
        return
    order = f"{'highest' if highest else 'lowest'} {metric}"
    if run.designs.count > 1 or not run.alternatives:
        _print_rows(f"The {order}", best.table(), run.metrics, metric)
    if run.alternatives:
        _print_rows(f"The alternatives, from the {order}", ranking.table(), run.metrics, metric)


def _designs(
    scenario: "Scenario", changes: list[str] | None, vary: list[str] | None, samples: str | None, table: Path | None
) -> "DesignSource":
    from omjax.cli import ranges

    if (vary and table) or not (vary or table or scenario.alternatives):
        raise InputError("give either --vary PATH=VALUES, once for each input, or --designs TABLE.")
    scenario = options.first_alternative(scenario, changes)
    return table or (ranges.grid if samples is None else ranges.bounds)(scenario, vary)


def _to_draw(run: "Sweep", ranking: "Ranking") -> "Surface | Curves | Ranking":
    from omjax.analysis.summary import Curves, Surface

    if not run.alternatives:
        return Surface(run.designs, ranking.metric, ranking.maximize)
    if len(run.designs.paths) == 1 and run.designs.count > 1 and len(run.alternatives) <= _MOST_CURVES:
        return Curves(run.alternatives, run.designs, ranking.metric, ranking.maximize)
    return ranking


def _watched(
    run: "Sweep", summaries: "Sequence[BestRows | Ranking | Surface | Curves]"
) -> "Generator[Columns, None, None]":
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
            progress.update(bar, description=f"{run.count:,} designs", total=run.count, advance=done)
            yield block


def _print_rows(title: str, table: "pd.DataFrame", metrics: list[str], ranked_by: str) -> None:
    shown = metrics if len(metrics) <= _MOST_SHOWN else [m for m in metrics if m in (*HEADLINES, ranked_by)]
    print_designs(title, table[[name for name in table.columns if name not in metrics] + shown], shown)
