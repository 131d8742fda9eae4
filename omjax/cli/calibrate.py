"""`omjax calibrate`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

import omjax
from omjax.cli import options, outputs
from omjax.cli.printing import print_records
from omjax.errors import InputError
from omjax.files.atomic import check_writable

_VALUES = {"start": ("Start", ",.6g"), "fitted": ("Fitted", ",.6g")}
_INPUTS = {
    "name": ("Input", "s"),
    **_VALUES,
    "error": ("Standard error", ",.2g"),
    "confounded_with": ("Confounded with", "s"),
}
_METRICS = {
    "name": ("Metric", "s"),
    **_VALUES,
    "observed": ("Observed", ",.6g"),
    "residual": ("Residual", "+,.3g"),
    "error": ("Error", ",.3g"),
}


def calibrate(
    source: options.Source,
    vary: Annotated[list[str], typer.Option(metavar="PATH=LO:HI", help="An input to fit, and its bounds. Repeatable.")],
    observed: Annotated[
        list[str],
        typer.Option(metavar="METRIC=VALUE", help="Or METRIC=VALUE+-ERROR. Repeatable. Or one table of them."),
    ],
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save the fitted scenario as .yaml, or else the table.")
    ] = None,
    plot: outputs.Plot = None,
    model: options.ModelName = None,
    emulator: options.EmulatorFile = None,
    weather: options.Weather = None,
    alternative: options.Alternative = None,
    changes: options.Changes = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Fit inputs to what was observed of a farm."""
    from omjax.cli import ranges

    scenario = options.scenario_from(source, changes, model, weather, alternative)
    file = observed[0] if len(observed) == 1 and "=" not in observed[0] else None
    if file and not Path(file).exists():
        raise InputError(f"--observed {file}: expected METRIC=VALUE, or a file that exists.")
    saved = out if out and out.suffix.lower() in (".yaml", ".yml") else None
    if saved:
        check_writable(saved)
        options.check_not_an_input(saved, source if alternative else None)
    asked = outputs.Outputs(scenario, None if saved else out, plot, as_json)
    with asked.working("Fitting", source, file):
        seen = file or options.by_path("--observed", observed, "VALUE", "METRIC")
        bounds, running = ranges.bounds(scenario, vary), options.running(model, emulator, out)
        table = omjax.calibrate(scenario, bounds, seen, weather=weather, seed=seed, **running)
    asked.deliver(table)
    if saved:
        scenario.replace(table.attrs["values"]).save(saved)
        print(f"Saved to {saved}.", file=sys.stderr)
    if not as_json:
        for kind, columns in (("input", _INPUTS), ("metric", _METRICS)):
            print_records("", columns, table[table["kind"] == kind].reset_index().to_dict("records"))
