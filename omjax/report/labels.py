"""The unit of a metric or a path, and how its values are written."""

from collections.abc import Mapping
from typing import Any

from omjax.analysis.metric_kinds import SHARES, group_of

_MONEY_A_YEAR = ("opex", "lost_revenue", "total_cost", "cost", "organisation_cost", "warranty_damages")
_MONEY = (
    *("operation_cost", "installation_cost", "decommissioning_cost", "benefit", "life_cost", "life_cost_without"),
    *("life_cycle_cost", "life_cycle_cost_with", "life_cycle_cost_without", "stock_value", "npv"),
)
_FINE = ("failures_per_year", "lcoe", "renewals", "renewals_by_year", "renewals_per_year")
_BURNT = {"fuel_kg": "kg", "fuel_litres": "litres", "co2_kg": "kg"}
_TOTALS = {
    f"{phase}_{name}": unit
    for phase in ("installation", "decommissioning")
    for name, unit in (_BURNT | {"h": "h"}).items()
}
_METRIC_UNITS = {
    **{name: f"{unit} a year" for name, unit in _BURNT.items()},
    **_TOTALS,
    "preventive_per_year": "operations a year",
    "corrective_per_year": "operations a year",
    "no_window": "kinds of operation",
    "renewals": "in the life",
    "renewals_by_year": "in the year",
    "wait_h": "h",
    "operation_h": "h",
    "energy_mwh": "MWh a year",
    "downtime_h": "h a turbine-year",
    "failure_downtime_h": "h a turbine-year",
    "failures_per_year": "a turbine-year",
    "flights_per_year": "round trips a year",
    "renewals_per_year": "a turbine-year",
    "tows_per_year": "a year",
    "at_quay": "turbines at a time",
    "on_hire": "vessels at a time",
    "stock": "parts",
    "stock_wait_h": "h a demand",
    "open_repairs": "at the end of life",
    "mobilisations_per_year": "a year",
    "storm_length_h": "h",
    "closed_season_h": "h a year",
    "queue_h": "h a failure",
    "delay_h": "h a failure",
    "teams": "in a shift",
    "extra_technicians": "in a shift",
}
_INPUT_UNITS = {
    "cost_per_year": "{} a year",
    **dict.fromkeys(("day_rate", "cost_per_day"), "{} a day"),
    **dict.fromkeys(("hour_rate", "cost_per_h"), "{} an hour"),
    "price_per_mwh": "{}/MWh",
    **dict.fromkeys(("investment", "cost", "price", "capex", "decommissioning"), "{}"),
    "damages_per_point": "{} a point",
    "hours_per_day": "h a day",
    "days_per_year": "days a year",
    **dict.fromkeys(("_per_year", "discount_rate", "holding_rate", "inflation"), "per year"),
    "days": "days",
    "pull_kg": "kg",
    "_m2": "m²",
    "_km_h": "km/h",
    "_m_s": "m/s",
    "_km": "km",
    "_m": "m",
    "_h": "h",
    "_years": "years",
    "_kw": "kW",
}
"""By the first ending that fits."""
_SMALL = ("on_hire", "mobilisations_per_year", "preventive_per_year", "corrective_per_year", "opex_per_mwh", "at_quay")
_LIMITS = {
    "wave_limit_m": "waves up to {:g} m",
    "period_limit_s": "period up to {:g} s",
    "wind_limit_m_s": "wind up to {:g} m/s",
    "wind_sector_deg": "wind from {}°",
    "wave_sector_deg": "waves from {}°",
}
_WHOLE = ("energy_mwh", "stock", "closed_season_h", "boats_needed", "extra_boats", "extra_technicians", "no_window")


def metric_unit(metric: str, currency: str) -> str:
    """The unit of a metric, which is empty for a share."""
    group = group_of(metric)
    if group in ("lcoe", "opex_per_mwh"):
        return f"{currency}/MWh" if currency else "per MWh"
    if group == "opex_per_kw":
        return f"{currency}/kW a year" if currency else "per kW a year"
    if group in _MONEY:
        return currency
    return f"{currency} a year".strip() if group in _MONEY_A_YEAR else _METRIC_UNITS.get(group, "")


def input_unit(path: str, currency: str) -> str:
    """The unit of an input, from its key."""
    unit = next((unit for ending, unit in _INPUT_UNITS.items() if path.endswith(ending)), "")
    return unit.format(currency or "money")


def with_unit(name: str, unit: str) -> str:
    """A label for an axis or a column."""
    return f"{name} ({unit})" if unit else name


def format_metric(metric: str, value: float) -> str:
    """A value with the digits that matter for its kind."""
    group = group_of(metric)
    if group in SHARES:
        return f"{value:.2%}"
    if group in (*_MONEY_A_YEAR, *_MONEY, *_BURNT, *_TOTALS, *_WHOLE):
        return f"{value:,.0f}"
    return f"{value:,.{3 if group in _FINE else 2 if group in _SMALL else 1}f}"


def format_error(metric: str, error: float, relative: bool = False) -> str:
    """In per cent of the metric, in points for a share, or else in its unit."""
    if relative:
        return f"{error:.2%}"
    return f"{100 * error:.2f} points" if group_of(metric) in SHARES else format_metric(metric, error)


def describe_limits(row: Mapping[Any, Any]) -> str:
    """The weather limits of a row of windows, in words."""
    return ", ".join(words.format(row[key]) for key, words in _LIMITS.items() if key in row)
