"""`omjax stock`."""

import sys
from pathlib import Path
from typing import Annotated, Any

import typer

import omjax
from omjax.cli import options
from omjax.cli.outputs import Plot
from omjax.cli.printing import print_json, print_table, records
from omjax.errors import InputError
from omjax.files.atomic import check_writable
from omjax.report.labels import format_metric, metric_unit
from omjax.report.targets import check_plot_target, check_table_target

_CURVE_ROWS = 12
_TABLE_HELP = "Write the {}: .parquet, .csv or .xlsx."


def stock(
    source: options.Source,
    budget: Annotated[
        str | None, typer.Option(metavar="MONEY", help="The most availability with at most this much in stock.")
    ] = None,
    require: options.Require = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Save the planned scenario, as YAML.")] = None,
    parts: Annotated[Path | None, typer.Option(metavar="FILE", help=_TABLE_HELP.format("table of parts"))] = None,
    curve: Annotated[Path | None, typer.Option(metavar="FILE", help=_TABLE_HELP.format("whole curve"))] = None,
    plot: Plot = None,
    model: options.ModelName = None,
    weather: options.Weather = None,
    alternative: options.Alternative = None,
    changes: options.Changes = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """How many of each spare part to hold. The exit status is 1 if no levels meet the budget and the requirements."""
    from rich.console import Console

    scenario = options.scenario_from(source, changes, model, weather, alternative)
    if out:
        if out.suffix.lower() not in (".yaml", ".yml"):
            raise InputError(f"{out}: --out saves a scenario. Use the ending .yaml, or --parts or --curve for a table.")
        check_writable(out)
        options.check_not_an_input(out, source if alternative else None)
    if parts and curve and parts.resolve() == curve.resolve():
        raise InputError(f"{curve}: --parts and --curve each need a file of their own.")
    for target in filter(None, (parts, curve)):
        options.check_not_an_input(target, source, *scenario._files)
        check_table_target(target)
    if plot:
        check_plot_target(plot)
    with Console(stderr=True).status("Planning"):
        plan = omjax.plan_stock(scenario, budget=budget, require=require or (), weather=weather, seed=seed)  # type: ignore[arg-type]
    if as_json:
        print_json(plan.to_dict())
    else:
        _print_plan(scenario.name or source, plan, _aim(plan, require))
    for table, file in ((plan.parts, parts), (plan.curve, curve)):
        if file:
            omjax.write_table(table, file, scenario=scenario)
            print(f"Written to {file}.", file=sys.stderr)
    if plot:
        omjax.plot(plan.curve, plot)
    if out and plan.feasible:
        plan.scenario.save(out)
    if out:
        print(f"Saved to {out}." if plan.feasible else f"Nothing was saved to {out}.", file=sys.stderr)
    if not plan.feasible:
        raise typer.Exit(1)


def _aim(plan: "omjax.StockPlan", require: list[str] | None) -> str:
    budget = plan.curve.attrs["budget"]
    within = "" if budget is None else f" within {budget:,.0f} {plan.scenario.currency}".rstrip()
    if require:
        return f"{'the least stock with' if plan.feasible else 'the closest to'} {' and '.join(require)}{within}"
    return f"the most availability{within}" if within else "the least total cost"


def _print_plan(title: str, plan: "omjax.StockPlan", aim: str) -> None:
    print(f"{title}: {aim}, by the {plan.searched_by} model\n")
    _print_parts(plan)
    _print_curve(plan)
    heading, names, currency = "Plan" if plan.feasible else "Closest", list(plan.points.columns), plan.scenario.currency
    points = plan.points.T
    columns = {"Now": points["now"], heading: points["plan"]}
    columns |= {} if points["cheapest"].equals(points["plan"]) else {"Cheapest": points["cheapest"]}
    _print_figures(f"By {plan.searched_by}", columns, names, currency)
    if plan.scenario.model != plan.searched_by:
        _print_figures(f"By {plan.scenario.model}", {"Now": plan.start_metrics, heading: plan.metrics}, names, currency)


def _cell(value: Any, form: str) -> str:
    return "-" if value is None else format(value, form)


def _print_parts(plan: "omjax.StockPlan") -> None:
    columns = {
        "part": ("Part", "s"),
        "price": ("Price", ",.0f"),
        "now": ("Now", ","),
        "level": ("Hold", ","),
        **({"reorder_point": ("Reorder\nat", ",")} if plan.parts["reorder_point"].notna().any() else {}),
        "fill_rate": ("Fill\nrate", ".1%"),
        "wait_h": ("Wait\n(h)", ",.1f"),
    }
    for which in ("last", "next"):
        columns[f"{which}_turbine_h"] = (f"{which.title()} one:\nhours", "z,.1f")
        columns[f"{which}_energy_availability"] = ("avail.", "z.4%")
        columns[f"{which}_saving"] = ("saves", "z,.0f")
    rows = ([_cell(row[key], form) for key, (_, form) in columns.items()] for row in records(plan.parts))
    print_table("", [heading for heading, _ in columns.values()], rows, "l" + "r" * (len(columns) - 1))
    money = plan.scenario.currency or "money"
    print("What the last one held buys in a year, and what the next one would: turbine hours, energy availability,")
    print(f"and {money} of total cost once its holding is paid. A part pays if it saves more than 0.\n")


def _print_curve(plan: "omjax.StockPlan") -> None:
    """The points that are nearest to even steps of money."""
    curve, names = plan.curve, ["stock_value", "availability", "energy_availability", "total_cost"]
    values = curve["stock_value"]
    steps = (values.min() + (values.max() - values.min()) * n / (_CURVE_ROWS - 1) for n in range(_CURVE_ROWS))
    shown = curve.loc[sorted({int((values - step).abs().idxmin()) for step in steps})]
    rows = ([format_metric(name, row[name]) for name in names] for row in shown.to_dict("records"))
    print_table(f"What money in stock buys: {len(shown)} of the curve's {len(curve):,} points", names, rows, "rrrr")


def _print_figures(title: str, columns: dict[str, Any], names: list[str], currency: str) -> None:
    now, planned, *_ = columns.values()
    rows = []
    for name in names:
        change = planned[name] - now[name]
        cells = [format_metric(name, column[name]) for column in columns.values()]
        cells.insert(2, f"{100 * change:+z.2f} points" if "availability" in name else f"{change:+z,.0f}")
        rows.append([name, *cells, metric_unit(name, currency)])
    headings = list(columns)
    print_table(title, ["", *headings[:2], "Change", *headings[2:], ""], rows, f"l{'r' * (len(columns) + 1)}l")
