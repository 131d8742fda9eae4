"""`omjax sweep`."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from omjax.analysis.metric_kinds import more_is_better
from omjax.cli import options
from omjax.cli.printing import HEADLINES, print_designs, print_json
from omjax.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

    from omjax.analysis.summary import BestRows, Curves, Ranking, Surface
    from omjax.analysis.sweep import Sweep
    from omjax.engine.runner import Columns

_MOST_SHOWN = 6
_MOST_CURVES = 16


def sweep(
    source: options.Source,
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="PATH=VALUES", help="LO:HI:N or A,B,C for a grid; LO:HI with --samples. Repeatable."),
    ] = None,
    samples: Annotated[str | None, typer.Option(metavar="N", help="Draw this many Sobol points.")] = None,
    designs: Annotated[Path | None, typer.Option(metavar="TABLE", help="CSV, xlsx or Parquet, a design a row.")] = None,
    target: Annotated[
        str | None,
        typer.Option("--out", metavar="FILE", help="Write all rows: .parquet, .csv, .xlsx, or a FOLDER/ that resumes."),
    ] = None,
    metrics: Annotated[list[str] | None, typer.Option(metavar="A,B", help="Keep only these metrics.")] = None,
    minimize: Annotated[str | None, typer.Option(metavar="METRIC", help="Rank and plot by it; default lcoe.")] = None,
    maximize: Annotated[str | None, typer.Option(metavar="METRIC", help="The same, highest first.")] = None,
    top: Annotated[int, typer.Option(metavar="N", min=1, help="How many of the best rows to print.")] = 10,
    plot: Annotated[Path | None, typer.Option(metavar="FILE", help="Draw lines, a heat map or a ranking.")] = None,
    precision: options.PrecisionName = options.Precision.SINGLE,
    device: options.Device = None,
    cluster: options.Cluster = None,
    model: options.ModelName = None,
    weather: options.Weather = None,
    alternative: options.Alternative = None,
    changes: options.Changes = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Evaluate a grid, a Sobol sample or a table of designs, and rank any alternatives."""
    from omjax.analysis.evaluate import warn_of_overload
    from omjax.analysis.summary import BestRows, Ranking
    from omjax.analysis.sweep import Sweep
    from omjax.cli import ranges
    from omjax.engine.hardware import Hardware
    from omjax.engine.metric_choice import one_metric
    from omjax.engine.result_files import check_target, write_results
    from omjax.engine.result_folder import names_a_folder

    scenario = options.scenario_from(source, changes, model, weather, alternative)
    if minimize and maximize:
        raise InputError("give --minimize or --maximize, not both.")
    wanted = options.names(metrics)
    run = Sweep(
        scenario,
        ranges.designs(scenario, changes, vary, samples, designs),
        options.count("--samples", samples),
        [*wanted, *filter(None, [minimize, maximize])] if metrics else None,
        None,
        precision.value,
        seed,
        weather,
        Hardware(device, cluster),
    )
    metric = one_metric(minimize or maximize or None, run.metrics)
    highest = bool(maximize) or (not minimize and more_is_better(metric))
    out, to_folder = Path(target) if target else None, bool(target and names_a_folder(target))
    if out and not to_folder:
        options.check_not_an_input(out, designs, source, scenario._weather_file)
        check_target(out, run.count)
    if plot:
        from omjax.report.pictures import check_plot_target

        check_plot_target(plot)

    best, ranking = BestRows(metric, highest, top), Ranking(run.alternatives, metric, highest)
    drawn = _to_draw(run, ranking) if plot else None
    started = time.perf_counter()
    summaries = list(dict.fromkeys([best, *[ranking] * bool(run.alternatives), *filter(None, [drawn])]))
    folder = run.folder(out) if out and to_folder else None
    if folder and (done := folder.parts - len(folder.missing)):
        print(f"{out} already holds {done:,} of {folder.parts:,} parts.", file=sys.stderr)
    with _watching(run, summaries) as watch, contextlib.closing(run.blocks()) as blocks:
        if folder:
            run.fill(folder, watch)
        elif out:
            write_results(out, map(watch, blocks), run.record)
        else:
            for block in blocks:
                watch(block)
    written = f", written to {out}" if out else ". Name a file with --out to keep them all"
    print(f"{run.count:,} designs in {time.perf_counter() - started:.1f} s{written}.", file=sys.stderr)
    warn_of_overload(best.table().iloc[0], next(iter(run.cases.values())).model, "Best design: ")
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


def _to_draw(run: "Sweep", ranking: "Ranking") -> "Surface | Curves | Ranking":
    from omjax.analysis.summary import Curves, Surface

    if not run.alternatives:
        return Surface(run.designs, ranking.metric, ranking.maximize)
    if len(run.designs.paths) == 1 and run.designs.count > 1 and len(run.alternatives) <= _MOST_CURVES:
        return Curves(run.alternatives, run.designs, ranking.metric, ranking.maximize)
    return ranking


@contextlib.contextmanager
def _watching(
    run: "Sweep", summaries: "Sequence[BestRows | Ranking | Surface | Curves]"
) -> "Iterator[Callable[[Columns], Columns]]":
    """A function that shows a block to the summaries, counts it on the progress bar, and gives it back."""
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as progress:
        bar = progress.add_task("Compiling", total=None)

        def watch(block: "Columns") -> "Columns":
            for summary in summaries:
                summary.add(block)
            done = len(block[run.metrics[0]])
            progress.update(bar, description=f"{run.count:,} designs", total=run.count, advance=done)
            return block

        yield watch


def _print_rows(title: str, table: "pd.DataFrame", metrics: list[str], ranked_by: str) -> None:
    shown = metrics if len(metrics) <= _MOST_SHOWN else [m for m in metrics if m in (*HEADLINES, ranked_by)]
    print_designs(title, table[[name for name in table.columns if name not in metrics] + shown], shown)
