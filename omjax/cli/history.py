"""`omjax history`."""

import contextlib
import math
import sys
from pathlib import Path
from typing import Annotated

import typer

import omjax
from omjax.cli import options
from omjax.cli.outputs import Plot
from omjax.cli.printing import print_json, print_records, records
from omjax.errors import InputError
from omjax.report.labels import format_metric, with_unit
from omjax.report.targets import check_plot_target, ready_for_a_history

_VIEW_FLAGS = ("--plot-start", "--plot-days", "--plot-turbines")


def history(
    source: options.Source,
    out: Annotated[
        Path | None, typer.Option(metavar="FOLDER_OR_XLSX", help="Write jobs, visits, trips, turbines and tows.")
    ] = None,
    number: Annotated[int, typer.Option("--history", metavar="N", help="Which life of `evaluate`, from 0.")] = 0,
    plot: Plot = None,
    plot_start: Annotated[
        str | None,
        typer.Option(metavar="YEAR[-MM[-DD]]", help="As 3-06 for June of year 3. Without it, where downtime is worst."),
    ] = None,
    plot_days: Annotated[
        str | None, typer.Option(metavar="N|all", help="The days to draw: 60, or 365 if they hold few jobs.")
    ] = None,
    plot_turbines: Annotated[
        str | None, typer.Option(metavar="FIRST:LAST|all", help="The turbines to draw: of a large farm, 1:100.")
    ] = None,
    model: options.OnlyModel = None,
    weather: options.Weather = None,
    alternative: options.Alternative = None,
    changes: options.Changes = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """One simulated life of the farm in full: every job, visit and trip, and a timeline."""
    from rich.console import Console

    scenario = options.scenario_to_simulate("a history", source, changes, model, weather, alternative)
    chosen = (plot_start, plot_days, plot_turbines)
    for flag, value in zip(_VIEW_FLAGS, chosen, strict=True):
        if value is not None and not plot:
            raise InputError(f"{flag}: it chooses what --plot draws. Add --plot FILE.")
    options.check_not_an_input(out, source, *scenario._files)
    with ready_for_a_history(out) if out else contextlib.nullcontext():
        if plot:
            from omjax.report.timeline.view import chosen_view

            check_plot_target(plot)
            if scenario.farm:
                chosen_view(scenario, *chosen)
        with Console(stderr=True).status("Running") as status:
            life = omjax.history(scenario, number, seed)
            if out:
                status.update("Writing")
                omjax.write_table(life, out)
            if plot:
                status.update("Drawing")
                omjax.plot(life, plot, start=plot_start, days=plot_days, turbines=plot_turbines)
    for target in filter(None, (out, plot)):
        print(f"Written to {target}.", file=sys.stderr)
    if as_json:
        metrics = {name: value if math.isfinite(value) else None for name, value in life.metrics.items()}
        summary = {"jobs": records(life.by_job()), "vessels": records(life.by_vessel()), "metrics": metrics}
        print_json({"history": life.number, "seed": life.seed, "weather_years": life.weather_years, **summary})
    else:
        _print_summary(scenario.name or source, life)


def _print_summary(title: str, life: "omjax.History") -> None:
    metrics, turbines, currency = life.metrics, life.turbines, life.scenario.currency
    assert life.scenario.farm
    series, years = f", on {metrics.attrs['weather']}" * bool(metrics.attrs["weather"]), life.scenario.farm.life_years
    print(f"{title}: history {life.number} of seed {life.seed}, {years:g} year{'s' * (years != 1)}{series}")
    worst = int(turbines["availability"].argmin())
    called = turbines["name"].iloc[worst] if "name" in turbines else f"number {worst + 1}"
    lowest = f", and {turbines['availability'].iloc[worst]:.2%} for the worst turbine, {called}"
    print(f"Availability is {metrics['availability']:.2%}{lowest * (len(turbines) > 1)}.")
    opex, lost = (f"{format_metric(name, metrics[name])} {currency}".strip() for name in ("opex", "lost_revenue"))
    print(f"Opex is {opex} a year, and lost revenue {lost}.\n")
    columns = {
        "name": ("Job", "s"),
        "kind": ("Kind", "s"),
        "opened": ("Opened", ",d"),
        "finished": ("Finished", ",d"),
        "mean_wait_h": ("Mean wait (h)", ",.0f"),
        "longest_wait_h": ("Longest (h)", ",.0f"),
        "downtime_h": ("Downtime (h)", ",.0f"),
        "cost": (with_unit("Cost", currency), ",.0f"),
    }
    print_records("Jobs, over the whole life", columns, records(life.by_job()))
    columns = {
        "vessel": ("Vessel", "s"),
        "trips": ("Trips or hires", ",d"),
        "out_h": ("Hours", ",.0f"),
        "visits": ("Visits", ",d"),
        "cost": (with_unit("Hires and flights", currency), ",.0f"),
    }
    print_records("Vessels, over the whole life", columns, records(life.by_vessel()))
