"""`omjax sensitivity`."""

from typing import TYPE_CHECKING, Annotated

import typer

import omjax
from omjax.cli import options, outputs
from omjax.cli.printing import print_records
from omjax.report.labels import format_error, format_metric, metric_unit, with_unit

if TYPE_CHECKING:
    import pandas as pd

_COLUMNS = {
    "elasticity": {"value": ("Value", ",.6g"), "elasticity": ("Elasticity", "+.4f"), "method": ("By", "s")},
    "sobol": {
        "first_order": ("First order", ".3f"),
        "first_order_reach": ("±", ".3f"),
        "total": ("Total", ".3f"),
        "total_reach": ("±", ".3f"),
    },
    "morris": {
        "mu_star": ("Mean size", ",.4g"),
        "mu_star_reach": ("±", ",.2g"),
        "mu": ("Mean", "+,.4g"),
        "sigma": ("Spread", ",.4g"),
    },
}


def sensitivity(
    source: options.Source,
    vary: Annotated[
        list[str] | None, typer.Option(metavar="PATH=LO:HI", help="An input's range or distribution. Repeatable.")
    ] = None,
    metric: Annotated[str | None, typer.Option("--metric", metavar="METRIC", help="The default is lcoe.")] = None,
    method: Annotated[
        str | None, typer.Option(metavar="NAME", help="elasticity; or with ranges, sobol (the default) or morris.")
    ] = None,
    samples: Annotated[str | None, typer.Option(metavar="N", help="Designs to run for each input.")] = None,
    top: Annotated[int, typer.Option(metavar="N", min=1, help="How many inputs to print.")] = 20,
    out: outputs.Out = None,
    plot: outputs.Plot = None,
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
    """Rank the inputs by how much they move a metric."""
    scenario = options.scenario_from(source, changes, model, weather, alternative)
    asked = outputs.Outputs(scenario, out, plot, as_json)
    with asked.working("Ranking the inputs", source):
        table = omjax.sensitivity(
            scenario,
            options.by_path("--vary", vary, "LO:HI"),
            metric=metric,
            method=method,
            samples=options.count("--samples", samples),
            weather=weather,
            precision=precision.value,
            seed=seed,
            device=device,
            cluster=cluster,
            **options.running(model, emulator, out),
        )
    asked.deliver(table)
    if not as_json:
        _print_ranking(table, top)


def _print_ranking(table: "pd.DataFrame", top: int) -> None:
    method, metric = table.attrs["analysis"], table.attrs["metric"]
    unit = metric_unit(metric, table.attrs["currency"])
    if method == "elasticity":
        title = f"Per cent of {metric}, which is {format_metric(metric, table.attrs['base'])} {unit}".strip()
        title += ", for one per cent of each input"
    else:
        subject = "Shares of the variance of" if method == "sobol" else "Effects of each whole range on"
        title = f"{subject} {with_unit(metric, unit)}, from {table.attrs['designs']:,} designs, with 95% intervals"
    highs = [str(name).removesuffix("_high") for name in table if str(name).endswith("_high")]
    rows = table.assign(**{f"{name}_reach": table[f"{name}_high"] - table[name] for name in highs}).reset_index()
    print_records(title, {"input": ("Input", "s"), **_COLUMNS[method]}, rows.head(top).to_dict("records"))
    if error := table.attrs.get("emulator", {}).get("errors", {}).get(metric):
        within = format_error(metric, error["error_all"], error["relative"])
        print(f"The emulator's {metric} is within {within} of the simulation's on nine designs in ten.")
    if len(table) > top:
        print(f"{len(table) - top} more inputs matter less. --top and --out give them.")
