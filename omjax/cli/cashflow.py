"""`omjax cashflow`."""

from typing import TYPE_CHECKING

import omjax
from omjax.cli import options
from omjax.cli.outputs import Out, Outputs, Plot
from omjax.cli.printing import print_records, records
from omjax.report.labels import format_metric

if TYPE_CHECKING:
    import pandas as pd

_COLUMNS = {
    "year": ("Year", "d"),
    "availability": ("Availability", ".1%"),
    "energy_mwh": ("MWh", ",.0f"),
    "revenue": ("Revenue", ",.0f"),
    "opex": ("Opex", ",.0f"),
    "damages": ("Damages", ",.0f"),
    "capital": ("Capital", ",.0f"),
    "net": ("Net", ",.0f"),
    "p10.net": ("P10", ",.0f"),
    "p90.net": ("P90", ",.0f"),
    "cumulative": ("Running total", ",.0f"),
}


def cashflow(
    source: options.Source,
    out: Out = None,
    plot: Plot = None,
    model: options.OnlyModel = None,
    weather: options.Weather = None,
    alternative: options.Alternative = None,
    changes: options.Changes = None,
    histories: options.Histories = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Revenue, costs and net cash flow by year, with P10 and P90, and the NPV and IRR."""
    scenario = options.scenario_to_simulate("a cash flow", source, changes, model, weather, alternative, histories)
    outputs = Outputs(scenario, out, plot, as_json)
    with outputs.working("Running", source):
        table = omjax.cashflow(scenario, seed=seed)
    outputs.deliver(table)
    if not as_json:
        _print(scenario.name or source, table)


def _print(name: str, table: "pd.DataFrame") -> None:
    facts, shown = table.attrs, table.copy()
    money = [key for key in _COLUMNS if key in table and key not in ("availability", "energy_mwh")]
    scale, unit = (1e3, "thousands") if table["revenue"].max() >= 1e6 else (1.0, "units")
    shown[money] /= scale
    currency = f" of {facts['currency']}" * bool(facts["currency"])
    title = f"{name}: the mean of {facts['histories']:,} lives, in {unit}{currency} of each year"
    print_records(title, {key: form for key, form in _COLUMNS.items() if key in (*table, "year")}, records(shown))

    def spread(metric: str, unit: str = "") -> str:
        mean, low, high = (format_metric(metric, facts[f"{start}{metric}"]) for start in ("", "p10.", "p90."))
        return f"{mean} {unit}".strip() + f" (P10 {low}, P90 {high})"

    rate = facts["nominal_discount_rate"]
    print(f"The net present value is {spread('npv', facts['currency'])}, at {rate:.2%} a year with inflation.")
    if facts.get("irr", -1) > -1:
        print(f"The internal rate of return is {spread('irr')}.")
    else:
        print(f"There is no rate of return, as {'the farm never pays' if 'irr' in facts else 'finance.capex is 0'}.")
    if "chance_of_missing_warranty" in table:
        chances = table["chance_of_missing_warranty"].dropna()
        print(
            f"The chance of missing the warranty is {chances.mean():.0%} in a mean year of its {len(chances)}, and "
            f"{chances.max():.0%} in the worst, year {chances.idxmax()}."
        )
