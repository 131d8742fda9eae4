"""`omjax emulate`."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

import omjax
from omjax.cli import options, outputs
from omjax.cli.printing import print_json, print_table, records
from omjax.errors import InputError
from omjax.report.labels import format_error, format_metric, metric_unit
from omjax.report.targets import check_plot_target


def emulate(
    source: options.Source,
    vary: options.Bounds,
    out: Annotated[Path, typer.Option(metavar="FILE", help="Save it here, as farm.emulator.")],
    tolerance: Annotated[
        list[str] | None,
        typer.Option(
            metavar="[METRIC=]ERROR",
            help="Stop at this error: 0.005 is half a point of availability and 0.5% of total cost. Repeatable. "
            "The default is 0.3 points and 1.5%.",
        ),
    ] = None,
    seconds: Annotated[float | None, typer.Option(metavar="N", help="Stop after this long. The default is 60.")] = None,
    histories: Annotated[
        str | None, typer.Option(metavar="N", help="Stop after so many, and not by the clock, to get the same again.")
    ] = None,
    plot: outputs.Plot = None,
    weather: options.Weather = None,
    alternative: options.Alternative = None,
    changes: options.Changes = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Train a fast stand-in for the simulation, and measure its error. Other commands take it as --emulator."""
    from omjax.cli import ranges

    scenario = options.scenario_from(source, changes, None, weather, alternative)
    options.check_not_an_input(out, source, *scenario._files)
    if plot:
        check_plot_target(plot)
        if plot.resolve() == out.resolve():
            raise InputError(f"{plot}: the plot would take the place of the emulator. Name another file.")
    with outputs.progress_bar("Starting") as progress:
        emulator = omjax.emulate(
            scenario,
            ranges.bounds(scenario, vary),
            tolerance=_tolerance(tolerance),
            seconds=seconds,
            histories=options.count("--histories", histories),
            out=out,
            seed=seed,
            progress=progress,
        )
    if plot:
        omjax.plot(emulator, plot)
    if as_json:
        fields = ("bounds", "above", "tolerance", "missed", "designs", "histories")
        print_json({"errors": records(emulator.errors), **{key: getattr(emulator, key) for key in fields}})
    else:
        _print_errors(emulator, scenario.currency)
    print(f"Saved to {out}.", file=sys.stderr)


def _tolerance(texts: list[str] | None) -> Any:
    if texts and len(texts) == 1 and "=" not in texts[0]:
        return texts[0]
    return options.by_path("--tolerance", texts, "ERROR", "METRIC") or None


def _print_errors(emulator: "omjax.Emulator", currency: str) -> None:
    columns = {"error": f"Error above {emulator.above:.0%}"} if emulator.above else {}
    columns |= {"error_all": "Error over all", "noise": "Noise of a history"}
    errors = emulator.errors
    # Of the months and of the years, the worst stands for all.
    periods = errors[errors.index.str.startswith(("by_month.", "by_year."))]
    worst = periods.groupby(lambda name: name.rpartition(".")[0])["error"].idxmax()
    shown = errors.drop(periods.index.difference(list(worst)))
    rows = (
        [
            name,
            format_metric(name, row["mean"]),
            *(format_error(name, row[key], row["relative"]) for key in columns),
            metric_unit(name, currency),
        ]
        for name, row in zip(shown.index, shown.to_dict("records"), strict=True)
    )
    title = "The error that nine fresh designs in ten are within, with the worst month and year"
    print_table(title, ["Metric", "Mean", *columns.values(), ""], rows, "lr" + "r" * len(columns) + "l")
    print(f"It was trained on {emulator.designs:,} designs, and took {emulator.histories:,} histories with the check.")
    for name, most in emulator.tolerance.items():
        error, allowed = (format_error(name, e, errors["relative"][name]) for e in (errors["error"][name], most))
        print(f"{name}: {error}, so the tolerance of {allowed} is {'MISSED' if name in emulator.missed else 'met'}.")
