"""The key that a column of a table stands for, by its own name or by that in Lopez-Mendia et al. (2017)."""

import re
from collections.abc import Iterable, Mapping

NAME, PHASE, PER_YEAR, NUMBER, UNREAD = "name", "phase", "planned_per_year", "n_operations", ""

_ANY = {"note": UNREAD, "notes": UNREAD, "comment": UNREAD, "comments": UNREAD, "remarks": UNREAD, "source": UNREAD}
VESSELS = _ANY | {
    "vessel": NAME,
    "vessel name": NAME,
    "engine power": "power_kw",
    "normal speed": "speed_km_h",
    "p nom": "sailing_load",
    "p nom pot": "sailing_load",
    "consumption": "fuel_kg_per_kwh",
    "mobilization cost": "mobilisation_cost",
    "day rate cost": "day_rate",
    "waiting day rate cost": "waiting_day_rate",
    "waiting rate": "waiting_day_rate",
    "hs": "wave_limit_m",
}
OPERATIONS = _ANY | {
    "operation": NAME,
    "item": NAME,
    "item name": NAME,
    "item ref no": NAME,
    "item details": "details",
    "system": "subsystem",
    "planned operation": PER_YEAR,
    "planned interval": "interval_h",
    "mean time between failures": "rate_per_year",
    "failure rate": "rate_per_year",
    "failure effect on the power production": "power_loss",
    "effect on power": "power_loss",
    "action needed": "action",
    "est duration": "duration_h",
    "vessels": "vessel",
    "vessel 1": "vessel",
    "vessel aux 1": "second_vessel",
    "vessel aux 2": "third_vessel",
    "vessel 2": "second_vessel",
    "vessel 3": "third_vessel",
    "parts consumables": "parts",
    "parts consumables cost": "parts_cost",
    "hs": "wave_limit_m",
    "towing": "towed",
    "towing required": "towed",
    "mounting time": "mounting_h",
    "preparation time": "preparation_h",
    "plannable": "detection",
}
# The ending of a key, and how a header may write that unit once spaces and signs of money are gone.
_UNITS = {
    "_km_h": "km/h|kmh|kph",
    "_m_s": "m/s",
    "_kg_per_kwh": "kg/kwh?",
    "_kg_per_litre": "kg/l(itre)?",
    "_per_year": "(1|failures)?(/|per)(years?|yr|y|a)",
    "_per_h": "(/|per)(h|hr|hour)",
    "day_rate": "((/|per)(d|day))?",
    "_cost": "",
    "_h": "h|hrs?|hours",
    "_m2": r"m\^?[2²]",
    "_m": "m",
    "_kw": "kw",
    "_kg": "kg",
}
MONEY = r"[€£$¥]|\b(eur|euros?|gbp|usd|dkk|nok|sek)\b"
BLANK = ("", "-", "–", "n/a", "na", "nan", "none", "null")
"""The cells that hold no value, in lower case."""


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", text.lower()))


def spellings(keys: Iterable[str], others: Mapping[str, str]) -> dict[str, str]:
    """Each key by its words, with its unit and without, and the other names for it."""
    keys = [NAME, *keys]
    units = [ending for ending in _UNITS if ending.startswith("_") and ending != "_cost"]
    bare = {_words(key.removesuffix(next(filter(key.endswith, units), ""))): key for key in keys}
    return bare | dict(others) | {_words(key): key for key in keys}


def key_of(header: str, known: Mapping[str, str]) -> str | None:
    """The key of a header, or None. The `ValueError` is for a unit that is not the key's."""
    header = header.replace("<br>", " ")
    brackets = re.findall(r"[(\[]([^)\]]*)[)\]]", header)
    words = _words(re.sub(r"[(\[][^)\]]*[)\]]", " ", header))
    key = known.get(words)
    unit = re.sub(r"\s", "", re.sub(MONEY, "", "".join(brackets).lower()))
    ending = next(filter((key or "").endswith, _UNITS), None)
    if words == "mean time between failures" and not re.fullmatch(_UNITS["_per_year"], unit):
        key, ending, unit = "mtbf_h", "_h", unit or "none"
    if unit and ending and not re.fullmatch(_UNITS[ending], unit):
        raise ValueError(f"this is not in the unit of {key}. Convert the column, and head it {key}.")
    return key
