"""WOMBAT's fixed costs. A total that is given takes the place of its parts."""

from omjax.errors import quoted
from omjax.importing.wombat.entries import Entry

_PARTS = {
    "operations_management_administration": (
        "project_management_administration",
        "marine_management",
        "weather_forecasting",
        "condition_monitoring",
    ),
    "insurance": (
        "brokers_fee",
        "operations_all_risk",
        "business_interruption",
        "third_party_liability",
        "storm_coverage",
    ),
    "annual_leases_fees": ("submerge_land_lease_costs", "transmission_charges_rights"),
    "operating_facilities": (),
    "environmental_health_safety_monitoring": (),
    "onshore_electrical_maintenance": (),
}


def fixed_costs(costs: Entry, capacity_kw: float) -> tuple[float, float]:
    """Labour and all else, for a year."""
    units = costs.text("units", "$/kw/yr").lower()
    if units not in ("$/kw/yr", "$/yr"):
        raise costs.error("units", f"expected $/kW/yr or $/yr, but found {quoted(units)}.")
    scale = capacity_kw if units == "$/kw/yr" else 1.0
    labour, rest = costs.amount("labor", 0), 0.0
    for total, parts in _PARTS.items():
        added = sum(costs.amount(part, 0) for part in parts)
        rest += costs.amount(total, 0) or added
    if whole := costs.amount("operations", 0):
        labour, rest = 0.0, whole
    return labour * scale, rest * scale
