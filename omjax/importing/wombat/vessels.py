"""WOMBAT's servicing equipment as vessels and a crew."""

import datetime
import math
from dataclasses import dataclass
from typing import Any

from omjax.errors import quoted
from omjax.importing.wombat.entries import Entry
from omjax.importing.wombat.project import Project, free_name

_NAMES = {
    "CTV": "ctv",
    "SCN": "small_crane",
    "MCN": "medium_crane",
    "LCN": "large_crane",
    "CAB": "cable_layer",
    "RMT": "remote",
    "DRN": "drone",
    "DSV": "diving_support",
    "TOW": "tug",
    "AHV": "anchor_handler",
    "VSG": "support_group",
    "OFS": "offsite",
}
_NO_LIMIT = 99
_AT_ONCE_KM_H = 1000
_YEAR_DAYS = 365


@dataclass
class Kind:
    """Pieces of equipment that differ only in name, or in the dates of their visits."""

    capabilities: tuple[str, ...]
    keys: dict[str, Any]
    """Those of the vessel, without its count."""
    distance_km: float
    crew: int
    """The technicians that it takes from the farm's crew. Only a boat on permanent hire takes any."""
    is_visitor: bool = False
    towing_h: float = 0.0
    """For a tug: all that a repair in port takes, beyond the repair."""


