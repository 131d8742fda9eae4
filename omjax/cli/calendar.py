"""`omjax calendar`."""

from typing import Annotated

import typer

import omjax
from omjax.cli import options
from omjax.cli.outputs import Out, Outputs
from omjax.cli.printing import print_records, records
from omjax.errors import notify
from omjax.report.labels import with_unit

_SHOWN = 20


def calendar(
    source: options.Source,
    out: Out = None,
    number: Annotated[int, typer.Option("--history", metavar="N", help="Which life of `evaluate`, from 0.")] = 0,
    start_year: Annotated[int, typer.Option(metavar="YEAR", help="The life begins on its 1 January.")] = 2030,
    model: options.OnlyModel = None,
    weather: options.Weather = None,
    alternative: options.Alternative = None,
    changes: options.Changes = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """The marine operations of one random life, each with its date, time and cost."""
    scenario = options.scenario_from(source, changes, model, weather, alternative)
    if model not in (None, "operations"):
        notify("--model is not used: a calendar is always one of the operations model.")
    outputs = Outputs(scenario, out, None, as_json)
    with outputs.working("Running", source):
        table = omjax.calendar(scenario, number, seed, start_year=start_year)
    outputs.deliver(table)
    if as_json:
        return
    columns = {
        "date": ("Due", "s"),
        "name": ("Operation", "s"),
        "kind": ("Kind", "s"),
        "unit": ("Unit", "d"),
        "wait_h": ("Wait (h)", ",.0f"),
        "operation_h": ("Time (h)", ",.0f"),
        "cost": (with_unit("Cost", scenario.currency), ",.0f"),
    }
    title = f"{scenario.name or source}: history {number} of seed {seed}, with {len(table):,} operations"
    print_records(title, columns, records(table.head(_SHOWN)))
    if len(table) > _SHOWN and not out:
        print(f"These are the first {_SHOWN}. --out FILE writes them all.")
