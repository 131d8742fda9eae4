"""WOMBAT's servicing equipment as vessels and a crew."""

from dataclasses import dataclass, field
from typing import Any

from omjax.errors import quoted
from omjax.importing.imported import free_name
from omjax.importing.wombat.entries import Entry
from omjax.importing.wombat.hire import booking, by_season, hire_of
from omjax.importing.wombat.project import Project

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
_MOST_VISITS = 100_000


@dataclass
class Kind:
    """Pieces of equipment that differ only in name, or in the dates of their visits."""

    capabilities: tuple[str, ...]
    keys: dict[str, Any]
    """Those of the vessel, without its count."""
    distance_km: float
    crew: int
    """The technicians that it takes from the farm's crew. Only a boat on permanent hire takes any."""
    mounting_h: float = 0.0
    """For a tug: the hours to unmoor a turbine and to reconnect it."""
    is_booked: bool = False
    count: int = field(default=0, compare=False)
    visits: list[str] = field(default_factory=list, compare=False)
    """If they are booked, the dates of each."""

    @property
    def is_hired(self) -> bool:
        """Whether it comes for its work, and stays at the farm."""
        return self.keys.get("hire") == "on_request"


class Vessels:
    """The `vessels` and the `crew` of a project."""

    def __init__(self, project: Project, port: Entry, turbines: int, years: range) -> None:
        self._project, self._turbines, self._years, config = project, turbines, years, project.config
        self._hours = config.amount("workday_start"), config.amount("workday_end")
        self.kinds: dict[str, Kind] = {}
        self._distance_km = config.amount("port_distance", 0)
        if "service_equipment" not in config.data:
            raise config.error("service_equipment", "this key is missing, and WOMBAT needs it.")
        for entry, count in self._listed(config, "service_equipment"):
            self._add(self._kind(entry, count, self._distance_km))
        firsts: dict[frozenset[str], str] = {}
        for name in sorted(
            (name for name, kind in self.kinds.items() if kind.crew and kind.count), key=self._preference
        ):
            if (first := firsts.setdefault(frozenset(self.kinds[name].capabilities), name)) != name:
                self.kinds[name].keys["helps"] = first
        self._tugs = [
            self._kind(entry, count, port.amount("site_distance", self._distance_km))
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

    def _add(self, kind: Kind) -> str:
        for name, other in self.kinds.items():
            if other == kind:
                other.count += kind.count
                other.visits += kind.visits
                return name
        name = free_name(_NAMES.get(kind.capabilities[0], kind.capabilities[0]), self.kinds)
        self.kinds[name] = kind
        return name

    def _kind(self, entry: Entry, count: int, usual_km: float) -> Kind:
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
        hire = hire_of(self._project, entry, label, self._turbines, self._years)
        hire = by_season(hire) if "CTV" in capabilities and not all_day else hire
        keys |= self._limits(entry, label) | hire.keys
        speed_km_h, transfer_h = entry.amount("speed"), entry.amount("crew_transfer_time", 0)
        distance_km = entry.amount("port_distance", 0) or usual_km
        entry.skip("max_severity")
        if entry.amount("n_crews", 1) > 1:
            note("Left out: n_crews. As in WOMBAT, a vessel does one job at a time.", label)
        kind = Kind(capabilities, keys, distance_km, 0, is_booked=bool(hire.dates), count=count * hire.comes)
        kind.visits = [hire.dates] * min(count, _MOST_VISITS) if hire.dates else []
        if "TOW" in capabilities:
            keys["towing_speed_km_h"] = entry.amount("tow_speed", 1) or 1
            kind.mounting_h = entry.amount("unmoor_hours", 0) + entry.amount("reconnection_hours", 0)
        if capabilities == ("TOW",):
            keys |= {"round_the_clock": True} | ({"speed_km_h": speed_km_h} if speed_km_h else {})
            keys.pop("request_threshold", None)
            return kind
        if kind.is_hired:
            keys |= {"speed_km_h": speed_km_h} if speed_km_h else {}
            keys |= {"transfer_h": transfer_h}
            if distance_km and not all_day:
                note("Left out: the daily voyages of a vessel on request, which stays at the farm.", label)
            return kind
        keys |= {"teams": 1} | ({} if all_day else {"sails": "shift_start"})
        if capabilities == ("RMT",):
            keys |= {"speed_km_h": _AT_ONCE_KM_H, "transfer_h": transfer_h}
            note("Approximated: remote resets are made one at a time, by a vessel that takes next to no time to sail.")
        else:
            kind.crew = max(1, round(salaried + hourly))
            keys |= {"passengers": kind.crew, "speed_km_h": speed_km_h, "transfer_h": transfer_h}
        return kind

    def _limits(self, entry: Entry, label: str) -> dict[str, float]:
        """Those for repair. In WOMBAT the limits for transport can slow a vessel, but never hold it in port."""
        limits, slows = {}, entry.amount("speed_reduction_factor", 0)
        for key, quantity in (("wave_limit_m", "waveheight"), ("wind_limit_m_s", "windspeed")):
            if (limit := entry.amount(f"max_{quantity}_repair", _NO_LIMIT)) < _NO_LIMIT:
                limits[key] = limit
            if entry.amount(f"max_{quantity}_transport", _NO_LIMIT) < _NO_LIMIT and slows:
                self._project.note("Left out: that a vessel sails more slowly above its limits for transport.", label)
        return limits

    def serving(self, capabilities: tuple[str, ...]) -> list[str]:
        """The vessels that can do a job, the first choice first. Tugs join the farm only if they are needed."""
        for tug in [tug for tug in self._tugs if set(capabilities) & set(tug.capabilities)]:
            self._tugs.remove(tug)
            self._add(tug)
        able = [name for name, kind in self.kinds.items() if set(capabilities) & set(kind.capabilities)]
        if not (names := [name for name in able if self.kinds[name].count]):
            self._project.note(
                "No vessel can do some work, which is never done. Its vessel has a count of 0.", "/".join(capabilities)
            )
            names = able[:1] or [self._add(Kind(capabilities, {"hire": "on_request"}, 0, 0))]
        return sorted(names, key=self._preference)

    def _preference(self, name: str) -> tuple[bool, bool, int]:
        """Permanent hire first, then seasonal, and then the most years of vessels."""
        kind = self.kinds[name]
        years = kind.keys.get("until_year", len(self._years)) - kind.keys.get("from_year", 1) + 1
        return kind.is_hired, "hire" in kind.keys, -kind.count * years

    def sections(self, labour_per_year: float) -> tuple[dict[str, Any], dict[str, Any], float]:
        """The `crew`, the `vessels`, and the distance that the boats sail."""
        vessels, boats = {}, [kind for kind in self.kinds.values() if kind.crew and kind.count]
        for name, kind in self.kinds.items():
            vessels[name] = {"count": kind.count} | kind.keys
            if kind.visits:
                vessels[name] |= booking(self._project, name, kind.visits, kind.keys["mobilisation_h"])
            elif kind.count > 1 and "request_threshold" in kind.keys:
                self._project.note(
                    "Approximated: several vessels on request of one kind can be out at once. By the strategy "
                    "`requests`, WOMBAT calls no second while the first is out.",
                    name,
                )
            if kind.crew:
                # A backup carries the team of the boat that it stands in for.
                teams = (boat.crew for boat in boats if set(boat.capabilities) & set(kind.capabilities))
                vessels[name]["passengers"] = max(teams, default=kind.crew)
        distances = [boat.distance_km for boat in boats] or [self._distance_km]
        if len(set(distances)) > 1:
            self._project.note("Approximated: all boats sail the port distance of the first.")
        return self._crew(boats, distances[0], labour_per_year), vessels, distances[0]

    def _crew(self, boats: list[Kind], distance_km: float, labour_per_year: float) -> dict[str, Any]:
        note, (start_h, end_h) = self._project.note, self._hours
        technicians = max(1, sum(boat.crew * boat.count for boat in boats))
        note(
            "Approximated: the technicians are one team for each boat on permanent hire, and share the fixed cost of "
            "labour. Add technicians when you add boats. Other vessels bring their own crews."
        )
        daily = next((boat.keys for boat in boats if "sails" in boat.keys), {})
        home_h = round(distance_km / daily["speed_km_h"], 2) if daily.get("speed_km_h") else 0
        if home_h:
            note(
                f"Approximated: the shift is {home_h:g} h longer than the project's. Here it holds the voyage home, "
                "which WOMBAT's boats make after it."
            )
        if any(kind.keys.keys() & {"wave_limit_m", "wind_limit_m_s"} for kind in self.kinds.values()):
            note(
                "Approximated: a vessel sets out only for a spell of weather in which it can work. WOMBAT's go in any "
                "weather, and wait at the turbine, which is stopped from their arrival."
            )
        return {
            "technicians": technicians,
            "shift_start_h": start_h,
            "shift_h": min(24, end_h - start_h + home_h),
            "cost_per_year": round(labour_per_year / technicians, 2),
            # WOMBAT starts a job if the shift has more than four transfers left, of which it spends two on transfers.
            "minimum_work_h": 2 * daily.get("transfer_h", 0),
            "unfinished_first": True,
        }
