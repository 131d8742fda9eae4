"""WOMBAT's port: its fees, and for a project that tows, its berths, hours and crews."""

from typing import Any

from omjax.importing.wombat.entries import Entry
from omjax.importing.wombat.project import Project


def port_of(project: Project, port: Entry, tows: list[dict[str, Any]]) -> dict[str, Any]:
    """What it adds to `site`. The jobs that are done there are given the wages of its crew."""
    port.skip("name")
    monthly = port.amount("monthly_fee", 0)
    keys = {"cost_per_year": port.amount("annual_fee", 0) or 12 * monthly}
    if tows:
        start_h, end_h = (
            own if (own := port.number(key, -1)) >= 0 else project.config.amount(key)
            for key in ("workday_start", "workday_end")
        )
        keys |= {"berths": port.amount("max_operations", 1), "hours_per_day": end_h - start_h}
        keys |= {"day_rate": port.amount("daily_use_fee", 0)}
        keys["distance_km"] = port.amount("site_distance", project.config.amount("port_distance", 0))
        _pay_crew(project, port.within("crew"), tows, end_h - start_h)
        port.skip("n_crews")
        project.note(
            "Approximated: each turbine at the quay has a crew of its own and pays the port's daily fee, and only its "
            "repairs by tow are done there. WOMBAT shares n_crews among them, and does all their open jobs."
        )
    given = {key: value for key, value in keys.items() if value or key == "distance_km"}
    return {"port": given} if given else {}


def _pay_crew(project: Project, crew: Entry, tows: list[dict[str, Any]], day_h: float) -> None:
    salaried = crew.amount("n_day_rate", 0) * crew.amount("day_rate", 0) / max(day_h, 1)
    if wages := salaried + crew.amount("n_hourly_rate", 0) * crew.amount("hourly_rate", 0):
        project.note("Approximated: the port's crew is paid for the hours of the voyages too.")
        for job in tows:
            job["personnel_cost_per_h"] = round(wages, 2)
