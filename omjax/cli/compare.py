"""`omjax compare`."""

import math
from typing import TYPE_CHECKING, Annotated

import typer

import omjax
from omjax.cli import options
from omjax.cli.printing import print_json, print_records
from omjax.report.labels import format_metric

if TYPE_CHECKING:
    import pandas as pd


def compare(
    source: options.Source,
    model: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only this one, beside the simulation. Repeatable.")
    ] = None,
    weather: options.Weather = None,
    alternative: options.Alternative = None,
    changes: options.Changes = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Every farm model side by side, with its distance from the simulation and its time."""
    from rich.console import Console

    scenario = options.scenario_from(source, changes, None, weather, alternative)
    with Console(stderr=True).status("Running each model"):
        table = omjax.compare(scenario, model=model, seed=seed)
    if as_json:
        known = table.astype(object).where(table.notna(), None)
        print_json({"models": known.to_dict("index"), **{str(key): value for key, value in table.attrs.items()}})
    else:
        _print_models(table, scenario.name or source, scenario.currency)


def _print_models(table: "pd.DataFrame", title: str, currency: str) -> None:
    columns = {
        "model": ("Model", "s"),
        "availability": ("Availability", ".2%"),
        "availability_gap": ("Gap, points", "+z.2f"),
        "opex": ("Opex", ",.0f"),
        "opex_gap": ("Gap", "+z.1%"),
        "total_cost": ("Total cost", ",.0f"),
        "total_cost_gap": ("Gap", "+z.1%"),
        "first_s": ("First, s", ".1f"),
        "repeat_s": ("Again, s", ".3f"),
    }
    shown = table.assign(availability_gap=100 * table["availability_gap"])
    shown.loc[shown.index == "simulation", [name for name in columns if name.endswith("_gap")]] = math.nan
    if table["weather"].nunique() > 1:
        columns["weather"] = ("Weather", "s")
    else:
        title += f", on {table['weather'].iloc[0]}"
    print_records(title, columns, shown.reset_index().to_dict("records"))
    print(f"Costs are {f'in {currency} ' if currency else ''}for a year.", end=" ")
    if errors := table.attrs["standard_error"]:
        print(
            f"Gaps are from the simulation, whose standard error is {100 * errors['availability']:.2f} points of "
            f"availability and {format_metric('opex', errors['opex'])} of opex."
        )
    else:
        print("Without the simulation there are no gaps.")
