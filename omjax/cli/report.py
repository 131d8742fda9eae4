"""`omjax report`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

import omjax
from omjax.cli import options


def report(
    source: options.Source,
    out: Annotated[Path, typer.Option("--out", metavar="FILE", help="The .html file to write.")],
    beside: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Only these models beside the simulation, or `none` for no such table."),
    ] = None,
    model: options.ModelName = None,
    weather: options.Weather = None,
    alternative: options.Alternative = None,
    changes: options.Changes = None,
    seed: options.Seed = 0,
) -> None:
    """One design as a page that opens offline and prints well."""
    from rich.console import Console

    scenario = options.scenario_from(source, changes, model, weather, alternative)
    options.check_not_an_input(out, source, *scenario._files)
    names = options.names(beside) if beside else None
    with Console(stderr=True).status("Running the models"):
        omjax.write_report(scenario, out, beside=names, seed=seed)
    print(f"Written to {out}.", file=sys.stderr)
