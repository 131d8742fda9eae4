"""`omjax sweep`."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import omjax
from omjax.cli import options
from omjax.cli.printing import HEADLINES, print_designs, print_json
from omjax.report.targets import check_plot_target

if TYPE_CHECKING:
    import pandas as pd

_MOST_SHOWN = 6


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
    emulator: options.EmulatorFile = None,
    weather: options.Weather = None,
    alternative: options.Alternative = None,
    changes: options.Changes = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Evaluate a grid, a Sobol sample or a table of designs, and rank any alternatives."""
    from omjax.cli import ranges

    scenario = options.scenario_from(source, changes, model, weather, alternative)
    given = ranges.designs(scenario, changes, vary, samples is not None, designs)
    out = Path(target) if target else None
    options.check_not_an_input(out, designs, source, *scenario._files)
    if plot:
        check_plot_target(plot)
    with _progress(out) as progress:
        best = omjax.best_designs(
            scenario,
            given,
            minimize=minimize,
            maximize=maximize,
            top=top,
            plottable=bool(plot),
            progress=progress,
            samples=options.count("--samples", samples),
            metrics=options.names(metrics) if metrics else None,
            out=target or None,
            weather=weather,
            precision=precision.value,
            seed=seed,
            device=device,
            cluster=cluster,
            **options.running(model, emulator, out),
        )
    if plot:
        omjax.plot(best, plot)
    if as_json:
        summary = {"designs": best.count, "ranked_by": best.ranked_by, "out": out and str(out)}
        ranked = {} if best.ranking is None else {"alternatives": best.ranking.to_dict("records")}
        ranked |= {} if best.crossings is None else {"crossings": best.crossings.to_dict("records")}
        print_json(summary | {"best": best.table.to_dict("records")} | ranked | best.table.attrs)
        return
    order = f"{'highest' if best.highest_first else 'lowest'} {best.ranked_by}"
    if best.ranking is None or best.count > len(best.ranking):
        _print_rows(f"The {order}", best.table, best.metrics, best.ranked_by)
    if best.ranking is not None:
        _print_rows(f"The alternatives, from the {order}", best.ranking, best.metrics, best.ranked_by)
    if best.crossings is not None:
        for value, below, above in best.crossings.head(top).itertuples(index=False):
            print(f"At about {best.crossings.columns[0]}={value:.3g}, the best changes from {below} to {above}.")


@contextlib.contextmanager
def _progress(out: Path | None) -> Iterator[Callable[[int, int, str], None]]:
    """A function that shows a bar while designs run, and at the end says how long they took."""
    from rich.console import Console
    from rich.progress import Progress

    console, started = Console(stderr=True), 0.0
    bars = Progress(console=console, transient=True, disable=not console.is_terminal)
    bar = bars.add_task("Compiling", total=None)
    with contextlib.ExitStack() as showing:

        def show(done: int, total: int, message: str) -> None:
            nonlocal started
            if message:
                print(message, file=sys.stderr)
            if not done:
                started = time.perf_counter()
                showing.enter_context(bars)
            elif done < total:
                bars.update(bar, description=f"{total:,} designs", total=total, completed=done)
            else:
                showing.close()
                written = f", written to {out}" if out else ". Name a file with --out to keep them all"
                print(f"{total:,} designs in {time.perf_counter() - started:.1f} s{written}.", file=sys.stderr)

        yield show


def _print_rows(title: str, table: "pd.DataFrame", metrics: list[str], ranked_by: str) -> None:
    shown = metrics if len(metrics) <= _MOST_SHOWN else [m for m in metrics if m in (*HEADLINES, ranked_by)]
    print_designs(title, table[[name for name in table.columns if name not in metrics] + shown], shown)
