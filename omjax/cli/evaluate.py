"""`omjax evaluate`."""

from collections.abc import Mapping, Sequence

from omjax.cli import options
from omjax.cli.printing import print_json, print_table
from omjax.report.labels import format_metric, metric_unit

_BREAKDOWNS = {"downtime_h": "Downtime", "cost": "Cost"}
_DETAILS = {
    "availability_with": "Availability with",
    "jobs_at_once": "Jobs at once",
    "queue_h": "Queue",
    "good_days": "Good days",
    "closed_season_h": "Closed season",
    "boats_needed": "Boats needed",
    "extra_technicians": "Extra technicians",
    "extra_boats": "Extra boats",
    "stock": "Stock",
    "service_done": "Service done",
    "vessel_use": "Vessel use",
    "on_hire": "On hire",
    "mobilisations_per_year": "Mobilisations",
    "flights_per_year": "Flights",
}
_SPREADS = {"standard_error": "±", "p10": "P10", "p50": "P50", "p90": "P90", "year_spread": "Between years"}
_PERIODS = {"by_year": "Year", "by_month": "Month", "by_season": "Season"}


def evaluate(
    source: options.Source,
    model: options.ModelName = None,
    weather: options.Weather = None,
    alternative: options.Alternative = None,
    changes: options.Changes = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Availability, the causes of downtime, costs and cost of energy of one design."""
    from rich.console import Console

    from omjax.analysis.evaluate import evaluate as run

    scenario = options.scenario_from(source, changes, model, weather, alternative)
    with Console(stderr=True).status("Running"):
        results = run(scenario, seed=seed)
    metrics = {str(name): value for name, value in results.items()}
    if as_json:
        print_json(metrics)
    else:
        series = f", on {results.attrs['weather']}" if results.attrs["weather"] else ""
        _print_metrics(f"{scenario.name or source}, by the {scenario.model} model{series}", metrics, scenario.currency)


def _print_metrics(title: str, metrics: Mapping[str, float], currency: str) -> None:
    def lines(group: str) -> dict[str, float]:
        return {name.partition(".")[2]: value for name, value in metrics.items() if name.startswith(f"{group}.")}

    def cells(name: str, statistics: Sequence[str]) -> list[str]:
        return [format_metric(name, metrics[key]) if (key := f"{s}.{name}") in metrics else "" for s in statistics]

    spreads = {key: heading for key, heading in _SPREADS.items() if lines(key)}
    rows = (
        [name, format_metric(name, value), *cells(name, list(spreads)), metric_unit(name, currency)]
        for name, value in metrics.items()
        if "." not in name
    )
    print_table(title, ["", "Mean" if spreads else "", *spreads.values(), ""], rows, "lr" + "r" * len(spreads) + "l")
    for group, heading in _BREAKDOWNS.items():
        total = sum(lines(group).values())
        shares = [
            [name, format_metric(group, value), f"{value / total:.1%}" if total else ""]
            for name, value in [*lines(group).items(), ("total", total)]
        ]
        print_table("", [heading, metric_unit(group, currency), "Share"], shares, "lrr")
    if failures := lines("failures_per_year"):
        downtime = lines("failure_downtime_h")
        classes = ([name, f"{count:,.3f}", f"{downtime[name]:,.1f}"] for name, count in failures.items())
        print_table("", ["Failures", "a turbine-year", "h down"], classes, "lrr")
    if fractions := lines("storm_fraction"):
        storms = ([name, f"{share:.1%}", f"{lines('storm_length_h')[name]:,.1f}"] for name, share in fractions.items())
        print_table("", ["Storms", "of the time", "h each"], storms, "lrr")
    for group, heading in _DETAILS.items():
        if any(lines(group).values()):
            details = ([name, format_metric(group, value)] for name, value in lines(group).items())
            print_table("", [heading, metric_unit(group, currency)], details, "lr")
    for group, heading in _PERIODS.items():
        if values := lines(group):
            names, periods = (list(dict.fromkeys(key.split(".")[i] for key in values)) for i in (0, 1))
            by_period = ([period, *(format_metric(n, values[f"{n}.{period}"]) for n in names)] for period in periods)
            print_table("", [heading, *names], by_period, "l" + "r" * len(names))
