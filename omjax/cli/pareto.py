"""`omjax pareto`."""

from pathlib import Path
from typing import Annotated

import typer

import omjax
from omjax.cli import options, outputs
from omjax.cli.printing import print_designs


def pareto(
    source: options.Source,
    vary: Annotated[
        list[str] | None,
        typer.Option(metavar="PATH=VALUES", help="LO:HI to search between; LO:HI:N or A,B,C for a grid. Repeatable."),
    ] = None,
    minimize: Annotated[list[str] | None, typer.Option(metavar="METRIC", help="A metric to make low.")] = None,
    maximize: Annotated[list[str] | None, typer.Option(metavar="METRIC", help="A metric to make high.")] = None,
    require: options.Require = None,
    samples: Annotated[str | None, typer.Option(metavar="N", help="Points to draw between bounds.")] = None,
    designs: Annotated[Path | None, typer.Option(metavar="TABLE", help="CSV, xlsx or Parquet, a design a row.")] = None,
    metrics: Annotated[list[str] | None, typer.Option(metavar="A,B", help="More metrics to show.")] = None,
    refine: Annotated[bool, typer.Option(help="Improve sampled designs by gradient.")] = True,
    top: Annotated[int, typer.Option(metavar="N", min=2, help="How many designs to print, from end to end.")] = 20,
    out: outputs.Out = None,
    plot: outputs.Plot = None,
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
    """Find the designs that no other beats on two or three metrics: opex and availability, unless you name them.

    The exit status is 1 if none meets the requirements.
    """
    import numpy as np

    from omjax.cli import ranges

    scenario = options.scenario_from(source, changes, model, weather, alternative)
    spans = samples is None and ranges.are_spans(options.first_alternative(scenario, changes), vary)
    asked = outputs.Outputs(scenario, out, plot, as_json)
    with asked.working("Searching", source, designs):
        table = omjax.pareto(
            scenario,
            ranges.designs(scenario, changes, vary, spans or samples is not None, designs),
            minimize=options.names(minimize),
            maximize=options.names(maximize),
            require=require or (),
            samples="auto" if spans else options.count("--samples", samples),
            metrics=options.names(metrics),
            refine=refine,
            weather=weather,
            seed=seed,
            device=device,
            cluster=cluster,
            **options.running(model, emulator, out),
        )
    asked.deliver(table)
    if table.empty:
        raise typer.Exit(1)
    if not as_json:
        shown = table.iloc[np.linspace(0, len(table) - 1, min(top, len(table))).round().astype(int)]
        some = f"{len(shown)} of the" if len(shown) < len(table) else "The"
        print_designs(f"{some} {len(table):,} unbeaten designs", shown, table.attrs["metrics"])