class Vessels:
    """The `vessels` and the `crew` of a project."""

    def __init__(self, project: Project, port: Entry, turbines: int) -> None:
        self._project, self._turbines, config = project, turbines, project.config
        self._hours = config.amount("workday_start"), config.amount("workday_end")
        self.kinds: dict[str, Kind] = {}
        self._counts: dict[str, int] = {}
        self._distance_km = config.amount("port_distance", 0)
        if "service_equipment" not in config.data:
            raise config.error("service_equipment", "this key is missing, and WOMBAT needs it.")
        for entry, count in self._listed(config, "service_equipment"):
            self._add(self._kind(entry, self._distance_km), count)
        self._tugs = [
            (self._kind(entry, port.amount("site_distance", self._distance_km)), count)
            for entry, count in self._listed(port, "tugboats")
        ]

    def _listed(self, owner: Entry, key: str) -> list[tuple[Entry, int]]:
        """Each item is a name, or a name and a count in either order."""
        given, found = owner.get(key, []), []
        for item in given if isinstance(given, list) else [given]:
            words = sorted(map(str, item), key=str.isdecimal) if isinstance(item, list) else [item, "1"]
            if len(words) != 2 or not isinstance(words[0], str) or not words[1].isdecimal():
                raise owner.error(key, f"expected a name, or [name, count], but found {quoted(item)}.")
            found.append((self._project.entry("vessels", words[0]), int(words[1])))
        return found

    def _add(self, kind: Kind, count: int) -> str:
        name = next((name for name, other in self.kinds.items() if other == kind), None)
        name = name or free_name(_NAMES.get(kind.capabilities[0], kind.capabilities[0]), self.kinds)
        self.kinds[name], self._counts[name] = kind, self._counts.get(name, 0) + count
        return name

    def _kind(self, entry: Entry, usual_km: float) -> Kind:
        note, label, capabilities = self._project.note, entry.text("name", entry.file_name), entry.codes("capability")
        if not capabilities:
            raise entry.error("capability", "it lists none.")
        hours = tuple(
            own if (own := entry.number(key, -1)) >= 0 else usual
            for key, usual in zip(("workday_start", "workday_end"), self._hours, strict=True)
        )
        all_day, crew = hours == (0, 24), entry.within("crew")
        if not all_day and hours != self._hours:
            note("Approximated: a vessel's own working hours become those of the project.", label)
        salaried, hourly = crew.amount("n_day_rate", 0), crew.amount("n_hourly_rate", 0)
        wages = salaried * crew.amount("day_rate", 0) + hourly * crew.amount("hourly_rate", 0) * (hours[1] - hours[0])
        if wages:
            note("Approximated: a crew's wages for a whole shift are added to its vessel's day rate.", label)
        keys: dict[str, Any] = {"day_rate": entry.amount("equipment_rate") + wages}
        keys |= {"round_the_clock": True} if all_day else {}
        for key, quantity in (("wave_limit_m", "waveheight"), ("wind_limit_m_s", "windspeed")):
            limits = {entry.amount(f"max_{quantity}_{use}", _NO_LIMIT) for use in ("transport", "repair")}
            keys |= {key: min(limits)} if min(limits) < _NO_LIMIT else {}
            if len(limits) > 1 and min(limits) < _NO_LIMIT:
                note("Approximated: the lower of the limits for transport and for repair holds for both.", label)
        speed_km_h, transfer_h, crews = (
            entry.amount("speed"),
            entry.amount("crew_transfer_time", 0),
            entry.amount("n_crews", 1),
        )
        distance_km = entry.amount("port_distance", 0) or usual_km
        entry.skip("start_year", "end_year", "max_severity")
        if crews > 1:
            note("Left out: n_crews. As in WOMBAT, a vessel does one job at a time.", label)
        kind = Kind(capabilities, keys, distance_km, 0)
        self._hire(entry, kind, label)
        if "TOW" in capabilities:
            towing_h = 2 * distance_km / (entry.amount("tow_speed", 1) or 1)
            kind.towing_h = towing_h + entry.amount("unmoor_hours", 0) + entry.amount("reconnection_hours", 0)
        if keys.get("hire") == "on_request":
            note("Left out: the voyages and crew transfers of vessels on request, which stay at the farm.", label)
        elif capabilities == ("RMT",):
            keys["speed_km_h"] = _AT_ONCE_KM_H
            note("Approximated: remote resets are made by a vessel that takes no time, with no limit on jobs at once.")
        else:
            kind.crew = max(1, round(salaried + hourly))
            keys |= {"passengers": kind.crew, "speed_km_h": speed_km_h, "transfer_h": transfer_h}
        return kind

    def _hire(self, entry: Entry, kind: Kind, label: str) -> None:
        note, strategy, is_onsite = self._project.note, entry.text("strategy").strip().lower(), entry.flag("onsite")
        on_request = {
            "hire": "on_request",
            "renews": False,
            "mobilisation_h": 24 * entry.amount("mobilization_days", 0),
            "mobilisation_cost": entry.amount("mobilization_cost", 0),
        }
        if strategy == "scheduled":
            days = _visit_days(entry, is_onsite)
            if days < _YEAR_DAYS:
                kind.keys |= on_request | {"charter_h": 24 * days}
                kind.is_visitor = True
                note(
                    "Approximated: a vessel that comes on fixed dates is hired on request, for as long and at most as "
                    "often, but in any season and only if work waits.",
                    label,
                )
            elif on_request["mobilisation_cost"]:
                note("Left out: the mobilisation of a vessel that is there all year.", label)
        elif strategy in ("requests", "unscheduled", "downtime"):
            jobs = entry.number("strategy_threshold", 1)
            if strategy == "downtime":
                jobs = (1 - jobs) * self._turbines
                note("Approximated: a threshold of downtime becomes that many turbines waiting for the vessel.", label)
            threshold = min(100, max(1, math.ceil(jobs - 1e-9)))
            kind.keys |= on_request | {"charter_h": 24 * entry.amount("charter_days"), "request_threshold": threshold}
        elif strategy == "tow":
            entry.skip("strategy_threshold", "charter_days")
            kind.keys |= on_request | {"renews": True}
        else:
            raise entry.error(
                "strategy", f"expected scheduled, requests, downtime or tow, but found {quoted(strategy)}."
            )

    def serving(self, capabilities: tuple[str, ...]) -> list[str]:
        """The vessels that can do a job, the first choice first. Tugs join the farm only if they are needed."""
        for tug in [tug for tug in self._tugs if set(capabilities) & set(tug[0].capabilities)]:
            self._tugs.remove(tug)
            self._add(*tug)
        names = [name for name, kind in self.kinds.items() if set(capabilities) & set(kind.capabilities)]
        if not names:
            self._project.note(
                "No vessel can do some work, which is never done. Its vessel has a count of 0.", "/".join(capabilities)
            )
            names = [self._add(Kind(capabilities, {"hire": "on_request"}, 0, 0), 0)]
        return sorted(names, key=lambda name: ("hire" in self.kinds[name].keys, -self._counts[name]))

    def sections(self, labour_per_year: float) -> tuple[dict[str, Any], dict[str, Any], float]:
        """The `crew`, the `vessels`, and the distance that the boats sail. The labour is shared among the crew."""
        vessels = {}
        for name, kind in self.kinds.items():
            vessels[name] = {"count": self._counts[name]} | kind.keys
            if kind.is_visitor:
                between_h = 24 * _YEAR_DAYS / max(1, self._counts[name]) - kind.keys["charter_h"]
                mobilisation_h = max(0, min(between_h, kind.keys["mobilisation_h"]))
                vessels[name] |= {
                    "count": 1,
                    "mobilisation_h": mobilisation_h,
                    "collection_h": max(0, between_h - mobilisation_h),
                }
        boats = {name: kind for name, kind in self.kinds.items() if kind.crew}
        distances = [kind.distance_km for kind in boats.values()] or [self._distance_km]
        if len(set(distances)) > 1:
            self._project.note("Approximated: all boats sail the port distance of the first.")
        if any("hire" in kind.keys and "round_the_clock" not in kind.keys for kind in self.kinds.values()) and boats:
            self._project.note(
                "Approximated: a vessel on request that works by day is held to the first boat's weather too."
            )
        technicians = max(1, sum(kind.crew * self._counts[name] for name, kind in boats.items()))
        self._project.note(
            "Approximated: the technicians are one team for each boat on permanent hire, and share the fixed cost of "
            "labour. Add technicians when you add boats. Other vessels bring their own crews."
        )
        start_h, end_h = self._hours
        crew = {"technicians": technicians, "shift_start_h": start_h, "shift_h": end_h - start_h}
        return crew | {"cost_per_year": round(labour_per_year / technicians, 2)}, vessels, distances[0]


def _visit_days(entry: Entry, is_onsite: bool) -> int:
    """The days of each year on which a scheduled vessel is there."""
    if is_onsite:
        entry.skip("start_month", "start_day", "end_month", "end_day")
        return _YEAR_DAYS
    ends = [(int(entry.amount(f"{end}_month")), int(entry.amount(f"{end}_day"))) for end in ("start", "end")]
    try:
        first, last = (datetime.date(2000, month, day) for month, day in ends)
    except (ValueError, OverflowError):
        raise entry.error("start_month", "its months and days make no dates.") from None
    return (last - first).days % 366 + 1
