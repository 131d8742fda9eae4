"""`omjax tune`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from omjax.cli import options
from omjax.cli.printing import print_json, print_table
from omjax.errors import InputError
from omjax.files.atomic import check_writable
from omjax.files.numbers import format_number
from omjax.report.labels import format_metric, metric_unit

if TYPE_CHECKING:
    from omjax.analysis.tuning import Tuned


def tune(
    source: options.Source,
    vary: Annotated[list[str], typer.Option(metavar="PATH=LO:HI", help="An input and its bounds. Repeatable.")],
    minimize: Annotated[str | None, typer.Option(metavar="METRIC", help="The metric to make lowest.")] = None,
    maximize: Annotated[str | None, typer.Option(metavar="METRIC", help="The metric to make highest.")] = None,
    require: Annotated[
        list[str] | None, typer.Option(metavar="BOUND", help="Such as 'availability>=0.95'. Repeatable.")
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Save the tuned scenario, as YAML.")] = None,
    starts: Annotated[int, typer.Option(metavar="N", help="Points to descend from.")] = 32,
    steps: Annotated[int, typer.Option(metavar="N", help="Steps of descent from each.")] = 150,
    model: options.ModelName = None,
    weather: options.Weather = None,
    changes: options.Changes = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Find the best design within bounds. The exit status is 1 if none meets the requirements."""
    from rich.console import Console

    from omjax.analysis.tuning import tune as run
    from omjax.cli import ranges

    scenario = options.scenario_from(source, changes, model, weather)
    bounds = ranges.bounds(scenario, vary)
    if out:
        if out.suffix.lower() not in (".yaml", ".yml"):
            raise InputError(f"{out}: tune saves a scenario. Use the ending .yaml.")
        check_writable(out)
    with Console(stderr=True).status("Tuning"):
        best = run(
            scenario,
            bounds,
            minimize=minimize,
            maximize=maximize,
            require=require or (),
            starts=starts,
            steps=steps,
            seed=seed,
        )
    if as_json:
        print_json(
            {
                "values": best.values,
                "metrics": best.metrics.to_dict(),
                "start": {"values": best.start_values, "metrics": best.start_metrics.to_dict()},
                "feasible": best.feasible,
                "on_bounds": best.on_bounds,
            }
        )
    else:
        _print_tuned(best, [str(minimize or maximize), *(require or ())])
    if out and best.feasible:
        best.scenario.save(out)
    if out:
        print(f"Saved to {out}." if best.feasible else f"Nothing was saved to {out}.", file=sys.stderr)
    if not best.feasible:
        raise typer.Exit(1)


def _print_tuned(best: "Tuned", goal: list[str]) -> None:
    heading = "Tuned" if best.feasible else "Closest"
    inputs = (
        [
            path,
            "not set" if (start := best.start_values[path]) is None else format_number(start),
            format_number(value),
            f"on its {best.on_bounds[path]} bound" if path in best.on_bounds else "",
        ]
        for path, value in best.values.items()
    )
    print_table("", ["Input", "Start", heading, ""], inputs, "lrrl")
    rows = []
    for name, start, value in zip(best.metrics.index, best.start_metrics, best.metrics, strict=True):
        stock_moved = name.startswith("stock.") and value != start
        if "." not in name or stock_moved or any(name in text for text in goal):
            change = f"{value / start - 1:+.2%}" if start else ""
            unit = metric_unit(name, best.scenario.currency)
            rows.append([name, format_metric(name, start), format_metric(name, value), change, unit])
    print_table("", ["Metric", "Start", heading, "Change", ""], rows, "lrrrl")
