"""The metrics of one design as tables."""

from collections.abc import Mapping, Sequence

from omjax.cli.printing import print_table
from omjax.report.labels import format_metric, metric_unit, with_unit

_BREAKDOWNS = {
    "downtime_h": "Downtime",
    "cost": "Cost",
    "life_cost": "Life-cycle cost",
    "life_cost_without": "Without monitoring",
}
_DETAILS = {
    "availability_with": "Availability with",
    "jobs_at_once": "Jobs at once",
    "queue_h": "Queue",
    "good_days": "Good days",
    "closed_season_h": "Closed season",
    "boats_needed": "Boats needed",
    "extra_technicians": "Extra technicians",
    "extra_boats": "Extra boats",
    "service_done": "Service done",
    "vessel_use": "Vessel use",
    "on_hire": "On hire",
    "mobilisations_per_year": "Mobilisations",
    "flights_per_year": "Flights",
    "life_cycle_cost_with": "Strategy",
    "renewals": "Renewals",
    "renewals_per_year": "Planned renewals",
    "by_kind.cost": "Operations",
    "by_load.fuel_kg": "Fuel",
}
_SPREADS = {
    "drawn": "Drawn",
    "standard_error": "±",
    "emulator_error": "±",
    "sd": "SD",
    "p10": "P10",
    "p50": "P50",
    "p90": "P90",
    "year_spread": "Between years",
}
_SHELF = {"stock": "parts", "fill_rate": "Fill rate", "stock_wait_h": "Mean wait (h)"}
_EACH = {"wait_h": "Wait", "operation_h": "Time", "operation_cost": "Cost"}
_PARTS = {
    "by_operation": "Operation",
    "by_subsystem": "Subsystem",
    "by_year": "Year",
    "renewals_by_year": "Renewals in year",
    "by_month": "Month",
    "by_season": "Season",
}


def print_metrics(title: str, metrics: Mapping[str, float], currency: str) -> None:
    """The headline figures, and then each breakdown that the model has."""

    def lines(group: str) -> dict[str, float]:
        return {
            name.removeprefix(f"{group}."): value for name, value in metrics.items() if name.startswith(f"{group}.")
        }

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
        if not lines(group):
            continue
        total = sum(lines(group).values())
        shares = [
            [name, format_metric(group, value), f"{value / total:.1%}" if total else ""]
            for name, value in [*lines(group).items(), ("total", total)]
        ]
        print_table("", [heading, metric_unit(group, currency), "Share"], shares, "lrr")
    if (failures := lines("failures_per_year")) and not lines("by_operation"):
        downtime = lines("failure_downtime_h")
        classes = ([name, f"{count:,.3f}", f"{downtime[name]:,.1f}"] for name, count in failures.items())
        print_table("", ["Failures", "a turbine-year", "h down"], classes, "lrr")
    if fractions := lines("storm_fraction"):
        storms = ([name, f"{share:.1%}", f"{lines('storm_length_h')[name]:,.1f}"] for name, share in fractions.items())
        print_table("", ["Storms", "of the time", "h each"], storms, "lrr")
    if levels := lines("stock"):
        shelves = ([name, *(format_metric(group, metrics[f"{group}.{name}"]) for group in _SHELF)] for name in levels)
        print_table("", ["Stock", *_SHELF.values()], shelves, "lrrr")
    for group, heading in _DETAILS.items():
        if any(lines(group).values()):
            details = ([name, format_metric(group, value)] for name, value in lines(group).items())
            print_table("", [heading, metric_unit(group, currency)], details, "lr")
    if kinds := lines("wait_h"):
        header = (with_unit(heading, metric_unit(group, currency)) for group, heading in _EACH.items())
        each = ([*key.split(".")[::-1], *(format_metric(g, metrics[f"{g}.{key}"]) for g in _EACH)] for key in kinds)
        print_table("", ["One operation", "", *header], each, "llrrr")
    for group, heading in _PARTS.items():
        if values := lines(group):
            _print_parts(heading, group, values, lines(f"sd.{group}"))


def _print_parts(heading: str, group: str, values: Mapping[str, float], deviations: Mapping[str, float]) -> None:
    """A row for each part and a column for each metric, from keys such as `opex.01`."""

    def cell(key: str) -> str:
        shown = (format_metric(f"{group}.{key}", found[key]) for found in (values, deviations) if key in found)
        return " ± ".join(shown)

    names, parts = (list(dict.fromkeys(key.split(".")[i] for key in values)) for i in (0, 1))
    rows = ([part, *(cell(f"{name}.{part}") for name in names)] for part in parts)
    title = "± is the standard deviation between histories" if deviations else ""
    print_table(title, [heading, *names], rows, "l" + "r" * len(names))
