"""The spellings of units."""

import re

_PER = r" ?(?:/|_|per|p| ) ?"
_METRES = r"m(?:et(?:re|er)s?)?"
_SECONDS = r"s(?:ec(?:ond)?s?)?"
_HOURS = r"h(?:r|our)?s?"
_INVERSE = r"(?:\*\*|\^)?\(?-1\)?"

# Longer spellings come before those that they start with.
SPELLINGS = {
    "km/h": rf"k(?:ilo)?{_METRES}(?:(?:{_PER}|\.)?{_HOURS}(?:{_INVERSE})?|/[ut])|kph",
    "mph": rf"mph|mi(?:les?)?{_PER}{_HOURS}",
    "cm/s": rf"cm(?:{_PER}|\.)?{_SECONDS}(?:{_INVERSE})?",
    "dm/s": r"dm/s|0[.,]1 ?m/s",
    "ft/s": rf"(?:ft|feet){_PER}{_SECONDS}(?:{_INVERSE})?|fps",
    "m/s": rf"(?:{_METRES}(?:{_PER}|\.)|m){_SECONDS}(?:{_INVERSE})?",
    "knots": r"kn|kts?|knts?|knots?|knoten",
    "beaufort": r"bft|beaufort",
    "dm": rf"dm|deci{_METRES}",
    "cm": rf"cm|centi{_METRES}",
    "mm": rf"mm|milli{_METRES}",
    "ft": r"ft|feet|foot",
    "m": _METRES,
    "s": _SECONDS,
    "deg": r"(?:°|º|deg(?:rees?)?|grad)(?:[ _.-]*(?:true|north|from|[tn]))*",
    "rad": r"rad(?:ians?)?",
}


def unit_named(text: str) -> str | None:
    """The usual name of the unit that the text spells, if it spells one."""
    text = text.lower().replace("⁻¹", "-1").strip(" ()[]{}.")
    return next((unit for unit, spelling in SPELLINGS.items() if re.fullmatch(spelling, text)), None)


def units_in(text: str) -> list[str]:
    """The units other than metres and seconds that some words surely name."""
    found = re.findall(r"(?<![a-z])(?:knots?|kts?|kn|km/?h|kph|mph|feet|ft|cm(?!/)|0[.,]1 ?m/s)(?![a-z])", text.lower())
    return [unit for word in found if (unit := unit_named(word))]
