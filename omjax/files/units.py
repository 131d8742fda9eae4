"""The spellings of units."""

import re

SPEEDS = {"m/s": 1.0, "knots": 1852 / 3600, "km/h": 1 / 3.6, "mph": 0.44704, "ft/s": 0.3048, "cm/s": 0.01, "dm/s": 0.1}
"""What one of each is in m/s."""

_PER = r" ?(?:/|_|_?per_?|p|[ *·]) ?"
_METRES = r"m(?:et(?:re|er)s?)?"
_SECONDS = r"s(?:ec(?:ond)?s?)?"
_HOURS = r"h(?:r|our)?s?"
_INVERSE = r"(?:\*\*|\^)?\(?-1\)?"

# Longer spellings come before those that they start with.
SPELLINGS = {
    "km/h": rf"k(?:ilo)?{_METRES}(?:(?:{_PER}|\.)?{_HOURS}(?:{_INVERSE})?|/[ut])|kph",
    "mph": rf"mp/?h|mi(?:les?)?{_PER}{_HOURS}(?:{_INVERSE})?",
    "cm/s": rf"cm(?:{_PER}|\.)?{_SECONDS}(?:{_INVERSE})?",
    "dm/s": rf"dm/s|(?:0[.,]1|1/10|tenths(?: of)?(?: a)?) ?{_METRES}{_PER}{_SECONDS}",
    "ft/s": rf"(?:ft|feet){_PER}{_SECONDS}(?:{_INVERSE})?|fps",
    "m/s": rf"(?:{_METRES}(?:{_PER}|\.)|m){_SECONDS}(?:{_INVERSE})?",
    "knots": r"kn|kts?|knts?|knots?|knoten|knop(?:en)?|n(?:oe|œ)uds?",
    "beaufort": r"bft|beaufort",
    "dm": rf"dm|deci{_METRES}",
    "cm": rf"cm|centi{_METRES}",
    "mm": rf"mm|milli{_METRES}",
    "ft": r"ft|feet|foot",
    "m": rf"{_METRES}|mts|mtrs?",
    "Hz": rf"hz|hertz|1/s|s{_INVERSE}",
    "s": _SECONDS,
    "deg": r"(?:°|º|deg(?:r|rees?|s)?|grad(?:en|er)?)(?:[ _.-]*(?:true|north|from|[tn]))*",
    "rad": r"rad(?:ians?)?",
}


def unit_named(text: str) -> str | None:
    """The usual name of the unit that the text spells, if it spells one."""
    text = text.lower().replace("⁻¹", "-1").strip(" ()[]{}.")
    return next((unit for unit, spelling in SPELLINGS.items() if re.fullmatch(spelling, text)), None)


def units_in(text: str) -> list[str]:
    """The units other than metres and seconds that some words surely name."""
    sure = r"knots?|kts?|kn|km/?h|kph|mp/?h|(?:cm|ft)/s|feet|ft|cm(?!/)|0[.,]1 ?m/s"
    found = re.findall(rf"(?<![a-z])(?:{sure})(?![a-z])", text.lower())
    return [unit for word in found if (unit := unit_named(word))]
