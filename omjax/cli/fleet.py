"""`omjax fleet`."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

import omjax
from omjax.cli import options
from omjax.cli.outputs import Out, Outputs, Plot
from omjax.cli.printing import print_json, print_records, print_table

if TYPE_CHECKING:
    import pandas as pd


def fleet(
    source: options.Source,
    program: Annotated[
        str, typer.Option(metavar="NAME", help="deterministic, two-stage, or mean-fleet as published.")
    ] = "two-stage",
    vary: Annotated[
        list[str] | None, typer.Option(metavar="PATH=VALUES", help="A plan for each of LO:HI:N or A,B,C. Repeatable.")
    ] = None,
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
    """The cheapest technicians and vessels, and the three strategies side by side."""
    from omjax.cli import ranges

    scenario = options.scenario_to_plan(source, changes, model, weather, alternative)
    title, money = scenario.name or source, f"{scenario.currency} a year".strip()
    outputs = Outputs(scenario, out, plot, as_json and bool(vary))
    if vary:
        with outputs.working("Solving each", source):
            table = omjax.plan_fleet(scenario, ranges.grid(scenario, vary), program=program, time_limit_s=time_limit)
        outputs.deliver(table)
        if not as_json:
            _print_range(f"{title}: {program} plans, with costs in {money}", table)
        return
    with outputs.working("Solving", source):
        plan = omjax.plan_fleet(scenario, program=program, time_limit_s=time_limit)
    outputs.deliver(plan.strategies)
    if as_json:
        print_json(plan.to_dict())
    else:
        _print_plan(title, money, plan)


def _cell(name: str, value: Any) -> str:
    if value is None or value != value:
        return "-"
    if name == "mother_ship":
        return {0: "no", 1: "yes"}.get(value, f"{value:.1%} of years")
    if name == "gap":
        return f"{value:.2%}"
    return value if isinstance(value, str) else f"{value:,.0f}"


def _print_range(title: str, table: "pd.DataFrame") -> None:
    """A row for each plan, without the columns that are nothing in all of them."""
    varied = table.attrs["varied"]
    shown = [name for name in table.columns if name in varied or table[name].dropna().astype(bool).any()]
    rows = (
        [f"{row[name]:.6g}" if name in varied else _cell(name, row[name]) for name in shown]
        for row in table.to_dict("records")
    )
    heads = [name if name in varied else name.replace(".", "\n", 1) for name in shown]
    print_table(title, heads, rows, "".join("l" if name in ("strategy", "note") else "r" for name in shown))


def _print_plan(title: str, money: str, plan: "omjax.FleetPlan") -> None:
    over = f", over {plan.scenarios:,} scenarios of the failure rates" * (plan.scenarios > 1)
    print(f"{title}: the {plan.program} program{over}")
    print(f"The {'cheapest' if plan.is_optimal else 'best so far'} is: {plan.strategy}.\n")
    strategies = plan.strategies
    table = strategies.drop(columns=["facilities", "training", "note"]).T.astype(object)
    shown = table.loc[:, table.notna().any()]
    rows = (
        [str(name), *(_cell(str(name), value) for value in row)]
        for name, row in shown.iterrows()
        if name != "gap" or row.max() >= 5e-5
    )
    print_table(f"Technicians, leases, and costs in {money}", ["", *shown.columns], rows, "l" + "r" * shown.shape[1])
    for strategy, row in strategies.iterrows():
        needs = (
            f"It calls for {row['facilities']}; and training in {row['training']}."
            if isinstance(row["facilities"], str)
            else ""
        )
        note = f"{row['note'][0].upper()}{row['note'][1:]}." if row["note"] else ""
        print(" ".join(filter(None, [f"{strategy}:", needs, note])))
    print()
    columns = {
        "category": ("Category", "s"),
        "technician": ("Technicians", "s"),
        "vessel": ("Vessel", "s"),
        "jobs": ("Jobs", ",.1f"),
        "technician_h": ("Technician h", ",.0f"),
        "vessel_h": ("Vessel h", ",.0f"),
        "downtime_h": ("Turbine h lost", ",.0f"),
    }
    print_records("The work of a year", columns, plan.hours.to_dict("records"))
    print(f"Workable days in a lease: {', '.join(f'{name} {days:.0f}' for name, days in plan.workable_days.items())}.")
    if plan.value_of_information is not None and plan.scenarios > 1:
        print(
            f"Knowing the rates before hiring would cut the two-stage cost by {plan.value_of_information:,.0f} {money}."
        )
