"""The command line. Each command imports what it needs when it runs, so that help is quick."""

from typing import Annotated, Any

import typer

from omjax._version import __version__
from omjax.cli import (
    calendar,
    calibrate,
    cashflow,
    check,
    compare,
    emulate,
    evaluate,
    examples,
    explorer,
    fleet,
    history,
    import_windio,
    import_wombat,
    new,
    pareto,
    process,
    report,
    schedule,
    sensitivity,
    stock,
    sweep,
    tune,
    turbine_map,
    uncertainty,
    weather,
    windows,
)

app = typer.Typer(
    help="Availability, cost and energy of offshore farms, for one design or millions.",
    epilog="Start with: omjax evaluate owez",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,  # Rich would take longer to import than all the rest of the help
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 120},
)
_SETTINGS: dict[object, dict[str, Any]] = {turbine_map.turbine_map: {"name": "map"}, new.new: {"cls": new.Command}}
for command in (
    examples.examples,
    new.new,
    check.check,
    evaluate.evaluate,
    history.history,
    cashflow.cashflow,
    turbine_map.turbine_map,
    calendar.calendar,
    compare.compare,
    emulate.emulate,
    sweep.sweep,
    tune.tune,
    sensitivity.sensitivity,
    pareto.pareto,
    uncertainty.uncertainty,
    calibrate.calibrate,
    stock.stock,
    fleet.fleet,
    schedule.schedule,
    report.report,
    explorer.app,
    weather.weather,
    windows.windows,
    import_wombat.import_wombat,
    import_windio.import_windio,
):
    short_help = (command.__doc__ or "").partition(". ")[0].rstrip(".") + "."
    app.command(short_help=short_help, **_SETTINGS.get(command, {}))(process.guarded(command))


def _show_version(asked: bool) -> None:
    if asked:
        print(f"omjax {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    pass


def main() -> None:
    """Run a command as this process."""
    process.prepare()
    app(prog_name="omjax")
