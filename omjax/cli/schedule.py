"""`omjax schedule`."""

import re
from pathlib import Path
from typing import Annotated

import typer

import omjax
from omjax.cli import options
from omjax.cli.outputs import Out, Outputs, Plot
from omjax.cli.printing import print_json, print_records


def schedule(
    source: options.Source,
    forecast: Annotated[Path | None, typer.Option(metavar="FILE", help="A forecast, of one member or many.")] = None,
    failure: Annotated[
        list[str] | None,
        typer.Option(metavar="TURBINE=HOURS", help="A turbine that is down, and its hours of repair. Repeatable."),
    ] = None,
    replay: Annotated[
        bool, typer.Option("--replay", help="Run day by day over the weather, beside doing tasks as early as possible.")
    ] = False,
    gap: Annotated[float, typer.Option(metavar="SHARE", help="Stop once no plan can be cheaper by more.")] = 0.001,
    time_limit: options.TimeLimit = 60,
    out: Out = None,
    plot: Plot = None,
    model: options.ModelName = None,
    weather: options.Weather = None,
    alternative: options.Alternative = None,
    changes: options.Changes = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """What to do today, from the open tasks, the failures and a forecast, and the outlook for the next days."""
    scenario = _with_failures(options.scenario_to_plan(source, changes, model, weather, alternative), failure)
    if replay and forecast:
        raise omjax.InputError("--replay makes its own forecast for each day. Give the series with --weather.")
    own_forecast = scenario.schedule.forecast.file if scenario.schedule and scenario.schedule.forecast else None
    outputs, title = Outputs(scenario, out, plot, as_json=False), scenario.name or source
    if replay:
        with outputs.working("Planning each day", source, own_forecast):
            replayed = omjax.plan_schedule(scenario, replay=True, seed=seed, gap=gap, time_limit_s=time_limit)
        outputs.deliver(replayed.days)
        return print_json(replayed.to_dict()) if as_json else _print_replay(title, scenario.currency, replayed)
    with outputs.working("Solving", source, forecast, own_forecast):
        plan = omjax.plan_schedule(scenario, forecast, seed=seed, gap=gap, time_limit_s=time_limit)
    outputs._replace(plot=None).deliver(plan.members)
    outputs._replace(out=None).deliver(plan.outlook)
    return print_json(plan.to_dict()) if as_json else _print_plan(title, scenario.currency, plan)


def _with_failures(scenario: "omjax.Scenario", texts: list[str] | None) -> "omjax.Scenario":
    if not texts or not (scenario.schedule or scenario.crew):
        return scenario
    given = options.by_path("--failure", texts, "HOURS", "TURBINE")
    names = {turbine: re.sub(r"\W", "_", f"failure_{turbine}") for turbine in given}
    return scenario.replace({f"schedule.failures.{names[t]}": {"turbine": t, "repair_h": h} for t, h in given.items()})


def _print_plan(title: str, currency: str, plan: "omjax.SchedulePlan") -> None:
    today = f"{title}: today{f', {plan.date}' if plan.date else ''}"
    if plan.transport is None:
        why = "stay ashore" if plan.outlook["can_go"].iloc[0] else "the weather allows no transport"
        print(f"{today}, {why}.\n")
    else:
        overtime = f", with {plan.overtime_h:g} h of overtime" * bool(plan.overtime_h)
        columns = {
            "team": ("Team", "d"),
            "turbine": ("Turbine", "d"),
            "job": ("Job", "s"),
            "kind": ("Kind", "s"),
            "hours": ("Hours", "g"),
        }
        print_records(f"{today}, go by {plan.transport}{overtime}", columns, plan.today.to_dict("records"))
    columns = {
        "day": ("Day", "d"),
        **({"date": ("Date", "%a %d %b")} if plan.date else {}),
        "power_mw": ("Power, MW", ".2f"),
        "lowest_mw": ("Lowest", ".2f"),
        "highest_mw": ("Highest", ".2f"),
        "can_go": ("Can go", ".0%"),
        **{name: (f"By {name[3:]}", ".0%") for name in plan.outlook.columns if name.startswith("by.")},
        "service_h": ("Service, h", ".1f"),
        "repair_h": ("Repair, h", ".1f"),
    }
    print_records("Outlook, over the members of the forecast", columns, plan.outlook.reset_index().to_dict("records"))
    if waiting_h := plan.weeks["service_h"].sum():
        print(f"Beyond it, {waiting_h:,.1f} h of service wait for calm days, up to day {plan.weeks['last_day'].max()}.")
    spent, expected = (f"{cost:,.0f} {currency}".strip() for cost in (sum(plan.cost_today.values()), plan.total_cost))
    print(f"Today costs {spent}, and all the open work is expected to cost {expected}. The gap is {plan.gap:.2%}.")


def _print_replay(title: str, currency: str, replayed: "omjax.Replayed") -> None:
    columns = {
        "policy": ("Policy", "s"),
        "service_loss": ("Lost in service", ",.0f"),
        "repair_loss": ("Lost in failures", ",.0f"),
        "transport": ("Transport", ",.0f"),
        "overtime": ("Overtime", ",.0f"),
        "total_cost": ("Total", ",.0f"),
        "service_cost": ("Of it, for service", ",.0f"),
        "late_tasks": ("Late tasks", "d"),
        "open_tasks": ("Left open", "d"),
    }
    heading = f"{title}: {replayed.days['day'].max()} days{f', in {currency}' * bool(currency)}"
    print_records(heading, columns, replayed.cost.reset_index().to_dict("records"))
    for share, what in ((replayed.saving, "the cost of service"), (replayed.total_saving, "the total")):
        if share is not None:
            print(f"Planning {'saves' if share >= 0 else 'adds'} {abs(share):.1%} of {what}.")
