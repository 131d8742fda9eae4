"""`omjax uncertainty`."""

from typing import Annotated

import typer

import omjax
from omjax.cli import options, outputs
from omjax.cli.printing import print_table
from omjax.report.labels import format_metric, metric_unit

_COLUMNS = {"mean": "Mean", "p10": "P10", "p50": "P50", "p90": "P90", "worst_tenth": "Worst tenth"}


def uncertainty(
    source: options.Source,
    uncertain: Annotated[
        list[str] | None,
        typer.Option("--uncertain", "--vary", metavar="PATH=DISTRIBUTION", help=options.UNCERTAIN_HELP),
    ] = None,
    samples: options.DrawCount = None,
    metrics: Annotated[list[str] | None, typer.Option(metavar="A,B", help="Keep only these metrics.")] = None,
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
    """The mean, P10, P50, P90 and worst tenth of each metric, when some inputs are uncertain."""
    scenario = options.scenario_from(source, changes, model, weather, alternative)
    asked = outputs.Outputs(scenario, out, plot, as_json)
    with asked.working("Drawing the inputs", source):
        table = omjax.uncertainty(
            scenario,
            options.by_path("--uncertain", uncertain, "DISTRIBUTION"),
            samples=options.count("--samples", samples),
            metrics=options.names(metrics) or None,
            weather=weather,
            seed=seed,
            device=device,
            cluster=cluster,
            **options.running(model, emulator, out),
        )
    asked.deliver(table)
    if as_json:
        return
    print_table("", ["Input", "Distribution"], table.attrs["uncertain"].items(), "ll")
    rows = (
        [name, *(format_metric(name, row[key]) for key in _COLUMNS), metric_unit(name, scenario.currency)]
        for name, row in zip(table.index, table.to_dict("records"), strict=True)
        if metrics or "." not in name
    )
    print_table(f"Over {table.attrs['samples']:,} draws", ["Metric", *_COLUMNS.values(), ""], rows, "lrrrrrl")
    print(table.attrs["convention"])
